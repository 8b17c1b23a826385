//! Free MPS, with the sections `QUADOBJ` and `QCMATRIX` for quadratic terms.

use std::fmt::{self, Display, Formatter};

use super::{Domain, Program};

pub struct Mps<'a>(pub &'a Program);

/// While names are short, the fields stand where fixed MPS has them.
fn entry(f: &mut Formatter, first: &str, second: &str, value: impl Display) -> fmt::Result {
    writeln!(f, "    {first:<8}  {second:<8}  {value}")
}

impl Mps<'_> {
    fn columns(&self, f: &mut Formatter) -> fmt::Result {
        let program = self.0;
        let mut entries = vec![Vec::new(); program.columns.len()];
        let rows = program.rows.iter().map(|row| (row.name.as_str(), &row.terms));
        for (name, terms) in [("obj", &program.objective)].into_iter().chain(rows) {
            terms.iter().for_each(|(column, times)| entries[*column].push((name, times)));
        }
        // A program has only binary columns, or none.
        let binary = program.columns.iter().all(|column| column.domain == Domain::Binary);
        let marker = |f: &mut Formatter, mark: &str| match binary {
            true => entry(f, "MARKER", "'MARKER'", format_args!("{:15}'{mark}'", "")),
            false => Ok(()),
        };
        marker(f, "INTORG")?;
        for (column, entries) in program.columns.iter().zip(entries) {
            entries.into_iter().try_for_each(|(row, times)| entry(f, &column.name, row, times))?;
        }
        marker(f, "INTEND")
    }

    fn quadratic_terms(&self, f: &mut Formatter) -> fmt::Result {
        let program = self.0;
        let name = |column: usize| &program.columns[column].name;
        if !program.squares.is_empty() {
            f.write_str("QUADOBJ\n")?;
        }
        // The objective has a factor 1/2 by convention, and a row's matrix is symmetric.
        program
            .squares
            .iter()
            .try_for_each(|(j, times)| entry(f, name(*j), name(*j), times + times))?;
        for row in &program.rows {
            let Some([a, b]) = row.product.map(|pair| pair.map(name)) else { continue };
            writeln!(f, "QCMATRIX   {}", row.name)?;
            if a == b {
                entry(f, a, a, "-1")?;
            } else {
                entry(f, a, b, "-0.5")?;
                entry(f, b, a, "-0.5")?;
            }
        }
        Ok(())
    }
}

impl Display for Mps<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let program = self.0;
        program.comments.iter().try_for_each(|comment| writeln!(f, "* {comment}"))?;
        f.write_str("NAME          covercert\n")?;
        f.write_str(if program.maximise { "OBJSENSE\n    MAX\n" } else { "" })?;
        f.write_str("ROWS\n N  obj\n")?;
        program
            .rows
            .iter()
            .try_for_each(|row| writeln!(f, " {}  {}", row.sense.letter(), row.name))?;
        f.write_str("COLUMNS\n")?;
        self.columns(f)?;
        f.write_str("RHS\n")?;
        for row in program.rows.iter().filter(|row| !row.side.is_zero()) {
            entry(f, "RHS", &row.name, &row.side)?;
        }
        f.write_str("BOUNDS\n")?;
        for column in program.columns.iter().filter(|column| column.domain != Domain::Nonnegative) {
            writeln!(f, " UP BOUND     {:<8}  1", column.name)?;
        }
        self.quadratic_terms(f)?;
        f.write_str("ENDATA\n")
    }
}
