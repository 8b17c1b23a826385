//! Orders the positions of a strip so that few of its targets are open at once.

use crate::solve::domination::program::Sight;

/// Far-apart targets that an order is started from.
pub const STARTS: usize = 4;
/// Of the patterns of unseen targets, about two to this power for each open one can occur.
const GROWTH: f64 = 0.7;

pub struct Order {
    pub positions: Vec<usize>,
    /// A guess at the states of its diagram, and a bound on them.
    pub likely_states: f64,
    pub most_states: f64,
}

/// The targets that `admits` allows and the sources reach, nearest first, each with its distance.
/// Targets are one apart if they share a watcher.
pub fn by_distance(
    sight: &Sight,
    sources: &[usize],
    mut admits: impl FnMut(usize) -> bool,
) -> Vec<(usize, usize)> {
    let mut found: Vec<_> = sources.iter().filter(|&&v| admits(v)).map(|&v| (v, 0)).collect();
    let mut next = 0;
    while let Some(&(target, distance)) = found.get(next) {
        let near = sight.positions_of[target].iter().flat_map(|&u| &sight.targets_of[u]);
        found.extend(near.filter(|&&v| admits(v)).map(|&v| (v, distance + 1)));
        next += 1;
    }
    found
}

/// The same for all targets.
pub fn all_by_distance(sight: &Sight, sources: &[usize]) -> Vec<(usize, usize)> {
    let mut is_new = vec![true; sight.positions_of.len()];
    by_distance(sight, sources, |v| std::mem::take(&mut is_new[v]))
}

/// Targets that `first` reaches, each as far as can be from those before it.
pub fn far_apart(sight: &Sight, first: usize) -> impl Iterator<Item = usize> {
    let mut found = Vec::new();
    std::iter::from_fn(move || {
        let sources = if found.is_empty() { &[first][..] } else { &found };
        found.push(all_by_distance(sight, sources).last()?.0);
        found.last().copied()
    })
}

/// Takes each time a watcher of an open target that opens the fewest more than it closes. `pull`
/// favours targets that are soon closed. The targets must hang together.
pub fn greedy(sight: &Sight, start: usize, pull: f64, work: &mut usize) -> Order {
    let mut undecided: Vec<usize> = sight.positions_of.iter().map(Vec::len).collect();
    let mut is_candidate = vec![false; sight.targets_of.len()];
    let mut candidates = sight.positions_of[start].clone();
    candidates.iter().for_each(|&u| is_candidate[u] = true);
    // What deciding one more of its watchers does to the number of open targets.
    let mut changes: Vec<f64> = undecided.iter().map(|&left| f64::from(left > 1)).collect();
    let mut order = Order { positions: Vec::new(), likely_states: 0.0, most_states: 0.0 };
    let mut open = 0;
    loop {
        let change = |&u: &usize| sight.targets_of[u].iter().map(|&v| changes[v]).sum::<f64>();
        let ranked = candidates.iter().map(change).enumerate();
        let Some((best, _)) = ranked.min_by(|a, b| a.1.total_cmp(&b.1)) else { return order };
        let position = candidates.remove(best);
        *work += (candidates.len() + 10) * (sight.targets_of[position].len() + 4);
        for &target in &sight.targets_of[position] {
            let watchers = &sight.positions_of[target];
            if undecided[target] == watchers.len() {
                let is_new = |u: &&usize| !std::mem::replace(&mut is_candidate[**u], true);
                candidates.extend(watchers.iter().filter(is_new));
                open += 1;
            }
            undecided[target] -= 1;
            open -= i32::from(undecided[target] == 0);
            let left = undecided[target];
            changes[target] = if left == 1 { -1.0 } else { -pull / left as f64 };
        }
        order.positions.push(position);
        order.likely_states += (GROWTH * f64::from(open)).exp2();
        order.most_states += 2f64.powi(open);
    }
}
