//! Dense graphs, where a few robots see everything: try the positions of greatest gain, and stop
//! where the greatest gains cannot add up to the targets that are left.
//!
//! The checker repeats each `trial`, and may work only as much as the proof's length allows. So a
//! trial that takes longer than its step pays for is given up, and its node is split instead. The
//! bound rises in stages, each with a complete tree.

mod trial;

use itertools::Itertools;

use super::program::Program;
use super::rival::{Rival, combination, split};
use super::setting::Setting;
use super::transcript::Transcript;
use crate::certificate::cover::Step;
use crate::model::Work;
use crate::model::limits::MAX_VECTOR_WORDS;
use trial::{Candidate, Halt, Trial, could_reach};

/// With more robots, the gains overlap too much to bound anything.
const MOST_ROBOTS: u64 = 12;
/// The work that naming one target in a step pays for.
const WORK_PER_TARGET: usize = 3_000;
/// A trial may also take one in so many units of the work that is left over. Unless the one before it
/// would have fitted that, it gets less, which keeps the trials that are given up cheap.
const SHARE_OF_SPARE: usize = 8;
const FIRST_SPARE: usize = 2_000_000;
/// About so many units of the checker's work take the time of one tick.
const WORK_PER_TICK: usize = 130;

/// A node whose trial took too long. Its first candidates have been split on.
struct Fork {
    unseen: Vec<usize>,
    budget: u64,
    ranked: Vec<Candidate>,
    tried: usize,
    /// How many columns were fixed on the way here.
    fixed: usize,
    /// The search's work when the last candidate was tried.
    work: usize,
}

/// A tree in the making.
struct Stage {
    goal: u64,
    proof: Transcript,
    forks: Vec<Fork>,
    is_free: Vec<bool>,
    fixed: Vec<usize>,
}

pub struct Bitsets<'a> {
    program: &'a Program,
    costs: &'a [u64],
    setting: &'a Setting<'a>,
    before: &'a Transcript,
    stage: Option<Stage>,
    proved: (u64, Transcript),
    set: Option<Vec<usize>>,
    work: usize,
    /// The watchers of its targets that are no columns.
    outsiders: usize,
}

impl<'a> Bitsets<'a> {
    /// `loss` is the cost of a good set.
    pub fn suits(program: &Program, costs: &[u64], loss: u64) -> bool {
        program.rows.iter().all(|row| row.least == 1)
            && costs.iter().all(|cost| loss / cost <= MOST_ROBOTS)
    }

    /// Whether the checker can hold a bit for each of its targets and each position of the question.
    pub fn fits(program: &Program, setting: &Setting) -> bool {
        setting.sight.positions() * program.targets().div_ceil(64) <= MAX_VECTOR_WORDS / 2
    }

    pub fn new(
        program: &'a Program,
        costs: &'a [u64],
        setting: &'a Setting<'a>,
        before: &'a Transcript,
    ) -> Bitsets<'a> {
        let mut proof = before.sequel();
        proof.push(&Step::Leaf(combination(1, [])));
        let proved = (0, proof);
        let watchers = program.rows.iter().flat_map(|row| setting.sight.watchers(row.number));
        let outsiders = watchers.unique().count().saturating_sub(costs.len());
        Bitsets {
            program,
            costs,
            setting,
            before,
            stage: None,
            proved,
            set: None,
            work: 0,
            outsiders,
        }
    }

    /// Closes a node with one step, or else makes it a fork. `Err` has the columns that complete a
    /// set within the budget.
    fn visit(
        &mut self,
        stage: &mut Stage,
        unseen: Vec<usize>,
        budget: u64,
        allowance: usize,
    ) -> Result<(), Vec<usize>> {
        if unseen.is_empty() {
            return Err(Vec::new());
        }
        let mut trial =
            Trial::new(&self.program.sight, self.costs, &stage.is_free, &unseen, budget);
        let ending = trial.run(allowance.saturating_add(WORK_PER_TARGET * unseen.len()));
        let (sight, targets) = (self.setting.sight, unseen.iter());
        let targets: Vec<usize> = targets.map(|&target| self.program.rows[target].number).collect();
        let pairs: usize = targets.iter().map(|&target| sight.watchers(target).len() + 8).sum();
        let words = sight.positions() * (targets.len().div_ceil(64) + 1);
        let table = 6 * words + 4 * sight.positions() + Work::of_allocating(words);
        // The checker looks at each position outside the goal, or with a robot, that sees a target.
        let standing = 6 * targets.len() * self.outsiders;
        let work = trial.work + 3 * pairs + table + standing;
        self.work += work;
        match ending {
            Ok(()) => {
                stage.proof.push(&Step::Search(targets));
                stage.proof.charge(work);
            }
            Err(Halt::Seen(set)) => return Err(set),
            Err(Halt::TooLong) => {
                let (ranked, fixed) = (trial.candidates, stage.fixed.len());
                stage.forks.push(Fork { unseen, budget, ranked, tried: 0, fixed, work: self.work });
            }
        }
        Ok(())
    }

    /// Puts a robot on the next candidate of the last fork, or closes the fork if that cannot help.
    fn advance(&mut self, stage: &mut Stage) -> Result<(), Vec<usize>> {
        let spare = stage.proof.work_left() / SHARE_OF_SPARE;
        let first_spare = (spare / 100).min(FIRST_SPARE);
        let Some(mut fork) = stage.forks.pop() else {
            let all = (0..self.program.targets()).collect();
            return self.visit(stage, all, stage.goal - 1, first_spare);
        };
        if !could_reach(&fork.ranked[fork.tried..], fork.budget, fork.unseen.len() as u64) {
            self.visit(stage, fork.unseen, fork.budget, usize::MAX)?;
            stage.fixed.drain(fork.fixed..).for_each(|column| stage.is_free[column] = true);
            return Ok(());
        }
        let Candidate { column, cost, .. } = fork.ranked[fork.tried];
        fork.tried += 1;
        stage.proof.push(&split(self.program.columns[column].variable));
        stage.is_free[column] = false;
        stage.fixed.push(column);
        let seen = &self.program.sight.targets_of[column];
        let unseen =
            fork.unseen.iter().copied().filter(|v| seen.binary_search(v).is_err()).collect();
        let budget = fork.budget - cost;
        // Each candidate tends to take less than the one before.
        let before = self.work - std::mem::replace(&mut fork.work, self.work);
        let allowance = if fork.tried > 1 && before < spare { spare.min(4 * before) } else { 0 };
        stage.forks.push(fork);
        self.visit(stage, unseen, budget, allowance.max(first_spare))
    }
}

impl Rival for Bitsets<'_> {
    fn step(&mut self, goal: u64) -> bool {
        let mut stage = self.stage.take().filter(|stage| stage.goal <= goal).unwrap_or_else(|| {
            let cheapest = self.costs.iter().copied().min().unwrap_or(1);
            let (goal, is_free) =
                (goal.min(self.proved.0 + cheapest), vec![true; self.costs.len()]);
            Stage {
                goal,
                proof: self.before.sequel(),
                forks: Vec::new(),
                is_free,
                fixed: Vec::new(),
            }
        });
        match self.advance(&mut stage) {
            Err(mut set) => {
                set.extend(stage.forks.iter().map(|fork| fork.ranked[fork.tried - 1].column));
                self.set = Some(set);
            }
            Ok(()) if stage.proof.is_full() => return false,
            Ok(()) if stage.forks.is_empty() => self.proved = (stage.goal, stage.proof),
            Ok(()) => self.stage = Some(stage),
        }
        true
    }

    fn effort(&self) -> usize {
        self.work / WORK_PER_TICK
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
