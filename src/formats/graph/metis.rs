//! METIS: `N M [FMT [NCON]]`, then one line a vertex that lists its neighbours.

use super::draft::Draft;
use super::words::{Words, content_lines, numbered_lines};
use crate::formats::error::{FormatError, Result, ensure};
use crate::model::limits::{MAX_VERTICES, at_most};

pub struct Header {
    pub vertices: usize,
    pub edges: usize,
    line: usize,
    /// A vertex's size and weights, which come before its neighbours.
    leading: usize,
    edge_weights: bool,
}

pub fn header(text: &str) -> Result<Header> {
    let first = content_lines(text, &['%']).next();
    let mut words = Words::new(first.ok_or_else(|| FormatError::new("there is no METIS header"))?);
    let vertices = words.whole("the number of vertices")?;
    at_most("vertices", vertices, MAX_VERTICES)?;
    let edges = words.whole("the number of edges")?;
    let mut optional = |what| if words.peek().is_some() { words.whole(what) } else { Ok(0) };
    let (code, constraints) = (optional("a format code")?, optional("a number of weights")?);
    words.end()?;
    let [sizes, weights, edge_weights] = [code / 100, code / 10 % 10, code % 10];
    let known = sizes.max(weights).max(edge_weights) <= 1 && (weights == 1 || constraints == 0);
    ensure!(known, words.line, "the METIS format code {code} does not fit this header");
    let leading = (weights * constraints.max(1)).saturating_add(sizes);
    Ok(Header { vertices, edges, line: words.line, leading, edge_weights: edge_weights == 1 })
}

pub fn read(text: &str) -> Result<Draft> {
    let Header { vertices, edges, line, leading, edge_weights } = header(text)?;
    let mut draft = Draft { weighted: edge_weights || leading > 0, ..Draft::numbered(vertices)? };
    let lists = numbered_lines(text).skip(line).filter(|(_, list)| !list.starts_with('%'));
    // Blank lines at the end may have been trimmed: the checks below show that they were blank.
    for (u, list) in lists.enumerate().filter(|(_, (_, list))| !list.is_empty()) {
        let mut words = Words::new(list);
        ensure!(u < vertices, words.line, "the header declares only {vertices} vertices");
        for _ in 0..leading {
            words.number("a vertex weight")?;
        }
        while words.peek().is_some() {
            let v = words.vertex(vertices)?;
            ensure!(v != u, words.line, "vertex {} lists itself, which METIS forbids", u + 1);
            draft.join(u, v)?;
            if edge_weights {
                words.number("an edge weight")?;
            }
        }
    }
    let ends = draft.edges.len();
    let agree = Some(ends) == edges.checked_mul(2);
    ensure!(agree, line, "the METIS header declares {edges} edges, but the lists hold {ends} ends");
    match draft.pair_arcs().map(|arc| arc.map(|v| v + 1)) {
        Some([u, v]) => Err(FormatError::new(format!("{u} lists {v}, but {v} does not list {u}"))),
        None => Ok(draft),
    }
}
