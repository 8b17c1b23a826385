//! A leaf that the checker confirms by trying.
//!
//! Put each variable at the cheaper end of its range. A point that fails the goal costs at most a
//! *budget* more than that, and has a further robot on a watcher of each target that is still short.
//! So there is no such point if no positions within the budget see all those targets.
//!
//! Coq: `cover_search`.

use super::Inequality;
use super::node::Node;
use crate::check::context::require_ascending_below;
use crate::check::{CheckError, Checked};
use crate::model::limits::{MAX_VECTOR_WORDS, at_most};
use crate::model::{Int, Work};

/// A position that may get a robot. Its *rate* is its gain over its price, which is positive.
#[derive(Clone, Copy)]
struct Choice {
    position: usize,
    price: u64,
    /// How many of the unseen targets it sees.
    gain: u64,
}

#[derive(Default)]
struct State {
    /// By falling rate. Those before `next` have been tried.
    choices: Vec<Choice>,
    next: usize,
    /// The first word of each choice's targets, then the second, and so on: an order that vectorises.
    words: Vec<u64>,
    unseen: Vec<u64>,
    /// How many targets are unseen.
    left: u64,
    budget: u64,
    /// What its memory has been grown for.
    most_choices: usize,
}

/// `None` if it is negative, so that no point fails the goal.
pub fn budget(node: &Node, goal: &Inequality) -> Checked<Option<u64>> {
    require!(goal.tables.is_empty(), "search-linear", "the goal has tables");
    let mut budget = &goal.least - Int::ONE;
    for (variable, times) in &goal.terms {
        node.context.work.spend(times.words() + budget.words(), 40)?;
        let end = node.ranges[*variable][usize::from(!times.is_positive())];
        if end > 0 {
            budget -= times * Int::from(end);
        }
    }
    let too_long = || CheckError::rejected("search-budget", "the budget passes 63 bits".to_owned());
    (!budget.is_negative()).then(|| short(&budget).ok_or_else(too_long)).transpose()
}

/// `standing` robots see the target when each variable is at its cheaper end.
pub fn require_short(node: &Node, target: usize, standing: usize) -> Checked<()> {
    let is_short = standing + node.shortfall(target)[1] < node.program.demand;
    require!(is_short, "search-short", "target {target} needs no robot");
    Ok(())
}

fn short(number: &Int) -> Option<u64> {
    number.to_i64().map(i64::unsigned_abs)
}

pub fn search(node: &Node, goal: &Inequality, targets: &[usize]) -> Checked<()> {
    let (sight, work) = (&node.context.sight, node.context.work);
    require_ascending_below(targets, sight.targets())?;
    let Some(budget) = budget(node, goal)? else { return Ok(()) };

    // One word for each position and each 64 targets.
    let (count, width) = (sight.positions(), targets.len().div_ceil(64));
    at_most("words in one table", count.saturating_mul(width), MAX_VECTOR_WORDS)?;
    work.spend(count, 6 * width + 10)?;
    work.allocate(count * (width + 1))?;
    let (mut table, mut gains) = (vec![vec![0u64; count]; width], vec![0; count]);
    for (bit, &target) in targets.iter().enumerate() {
        work.spend(sight.watchers(target).len() + 8, 3)?;
        let words = &mut table[bit / 64];
        let mask = 1 << (bit % 64);
        sight.watchers(target).iter().for_each(|&position| words[position] |= mask);
    }
    table.iter().for_each(|words| add_gains(&mut gains, words, u64::MAX));

    let mut robots = vec![0; targets.len()];
    let mut priced = goal.terms.iter().filter(|term| term.1.is_positive()).peekable();
    let mut choices = Vec::new();
    for (position, (&[low, high], gain)) in node.ranges.iter().zip(gains).enumerate() {
        let price = priced.next_if(|term| term.0 == position).map(|term| short(&term.1));
        let gain = u64::from(gain);
        let standing = if price.is_some() { low } else { high };
        if standing > 0 && gain > 0 {
            work.spend(targets.len(), 6)?;
            let sees = |bit: usize| table[bit / 64][position] >> (bit % 64) & 1 == 1;
            (0..targets.len()).filter(|&bit| sees(bit)).for_each(|bit| robots[bit] += standing);
        }
        let price = price.flatten().filter(|&price| low < high && price <= budget && gain > 0);
        choices.extend(price.map(|price| Choice { position, price, gain }));
    }
    for (target, &robots) in targets.iter().zip(&robots) {
        require_short(node, *target, robots)?;
    }
    let (unseen, left) = (vec![u64::MAX; width], targets.len() as u64);
    let root = State { choices, unseen, left, budget, ..State::default() };
    let covered = targets.is_empty() || can_see_all(&table, root, work)?;
    require!(!covered, "search-covered", "robots that cost {budget} more can see these targets");
    Ok(())
}

