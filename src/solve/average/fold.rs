//! Shrinking a program by colour refinement of its matrix. Averaging over the classes keeps a
//! point feasible and, by concavity, loses nothing, so one column can stand for a whole class.

use itertools::Itertools;

use crate::model::{Graph, Int, Rational};
use crate::solve::cholesky::Lists;
use crate::solve::lp::exact::Fractions;
use crate::solve::lp::{Lp, Range};
use crate::solve::symmetry::{Partition, Sketch};

/// The classes of a program whose first columns are the masses of a graph's vertices.
pub struct Fold {
    pub columns: Partition,
    rows: Partition,
}

fn ends(range: &Range<Rational>) -> [Option<&Rational>; 2] {
    [range.lower.as_ref(), range.upper.as_ref()]
}

impl Fold {
    pub fn trivial(lp: &Lp<Rational>) -> Fold {
        let [columns, rows] = [lp.columns.len(), lp.rows.len()].map(|n| Partition::by_labels(0..n));
        Fold { columns, rows }
    }

    /// `None` if the program is too large to draw.
    pub fn new(lp: &Lp<Rational>, graph: &Graph) -> Option<Fold> {
        let (mut sketch, count) = (Sketch::default(), lp.columns.len());
        for (j, column) in lp.columns.iter().enumerate() {
            sketch.node(if j < graph.len() { "mass" } else { "column" }, ends(&column.range));
        }
        lp.rows.iter().for_each(|range| _ = sketch.node("row", ends(range)));
        sketch.join(graph.edges());
        let columns = lp.columns.iter().map(|column| column.entries.iter().map(|(i, a)| (*i, a)));
        for (i, row) in columns.collect::<Lists<_>>().transposed(lp.rows.len()).iter().enumerate() {
            sketch.link(count + i, row.iter().copied());
        }
        let classes = Partition::equitable(&sketch.graph()?, &sketch.colours).of;
        let [columns, rows] = [0..count, count..count + lp.rows.len()]
            .map(|span| Partition::by_labels(classes[span].iter().copied()));
        Some(Fold { columns, rows })
    }

    /// The first row of each class, over the classes of columns.
    pub fn program(&self, lp: &Lp<Rational>) -> Lp<Rational> {
        let mut entries = vec![Vec::new(); self.columns.count()];
        for (column, &class) in lp.columns.iter().zip(&self.columns.of) {
            let kept =
                column.entries.iter().filter(|(i, _)| self.rows.first[self.rows.of[*i]] == *i);
            entries[class].extend(kept.map(|(i, a)| (self.rows.of[*i], a)));
        }
        let rows = self.rows.first.iter().map(|&i| lp.rows[i].clone()).collect();
        let mut folded = Lp { columns: Vec::new(), rows };
        for (&j, mut entries) in self.columns.first.iter().zip(entries) {
            entries.sort_by_key(|entry| entry.0);
            let sums = entries
                .chunk_by(|a, b| a.0 == b.0)
                .map(|same| (same[0].0, same.iter().map(|entry| entry.1).sum::<Rational>()));
            let sums = sums.filter(|(_, sum)| !sum.is_zero()).collect();
            folded.add_column(Rational::ZERO, lp.columns[j].range.clone(), sums);
        }
        folded
    }

    /// Shares each class's dual among its rows.
    pub fn duals(&self, folded: &Fractions) -> Fractions {
        let scale =
            self.rows.sizes.iter().unique().fold(Int::ONE, |scale, &size| scale.lcm(&size.into()));
        let share = |&class: &usize| {
            &folded.numerators[class] * scale.div_floor(&self.rows.sizes[class].into())
        };
        Fractions { numerators: self.rows.of.iter().map(share).collect(), den: &folded.den * scale }
    }
}
