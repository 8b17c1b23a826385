//! The linearise rule: bounds a concave objective through one linear function.
//!
//! Let `x_v` be one block's coverage of `v`. For `w ≥ 0`, [`weighted_coverage`] gives `B` with
//! `Σ w_v·x_v ≤ B` for every admissible block.
//!
//! - Worst case: `min_v x_v ≤ B / Σ w`, and `g` does not decrease.
//! - Average case: `g` is concave, so `g(x) ≤ g(q) + g'(q)·(x − q)` for `q ∈ [0, 1]`. With
//!   `w⁻ ≤ g'(q) ≤ w` and `x, q ≥ 0`, that is at most `g(q) − w⁻·q + w·x`. One rounded slope in
//!   both places would be unsound.
//!
//! Coq: `linear_bound_single`, `linear_bound_block`, `linearise_worst`, `linearise_average`.

use super::curve::{Curve, Side};
use super::{At, CheckError, Checked, Context, Scaled, cover, support};
use crate::certificate::Linearise;
use crate::model::{Objective, Real};

/// An upper bound on the optimum. `own` is the default tangent point.
pub fn bound(
    context: &Context,
    curve: Curve,
    objective: Objective,
    proof: &Linearise,
    own: &Scaled,
) -> Checked<Real> {
    let load = |vector: &Option<_>| vector.as_ref().map(|v| context.vertex_vector(v)).transpose();
    let (weights, tangent) =
        (load(&proof.weights).at("weights")?, load(&proof.tangent).at("tangent")?);
    match (objective, weights, tangent) {
        (Objective::Worst, Some(weights), None) => worst(context, curve, proof, &weights),
        (Objective::Worst, ..) => {
            Err(CheckError::rejected("worst-case-fields", "it takes weights and no tangent point"))
        }
        (Objective::Avg, weights, tangent) => {
            average(context, curve, proof, weights, tangent.as_ref().unwrap_or(own))
        }
    }
}

fn worst(context: &Context, curve: Curve, proof: &Linearise, weights: &Scaled) -> Checked<Real> {
    weights.require_nonnegative().at("weights")?;
    let total = context.divide(&weights.total(context.work)?, &weights.den)?;
    let most = weighted_coverage(context, curve.block, weights, proof)?;
    let least_covered = context.divide(&most, &total).at("weights")?;
    curve.at(context, &least_covered.min(Real::ONE), Side::Above)
}

fn average(
    context: &Context,
    curve: Curve,
    proof: &Linearise,
    weights: Option<Scaled>,
    tangent: &Scaled,
) -> Checked<Real> {
    let (count, work) = (context.graph.len(), context.work);
    for (v, q) in tangent.values.iter().enumerate() {
        let inside = !q.is_negative() && *q <= tangent.den;
        require!(inside, "tangent-in-range", "vertex {} has {}", context.name(v), tangent.get(v));
    }
    let steepest = curve.slopes(context, tangent, Side::Above)?;
    if let Some(weights) = &weights {
        for v in 0..count {
            require!(
                work.charge(&weights.values[v] * &steepest.den)?
                    >= &steepest.values[v] * &weights.den,
                "weight-covers-slope",
                "vertex {} has the weight {}, below the slope {}",
                context.name(v),
                weights.get(v),
                context.divide(&steepest.values[v], &steepest.den)?
            );
        }
    }
    let linear = weighted_coverage(context, curve.block, &weights.unwrap_or(steepest), proof)?;
    let heights = curve.values(context, tangent, Side::Above)?;
    let gentlest = curve.slopes(context, tangent, Side::Below)?;
    let rise = work.sum((0..count).map(|v| &gentlest.values[v] * &tangent.values[v]))?;
    // Heights are over the product of the other two denominators.
    let intercept = context.divide(&(heights.total(work)? - rise), &heights.den)?;
    Ok(work.sum([linear, intercept])?)
}

/// `B`. A single robot has `Σ w_v·x_v = Σ_u μ(u)·w(N[u])`, so `B = σ(Nᵀw)`.
///
/// For `k` robots and any prices, `Σ w_v·x_v` is the mean over the configurations of their covered
/// weight less their price, plus the mean price. The cover rule bounds the first. The second is
/// `Σ_i ρ·μ_i` over the robots' marginals, so `B = Cover + k·σ(ρ)`.
fn weighted_coverage(
    context: &Context,
    block: usize,
    weights: &Scaled,
    proof: &Linearise,
) -> Checked<Real> {
    let support = |costs| support::bound(context, costs, &proof.support).at("support");
    let Some(tree) = &proof.cover else {
        require!(block == 1, "cover-given", "blocks of {block} robots need a cover proof");
        require!(proof.prices.is_none(), "prices-need-cover", "there is no cover proof");
        return support(context.neighbourhood_sums(weights)?);
    };
    let prices = match &proof.prices {
        Some(prices) => context.vertex_vector(prices).at("prices")?,
        None => Scaled { values: vec![Real::ZERO; context.graph.len()], den: Real::ONE },
    };
    let net = cover::priced(context, block, [weights, &prices], tree).at("cover")?;
    Ok(context.work.sum([net, support(prices)? * Real::from(block)])?)
}
