//! Placing robots optimally, with a tree for the cover rule as proof.
//!
//! `number` and `budget` state their questions as a [`program::Program`], after `reduce` has
//! shrunk it; `number` hands each of its `parts` to a `method`. `stages` raises the proved bound
//! until it meets the best placement that `swaps` or `weighting` have found. Each stage is one `tree`
//! over the `relaxation`, tightened by `cuts`. An `independent` set has more rows, and a `connected`
//! one a search of its own. `division` spreads a search over threads and machines.

mod bitsets;
mod branching;
mod budget;
mod cliques;
mod connected;
mod cores;
mod covering;
mod cuts;
mod division;
mod forest;
mod independent;
mod method;
mod number;
mod orbits;
mod parts;
mod pricing;
mod program;
mod progress;
mod reduce;
mod refine;
mod relaxation;
mod rival;
mod setting;
mod stages;
mod strips;
mod swaps;
mod tally;
mod toll;
mod transcript;
mod tree;
mod weighting;

use crate::certificate::Bound;
use crate::model::{Problem, Question};
use crate::numerics::Control;
use crate::solve::shared::{Goal, Memory, Solution, SolveError, Task};
use setting::Steps;
use transcript::Transcript;

pub use budget::heterogeneous;
pub use division::{Pieces, Plan, Role};
pub use pricing::{best_placement, good_cover, good_placements};
pub use transcript::Spooled;

/// A domination number, or maximum domination. If the plan allows a long proof, the tree's steps
/// may stand beside the solution instead of in it.
pub fn planned(
    problem: &Problem,
    plan: &Plan,
    goal: &Goal,
    control: &Control,
) -> Result<(Solution, Option<Spooled>), SolveError> {
    dominate(problem, plan, goal, control, Steps::All)
}

/// The same on one thread, and in memory.
pub fn domination(
    problem: &Problem,
    goal: &Goal,
    control: &Control,
) -> Result<Solution, SolveError> {
    Ok(planned(problem, &Plan::default(), goal, control)?.0)
}

/// The same with a tree that other proof formats can express: it has only splits without symmetry,
/// leaves and bound fixing.
pub fn plain(problem: &Problem, control: &Control) -> Result<Solution, SolveError> {
    Ok(dominate(problem, &Plan::default(), &Goal::Default, control, Steps::Plain)?.0)
}

fn dominate(
    problem: &Problem,
    plan: &Plan,
    goal: &Goal,
    control: &Control,
    steps: Steps,
) -> Result<(Solution, Option<Spooled>), SolveError> {
    let memory = &Memory::default();
    let task = Task { graph: &problem.graph, polytope: &problem.polytope, goal, control, memory };
    let short = Transcript::new(task.graph);
    let mut transcript = if plan.is_long { short.lengthened() } else { short };
    let mut solution = match problem.question {
        Question::MaxDomination { budget } => {
            budget::max_domination(task, budget, plan, steps, &mut transcript)
        }
        _ => number::number(task, problem, plan, steps, &mut transcript)?,
    };
    let (lines, spooled) = transcript.finish();
    if let Bound::Cover(cover) = &mut solution.proof.bound {
        cover.steps = lines;
    }
    Ok((solution, spooled))
}

#[cfg(test)]
mod tests;
