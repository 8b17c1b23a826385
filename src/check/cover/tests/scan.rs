//! The leaf that the checker confirms by dynamic programming.

use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::json;

use super::{domination, exact, floored, one_on_path, two_on_short_path};
use crate::check::cover::node::Node;
use crate::check::cover::scan::scan;
use crate::check::cover::{Inequality, Program};
use crate::check::testing::{certificate, rejected, with};
use crate::check::{CheckError, Checked, Context};
use crate::model::{Graph, Int, Polytope, Work};
use crate::verify;

fn scanned(graph: &Graph, prices: &[Int], least: Int, order: &[usize], work: &Work) -> Checked<()> {
    let (polytope, count) = (Polytope::default(), graph.len());
    let context = Context::plain(graph, &polytope, work);
    let program = Program { demand: 1, fewest: 0, most: count, capacity: 1, shortfall: 0 };
    let goal = Inequality::linear(prices.iter().cloned().enumerate(), least);
    scan(&Node::root(&context, &program)?, &goal, &(0..count).collect_vec(), order)
}

#[test]
fn a_scan_ends_a_subtree_and_needs_version_2() {
    let path = domination("path:7", &[1, 4, 6], &["scan 0 1 2 3 4 5 6|0 1 2 3 4 5 6"]);
    exact(&path);
    exact(&domination("cycle:4", &[0, 1], &["split 0 1", "scan 2|3 2 1", "scan 0 1 2 3|1 2 3"]));
    let old = with(&path, "/version", json!(1)).to_string();
    assert!(verify(old.as_bytes()).unwrap_err().to_string().contains("version 2"));
}

#[test]
fn a_scan_finds_the_set_that_refutes_its_claim() {
    rejected(&two_on_short_path(&["scan 0 1 2|0 1 2"]), "scan-covered");
    // The ends stay open, since the middle might still see them.
    rejected(&two_on_short_path(&["scan 0 2|0 2"]), "scan-covered");
    rejected(&two_on_short_path(&["scan 0 0|0 1 2"]), "ascending");
    rejected(&two_on_short_path(&["scan 0 3|0 1 2"]), "index-in-range");
    rejected(&two_on_short_path(&["scan 0 2|0 3"]), "index-in-range");
    rejected(&two_on_short_path(&["lemma 0", "scan 0|3"]), "index-in-range");
}

/// Each of these would count as one more option decided, and close an end before the middle's turn.
#[test]
fn an_order_has_only_options_and_each_once() {
    rejected(&two_on_short_path(&["scan 0 2|0 0 2 2"]), "scan-once");
    let without_an_end = ["split 0 1", "scan 2|1 2", "scan 0 2|0 2 1"];
    rejected(&two_on_short_path(&without_an_end), "scan-option");
    let without_ends = ["split 0 1", "scan 2|1 2", "split 2 1", "scan 0|1", "scan 0 2|0 2"];
    rejected(&two_on_short_path(&without_ends), "scan-option");
}

#[test]
fn a_scan_has_the_conditions_of_a_search() {
    rejected(&two_on_short_path(&["split 1 1", "scan 0 2|0 2", "scan 0 2|0 2"]), "search-short");
    rejected(&one_on_path(&["scan 0 4|0 1 3 4"]), "search-short");
    rejected(&two_on_short_path(&["lemma 1|0 1", "scan 0|0", "leaf 1 -2 1 -2 1"]), "search-short");
    rejected(&floored(&["scan 0|0 1"]), "search-linear");
    let (graph, work) = (Graph::new(1, &[]).unwrap(), Work::for_file(0));
    let long = [Int::from(2).pow(70)];
    let error = scanned(&graph, &long, &long[0] + Int::ONE, &[0], &work);
    assert!(matches!(error, Err(CheckError::Rejected { condition: "search-budget", .. })));
    assert!(scanned(&graph, &long, Int::from(i64::MAX), &[0], &work).is_ok());
}

/// The false claim that one robot sees only two of five vertices on a path. If each end had to be
/// seen, it would take two robots, and no placement would be left.
#[test]
fn a_target_that_may_go_unseen_asks_for_no_robot() {
    let instance =
        json!({"quantity": "max-domination", "robots": 1, "graph": {"family": "path:5"}});
    for [first, last] in [["scan 0|0 1", "scan 4|3 4"], ["search 0", "search 4"]] {
        let steps = ["lemma 1|0 1|1 1", first, "lemma 1|3 1|4 1", last, "leaf 0 -5 1 -1 1 1"];
        let proof =
            json!({"strategy": {"set": [0]}, "bound": {"cover": {"loss": 3, "steps": steps}}});
        rejected(&certificate(instance.clone(), ["2", "2"], proof), "search-short");
    }
}

#[test]
fn a_wide_scan_is_past_the_limits() {
    let limited = |graph: &Graph, least: usize, work: &Work| {
        let (prices, order) = (vec![Int::ONE; graph.len()], (0..graph.len()).collect_vec());
        scanned(graph, &prices, least.into(), &order, work).err().map(|error| error.to_string())
    };
    let star = |count| Graph::new(count, &(1..count).map(|v| [0, v]).collect_vec()).unwrap();
    assert_eq!(limited(&star(64), 1, &Work::for_file(0)), None);
    assert!(limited(&star(65), 1, &Work::for_file(0)).unwrap().contains("64 open targets"));
    let pairs = Graph::new(60, &(0..30).map(|v| [v, v + 30]).collect_vec()).unwrap();
    let work = Work::new(1_000_000);
    assert!(limited(&pairs, 30, &work).is_some() && work.remains().is_err());
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_scan_in_any_order_holds_up_to_the_least_cost(
        edges in prop::collection::vec([0..9usize, 0..9usize], 0..20),
        prices in prop::collection::vec(1..12i64, 9),
        order in Just((0..9).collect_vec()).prop_shuffle(),
        length in 1..9usize,
    ) {
        let (graph, work) = (Graph::new(9, &edges).unwrap(), Work::for_file(0));
        let sees_all = |set: &Vec<usize>| (0..9).all(|v| set.iter().any(|&u| graph.sight().sees(u, v)));
        let cost = |set: Vec<usize>| set.into_iter().map(|u| prices[u]).sum::<i64>();
        let least = (0..9).powerset().filter(sees_all).map(cost).min().unwrap();
        let prices = prices.iter().copied().map(Int::from).collect_vec();
        let holds = |claim: i64, order| scanned(&graph, &prices, claim.into(), order, &work).is_ok();
        prop_assert!(holds(least, &order));
        prop_assert!(!holds(least + 1, &order) && !holds(least + 1, &order[..length]));
    }
}
