//! Climbs a smooth concave function by L-BFGS (Nocedal, 1980), with a diagonal guess at its curvature.

use std::collections::VecDeque;

use super::Control;

/// The last steps that shape the next.
const MEMORY: usize = 15;
/// How often a step is cut to a third before the climb ends.
const RETREATS: i32 = 8;

/// The function at one point.
pub struct Sample {
    pub value: f64,
    pub gradient: Vec<f64>,
    /// In proportion to how far each coordinate should move for a unit of gradient.
    pub give: Vec<f64>,
}

/// A step, and what it took off the gradient.
struct Secant {
    step: Vec<f64>,
    fall: Vec<f64>,
    product: f64,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add(to: &mut [f64], times: f64, vector: &[f64]) {
    to.iter_mut().zip(vector).for_each(|(to, entry)| *to += times * entry);
}

fn direction(here: &Sample, secants: &VecDeque<Secant>, first_scale: f64) -> Vec<f64> {
    let (mut direction, mut parts) = (here.gradient.clone(), Vec::new());
    for secant in secants.iter().rev() {
        let part = dot(&secant.step, &direction) / secant.product;
        add(&mut direction, -part, &secant.fall);
        parts.push(part);
    }
    let scale = secants.back().map_or(first_scale, |last| {
        last.product / last.fall.iter().zip(&here.give).map(|(y, give)| give * y * y).sum::<f64>()
    });
    direction.iter_mut().zip(&here.give).for_each(|(entry, give)| *entry *= scale * give);
    for (secant, part) in secants.iter().zip(parts.into_iter().rev()) {
        let back = dot(&secant.fall, &direction) / secant.product;
        add(&mut direction, part - back, &secant.step);
    }
    direction
}

/// Moves `point` uphill in at most so many steps, none over `reach` in any coordinate. `here` is the
/// sample at the start, and that at the end is returned.
pub fn climb(
    point: &mut Vec<f64>,
    mut here: Sample,
    mut sample: impl FnMut(&[f64]) -> Sample,
    (steps, reach): (usize, f64),
    control: &Control,
) -> Sample {
    let mut secants = VecDeque::new();
    for _ in (0..steps).take_while(|_| !control.stopped()) {
        let direction = direction(&here, &secants, reach / 30.0);
        let longest = direction.iter().fold(reach, |most, entry| entry.abs().max(most));
        let higher = (0..RETREATS).find_map(|retreats| {
            let mut moved = point.clone();
            add(&mut moved, reach / longest / 3f64.powi(retreats), &direction);
            let there = sample(&moved);
            (there.value.is_finite() && there.value > here.value).then_some((moved, there))
        });
        let Some((moved, there)) = higher else { break };
        let (mut step, mut fall) = (moved.clone(), here.gradient);
        add(&mut step, -1.0, point);
        add(&mut fall, -1.0, &there.gradient);
        let product = dot(&step, &fall);
        if product > 1e-12 * reach {
            secants.drain(..(secants.len() + 1).saturating_sub(MEMORY));
            secants.push_back(Secant { step, fall, product });
        }
        (*point, here) = (moved, there);
    }
    here
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_top_of_a_narrow_ridge() {
        // −(x − 3)² − 1000·(y − x)² is greatest at (3, 3).
        let sample = |z: &[f64]| Sample {
            value: -(z[0] - 3.0).powi(2) - 1e3 * (z[1] - z[0]).powi(2),
            gradient: vec![-2.0 * (z[0] - 3.0) + 2e3 * (z[1] - z[0]), -2e3 * (z[1] - z[0])],
            give: vec![1.0; 2],
        };
        let mut point = vec![0.0, 1.0];
        let start = sample(&point);
        climb(&mut point, start, sample, (40, 1.0), &Control::default());
        assert!(point.iter().all(|z| (z - 3.0).abs() < 1e-4), "{point:?}");
    }
}
