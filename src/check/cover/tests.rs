mod clauses;
mod enumerated;
mod scan;
mod search;

use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use super::node::Node;
use super::{Inequality, Program, reductions};
use crate::certificate::cover::{Combination, Line, Step};
use crate::check::testing::{accepted, certificate, coverage, judge, rejected, with};
use crate::check::{CheckError, Context, Status};
use crate::model::limits::{MAX_OPEN_FACTS, MAX_STEP_NUMBERS};
use crate::model::{Graph, Int, Polytope, Work};

/// The domination number, claimed to be the size of `set`.
fn domination(family: &str, set: &[usize], steps: &[&str]) -> Value {
    let instance = json!({"quantity": "domination", "robots": null, "graph": {"family": family}});
    let bound = json!({"cover": {"loss": set.len(), "steps": steps}});
    let size = set.len().to_string();
    certificate(instance, [&size, &size], json!({"strategy": {"set": set}, "bound": bound}))
}

/// The false claim that the path on 3 vertices needs two robots.
fn two_on_short_path(steps: &[&str]) -> Value {
    domination("path:3", &[0, 2], steps)
}

/// One robot sees 3 of the 5 vertices of a path.
fn one_on_path(steps: &[&str]) -> Value {
    let instance =
        json!({"quantity": "max-domination", "robots": 1, "graph": {"family": "path:5"}});
    let bound = json!({"cover": {"loss": 2, "steps": steps}});
    certificate(instance, ["3", "3"], json!({"strategy": {"set": [1]}, "bound": bound}))
}
const ONE_ON_PATH: &str = "leaf 1 1 1 1 1 1 3";

/// Two coordinated robots on a path of 3 vertices, whose worst case is 1.
fn priced(weights: [i64; 3], prices: [i64; 3], loss: i64, steps: &[&str]) -> Value {
    let joint = json!({"configurations": [[1, 1]], "weights": {"den": 1, "values": [1]}});
    let linearise = json!({
        "weights": {"den": 1, "values": weights},
        "prices": {"den": 1, "values": prices},
        "cover": {"loss": loss, "steps": steps},
    });
    let proof = json!({"strategy": {"joint": joint}, "bound": {"linearise": linearise}});
    certificate(coverage("path:3", "cent", "worst", 2), ["1", "1"], proof)
}

/// Two robots on the middle of that path, with a floor of 1/4: each end is missed with chance 1/16.
fn floored(steps: &[&str]) -> Value {
    let mut instance = coverage("path:3", "het", "avg", 2);
    instance["polytope"] = json!({"floor": "1/4"});
    let group = json!({"robots": 2, "point": {"mass": {"den": 4, "values": [1, 2, 1]}}});
    let bound = json!({"cover": {"loss": 2, "steps": steps}});
    certificate(
        instance,
        ["23/8"; 2],
        json!({"strategy": {"independent": [group]}, "bound": bound}),
    )
}

#[track_caller]
fn exact(certificate: &Value) {
    assert_eq!(accepted(certificate).status, Status::Exact);
}

#[test]
fn each_question_has_a_one_leaf_proof() {
    exact(&domination("cycle:5", &[0, 2], &["leaf 3 1 1 1 1 1"]));
    exact(&domination("cycle:5", &[0, 2], &["leaf 30 *5 2 2 2 2 2"]));
    exact(&one_on_path(&[ONE_ON_PATH]));
    exact(&priced([1, 1, 1], [1, 1, 1], 2, &["leaf 1 -4 1"]));
    exact(&floored(&["leaf 1"]));
}

#[test]
fn a_loss_that_is_off_by_one_is_rejected() {
    let loss = "/proof/bound/cover/loss";
    rejected(&with(&one_on_path(&[ONE_ON_PATH]), loss, json!(3)), "leaf-bound");
    rejected(&with(&floored(&["leaf 1"]), loss, json!(3)), "leaf-bound");
    rejected(&priced([1, 1, 1], [1, 1, 1], 3, &["leaf 1 -4 1"]), "leaf-bound");
    rejected(&with(&one_on_path(&[ONE_ON_PATH]), loss, json!(1)), "upper-bound");
    rejected(&with(&floored(&["leaf 1"]), loss, json!(1)), "upper-bound");
}

