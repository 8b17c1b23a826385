//! All the ways to see a strip's targets, as the paths of a layered graph.
//!
//! Layer `i` decides the `i`-th position. Its nodes are the states of the checker's `scan`.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::model::limits::{MAX_OPEN_TARGETS, MAX_SCAN_STATES};
use crate::numerics::Control;
use crate::solve::domination::program::Sight;

/// Where an edge leads that leaves a target unseen for good.
pub const DEAD: u32 = 0;
pub const ROOT: u32 = 1;
const UNREACHED: i64 = i64::MAX / 2;
/// The checker's charge for a state in each merge of two lists, and for one of the widest layer.
const WORK_PER_MERGE: usize = 10;
const WORK_PER_HELD: usize = 200;

pub struct Diagram {
    /// The first node of each layer, and then the one node where all paths end.
    pub starts: Vec<usize>,
    /// For each node but the last, where it leads without a robot and with one.
    pub edges: Vec<[u32; 2]>,
    /// At most what the checker charges for its states.
    pub checking_work: usize,
}

impl Diagram {
    /// With no layer yet.
    pub fn begun() -> Diagram {
        Diagram { starts: vec![ROOT as usize], edges: vec![[DEAD; 2]], checking_work: 0 }
    }

    /// `None` if it would have more than `most` nodes, or pass the checker's limits, or is stopped.
    pub fn new(sight: &Sight, order: &[usize], most: usize, control: &Control) -> Option<Diagram> {
        let mut undecided: Vec<usize> = sight.positions_of.iter().map(Vec::len).collect();
        let (mut bits, mut open) = (vec![0u64; undecided.len()], 0u64);
        let mut diagram = Diagram::begun();
        let (mut states, mut numbers) = (vec![0u64], FxHashMap::default());
        for &position in order {
            let (mut opened, mut seen, mut closed) = (0u64, 0u64, 0);
            for &target in &sight.targets_of[position] {
                if bits[target] == 0 {
                    if open.count_ones() as usize == MAX_OPEN_TARGETS {
                        return None;
                    }
                    bits[target] = 1 << open.trailing_ones();
                    (open, opened) = (open | bits[target], opened | bits[target]);
                }
                undecided[target] -= 1;
                seen |= bits[target];
                closed |= if undecided[target] == 0 { bits[target] } else { 0 };
            }
            open &= !closed;

            let (first, mut later) = (diagram.edges.len() + states.len(), Vec::new());
            if first > most || states.len() > MAX_SCAN_STATES || control.stopped() {
                return None;
            }
            let merges = (seen & !opened).count_ones() as usize + 2;
            diagram.checking_work += WORK_PER_MERGE * merges * (states.len() + 4);
            numbers.clear();
            let mut number = |unseen: u64| match unseen & closed {
                0 => *numbers.entry(unseen).or_insert_with(|| {
                    later.push(unseen);
                    (first + later.len() - 1) as u32
                }),
                _ => DEAD,
            };
            let edges =
                states.iter().map(|unseen| [unseen | opened, unseen & !seen].map(&mut number));
            diagram.edges.extend(edges);
            diagram.starts.push(first);
            states = later;
        }
        let widest = (0..order.len()).map(|index| diagram.layer(index).len()).max();
        diagram.checking_work += WORK_PER_HELD * widest.unwrap_or(0);
        diagram.edges.shrink_to_fit();
        Some(diagram)
    }

    pub fn size(&self) -> usize {
        self.edges.len()
    }

    pub fn layer(&self, index: usize) -> Range<usize> {
        self.starts[index]..self.starts[index + 1]
    }

    /// Writes the least cost from each node to the end, if a robot in each layer has its price.
    /// Returns the root's.
    pub fn cheapest(&self, prices: &[i64], rest: &mut Vec<i64>) -> i64 {
        rest.resize(rest.len().max(self.size() + 1), 0);
        (rest[DEAD as usize], rest[self.size()]) = (UNREACHED, 0);
        for (layer, price) in prices.iter().enumerate().rev() {
            for node in self.layer(layer) {
                let [without, with] = self.edges[node].map(|next| rest[next as usize]);
                rest[node] = without.min(with + price);
            }
        }
        rest[ROOT as usize]
    }

    /// Whether a cheapest path has a robot in each layer. `rest` is from [`Diagram::cheapest`].
    pub fn path(&self, rest: &[i64]) -> impl Iterator<Item = bool> {
        (1..self.starts.len()).scan(ROOT as usize, |node, _| {
            let is_taken = rest[self.edges[*node][0] as usize] > rest[*node];
            *node = self.edges[*node][usize::from(is_taken)] as usize;
            Some(is_taken)
        })
    }
}
