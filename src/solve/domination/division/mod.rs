//! One search over several threads or machines.
//!
//! Components are solved side by side. One that is still open after a short probe is cut into
//! `cubes`, which `conquer` solves, or goes to a `portfolio`. A shard keeps its `pieces`, and a
//! merge takes them in place of solving.

mod conquer;
mod cubes;
mod job;
mod pieces;
mod portfolio;

use std::num::NonZero;
use std::sync::Mutex;
use std::time::Duration;

use super::stages::Found;
use super::transcript::{Room, Transcript};
use crate::model::Int;
use crate::numerics::parallel::{MOST_THREADS, in_order};
use crate::numerics::shard::Shard;
pub use job::{Job, Outcome};
use job::{Jobs, best_of, locked};
pub use pieces::Pieces;

/// Dividing costs more than it gains on what one thread does in this time.
const PROBE: Duration = Duration::from_secs(1);
/// Under a time limit, a component that is not the largest first gets this part of the time left. A
/// hard one would otherwise leave all later ones with no bound to speak of.
const FIRST_PORTION: f64 = 0.3;

/// How a search for a set is run.
#[derive(Clone, Copy)]
pub struct Plan<'a> {
    /// A solution, or empty.
    pub start: &'a [usize],
    pub threads: NonZero<usize>,
    /// Whether the proof may be too long for memory.
    pub is_long: bool,
    pub role: Role<'a>,
    pub probe: Duration,
}

impl Default for Plan<'_> {
    fn default() -> Self {
        let threads = NonZero::<usize>::MIN;
        Plan { start: &[], threads, is_long: false, role: Role::Whole, probe: PROBE }
    }
}

#[derive(Clone, Copy)]
pub enum Role<'a> {
    Whole,
    /// It adds to the pieces, and its solution means nothing.
    Shard(Shard, &'a Pieces),
    /// Of so many shards. Its solution means nothing unless the pieces [fit](Pieces::fit).
    Merge(usize, &'a Pieces),
}

/// The outcome of each component, the largest being last. `None` if it is enough to solve each in turn.
/// `is_timed` asks that the components share a time limit.
pub fn solve(
    count: usize,
    jobs: Jobs,
    plan: &Plan,
    is_timed: bool,
    before: &Transcript,
) -> Option<Vec<Outcome>> {
    let shards = match plan.role {
        Role::Whole if plan.threads.get() == 1 && (!is_timed || count < 2) => return None,
        Role::Whole => 1,
        Role::Shard(shard, _) => shard.count(),
        Role::Merge(count, _) => count,
    };
    let threads = plan.threads.min(MOST_THREADS);
    let room =
        if before.is_long() { before.room().for_each_of(threads.get()) } else { before.room() };
    let plan = &Plan { threads, ..*plan };
    let division = Division { plan, before, room: Mutex::new(room.share_work(shards)) };
    Some(match plan.role {
        Role::Whole if threads.get() == 1 => division.in_turn(count, jobs),
        Role::Whole => division.whole(count, jobs),
        Role::Shard(shard, pieces) => division.shard(count, jobs, shard, pieces),
        Role::Merge(_, pieces) => (0..count)
            .map(|part| jobs(part, &|job| division.merged(&job, part, shards, pieces)))
            .collect(),
    })
}

struct Division<'a> {
    plan: &'a Plan<'a>,
    before: &'a Transcript,
    /// What no proof has taken, and no thread has borrowed.
    room: Mutex<Room>,
}

