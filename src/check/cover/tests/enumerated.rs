//! Each part of the rule against an enumeration of what it stands for.

use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{one_on_path, rejected};
use crate::certificate::Cover;
use crate::certificate::cover::{Combination, Line, Step};
use crate::check::cover::combination::Combiner;
use crate::check::cover::node::Node;
use crate::check::cover::{Inequality, Program, heterogeneous, reductions};
use crate::check::{CheckError, Context};
use crate::model::{Graph, Int, Polytope, Real, Work};

const TWO_ROBOTS: Program = Program { demand: 2, fewest: 2, most: 2, capacity: 2, shortfall: 2 };

fn path(count: usize) -> Graph {
    Graph::new(count, &(1..count).map(|v| [v - 1, v]).collect_vec()).unwrap()
}

/// Appends a tree with a branch for each way to extend `placed`. It proves the true least loss.
fn try_every_placement(graph: &Graph, robots: usize, placed: &[usize], steps: &mut Vec<Step>) {
    let split = |variable, threshold| Step::Split { variable, threshold, generators: Vec::new() };
    let broken =
        |row| Step::Leaf(Combination { objective: Int::ZERO, rows: vec![(row, Int::ONE)] });
    let (count, used) = (graph.len(), placed.iter().sum::<usize>());
    if used > robots {
        steps.push(broken(count));
    } else if placed.len() < count {
        for here in (0..=robots).rev() {
            steps.extend((here > 0).then(|| split(placed.len(), here)));
            try_every_placement(graph, robots, &[placed, &[here]].concat(), steps);
        }
    } else if used < robots {
        steps.push(broken(count + 1));
    } else {
        let short = |v: usize| robots - graph.closed(v).iter().map(|&u| placed[u]).sum::<usize>();
        let targets = (0..count).filter(|&v| short(v) > 0).collect_vec();
        steps.extend(targets.iter().map(|&v| split(count + v, short(v))));
        steps.push(Step::Leaf(Combination { objective: Int::ONE, rows: Vec::new() }));
        steps.extend(targets.into_iter().rev().map(broken));
    }
}

#[test]
fn the_floors_tables_give_the_least_expected_loss() {
    for (count, robots, p, q) in [(4, 1, 2, 11), (5, 2, 2, 13), (4, 3, 3, 17), (5, 3, 1, 7)] {
        let (graph, work) = (path(count), Work::for_file(0));
        let polytope = Polytope::with_floor(format!("{p}/{q}").parse().unwrap());
        let context = Context::plain(&graph, &polytope, &work);

        let mass = |home: usize, u: usize| if u == home { q - (count - 1) * p } else { p };
        let miss = |home, v| q - graph.closed(v).iter().map(|&u| mass(home, u)).sum::<usize>();
        let loss = |homes: Vec<usize>| -> usize {
            (0..count).map(|v| homes.iter().map(|&home| miss(home, v)).product::<usize>()).sum()
        };
        let least = (0..count).combinations_with_replacement(robots).map(loss).min().unwrap();

        let mut steps = Vec::new();
        try_every_placement(&graph, robots, &[], &mut steps);
        let claim = |loss: usize| {
            let proof = Cover { loss: loss.into(), steps: steps.iter().map(Line::from).collect() };
            heterogeneous(&context, robots, &proof)
        };
        let unit: usize = std::iter::repeat_n(q, robots).product();
        assert_eq!(claim(least).unwrap() * Real::from(unit), Real::from(count * unit - least));
        let too_much = claim(least + 1);
        assert!(matches!(too_much, Err(CheckError::Rejected { condition: "leaf-bound", .. })));
    }
}

#[test]
fn a_target_is_implied_only_by_its_own_shortfall() {
    // Target 0 may be left short, so its row implies that of target 1 only once variable 6 is 1.
    for variable in 0..10 {
        let end = if variable == 6 { "tree-complete" } else { "implied-needs-cover" };
        rejected(&one_on_path(&[&format!("split {variable} 1"), "implied 1 0"]), end);
    }
}

