//! Certificates from the separate-targets rule.

use super::forest::{DOUBT, Forest};
use super::team::small_fraction;
use crate::certificate::proof::{Group, Witness};
use crate::certificate::{Bound, Point, Proof, Separate, Strategy, Vector};
use crate::model::number::decimal::{places_for, round_outward};
use crate::model::{Rational, Real, Work};
use crate::solve::float::{approximate, exact};
use crate::solve::{Goal, Solution, Task, algebraic};

/// The most entries for which the checker can afford the recursion in fractions, and in Q(θ).
const MOST_RATIONAL_ENTRIES: usize = 1_000;
const MOST_ALGEBRAIC_ENTRIES: usize = 200;

/// A bound a little above ω, for the forest of this packing.
pub fn rounded(forest: &Forest, packing: &[usize], tolerance: &Rational) -> (Rational, Bound) {
    let above = exact(forest.value + DOUBT);
    let (_, upper) = round_outward(&above, &above, places_for(tolerance).clamp(9, 14));
    let (targets, threshold) = (packing.to_vec(), vec![upper.clone()]);
    (upper, Bound::Separate(Box::new(Separate { targets, threshold, precision: Some(60) })))
}

/// ω itself, if it is a fraction, or if nothing less will do and it can be afforded.
pub fn exact_value(task: Task, forest: &Forest, entries: usize) -> Option<Real> {
    let needed =
        *task.goal == Goal::Exact || approximate(&task.goal.tolerance_or(9)) < 100.0 * DOUBT;
    let affordable = match small_fraction(forest.value) {
        Some(_) => entries <= MOST_RATIONAL_ENTRIES,
        None => needed && entries <= MOST_ALGEBRAIC_ENTRIES,
    };
    let value = affordable.then(|| forest.exact_value(&Work::for_file(0)))??;
    (value.field().is_none() || needed && entries <= MOST_ALGEBRAIC_ENTRIES).then_some(value)
}

/// The bound `value`, which is ω exactly.
pub fn exact_bound(packing: &[usize], value: &Real) -> Bound {
    let threshold = value.polynomial().coefficients().to_vec();
    Bound::Separate(Box::new(Separate { targets: packing.to_vec(), threshold, precision: None }))
}

/// On the simplex, the forest on a dominating set as large as the packing attains ω.
pub fn attained(
    task: Task,
    forest: &Forest,
    [packing, dominating]: [&[usize]; 2],
    value: &Real,
) -> Option<Solution> {
    let groups = forest.shares(value)?.into_iter().map(|shares| {
        let mut mass = vec![Real::ZERO; task.graph.len()];
        shares.into_iter().for_each(|(j, share)| mass[dominating[j]] = share);
        let point = Point { mass: Vector::from_reals(&mass), witness: Witness::default() };
        Group { robots: 1, point }
    });
    let strategy = Strategy::Independent(groups.collect());
    let mut proof = Proof::new(Some(strategy), exact_bound(packing, value));
    let claim = algebraic::claim(value, value, &task.goal.tolerance_or(9), &mut proof).ok()?;
    value.field().map_or(Ok(()), |field| field.work().remains()).ok()?;
    Some(Solution { claim, proof, notes: Vec::new() })
}
