//! One depth-first search, which refutes one threshold.

use super::branching::{Candidate, candidates};
use super::envelope::{Span, propagate};
use super::leaf::Leaves;
use super::relaxation::{Label, Relaxation, Solved};
use super::symmetry::{Automorphisms, Image};
use super::tableau::Tableau;
use crate::certificate::Packed;
use crate::certificate::boxes::{BOX_UNIT, step};
use crate::model::Objective;
use crate::model::limits::{MAX_FILE_BYTES, MAX_PARSED_BYTES};
use crate::solve::heterogeneous::space::Plan;
use crate::solve::symmetry::Cycles;

/// The boxes that wait on the stack may hold this many numbers in all.
const MOST_WAITING_NUMBERS: usize = 60_000_000;
const MOST_DEPTH: usize = 5_000;

/// Why a search ended without a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Abandoned {
    Stopped,
    /// A strategy came too close to the threshold.
    Overtaken,
    TooLarge,
    Imprecise,
}

#[derive(Clone)]
struct Node {
    /// The box as the checker holds it, but only at the space's targets.
    cells: Vec<[i64; 2]>,
    /// The same after propagation.
    spans: Vec<Span>,
    tableau: Tableau<Label>,
    solved: Solved,
    /// The automorphisms that kept every box on the way here.
    maps: Vec<usize>,
    depth: usize,
}

struct Split {
    kind: i64,
    cell: usize,
    point: i64,
    images: Vec<Image>,
    children: [Node; 2],
    score: f64,
}

pub struct Search<'a> {
    relaxation: Relaxation<'a>,
    leaves: Leaves<'a>,
    automorphisms: &'a Automorphisms,
    /// The automorphisms that the steps name, the identity first.
    used: Vec<usize>,
    steps: Vec<Packed>,
    bytes: usize,
}

