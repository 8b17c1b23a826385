mod brute_force;
mod polytopes;

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::Points;
use crate::check::testing::{accepted, certificate, coverage, judge, rejected, with};
use crate::check::{CheckError, Checked, Context, Status};
use crate::model::{Graph, Polytope, Rational, Work};

type Masses = BTreeSet<Vec<Rational>>;

fn over(den: i64, points: impl IntoIterator<Item = Vec<i64>>) -> Masses {
    let divide = |point: Vec<i64>| point.into_iter().map(|x| Rational::new(x, den)).collect();
    points.into_iter().map(divide).collect()
}

/// The distributions that `add` gives. On a graph with no edges, each is its own coverage.
fn added(count: usize, add: impl FnOnce(&mut Points) -> Checked<()>) -> Checked<Masses> {
    let graph = Graph::new(count, &[]).unwrap();
    let (polytope, work) = (Polytope::default(), Work::new(usize::MAX));
    let context = Context::plain(&graph, &polytope, &work);
    let mut points = Points { context: &context, coverages: BTreeSet::new(), words: 0 };
    add(&mut points)?;
    let masses = points.coverages.into_iter().map(|(_, point)| {
        point.values.into_iter().map(|x| Rational::new(x, point.den.clone())).collect()
    });
    Ok(masses.collect())
}

/// Two robots on a path of 4, with the strategy and the bound given.
fn on_path(polytope: Value, masses: [[i32; 4]; 2], value: &str, bases: Value) -> Value {
    let instance = with(&coverage("path:4", "het", "avg", 2), "/polytope", polytope);
    let group = |mass| json!({"robots": 1, "point": {"mass": {"den": 2, "values": mass}}});
    let bound = json!({"extreme": {"upper": value, "bases": bases}});
    let proof = json!({"strategy": {"independent": masses.map(group)}, "bound": bound});
    certificate(instance, [value, value], proof)
}

/// At most half of the mass on the two inner vertices. Variable 4 is the slack, and the six extreme
/// points are the two ends alone and each end with each inner vertex.
fn with_row(masses: [[i32; 4]; 2], value: &str, bases: Value) -> Value {
    let row = json!({"linear": [{"terms": [[1, "1"], [2, "1"]], "max": "1/2"}]});
    on_path(row, masses, value, bases)
}

fn complete() -> Value {
    let bases = json!(["0 4", "3 4", "0 1", "0 2", "1 3", "2 3"]);
    with_row([[2, 0, 0, 0], [0, 0, 0, 2]], "4", bases)
}

const BASES: &str = "/proof/bound/extreme/bases";

#[test]
fn a_closed_set_of_bases_is_accepted() {
    assert_eq!(accepted(&complete()).status, Status::Exact);
}

#[test]
fn a_missing_extreme_point_is_rejected() {
    for missing in 0..6 {
        let mut short = complete();
        short.pointer_mut(BASES).unwrap().as_array_mut().unwrap().remove(missing);
        rejected(&short, "closed-under-pivots");
    }
    // Without the right end, 3 would pass for the optimum.
    rejected(
        &with_row([[2, 0, 0, 0], [1, 0, 1, 0]], "3", json!(["0 4", "0 1", "0 2"])),
        "closed-under-pivots",
    );
}

#[test]
fn each_condition_on_a_basis_is_enforced() {
    for (basis, condition) in [
        ("0 3", "basis-independent"),
        ("0", "basis-spans"),
        ("", "basis-spans"),
        ("1 4", "basis-feasible"),
        ("4 0", "ascending"),
        ("0 0", "ascending"),
        ("0 5", "index-in-range"),
        ("-1", "index-in-range"),
        ("0 x", "well-formed"),
    ] {
        let mut longer = complete();
        longer.pointer_mut(BASES).unwrap().as_array_mut().unwrap().push(json!(basis));
        rejected(&longer, condition);
    }
    rejected(&with(&complete(), BASES, json!([])), "bases-nonempty");
}

#[test]
fn a_degenerate_basis_must_be_feasible_for_the_perturbation_too() {
    // No mass on the inner vertices: "0 4", "0 1" and "0 2" all give the same point.
    let row = json!({"linear": [{"terms": [[1, "1"], [2, "-1"]], "max": "0"}]});
    let bases = json!(["0 4", "3 4", "2 4", "0 1", "1 3", "1 2"]);
    let closed = on_path(row, [[2, 0, 0, 0], [0, 0, 0, 2]], "4", bases);
    accepted(&closed);
    let mut longer = closed.clone();
    longer.pointer_mut(BASES).unwrap().as_array_mut().unwrap().push(json!("0 2"));
    rejected(&longer, "basis-feasible");
}

#[test]
fn a_bound_below_some_multiset_is_rejected() {
    let halves = json!({"max": [[0, "1/2"], [1, "1/2"], [2, "1/2"], [3, "1/2"]]});
    let hull = json!({"hull": [[[0, "1/2"], [1, "1/2"]], [[2, "1/2"], [3, "1/2"]]]});
    let best = on_path(halves, [[1, 1, 0, 0], [0, 0, 1, 1]], "4", Value::Null);
    let mut in_hull = with(&best, "/instance/polytope", hull);
    for (group, values) in [[1, 0], [0, 1]].into_iter().enumerate() {
        let place = format!("/proof/strategy/independent/{group}/point/witness");
        in_hull = with(&in_hull, &place, json!({"mixture": {"den": 1, "values": values}}));
    }
    for sound in [best, in_hull, complete()] {
        accepted(&sound);
        rejected(&with(&sound, "/proof/bound/extreme/upper", json!("3999/1000")), "multiset-bound");
    }
}

#[test]
fn the_rule_is_for_the_heterogeneous_average_alone() {
    rejected(&with(&complete(), "/instance/objective", json!("worst")), "bound-kind");
    rejected(&with(&complete(), "/instance/model", json!("cent")), "bound-kind");
}

#[test]
fn a_small_file_cannot_ask_for_all_corners_of_a_large_box() {
    let most: Vec<Value> = (0..200).map(|v| json!([v, "1/100"])).collect();
    let instance = with(
        &coverage("path:200", "het", "avg", 1),
        "/polytope",
        json!({"max": most, "floor": format!("1/1{}", "0".repeat(1900))}),
    );
    let strategy = json!({"shared": {"mass": {"den": 200, "at": [], "values": [], "rest": 1}}});
    let proof = json!({"strategy": strategy, "bound": {"extreme": {"upper": "3"}}});
    assert!(matches!(judge(&certificate(instance, ["0", "3"], proof)), Err(CheckError::Limit(_))));
}
