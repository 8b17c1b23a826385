//! Membership and the support rule. One robot on the 3-path has the average `2 + μ(middle)`.

use serde_json::{Value, json};

use super::vector;
use crate::check::Status;
use crate::check::testing::{accepted, certificate, coverage, rejected, with};

const MASS: &str = "/proof/strategy/shared/mass";
const SUPPORT: &str = "/proof/bound/linearise/support";

fn optimum(polytope: Value, value: &str, point: Value, support: Value) -> Value {
    let proof =
        json!({"strategy": {"shared": point}, "bound": {"linearise": {"support": support}}});
    let plain = certificate(coverage("path:3", "hom", "avg", 1), [value; 2], proof);
    let whole = with(&plain, "/instance/polytope", polytope);
    accepted(&whole);
    whole
}

fn step(from: usize, to: usize, min: &str, max: &str) -> Value {
    json!({"from": from, "to": to, "min": min, "max": max})
}

#[test]
fn a_box_is_filled_greedily() {
    let point = |den, values: &[i64]| json!({"mass": vector(den, values)});
    optimum(
        json!({"floor": "1/10", "min": [[0, "1/5"], [2, "1/20"]]}),
        "27/10",
        point(10, &[2, 7, 1]),
        json!({}),
    );
    let capped = optimum(
        json!({"floor": "1/10", "max": [[1, "1/2"]]}),
        "5/2",
        point(10, &[4, 5, 1]),
        json!({}),
    );
    rejected(&with(&capped, MASS, vector(10, &[3, 6, 1])), "mass-bounds");
    rejected(&with(&capped, MASS, vector(10, &[5, 5, 0])), "mass-bounds");
    rejected(&with(&capped, MASS, vector(10, &[-1, 5, 6])), "nonnegative");
    rejected(&with(&capped, MASS, vector(10, &[5, 5, 5])), "sum-to-one");
    rejected(&with(&capped, "/instance/polytope/max", json!([])), "upper-bound");
    rejected(&with(&capped, &format!("{SUPPORT}/masses"), vector(1, &[0; 3])), "masses-need-hull");
    rejected(
        &with(&capped, &format!("{SUPPORT}/potentials"), vector(1, &[0; 3])),
        "potentials-need-transitions",
    );
    rejected(
        &with(&capped, "/proof/strategy/shared/witness", json!({"mixture": vector(1, &[])})),
        "witness-needed",
    );
}

/// Each row is priced by its own multiplier, on the side that its sign names.
#[test]
fn linear_rows_are_priced_out() {
    let rows = json!([
        {"terms": [[2, "1"]], "max": "1"},
        {"terms": [[0, "2"]], "min": "1/2"},
        {"terms": [[1, "1"], [2, "-3"]], "min": "-9", "max": "0"},
    ]);
    let point = json!({"mass": vector(16, &[4, 9, 3])});
    let priced =
        optimum(json!({"linear": rows}), "41/16", point, json!({"rows": vector(8, &[0, -3, 2])}));
    let multipliers = |values: &[i64]| with(&priced, &format!("{SUPPORT}/rows"), vector(8, values));
    rejected(&multipliers(&[0, 3, 2]), "multiplier-sign");
    rejected(&multipliers(&[-1, -3, 2]), "multiplier-sign");
    rejected(&multipliers(&[0, -3, -2]), "upper-bound");
    rejected(&multipliers(&[0, -3]), "length");
    rejected(&with(&priced, MASS, vector(16, &[4, 10, 2])), "linear-row");
    rejected(&with(&priced, MASS, vector(16, &[3, 9, 4])), "linear-row");
}

#[test]
fn transition_bounds_need_a_flow_and_are_priced_by_potentials() {
    // The middle keeps at most a quarter of its mass, and the ends can send back all of theirs.
    let polytope = json!({"transitions": [step(1, 1, "0", "1/4")]});
    let point = json!({"mass": vector(7, &[3, 4, 0]), "witness": {"flow": vector(7, &[0, 3, 3, 1, 0, 0, 0])}});
    let moving = optimum(polytope, "18/7", point, json!({"potentials": vector(7, &[0, 4, 0])}));
    let flow =
        |values: &[i64]| with(&moving, "/proof/strategy/shared/witness/flow", vector(7, values));
    rejected(&flow(&[3, 0, 0, 4, 0, 0, 0]), "transition-bounds");
    rejected(&flow(&[-1, 4, 4, 0, 0, 0, 0]), "transition-bounds");
    rejected(&flow(&[1, 2, 3, 1, 0, 0, 0]), "flow-balance");
    rejected(&flow(&[0, 6, 6, 2, 0, 0, 0]), "flow-balance");
    rejected(
        &with(&moving, "/instance/polytope/transitions/0", step(1, 2, "1/9", "1")),
        "transition-bounds",
    );
    rejected(&with(&moving, "/proof/strategy/shared/witness", json!({})), "witness-given");
    rejected(&with(&moving, SUPPORT, json!({})), "upper-bound");
}

