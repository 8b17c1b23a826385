//! A good set from the strips: each in turn places its robots anew, as well as the others allow.

use super::cutting::Strip;
use crate::formats::random::Random;
use crate::numerics::Control;
use crate::solve::domination::program::Sight;

/// The passes over all strips visit about so many states for each position, within these limits.
const VISITS: usize = 150_000;
const PASSES: [usize; 2] = [15, 100];
/// The part of its price that a position is spared if all strips are sure of it: in the first pass,
/// which has nothing else to go by, and later.
const TRUST: [f64; 2] = [0.5, 0.1];
/// Prices rise at random by up to this part, so that the set moves on among those that are as good.
const NOISE: f64 = 0.1;

struct Placement<'a> {
    sight: &'a Sight,
    is_taken: Vec<bool>,
    watchers: Vec<usize>,
}

impl Placement<'_> {
    fn set(&mut self, column: usize, is_taken: bool) {
        if std::mem::replace(&mut self.is_taken[column], is_taken) != is_taken {
            for &v in &self.sight.targets_of[column] {
                self.watchers[v] =
                    if is_taken { self.watchers[v] + 1 } else { self.watchers[v] - 1 };
            }
        }
    }

    /// Takes away the strip's robots, but for those that a target outside it needs.
    fn clear(&mut self, strip: &Strip, random: &mut Random) {
        let mut taken: Vec<usize> =
            strip.columns.iter().copied().filter(|&u| self.is_taken[u]).collect();
        taken.sort_by_cached_key(|_| random.word());
        for u in taken {
            let needs =
                |v: &usize| self.watchers[*v] == 1 && strip.targets.binary_search(v).is_err();
            self.set(u, self.sight.targets_of[u].iter().any(needs));
        }
    }
}

pub fn passes(strips: &[Strip]) -> usize {
    let positions: usize = strips.iter().map(|strip| strip.columns.len()).sum();
    let states: usize = strips.iter().map(|strip| strip.diagram.size()).sum();
    (VISITS * positions / states.max(1)).clamp(PASSES[0], PASSES[1])
}

/// The columns of the cheapest set met that sees every target. `chances` says how likely each is in a
/// best set. With a single strip and one pass the set is a best one.
pub fn place(
    strips: &[Strip],
    sight: &Sight,
    (prices, chances): (&[i64], &[f64]),
    passes: usize,
    control: &Control,
) -> Option<Vec<usize>> {
    let (is_taken, watchers) = (vec![false; prices.len()], vec![0; sight.positions_of.len()]);
    let mut placement = Placement { sight, is_taken, watchers };
    let (mut random, mut rest, mut best) = (Random::new(1), Vec::new(), (i64::MAX, None));
    let turns = (0..passes).flat_map(|pass| strips.iter().map(move |strip| (pass, strip)));
    for (pass, strip) in turns.take_while(|_| !control.stopped()) {
        placement.clear(strip, &mut random);
        let (trust, noise) = if pass == 0 { (TRUST[0], 0.0) } else { (TRUST[1], NOISE) };
        let price = |&u: &usize| match placement.is_taken[u] {
            true => 0,
            false => (prices[u] as f64 * (1.0 - trust * chances[u] + noise * random.unit())) as i64,
        };
        strip.diagram.cheapest(&strip.columns.iter().map(price).collect::<Vec<_>>(), &mut rest);
        let path = strip.columns.iter().zip(strip.diagram.path(&rest));
        path.filter(|step| step.1).for_each(|(&u, _)| placement.set(u, true));

        let set = || (0..prices.len()).filter(|&u| placement.is_taken[u]);
        let cost = set().map(|u| prices[u]).sum();
        if cost < best.0 && !placement.watchers.contains(&0) {
            best = (cost, Some(set().collect()));
        }
    }
    best.1
}
