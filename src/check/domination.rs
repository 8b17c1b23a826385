//! The domination number and maximum domination: a set on one side, the cover rule on the other.

use super::context::require_ascending_below;
use super::optimum::wrong_bound;
use super::{At, CheckError, Checked, Context, cover};
use crate::certificate::{Bound, Strategy};
use crate::model::Real;

/// Lower and upper bounds on the domination number.
pub fn number(context: &Context, strategy: &Strategy, bound: &Bound) -> Checked<[Real; 2]> {
    let (size, seen) = dominated(context, strategy).at("strategy")?;
    if let Some(v) = seen.iter().position(|seen| !seen) {
        let detail = format!("no vertex of the set sees {}", context.name(v));
        return Err(CheckError::rejected("set-dominates", detail)).at("strategy");
    }
    let lower = match bound {
        Bound::Trivial => Ok(Real::ONE),
        Bound::Cover(proof) => cover::domination(context, proof).at("cover"),
        _ => Err(wrong_bound()),
    };
    Ok([lower.at("bound")?.max(Real::ONE), size.into()])
}

/// Lower and upper bounds on the most vertices that `budget` vertices dominate.
pub fn maximum(
    context: &Context,
    budget: usize,
    strategy: &Strategy,
    bound: &Bound,
) -> Checked<[Real; 2]> {
    let (size, seen) = dominated(context, strategy).at("strategy")?;
    require!(size <= budget, "set-within-budget", "the set has {size} vertices, not {budget}");
    let all = Real::from(seen.len());
    let upper = match bound {
        Bound::Trivial => Ok(all.clone()),
        Bound::Cover(proof) => cover::max_domination(context, budget, proof).at("cover"),
        _ => Err(wrong_bound()),
    };
    Ok([seen.iter().filter(|&&seen| seen).count().into(), upper.at("bound")?.min(all)])
}

/// The size of the set, and which vertices it dominates.
fn dominated(context: &Context, strategy: &Strategy) -> Checked<(usize, Vec<bool>)> {
    let Strategy::Set(set) = strategy else {
        return Err(CheckError::rejected("strategy-kind", "this quantity takes a set"));
    };
    let graph = context.graph;
    require_ascending_below(set, graph.len()).at("set")?;
    context.work.spend(graph.size(), 5)?;
    let mut seen = vec![false; graph.len()];
    set.iter().flat_map(|&u| graph.closed(u)).for_each(|&v| seen[v] = true);
    Ok((set.len(), seen))
}
