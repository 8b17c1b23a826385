//! A smooth stand-in for a strip's least cost: `−T·ln Σ exp(−cost/T)` over its paths.
//!
//! At a low *temperature* `T` only paths near the cheapest count, so the others are left out. The
//! slope in a position's price is the chance that a path drawn by these weights takes it.

use super::diagram::{DEAD, Diagram, ROOT};

pub struct Smooth {
    kept: Diagram,
    /// What each edge adds to the cheapest way on. Weights made from these cannot overflow.
    detours: Vec<[f32; 2]>,
    weights: Vec<[f32; 2]>,
    temperature: f64,
    /// The prices that it was made for, and the least cost at those.
    prices: Vec<i64>,
    least: i64,
}

impl Smooth {
    /// Keeps the edges on paths within `margin` of the cheapest. `rest` is from [`Diagram::cheapest`].
    pub fn new(whole: &Diagram, prices: &[i64], rest: &[i64], margin: i64) -> Smooth {
        let mut kept = Diagram::begun();
        // Each node of a layer, with the least that a way to it is off the cheapest path.
        let (mut nodes, mut detours) = (vec![(ROOT as usize, 0)], vec![[0.0; 2]]);
        let mut places = Vec::new();
        for (layer, &price) in prices.iter().enumerate() {
            let (first, offset) = (kept.size() + nodes.len(), whole.starts[layer + 1]);
            places.clear();
            places.resize(whole.starts.get(layer + 2).map_or(1, |end| end - offset), u32::MAX);
            let mut later: Vec<(usize, i64)> = Vec::new();
            for (node, before) in nodes {
                let (mut edges, mut added) = ([DEAD; 2], [0.0; 2]);
                for (side, price) in [(0, 0), (1, price)] {
                    let next = whole.edges[node][side] as usize;
                    let detour = price + rest[next] - rest[node];
                    if before + detour > margin {
                        continue;
                    }
                    let place = &mut places[next - offset];
                    if *place == u32::MAX {
                        *place = later.len() as u32;
                        later.push((next, margin));
                    }
                    let least = &mut later[*place as usize].1;
                    *least = (before + detour).min(*least);
                    (edges[side], added[side]) = (first as u32 + *place, detour as f32);
                }
                kept.edges.push(edges);
                detours.push(added);
            }
            kept.starts.push(first);
            nodes = later;
        }
        let (prices, least) = (prices.to_vec(), rest[ROOT as usize]);
        Smooth { kept, detours, weights: Vec::new(), temperature: 0.0, prices, least }
    }

    pub fn size(&self) -> usize {
        self.kept.size()
    }

    pub fn set_temperature(&mut self, temperature: f64) {
        let weigh = |detour: f32| (-detour / temperature as f32).exp();
        self.weights = self.detours.iter().map(|detours| detours.map(weigh)).collect();
        self.temperature = temperature;
    }

    /// The value at these prices. It writes each position's chance.
    pub fn value(&self, prices: &[f64], chances: &mut [f64], scratch: &mut [Vec<f64>; 2]) -> f64 {
        let (Smooth { kept, weights, temperature, .. }, [before, after]) = (self, scratch);
        after.resize(after.len().max(kept.size() + 1), 0.0);
        (after[DEAD as usize], after[kept.size()]) = (0.0, 1.0);
        // Each layer is scaled by the greatest sum of the next.
        let (mut factors, mut greatest, mut logarithm) = (vec![[0.0; 2]; prices.len()], 1f64, 0.0);
        for layer in (0..prices.len()).rev() {
            let saving = (self.prices[layer] as f64 - prices[layer]) / temperature;
            let [without, with] = [1.0 / greatest, saving.exp() / greatest];
            factors[layer] = [without, with];
            logarithm += std::mem::take(&mut greatest).ln();
            for node in kept.layer(layer) {
                let on = |side: usize| {
                    f64::from(weights[node][side]) * after[kept.edges[node][side] as usize]
                };
                after[node] = without * on(0) + with * on(1);
                greatest = if after[node] > greatest { after[node] } else { greatest };
            }
        }
        before.clear();
        before.resize(kept.size() + 1, 0.0);
        before[ROOT as usize] = 1.0 / after[ROOT as usize];
        for (layer, (chance, factors)) in chances.iter_mut().zip(factors).enumerate() {
            let mut taken = 0.0;
            for node in kept.layer(layer) {
                let flow = [0, 1].map(|i| before[node] * factors[i] * f64::from(weights[node][i]));
                let next = kept.edges[node].map(|next| next as usize);
                before[next[0]] += flow[0];
                before[next[1]] += flow[1];
                taken += flow[1] * after[next[1]];
            }
            *chance = taken;
        }
        self.least as f64 - temperature * (logarithm + after[ROOT as usize].ln())
    }
}
