//! From the names in a file to the vertices of a graph.

use std::collections::HashMap;

use super::error::{FormatError, Result, quoted};
use crate::model::Graph;

pub struct VertexNames<'a> {
    graph: &'a Graph,
    /// Empty if the vertices are called 1 to n.
    indices: HashMap<&'a str, usize>,
}

impl<'a> VertexNames<'a> {
    pub fn new(graph: &'a Graph) -> VertexNames<'a> {
        let names = graph.names().unwrap_or_default();
        VertexNames { graph, indices: names.iter().map(String::as_str).zip(0..).collect() }
    }

    /// The vertex of this name. `line` is for the error if there is none.
    pub fn find(&self, name: &str, line: usize) -> Result<usize> {
        self.exactly(name).or_else(|| self.exactly(name.trim())).ok_or_else(|| {
            let [first, last] = [0, self.graph.len() - 1].map(|v| quoted(&self.graph.name(v)));
            let name = quoted(name);
            FormatError::at(line, format!("unknown vertex {name}; the graph has {first} to {last}"))
        })
    }

    fn exactly(&self, name: &str) -> Option<usize> {
        if self.graph.names().is_some() {
            return self.indices.get(name).copied();
        }
        plain_number(name)?.checked_sub(1).filter(|&v| v < self.graph.len())
    }
}

/// The number that `name` spells, if it is its usual spelling.
#[inline]
pub fn plain_number(name: &str) -> Option<usize> {
    if name.len() > 1 && name.starts_with(['0', '+']) { None } else { name.parse().ok() }
}
