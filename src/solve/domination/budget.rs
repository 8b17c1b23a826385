//! Questions with a number of robots: maximum domination, and the heterogeneous average on the
//! simplex or with a floor.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;

use super::division::{self, Job, Outcome, Plan};
use super::forest::{SpanningForest, Swept};
use super::method;
use super::orbits::ranks;
use super::program::{Count, Program, ratio};
use super::reduce::{Fate, Reduced, reduce};
use super::setting::{Setting, Steps, allowed_gap, solution};
use super::stages::Found;
use super::transcript::Transcript;
use crate::certificate::cover::Step;
use crate::certificate::proof::Group;
use crate::certificate::{Cover, Point, Strategy};
use crate::formats::random::Random;
use crate::model::limits::{MAX_DIGITS, MAX_VECTOR_WORDS, at_most};
use crate::model::{Int, Rational};
use crate::numerics::timed;
use crate::solve::shared::{Solution, SolveError, Task};

/// A forest's set may fall short of the budget by bad luck in breaking ties.
const FOREST_TRIES: usize = 4;

/// What a target loses when every robot sees it, and how much more for each that does not.
type Table = (Int, Arc<[Int]>);

/// What a placement loses.
pub struct Losses<'a> {
    pub count: Count,
    pub demand: usize,
    /// One a vertex.
    pub prices: &'a [Int],
    /// The slopes of each target's shortfall. Targets without any cost nothing to miss.
    pub shortfall: &'a dyn Fn(usize) -> Option<Arc<[Int]>>,
    /// The loss when no target falls short.
    pub offset: Int,
    /// The objective is `(all − loss) / unit`.
    pub all: Int,
    pub unit: Int,
    /// Whether a stopped search should have a better bound than the root's.
    pub staged: bool,
}

/// Finds the placement that loses least, starting from `start` if that is not empty.
pub fn minimise(task: Task, losses: &Losses, steps: Steps, start: &[usize]) -> (Found, Cover) {
    let plan = &Plan { start, ..Plan::default() };
    with_cover(task, |transcript| search(task, losses, steps, plan, transcript))
}

fn with_cover(task: Task, search: impl FnOnce(&mut Transcript) -> Found) -> (Found, Cover) {
    let mut transcript = Transcript::new(task.graph);
    let found = search(&mut transcript);
    let cover = Cover { loss: found.proved.clone(), steps: transcript.finish().0 };
    (found, cover)
}

fn search(
    task: Task,
    losses: &Losses,
    steps: Steps,
    plan: &Plan,
    transcript: &mut Transcript,
) -> Found {
    let (sight, count) = (task.graph.sight(), task.graph.len());
    let shortfalls: Vec<_> = (0..sight.targets()).map(losses.shortfall).collect();
    let open = shortfalls.iter().map(Option::is_some).collect();
    let reduced = match steps {
        Steps::All => reduce(sight, open, &|u| &losses.prices[u], true, transcript),
        Steps::Plain => Reduced::nothing(sight, open),
    };
    let (positions, targets) = (reduced.with_fate(Fate::Free), reduced.targets());
    let slopes = |variable: usize| match variable.checked_sub(count) {
        None => Arc::from([losses.prices[variable].clone()]),
        Some(v) => shortfalls[v].clone().unwrap_or_default(),
    };
    let mut program =
        Program::with_count(sight, [&positions, &targets], losses.count, losses.demand, slopes);
    program.offset = losses.offset.clone();

    let prices = losses.prices;
    let colours = || {
        let first = |v: usize| shortfalls[v].as_ref().map(|slopes| &slopes[0]);
        let weight = |v| task.graph.weights().numerator(v);
        let key = |v| (reduced.fates[v] as usize, &prices[v], first(v), weight(v));
        ranks(&(0..count).map(key).collect::<Vec<_>>())
    };
    let (unit, all) = (&losses.unit, ratio(&losses.all, &losses.unit));
    let report = |proved: &Int, loss: &Int, nodes: usize| {
        let value = |loss| all - ratio(loss, unit);
        task.control.report(value(loss), value(proved), nodes);
    };
    let mut setting = Setting::new(task, sight, steps, &colours, &report);
    (setting.gap, setting.staged) = (allowed_gap(task, unit), losses.staged);
    let start = plan.start.iter().filter_map(|&position| program.column_of(position)).collect();
    let method = &|program, start: &[usize], setting: Setting, before: &Transcript| {
        method::solve(program, start, &setting, before)
    };
    let job = Job { program, start, setting, method, is_divisible: !losses.count.exact };
    let jobs = |_, work: &dyn Fn(Job) -> Outcome| work(job.clone());
    let divided = division::solve(1, &jobs, plan, false, transcript).and_then(|mut one| one.pop());
    let (found, proof) = divided.unwrap_or_else(|| job.solve(transcript));
    transcript.append(proof);
    found
}

/// The most weight that `robots` robots see.
fn most_seen(
    task: Task,
    robots: usize,
    steps: Steps,
    plan: &Plan,
    transcript: &mut Transcript,
) -> Found {
    if let Some(swept) = task.graph.is_plain().then(|| sweep(task, robots, transcript)).flatten() {
        return swept;
    }
    let weights = task.graph.weights();
    let losses = Losses {
        count: Count { robots, exact: false },
        demand: 1,
        prices: &vec![Int::ZERO; task.graph.len()],
        shortfall: &|v| weights.is_positive(v).then(|| Arc::from([weights.numerator(v).clone()])),
        offset: Int::ZERO,
        all: weights.total().clone(),
        unit: weights.den().clone(),
        staged: true,
    };
    timed("branch and cut", || search(task, &losses, steps, plan, transcript))
}

