//! Random trees of every kind of step, on random problems, against an enumeration of their points.

mod problems;

use std::collections::BTreeMap;

use itertools::Itertools;

use super::{Combiner, Inequality, Line, Node, Step, Walk};
use crate::certificate::cover::{Clause, Combination, Literal, Region};
use crate::certificate::{Bound, Cover, Proof};
use crate::check::{Context, cover};
use crate::model::{Int, Question, Shape, Work};
use problems::{Case, Dice};

const CASES: u64 = 160;
/// Random steps that are offered at each node.
const OFFERS: usize = 5;

/// How often each kind of step was rejected, and how often accepted.
type Counts = BTreeMap<String, [usize; 2]>;

struct Prover<'a> {
    walk: Walk<'a>,
    case: &'a Case,
    dice: &'a mut Dice,
    counts: &'a mut Counts,
    steps: Vec<Step>,
    /// The threshold and the literals of each defined variable. Those out of scope may linger.
    definitions: BTreeMap<usize, (usize, Vec<Literal>)>,
}

fn value(row: &Inequality, point: &[usize]) -> Int {
    row.terms.iter().map(|(j, times)| times * Int::from(point[*j])).sum()
}

impl Prover<'_> {
    fn points(&self) -> Vec<Vec<usize>> {
        let ranges = &self.walk.node.ranges;
        let inside = |z: &Vec<usize>| z.iter().zip(ranges).all(|(x, [a, b])| a <= x && x <= b);
        let extend = |mut z: Vec<usize>| {
            while z.len() < ranges.len() {
                let (least, literals) = &self.definitions[&z.len()];
                let held = literals.iter().filter(|l| z[l.variable] == usize::from(l.is_one));
                z.push(usize::from(held.count() >= *least));
            }
            z
        };
        self.case.points.iter().filter(|z| inside(z)).cloned().map(extend).filter(inside).collect()
    }

    fn goal_holds(&self) -> bool {
        self.points().iter().all(|z| value(&self.walk.goal, z) >= self.walk.goal.least)
    }

    fn take(&mut self, step: Step) -> bool {
        let taken = self.walk.take(step.clone()).is_ok();
        self.steps.extend(taken.then_some(step));
        taken
    }

    fn count(&mut self, step: Step) -> bool {
        let kind = step.to_string().split(' ').next().unwrap().to_owned();
        let taken = self.take(step);
        self.counts.entry(kind).or_default()[usize::from(taken)] += 1;
        taken
    }

    fn combination(&mut self) -> Combination {
        let rows = self.dice.subset(self.walk.node.row_count(), 3);
        let rows = rows.into_iter().map(|row| (row, (1 + self.dice.below(3)).into())).collect();
        Combination { objective: self.dice.below(3).into(), rows }
    }

    fn literals(&mut self) -> Vec<Literal> {
        let variables = self.dice.subset(self.walk.node.ranges.len(), 3).into_iter();
        variables.map(|variable| Literal { variable, is_one: self.dice.below(2) == 0 }).collect()
    }

    /// A step that opens no subtree.
    fn offer(&mut self) -> Step {
        let node = &self.walk.node;
        let (variables, rows, sight) = (node.ranges.len(), node.row_count(), &node.context.sight);
        let (positions, targets) = (sight.positions(), sight.targets());
        let may_move = node.context.shape == Shape::Any && !node.has_definitions();
        let free = (0..positions).filter(|&p| node.ranges[p] == [0, 1]).collect_vec();
        match self.dice.below(10) {
            0 | 1 if !free.is_empty() && (may_move || self.dice.below(8) == 0) => Step::Dominated {
                position: free[self.dice.below(free.len())],
                by: self.dice.below(positions),
            },
            2 => Step::Implied { target: self.dice.below(targets), by: self.dice.below(targets) },
            3 => Step::Clique(self.dice.subset(positions, 3)),
            4 => Step::Separator(self.dice.subset(positions, 3)),
            9 if node.context.shape == Shape::Connected || self.dice.below(8) == 0 => {
                let count = node.context.graph.len();
                let taken = (0..positions).filter(|&p| node.ranges[p][0] > 0).collect_vec();
                let any = self.dice.below(positions);
                let root = taken.get(self.dice.below(taken.len() + 1)).copied().unwrap_or(any);
                let region = |_| {
                    let vertices = self.dice.subset(count, 3);
                    let inside = vertices.first().copied().unwrap_or(0);
                    // A vertex is a witness only for sets with one position on each vertex, and
                    // the Roman points here may have two.
                    let vertex = if positions > count { positions + inside } else { inside };
                    let witness =
                        [vertex, positions + inside, positions + self.dice.below(targets)];
                    let weight = [1, 2][self.dice.below(2)];
                    Region { weight, witness: witness[self.dice.below(3)], vertices }
                };
                Step::Growth { root, regions: (0..any % 3).map(region).collect() }
            }
            5 if variables < positions + targets + 2 && self.dice.below(2) == 0 => {
                let least = 1 + self.dice.below(2);
                Step::Define { variable: variables, least, literals: self.literals() }
            }
            5 | 6 => {
                Step::Fix { variables: vec![self.dice.below(variables)], by: self.combination() }
            }
            _ => {
                // Writing over a definition's row would leave some true goals without a proof.
                let overwrites = matches!(self.steps.last(), Some(Step::Clause(_)));
                Step::Clause(Clause {
                    row: rows - usize::from(overwrites && self.dice.below(2) == 0),
                    literals: self.literals(),
                    hints: (0..rows).map(|_| self.dice.below(rows)).collect(),
                    finish: (self.dice.below(2) == 0).then(|| self.combination()),
                })
            }
        }
    }

    /// `None` if a false lemma has ended the attempt. Otherwise whether the subtree was completed,
    /// which must be whether its goal holds.
    fn subtree(&mut self) -> Option<bool> {
        let holds = self.goal_holds();
        for _ in 0..OFFERS {
            let step = self.offer();
            if !self.count(step.clone()) {
                continue;
            }
            if let Step::Define { variable, least, literals } = step {
                self.definitions.insert(variable, (least, literals));
            }
            assert_eq!(self.goal_holds(), holds, "{:?}", self.steps);
            for (z, row) in self.points().iter().cartesian_product(&self.walk.node.lemmas) {
                assert!(value(row, z) >= row.least, "{z:?} {:?}", self.steps);
            }
        }
        if self.walk.pending.len() < 3 && self.dice.below(6) == 0 {
            self.lemma()?;
        }
        let closed = self.close() || self.split()?;
        assert_eq!(closed, holds, "{:?}", self.steps);
        Some(closed)
    }

    fn lemma(&mut self) -> Option<()> {
        let variables = self.dice.subset(self.walk.node.ranges.len(), 3).into_iter();
        let terms = variables.map(|j| (j, [-2, -1, 1, 1, 2][self.dice.below(5)])).collect_vec();
        let row = Inequality::linear(terms.iter().map(|&(j, a)| (j, Int::from(a))), Int::ZERO);
        let least = self.points().iter().map(|z| value(&row, z)).min().unwrap_or_default();
        let least = least.to_i64().unwrap() + i64::from(self.dice.below(5) == 0);
        assert!(self.count(Step::Lemma { least, terms }));
        self.subtree()?.then_some(())
    }

    /// The positions that a scan may decide, shuffled, and now and then one more of any kind.
    fn order(&mut self) -> Vec<usize> {
        let Walk { node, goal, .. } = &self.walk;
        let positions = node.context.sight.positions();
        let is_free = |&u: &usize| node.ranges[u][0] < node.ranges[u][1];
        let options = (0..positions).filter(|&u| goal.coefficient(u).is_positive()).filter(is_free);
        let mut order = options.collect_vec();
        if order.is_empty() || self.dice.below(4) == 0 {
            order.push(self.dice.below(positions));
        }
        order.sort_by_cached_key(|_| self.dice.below(100));
        order
    }

    /// Tries a random leaf, and then those that close a node whose variables are all fixed.
    fn close(&mut self) -> bool {
        let random = Step::Leaf(self.combination());
        let targets = self.dice.subset(self.walk.node.context.sight.targets(), 3);
        let scan = Step::Scan { targets: targets.clone(), order: self.order() };
        let mut tried = [scan, Step::Search(targets.clone())].into_iter();
        if !targets.is_empty() && tried.any(|step| self.count(step)) || self.count(random) {
            return true;
        }
        let node = &self.walk.node;
        if node.ranges.iter().all(|[low, high]| low == high) {
            let chosen = (0..node.context.sight.positions()).filter(|&p| node.ranges[p][0] > 0);
            let cliques = chosen.combinations(2).map(Step::Clique).collect_vec();
            cliques.into_iter().for_each(|step| _ = self.take(step));
            self.take(Step::Separator(Vec::new()));
        }
        let broken = |row| Combination { objective: Int::ZERO, rows: vec![(row, Int::ONE)] };
        let goal = Combination { objective: Int::ONE, rows: Vec::new() };
        let mut leaves = (0..self.walk.node.row_count()).map(broken).chain([goal]);
        leaves.any(|by| self.take(Step::Leaf(by)))
    }

    fn split(&mut self) -> Option<bool> {
        let node = &self.walk.node;
        let free = node.ranges.iter().positions(|[low, high]| low < high).collect_vec();
        if free.is_empty() {
            return Some(false);
        }
        let variable = free[self.dice.below(free.len())];
        let (threshold, count) = (node.ranges[variable][1], node.context.graph.len());
        let split = |generators| Step::Split { variable, threshold, generators };
        let mut swaps = (0..count).map(|other| split(vec![vec![vec![variable % count, other]]]));
        let symmetric = swaps.any(|step| self.take(step));
        self.counts.entry("symmetry".into()).or_default()[usize::from(symmetric)] += 1;
        assert!(symmetric || self.take(split(Vec::new())));
        // A symmetric split may narrow the second branch only if the first holds.
        Some(self.subtree()? && self.subtree()?)
    }
}

