use serde_json::{Value, json};

use super::{cycle_average, path_worst, vector};
use crate::check::Status;
use crate::check::testing::{accepted, certificate, coverage, judge, rejected, with};

#[test]
fn the_status_follows_from_the_claim() {
    assert_eq!(accepted(&path_worst()).status, Status::Exact);
    let wider = with(&path_worst(), "/claim/upper", json!("4/5"));
    assert_eq!(accepted(&wider).status, Status::Open);
    assert_eq!(accepted(&wider).value, None);
    assert_eq!(accepted(&with(&wider, "/claim/tolerance", json!("1/20"))).status, Status::Enclosed);
    assert_eq!(accepted(&with(&wider, "/claim/tolerance", json!("1/21"))).status, Status::Open);
}

#[test]
fn a_rejection_names_the_step_and_both_values() {
    let error = judge(&with(&path_worst(), "/claim/upper", json!("2/3"))).unwrap_err();
    assert_eq!(
        error.to_string(),
        "claim: upper is claimed as 2/3, but derived as 3/4 [upper-bound]"
    );
    let error =
        judge(&with(&path_worst(), "/proof/strategy/shared/mass/den", json!(3))).unwrap_err();
    assert_eq!(error.to_string(), "proof.strategy.shared.mass: the sum is 2/3, not 1 [sum-to-one]");
}

#[test]
fn a_claim_may_not_go_beyond_its_proof() {
    let hair = format!("75{}1/1{}", "0".repeat(97), "0".repeat(100));
    let cases = [
        ("/claim/lower", json!(hair), "lower-bound"),
        ("/claim/upper", json!("0"), "upper-bound"),
        ("/claim/lower", Value::Null, "bounds-given"),
        ("/claim/upper", Value::Null, "bounds-given"),
        ("/claim/attained", json!("3/4"), "attained"),
        ("/claim/exact", json!(["3/4"]), "field-named"),
        ("/instance/robots", json!(1), "lower-bound"),
        ("/instance/robots", json!(3), "upper-bound"),
        ("/instance/graph/family", json!("cycle:4"), "upper-bound"),
        ("/proof/strategy", Value::Null, "strategy-given"),
        ("/proof/bound", json!("trivial"), "upper-bound"),
        ("/proof/bound", json!({"empty": {}}), "bound-kind"),
    ];
    for (pointer, value, condition) in cases {
        rejected(&with(&path_worst(), pointer, value), condition);
    }
}

#[test]
fn the_trivial_bound_is_one_a_vertex() {
    let trivial = with(&cycle_average(), "/proof/bound", json!("trivial"));
    accepted(&with(&trivial, "/claim/upper", json!("6")));
    rejected(&with(&trivial, "/claim/upper", json!("599/100")), "upper-bound");
}

/// γ_f is a minimum, so the strategy bounds it from above and the rule from below.
#[test]
fn fractional_domination_swaps_the_sides() {
    let instance =
        json!({"quantity": "fractional-domination", "robots": null, "graph": {"family": "path:4"}});
    let proof =
        json!({"strategy": {"shared": {"mass": vector(3, &[0, 1, 2, 0])}}, "bound": "trivial"});
    let loose = certificate(instance, ["1", "3"], proof);
    accepted(&loose);
    rejected(&with(&loose, "/claim/upper", json!("2")), "upper-bound");
    rejected(&with(&loose, "/claim/lower", json!("2")), "lower-bound");
    let tight = with(&loose, "/proof", path_worst()["proof"].clone());
    accepted(&with(&tight, "/claim", json!({"lower": "2", "upper": "2"})));
    rejected(
        &with(&loose, "/proof/strategy/shared/mass", vector(1, &[1, 0, 0, 0])),
        "nonzero-divisor",
    );
    rejected(&with(&tight, "/instance/polytope", json!({"floor": "1/9"})), "well-formed");
}

/// The paper's path example: θ = (16 − √165)/7 gives (−687 + 165·√165)/392 = (279 − 165·θ)/56.
fn irrational() -> Value {
    let mut instance = coverage("path:4", "hom", "avg", 3);
    instance["polytope"] = json!({"hull": [[[1, "1"]], [[0, "1/4"], [3, "3/4"]]]});
    let mass = json!({"den": 4, "values": [["1", "-1"], ["0", "4"], 0, ["3", "-3"]]});
    let mixture = json!({"den": 1, "values": [["0", "1"], ["1", "-1"]]});
    let proof = json!({
        "field": {"polynomial": ["13", "-32", "7"], "interval": ["0", "1"]},
        "strategy": {"shared": {"mass": mass, "witness": {"mixture": mixture}}},
        "bound": {"linearise": {}},
    });
    with(
        &certificate(instance, ["365/100", "366/100"], proof),
        "/claim/exact",
        json!(["279/56", "-165/56"]),
    )
}

#[test]
fn an_algebraic_optimum_goes_through_the_same_rules() {
    assert_eq!(accepted(&irrational()).status, Status::Exact);
    let cases = [
        ("/claim/exact/0", json!(format!("279{0}1/56{0}0", "0".repeat(60))), "exact-value"),
        ("/claim/lower", json!("3655/1000"), "lower-bound"),
        ("/proof/field/interval", json!(["4", "5"]), "nonnegative"),
        ("/proof/field/interval", json!(["0", "5"]), "well-formed"),
        ("/proof/field", Value::Null, "field-named"),
        ("/proof/bound", json!("trivial"), "upper-bound"),
        ("/proof/precision", json!(64), "rounding-needs-integers"),
    ];
    for (pointer, value, condition) in cases {
        rejected(&with(&irrational(), pointer, value), condition);
    }
    let loose =
        with(&with(&irrational(), "/proof/bound", json!("trivial")), "/claim/upper", json!("4"));
    rejected(&loose, "exact-value");
    rejected(&with(&loose, "/claim/exact", json!(["4"])), "exact-value");
}
