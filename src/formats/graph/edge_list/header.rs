//! Tells the top of an edge list from its edges: titles, column names, or the counts `N M`.

use std::ops::Range;

use itertools::Itertools;

use super::ends::Ends;
use crate::formats::error::{FormatError, Result, ensure, quoted};
use crate::formats::graph::delimited::{end_columns, is_numeric};
use crate::formats::names::plain_number;
use crate::formats::options::Header;
use crate::formats::rows::Row;

const CHOICE: &str = "give --header yes or --header no";

pub struct Layout<'a> {
    /// The rows above those that are surely edges.
    pub above: usize,
    /// The last of them, if it is surely a header.
    pub header: Option<&'a Row<'a>>,
    /// The last of them, if only the edges can tell what it is.
    pub undecided: Option<&'a Row<'a>>,
    pub columns: [usize; 2],
}

pub enum FirstRow {
    Edge,
    Names,
    /// The vertices are all these numbers.
    Counts(Range<usize>),
}

impl<'a> Layout<'a> {
    pub fn new(top: &'a [Row<'a>], flag: Option<Header>) -> Layout<'a> {
        let plain = Layout { above: 0, header: None, undecided: None, columns: [0, 1] };
        if flag == Some(Header::No) {
            return plain;
        }
        if let Some((place, columns)) = (0..top.len()).find_map(|i| Some((i, named_ends(top, i)?)))
        {
            return Layout { above: place + 1, header: Some(&top[place]), columns, ..plain };
        }
        // A lone word is a title if it cannot be a vertex: column names or numbers follow it.
        let is_word = |row: &&Row| row.cells.len() == 1 && !is_numeric(&row.cells[0]);
        let words = top.iter().take_while(is_word).count();
        let named = top.get(words).is_some_and(|row| flag.is_some() || end_columns(row).is_some());
        let numbered = top.last().is_some_and(|row| is_numeric(&row.cells[0]));
        let titles = if named || numbered { words } else { 0 };
        Layout { above: titles + 1, undecided: top.get(titles), ..plain }
    }
}

/// The columns of the two ends, if the row at `place` is surely a header.
fn named_ends(top: &[Row], place: usize) -> Option<[usize; 2]> {
    let (columns, sure) = end_columns(&top[place])?;
    let last = columns[0].max(columns[1]);
    let (above, below) = (&top[..place], &top[place + 1..]);
    let heads_them = below.first().is_none_or(|row| row.cells.len() > last);
    let recurs = |cell| top[place..].iter().any(|row| row.cells.contains(cell));
    let after_edges = above.iter().any(|row| {
        (2..=top[place].cells.len()).contains(&row.cells.len())
            && row.cells.iter().take(2).any(recurs)
    });
    ((sure || last > 1) && heads_them && !after_edges).then_some(columns)
}

/// Refuses a header whose names are vertices too, as `source` may be in a flow network.
pub fn confirm(header: &Row, columns: [usize; 2], ends: &Ends) -> Result<()> {
    for name in columns.map(|column| &header.cells[column]) {
        let doubt = "is a vertex below, so this may be an edge or a header";
        ensure!(ends.degree(name) == 0, header.line, "{} {doubt}; {CHOICE}", quoted(name));
    }
    Ok(())
}

/// What the first row is, given the edges below it.
pub fn decide(first: &Row, top: &[Row], ends: &Ends, flag: Option<Header>) -> Result<FirstRow> {
    let below: Vec<&Row> = top.iter().filter(|row| row.line > first.line).collect();
    let counts: Option<Vec<usize>> = first.cells.iter().map(|cell| plain_number(cell)).collect();
    if let Some(counts) = counts.filter(|counts| counts.len() <= 2) {
        let vertices = counted_vertices(&counts, ends);
        let narrower = counts.len() == 1 || below.iter().any(|row| row.cells.len() > 2);
        return match (vertices, flag) {
            (Some(vertices), Some(_)) => Ok(FirstRow::Counts(vertices)),
            (Some(vertices), None) if narrower => Ok(FirstRow::Counts(vertices)),
            (Some(_), None) if ends.count() > 0 => {
                let doubt = "this is either an edge or the numbers of vertices and edges";
                Err(FormatError::at(first.line, format!("{doubt}; {CHOICE}")))
            }
            (None, Some(_)) if counts == [0, 1] => Ok(FirstRow::Names),
            (None, Some(_)) => {
                Err(FormatError::at(first.line, "these counts do not fit the edges"))
            }
            (_, None) => Ok(FirstRow::Edge),
        };
    }
    let [from, to, ..] = &first.cells[..] else { return Ok(FirstRow::Edge) };
    if flag.is_some() {
        return Ok(FirstRow::Names);
    }
    let recurs = ends.degree(from) + ends.degree(to) > 0;
    let numeric = |row: &Row, column: usize| row.cells.get(column).is_some_and(|c| is_numeric(c));
    let heads_numbers = |column: usize| {
        let named = first.cells.get(column).is_some_and(|cell| !is_numeric(cell));
        named && !below.is_empty() && below.iter().all(|row| numeric(row, column))
    };
    if recurs
        || from == to
        || from.is_empty()
        || is_numeric(from)
        || is_numeric(to)
        || below.is_empty()
    {
        return Ok(FirstRow::Edge);
    }
    if (0..3).any(heads_numbers) {
        return Ok(FirstRow::Names);
    }
    let names = || below.iter().flat_map(|row| row.cells.iter().take(2));
    if names().any(|name| alike(name, from) || alike(name, to)) {
        return Ok(FirstRow::Edge);
    }
    if end_columns(first).is_some() {
        return Ok(FirstRow::Names);
    }
    ensure!(
        names().all_unique(),
        first.line,
        "{} and {} are either column names or an edge that touches no other; {CHOICE}",
        quoted(from),
        quoted(to)
    );
    Ok(FirstRow::Edge)
}

/// The vertices, from 1 or from 0, if the edges agree with a line `N` or `N M`.
fn counted_vertices(counts: &[usize], ends: &Ends) -> Option<Range<usize>> {
    let vertices = counts[0];
    let [least, most] = if ends.count() == 0 { [1, 1] } else { ends.span()? };
    let numbers = least.min(1)..vertices.checked_add(least.min(1))?;
    let all_listed = counts.get(1).is_none_or(|&edges| edges == ends.count());
    (all_listed && numbers.contains(&most)).then_some(numbers)
}

/// Whether two names are of one series, like `a` and `b`, or `v1` and `v7`.
fn alike(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(|name| name.trim_end_matches(|c: char| c.is_ascii_digit()));
    a == b || a.chars().count() == 1 && b.chars().count() == 1
}