impl Division<'_> {
    /// On one thread, under a time limit. What is left open tries again in the time that remains.
    fn in_turn(&self, count: usize, jobs: Jobs) -> Vec<Outcome> {
        let solve = |part: usize, portion, earlier: Option<Outcome>| {
            jobs(part, &|job| self.for_portion(job, portion, earlier.clone()))
        };
        let first = |part| solve(part, if part + 1 < count { FIRST_PORTION } else { 1.0 }, None);
        let mut outcomes: Vec<Outcome> = (0..count).map(first).collect();
        let open = (0..count - 1).filter(|&part| outcomes[part].0.proved < outcomes[part].0.loss);
        let open: Vec<usize> = open.collect();
        for (index, &part) in open.iter().enumerate() {
            let portion = 1.0 / (open.len() - index) as f64;
            outcomes[part] = solve(part, portion, Some(outcomes[part].clone()));
        }
        outcomes
    }

    fn for_portion(&self, job: Job, portion: f64, earlier: Option<Outcome>) -> Outcome {
        let control = &job.setting.control.portion(portion);
        if let Some(earlier) = earlier.as_ref().filter(|_| control.stopped()) {
            return earlier.clone();
        }
        self.with_room(earlier, |room| job.under(control).solve(room))
    }

    fn whole(&self, count: usize, jobs: Jobs) -> Vec<Outcome> {
        let threads = self.plan.threads.get();
        let is_open = Mutex::new(vec![false; count]);
        let first = |part: usize| {
            jobs(part, &|job| {
                if !job.is_divisible {
                    return self.with_room(None, |room| job.solve(room));
                }
                let probed = match part + threads < count {
                    true => self.for_portion(job.clone(), FIRST_PORTION, None),
                    false => self.probe(&job),
                };
                locked(&is_open)[part] = !job.is_settled(&probed.0);
                probed
            })
        };
        let mut outcomes = self.side_by_side((0..count).rev(), first);
        outcomes.reverse();
        let open: Vec<usize> = (0..count).filter(|&part| locked(&is_open)[part]).collect();
        if open.len() == threads {
            let again = |part: usize| {
                let probed = Some(outcomes[part].clone());
                jobs(part, &|job| self.with_room(probed.clone(), |room| job.solve(room)))
            };
            for (outcome, &part) in
                self.side_by_side(open.iter().copied(), again).into_iter().zip(&open)
            {
                outcomes[part] = outcome;
            }
            return outcomes;
        }
        for (index, &part) in open.iter().enumerate() {
            let probed = outcomes[part].clone();
            outcomes[part] = jobs(part, &|job| {
                let control = &job.setting.control.portion(1.0 / (open.len() - index) as f64);
                if control.stopped() {
                    return probed.clone();
                }
                let job = job.under(control);
                let cubes = cubes::for_threads(&job, threads);
                let solved = self.conquer(&job, &cubes, Shard::default(), &probed.0);
                self.join(&cubes, solved, probed.clone())
            });
        }
        outcomes
    }

    /// Components are dealt in turn. So are the cubes of the largest, which every shard probes.
    fn shard(&self, count: usize, jobs: Jobs, shard: Shard, pieces: &Pieces) -> Vec<Outcome> {
        let keep = |job: &Job, part, outcome: Outcome| {
            let settled = job.is_settled(&outcome.0);
            pieces.add(part, None, outcome);
            settled
        };
        let solve = |part: usize| {
            jobs(part, &|job| {
                let is_done = if part + 1 == count && job.is_divisible {
                    let probed = self.probe(&job);
                    let found = probed.0.clone();
                    keep(&job, part, probed) || self.shard_cubes(&job, part, &found, shard, pieces)
                } else {
                    !shard.takes(part)
                        || keep(&job, part, self.with_room(None, |room| job.clone().solve(room)))
                };
                pieces.note_done(is_done);
                self.nothing()
            })
        };
        let smaller = (0..count.saturating_sub(1)).rev().filter(|&part| shard.takes(part));
        self.side_by_side(smaller, solve);
        count.checked_sub(1).map(solve);
        (0..count).map(|_| self.nothing()).collect()
    }

    /// Whether they are all done.
    fn shard_cubes(
        &self,
        job: &Job,
        part: usize,
        probed: &Found,
        shard: Shard,
        pieces: &Pieces,
    ) -> bool {
        let cubes = cubes::for_shards(job, shard.count());
        let solved = self.conquer(job, &cubes, shard, probed);
        let losses = solved.iter().flatten().map(|outcome| &outcome.0.loss);
        let enough = job.setting.enough(losses.fold(&probed.loss, Ord::min));
        let mut is_done = true;
        for (index, outcome) in solved.into_iter().enumerate().filter(|cube| shard.takes(cube.0)) {
            is_done &= outcome.as_ref().is_some_and(|outcome| outcome.0.proved >= enough);
            outcome.into_iter().for_each(|outcome| pieces.add(part, Some(index), outcome));
        }
        is_done
    }

    fn merged(&self, job: &Job, part: usize, shards: usize, pieces: &Pieces) -> Outcome {
        let take = |cube| pieces.take(&job.program, part, cube).into_iter().reduce(best_of);
        let Some(whole) = take(None) else {
            pieces.note_misfit();
            return self.nothing();
        };
        if !pieces.has_cubes(part) {
            return whole;
        }
        let cubes = cubes::for_shards(job, shards);
        self.join(&cubes, (0..cubes.len()).map(|index| take(Some(index))).collect(), whole)
    }

    fn probe(&self, job: &Job) -> Outcome {
        let control = &job.setting.control.clone().with_time_limit(Some(self.plan.probe));
        self.with_room(None, |room| job.clone().under(control).solve(room))
    }

    /// Lends a thread its share of the room, and keeps the best of its outcome and an earlier one.
    fn with_room(
        &self,
        earlier: Option<Outcome>,
        solve: impl FnOnce(&Transcript) -> Outcome,
    ) -> Outcome {
        let mut room = locked(&self.room);
        let loan = room.share(self.plan.threads.get());
        *room = *room - loan;
        drop(room);
        let refund = earlier.iter().fold(loan, |refund, earlier| refund + earlier.1.taken());
        let later = solve(&self.before.within(loan));
        let mut outcome = earlier.into_iter().fold(later, best_of);
        outcome.1.put_aside();
        let mut room = locked(&self.room);
        *room = *room + refund - outcome.1.taken();
        outcome
    }

    fn side_by_side<T, R: Send>(
        &self,
        items: impl Iterator<Item = T> + Send,
        work: impl Fn(T) -> R + Sync,
    ) -> Vec<R> {
        let mut results = Vec::new();
        in_order(items, Some(self.plan.threads), work, |result| results.push(result));
        results
    }

    /// Stands for an outcome that this process does not have.
    fn nothing(&self) -> Outcome {
        let (loss, proved) = (Int::ONE, Int::ZERO);
        (Found { placement: Vec::new(), loss, proved, nodes: 0, note: None }, self.before.sequel())
    }
}