#[test]
fn a_random_tree_is_completed_exactly_if_its_claim_is_true() {
    let (mut counts, mut ended) = (Counts::new(), [0, 0]);
    for seed in 0..CASES {
        let (mut dice, work) = (Dice::new(seed), Work::new(usize::MAX));
        let case = Case::random(&mut dice, &work);
        let proof = Proof::new(None, Bound::Trivial);
        let context = Context::new(&case.problem, &proof, &work).unwrap();
        let linear = |least: i64| Inequality::linear(case.goal.iter().cloned(), least.into());
        let best = case.points.iter().map(|z| value(&linear(0), z).to_i64().unwrap()).min();
        for excess in [0, 1] {
            let (loss, node) = (best.unwrap_or(99) + excess, Node::root(&context, &case.program));
            let (node, goal) = (node.unwrap(), linear(loss));
            let (combiner, (pending, propagator)) =
                (Combiner::new(&node, &goal), Default::default());
            let walk = Walk { node, goal, pending, combiner, propagator, complete: false };
            let (steps, definitions) = Default::default();
            let (case, dice, counts) = (&case, &mut dice, &mut counts);
            let mut prover = Prover { walk, case, dice, counts, steps, definitions };
            let Some(completed) = prover.subtree() else { continue };
            assert_eq!(completed, excess == 0 || best.is_none(), "seed {seed}");
            ended[usize::from(completed)] += 1;

            // The same steps as text, under the question's own program.
            let passes = |loss: i64| {
                let steps = prover.steps.iter().map(Line::from).collect();
                let proof = Cover { loss: loss.into(), steps };
                match case.problem.question {
                    Question::MaxDomination { budget } => {
                        cover::max_domination(&context, budget, &proof)
                    }
                    question => cover::domination(&context, question.variant().demand, &proof),
                }
                .is_ok()
            };
            assert_eq!(passes(loss), completed, "seed {seed}");
            assert!(best.is_none_or(|best| !passes(best + 1)), "seed {seed}");
        }
    }
    println!("{counts:?} {ended:?}");
    assert!(ended.iter().all(|&count| count > CASES / 3), "{ended:?}");
    assert_eq!(counts.len(), 13);
    for (kind, [rejected, accepted]) in counts {
        // Few nodes have a symmetry, and every split looks for one.
        let is_fair = kind == "symmetry" || 50 * accepted > rejected;
        assert!(accepted >= 50 && is_fair, "{kind}: {accepted} to {rejected}");
    }
}
