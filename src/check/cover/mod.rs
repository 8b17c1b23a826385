//! The cover rule: a lower bound on what any placement of robots loses.
//!
//! Put `x_u` robots on `u`. Target `v` is seen by the `c_v` of them that are on its watchers, and
//! falls short of its demand by `s_v = max(0, demand − c_v)`. So every placement gives an integer point of
//!
//! ```text
//! c_v + s_v ≥ demand,    fewest ≤ Σ x_u ≤ most,    0 ≤ x_u ≤ capacity,    0 ≤ s_v ≤ shortfall,
//! ```
//!
//! and a tree shows that every such point has `Σ price_u·x_u + Σ loss_v(s_v) ≥ loss`. Prices and
//! losses are integers by their type, which is what lets a leaf round its bound up.
//!
//! This file states each question as such a [`Program`]. `tree` walks the proof, `combination`,
//! `search` and `scan` check its leaves, `shapes` the rows of independent and connected sets, `clauses` what a
//! SAT solver learns, and `reductions` its other steps.
//!
//! Coq: `cover_domination`, `cover_max_domination`, `cover_priced`, `cover_heterogeneous`.

mod clauses;
mod combination;
mod node;
mod program;
mod reductions;
mod scan;
mod search;
mod shapes;
mod tree;

use std::collections::BTreeMap;
use std::iter::successors;

use super::{At, CheckError, Checked, Context, Scaled};
use crate::certificate::Cover;
use crate::model::limits::{MAX_VECTOR_WORDS, at_most};
use crate::model::{Int, Rational, Real};
use program::{Inequality, Program};

/// A lower bound on the cost of a set that sees each target `demand` times. The proof counts in
/// units of one over the costs' denominator.
pub fn domination(context: &Context, demand: usize, proof: &Cover) -> Checked<Real> {
    let (costs, most) = (&context.costs, context.sight.positions());
    let program = Program { demand, fewest: 0, most, capacity: 1, shortfall: 0 };
    let goal = Inequality::linear(costs.numerators().cloned().enumerate(), proof.loss.clone());
    tree::check(context, &program, goal, &proof.steps)?;
    context.divide(&proof.loss.clone().into(), &costs.den().clone().into())
}

/// An upper bound on the weight that at most `budget` robots see. Each target missed loses its
/// weight, in units of one over the weights' denominator.
pub fn max_domination(context: &Context, budget: usize, proof: &Cover) -> Checked<Real> {
    let weights = &context.weights;
    let program = Program { demand: 1, fewest: 0, most: budget, capacity: 1, shortfall: 1 };
    let losses = (context.sight.positions()..).zip(weights.numerators().cloned());
    tree::check(context, &program, Inequality::linear(losses, proof.loss.clone()), &proof.steps)?;
    context.divide(&(weights.total() - &proof.loss).into(), &weights.den().clone().into())
}

/// An upper bound on `Σ w_v·min(c_v, 1) − ρ·x` for exactly `robots` robots. The proof counts in
/// units of one over the least common multiple of the two denominators.
pub fn priced(
    context: &Context,
    robots: usize,
    [weights, prices]: [&Scaled; 2],
    proof: &Cover,
) -> Checked<Real> {
    let work = context.work;
    let dens = [whole(&weights.den)?, whole(&prices.den)?];
    work.spend(dens[0].words(), 4 * dens[1].words() + 500)?;
    let unit = dens[0].lcm(&dens[1]);
    let factors = dens.map(|den| Real::from(unit.div_floor(&den)));
    let price_terms = prices.values.iter().map(|price| work.times(price, &factors[1]));
    let weight_terms = weights.values.iter().map(|weight| work.times(weight, &factors[0]));
    let costs = work.try_collect(price_terms.chain(weight_terms))?;
    let all_seen = work.sum(costs[context.sight.positions()..].iter().cloned())?;

    let program =
        Program { demand: 1, fewest: robots, most: robots, capacity: robots, shortfall: 1 };
    work.spend(costs.iter().map(Real::cost).sum(), 2)?;
    let costs = costs.iter().map(whole).collect::<Checked<Vec<_>>>()?;
    let goal = Inequality::linear(costs.into_iter().enumerate(), proof.loss.clone());
    tree::check(context, &program, goal, &proof.steps)?;
    context.divide(&(all_seen - Real::from(proof.loss.clone())), &unit.into())
}

/// An upper bound on the heterogeneous average. It reads only the floor `η = p/q`, since any other
/// constraint can but lower the optimum.
///
/// The objective is linear in each robot's distribution, so some optimum has every robot at an
/// extreme point: `η` everywhere and the rest on one vertex. If `v` has `d` watchers, such a robot misses
/// `v` with chance `η(n − d)` if that vertex sees `v`, and `1 − ηd` if not. The loss is the expected
/// weight missed, in units of `1/q^robots` over the weights' denominator.
pub fn heterogeneous(context: &Context, robots: usize, proof: &Cover) -> Checked<Real> {
    let (graph, work, floor) = (context.graph, context.work, &context.polytope.floor);
    if floor.is_zero() {
        return max_domination(context, robots, proof);
    }
    let count = graph.len();
    let fits = floor * Rational::from(count) <= Rational::ONE;
    require!(fits, "floor-fits", "no distribution has this floor");
    let unit = work.power(&floor.den().clone().into(), robots)?;
    let mut tables = BTreeMap::new();
    for degree in (0..count).map(|v| context.sight.watchers(v).len()) {
        if tables.contains_key(&degree) {
            continue;
        }
        let words = (tables.len() + 1).saturating_mul(robots + 1).saturating_mul(unit.words() + 4);
        at_most("words in one table", words, MAX_VECTOR_WORDS)?;
        let near = floor.num() * Int::from(count - degree);
        let far = floor.den() - floor.num() * Int::from(degree);
        work.spend(robots + 1, 300 + unit.words() * (20 + 8 * floor.den().words()))?;
        // Each entry has one `near` in place of a `far` of the next. If `far` is 0, so is `near`.
        let last = whole(&work.power(&far.clone().into(), robots)?)?;
        let before = |next: &Int| Some(if far.is_zero() { Int::ZERO } else { next / &far * &near });
        let mut table: Vec<Int> = successors(Some(last), before).take(robots + 1).collect();
        table.reverse();
        tables.insert(degree, table);
    }
    let all = robots;
    let program = Program { demand: all, fewest: all, most: all, capacity: all, shortfall: all };
    let goal = Inequality { terms: Vec::new(), tables, least: proof.loss.clone() };
    tree::check(context, &program, goal, &proof.steps)?;
    let missed = context.divide(&proof.loss.clone().into(), &unit).at("loss")?;
    let seen = Real::from(context.weights.total().clone()) - missed;
    context.divide(&seen, &context.weights.den().clone().into())
}

fn whole(value: &Real) -> Checked<Int> {
    let detail = || format!("{value} is not an integer, so no bound may be rounded");
    value.as_int().cloned().ok_or_else(|| CheckError::rejected("cover-integers", detail()))
}

#[cfg(test)]
mod tests;
