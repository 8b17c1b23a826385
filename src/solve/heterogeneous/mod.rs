//! Independent robots, each with its own distribution. `docs/methods/heterogeneous.md` describes
//! the search.

mod ascent;
mod bracket;
mod essential;
mod forest;
mod separate;
mod space;
mod team;
mod tree;

use super::region::Region;
use super::{Goal, Solution, SolveError, Task};
use crate::model::{Model, Objective, Rational};
use ascent::Ascent;
use bracket::Bracket;
use forest::{Forest, MOST_ENTRIES};
use space::Space;

/// Default tolerances, in decimal places: without a tree of boxes, and with one.
const PLACES: usize = 9;
const TREE_PLACES: usize = 6;

/// The worst case: the cheapest of the upper bounds that closes the gap, or else the best.
pub fn worst_case(task: Task, robots: usize) -> Result<Solution, SolveError> {
    let (mut packing, dominating) = essential::packing_and_dominating_set(task.graph);
    let most_targets = MOST_ENTRIES / (robots + 1);
    packing.truncate(most_targets);
    let forest = |targets| {
        (robots < targets && targets <= most_targets).then(|| Forest::new(robots, targets))
    };
    let packed = forest(packing.len());
    let omega = packed
        .as_ref()
        .and_then(|packed| separate::exact_value(task, packed, (robots + 1) * packing.len()));
    let meets = packing.len() == dominating.len();
    if let (Some(packed), Some(omega), true) =
        (&packed, &omega, meets && task.polytope.is_simplex())
        && let Some(solution) = separate::attained(task, packed, [&packing, &dominating], omega)
    {
        return Ok(solution);
    }

    let region = Region::new(task.graph, task.polytope);
    let space = Space::new(&region, Objective::Worst);
    let counts = groups(task, robots, dominating.len());
    let larger = if meets { None } else { forest(dominating.len()) };
    let on_dominating =
        if meets { &packed } else { &larger }.as_ref().filter(|_| counts.len() == robots);
    let shares = on_dominating.and_then(|forest| forest.shares(&forest.reached()));
    let shares = shares
        .map_or_else(|| forest::even_shares(counts.len(), dominating.len()), forest::to_floats);
    let masses = placed(&space, shares, &dominating);
    let mut bracket =
        Bracket::new(&space, (&masses, &counts), task.goal.tolerance_or(PLACES), task.control);
    if let Some(omega) = &omega
        && let Some(upper) = omega.to_rational()
    {
        bracket.bound(upper, separate::exact_bound(&packing, omega));
    } else if let Some(packed) = &packed {
        let (upper, bound) = separate::rounded(packed, &packing, &bracket.tolerance);
        bracket.bound(upper, bound);
    }
    close(task, bracket)
}

/// The average, for polytopes whose extreme points are too many to go through.
pub fn average_by_tree(task: Task, robots: usize) -> Result<Solution, SolveError> {
    let region = Region::new(task.graph, task.polytope);
    let space = Space::new(&region, Objective::Avg);
    let (_, dominating) = essential::packing_and_dominating_set(task.graph);
    let counts = groups(task, robots, dominating.len());
    let masses = placed(&space, forest::even_shares(counts.len(), dominating.len()), &dominating);
    close(
        task,
        Bracket::new(&space, (&masses, &counts), task.goal.tolerance_or(PLACES), task.control),
    )
}

/// How many robots share each distribution. Each has its own, unless evaluating so many exactly
/// would take the checker too long.
fn groups(task: Task, robots: usize, dominating: usize) -> Vec<usize> {
    let size = task.graph.size() as f64;
    // Robots that stand still on a dominating set have no long fractions.
    let still =
        robots >= dominating && task.polytope.is_simplex() && size * (dominating as f64) < 1e7;
    let affordable = (3e8 / task.graph.len() as f64).powf(0.4).min(1e8 / size) as usize;
    let groups =
        if still { dominating } else { robots.min(dominating.max(64)).min(affordable.max(1)) };
    (0..groups).map(|group| (robots + group) / groups).collect()
}

fn placed(space: &Space, shares: Vec<Vec<(usize, f64)>>, vertices: &[usize]) -> Vec<Vec<f64>> {
    let spread = |mut shares: Vec<(usize, f64)>| {
        shares.iter_mut().for_each(|share| share.0 = vertices[share.0]);
        space.spread(&shares)
    };
    shares.into_iter().map(spread).collect()
}

/// Local search, the centralized bound and the tree of boxes, for as long as a gap remains. Under a
/// time limit, each leaves some of the time to the next.
fn close(task: Task, mut bracket: Bracket) -> Result<Solution, SolveError> {
    let (space, counts, mut notes) = (bracket.space, bracket.counts, Vec::new());
    let mut ascent = Ascent::new(space, counts);
    if !bracket.is_over() {
        bracket.polish(&mut ascent, &task.control.portion(0.3));
    }
    if !bracket.is_closed() {
        centralized(task, &mut bracket)?;
    }
    bracket.explore(&mut ascent, &task.control.portion(0.5));
    if !bracket.is_closed() {
        bracket.tolerance = task.goal.tolerance_or(TREE_PLACES);
    }
    if !bracket.is_over() {
        notes.extend(tree::narrow(&mut bracket, &mut ascent).err());
    }
    if *task.goal == Goal::Exact && bracket.lower() != bracket.upper {
        notes.push("no exact optimum was found, so this is an enclosure only".into());
    }
    Ok(bracket.finish(notes))
}

/// Whatever independent robots do, coordinated ones can do too.
fn centralized(task: Task, bracket: &mut Bracket) -> Result<(), SolveError> {
    let goal = match task.goal {
        Goal::Tolerance(tolerance) => Goal::Tolerance(tolerance * Rational::new(1, 8)),
        _ => Goal::Default,
    };
    let (control, robots) = (task.control.portion(0.6).silent(), bracket.counts.iter().sum());
    let question = crate::model::Question::Coverage {
        model: Model::Cent,
        objective: bracket.space.objective,
        robots,
    };
    let problem = crate::model::Problem {
        graph: task.graph.clone().into(),
        polytope: task.polytope.clone(),
        question,
    };
    let Ok(solution) = super::solve(&problem, &goal, &control) else { return Ok(()) };
    if let Some(upper) = solution.claim.upper {
        bracket.bound(upper, solution.proof.bound);
    }
    Ok(())
}

#[cfg(test)]
mod tests;