#[test]
fn a_row_that_cannot_sum_to_one_empties_its_vertex_only() {
    let point = json!({"mass": vector(1, &[1, 0, 0]), "witness": {"flow": vector(1, &[1, 0, 0, 0, 0, 0, 0])}});
    let third = |to| step(1, to, "0", "3/10");
    let rows = [
        json!([step(1, 0, "2/3", "1"), step(1, 2, "2/3", "1")]),
        json!([third(0), third(1), third(2)]),
        json!([step(1, 1, "1/2", "1/3")]),
    ];
    for transitions in rows {
        let stuck = optimum(json!({"transitions": transitions}), "2", point.clone(), json!({}));
        rejected(&empty(stuck["instance"]["polytope"].clone(), json!({})), "emptiness");
    }
    let forced = json!({"mass": vector(2, &[1, 1, 0]), "witness": {"flow": vector(2, &[0, 1, 1, 0, 0, 0, 0])}});
    optimum(
        json!({"transitions": [step(1, 0, "1", "1")]}),
        "5/2",
        forced,
        json!({"potentials": vector(2, &[0, 1, 0])}),
    );
}

#[test]
fn a_hull_needs_a_mixture_and_its_box_is_priced_out() {
    let hull = json!([[[1, "1"]], [[0, "1/2"], [2, "1/2"]]]);
    let point = json!({"mass": vector(4, &[1, 2, 1]), "witness": {"mixture": vector(2, &[1, 1])}});
    let floored = json!({"hull": hull, "min": [[0, "1/4"]]});
    optimum(floored, "5/2", point.clone(), json!({"masses": vector(1, &[-2, 0, 0])}));
    let capped = optimum(
        json!({"hull": hull, "max": [[1, "1/2"]]}),
        "5/2",
        point,
        json!({"masses": vector(1, &[0, 1, 0])}),
    );
    let mixture = |vector| with(&capped, "/proof/strategy/shared/witness/mixture", vector);
    rejected(&with(&capped, MASS, vector(4, &[2, 2, 0])), "hull-mixture");
    rejected(&mixture(vector(1, &[1, 1])), "sum-to-one");
    rejected(&mixture(vector(1, &[2, -1])), "nonnegative");
    rejected(&mixture(Value::Null), "witness-given");
    rejected(&with(&capped, SUPPORT, json!({})), "upper-bound");
}

fn empty(polytope: Value, multipliers: Value) -> Value {
    let instance = with(&coverage("path:3", "hom", "avg", 1), "/polytope", polytope);
    let bare = certificate(instance, ["", ""], json!({"bound": {"empty": multipliers}}));
    with(&bare, "/claim", json!({"lower": null, "upper": null}))
}

#[test]
fn emptiness_needs_a_contradiction() {
    let row = |min| json!({"max": [[0, "1/2"]], "linear": [{"terms": [[0, "1"]], "min": min}]});
    let price = json!({"rows": vector(1, &[-1])});
    let contradictory = [
        (json!({"floor": "34/100"}), json!({})),
        (json!({"max": [[0, "1/3"], [1, "1/3"], [2, "1/4"]]}), json!({})),
        (json!({"min": [[0, "1/2"]], "max": [[0, "1/3"]]}), json!({})),
        (row("51/100"), price.clone()),
    ];
    for (polytope, multipliers) in contradictory {
        assert_eq!(accepted(&empty(polytope, multipliers)).status, Status::Empty);
    }
    rejected(&empty(json!({}), json!({})), "emptiness");
    rejected(&empty(json!({"floor": "1/3"}), json!({})), "emptiness");
    rejected(&empty(json!({"max": [[0, "1/3"], [1, "1/3"], [2, "1/3"]]}), json!({})), "emptiness");
    rejected(&empty(row("1/2"), price), "emptiness");
    rejected(
        &with(&empty(json!({"floor": "1"}), json!({})), "/claim/lower", json!("1")),
        "empty-has-no-bounds",
    );
}

#[test]
fn a_row_with_crossed_sides_is_empty_and_an_equation_is_not() {
    let row = |min| json!({"linear": [{"terms": [[0, "1"]], "min": min, "max": "1/2"}]});
    accepted(&empty(row("2/3"), json!({})));
    rejected(&empty(row("1/2"), json!({})), "emptiness");
    rejected(&empty(row("1/3"), json!({})), "emptiness");
}

#[test]
fn every_stuck_vertex_is_found() {
    let stuck = [0, 1, 2].map(|v| step(v, v, "1/2", "1/3"));
    accepted(&empty(json!({"transitions": stuck}), json!({})));
}

#[test]
fn a_rejection_names_the_vertex() {
    let capped = with(&super::path_worst(), "/instance/polytope", json!({"max": [[2, "1/3"]]}));
    let error = crate::check::testing::judge(&capped).unwrap_err().to_string();
    assert!(error.contains(r#"vertex "3" has mass 1/2, outside [0, 1/3]"#), "{error}");
}
