//! Adjacency matrices, with or without names along their sides. Each nonzero entry is an edge.

use std::borrow::Cow;

use super::delimited::{delimiter, end_columns, has_corner, is_numeric, top_rows};
use super::draft::Draft;
use super::words::{expected, is_weight, is_zero};
use crate::formats::error::{FormatError, Result, ensure, quoted};
use crate::formats::rows::{Row, Rows};
use crate::formats::table::TOP_ROWS;

/// An edge list without a header has two ends, and perhaps a weight and a time.
const WIDEST_EDGE_LIST: usize = 4;
const OTHERWISE: &str = "; for an edge list, give --format edges";

/// Where a matrix has its names.
struct Frame<'a> {
    /// The rows above the entries: titles and column names.
    above: usize,
    column_names: Option<&'a [Cow<'a, str>]>,
    row_names: bool,
}

fn frame<'a>(top: &'a [Row<'a>], rows: usize) -> Frame<'a> {
    let titles = top.iter().take_while(|row| row.cells.len() == 1 && !is_numeric(&row.cells[0]));
    let titles = titles.count();
    let Some((first, body)) = top[titles..].split_first() else {
        return Frame { above: titles, column_names: None, row_names: false };
    };
    let (cells, below) = (&first.cells[..], rows - titles - 1);
    let corner =
        usize::from(cells[0].is_empty() || cells.len() == below + 1 && !is_numeric(&cells[0]));
    let repeated = body.iter().zip(&cells[corner..]).all(|(row, name)| row.cells[0] == *name);
    let wider = body.iter().any(|row| row.cells.len() > below);
    if cells.len() == below + corner && repeated && wider || has_corner(&top[titles..]) {
        return Frame { above: titles + 1, column_names: Some(&cells[corner..]), row_names: true };
    }
    let counts_from =
        |start| (start..).zip(cells).all(|(i, cell): (usize, _)| cell.parse() == Ok(i));
    let numbered = cells.len() == below && below > 2 && (counts_from(0) || counts_from(1));
    let named =
        numbered || 2 * cells[1..].iter().filter(|cell| !is_numeric(cell)).count() >= cells.len();
    let row_names = !body.is_empty() && body.iter().all(|row| !is_numeric(&row.cells[0]));
    let names = &cells[usize::from(row_names && cells.len() > below)..];
    Frame { above: titles + usize::from(named), column_names: named.then_some(names), row_names }
}

pub fn recognise(text: &str) -> bool {
    let delimiter = delimiter(text);
    let top = top_rows(text, delimiter);
    if top.iter().any(|row| matches!(end_columns(row), Some((_, true)))) {
        return false;
    }
    // A damaged matrix should get a matrix's error, and not be read as a list.
    let body = top.get(1..).unwrap_or_default();
    let numeric = |row: &Row| {
        row.cells.len() > WIDEST_EDGE_LIST && row.cells[1..].iter().all(|c| is_numeric(c))
    };
    let bits =
        |row: &Row| row.cells.len() > 2 && row.cells[..2].iter().all(|c| c == "0" || c == "1");
    let all_bits =
        top.len() > 1 && top.iter().filter(|row| !bits(row)).count() <= usize::from(top.len() > 3);
    let all_wide = !body.is_empty() && body[body.len() / 2..].iter().all(numeric);
    if all_bits || all_wide || has_corner(&top) {
        return true;
    }
    let wide = top.iter().any(|row| row.cells.len() > WIDEST_EDGE_LIST);
    if top.len() == TOP_ROWS && !wide {
        return false;
    }
    // A small square of numbers may be a list of weighted edges, unless it looks like a graph.
    read(text).is_ok_and(|draft| {
        let loopless = draft.edges.iter().all(|[u, v]| u != v);
        let plausible =
            usize::from(loopless) + usize::from(!draft.directed) + usize::from(!draft.weighted);
        wide || plausible >= 2
            || loopless && draft.vertices > 2
            || draft.vertices == WIDEST_EDGE_LIST && plausible == 1
    })
}

pub fn read(text: &str) -> Result<Draft> {
    let delimiter = delimiter(text);
    let rows = Rows::new(text, delimiter);
    let count = rows.clone().try_fold(0, |count, row| row.map(|_| count + 1))?;
    let top = top_rows(text, delimiter);
    let Frame { above, column_names, row_names } = frame(&top, count);
    let (n, mut names) = (count - above, Vec::new());
    let mut draft = Draft::numbered(n)?;
    if let Some(columns) = column_names.map(<[_]>::len).filter(|&columns| columns != n) {
        return Err(FormatError::new(format!(
            "the matrix names {columns} columns, but has {n} rows{OTHERWISE}"
        )));
    }
    // Under a full frame of names, a spreadsheet may leave its zeros blank.
    let blanks = row_names && column_names.is_some();
    for (u, row) in rows.skip(above).enumerate() {
        let Row { line, cells } = row?;
        let (own, entries) = cells.split_at(usize::from(row_names));
        let found = entries.len();
        let square = found == n || blanks && found < n;
        ensure!(
            square,
            line,
            "the matrix has {n} rows, but this one has {found} entries{OTHERWISE}"
        );
        let name = column_names.map(|names| &names[u]);
        if let (Some(own), Some(name)) = (own.first(), name) {
            ensure!(
                own.to_lowercase() == name.to_lowercase(),
                line,
                "row {} stands where {} should",
                quoted(own),
                quoted(name)
            );
        }
        names.extend(own.first().or(name).map(|name| name.to_string()));
        for (v, entry) in entries.iter().enumerate().filter(|(_, entry)| *entry != "0") {
            if !(is_numeric(entry) || blanks && entry.is_empty()) {
                return Err(expected("a number", Some(entry), line));
            }
            if !is_zero(entry) {
                draft.weighted |= is_weight(entry);
                draft.join(u, v)?;
            }
        }
    }
    draft.names = (!names.is_empty()).then_some(names);
    draft.pair_arcs();
    Ok(draft)
}
