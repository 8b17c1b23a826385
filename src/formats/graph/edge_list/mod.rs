//! Edge lists: one edge a row, between spaces or as CSV or TSV.

mod ends;
mod header;

use super::delimited::{delimiter, is_numeric, top_rows};
use super::draft::Draft;
use super::words::{is_weight, numbered_lines};
use crate::formats::error::{FormatError, Result, ensure, quoted};
use crate::formats::rows::{Delimiter, Row, Rows};
use crate::formats::table::fits_header;
use crate::formats::{Format, ReadOptions};
use ends::Ends;
use header::{FirstRow, Layout};

pub fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    let delimiter = match (options.format, delimiter(text)) {
        (Some(Format::Tsv), _) => Delimiter::Byte(b'\t'),
        (Some(Format::Csv), Delimiter::Space) => Delimiter::Byte(b','),
        (_, found) => found,
    };
    let top = top_rows(text, delimiter);
    let layout = Layout::new(&top, options.header);
    let mut list = List {
        ends: Ends::default(),
        draft: Draft::default(),
        columns: layout.columns,
        spaced: delimiter == Delimiter::Space,
        trusted: options.format.is_some() || layout.header.is_some(),
        width: None,
        further: false,
    };
    let (mut rows, mut row) = (Rows::new(text, delimiter), Row::default());
    rows.by_ref().take(layout.above).try_for_each(|row| row.map(drop))?;
    while rows.read_into(&mut row)? {
        match layout.header {
            Some(header) if header.cells == row.cells => continue,
            Some(header) if !list.spaced => fits_header(&row, header.cells.len())?,
            _ => {}
        }
        list.add(&mut row)?;
    }
    if let (Some(header), None) = (layout.header, options.header) {
        header::confirm(header, layout.columns, &list.ends)?;
    }
    if let Some(first) = layout.undecided {
        match header::decide(first, &top, &list.ends, options.header)? {
            FirstRow::Counts(names) => list.ends.add_isolated(names)?,
            FirstRow::Names => {
                let [from, to] = layout.columns.map(|column| quoted(&first.cells[column]));
                let note = format!("{from} and {to} were taken for column names (--header no)");
                list.draft.notes.extend(options.header.is_none().then_some(note));
            }
            FirstRow::Edge => {
                list.add(&mut first.clone())?;
                list.ends.move_last_to_front();
            }
        }
    }
    let List { ends, mut draft, further, spaced, .. } = list;
    draft.weighted |= spaced && text.contains("{'weight'");
    draft.notes.extend(further.then(|| "columns beside the two ends were dropped".into()));
    draft.notes.extend(doubtful_comment(text, delimiter, top.first()));
    ends.fill(&mut draft)?;
    if draft.vertices == 0 {
        return Err(FormatError::new("it was read as an edge list, and it lists no edge"));
    }
    Ok(draft)
}

/// A note about a comment among the rows that could be a row, as one that starts with `#N/A` is.
fn doubtful_comment(text: &str, delimiter: Delimiter, first: Option<&Row>) -> Option<String> {
    let Delimiter::Byte(delimiter) = delimiter else { return None };
    let (line, _) = numbered_lines(text).skip(first?.line).find(|(_, row)| {
        let rest = row.strip_prefix(['#', '%']);
        rest.is_some_and(|rest| !rest.starts_with(' ') && rest.contains(char::from(delimiter)))
    })?;
    Some(format!("line {line} was taken for a comment; put quotes around a name that starts so"))
}

struct List {
    ends: Ends,
    draft: Draft,
    columns: [usize; 2],
    spaced: bool,
    /// Whether a header or a flag says that this is an edge list, so that any further cells are data.
    trusted: bool,
    /// The cells in the rows so far, not counting decimals.
    width: Option<usize>,
    further: bool,
}

impl List {
    #[inline]
    fn add(&mut self, row: &mut Row) -> Result<()> {
        if self.spaced && row.cells.len() > 2 && matches!(&*row.cells[1], "-" | "--" | "->") {
            self.draft.directed |= row.cells.remove(1) == "->";
        }
        let end = |column: usize| {
            let name = row.cells.get(column).map_or("", AsRef::as_ref);
            if self.spaced && name.ends_with([',', ';']) { &name[..name.len() - 1] } else { name }
        };
        let (from, to) = (end(self.columns[0]), end(self.columns[1]));
        ensure!(
            !from.is_empty() && !to.is_empty(),
            row.line,
            "expected the two ends of an edge, found only {}; write a lone vertex as a loop",
            quoted(&row.cells.join(" "))
        );
        self.ends.add(from, to).map_err(|error| error.on_line(row.line))?;
        self.note_other_cells(row)
    }

    #[inline]
    fn note_other_cells(&mut self, row: &Row) -> Result<()> {
        let doubt = "so this may be no edge list; --format edges takes the first two of each row";
        let mut width = 2;
        for (_, cell) in row.cells.iter().enumerate().filter(|(i, _)| !self.columns.contains(i)) {
            if is_numeric(cell) && self.columns == [0, 1] {
                self.draft.weighted |= is_weight(cell);
                width += usize::from(cell.parse::<usize>().is_ok());
            } else {
                let fits = self.trusted || !self.spaced;
                ensure!(fits, row.line, "the third word, {}, is no weight, {doubt}", quoted(cell));
                self.further |= !cell.is_empty();
            }
        }
        // Rows of varying length are adjacency lists, whose further numbers are no weights.
        if !self.trusted && width == row.cells.len() {
            let even = *self.width.get_or_insert(width) == width;
            ensure!(even, row.line, "the rows differ in length, {doubt}");
        }
        Ok(())
    }
}
