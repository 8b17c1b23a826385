//! Chooses the method for one component of a least-cost problem, or for a budget.
//!
//! Branch and cut starts. If it is not soon done, it takes turns with one rival: `bitsets` where a
//! few robots see everything, and `cores` elsewhere. The one with the higher bound gets more of the
//! effort, and they share their best set. On a sparse graph `strips` get a share beside these two. A dense
//! vertex cover goes to `cliques` first. The rival for a budget is `toll`.

use std::cell::RefCell;

use super::bitsets::Bitsets;
use super::cliques;
use super::cores::Cores;
use super::program::Program;
use super::rival::{Rival, combination, short_costs};
use super::setting::{Setting, Steps, Tactic};
use super::stages::{self, Found};
use super::strips::{FIRST_WIDTH, Strips};
use super::toll::Toll;
use super::transcript::Transcript;
use super::tree::{MOVES_PER_PIVOT, local_search};
use crate::certificate::cover::Step;
use crate::formats::random::Random;
use crate::model::Int;
use crate::numerics::timed_inner;

/// Efforts are in a SAT solver's ticks, of which about 15 million take a second. Branch and cut has
/// this much alone, so that an easy problem has a short proof in version 1 of the format.
const HEAD_START: usize = 10_000_000;
/// A budget has a tighter relaxation, and its rival may have to try several tolls.
const BUDGET_HEAD_START: usize = 4 * HEAD_START;
/// A problem with more targets may have many hard components, so there is no head start.
const SMALL_PROBLEM: usize = 2_500;
/// A rival that leads gets this many times the effort of branch and cut, which gets twice as much
/// again when it leads.
const LEAD: usize = 4;
/// Until it has had this much for each pair of a position and a target, or in all, a rival gets an
/// equal share even when behind, as it starts far below the relaxation.
const CATCHING_UP: [usize; 2] = [15_000, 60_000_000];
/// The local search gets a move for so much of the rival's effort, which is about an eighth of its time.
const TICKS_PER_MOVE: usize = 60;
/// A move takes longer where there are more ways to go from a position to a target and on.
const WAYS_PER_TICK: usize = 4;
/// Setting a rival up for more pairs of a position and a target would keep a stop waiting.
const MOST_PAIRS: usize = 1_000_000;

/// The best set found, and one complete subtree, to follow `before`, whose goal is that
/// `program.offset + Σ cost·x ≥ found.proved` over the program's columns.
///
/// Unless the program has a count, each column is a position of range `[0, 1]` with one positive slope, its
/// cost. Each row is a target, and asks for `least` of its columns; its other watchers are excluded,
/// or already taken and allowed for. `start` lists some columns of a good set.
pub fn solve(
    program: Program,
    start: &[usize],
    setting: &Setting,
    before: &Transcript,
) -> (Found, Transcript) {
    let has_toll = || may_race(&program, setting) && Toll::suits(&program);
    let Some(costs) =
        (has_rivals(&program, setting) || has_toll()).then(|| short_costs(&program)).flatten()
    else {
        return stages::solve(program, start, setting, before);
    };
    let own = program.clone();
    let mut race = Race::new(&own, &costs, setting, before);
    let mut start = start.to_vec();
    if cliques::suits(&own) {
        race.walk(&start, own.sight.size());
        race.search_cliques();
        if race.is_won(0) {
            return race.finish(None);
        }
        start.clone_from(&race.best);
    }
    if setting.tactic != Tactic::Race {
        race.walk(&start, 0);
        race.run(usize::MAX, 0);
        if race.rival.is_some() {
            return race.finish(None);
        }
    }

    let race = RefCell::new(race);
    let turn = |effort, proved: &Int, best: &mut Vec<usize>| {
        race.borrow_mut().turn(effort, word(proved), best)
    };
    let (found, proof) = stages::solve_beside(Some(&turn), program, &start, setting, before);
    let mut race = race.into_inner();
    race.offer(found.placement.iter().filter_map(|&position| own.column_of(position)).collect());
    // Branch and cut may have given up.
    race.run(usize::MAX, word(&found.proved));
    race.finish(Some((found, proof)))
}

fn may_race(program: &Program, setting: &Setting) -> bool {
    setting.steps == Steps::All && program.offset.is_zero() && program.sight.size() <= MOST_PAIRS
}

/// Whether it is a least cost that has rivals.
pub fn has_rivals(program: &Program, setting: &Setting) -> bool {
    may_race(program, setting) && program.count.is_none() && short_costs(program).is_some()
}

fn word(loss: &Int) -> u64 {
    loss.to_i64().map_or(0, |loss| loss.max(0).unsigned_abs())
}

