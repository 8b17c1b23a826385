use serde_json::{Value, json};

use super::{cycle_average, path_worst, vector};
use crate::check::testing::{accepted, rejected, with};

/// The 4-path folded by its reflection: the orbits are the ends and the inner vertices.
fn folded() -> Value {
    let proof = json!({
        "generators": [[[3, 0], [1, 2]]],
        "strategy": {"shared": {"mass": vector(2, &[0, 1])}},
        "bound": {"linearise": {"weights": vector(1, &[1, 0])}},
    });
    with(&path_worst(), "/proof", proof)
}

#[test]
fn orbits_are_derived_from_all_the_generators() {
    accepted(&folded());
    let uniform = with(&cycle_average(), "/proof/strategy/shared/mass", vector(6, &[1]));
    let (turn, flip) = (json!([[4, 2, 0], [5, 3, 1]]), json!([[5, 0], [4, 1], [3, 2]]));
    accepted(&with(&uniform, "/proof/generators", json!([turn, flip])));
    rejected(&with(&uniform, "/proof/generators", json!([turn])), "length");
}

#[test]
fn a_generator_is_a_permutation_that_preserves_the_graph() {
    let generator = |cycles| with(&folded(), "/proof/generators/0", cycles);
    rejected(&generator(json!([[0, 3]])), "preserves-graph");
    rejected(&generator(json!([[0, 1, 2, 3]])), "preserves-graph");
    rejected(&generator(json!([[0, 3], [1, 2], [3, 0]])), "permutation");
    rejected(&generator(json!([[0, 4]])), "index-in-range");
}

#[test]
fn a_generator_preserves_every_part_of_the_polytope() {
    let row = |v| json!({"terms": [[v, "1"]], "max": "3/4"});
    let stay = |v| json!({"from": v, "to": v, "min": "1/2", "max": "1"});
    let flow = json!({"flow": vector(2, &[0, 0, 0, 1, 0, 0, 1, 0, 0, 0])});
    let cases = [
        (json!({"max": [[0, "1/3"], [3, "1/3"]]}), json!({"max": [[0, "1/3"]]}), json!({})),
        (
            json!({"min": [[1, "1/3"], [2, "1/3"]]}),
            json!({"min": [[1, "1/3"], [2, "1/4"]]}),
            json!({}),
        ),
        (json!({"linear": [row(2), row(1)]}), json!({"linear": [row(1), row(1)]}), json!({})),
        (json!({"transitions": [stay(1), stay(2)]}), json!({"transitions": [stay(1)]}), flow),
        (
            json!({"hull": [[[2, "1"]], [[1, "1"]]]}),
            json!({"hull": [[[1, "1/2"], [2, "1/2"]], [[0, "1"]]]}),
            json!({"mixture": vector(2, &[1, 1])}),
        ),
    ];
    for (symmetric, lopsided, witness) in cases {
        let base = with(&folded(), "/proof/strategy/shared/witness", witness);
        accepted(&with(&base, "/instance/polytope", symmetric));
        rejected(&with(&base, "/instance/polytope", lopsided), "preserves-polytope");
    }
}

/// The cube and the Wagner graph share their orbit matrix, yet two coordinated robots reach 1 on
/// the cube and only 7/8 on the other. So orbits must not carry a value across.
#[test]
fn orbits_serve_the_homogeneous_model_only() {
    let edges: Vec<_> =
        (0..8).map(|v| [v, (v + 1) % 8]).chain((0..4).map(|v| [v, v + 4])).collect();
    let mut wagner = with(&path_worst(), "/instance/graph", json!({"vertices": 8, "edges": edges}));
    wagner["instance"]["model"] = json!("cent");
    wagner["claim"] = json!({"lower": "1", "upper": "1"});
    let antipodes = json!({"joint": {"configurations": [[0, 7]], "weights": vector(1, &[1])}});
    wagner["proof"] = json!({"strategy": antipodes, "bound": "trivial"});
    accepted(&with(&wagner, "/instance/graph", json!({"family": "hypercube:3"})));
    rejected(&wagner, "lower-bound");
    let turning = with(&wagner, "/proof/generators", json!([[[0, 1, 2, 3, 4, 5, 6, 7]]]));
    rejected(&turning, "orbits-need-shared-strategy");
    rejected(
        &with(&turning, "/proof/strategy", json!({"shared": {"mass": vector(8, &[1])}})),
        "strategy-kind",
    );
}
