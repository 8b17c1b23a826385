//! A simple undirected graph, held as its closed neighbourhoods.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fmt::Write;

use sha2::{Digest, Sha256};

use super::limits::{MAX_EDGES, MAX_VERTICES, at_most};
use super::number::decimal::shorten;
use super::{Family, ModelError, valid};

/// Vertices are numbered from 0. Without names, vertex `v` is called `v + 1`.
#[derive(Clone, Debug)]
pub struct Graph {
    /// `members[starts[v]..starts[v + 1]]` is `N[v]`, ascending.
    starts: Vec<usize>,
    members: Vec<usize>,
    names: Option<Vec<String>>,
    /// Where to draw each vertex, with y pointing down. No rule reads this.
    positions: Option<Vec<[f64; 2]>>,
    family: Option<Family>,
}

impl Graph {
    /// Drops loops and merges repeated edges.
    pub fn new(vertices: usize, edges: &[[usize; 2]]) -> Result<Graph, ModelError> {
        valid!(vertices > 0, "a graph needs at least one vertex");
        at_most("vertices", vertices, MAX_VERTICES)?;
        let mut ends = vec![1; vertices];
        for &end in edges.as_flattened() {
            valid!(
                end < vertices,
                "an edge ends at index {end}, but there are {vertices} vertices"
            );
            ends[end] += 1;
        }
        for v in 1..vertices {
            ends[v] += ends[v - 1];
        }
        let mut listed = vec![0; ends[vertices - 1]];
        let arcs = edges.iter().flat_map(|&[u, v]| [[u, v], [v, u]]);
        for [u, v] in arcs.chain((0..vertices).map(|v| [v, v])) {
            ends[u] -= 1;
            listed[ends[u]] = v;
        }
        // Filling backwards has turned each end into a start.
        ends.push(listed.len());
        let (mut starts, mut members) = (vec![0], Vec::with_capacity(listed.len()));
        for range in ends.windows(2) {
            let row = &mut listed[range[0]..range[1]];
            row.sort_unstable();
            members.extend(row.chunk_by(|a, b| a == b).map(|run| run[0]));
            starts.push(members.len());
        }
        let graph = Graph { starts, members, names: None, positions: None, family: None };
        at_most("edges", graph.edge_count(), MAX_EDGES)?;
        Ok(graph)
    }

    pub fn with_names(mut self, names: Vec<String>) -> Result<Graph, ModelError> {
        valid!(names.len() == self.len(), "{} names for {} vertices", names.len(), self.len());
        let mut seen = HashSet::new();
        for name in &names {
            valid!(seen.insert(name.as_str()), "two vertices are named {:?}", shorten(name));
        }
        let numbered = names.iter().enumerate().all(|(v, name)| *name == (v + 1).to_string());
        self.names = (!numbered).then_some(names);
        Ok(self)
    }

    pub fn with_positions(mut self, positions: Vec<[f64; 2]>) -> Result<Graph, ModelError> {
        let count = positions.len();
        valid!(count == self.len(), "{count} positions for {} vertices", self.len());
        valid!(positions.as_flattened().iter().all(|x| x.is_finite()), "a position is not finite");
        self.positions = Some(positions);
        Ok(self)
    }

    pub(super) fn of_family(mut self, family: Family) -> Graph {
        self.family = Some(family);
        self
    }

    /// The number of vertices, which is never 0.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn edge_count(&self) -> usize {
        (self.members.len() - self.len()) / 2
    }

    /// `Σ_v |N[v]|`: the steps in one pass over all neighbourhoods.
    pub fn size(&self) -> usize {
        self.members.len()
    }

    /// `N[v]`: the vertex and its neighbours, ascending.
    #[inline]
    pub fn closed(&self, v: usize) -> &[usize] {
        &self.members[self.starts[v]..self.starts[v + 1]]
    }

    /// Where `v`'s moves start in the list of all moves `(u, w)` with `w ∈ N[u]`, in ascending order.
    pub fn first_move(&self, v: usize) -> usize {
        self.starts[v]
    }

    /// Whether `v ∈ N[u]`.
    pub fn sees(&self, u: usize, v: usize) -> bool {
        self.closed(u).binary_search(&v).is_ok()
    }

    /// Each edge once, smaller end first, in ascending order.
    pub fn edges(&self) -> impl Iterator<Item = [usize; 2]> {
        (0..self.len())
            .flat_map(|u| self.closed(u).iter().filter(move |&&v| u < v).map(move |&v| [u, v]))
    }

    pub fn name(&self, v: usize) -> Cow<'_, str> {
        match &self.names {
            Some(names) => Cow::Borrowed(&names[v]),
            None => Cow::Owned((v + 1).to_string()),
        }
    }

    pub fn names(&self) -> Option<&[String]> {
        self.names.as_deref()
    }

    pub fn positions(&self) -> Option<&[[f64; 2]]> {
        self.positions.as_deref()
    }

    /// The family that built it, if one did.
    pub fn family(&self) -> Option<&Family> {
        self.family.as_ref()
    }

    /// The vertices of each connected component, in the order of their least vertices.
    pub fn components(&self) -> Vec<Vec<usize>> {
        let mut seen = vec![false; self.len()];
        let mut components = Vec::new();
        for root in 0..self.len() {
            if std::mem::replace(&mut seen[root], true) {
                continue;
            }
            let (mut found, mut next) = (vec![root], 0);
            while let Some(&u) = found.get(next) {
                let around = self.closed(u).iter();
                found.extend(around.filter(|&&v| !std::mem::replace(&mut seen[v], true)));
                next += 1;
            }
            components.push(found);
        }
        components
    }

    /// SHA-256 of the names and edges. The order in which a file lists them does not matter.
    pub fn digest(&self) -> String {
        let mut order: Vec<usize> = (0..self.len()).collect();
        if let Some(names) = &self.names {
            order.sort_by_key(|&v| (names[v].len(), &names[v]));
        }
        let mut rank = vec![0; self.len()];
        for (place, &v) in order.iter().enumerate() {
            rank[v] = place;
        }
        let (mut hash, mut line, mut later) = (Sha256::new(), String::new(), Vec::new());
        for &u in &order {
            later.clear();
            later.extend(self.closed(u).iter().map(|&v| rank[v]).filter(|&v| v > rank[u]));
            later.sort_unstable();
            let name = self.name(u);
            line.clear();
            let _ = write!(line, "{}:{name}", name.len());
            for v in &later {
                let _ = write!(line, " {v}");
            }
            line.push('\n');
            hash.update(&line);
        }
        hex_digest(hash)
    }
}

pub fn hex_digest(hash: Sha256) -> String {
    let bytes: String = hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect();
    format!("sha256:{bytes}")
}