#[test]
fn a_bound_that_is_already_an_integer_is_not_rounded_up() {
    let error = judge(&domination("cycle:6", &[0, 2, 4], &["leaf 3 1 1 1 1 1 1"])).unwrap_err();
    let message =
        "proof.bound.cover.steps[0]: at least 3 is claimed, but the leaf gives 2 [leaf-bound]";
    assert_eq!(error.to_string(), message);
    rejected(&two_on_short_path(&["leaf 0"]), "leaf-bound");
}

#[test]
fn rounding_is_to_the_unit_of_both_denominators() {
    // In sixths, one of three targets is missed for 3, and each of two robots pays 2.
    let sixths = |loss: i64| {
        let thirds = json!({"den": 3, "values": [1, 1, 1]});
        let joint = json!({"configurations": [[1, 3], [1, 5], [3, 5]], "weights": thirds});
        let linearise = json!({
            "weights": {"den": 2, "values": [1, 0, 0, 1, 0, 0, 1]},
            "prices": {"den": 3, "values": [1, 1, 1, 1, 1, 1, 1]},
            "cover": {"loss": loss, "steps": ["leaf 1 3 -2 3 -2 3 1"]},
        });
        let proof = json!({"strategy": {"joint": joint}, "bound": {"linearise": linearise}});
        certificate(coverage("path:7", "cent", "worst", 2), ["2/3"; 2], proof)
    };
    exact(&sixths(7));
    rejected(&sixths(6), "upper-bound");
    rejected(&sixths(8), "leaf-bound");
    rejected(&sixths(12), "leaf-bound");

    let root = json!({"polynomial": ["-2", "0", "1"], "interval": ["1", "2"]});
    let algebraic = with(&priced([1; 3], [0; 3], 0, &["leaf 1"]), "/proof/field", root);
    for number in [json!(["0", "1"]), json!(["1/2"])] {
        let pointer = "/proof/bound/linearise/weights/values/0";
        rejected(&with(&algebraic, pointer, number), "cover-integers");
    }
}

#[test]
fn a_tree_must_be_whole() {
    rejected(&two_on_short_path(&[]), "tree-complete");
    rejected(&two_on_short_path(&["split 0 1", "leaf 1 -2 1"]), "tree-complete");
    rejected(&two_on_short_path(&["lemma 1|0 1|1 1", "leaf 1 1"]), "tree-complete");
    rejected(&one_on_path(&[ONE_ON_PATH, ONE_ON_PATH]), "tree-ended");
    exact(&one_on_path(&["split 0 1", ONE_ON_PATH, ONE_ON_PATH]));
}

#[test]
fn branches_leave_no_gap() {
    // With these prices, only one robot on each end loses nothing. The leaves close `x_0 = 2` and
    // `x_0 = 0`, so the value 1 between them must be noticed.
    let steps = ["split 0 2", "leaf 1 -2 1 1", "leaf 1 1"];
    let error = judge(&priced([1, 0, 1], [0, 1, 0], 1, &steps)).unwrap_err().to_string();
    assert!(error.contains("steps[2]") && error.ends_with("[leaf-bound]"), "{error}");
    rejected(&two_on_short_path(&["split 0 1/2"]), "well-formed");
    rejected(&two_on_short_path(&["split 0 0"]), "split-inside");
    rejected(&two_on_short_path(&["split 0 2"]), "split-inside");
}

#[test]
fn no_fact_outlives_its_subtree() {
    let first = "leaf 1 -2 1";
    rejected(&two_on_short_path(&["split 0 1", first, first]), "leaf-bound");
    let lemma = ["split 0 1", "lemma 2|0 1|1 1|2 1", first, "leaf 1 -5 1", "leaf 1 -5 1"];
    rejected(&two_on_short_path(&lemma), "index-in-range");
    rejected(&two_on_short_path(&["lemma 2|0 1|1 1|2 1", "leaf 1 -5 1"]), "index-in-range");
    // The lemma's goal makes the middle dear, which says nothing about the outer goal.
    let inner = ["lemma 0|1 1", "fix 1|1", "leaf 1", "leaf 1 1 0 1"];
    rejected(&two_on_short_path(&inner), "leaf-bound");
    // An implied target is open again in the second branch, so it can be implied anew.
    let implied = ["split 3 1", "implied 1 0", "leaf 1 1 -2 1", "implied 1 0", "leaf 0"];
    let error = judge(&domination("path:4", &[1, 2], &implied)).unwrap_err().to_string();
    assert!(error.contains("steps[4]"), "{error}");
}

