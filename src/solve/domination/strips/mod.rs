//! Maps, grids and other graphs that are thin in all but two directions: dynamic programming on strips.
//!
//! `cutting` parts the targets into strips twice, the second time across the first. Each strip has a
//! `diagram` of all ways to see its targets, along an `order` of its positions. `sharing` divides each
//! position's cost among its strips, and their least costs then add up to a bound, and `placing` finds a
//! set. Each stage has wider strips than the last.

mod cutting;
mod diagram;
mod order;
mod placing;
mod sharing;
mod smooth;

use itertools::Itertools;

use super::program::Program;
use super::rival::{Rival, combination};
use super::setting::Setting;
use super::transcript::Transcript;
use crate::certificate::cover::Step;
use cutting::{Cutter, Strip};
use sharing::{Sharing, WORK_PER_NODE};

/// A strip's states for each position in the first stage, and how they grow from stage to stage.
pub const FIRST_WIDTH: usize = 250;
const WIDENING: usize = 4;
/// In all diagrams. Each takes 8 bytes, and up to 40 more while the shares are far from their best.
const MOST_STATES: usize = 40_000_000;
/// At most what the checker charges for a pair of a position and a target, beside the states.
const WORK_PER_PAIR: usize = 700;
/// With more watchers to a target on average, or more targets to some position, strips are too thin.
const MOST_WATCHERS: usize = 16;
const MOST_SEEN: usize = 1_000;
/// In the lemmas the cheapest position has a price of at least two to this power, so that it can be
/// shared finely. All prices add up to a number that a float holds exactly.
const SHARE_BITS: u32 = 14;
const MOST_PRICE: u64 = 1 << 52;
/// The parts count their work in nanoseconds, roughly.
const WORK_PER_TICK: usize = 66;

enum Phase<'a> {
    /// With the strips of the first direction, once the second is being cut.
    Cutting(Cutter<'a>, Option<Vec<Strip>>),
    Sharing(Sharing),
}

pub struct Strips<'a> {
    program: &'a Program,
    setting: &'a Setting<'a>,
    before: &'a Transcript,
    /// A position's price is its cost times this.
    scale: u64,
    prices: Vec<i64>,
    /// The price of a typical robot.
    unit: f64,
    width: usize,
    /// How many have ended.
    stages: usize,
    phase: Phase<'a>,
    proved: (u64, Transcript),
    set: Option<Vec<usize>>,
    /// That of the phases before this one.
    work: usize,
}

fn scale(costs: &[u64]) -> u64 {
    1 << SHARE_BITS.saturating_sub(costs.iter().min().map_or(0, |cheapest| cheapest.ilog2()))
}

impl<'a> Strips<'a> {
    pub fn suits(program: &Program, costs: &[u64]) -> bool {
        program.count.is_none()
            && costs.iter().sum::<u64>() < MOST_PRICE / scale(costs)
            && program.rows.iter().all(|row| row.least == 1)
            && program.sight.size() <= MOST_WATCHERS * program.targets()
            && program.sight.targets_of.iter().all(|seen| seen.len() <= MOST_SEEN)
    }

