//! Matrix Market, in coordinate or array form. Each nonzero entry is an edge.

use itertools::Itertools;

use super::draft::Draft;
use super::words::{Words, content_lines, is_weight, is_zero};
use crate::formats::error::{FormatError, Result, ensure};

const BANNER: &str = "%%MatrixMarket matrix coordinate|array FIELD SYMMETRY";

/// The words of the banner after `MatrixMarket`, in lower case, with its line.
fn banner(text: &str) -> Option<(usize, Vec<String>)> {
    let mut comments = content_lines(text, &[]).map_while(|(n, l)| Some((n, l.strip_prefix('%')?)));
    comments.find_map(|(line, comment)| {
        let mut words = comment.trim_start_matches('%').split_whitespace().map(str::to_lowercase);
        (words.next()? == "matrixmarket").then(|| (line, words.take(5).collect()))
    })
}

pub fn recognise(text: &str) -> bool {
    banner(text).is_some()
}

struct Kind {
    dense: bool,
    /// The numbers in an entry's value.
    parts: usize,
    /// For a matrix that lists one triangle: how far below the diagonal it starts.
    triangle: Option<usize>,
}

fn kind(text: &str) -> Result<Kind> {
    let (line, words) = banner(text).unwrap_or((1, Vec::new()));
    let unknown = || FormatError::at(line, format!("expected the banner {BANNER}"));
    let word = |place: usize| words.get(place).map_or("", String::as_str);
    let dense = match (word(0), word(1)) {
        ("matrix", "coordinate") => false,
        ("matrix", "array") => true,
        _ => return Err(unknown()),
    };
    let parts = match word(2) {
        "pattern" if !dense => 0,
        "real" | "double" | "integer" | "unsigned-integer" => 1,
        "complex" => 2,
        _ => return Err(unknown()),
    };
    let triangle = match word(3) {
        "general" => None,
        "symmetric" | "hermitian" => Some(0),
        "skew-symmetric" => Some(1),
        _ => return Err(unknown()),
    };
    Ok(Kind { dense, parts, triangle })
}

/// The order of the matrix, if a comment holds a size line that counts all `entries` lines.
fn commented_size(text: &str, entries: usize) -> Option<usize> {
    let comments = content_lines(text, &[]).map_while(|(_, line)| line.strip_prefix('%'));
    let triples = comments.filter_map(|comment| {
        let words = comment.trim_start_matches('%').split_whitespace();
        words.map(str::parse::<usize>).collect_array()
    });
    // KONECT puts the count first.
    let orders = triples.filter_map(|triple| match triple {
        [Ok(n), Ok(m), Ok(count)] | [Ok(count), Ok(n), Ok(m)] if n == m && count == entries => {
            Some(n)
        }
        _ => None,
    });
    orders.last()
}

pub fn read(text: &str) -> Result<Draft> {
    let Kind { dense, parts, triangle } = kind(text)?;
    let mut lines = content_lines(text, &['%']);
    let count = lines.clone().count();
    let vertices = match commented_size(text, count).filter(|_| !dense) {
        Some(vertices) => vertices,
        None => {
            let size = lines.next().ok_or_else(|| FormatError::new("there is no size line"))?;
            size_line(Words::new(size), dense, triangle, count - 1)?
        }
    };
    let mut draft = Draft::numbered(vertices)?;
    let first_row = |column: usize| triangle.map_or(0, |below| column + below);
    let mut places = (0..vertices).flat_map(|j| (first_row(j)..vertices).map(move |i| (i, j)));
    let mut stored_zero = false;
    for mut words in lines.map(Words::new) {
        let (i, j) = match if dense { places.next() } else { None } {
            Some(place) => place,
            None => (words.vertex(vertices)?, words.vertex(vertices)?),
        };
        // Some collections give weights under the banner `pattern`.
        let parts = parts.max(usize::from(words.peek().is_some()));
        let mut nonzero = parts == 0;
        for _ in 0..parts {
            let value = words.number("the entry's value")?;
            nonzero |= !is_zero(value);
            draft.weighted |= !is_zero(value) && is_weight(value);
        }
        words.end()?;
        stored_zero |= !nonzero && !dense;
        if nonzero {
            draft.join(i, j)?;
        }
    }
    draft.notes.extend(stored_zero.then(|| "entries that are zero were taken for no edge".into()));
    if triangle.is_none() {
        draft.pair_arcs();
    }
    Ok(draft)
}

fn size_line(mut size: Words, dense: bool, triangle: Option<usize>, found: usize) -> Result<usize> {
    let (rows, columns) = (size.whole("the number of rows")?, size.whole("the number of columns")?);
    let declared = match (dense, triangle) {
        (false, _) => size.whole("the size line's number of entries")?,
        (true, None) => rows.saturating_mul(rows),
        (true, Some(below)) => {
            rows.saturating_mul(rows.saturating_add(1).saturating_sub(2 * below)) / 2
        }
    };
    size.end()?;
    ensure!(rows == columns, size.line, "a graph's matrix is square, not {rows} by {columns}");
    ensure!(declared == found, size.line, "the size line needs {declared} entries; {found} follow");
    Ok(rows)
}