#[test]
fn lemmas_serve_as_cuts_and_components() {
    let cut = ["lemma 2|0 1|1 1|2 1|3 1", "leaf 3 1 1 1 1", "leaf 1 -6 1"];
    exact(&domination("cycle:4", &[0, 1], &cut));
    let parts = ["lemma 1|0 1|1 1", "leaf 1 1", "lemma 1|2 1|3 1", "leaf 1 -3 1", "leaf 1 -6 1 1"];
    exact(&domination("path:4", &[1, 2], &parts));
    let overlapping =
        ["lemma 1|0 1|1 1", "leaf 1 1", "lemma 1|1 1|2 1", "leaf 1 -2 1", "leaf 1 -5 1 1"];
    rejected(&two_on_short_path(&overlapping), "leaf-bound");
    rejected(&two_on_short_path(&["lemma 2|0 1|1 1", "leaf 1 1"]), "leaf-bound");
    rejected(&two_on_short_path(&["lemma 2|1 1|1 1"]), "ascending");
}

#[test]
fn fixing_needs_the_rest_of_the_range_refuted() {
    // A robot on an end of the path sees too little to beat 2 vertices.
    let beat_two = with(
        &one_on_path(&["fix 0 4|1 1 1 1 1 1 3", "leaf 0"]),
        "/proof/bound/cover/loss",
        json!(3),
    );
    assert!(judge(&beat_two).unwrap_err().to_string().contains("steps[1]"));
    rejected(
        &with(&beat_two, "/proof/bound/cover/steps/0", json!("fix 1|1 1 1 1 1 1 3")),
        "fix-bound",
    );
    rejected(&two_on_short_path(&["fix 0|0 1"]), "fix-bound");
    rejected(&two_on_short_path(&["fix 3|0 1"]), "fix-free");
    rejected(&two_on_short_path(&["fix 0 0|0 1"]), "ascending");
    exact(&domination("path:3", &[1], &["dominated 0 1", "fix 1|0 1", "leaf 1"]));
}

#[test]
fn dominance_has_side_conditions() {
    rejected(&two_on_short_path(&["dominated 1 1"]), "dominated-by-another");
    rejected(&two_on_short_path(&["dominated 1 0"]), "dominated-targets");
    rejected(&two_on_short_path(&["dominated 0 1", "dominated 0 1"]), "dominated-free");
    let twins = ["dominated 0 1", "dominated 1 0"];
    rejected(&domination("complete:2", &[0, 1], &twins), "dominated-room");
    exact(&domination(
        "path:4",
        &[1, 2],
        &["dominated 0 1", "fix 1|0 1", "dominated 2 3", "leaf 1 -3 1"],
    ));
}

#[test]
fn prices_and_floors_forbid_some_dominance() {
    rejected(&priced([1; 3], [0, 1, 0], 0, &["dominated 0 1"]), "dominated-price");
    // Once only one robot fits on the middle, the other has nowhere to go.
    let crowded = ["split 1 2", "leaf 1", "dominated 0 1"];
    rejected(&priced([1; 3], [0; 3], 0, &crowded), "dominated-room");
    // A target of no weight may be given up, but not one whose loss is a table.
    exact(&priced([1, 1, 0], [0; 3], 0, &["dominated 1 0", "leaf 1"]));
    rejected(&priced([1; 3], [0; 3], 0, &["dominated 1 0"]), "dominated-targets");
    rejected(&floored(&["dominated 1 0"]), "dominated-targets");
    // One robot settles a target's coverage, but with a floor a second still pays.
    let settled = ["split 2 1", "dominated 1 0", "leaf 1", "leaf 1"];
    exact(&priced([1; 3], [0; 3], 0, &settled));
    rejected(&floored(&settled), "dominated-targets");
}

