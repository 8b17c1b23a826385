//! Cuts a program's targets into strips, each as thick as the size of its diagram allows.
//!
//! The targets come in *pieces*: those at one distance from a source that hang together. Each piece
//! joins the strips beside it while the result is narrow enough, and so starts a new one if none is.

use std::cmp::Reverse;

use itertools::Itertools;

use super::diagram::Diagram;
use super::order::{Order, STARTS, all_by_distance, by_distance, far_apart, greedy};
use crate::numerics::Control;
use crate::solve::domination::program::Sight;

/// Longer strips would gain little, and be slow to order again for each piece.
const MOST_TARGETS: usize = 1_500;
/// An order whose guess is this many times too large is not tried.
const HOPELESS: f64 = 8.0;
const PULLS: [f64; 2] = [0.5, 0.0];
/// In nanoseconds, roughly.
const WORK_PER_STATE: usize = 20;
const WORK_PER_PAIR: usize = 60;

pub struct Strip {
    /// Rows of the program, ascending.
    pub targets: Vec<usize>,
    /// Its columns, in the order of the diagram's layers.
    pub columns: Vec<usize>,
    pub diagram: Diagram,
}

pub struct Cutter<'a> {
    sight: &'a Sight,
    control: &'a Control,
    /// How many states a strip may have for each position, on average.
    width: usize,
    /// The next is last.
    pieces: Vec<Vec<usize>>,
    /// The targets of each strip, and the strip of each target.
    drafts: Vec<Vec<usize>>,
    owners: Vec<Option<usize>>,
    pub strips: Vec<Strip>,
    pub work: usize,
}

/// The targets that hang together among these.
fn connected(sight: &Sight, targets: &[usize], is_left: &mut [bool]) -> Vec<Vec<usize>> {
    targets.iter().for_each(|&v| is_left[v] = true);
    let around = |&v: &usize| by_distance(sight, &[v], |v| std::mem::take(&mut is_left[v]));
    let found = targets.iter().map(around).filter(|piece| !piece.is_empty());
    found.map(|piece| piece.into_iter().map(|(target, _)| target).collect()).collect()
}

impl<'a> Cutter<'a> {
    /// With `across`, the source is to the side of the usual one, so that the strips cross the usual ones.
    pub fn new(sight: &'a Sight, width: usize, across: bool, control: &'a Control) -> Cutter<'a> {
        let all = (0..sight.positions_of.len()).collect_vec();
        let is_left = &mut vec![false; all.len()];
        let source =
            |component: &Vec<usize>| far_apart(sight, component[0]).nth(if across { 2 } else { 0 });
        let components = connected(sight, &all, is_left);
        let sources = components.iter().filter_map(source).collect_vec();
        let levels = all_by_distance(sight, &sources);
        let levels = levels.chunk_by(|a, b| a.1 == b.1).rev();
        let levels = levels.map(|level| level.iter().map(|found| found.0).collect_vec());
        let pieces = levels.flat_map(|level| connected(sight, &level, is_left)).collect();
        let (owners, work) = (vec![None; all.len()], WORK_PER_PAIR * sight.size());
        Cutter { sight, control, width, pieces, drafts: vec![], owners, strips: vec![], work }
    }

    /// Places one piece, or makes one strip. False when there is nothing left to do.
    pub fn step(&mut self) -> bool {
        match self.pieces.pop() {
            Some(piece) => self.place(piece),
            None => {
                let Some(targets) = self.drafts.pop() else { return false };
                // Only a stop makes a strip fail, and a bound holds without it too.
                let strip = (!targets.is_empty()).then(|| self.strip(targets)).flatten();
                self.strips.extend(strip);
            }
        }
        true
    }

    fn place(&mut self, mut piece: Vec<usize>) {
        let sight = self.sight;
        if piece.len() > 1 && !self.fits(&piece) {
            let is_left = &mut vec![false; self.owners.len()];
            let halves = piece.chunks(piece.len().div_ceil(2)).rev();
            self.pieces.extend(halves.flat_map(|half| connected(sight, half, is_left)));
            return;
        }
        let watchers = piece.iter().flat_map(|&v| &sight.positions_of[v]);
        let beside = watchers.flat_map(|&u| &sight.targets_of[u]).filter_map(|&v| self.owners[v]);
        let beside = beside.sorted().dedup_with_count().sorted_by_key(|touch| Reverse(touch.0));
        for (_, draft) in beside {
            let joined = [&piece[..], &self.drafts[draft]].concat();
            if self.fits(&joined) {
                (piece, self.drafts[draft]) = (joined, Vec::new());
            }
        }
        piece.iter().for_each(|&v| self.owners[v] = Some(self.drafts.len()));
        self.drafts.push(piece);
    }

    /// The targets, ascending, their watchers, and who sees what in those numbers.
    fn restrict(&mut self, targets: &[usize]) -> (Vec<usize>, Vec<usize>, Sight) {
        let watchers = |v: usize| &self.sight.positions_of[v][..];
        let targets = targets.iter().copied().sorted_unstable().collect_vec();
        let columns = targets.iter().flat_map(|&v| watchers(v)).copied();
        let columns = columns.sorted_unstable().dedup().collect_vec();
        let sight = Sight::between(watchers, &columns, &targets);
        self.work += WORK_PER_PAIR * sight.size();
        (targets, columns, sight)
    }

    /// The best of several, or the first that surely has at most `enough` states.
    fn order(&mut self, sight: &Sight, enough: f64) -> Option<Order> {
        let mut best: Option<Order> = None;
        for (start, pull) in far_apart(sight, 0).take(STARTS).flat_map(|v| PULLS.map(|p| (v, p))) {
            let order = greedy(sight, start, pull, &mut self.work);
            if order.most_states <= enough {
                return Some(order);
            }
            if best.as_ref().is_none_or(|best| order.likely_states < best.likely_states) {
                best = Some(order);
            }
        }
        best
    }

    fn fits(&mut self, targets: &[usize]) -> bool {
        if targets.len() > MOST_TARGETS {
            return false;
        }
        let (_, columns, sight) = self.restrict(targets);
        let most = self.width * columns.len();
        self.order(&sight, most as f64).is_some_and(|order| {
            order.most_states <= most as f64
                || order.likely_states <= HOPELESS * most as f64
                    && self.diagram(&sight, &order, most).is_some()
        })
    }

    fn diagram(&mut self, sight: &Sight, order: &Order, most: usize) -> Option<Diagram> {
        let diagram = Diagram::new(sight, &order.positions, most, self.control);
        self.work += WORK_PER_STATE * diagram.as_ref().map_or(most, Diagram::size);
        diagram
    }

    fn strip(&mut self, targets: Vec<usize>) -> Option<Strip> {
        let (targets, columns, sight) = self.restrict(&targets);
        let order = self.order(&sight, 0.0)?;
        // The best order is best by a guess, so it may be larger than the one that was found to fit.
        let diagram = self.diagram(&sight, &order, 4 * self.width * columns.len())?;
        Some(Strip {
            targets,
            columns: order.positions.iter().map(|&u| columns[u]).collect(),
            diagram,
        })
    }
}