struct Race<'a> {
    program: &'a Program,
    costs: &'a [u64],
    setting: &'a Setting<'a>,
    before: &'a Transcript,
    best: Vec<usize>,
    loss: u64,
    /// It is made at its first turn.
    rival: Option<Box<dyn Rival + 'a>>,
    /// Whether no rival suits, or the rival has run out of room.
    is_retired: bool,
    /// They are made at their first turn, and get no more turns once they cannot go on.
    strips: Option<Strips<'a>>,
    has_strips: bool,
    strips_allowance: usize,
    /// What the clique search has proved.
    by_cliques: Option<(u64, Transcript)>,
    /// The effort of branch and cut that has been shared out, and the rival's share of it.
    counted: usize,
    allowance: usize,
    /// Whether it was the last to have the higher bound.
    rival_leads: bool,
    /// The rival's effort at the last local search.
    walked: usize,
    pairs: usize,
    random: Random,
}

impl<'a> Race<'a> {
    fn new(
        program: &'a Program,
        costs: &'a [u64],
        setting: &'a Setting<'a>,
        before: &'a Transcript,
    ) -> Race<'a> {
        Race {
            program,
            costs,
            setting,
            before,
            // With all positions every target is seen, and with none every shortfall counts.
            best: (0..costs.len()).filter(|_| program.count.is_none()).collect(),
            loss: costs.iter().sum(),
            rival: None,
            is_retired: false,
            strips: None,
            has_strips: Strips::suits(program, costs),
            strips_allowance: 0,
            by_cliques: None,
            counted: match program.count {
                Some(_) => BUDGET_HEAD_START,
                None if setting.sight.targets() <= SMALL_PROBLEM => HEAD_START,
                None => 0,
            },
            allowance: 0,
            rival_leads: false,
            walked: 0,
            pairs: program.sight.size(),
            random: Random::new(if let Tactic::Rival { seed } = setting.tactic {
                3 + seed
            } else {
                2
            }),
        }
    }

    fn offer(&mut self, set: Vec<usize>) {
        if let Some(loss) =
            self.program.loss(&set).map(|loss| word(&loss)).filter(|&loss| loss < self.loss)
        {
            (self.best, self.loss) = (set, loss);
        }
    }

    fn bound(&self) -> u64 {
        self.strips.as_ref().map_or(0, Strips::bound).max(self.rival_bound())
    }

    fn rival_bound(&self) -> u64 {
        let by_cliques = self.by_cliques.as_ref().map_or(0, |proof| proof.0);
        self.rival.as_ref().map_or(0, |rival| rival.bound()).max(by_cliques)
    }

    /// The bound that would end the search.
    fn enough(&self) -> u64 {
        word(&self.setting.enough(&self.loss.into()))
    }

    /// `proved` is the bound of branch and cut.
    fn is_won(&self, proved: u64) -> bool {
        // A least cost is not settled before some method has a proof.
        self.bound().max(proved) >= self.enough().max(self.program.count.is_none().into())
    }

    fn walk(&mut self, start: &[usize], moves: usize) {
        let (enough, control) = (Int::from(self.bound()) + &self.setting.gap, self.setting.control);
        let set = timed_inner("local search", || {
            let effort = moves / MOVES_PER_PIVOT;
            local_search(self.program, start, effort, &enough, &mut self.random, control)
        });
        self.offer(set);
    }

    fn search_cliques(&mut self) {
        let mut best = self.best.clone();
        self.by_cliques = timed_inner("clique search", || {
            cliques::search(self.program, self.costs, &mut best, self.setting, self.before)
        });
        self.offer(best);
    }

    fn turn(&mut self, effort: usize, proved: u64, best: &mut Vec<usize>) -> bool {
        if effort <= self.counted {
            return false;
        }
        let fresh = effort - std::mem::replace(&mut self.counted, effort);
        if self.rival_bound() != proved {
            self.rival_leads = self.rival_bound() > proved;
        }
        let catching_up = (CATCHING_UP[0] * self.pairs).min(CATCHING_UP[1]);
        let share = match self.rival_leads {
            true => fresh * LEAD,
            false if self.allowance < catching_up => fresh,
            false => fresh / (2 * LEAD),
        };
        self.allowance += share;
        self.offer(best.clone());
        // A turn may be long, so the likelier winner goes first.
        if self.bound() <= self.rival_bound().max(proved) {
            self.run(self.allowance, proved);
        }
        self.run_strips(fresh + share, proved);
        self.run(self.allowance, proved);
        best.clone_from(&self.best);
        self.is_won(proved) || self.setting.control.stopped()
    }

    /// Lets the rival work until it has had this much effort.
    fn run(&mut self, allowance: usize, proved: u64) {
        loop {
            let better = (self.setting.exchange)(self.loss.into(), &self.best);
            better.into_iter().for_each(|set| self.offer(set));
            if self.is_retired || self.is_won(proved) || self.setting.control.stopped() {
                return;
            }
            let goal = self.enough().max(1);
            let Some(rival) = &mut self.rival else {
                self.rival = self.choose_rival();
                self.is_retired = self.rival.is_none();
                continue;
            };
            if rival.effort() >= allowance {
                return;
            }
            self.is_retired = !rival.step(goal);
            let (effort, set) = (rival.effort(), rival.take_set());
            match set {
                // It may be below the budget.
                Some(set) if self.program.count.is_some() => self.walk(&set, 0),
                set => set.into_iter().for_each(|set| self.offer(set)),
            }
            if effort > 2 * self.walked {
                let fresh = effort - std::mem::replace(&mut self.walked, effort);
                let (program, pairs) = (self.program, self.pairs);
                let ways = pairs / program.positions() * (pairs / program.targets());
                self.walk(&self.best.clone(), fresh / TICKS_PER_MOVE.max(ways / WAYS_PER_TICK));
            }
            (self.setting.report)(&self.bound().into(), &self.loss.into(), 0);
        }
    }

    /// Gives the strips their share beside the effort that the `others` have just had.
    fn run_strips(&mut self, others: usize, proved: u64) {
        let best_other = self.rival_bound().max(proved);
        self.strips_allowance += match &self.strips {
            Some(strips) if strips.bound() > best_other => 2 * others,
            Some(strips) if strips.bound() < best_other && !strips.is_starting() => {
                others / (2 * LEAD)
            }
            // Where cores lead they mostly win soon.
            _ if self.rival_leads => others / LEAD,
            _ => others / 2,
        };
        let Race { program, costs, setting, before, .. } = *self;
        while self.has_strips && !self.is_won(proved) && !setting.control.stopped() {
            let goal = self.enough();
            let strips = self.strips.get_or_insert_with(|| {
                log::debug!("strips join in on {} positions", costs.len());
                Strips::new(program, costs, &self.best, FIRST_WIDTH, setting, before)
            });
            if strips.effort() >= self.strips_allowance {
                return;
            }
            self.has_strips = strips.step(goal);
            strips.take_set().into_iter().for_each(|set| self.offer(set));
            (setting.report)(&self.bound().into(), &self.loss.into(), 0);
        }
    }

    fn choose_rival(&self) -> Option<Box<dyn Rival + 'a>> {
        let Race { program, costs, setting, before, .. } = *self;
        if program.count.is_some() {
            log::debug!("the core-guided search joins in, with a toll for each robot");
            return Some(Box::new(Toll::new(program, &self.best, setting, before)?));
        }
        if Bitsets::fits(program, setting)
            && Bitsets::suits(program, costs, self.loss.min(self.enough() + word(&setting.gap)))
        {
            log::debug!("the bitset search joins in on {} positions", costs.len());
            return Some(Box::new(Bitsets::new(program, costs, setting, before)));
        }
        log::debug!("the core-guided search joins in on {} positions", costs.len());
        Some(Box::new(Cores::new(program, costs, setting, before)?))
    }

    /// Keeps the proof of the highest bound. In a tie that is the one of branch and cut.
    fn finish(mut self, by_trees: Option<(Found, Transcript)>) -> (Found, Transcript) {
        let (enough, mut proofs) = (self.enough(), Vec::from_iter(self.by_cliques.take()));
        let (mut nodes, mut note) = (0, None);
        if let Some((found, mut proof)) = by_trees {
            if found.proved.is_negative() {
                proof = self.before.sequel();
                proof.push(&Step::Leaf(combination(1, [])));
            }
            (nodes, note) = (found.nodes, found.note);
            proofs.push((word(&found.proved), proof));
        }
        let strips = self.strips.map(|strips| Box::new(strips) as Box<dyn Rival>);
        for rival in [self.rival, strips].into_iter().flatten() {
            if proofs.iter().all(|proof| proof.0 < rival.bound()) {
                proofs.insert(0, timed_inner("writing a rival's proof", || rival.into_proof()));
            }
        }
        let best = proofs.into_iter().max_by_key(|proof| proof.0);
        let (proved, proof) = best.expect("some method has had its turn");
        let (placement, note) =
            (self.program.vertices(&self.best), note.filter(|_| proved < enough));
        (Found { placement, loss: self.loss.into(), proved: proved.into(), nodes, note }, proof)
    }
}