#[test]
fn implied_targets_have_side_conditions() {
    rejected(&two_on_short_path(&["implied 0 0"]), "implied-by-another");
    rejected(&two_on_short_path(&["implied 0 1"]), "implied-positions");
    let circular = ["implied 0 1", "implied 1 0"];
    rejected(&domination("complete:2", &[0, 1], &circular), "implied-by-another");
    rejected(&one_on_path(&["implied 1 0"]), "implied-needs-cover");
    exact(&domination("path:4", &[1, 2], &["implied 2 3", "dominated 1 0", "leaf 1 1 -2 1"]));
}

#[test]
fn a_symmetry_must_keep_graph_goal_and_ranges() {
    let turn = ["split 0 1|0 1 2 3", "leaf 1 -2 1", "leaf 0 1"];
    exact(&domination("cycle:4", &[0, 1], &turn));
    rejected(&domination("cycle:4", &[0, 1], &["split 0 1", turn[1], turn[2]]), "leaf-bound");
    rejected(&two_on_short_path(&["split 0 1|0 1 2"]), "preserves-graph");
    rejected(&two_on_short_path(&["split 0 1|0 2,2 1"]), "permutation");
    rejected(&two_on_short_path(&["dominated 2 1", "split 0 1|0 2"]), "preserves-ranges");
    rejected(&one_on_path(&["split 5 1", "split 0 1|0 4,1 3"]), "preserves-ranges");
    rejected(&priced([1; 3], [0, 0, 1], 0, &["split 0 1|0 2"]), "preserves-goal");
    rejected(&priced([1, 1, 2], [0; 3], 0, &["split 0 1|0 2"]), "preserves-goal");
    rejected(&two_on_short_path(&["lemma 1|0 1", "split 0 1|0 2"]), "preserves-goal");
}

#[test]
fn malformed_steps_are_rejected() {
    let far =
        ["split 6 1", "leaf 1 -5 1", "dominated 0 3", "implied 3 0", "fix 6|1", "lemma 1|6 1"];
    let huge = "leaf 1 -9223372036854775807 -9223372036854775807 -9 1 1";
    for step in far.into_iter().chain(["split 0 1|0 3", huge]) {
        rejected(&two_on_short_path(&[step]), "index-in-range");
    }
    let signs = ["leaf -1 1", "leaf 1 *-1 1", "leaf 1 *0 1", "leaf 1 --1", "split -1 1"];
    let shapes = ["", "leaf", "leaf 1 ", "leaf 1|1", "fix 0", "cut 1", "split 0 1 1", "lemma 1|0"];
    for step in signs.into_iter().chain(shapes) {
        rejected(&two_on_short_path(&[step]), "well-formed");
    }
}

#[test]
fn the_rule_bounds_only_its_own_questions() {
    let cent = with(&floored(&["leaf 1"]), "/instance/model", json!("cent"));
    rejected(&cent, "bound-kind");
    rejected(&with(&floored(&["leaf 1"]), "/instance/objective", json!("worst")), "bound-kind");
    rejected(
        &with(&two_on_short_path(&[]), "/proof/bound", json!({"linearise": {}})),
        "bound-kind",
    );
    let linearise = "/proof/bound/linearise";
    let bare = with(&priced([1; 3], [0; 3], 0, &[]), &format!("{linearise}/cover"), Value::Null);
    rejected(&bare, "cover-given");
    let single = with(&bare, "/instance/robots", json!(1));
    let single = with(&single, "/proof/strategy/joint/configurations", json!([[1]]));
    rejected(&single, "prices-need-cover");

    let (graph, work) = (Graph::new(3, &[]).unwrap(), Work::for_file(0));
    let polytope = Polytope::with_floor("1/2".parse().unwrap());
    let proof = crate::certificate::Cover { loss: Int::ZERO, steps: Vec::new() };
    let refused = super::heterogeneous(&Context::plain(&graph, &polytope, &work), 2, &proof);
    assert!(matches!(refused, Err(CheckError::Rejected { condition: "floor-fits", .. })));
}

