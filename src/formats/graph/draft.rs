//! A graph as a file lists it, before it is made simple and undirected.

use std::collections::HashMap;

use super::Parsed;
use crate::formats::error::Result;
use crate::model::Graph;
use crate::model::limits::{MAX_LISTED_EDGES, MAX_VERTICES, at_most};

#[derive(Debug, Default)]
pub struct Draft {
    pub vertices: usize,
    /// Without them, the vertices are called 1 to n.
    pub names: Option<Vec<String>>,
    /// With y pointing down. They are kept if every vertex has one.
    pub positions: Vec<Option<[f64; 2]>>,
    pub edges: Vec<[usize; 2]>,
    pub directed: bool,
    pub weighted: bool,
    pub notes: Vec<String>,
}

impl Draft {
    pub fn numbered(vertices: usize) -> Result<Draft> {
        at_most("vertices", vertices, MAX_VERTICES)?;
        Ok(Draft { vertices, ..Draft::default() })
    }

    pub fn name_vertices(&mut self, names: Vec<String>) {
        self.vertices = names.len();
        self.names = Some(names);
    }

    #[inline]
    pub fn join(&mut self, u: usize, v: usize) -> Result<()> {
        self.edges.push([u, v]);
        Ok(at_most("listed edges", self.edges.len(), MAX_LISTED_EDGES)?)
    }

    pub fn place(&mut self, v: usize, position: [f64; 2]) {
        if self.positions.len() <= v {
            self.positions.resize(v + 1, None);
        }
        self.positions[v] = position.iter().all(|x| x.is_finite()).then_some(position);
    }

    /// For a format that lists each edge at both its ends: keeps one of the two, so that they do not
    /// count as a repeat. Returns an arc that has no reverse, which makes the graph directed.
    pub fn pair_arcs(&mut self) -> Option<[usize; 2]> {
        let mut arcs = std::mem::take(&mut self.edges);
        arcs.sort_unstable();
        let mut one_way = None;
        for &[u, v] in &arcs {
            let paired = arcs.binary_search(&[v, u]).is_ok();
            if !paired {
                one_way.get_or_insert([u, v]);
            }
            if u <= v || !paired {
                self.edges.push([u, v]);
            }
        }
        self.directed |= one_way.is_some();
        one_way
    }

    pub fn finish(mut self) -> Result<Parsed> {
        let mut graph = Graph::new(self.vertices, &self.edges)?;
        if let Some(names) = self.names {
            graph = graph.with_names(names)?;
        }
        let positions: Vec<_> = self.positions.into_iter().flatten().collect();
        if positions.len() == graph.len() {
            graph = graph.with_positions(positions)?;
        }
        let loops = self.edges.iter().filter(|[u, v]| u == v).count();
        let dropped = [
            (self.directed, "edge directions were dropped"),
            (self.weighted, "weights were dropped"),
            (loops > 0, "loops were dropped"),
            (self.edges.len() - loops > graph.edge_count(), "repeated edges were merged"),
        ];
        self.notes.extend(dropped.iter().filter(|(so, _)| *so).map(|(_, note)| note.to_string()));
        Ok(Parsed { graph, notes: self.notes })
    }
}

/// Numbers names in the order in which they first appear.
#[derive(Debug, Default)]
pub struct Register {
    indices: HashMap<String, usize>,
}

impl Register {
    pub fn get(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    pub fn get_or_add(&mut self, name: &str) -> Result<usize> {
        if let Some(v) = self.get(name) {
            return Ok(v);
        }
        let v = self.indices.len();
        at_most("vertices", v + 1, MAX_VERTICES)?;
        self.indices.insert(name.into(), v);
        Ok(v)
    }

    pub fn into_names(self) -> Vec<String> {
        let mut names = vec![String::new(); self.indices.len()];
        for (name, v) in self.indices {
            names[v] = name;
        }
        names
    }
}