impl<'a> Search<'a> {
    pub fn new(relaxation: Relaxation<'a>, automorphisms: &'a Automorphisms) -> Search<'a> {
        let leaves = Leaves::new(relaxation.space);
        Search { relaxation, leaves, automorphisms, used: vec![0], steps: Vec::new(), bytes: 0 }
    }

    /// The automorphisms and steps of a proof. `visit` sees the strategy at each box that is split.
    pub fn run(
        mut self,
        mut visit: impl FnMut(Plan) -> Result<(), Abandoned>,
    ) -> Result<(Vec<Cycles>, Vec<Packed>), Abandoned> {
        let mut waiting = vec![self.root()];
        while let Some(mut node) = waiting.pop() {
            if let Some(leaf) = self.close(&mut node)? {
                self.push(leaf)?;
                continue;
            }
            visit(self.relaxation.plan(&node.tableau.values))?;
            node.maps = self.automorphisms.keeping(&node.maps, &node.cells);
            let split = self.best_split(&node).filter(|_| node.depth < MOST_DEPTH);
            let split = split.ok_or(Abandoned::Imprecise)?;
            let step = self.describe(&split);
            self.push(step)?;
            waiting.extend(split.children.into_iter().rev());
            if waiting.len() * node.tableau.values.len().pow(2) > MOST_WAITING_NUMBERS {
                return Err(Abandoned::TooLarge);
            }
        }
        let cycles = self.used[1..].iter().map(|&map| self.automorphisms.cycles(map));
        Ok((cycles.collect(), self.steps))
    }

    fn root(&mut self) -> Node {
        let count = self.relaxation.robots * self.relaxation.space.targets.len();
        let mut root = Node {
            cells: vec![[0, BOX_UNIT]; count],
            spans: vec![[0.0; 2]; count],
            tableau: self.relaxation.start(0),
            solved: Solved::Feasible,
            maps: (0..self.automorphisms.count()).collect(),
            depth: 0,
        };
        (0..count).for_each(|cell| self.narrow(&mut root, cell, 0, 0));
        root.solved = self.relaxation.solve(&mut root.tableau, &root.spans);
        root
    }

    /// The node's leaf, or `None` if it must be split. Rounding errors pile up along a branch, so
    /// in case of trouble the box is solved afresh.
    fn close(&mut self, node: &mut Node) -> Result<Option<Packed>, Abandoned> {
        for seed in 1..=4 {
            if node.solved == Solved::Feasible {
                return Ok(None);
            }
            if let Some(leaf) = self.leaves.write(&self.relaxation, &node.tableau, &node.spans) {
                return Ok(Some(leaf));
            }
            node.tableau = self.relaxation.start(seed);
            node.solved = self.relaxation.solve(&mut node.tableau, &node.spans);
        }
        Err(Abandoned::Imprecise)
    }

    fn push(&mut self, step: Packed) -> Result<(), Abandoned> {
        self.bytes += step.bytes() + 3;
        self.steps.push(step);
        // The rest of the certificate needs room too.
        let parsed = self.bytes + 64 * self.steps.len();
        let fits = self.bytes < MAX_FILE_BYTES / 10 * 9 && parsed < MAX_PARSED_BYTES / 10 * 9;
        if fits { Ok(()) } else { Err(Abandoned::TooLarge) }
    }

    fn narrow(&self, node: &mut Node, cell: usize, end: usize, point: i64) {
        node.cells[cell][end] = point;
        let Relaxation { space, robots, allowed, .. } = self.relaxation;
        let first = cell - cell % robots;
        let spans = &mut node.spans[first..][..robots];
        for (span, range) in spans.iter_mut().zip(&node.cells[first..]) {
            *span = range.map(|end| end as f64 / BOX_UNIT as f64);
        }
        if space.objective == Objective::Worst {
            propagate(spans, allowed);
        }
    }

    /// Strong branching: solves both children of the most promising splits.
    fn best_split(&mut self, node: &Node) -> Option<Split> {
        let (mut best, mut tried, mut idle): (Option<Split>, Vec<usize>, usize) =
            (None, Vec::new(), 0);
        for candidate in candidates(&mut self.relaxation, &node.tableau, &node.spans) {
            if tried.contains(&candidate.cell) {
                continue;
            }
            let images = self.automorphisms.images(&node.maps, &node.cells, candidate.cell);
            tried.extend(images.iter().map(|image| image.cell));
            let kinds = [step::ABOVE_FIRST, step::BELOW_FIRST];
            idle += 1;
            for &kind in &kinds[..if images.is_empty() { 1 } else { 2 }] {
                let split = self.split(node, kind, &candidate, images.clone());
                if split.children.iter().all(|child| child.solved == Solved::Refuted) {
                    return Some(split);
                }
                if best.as_ref().is_none_or(|best| split.score > best.score) {
                    (best, idle) = (Some(split), 0);
                }
            }
            if idle >= 3 {
                break;
            }
        }
        best
    }

    fn split(&mut self, node: &Node, kind: i64, at: &Candidate, images: Vec<Image>) -> Split {
        let &Candidate { cell, point, .. } = at;
        let first_end = usize::from(kind == step::BELOW_FIRST);
        let mut children = [node.clone(), node.clone()];
        self.narrow(&mut children[0], cell, first_end, point);
        for cell in images.iter().map(|image| image.cell).chain([cell]) {
            self.narrow(&mut children[1], cell, 1 - first_end, point);
        }
        let (gap, mut score) = ((node.tableau.objective - 1.0).max(1e-15), 1.0);
        for child in &mut children {
            child.depth += 1;
            child.solved = self.relaxation.solve(&mut child.tableau, &child.spans);
            let closed = (node.tableau.objective - child.tableau.objective) / gap;
            score *= closed.clamp(0.0, 1.0) + 0.02;
        }
        Split { kind, cell, point, images, children, score }
    }

    fn describe(&mut self, split: &Split) -> Packed {
        let Relaxation { space, robots, .. } = self.relaxation;
        let vertex = space.targets[split.cell / robots].vertex;
        let mut integers =
            vec![split.kind, vertex as i64, (split.cell % robots) as i64, split.point];
        for image in &split.images {
            let known = self.used.iter().position(|&map| map == image.automorphism);
            integers.push(known.unwrap_or(self.used.len()) as i64);
            self.used.extend(known.is_none().then_some(image.automorphism));
            integers.extend(image.order.iter().map(|&robot| robot as i64));
        }
        Packed::new(integers)
    }
}
