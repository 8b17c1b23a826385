//! The tree of boxes: refutes ever lower thresholds, each by a search of its own.
//!
//! Propagation makes a tree specific to its threshold. Each threshold is chosen to need a few times
//! the work of the one before, so the earlier trees cost little, and a search that is stopped
//! leaves a bound that is not much weaker than the one it was after.

mod branching;
mod envelope;
mod leaf;
mod relaxation;
mod search;
mod symmetry;
mod tableau;

use super::Bracket;
use super::ascent::Ascent;
use super::space::Plan;
use crate::certificate::{Bound, Boxes};
use crate::model::Rational;
use crate::model::number::decimal::{places_for, round_outward};
use crate::solve::float::{approximate, exact};
use relaxation::Relaxation;
use search::{Abandoned, Search};
use symmetry::Automorphisms;

/// An envelope has `2^robots` corners.
const MOST_ROBOTS: usize = 8;
/// The tableau is dense.
const MOST_VARIABLES: usize = 1_000;
/// The narrowest gap that floating point can be expected to close.
const LEAST_GAP: f64 = 1e-10;
/// How many times larger than the last each tree is meant to be.
const GROWTH: f64 = 4.0;

/// Narrows the bracket until it is closed or the search is stopped. Otherwise says why not.
pub fn narrow(bracket: &mut Bracket, ascent: &mut Ascent) -> Result<(), String> {
    let (space, robots) = (bracket.space, bracket.counts.iter().sum::<usize>());
    let variables = relaxation::dimension(space, robots);
    if robots > MOST_ROBOTS || variables > MOST_VARIABLES || bracket.counts.len() < robots {
        return Err(format!(
            "a tree of boxes is searched for at most {MOST_ROBOTS} robots and {MOST_VARIABLES} \
             variables, and this problem has {robots} and {variables}"
        ));
    }
    let automorphisms = Automorphisms::new(space, robots);
    let finest = exact(LEAST_GAP * space.ceiling() as f64).max(bracket.tolerance.clone());
    let (mut shrink, mut last) = (2.0, None);
    while !bracket.is_closed() {
        let width = &bracket.upper - bracket.lower();
        let wanted = exact(approximate(&width) / shrink);
        let gap = if wanted < &finest * Rational::new(3, 2) { finest.clone() } else { wanted };
        let sum = bracket.lower() + &gap;
        let (threshold, _) = round_outward(&sum, &sum, places_for(&gap) + 1);
        let gap = approximate(&gap);
        let searched = if width > finest {
            refute(bracket, ascent, &automorphisms, threshold, gap)
        } else {
            Err(Abandoned::Imprecise)
        };
        match searched {
            Ok(steps) => {
                shrink = next_shrink(last, (gap, steps));
                last = Some((gap, steps));
            }
            Err(Abandoned::Overtaken) => (shrink, last) = (2.0, None),
            Err(Abandoned::Stopped) => break,
            Err(Abandoned::TooLarge) => {
                return Err("a finer tree of boxes would pass the limits on a certificate".into());
            }
            Err(Abandoned::Imprecise) => {
                return Err("a finer tree of boxes is beyond floating-point precision".into());
            }
        }
    }
    Ok(())
}

/// By what factor to narrow the gap next, if the size of a tree is a power of its gap.
fn next_shrink(before: Option<(f64, usize)>, (gap, steps): (f64, usize)) -> f64 {
    let Some((wider, fewer)) = before else { return 2.0 };
    let (shrunk, grown) = (wider / gap, (steps + 20) as f64 / (fewer + 20) as f64);
    let growth = GROWTH.max(500.0 / steps as f64);
    shrunk.powf((growth.ln() / grown.ln().max(1e-9)).min(3.0)).max(1.05)
}

/// Makes the threshold the upper bound, and returns the number of steps that this took.
fn refute(
    bracket: &mut Bracket,
    ascent: &mut Ascent,
    automorphisms: &Automorphisms,
    threshold: Rational,
    gap: f64,
) -> Result<usize, Abandoned> {
    let (space, counts, control) = (bracket.space, bracket.counts, bracket.control);
    let allowed = approximate(&(Rational::from(space.ceiling()) - &threshold));
    let too_close = approximate(&threshold) - gap / 2.0;
    let mut best_seen = f64::NEG_INFINITY;
    let visit = |plan: Plan| {
        bracket.nodes += 1;
        let value = space.value(&plan, counts);
        if value > best_seen + gap / 8.0 || value > too_close || bracket.nodes.is_multiple_of(512) {
            best_seen = best_seen.max(value);
            let misses = plan.iter().map(|values| ascent.misses(values)).collect();
            bracket.offer(&plan);
            bracket.climb(ascent, misses, control);
        }
        bracket.report();
        match control.stopped() {
            true => Err(Abandoned::Stopped),
            false if bracket.reached > too_close => Err(Abandoned::Overtaken),
            false => Ok(()),
        }
    };
    let relaxation = Relaxation::new(space, counts.len(), allowed, gap);
    let (automorphisms, steps) = Search::new(relaxation, automorphisms).run(visit)?;
    let (count, upper) = (steps.len(), threshold.clone());
    bracket.bound(upper, Bound::Boxes(Box::new(Boxes { threshold, automorphisms, steps })));
    Ok(count)
}
