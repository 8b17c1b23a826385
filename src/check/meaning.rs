//! What coverage and the objectives mean. Hold this file against the paper, and against
//! `proofs/Model.v`.
//!
//! A robot on `u` sees `N[u]`. Each function gives, for every vertex, the probability that some
//! robot sees it. Repeating a distribution or a block is [`Curve`](super::curve::Curve).

use super::{Checked, Context, Scaled};
use crate::model::{Objective, Real};

/// One robot with distribution μ: `cov(v, μ) = Σ_{u ∈ N[v]} μ(u)`.
pub fn one_robot(context: &Context, mass: &Scaled) -> Checked<Scaled> {
    context.neighbourhood_sums(mass)
}

/// Two independent teams: `1 − (1 − first)·(1 − second)`.
pub fn independent(context: &Context, first: &Scaled, second: &Scaled) -> Checked<Scaled> {
    let den = context.work.charge(&first.den * &second.den)?;
    context.work.spend(context.graph.len(), den.cost())?;
    let either = (0..context.graph.len())
        .map(|v| &den - (&first.den - &first.values[v]) * (&second.den - &second.values[v]));
    Ok(Scaled { values: context.work.collect(either)?, den })
}

/// Coordinated robots: `Σ_s π(s)·chance[c]`, where `c` robots of configuration `s` see the vertex.
/// If all robots count, `chance` is 0, 1, 1, ….
pub fn coordinated(
    context: &Context,
    configurations: &[Vec<usize>],
    weights: &Scaled,
    chance: &Scaled,
) -> Checked<Scaled> {
    let (graph, work) = (context.graph, context.work);
    // For each vertex, the configuration of every robot that sees it.
    let mut standing = vec![Vec::new(); graph.len()];
    for (s, configuration) in configurations.iter().enumerate() {
        configuration.iter().for_each(|&u| standing[u].push(s));
    }
    let coverage = (0..graph.len()).map(|v| {
        let mut seeing: Vec<usize> =
            graph.closed(v).iter().flat_map(|&u| &standing[u]).copied().collect();
        work.spend(seeing.len() + graph.closed(v).len(), 30)?;
        seeing.sort_unstable();
        let by_configuration = seeing.chunk_by(|a, b| a == b);
        work.sum(by_configuration.map(|same| &weights.values[same[0]] * &chance.values[same.len()]))
    });
    Ok(Scaled { values: work.try_collect(coverage)?, den: &weights.den * &chance.den })
}

/// The average objective is the sum over the vertices; the worst case is the minimum.
pub fn objective(context: &Context, objective: Objective, coverage: &Scaled) -> Checked<Real> {
    let numerator = match objective {
        Objective::Avg => coverage.total(context.work)?,
        Objective::Worst => coverage.values.iter().min().cloned().unwrap_or_default(),
    };
    context.divide(&numerator, &coverage.den)
}

/// The most that an objective can be.
pub fn ceiling(context: &Context, objective: Objective) -> Real {
    match objective {
        Objective::Avg => context.graph.len().into(),
        Objective::Worst => Real::ONE,
    }
}
