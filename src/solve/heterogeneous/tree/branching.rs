//! Where a box is worth splitting.

use super::envelope::{NARROW, Span};
use super::relaxation::{Label, Relaxation};
use super::tableau::Tableau;
use crate::certificate::boxes::BOX_UNIT;
use crate::model::Objective;

pub struct Candidate {
    pub cell: usize,
    pub point: i64,
    /// About how much of λ the relaxation's error in this demand accounts for.
    pub promise: f64,
}

/// Splits that cut the vertex off, the most promising first.
pub fn candidates(
    relaxation: &mut Relaxation,
    tableau: &Tableau<Label>,
    spans: &[Span],
) -> Vec<Candidate> {
    let (robots, (demands, levels)) =
        (relaxation.robots, relaxation.demands(&tableau.values, spans));
    let mut weights = vec![0.0; levels.len()];
    for (label, dual) in tableau.labels.iter().zip(&tableau.duals) {
        if let Label::Cut(cut) = label {
            weights[cut.target] += dual.max(0.0) * cut.weight;
        }
    }
    // A target that does not limit λ yet may do so in a child.
    let unpriced = 0.05 * weights.iter().sum::<f64>().max(1e-6) / levels.len() as f64;
    let mut candidates = Vec::new();
    for (t, (spans, demands)) in spans.chunks(robots).zip(demands.chunks(robots)).enumerate() {
        let error = demands.iter().map(|d| 1.0 - d).product::<f64>() - levels[t];
        if error <= 0.0 {
            continue;
        }
        let blame = |i: usize| {
            let others = |end: usize| {
                (0..robots).filter(|&j| j != i).map(|j| 1.0 - spans[j][end]).product::<f64>()
            };
            let [low, high] = spans[i];
            let inside = (demands[i] - low) * (high - demands[i]) / (high - low).max(NARROW);
            inside * (others(0) - others(1))
        };
        let greatest = (0..robots).map(blame).fold(0.0, f64::max);
        let lifted = match relaxation.space.objective {
            Objective::Worst => lift(spans, demands, levels[t]),
            Objective::Avg => 0.0,
        };
        let mut splits = (0..robots)
            .filter(|&i| blame(i) > 0.0 && spans[i][1] - spans[i][0] > 16.0 * NARROW)
            .map(|i| {
                let [low, high] = spans[i];
                let on_surface = demands[i] + lifted * (high - demands[i]);
                let point = on_surface + 0.25 * ((low + high) / 2.0 - on_surface);
                let promise = (weights[t] + unpriced) * error * blame(i) / greatest;
                Candidate { cell: t * robots + i, point: (point * BOX_UNIT as f64) as i64, promise }
            });
        if robots == 2 && lifted > 0.0 {
            // Propagation ties the two demands, so one split does for both.
            candidates.extend(splits.next());
        } else {
            candidates.extend(splits);
        }
    }
    candidates.sort_by(|a, b| b.promise.total_cmp(&a.promise));
    candidates
}

/// How far the demands must move toward their greatest for the miss to fall to `level`.
fn lift(spans: &[Span], demands: &[f64], level: f64) -> f64 {
    let [mut short, mut enough] = [0.0, 1.0];
    for _ in 0..8 {
        let part = (short + enough) / 2.0;
        let misses = spans.iter().zip(demands).map(|(span, d)| 1.0 - d - part * (span[1] - d));
        *if misses.product::<f64>() > level { &mut short } else { &mut enough } = part;
    }
    (short + enough) / 2.0
}
