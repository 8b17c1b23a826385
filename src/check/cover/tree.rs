//! Walks a tree in preorder, without recursion.
//!
//! Each subtree proves one statement: *every point of its node meets the goal*. A split proves it
//! for two ranges that this file derives, so they leave no gap. Any other step shows that if some
//! point fails the goal, then one within a narrower node does. A lemma's subtree has the lemma as
//! its goal. When a subtree ends, all that was derived inside it is undone.
//!
//! Coq: `cover_split`, `cover_lemma`, and `check_tree_sound` for the whole walk.

use std::borrow::Cow;

use super::clauses::{self, Propagator};
use super::combination::Combiner;
use super::node::Node;
use super::{Inequality, Program, reductions, scan, search, shapes};
use crate::certificate::cover::{Line, Step};
use crate::check::context::{require_ascending_below, require_below};
use crate::check::{At, Checked, Context};

/// What to do when the current subtree ends, after undoing it to the mark beside it.
enum Pending {
    /// Enter a split's second branch, where these variables are at most this.
    Branch(Vec<usize>, usize),
    /// Learn the current goal as a lemma, and go back to this one.
    Resume(Box<Inequality>),
}

/// The lengths of the trail and of the rows where a subtree begins.
struct Mark {
    trail: usize,
    rows: usize,
}

impl Mark {
    fn of(node: &Node) -> Mark {
        Mark { trail: node.mark(), rows: node.row_count() }
    }
}

struct Walk<'a> {
    node: Node<'a>,
    goal: Inequality,
    pending: Vec<(Mark, Pending)>,
    combiner: Combiner,
    propagator: Propagator,
    complete: bool,
}

/// Accepts only if every point of the program meets the goal.
pub fn check(
    context: &Context,
    program: &Program,
    goal: Inequality,
    lines: &[Line],
) -> Checked<()> {
    let node = Node::root(context, program)?;
    let combiner = Combiner::new(&node, &goal);
    let (pending, propagator) = Default::default();
    let mut walk = Walk { node, goal, pending, combiner, propagator, complete: false };
    let later = std::iter::from_fn(context.later_steps).map(Cow::Owned);
    for (index, line) in lines.iter().map(Cow::Borrowed).chain(later).enumerate() {
        context.work.spend(line.bytes() + 20, 20)?;
        let taken = line.step().map_err(Into::into).and_then(|step| walk.take(step));
        taken.at(format_args!("steps[{index}]"))?;
    }
    let open = walk.pending.len() + 1;
    require!(walk.complete, "tree-complete", "the steps end with {open} subtrees unproved");
    Ok(())
}

impl Walk<'_> {
    fn take(&mut self, step: Step) -> Checked<()> {
        require!(!self.complete, "tree-ended", "a step follows the last leaf");
        let Walk { node, goal, combiner, .. } = self;
        match step {
            Step::Split { variable, threshold, generators } => {
                require_below(variable, node.ranges.len())?;
                let [low, high] = node.ranges[variable];
                require!(
                    low < threshold && threshold <= high,
                    "split-inside",
                    "{threshold} does not split the range {low} to {high}"
                );
                let orbit = reductions::orbit(node, goal, variable, &generators)?;
                node.hold(orbit.len())?;
                self.pending.push((Mark::of(node), Pending::Branch(orbit, threshold - 1)));
                node.narrow(variable, [threshold, high])
            }
            Step::Lemma { least, terms } => {
                let variables: Vec<usize> = terms.iter().map(|term| term.0).collect();
                require_ascending_below(&variables, node.ranges.len())?;
                let terms = terms.into_iter().map(|(variable, times)| (variable, times.into()));
                let outer = std::mem::replace(goal, Inequality::linear(terms, least.into()));
                self.pending.push((Mark::of(node), Pending::Resume(Box::new(outer))));
                node.hold(goal.size())
            }
            Step::Fix { variables, by } => combiner.fix(node, goal, &by, &variables),
            Step::Dominated { position, by } => reductions::dominated(node, goal, position, by),
            Step::Implied { target, by } => reductions::implied(node, target, by),
            Step::Clique(positions) => shapes::clique(node, &positions),
            Step::Separator(positions) => shapes::separator(node, &positions),
            Step::Growth { root, regions } => shapes::growth(node, root, &regions),
            Step::Define { variable, least, literals } => {
                clauses::define(node, variable, least, &literals)
            }
            Step::Clause(clause) => {
                let first_lemma = node.row_count() - node.lemmas.len();
                let own_rows = self.pending.last().map_or(first_lemma, |(mark, _)| mark.rows);
                self.propagator.clause(node, combiner, own_rows, &clause)
            }
            Step::Search(targets) => {
                search::search(node, goal, &targets)?;
                self.leave()
            }
            Step::Scan { targets, order } => {
                scan::scan(node, goal, &targets, &order)?;
                self.leave()
            }
            Step::Leaf(by) => {
                combiner.leaf(node, goal, &by)?;
                self.leave()
            }
        }
    }

    fn leave(&mut self) -> Checked<()> {
        let node = &mut self.node;
        let Some((mark, next)) = self.pending.pop() else {
            self.complete = true;
            return Ok(());
        };
        node.undo(mark.trail)?;
        match next {
            Pending::Resume(outer) => node.learn(std::mem::replace(&mut self.goal, *outer)),
            Pending::Branch(orbit, high) => {
                node.release(orbit.len());
                for variable in orbit {
                    node.narrow(variable, [node.ranges[variable][0], high])?;
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests;
