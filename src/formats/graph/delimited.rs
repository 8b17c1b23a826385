//! What edge lists and adjacency matrices share: finding the delimiter, and numbers in cells.

use std::cmp::Reverse;

use super::words;
use crate::formats::rows::{DELIMITERS, Delimiter, Row, Rows};
use crate::formats::table::{TOP_ROWS, column_key};

/// Usual names for the two ends of an edge. Those before `u` are hardly ever a vertex's name.
const END_COLUMNS: [[&str; 2]; 24] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "dest"],
    ["src", "tgt"],
    ["src", "trg"],
    ["source", "destination"],
    ["origin", "destination"],
    ["sourceid", "targetid"],
    ["sourcenode", "targetnode"],
    ["fromid", "toid"],
    ["fromnode", "tonode"],
    ["fromnodeid", "tonodeid"],
    ["startid", "endid"],
    ["u", "v"],
    ["i", "j"],
    ["start", "end"],
    ["head", "tail"],
    ["parent", "child"],
    ["node1", "node2"],
    ["nodea", "nodeb"],
    ["vertex1", "vertex2"],
    ["v1", "v2"],
    ["id1", "id2"],
];
const SURE_NAMES: usize = 14;

/// The columns of a row that has a usual pair of names, and whether these can only mean a header.
pub fn end_columns(row: &Row) -> Option<([usize; 2], bool)> {
    let keys: Vec<String> = row.cells.iter().map(|cell| column_key(cell)).collect();
    END_COLUMNS.iter().enumerate().find_map(|(rank, names)| {
        let [from, to] = names.map(|name| keys.iter().position(|key| key == name));
        Some(([from?, to?], rank < SURE_NAMES))
    })
}

pub fn top_rows(text: &str, delimiter: Delimiter) -> Vec<Row<'_>> {
    Rows::new(text, delimiter).take(TOP_ROWS).flatten().collect()
}

/// Whether the rows have names along both sides, with a blank cell where these meet.
pub fn has_corner(rows: &[Row]) -> bool {
    matches!(rows, [first, second, ..] if first.cells[0].is_empty() && !second.cells[0].is_empty())
}

/// A number, perhaps with a decimal comma.
pub fn is_numeric(cell: &str) -> bool {
    words::is_number(cell) || cell.contains(',') && words::is_number(&cell.replace(',', "."))
}

/// The delimiter that splits a known header, or else the punctuation that splits the most rows, if
/// that is half of them, or else spaces.
pub fn delimiter(text: &str) -> Delimiter {
    let tops = DELIMITERS.map(|delimiter| (delimiter, top_rows(text, delimiter)));
    let headed = |rows: &[Row]| rows.iter().any(|row| matches!(end_columns(row), Some((_, true))));
    if let Some((delimiter, _)) = tops.iter().find(|(_, rows)| headed(rows)) {
        return *delimiter;
    }
    let split = |rows: &[Row]| rows.iter().filter(|row| row.cells.len() > 1).count();
    let best = tops.iter().min_by_key(|(_, rows)| Reverse(split(rows)));
    let Some((delimiter, rows)) = best.filter(|(_, rows)| 2 * split(rows) >= rows.len().max(1))
    else {
        return Delimiter::Space;
    };
    let spaced = top_rows(text, Delimiter::Space);
    let all_words = |fits: fn(&str) -> bool| {
        let fit =
            |row: &Row| row.cells.len() > 1 && row.cells.iter().take(3).all(|word| fits(word));
        spaced.len() == rows.len() && spaced.iter().all(fit)
    };
    let spaces_separate = match delimiter {
        Delimiter::Byte(b'\t') => all_words(is_numeric) && !has_corner(rows),
        Delimiter::Byte(b',') => all_words(keeps_its_commas),
        _ => false,
    };
    if spaces_separate { Delimiter::Space } else { *delimiter }
}

/// Whether a word has no comma but in a tuple, a cell's name such as `3,4`, or a decimal.
fn keeps_its_commas(word: &str) -> bool {
    let tuple = word.starts_with('(') && word.ends_with(')');
    !word.contains(',')
        || tuple
        || is_numeric(word) && !word.starts_with(',') && !word.ends_with(',')
}
