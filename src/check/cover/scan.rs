//! A leaf that the checker confirms by dynamic programming.
//!
//! It says what a [search](super::search) says. The options are decided in the order given. A target
//! is *open* from its first option to its last. Two choices that leave the same open targets unseen
//! can go on in the same ways, so only the cheaper is kept.
//!
//! Coq: `cover_search`, `scan_sound`.

use std::collections::{BTreeMap, BTreeSet};

use super::Inequality;
use super::node::Node;
use super::search::{budget, require_short};
use crate::check::Checked;
use crate::check::context::{require_ascending_below, require_below};
use crate::model::limits::{MAX_OPEN_TARGETS, MAX_SCAN_STATES, at_most};

/// The bits of the open targets that are unseen, and the least cost of that.
type State = (u64, u64);

struct Target {
    /// How many of its options are still to be decided.
    undecided: usize,
    /// Its bit in a state, which no other open target has. 0 before it opens.
    bit: u64,
}

pub fn scan(node: &Node, goal: &Inequality, targets: &[usize], order: &[usize]) -> Checked<()> {
    let (sight, work) = (&node.context.sight, node.context.work);
    require_ascending_below(targets, sight.targets())?;
    order.iter().try_for_each(|&position| require_below(position, sight.positions()))?;
    let Some(budget) = budget(node, goal)? else { return Ok(()) };
    let has_price = |u: usize| goal.coefficient(u).is_positive();
    let is_option = |u: usize| has_price(u) && node.ranges[u][0] < node.ranges[u][1];
    let mut listed = BTreeMap::new();
    for &target in targets {
        let watchers = sight.watchers(target).iter().copied();
        work.spend(watchers.len() + 1, 200)?;
        let standing = watchers.clone().map(|u| node.ranges[u][usize::from(!has_price(u))]);
        require_short(node, target, standing.sum())?;
        let undecided = watchers.filter(|&u| is_option(u)).count();
        listed.insert(target, Target { undecided, bit: 0 });
    }

    let [mut states, mut taken, mut some, mut others] = [vec![(0, 0)], vec![], vec![], vec![]];
    let (mut open, mut decided, mut most_states) = (0u64, BTreeSet::new(), 0);
    for &position in order {
        require!(is_option(position), "scan-option", "position {position} is no option");
        require!(decided.insert(position), "scan-once", "position {position} is listed twice");
        work.spend(sight.seen_from(position).len() + 3, 100)?;
        let (mut opened, mut seen, mut closed) = (0, 0, 0);
        for target in sight.seen_from(position) {
            let Some(Target { undecided, bit }) = listed.get_mut(target) else { continue };
            if *bit == 0 {
                at_most("open targets", open.count_ones() as usize + 1, MAX_OPEN_TARGETS)?;
                *bit = 1 << open.trailing_ones();
                (open, opened) = (open | *bit, opened | *bit);
            }
            *undecided -= 1;
            seen |= *bit;
            closed |= if *undecided == 0 { *bit } else { 0 };
        }
        open &= !closed;

        // Every list ascends, and stays so if a bit is changed that all its members share.
        let helped = seen & !opened;
        at_most("states in one scan", states.len(), MAX_SCAN_STATES)?;
        work.spend(states.len() + 4, 10 * (helped.count_ones() as usize + 2))?;
        // The four lists take fresh memory as they grow.
        work.spend(states.len().saturating_sub(most_states), 200)?;
        most_states = most_states.max(states.len());
        let price = goal.coefficient(position).to_i64().map_or(u64::MAX, i64::unsigned_abs);
        let paid =
            states.iter().map(|&(unseen, cost): &State| (unseen, price.saturating_add(cost)));
        refill(&mut taken, paid.filter(|state| state.1 <= budget));
        for bit in (0..64).map(|place| 1 << place).filter(|bit| helped & bit != 0) {
            let lacking = taken.iter().filter(|state| state.0 & bit != 0);
            refill(&mut some, lacking.map(|&(unseen, cost)| (unseen ^ bit, cost)));
            refill(&mut others, taken.iter().copied().filter(|state| state.0 & bit == 0));
            merge(&mut taken, &some, &others);
        }
        let passed = states.iter().map(|&(unseen, cost)| (unseen | opened, cost));
        refill(&mut others, passed.filter(|state| state.0 & closed == 0));
        merge(&mut states, &taken, &others);
    }
    require!(states.is_empty(), "scan-covered", "robots that cost {budget} more pass the scan");
    Ok(())
}

fn refill(list: &mut Vec<State>, states: impl Iterator<Item = State>) {
    list.clear();
    list.extend(states);
}

/// Joins two ascending lists. Of two states with the same bits it keeps the cheaper.
fn merge(into: &mut Vec<State>, a: &[State], b: &[State]) {
    into.clear();
    let (mut i, mut j) = (0, 0);
    while let (Some(&x), Some(&y)) = (a.get(i), b.get(j)) {
        into.push(x.min(y));
        (i, j) = (i + usize::from(x.0 <= y.0), j + usize::from(y.0 <= x.0));
    }
    into.extend(a[i..].iter().chain(&b[j..]));
}