#[test]
fn an_orbit_keeps_to_positions_or_to_shortfalls() {
    let (graph, polytope, work) = (path(5), Polytope::default(), Work::for_file(0));
    let context = Context::plain(&graph, &polytope, &work);
    let node = Node::root(&context, &TWO_ROBOTS).unwrap();
    let goal = Inequality::linear(std::iter::empty(), Int::ZERO);
    let mirror = [vec![vec![0, 4], vec![1, 3]]];
    for orbit in [vec![0, 4], vec![1, 3], vec![2], vec![5, 9], vec![6, 8], vec![7]] {
        for &variable in &orbit {
            assert_eq!(reductions::orbit(&node, &goal, variable, &mirror).unwrap(), orbit);
        }
    }
}

#[test]
fn a_target_is_open_until_lower_bounds_meet_its_demand() {
    let (graph, polytope, work) = (path(3), Polytope::default(), Work::for_file(0));
    let context = Context::plain(&graph, &polytope, &work);
    let mut node = Node::root(&context, &TWO_ROBOTS).unwrap();
    let open = |node: &Node| (0..3).filter(|&v| node.is_open(v)).collect_vec();
    node.narrow(0, [1, 2]).unwrap();
    let mark = node.mark();
    node.narrow(3, [1, 2]).unwrap();
    assert_eq!(open(&node), [1, 2]);
    node.narrow(0, [2, 2]).unwrap();
    assert_eq!(open(&node), [2]);
    node.undo(mark).unwrap();
    assert_eq!(open(&node), [0, 1, 2]);
}

proptest! {
    #![proptest_config(Config { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    /// A part of the box is refuted exactly if the goal, less the weighted slack of the rows, is
    /// above `least − 1` at each of its points.
    #[test]
    fn leaves_and_fixings_are_tight(
        ends in prop::collection::vec([0..3usize, 0..3usize], 6),
        costs in prop::collection::vec(-3..=3i64, 6),
        tables in prop::collection::vec([0..9i64, 0..9i64, 0..9i64], 2),
        weights in prop::collection::vec(0..4i64, 5),
        objective in 1..3i64,
    ) {
        let (graph, polytope, work) = (path(3), Polytope::default(), Work::for_file(0));
        let context = Context::plain(&graph, &polytope, &work);
        let mut node = Node::root(&context, &TWO_ROBOTS).unwrap();
        for (variable, &[a, b]) in ends.iter().enumerate() {
            node.narrow(variable, [a.min(b), a.max(b)]).unwrap();
        }
        let relaxed = |point: &[usize]| {
            let z = point.iter().map(|&x| i64::try_from(x).unwrap()).collect_vec();
            let dot = |a: &[i64], b: &[i64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<i64>();
            let lost = tables[0][point[3]] + tables[1][point[4]] + tables[0][point[5]];
            let all = z[0] + z[1] + z[2];
            let slack = [z[0] + z[1] + z[3] - 2, all + z[4] - 2, z[1] + z[2] + z[5] - 2, 2 - all, all - 2];
            objective * (dot(&costs, &z) + lost) - dot(&weights, &slack)
        };
        let points = node.ranges.iter().map(|&[low, high]| low..=high).multi_cartesian_product();
        let values = points.map(|point| (relaxed(&point), point)).collect_vec();
        let proved = |value: i64| (value + objective - 1).div_euclid(objective);
        let best = proved(values.iter().map(|entry| entry.0).min().unwrap());

        let rows = weights.iter().map(|&weight| Int::from(weight)).enumerate().collect();
        let by = Combination { objective: objective.into(), rows };
        for least in best..best + 4 {
            let goal = Inequality {
                terms: costs.iter().map(|&cost| Int::from(cost)).enumerate().collect(),
                tables: (2..).zip(tables.iter().map(|table| table.map(Int::from).to_vec())).collect(),
                least: least.into(),
            };
            let mut combiner = Combiner::new(&node, &goal);
            prop_assert_eq!(combiner.leaf(&node, &goal, &by).is_ok(), least == best);
            for j in 0..6 {
                let (mark, [low, high]) = (node.mark(), node.ranges[j]);
                let holds = |&end: &usize| {
                    low < high && values.iter().all(|(value, z)| z[j] == end || proved(*value) >= least)
                };
                let fixed = combiner.fix(&mut node, &goal, &by, &[j]).ok().map(|()| node.ranges[j]);
                prop_assert_eq!(fixed, [low, high].into_iter().find(holds).map(|end| [end; 2]));
                node.undo(mark).unwrap();
            }
        }
    }
}
