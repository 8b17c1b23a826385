//! Shares each position's cost among the strips that have it, so that their least costs add up to most.
//!
//! That sum is concave in the shares, but has kinks. So each round climbs its [`Smooth`] stand-in, and
//! lowers the temperature. The stand-in knows only paths that were cheap when the round began, so a
//! spring holds the shares back. It is stiffened when a round gains less than it promised.

use super::cutting::Strip;
use super::smooth::Smooth;
use crate::numerics::Control;
use crate::numerics::ascent::{Sample, climb};

/// The first and the last temperature, in costs of a typical robot.
const TEMPERATURES: [f64; 2] = [0.1, 0.0008];
const COOLING: f64 = 0.6;
/// Paths that are so many temperatures dearer than the cheapest are left out: at first, and at most.
/// The number grows with each cooling, since few paths are then left anyway.
const MARGINS: [f64; 2] = [10.0, 30.0];
const MARGIN_GROWTH: f64 = 1.25;
/// Steps in a round, and the length of one in temperatures.
const STEPS: usize = 40;
const REACH: f64 = 3.0;
const FIRST_STIFFNESS: f64 = 0.01;
const MOST_ROUNDS: usize = 24;
/// Added to the variance of whether a position is taken, which is the curvature in its shares.
const LEAST_VARIANCE: f64 = 0.02;
/// In nanoseconds, roughly: for a node of a whole diagram, for one that is kept, and for a share.
pub const WORK_PER_NODE: usize = 3;
const WORK_PER_KEPT: usize = 8;
const WORK_PER_SHARE: usize = 150;

pub struct Sharing {
    pub strips: Vec<Strip>,
    costs: Vec<i64>,
    /// For each layer of each strip: its column, and its share of that column's cost.
    columns: Vec<usize>,
    shares: Vec<f64>,
    /// How many strips have each column, and its mean chance in those.
    copies: Vec<f64>,
    pub chances: Vec<f64>,
    unit: f64,
    temperature: f64,
    margin: f64,
    stiffness: f64,
    rounds: usize,
    last: Option<Promise>,
    /// Scratch for the cheapest paths.
    rest: Vec<i64>,
    pub work: usize,
}

/// Where a round began, the value there, and what it expects to have gained.
struct Promise {
    shares: Vec<f64>,
    value: f64,
    gain: f64,
}

/// Cuts a list with an entry for each share into one for each strip.
fn by_strip<'b, T>(strips: &[Strip], mut all: &'b [T]) -> Vec<&'b [T]> {
    strips.iter().filter_map(|strip| all.split_off(..strip.columns.len())).collect()
}

impl Sharing {
    /// `unit` is a typical robot's cost, and `seen(u)` has the targets of column `u`.
    pub fn new(strips: Vec<Strip>, costs: Vec<i64>, unit: f64, seen: &[Vec<usize>]) -> Self {
        let (mut columns, mut shares) = (Vec::new(), Vec::new());
        let (mut copies, mut totals) = (vec![0.0; costs.len()], vec![0.0; costs.len()]);
        for strip in &strips {
            for &u in &strip.columns {
                let own = seen[u].iter().filter(|v| strip.targets.binary_search(v).is_ok()).count();
                columns.push(u);
                shares.push(own as f64);
                copies[u] += 1.0;
                totals[u] += own as f64;
            }
        }
        shares
            .iter_mut()
            .zip(&columns)
            .for_each(|(share, &u)| *share *= costs[u] as f64 / totals[u]);
        Sharing {
            strips,
            columns,
            shares,
            copies,
            chances: vec![0.0; costs.len()],
            costs,
            unit,
            temperature: TEMPERATURES[0] * unit,
            margin: MARGINS[0],
            stiffness: FIRST_STIFFNESS,
            rounds: 0,
            last: None,
            rest: Vec::new(),
            work: 0,
        }
    }

    pub fn is_done(&self) -> bool {
        self.temperature < TEMPERATURES[1] * self.unit || self.rounds >= MOST_ROUNDS
    }