/// Depth first. The states after the current one are kept for their memory.
fn can_see_all(table: &[Vec<u64>], mut root: State, work: &Work) -> Checked<bool> {
    let cheapest = root.choices.iter().map(|choice| choice.price).min().unwrap_or(1);
    let mut held = root.rank(table, work)?;
    let (mut states, mut depth, mut gains) = (vec![root], 0, Vec::<u32>::new());
    loop {
        states.resize_with(states.len().max(depth + 2), State::default);
        let (state, child) = states[depth..].split_at_mut(1);
        let (state, child) = (&mut state[0], &mut child[0]);
        let (is_open, looked_at) = state.may_see_all();
        if !is_open {
            work.spend(looked_at + 5, 8)?;
            let Some(parent) = depth.checked_sub(1) else { return Ok(false) };
            depth = parent;
            continue;
        }
        let taken = state.choices[state.next];
        state.next += 1;
        (child.left, child.budget) = (state.left - taken.gain, state.budget - taken.price);
        if child.left == 0 {
            return Ok(true);
        }
        child.unseen.clear();
        let seen = table.iter().map(|words| words[taken.position]);
        child.unseen.extend(state.unseen.iter().zip(seen).map(|(open, seen)| open & !seen));

        // Gains only fall, so a choice that could not help with its old gain cannot with its new.
        let old = &state.choices[state.next..];
        let hopeful =
            old.first().map_or(0, |best| old.partition_point(child.helpful(*best, cheapest)));
        work.spend(1, 8 * looked_at + (hopeful + 4) * (3 * table.len() + 2) + 120)?;
        gains.clear();
        gains.resize(hopeful, 0);
        for (words, open) in state.words.chunks(state.choices.len()).zip(&child.unseen) {
            add_gains(&mut gains, &words[state.next..], *open);
        }
        // Most states end here: even at the greatest gain for the least price, the budget is too small.
        let most = gains.iter().copied().max().unwrap_or(0);
        if times(most.into(), child.budget) < times(child.left, cheapest) {
            continue;
        }

        work.spend(hopeful + 4, 24)?;
        let fresh = old.iter().zip(&gains).map(|(old, &gain)| Choice { gain: gain.into(), ..*old });
        let may_help =
            child.helpful(Choice { price: cheapest, gain: most.into(), ..taken }, cheapest);
        child.choices.clear();
        let is_useful = |one: &Choice| may_help(one) && one.gain > 0 && one.price <= child.budget;
        child.choices.extend(fresh.filter(is_useful));
        held += child.rank(table, work)?;
        at_most("words in one table", held, MAX_VECTOR_WORDS)?;
        depth += 1;
    }
}

fn add_gains(gains: &mut [u32], words: &[u64], unseen: u64) {
    for (gain, word) in gains.iter_mut().zip(words) {
        // It cannot wrap, since a step has far fewer than 2³² numbers.
        *gain = gain.wrapping_add((word & unseen).count_ones());
    }
}

fn times(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

impl State {
    /// Sorts the choices, and lays out their words. Returns about how many more words it now holds.
    fn rank(&mut self, table: &[Vec<u64>], work: &Work) -> Checked<usize> {
        let count = self.choices.len();
        work.spend(count + 1, 10 * (count + 1).ilog2() as usize + 4 * table.len())?;
        self.choices.sort_by(|a, b| times(b.gain, a.price).cmp(&times(a.gain, b.price)));
        self.words.clear();
        for words in table {
            self.words.extend(self.choices.iter().map(|choice| words[choice.position]));
        }
        self.next = 0;
        let before = self.most_choices;
        self.most_choices = before.max(count + 1);
        Ok((self.most_choices - before) * (table.len() + 3))
    }

    /// A test that each member of a solution passes, if no rate is above that of `best`. Such a member
    /// takes `cheapest` of the budget or more, at its own rate.
    fn helpful(&self, best: Choice, cheapest: u64) -> impl Fn(&Choice) -> bool + use<> {
        let by_others = times(self.budget.saturating_sub(cheapest), best.gain);
        // Dividing 128 bits is slow.
        let by_others =
            if best.price == 1 { by_others } else { by_others.div_ceil(best.price.into()) };
        let lacking = self.left.saturating_sub(u64::try_from(by_others).unwrap_or(u64::MAX));
        let is_affordable = cheapest <= self.budget;
        move |choice| is_affordable && times(choice.gain, cheapest) >= times(lacking, choice.price)
    }

    /// Whether the gains could add up, if the last choice might be bought in part; and how many
    /// choices it took to tell.
    fn may_see_all(&self) -> (bool, usize) {
        let State { mut left, mut budget, .. } = *self;
        for (index, choice) in self.choices[self.next..].iter().enumerate() {
            if choice.price > budget {
                return (times(choice.gain, budget) >= times(left, choice.price), index);
            }
            if choice.gain >= left {
                return (true, index);
            }
            (left, budget) = (left - choice.gain, budget - choice.price);
        }
        (false, self.choices.len() - self.next)
    }
}
