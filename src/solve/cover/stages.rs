//! Raises the proved bound in stages, each with a complete tree of its own.
//!
//! Trees grow quickly with their goal, so the early stages cost little. They teach the branching
//! rule, they pace the local search, and the last complete one is the proof when the search stops.

use super::branching::History;
use super::mirror::Mirror;
use super::program::Program;
use super::relaxation::Relaxation;
use super::swaps::Landscape;
use super::transcript::{FULL, Transcript};
use super::tree::{Ending, Search};
use super::{Steps, allowed_gap, cuts, weighting};
use crate::certificate::cover::Step;
use crate::model::{Graph, Int};
use crate::random::Random;
use crate::solve::{Control, Task};

const STUCK: &str = "the search stopped because rounding errors left a node undecided";
/// A tree this small costs less than cuts and symmetry would.
const SMALL_TREE: usize = 20;

pub fn tune(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default)
}

pub struct Setting<'a> {
    pub graph: &'a Graph,
    pub steps: Steps,
    /// How far the proved bound may stay below the best loss.
    pub gap: Int,
    /// Whether bounds between the root's and the last are worth proving on the way.
    pub staged: bool,
    /// The number of the first row that a cut may have.
    pub first_lemma: usize,
    /// Equal for two vertices only if their costs, and their ranges at the root, are equal.
    pub colours: &'a dyn Fn() -> Vec<usize>,
    pub control: &'a Control,
    /// Takes the proved bound, the best loss and the nodes so far.
    pub report: &'a dyn Fn(&Int, &Int, usize),
}

impl<'a> Setting<'a> {
    /// For losses that count 1 each, in a tree that has no lemma yet.
    pub fn new(
        task: Task<'a>,
        steps: Steps,
        colours: &'a dyn Fn() -> Vec<usize>,
        report: &'a dyn Fn(&Int, &Int, usize),
    ) -> Setting<'a> {
        let Task { graph, control, .. } = task;
        let (gap, first_lemma) = (allowed_gap(task, &Int::ONE), graph.len() + 2);
        Setting { graph, steps, gap, staged: true, first_lemma, colours, control, report }
    }
}

pub struct Found {
    /// The vertex of each robot, ascending.
    pub placement: Vec<usize>,
    pub loss: Int,
    pub proved: Int,
    /// One subtree, which proves `proved`.
    pub proof: Transcript,
    pub nodes: usize,
    pub note: Option<&'static str>,
}

struct Stages<'a> {
    search: Search<'a>,
    proof: Transcript,
    random: Random,
}

/// `start` lists some positions of a good placement. The proof is to follow `before`.
pub fn solve(program: Program, start: &[usize], setting: &Setting, before: &Transcript) -> Found {
    let mut random = Random::new(1);
    let best = walk(&program, start, 0, &program.offset, &mut random, setting.control);
    let loss = program.loss(&best).expect("local search keeps a placement feasible");
    let history = History::new(program.columns.len());
    let mut relaxation = Relaxation::new(program, &loss);
    let (proved, leaf) = relaxation.best_leaf(&simple_duals(&relaxation));
    let mut proof = before.sequel();
    proof.push(&Step::Leaf(leaf));
    let search =
        Search { setting, relaxation, best, loss, proved, nodes: 0, mirror: None, history };
    let mut stages = Stages { search, proof, random };
    let note = match stages.run(before) {
        Err(Ending::OutOfRoom) => Some(FULL),
        Err(Ending::Stuck) => Some(STUCK),
        _ => None,
    };
    let Stages { search: Search { relaxation, best, loss, proved, nodes, .. }, proof, .. } = stages;
    if tune("LOG", 0.0) > 0.0 && nodes > 10 {
        eprintln!("nodes {nodes} pivots {}", relaxation.pivots);
    }
    Found { placement: relaxation.program.vertices(&best), loss, proved, proof, nodes, note }
}

/// Multipliers that need no solve. With a count they credit the robots with the richest
/// neighbourhoods; without, each target pays its share of the largest one that holds it.
fn simple_duals(relaxation: &Relaxation) -> Vec<f64> {
    let program = &relaxation.program;
    let sight = &program.sight;
    let Some(count) = program.count else {
        let largest = |seeing: &Vec<usize>| seeing.iter().map(|&u| sight.targets_of[u].len()).max();
        return sight.positions_of.iter().map(|p| 1.0 / largest(p).unwrap_or(1) as f64).collect();
    };
    let cost = |j: usize| relaxation.segments[j].cost;
    let mut duals: Vec<f64> = (program.positions()..program.columns.len()).map(cost).collect();
    let worth = |u: usize| sight.targets_of[u].iter().map(|&v| duals[v]).sum::<f64>() - cost(u);
    let mut worths: Vec<f64> = (0..program.positions()).map(worth).collect();
    let last = if count.exact { 0 } else { count.robots.min(worths.len()) - 1 };
    duals.push(*worths.select_nth_unstable_by(last, |a, b| b.total_cmp(a)).1);
    duals
}

/// Completes `start`, and improves it for some moves or until its loss is down to `enough`.
fn walk(
    program: &Program,
    start: &[usize],
    moves: usize,
    enough: &Int,
    random: &mut Random,
    control: &Control,
) -> Vec<usize> {
    match program.count {
        None => {
            let enough = enough.to_usize().unwrap_or(0);
            weighting::search(&program.sight, start, moves, enough, random, control)
        }
        Some(_) => Landscape::search(program, start, moves, enough, random, control),
    }
}

