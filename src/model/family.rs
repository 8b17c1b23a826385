//! Named graphs. Their definitions are part of what a claim means.

use std::collections::HashMap;
use std::fmt;
use std::str::FromStr;

use itertools::Itertools;

use super::limits::{MAX_EDGES, MAX_VERTICES, at_most};
use super::number::decimal::shorten;
use super::{Graph, ModelError, Work, valid};

/// A family's name with its parameters, such as `grid:3,4`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Family {
    name: String,
    parameters: Vec<usize>,
}

/// Each family and its parameters.
pub const FAMILIES: [(&str, &str); 14] = [
    ("path", "N"),
    ("cycle", "N"),
    ("complete", "N"),
    ("complete-bipartite", "A,B"),
    ("binary-tree", "LEVELS"),
    ("grid", "A,B"),
    ("torus", "A,B"),
    ("hypercube", "D"),
    ("queen", "N"),
    ("king", "N"),
    ("knight", "N"),
    ("petersen", "N,K"),
    ("kneser", "N,K"),
    ("clique-chain", "R,M"),
];

impl FromStr for Family {
    type Err = ModelError;
    fn from_str(text: &str) -> Result<Family, ModelError> {
        let (name, list) = text.split_once(':').unwrap_or((text, ""));
        let shown = shorten(text);
        let Some((_, usage)) = FAMILIES.iter().find(|(known, _)| *known == name) else {
            return Err(ModelError::Invalid(format!("{shown:?} is not a graph family")));
        };
        let parsed: Result<Vec<usize>, _> = list.splitn(3, ',').map(|p| p.trim().parse()).collect();
        let parameters = parsed.unwrap_or_default();
        valid!(
            parameters.len() == usage.split(',').count(),
            "{shown:?}: expected {name}:{usage} with whole numbers"
        );
        Ok(Family { name: name.into(), parameters })
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.name, self.parameters.iter().join(","))
    }
}

/// A vertex count, and edges that are produced only once that count has passed its limit.
type Plan = (usize, Box<dyn Iterator<Item = [usize; 2]>>);

impl Family {
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn parameters(&self) -> &[usize] {
        &self.parameters
    }

    pub fn build(&self, work: &Work) -> Result<Graph, ModelError> {
        for &parameter in &self.parameters {
            valid!(parameter > 0 || self.name == "hypercube", "{self}: parameters start at 1");
            at_most("vertices", parameter, MAX_VERTICES)?;
        }
        let (vertices, edges) = self.plan(work)?;
        at_most("vertices", vertices, MAX_VERTICES)?;
        let edges: Vec<_> = edges.take(MAX_EDGES + 1).collect();
        at_most("edges", edges.len(), MAX_EDGES)?;
        work.spend(vertices + edges.len(), 200)?;
        Ok(Graph::new(vertices, &edges)?.of_family(self.clone()))
    }

    fn plan(&self, work: &Work) -> Result<Plan, ModelError> {
        // A family with one parameter has `b = a`.
        let (a, b) = (self.parameters[0], self.parameters[self.parameters.len() - 1]);
        let two_to_the_a = 1 << a.min(31);
        Ok(match self.name() {
            "path" => (a, Box::new((1..a).map(|v| [v - 1, v]))),
            "cycle" => {
                valid!(a >= 3, "{self}: a cycle needs at least 3 vertices");
                (a, Box::new((0..a).map(move |v| [v, (v + 1) % a])))
            }
            "complete" => (a, Box::new(clique(0, a))),
            "complete-bipartite" => {
                (a + b, Box::new((0..a).cartesian_product(a..a + b).map(Into::into)))
            }
            "binary-tree" => {
                (two_to_the_a - 1, Box::new((1..two_to_the_a - 1).map(|v| [(v - 1) / 2, v])))
            }
            "grid" => board(a, b, vec![(0, 1), (1, 0)]),
            "torus" => {
                let onward = move |v| [[v, v / b * b + (v + 1) % b], [v, (v + b) % (a * b)]];
                (a * b, Box::new((0..a * b).flat_map(onward)))
            }
            "hypercube" => {
                let ups = (0..two_to_the_a).cartesian_product(0..a).map(|(v, i)| [v, v | 1 << i]);
                (two_to_the_a, Box::new(ups.filter(|[u, v]| u != v)))
            }
            "queen" => {
                let rays = (1..a.cast_signed()).flat_map(|d| [(0, d), (d, 0), (d, d), (d, -d)]);
                board(a, a, rays.collect())
            }
            "king" => board(a, a, vec![(0, 1), (1, 0), (1, 1), (1, -1)]),
            "knight" => board(a, a, vec![(1, 2), (1, -2), (2, 1), (2, -1)]),
            "petersen" => {
                valid!(2 * b < a, "{self}: K must be below N/2");
                let spoke = move |v| [[v, (v + 1) % a], [v, a + v], [a + v, a + (v + b) % a]];
                (2 * a, Box::new((0..a).flat_map(spoke)))
            }
            "kneser" => {
                valid!(b <= a, "{self}: K must not exceed N");
                kneser(a, b, work)?
            }
            // The first vertex of each clique of the chain lies on the path.
            _ => {
                let path = (1..a).map(move |j| [(j - 1) * b, j * b]);
                (a * b, Box::new((0..a).flat_map(move |j| clique(j * b, b)).chain(path)))
            }
        })
    }
}

fn clique(first: usize, size: usize) -> impl Iterator<Item = [usize; 2]> {
    (first..first + size).flat_map(move |v| (first..v).map(move |u| [u, v]))
}

/// Cells numbered by rows, joined when one of the `(down, right)` steps leads from one to the other.
fn board(rows: usize, columns: usize, steps: Vec<(isize, isize)>) -> Plan {
    let moves =
        (0..rows * columns).cartesian_product(steps).filter_map(move |(v, (down, right))| {
            let row = (v / columns).checked_add_signed(down).filter(|&row| row < rows)?;
            let column =
                (v % columns).checked_add_signed(right).filter(|&column| column < columns)?;
            Some([v, row * columns + column])
        });
    (rows * columns, Box::new(moves))
}

/// The `k`-subsets of `n` points in lexicographic order, joined when they are disjoint.
fn kneser(n: usize, k: usize, work: &Work) -> Result<Plan, ModelError> {
    let mut vertices = 1;
    for chosen in 0..k.min(n - k) {
        vertices = vertices * (n - chosen) / (chosen + 1);
        at_most("vertices", vertices, MAX_VERTICES)?;
    }
    if 2 * k > n {
        return Ok((vertices, Box::new(std::iter::empty())));
    }
    work.spend(vertices, 2_000)?;
    let index: HashMap<Vec<usize>, usize> = (0..n).combinations(k).zip(0..).collect();
    let edges = (0..n).combinations(k).enumerate().flat_map(move |(v, subset)| {
        let later = (subset[0]..n).filter(|point| !subset.contains(point));
        later.combinations(k).map(|other| [v, index[&other]]).collect::<Vec<_>>()
    });
    Ok((vertices, Box::new(edges)))
}
