//! Blocks of one robot, which are the homogeneous model.

use std::sync::Arc;

use crate::certificate::{Proof, Strategy};
use crate::model::{Graph, Model, Objective, Problem, Question, Rational};
use crate::solve::curve::Curve;
use crate::solve::lp::exact::Fractions;
use crate::solve::symmetry::Partition;
use crate::solve::{self, Goal, Solution, SolveError, Task};

pub fn solve(
    task: Task,
    model: Model,
    objective: Objective,
    robots: usize,
) -> Result<Solution, SolveError> {
    let question = Question::Coverage { model: Model::Hom, objective, robots };
    let problem =
        Problem { graph: Arc::new(task.graph.clone()), polytope: task.polytope.clone(), question };
    let mut solution = solve::solve(&problem, task.goal, task.control)?;
    if !matches!(model, Model::Block(_)) {
        return Ok(solution);
    }
    if solution.proof.field.is_some() {
        // The attained value is claimed as a fraction, so the strategy must be rational.
        solution = solve::solve(&problem, &Goal::Default, task.control)?;
        solution
            .notes
            .push("this is an enclosure only; the homogeneous model has the exact value".into());
    }
    let Solution { claim, proof, .. } = &mut solution;
    claim.attained = match proof.precision {
        None if claim.lower != claim.upper => value(task.graph, proof, objective, robots),
        _ => claim.lower.clone(),
    };
    Ok(solution)
}

/// The exact objective of a shared strategy, which the claim's lower bound may have rounded.
fn value(graph: &Graph, proof: &Proof, objective: Objective, robots: usize) -> Option<Rational> {
    let Some(Strategy::Shared(point)) = &proof.strategy else { return None };
    let orbits = Partition::orbits(graph.len(), &proof.generators);
    let mass = Fractions::from_vector(&point.mass, orbits.count()).select(orbits.of);
    let coverage =
        (0..graph.len()).map(|v| graph.closed(v).iter().map(|&u| &mass.numerators[u]).sum());
    let coverage = Fractions { numerators: coverage.collect(), den: mass.den.clone() };
    Some(super::record::objective(Curve::new(robots, 1), objective, &coverage, None))
}
