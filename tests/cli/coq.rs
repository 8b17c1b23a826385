//! What `export --to coq` writes. `proofs/check` has Coq judge it.

use serde_json::{Value, json};

use crate::support::{Run, Scratch};

/// Two robots on the path 1 – 2 – 3 – 4, whose mirror image halves each vector.
fn mirrored_path() -> Value {
    json!({
        "format": "covercert-optimum",
        "version": 1,
        "instance": {
            "quantity": "coverage", "model": "hom", "objective": "worst", "robots": 2,
            "graph": {"vertices": 4, "edges": [[0, 1], [1, 2], [2, 3]], "names": ["*) Admitted.", "b", "c", "d"]},
        },
        "claim": {"lower": "3/4", "upper": "3/4"},
        "proof": {
            "generators": [[[0, 3], [1, 2]]],
            "strategy": {"shared": {"mass": {"den": 2, "values": [0, 1]}}},
            "bound": {"linearise": {"weights": {"den": 1, "values": [1, 0]}}},
        },
    })
}

fn export(certificate: &Value) -> Run {
    let scratch = Scratch::new();
    scratch.write("cert.json", certificate.to_string());
    scratch.covercert("export --to coq cert.json")
}

#[test]
fn the_theorem_has_the_graph_and_the_claim_and_no_text_of_the_user() {
    let run = export(&mirrored_path())
        .exits(0)
        .says("{| order := 4; edges := [(1, 2); (2, 3); (3, 4)]%positive |}")
        .says("maximum_between (homogeneous G simplex 2 Worst) (3/4)%R (3/4)%R.")
        .says("Shared (dense 2 [0; 1; 1; 0])");
    assert!(!run.stdout.contains("Admitted"));
}

#[test]
fn a_false_claim_is_left_for_coq_to_reject() {
    let mut certificate = mirrored_path();
    certificate["claim"] = json!({"lower": "1", "upper": "1"});
    export(&certificate).exits(0).says("2 Worst) (1)%R (1)%R.");
}

#[test]
fn a_box_is_stated_as_the_certificate_gives_it() {
    let mut certificate = mirrored_path();
    certificate["instance"]["polytope"] = json!({"floor": "1/10", "max": [[1, "1/3"], [2, "1/3"]]});
    export(&certificate)
        .exits(0)
        .says("mass_bounds G (1 / 10)%R [] [(2%positive, (1 / 3)%R); (3%positive, (1 / 3)%R)]");
}

#[test]
fn rules_that_the_second_checker_lacks_are_refused() {
    let mut rows = mirrored_path();
    rows["instance"]["polytope"] = json!({"linear": [{"terms": [[0, "1"]], "max": "1/2"}]});
    let mut separate = mirrored_path();
    separate["proof"]["bound"] = json!({"separate": {"targets": [0, 3], "threshold": ["1"]}});
    for (certificate, part) in [(rows, "linear rows"), (separate, "separate targets")] {
        let run = export(&certificate).exits(2).says("the Coq checker does not take").says(part);
        assert_eq!(run.stdout, "");
    }
}

#[test]
fn a_proof_that_cannot_be_translated_is_rejected_by_place() {
    let mut certificate = mirrored_path();
    certificate["proof"]["strategy"]["shared"]["mass"]["values"] = json!([1]);
    export(&certificate).exits(1).says("proof.strategy").says("1 values where 2 are needed");
}