    /// For each strip: its shares as positive integers, which add up to no more than the costs, and
    /// its least cost at those.
    pub fn lemmas(&mut self) -> Vec<(Vec<i64>, i64)> {
        let mut totals = vec![0.0; self.costs.len()];
        let shares = || self.shares.iter().map(|share| share.max(0.0)).zip(&self.columns);
        shares().for_each(|(share, &u)| totals[u] += share);
        let spare = |u: usize| self.costs[u] - self.copies[u] as i64;
        let mut left: Vec<i64> = (0..totals.len()).map(spare).collect();
        // Rounding what is left each time loses nothing.
        let whole = |(share, &u): (f64, &usize)| {
            let part = ((left[u] as f64 * share / totals[u]).round() as i64).clamp(0, left[u]);
            (left[u], totals[u]) = (left[u] - part, totals[u] - share);
            part + 1
        };
        let prices: Vec<i64> = shares().map(whole).collect();
        let lemma = |(strip, prices): (&Strip, &[i64])| {
            self.work += WORK_PER_NODE * strip.diagram.size();
            (prices.to_vec(), strip.diagram.cheapest(prices, &mut self.rest))
        };
        self.strips.iter().zip(by_strip(&self.strips, &prices)).map(lemma).collect()
    }

    pub fn round(&mut self, control: &Control) {
        self.rounds += 1;
        let (mut smooth, origin) = (self.smoothed(), self.shares.clone());
        let scratch = &mut [Vec::new(), Vec::new()];
        let mut here = self.sample(&smooth, [&origin; 2], scratch);
        if let Some(last) = self.last.take() {
            let is_stalled = last.gain < 0.01 * self.unit;
            let kept = if is_stalled { 1.0 } else { (here.value - last.value) / last.gain };
            match kept {
                0.7.. => self.stiffness /= 4.0,
                0.3.. => {}
                _ => self.stiffness *= 3.0,
            }
            if kept < 0.0 {
                self.shares = last.shares;
                return;
            }
            if kept > 0.5 {
                self.temperature *= COOLING;
                self.margin = MARGINS[1].min(self.margin * MARGIN_GROWTH);
                smooth.iter_mut().for_each(|strip| strip.set_temperature(self.temperature));
                here = self.sample(&smooth, [&origin; 2], scratch);
            }
        }
        let (mut shares, value, pace) =
            (origin.clone(), here.value, (STEPS, REACH * self.temperature));
        let sample = |shares: &[f64]| self.sample(&smooth, [shares, &origin], scratch);
        let gain = climb(&mut shares, here, sample, pace, control).value - value;
        (self.shares, self.last) = (shares, Some(Promise { shares: origin, value, gain }));
    }

    fn smoothed(&mut self) -> Vec<Smooth> {
        let prices: Vec<i64> = self.shares.iter().map(|share| share.round() as i64).collect();
        let smooth = |(Strip { diagram, .. }, prices): (&Strip, &[i64])| {
            diagram.cheapest(prices, &mut self.rest);
            let margin = (self.margin * self.temperature) as i64;
            let mut smooth = Smooth::new(diagram, prices, &self.rest, margin);
            smooth.set_temperature(self.temperature);
            self.work += WORK_PER_NODE * diagram.size() + 5 * WORK_PER_KEPT * smooth.size();
            smooth
        };
        self.strips.iter().zip(by_strip(&self.strips, &prices)).map(smooth).collect()
    }

    /// The gradient is that along the shares that add up to the costs.
    fn sample(
        &mut self,
        smooth: &[Smooth],
        [shares, origin]: [&[f64]; 2],
        scratch: &mut [Vec<f64>; 2],
    ) -> Sample {
        let (mut value, mut gradient) = (0.0, Vec::with_capacity(shares.len()));
        for (strip, prices) in smooth.iter().zip(by_strip(&self.strips, shares)) {
            let first = gradient.len();
            gradient.resize(first + prices.len(), 0.0);
            value += strip.value(prices, &mut gradient[first..], scratch);
            self.work += WORK_PER_KEPT * strip.size() + WORK_PER_SHARE * prices.len();
        }
        self.chances.fill(0.0);
        let copies = gradient.iter().zip(&self.columns);
        copies.for_each(|(chance, &u)| self.chances[u] += chance / self.copies[u]);
        for (index, &u) in self.columns.iter().enumerate() {
            let stretch = shares[index] - origin[index];
            let pull = self.stiffness / self.temperature * stretch;
            value -= pull * stretch / 2.0;
            gradient[index] -= self.chances[u] + pull;
        }
        let give = |&u: &usize| 1.0 / (self.chances[u] * (1.0 - self.chances[u]) + LEAST_VARIANCE);
        Sample { value, gradient, give: self.columns.iter().map(give).collect() }
    }
}