#[test]
fn a_set_must_do_what_is_claimed() {
    let set = "/proof/strategy/set";
    rejected(&domination("path:3", &[0], &["leaf 1 1"]), "set-dominates");
    rejected(&domination("path:3", &[1, 1], &["leaf 1 1"]), "ascending");
    rejected(&with(&one_on_path(&[ONE_ON_PATH]), set, json!([1, 3])), "set-within-budget");
    rejected(&with(&one_on_path(&[ONE_ON_PATH]), set, json!([0])), "lower-bound");
    let group = json!({"independent": []});
    rejected(&with(&two_on_short_path(&[]), "/proof/strategy", group), "strategy-kind");
    let trivial = |certificate: Value| with(&certificate, "/proof/bound", json!("trivial"));
    exact(&trivial(domination("path:3", &[1], &[])));
    rejected(&trivial(two_on_short_path(&[])), "lower-bound");
    rejected(&trivial(one_on_path(&[])), "upper-bound");
}

#[test]
fn a_very_deep_tree_needs_no_stack() {
    const DEPTH: usize = 50_000;
    // Nested lemmas that say `0 ≥ 0`, and in the innermost a split on every vertex.
    let mut steps = vec!["lemma 1|0 1|1 1".to_string(), "leaf 1 1".into()];
    steps.extend((0..DEPTH).map(|_| "lemma 0".to_string()));
    steps.extend((0..DEPTH).map(|u| format!("split {u} 1")));
    steps.extend((0..2 * DEPTH).map(|_| "leaf 1".to_string()));
    steps.push(format!("leaf 1 -{} 1", DEPTH + 2));
    let set = (0..DEPTH).collect_vec();
    let deep =
        domination(&format!("path:{DEPTH}"), &set, &steps.iter().map(|s| &s[..]).collect_vec());
    let deep = with(&with(&deep, "/proof/bound/cover/loss", json!(1)), "/claim/lower", json!("1"));
    assert_eq!(accepted(&deep).status, Status::Open);
}

#[test]
fn large_steps_meet_a_limit() {
    let is_limited = |certificate: &Value| matches!(judge(certificate), Err(CheckError::Limit(_)));
    assert!(is_limited(&two_on_short_path(&[&format!("leaf 1{}", " 0".repeat(MAX_STEP_NUMBERS))])));
    let long = format!("leaf 1{}", "0".repeat(20_000));
    assert!(is_limited(&domination("path:20000", &(0..20_000).collect_vec(), &[&long])));
    let robots = with(&floored(&["leaf 1"]), "/instance/robots", json!(100_000));
    assert!(is_limited(&with(&robots, "/proof/strategy/independent/0/robots", json!(100_000))));

    let (graph, polytope, work) =
        (Graph::new(1, &[]).unwrap(), Polytope::default(), Work::new(999));
    let context = Context::plain(&graph, &polytope, &work);
    let program = Program { demand: 1, fewest: 0, most: 1, capacity: 1, shortfall: 0 };
    let mut node = Node::root(&context, &program).unwrap();
    assert!(node.hold(MAX_OPEN_FACTS).is_ok() && node.hold(1).is_err());
}

#[test]
fn steps_survive_being_written() {
    let long = |times: i64| Int::from(10).pow(30) * Int::from(times);
    let by =
        Combination { objective: 6.into(), rows: vec![(0, long(2)), (2, long(3)), (9, long(1))] };
    let steps = [
        Step::Split {
            variable: 3,
            threshold: 2,
            generators: vec![vec![vec![0, 1], vec![2, 3]], vec![vec![4, 5]]],
        },
        Step::Fix { variables: vec![1, 4], by: by.clone() },
        Step::Leaf(by),
        Step::Dominated { position: 1, by: 2 },
        Step::Implied { target: 2, by: 1 },
        Step::Clique(vec![0, 2]),
        Step::Separator(Vec::new()),
        Step::Growth {
            root: 3,
            regions: vec![
                crate::certificate::cover::Region {
                    weight: 7,
                    witness: 9,
                    vertices: vec![0, 2]
                };
                2
            ],
        },
        Step::Lemma { least: -3, terms: vec![(0, -1), (7, 2)] },
    ];
    assert_eq!(steps[2].to_string(), format!("leaf 6 *{} 2 0 3 -6 1", long(1)));
    for step in steps {
        assert_eq!(Line::from(&step).step().unwrap(), step);
    }
}