impl Stages<'_> {
    /// Fails with the reason why no more is to be done.
    fn run(&mut self, before: &Transcript) -> Result<(), Ending> {
        let (setting, size) = (self.search.setting, self.search.relaxation.program.targets());
        let clock = std::time::Instant::now();
        let log = |s: &Self, what: &str| {
            if tune("LOG", 0.0) > 0.0 && size > 50 {
                eprintln!(
                    "{what}: proved {} best {} lp {:.3} rows {} nodes {} pivots {} at {:?}",
                    s.search.proved,
                    s.search.loss,
                    s.search.relaxation.bound(),
                    s.search.relaxation.program.rows.len(),
                    s.search.nodes,
                    s.search.relaxation.pivots,
                    clock.elapsed()
                );
            }
        };
        self.proceed()?;
        if size > 2_000 {
            // The relaxation may take long, and a stopped search should still have a good placement.
            self.improve(self.search.best.clone(), size.min(50_000))?;
        }
        self.solve_root(before.sequel())?;
        log(self, "root");
        self.improve(self.rounded(), (size as f64 * tune("LS0", 2.0)) as usize)?;
        log(self, "walk");
        if size <= 64 {
            self.attempt(self.search.enough(), before.sequel(), SMALL_TREE)?;
        }

        let mut cuts = before.sequel();
        if setting.steps == Steps::All {
            let relaxation = &mut self.search.relaxation;
            relaxation.set_goal(&self.search.loss - &setting.gap);
            cuts::tighten(relaxation, setting.first_lemma, &mut cuts, setting.control);
            self.solve_root(cuts.clone())?;
            log(self, "cuts");
            if setting.graph.len() <= (4 * size + 64).min(3_000) {
                self.search.mirror =
                    Some(Mirror { graph: setting.graph, colours: (setting.colours)() });
            }
        }

        let gap = self.search.enough() - &self.search.proved;
        let mut stride = match (setting.staged, self.search.relaxation.shift) {
            (true, 0) => Int::ONE,
            (true, _) => gap.div_ceil(&4.into()),
            (false, _) => gap,
        };
        let (mut last_nodes, mut last_pivots) = (0, 0);
        loop {
            let pivots = self.search.relaxation.pivots;
            let moves = ((pivots - last_pivots) as f64 * tune("LS", 0.5)) as usize + size;
            self.improve(self.search.best.clone(), moves)?;
            log(self, "walk");
            let (goal, before_nodes) = (&self.search.proved + &stride, self.search.nodes);
            self.attempt(goal.min(self.search.enough()), cuts.clone(), usize::MAX)?;
            log(self, "stage");
            let nodes = self.search.nodes - before_nodes;
            if nodes < 2 * last_nodes {
                stride = stride << 1;
            }
            (last_nodes, last_pivots) = (nodes, pivots);
        }
    }

    fn proceed(&self) -> Result<(), Ending> {
        let search = &self.search;
        (search.setting.report)(&search.proved, &search.loss, search.nodes);
        match () {
            () if search.proved >= search.enough() => Err(Ending::Met),
            () if search.setting.control.stopped() => Err(Ending::Stopped),
            () => Ok(()),
        }
    }

    /// Solves the relaxation, whose leaf is a proof if it follows `transcript`.
    fn solve_root(&mut self, mut transcript: Transcript) -> Result<(), Ending> {
        let search = &mut self.search;
        search.relaxation.solve(false, search.setting.control);
        let values = search.relaxation.lp.values().to_vec();
        search.offer_values(&values);
        let (proved, leaf) = search.relaxation.best_leaf(&search.relaxation.duals());
        if proved > search.proved {
            transcript.push(&Step::Leaf(leaf));
            (search.proved, self.proof) = (proved, transcript);
        }
        self.proceed()
    }

    /// The positions that the relaxation mostly takes.
    fn rounded(&self) -> Vec<usize> {
        let relaxation = &self.search.relaxation;
        let values = relaxation.lp.values()[..relaxation.program.positions()].iter();
        let robots = |(u, value): (usize, &f64)| std::iter::repeat_n(u, (value + 0.4) as usize);
        values.enumerate().flat_map(robots).collect()
    }

    fn improve(&mut self, start: Vec<usize>, moves: usize) -> Result<(), Ending> {
        let Search { relaxation, proved, setting, .. } = &self.search;
        let enough = proved + &setting.gap;
        let found =
            walk(&relaxation.program, &start, moves, &enough, &mut self.random, setting.control);
        self.search.offer(found);
        self.proceed()
    }

    fn attempt(
        &mut self,
        goal: Int,
        mut transcript: Transcript,
        nodes: usize,
    ) -> Result<(), Ending> {
        self.search.relaxation.set_goal(goal);
        match self.search.grow(&mut transcript, nodes) {
            Ending::Proved => {
                (self.search.proved, self.proof) =
                    (self.search.relaxation.goal.clone(), transcript);
                self.proceed()
            }
            Ending::OutOfNodes => Ok(()),
            ending => Err(ending),
        }
    }
}