    /// `good` has the columns of a good set, and `width` is that of the first stage.
    pub fn new(
        program: &'a Program,
        costs: &[u64],
        good: &[usize],
        width: usize,
        setting: &'a Setting<'a>,
        before: &'a Transcript,
    ) -> Strips<'a> {
        let scale = scale(costs);
        let prices = costs.iter().map(|cost| (cost * scale) as i64).collect_vec();
        let unit = good.iter().map(|&u| prices[u] as f64).sum::<f64>() / good.len() as f64;
        let mut proof = before.sequel();
        proof.push(&Step::Leaf(combination(1, [])));
        // Each position is in two strips or a few more.
        let width = width.min(MOST_STATES / (2 * costs.len()));
        let cutter = Cutter::new(&program.sight, width, false, setting.control);
        Strips {
            program,
            setting,
            before,
            scale,
            prices,
            unit,
            width,
            stages: 0,
            phase: Phase::Cutting(cutter, None),
            proved: (0, proof),
            set: None,
            work: 0,
        }
    }

    /// Whether it has yet to show what it can do.
    pub fn is_starting(&self) -> bool {
        self.stages < 2
    }

    fn enter(&mut self, phase: Phase<'a>) {
        self.work += std::mem::replace(&mut self.phase, phase).work();
    }

    fn cut(&mut self, first: Option<Vec<Strip>>) {
        let (sight, control) = (&self.program.sight, self.setting.control);
        self.enter(Phase::Cutting(Cutter::new(sight, self.width, first.is_some(), control), first));
    }

    /// Begins the next stage, unless the checker could not afford it.
    fn widen(&mut self, states: usize, checking_work: usize) -> bool {
        // Strips that stayed far below their width may not do so again.
        let states = states.max(self.width * self.prices.len());
        // A quarter is left to the components that follow.
        let affordable = 0.75 * self.before.work_left() as f64 / checking_work as f64;
        let growth = affordable.min(MOST_STATES as f64 / states as f64).min(WIDENING as f64);
        self.width = (self.width as f64 * growth) as usize;
        self.stages += 1;
        self.cut(None);
        growth >= 2.0
    }

    /// Keeps the proof from these least costs, if it is the best so far.
    fn prove(&mut self, lemmas: &[(Vec<i64>, i64)]) {
        let Phase::Sharing(Sharing { strips, .. }) = &self.phase else { return };
        let bound = lemmas.iter().map(|lemma| lemma.1 as u64).sum::<u64>().div_ceil(self.scale);
        if bound <= self.proved.0 {
            return;
        }
        log::debug!("strips of width {} prove {bound}", self.width);
        let (program, mut proof) = (self.program, self.before.sequel());
        for (strip, (prices, least)) in strips.iter().zip(lemmas) {
            let order = strip.columns.iter().map(|&u| program.columns[u].variable).collect_vec();
            let terms = order.iter().copied().zip(prices.iter().copied()).sorted().collect();
            let targets = strip.targets.iter().map(|&v| program.rows[v].number).collect_vec();
            let sight = self.setting.sight;
            let pairs = targets.iter().map(|&v| sight.watchers(v).len()).sum::<usize>()
                + order.iter().map(|&u| sight.seen_from(u).len()).sum::<usize>();
            proof.push(&Step::Lemma { least: *least, terms });
            proof.push(&Step::Scan { targets, order });
            proof.charge(strip.diagram.checking_work + WORK_PER_PAIR * pairs);
        }
        let rows = (self.setting.first_lemma..).take(strips.len()).map(|row| (row, 1));
        proof.push(&Step::Leaf(combination(self.scale, rows)));
        if !proof.is_full() {
            self.proved = (bound, proof);
        }
    }
}

impl Phase<'_> {
    fn work(&self) -> usize {
        match self {
            Phase::Cutting(cutter, _) => cutter.work,
            Phase::Sharing(sharing) => sharing.work,
        }
    }
}

impl Rival for Strips<'_> {
    fn step(&mut self, _: u64) -> bool {
        match &mut self.phase {
            Phase::Cutting(cutter, first) => {
                if cutter.step() {
                    return true;
                }
                let mut strips = std::mem::take(&mut cutter.strips);
                // A single strip is exact, so it needs none across it.
                if first.is_none() && strips.len() > 1 {
                    self.cut(Some(strips));
                    return true;
                }
                strips.extend(first.take().into_iter().flatten());
                let (prices, seen) = (self.prices.clone(), &self.program.sight.targets_of);
                self.enter(Phase::Sharing(Sharing::new(strips, prices, self.unit, seen)));
                true
            }
            Phase::Sharing(sharing) => {
                let is_exact = sharing.strips.len() <= 1;
                if !is_exact {
                    sharing.round(self.setting.control);
                }
                let (lemmas, is_done) = (sharing.lemmas(), is_exact || sharing.is_done());
                let states = sharing.strips.iter().map(|strip| strip.diagram.size()).sum();
                let work = sharing.strips.iter().map(|strip| strip.diagram.checking_work).sum();
                if is_done {
                    let (sight, guide) =
                        (&self.program.sight, (&self.prices[..], &sharing.chances[..]));
                    let passes = if is_exact { 1 } else { placing::passes(&sharing.strips) };
                    self.set =
                        placing::place(&sharing.strips, sight, guide, passes, self.setting.control);
                    self.work += passes * WORK_PER_NODE * states;
                }
                self.prove(&lemmas);
                !is_done || !is_exact && self.widen(states, work)
            }
        }
    }

    fn effort(&self) -> usize {
        (self.work + self.phase.work()) / WORK_PER_TICK
    }

    fn bound(&self) -> u64 {
        self.proved.0
    }

    fn take_set(&mut self) -> Option<Vec<usize>> {
        self.set.take()
    }

    fn into_proof(self: Box<Self>) -> (u64, Transcript) {
        self.proved
    }
}