/// The least value of the goal over the node's points.
fn brute_force(node: &Node, goal: &Inequality) -> Option<Int> {
    let (graph, program) = (node.context.graph, node.program);
    let points = node.ranges.iter().map(|&[low, high]| low..=high).multi_cartesian_product();
    let feasible = points.filter(|z| {
        let seen = |v: usize| graph.closed(v).iter().map(|&u| z[u]).sum::<usize>();
        (program.fewest..=program.most).contains(&z[..graph.len()].iter().sum())
            && (0..graph.len()).all(|v| seen(v) + z[graph.len() + v] >= program.demand)
    });
    feasible.map(|z| goal.terms.iter().map(|(j, times)| times * Int::from(z[*j])).sum()).min()
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn accepted_reductions_keep_the_optimum(
        edges in prop::collection::vec([0..4usize, 0..4usize], 0..6),
        costs in prop::collection::vec(-1..=2i64, 8),
        kind in 0..4usize,
        moves in prop::collection::vec((0..8u8, 0..4usize, 0..4usize), 12),
    ) {
        let (graph, polytope, work) = (Graph::new(4, &edges).unwrap(), Polytope::default(), Work::for_file(0));
        let context = Context::plain(&graph, &polytope, &work);
        let [demand, fewest, most, capacity, shortfall] =
            [[1, 0, 4, 1, 0], [1, 0, 2, 1, 1], [1, 2, 2, 2, 1], [2, 2, 2, 2, 2]][kind];
        let program = Program { demand, fewest, most, capacity, shortfall };
        let goal = Inequality::linear(costs.into_iter().map(Int::from).enumerate(), Int::ZERO);
        let mut node = Node::root(&context, &program).unwrap();
        for (choice, a, b) in moves {
            match choice {
                0 | 1 => {
                    let variable = a + 4 * usize::from(choice);
                    let [low, high] = node.ranges[variable];
                    let range = if b < 2 { [(low + 1).min(high), high] } else { [low, low.max(high.saturating_sub(1))] };
                    node.narrow(variable, range).unwrap();
                }
                2 | 3 => _ = reductions::implied(&mut node, a, b),
                _ => {
                    let mark = node.mark();
                    if reductions::dominated(&mut node, &goal, a, b).is_ok() {
                        let (after, range) = (brute_force(&node, &goal), node.ranges[a]);
                        node.undo(mark).unwrap();
                        prop_assert_eq!(brute_force(&node, &goal), after);
                        node.narrow(a, range).unwrap();
                    }
                }
            }
        }
    }
}

#[test]
fn an_unfinished_tree_counts_its_open_subtrees() {
    let error = judge(&two_on_short_path(&["split 0 1", "split 1 1"])).unwrap_err().to_string();
    assert!(error.contains("3 subtrees unproved"), "{error}");
}

#[test]
fn closed_branches_and_lemmas_give_their_room_back() {
    let (graph, polytope, work) =
        (Graph::new(3, &[]).unwrap(), Polytope::default(), Work::new(9_999));
    let context = Context::plain(&graph, &polytope, &work);
    let program = Program { demand: 1, fewest: 0, most: 3, capacity: 1, shortfall: 0 };
    let mut node = Node::root(&context, &program).unwrap();
    let lemma = Inequality::linear((0..3).map(|u| (u, Int::ONE)), Int::ONE);
    node.hold(lemma.size()).unwrap();
    node.learn(lemma);
    node.undo(0).unwrap();
    node.hold(5).unwrap();
    node.release(5);
    assert!(node.hold(MAX_OPEN_FACTS).is_ok() && node.hold(1).is_err());
}