/// The set for a forest, if a packing shows that it is good enough.
fn sweep(task: Task, robots: usize, transcript: &mut Transcript) -> Option<Found> {
    let forest = SpanningForest::new(task.graph);
    let mut random = Random::new(1);
    for _ in 0..if forest.is_whole_graph() { FOREST_TRIES } else { 0 } {
        let Swept { set, loss, proved, leaf } =
            timed("sweep of the forest", || forest.dominate_most(robots, &mut random));
        if Int::from(loss - proved) <= allowed_gap(task, &Int::ONE) || task.control.stopped() {
            let (loss, proved) = (Int::from(loss), Int::from(proved));
            transcript.push(&Step::Leaf(leaf));
            return Some(Found { placement: set, loss, proved, nodes: 0, note: None });
        }
    }
    None
}

/// `certainty` is the loss of a target whose weight has the numerator 1, if it is never seen.
fn bounds(task: Task, found: &Found, certainty: &Int) -> [Rational; 2] {
    let weights = task.graph.weights();
    let (all, unit) = (weights.total() * certainty, weights.den() * certainty);
    [&found.loss, &found.proved]
        .map(|loss| Rational::new(&all - loss.clone().max(Int::ZERO), unit.clone()))
}

/// The tree's steps are in the transcript, not yet in the solution.
pub fn max_domination(
    task: Task,
    budget: usize,
    plan: &Plan,
    steps: Steps,
    transcript: &mut Transcript,
) -> Solution {
    let (mut found, start) = (most_seen(task, budget, steps, plan, transcript), plan.start);
    let cover = Cover { loss: found.proved.clone(), steps: Vec::new() };
    let (sight, weights) = (task.graph.sight(), task.graph.weights());
    let seen = start.iter().flat_map(|&u| sight.seen_from(u)).unique();
    let loss = weights.total() - seen.map(|&v| weights.numerator(v)).sum::<Int>();
    if !start.is_empty() && loss <= found.loss {
        (found.placement, found.loss) = (start.to_vec(), loss);
    }
    found.placement.dedup();
    let bounds = bounds(task, &found, &Int::ONE);
    solution(task, bounds, Strategy::Set(found.placement), cover, found.note)
}

/// The heterogeneous average. The polytope must be a floor, which may be 0, and must not be empty.
pub fn heterogeneous(task: Task, robots: usize) -> Result<Solution, SolveError> {
    let (count, floor) = (task.graph.len(), &task.polytope.floor);
    let (mut found, cover, certainty) = if floor.is_zero() {
        let (found, cover) = with_cover(task, |transcript| {
            most_seen(task, robots, Steps::All, &Plan::default(), transcript)
        });
        (found, cover, Int::ONE)
    } else {
        with_floor(task, robots)?
    };
    found.placement.resize(robots, found.placement.last().copied().unwrap_or(0));
    let peak = floor.den() - floor.num() * Int::from(count - 1);
    let groups = found.placement.chunk_by(|a, b| a == b).map(|same| {
        let mut masses = vec![floor.num().clone(); count];
        masses[same[0]] = peak.clone();
        Group { robots: same.len(), point: Point::plain(masses, floor.den().clone()) }
    });
    let strategy = Strategy::Independent(groups.collect());
    Ok(solution(task, bounds(task, &found, &certainty), strategy, cover, found.note))
}

/// Each robot puts the floor everywhere, and the rest on one vertex. A target is missed with chance
/// `near^c·far^(robots − c)` when `c` of those vertices see it.
fn with_floor(task: Task, robots: usize) -> Result<(Found, Cover, Int), SolveError> {
    let (graph, floor) = (task.graph, &task.polytope.floor);
    let (weights, watchers) = (graph.weights(), |v| graph.sight().watchers(v).len());
    let bits =
        floor.den().bits().saturating_mul(robots).saturating_add(weights.greatest().bits() - 1);
    at_most("digits in a number", bits * 3 / 10, MAX_DIGITS)?;
    let words = graph.len().saturating_mul(robots).saturating_mul(bits / 64 + 16);
    at_most("words in the table of gains", words, MAX_VECTOR_WORDS)?;

    let mut tables: BTreeMap<(usize, &Int), Table> = BTreeMap::new();
    let mut offset = Int::ZERO;
    for (degree, weight) in (0..graph.len()).map(watchers).zip(weights.numerators()) {
        let (least, _) = tables.entry((degree, weight)).or_insert_with(|| {
            let near = floor.num() * Int::from(graph.len() - degree);
            let far = floor.den() - floor.num() * Int::from(degree);
            let missed: Vec<Int> =
                (0..=robots).map(|s| far.pow(s) * near.pow(robots - s) * weight).collect();
            (missed[0].clone(), missed.windows(2).map(|pair| &pair[1] - &pair[0]).collect())
        });
        offset += &*least;
    }
    let certainty = floor.den().pow(robots);
    let losses = Losses {
        count: Count { robots, exact: true },
        demand: robots,
        prices: &vec![Int::ZERO; graph.len()],
        // With tables, the checker lets no target be overlooked, not even one of weight 0.
        shortfall: &|v| Some(tables[&(watchers(v), weights.numerator(v))].1.clone()),
        offset,
        all: weights.total() * &certainty,
        unit: weights.den() * &certainty,
        staged: true,
    };
    let (found, cover) =
        timed("branch and bound with a floor", || minimise(task, &losses, Steps::All, &[]));
    Ok((found, cover, certainty))
}
