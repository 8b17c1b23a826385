use serde_json::{Value, json};

use crate::certificate::boxes::BOX_UNIT;
use crate::check::CheckError;
use crate::check::testing::{accepted, certificate, coverage, judge, rejected, with};

const TREE: &str = "/proof/bound/boxes";

/// Robots on a cycle of 9, where vertices 0, 3 and 6 have disjoint neighbourhoods.
fn on_cycle(objective: &str, robots: usize, threshold: &str, steps: &[&str]) -> Value {
    let mass = json!({"den": 9, "values": vec![1; 9]});
    let strategy = json!({"independent": [{"robots": robots, "point": {"mass": mass}}]});
    let tree = json!({"threshold": threshold, "steps": steps});
    certificate(
        coverage("cycle:9", "het", objective, robots),
        ["0", threshold],
        json!({"strategy": strategy, "bound": {"boxes": tree}}),
    )
}

/// Three targets each demand `t` from two robots.
const COUNTING: &str = "0 3 0 1 1 1 3 1 1 1 6 1 1 1";

fn worst(threshold: &str, steps: &[&str]) -> Value {
    on_cycle("worst", 2, threshold, steps)
}

fn split(kind: usize, target: usize, robot: usize, images: &str) -> String {
    format!("{kind} {target} {robot} {}{images}", BOX_UNIT / 4)
}

#[test]
fn one_leaf_gives_the_counting_bound() {
    accepted(&worst("667/1000", &[COUNTING]));
    rejected(&worst("666/1000", &[COUNTING]), "box-refuted");
    // Two robots see at most 6 vertices.
    let every: String = (0..9).map(|v| format!(" {v} 1 1 1")).collect();
    let every = format!("0 9{every}");
    accepted(&on_cycle("avg", 2, "6001/1000", &[&every]));
    rejected(&on_cycle("avg", 2, "6", &[&every]), "box-refuted");
    // On average, the misses of three targets may use up the whole allowance.
    rejected(&on_cycle("avg", 2, "5999/1000", &[COUNTING]), "box-refuted");
}

#[test]
fn a_leaf_with_no_multipliers_proves_nothing() {
    rejected(&worst("9/10", &["0 0"]), "box-refuted");
    rejected(&worst("9/10", &["0 1 0 0 0 0"]), "box-refuted");
}

/// If neither robot gives a target more than 1/4, it is covered with probability at most 7/16.
const STARVED: &str = "0 1 0 1 0 0";

#[test]
fn the_second_child_narrows_every_image() {
    accepted(&worst("7/10", &[&split(1, 0, 0, " 0 1 0"), COUNTING, STARVED]));
    rejected(&worst("7/10", &[&split(1, 0, 0, ""), COUNTING, STARVED]), "box-refuted");
    // The first child narrows one demand only.
    rejected(&worst("7/10", &[&split(2, 0, 0, " 0 1 0"), STARVED, COUNTING]), "box-refuted");
}

#[test]
fn a_bound_does_not_outlive_its_branch() {
    let (outer, inner) = (split(2, 0, 0, ""), split(2, 0, 1, ""));
    accepted(&worst("7/10", &[&outer, &inner, STARVED, COUNTING, COUNTING]));
    rejected(&worst("7/10", &[&outer, &inner, STARVED, STARVED, COUNTING]), "box-refuted");
    let both_sides = [&outer, &inner, STARVED, COUNTING, &inner, STARVED, COUNTING];
    rejected(&worst("7/10", &both_sides), "box-refuted");
}

#[test]
fn the_tree_must_be_whole() {
    rejected(&worst("7/10", &[]), "tree-complete");
    rejected(&worst("7/10", &[&split(1, 0, 0, ""), COUNTING]), "tree-complete");
    rejected(&worst("7/10", &[COUNTING, COUNTING]), "tree-ends");
}

#[test]
fn a_symmetry_must_keep_graph_polytope_and_box() {
    let rotation = json!([[[0, 3, 6], [1, 4, 7], [2, 5, 8]]]);
    let turning = |steps: &[&str]| {
        with(&worst("7/10", steps), &format!("{TREE}/automorphisms"), rotation.clone())
    };
    let good = turning(&[&split(1, 0, 0, " 1 0 1 1 1 0"), COUNTING, "0 1 3 1 0 0"]);
    accepted(&good);
    rejected(&with(&good, &format!("{TREE}/automorphisms"), json!([[[0, 3]]])), "preserves-graph");
    rejected(
        &with(&good, "/instance/polytope", json!({"max": [[0, "1/2"]]})),
        "preserves-polytope",
    );

    let outer = split(1, 0, 0, "");
    for images in [" 0 1 0", " 1 0 1"] {
        let steps = [&outer, &split(1, 1, 0, images), COUNTING, COUNTING, COUNTING];
        rejected(&turning(&steps), "preserves-box");
    }
    rejected(&turning(&[&split(1, 0, 0, " 0 1 1"), COUNTING, COUNTING]), "robot-permutation");
    rejected(&turning(&[&split(1, 0, 0, " 2 0 1"), COUNTING, COUNTING]), "index-in-range");
}

#[test]
fn each_robot_is_priced_by_the_support_rule() {
    // With at most 1/3 of its mass around vertex 0, two robots cover it with probability 5/9.
    let row = json!({"linear": [{"terms": [[0, "1"], [1, "1"], [8, "1"]], "max": "1/3"}]});
    let limited =
        |threshold, leaf| with(&worst(threshold, &[leaf]), "/instance/polytope", row.clone());
    accepted(&limited("667/1000", "0 1 0 1 1 1 1 1"));
    rejected(&limited("667/1000", "0 1 0 1 1 1 1 0"), "box-refuted");
    rejected(&limited("667/1000", "0 1 0 1 1 1"), "box-refuted");
    rejected(&limited("667/1000", "0 1 0 1 1 1 1"), "length");
    rejected(&limited("667/1000", "0 1 0 1 1 1 1 -1"), "multiplier-sign");
}

#[test]
fn a_floor_takes_mass_from_the_best_vertex() {
    // A floor of 1/9 leaves each robot 1/3 for a target.
    let floored = |threshold, floor| {
        with(&worst(threshold, &["0 1 0 1 1 1"]), "/instance/polytope", json!({"floor": floor}))
    };
    accepted(&floored("667/1000", "1/9"));
    rejected(&floored("666/1000", "1/9"), "box-refuted");
    rejected(&floored("667/1000", "1/10"), "box-refuted");
}

#[test]
fn malformed_steps_are_rejected() {
    let beyond = format!("0 1 0 {} 1 1", BOX_UNIT + 1);
    let cases = [
        ("", "step-complete"),
        ("0 1 0 1 1", "step-complete"),
        ("3 0 0 5", "step-kind"),
        ("0 1 0 1 x 1", "well-formed"),
        (&beyond, "short-integer"),
        ("0 1 0 1 -1 1", "nonnegative"),
        ("0 1 0 -1 1 1", "nonnegative"),
        ("0 2 3 1 1 1 3 1 1 1", "ascending"),
        ("0 1 9 1 1 1", "index-in-range"),
        ("1 0 2 5", "index-in-range"),
        ("1 0 0 -1", "split-in-range"),
        ("0 1 0 1 1 1 1", "length"),
    ];
    for (step, condition) in cases {
        rejected(&worst("7/10", &[step]), condition);
    }
    rejected(&worst("7/10", &[&split(1, 0, 0, ""), "1 0 0 5"]), "split-in-range");
    rejected(&worst("11/10", &[COUNTING]), "threshold-in-range");
    rejected(&worst("-1/10", &[COUNTING]), "threshold-in-range");
    rejected(&with(&worst("7/10", &[COUNTING]), "/instance/model", json!("cent")), "bound-kind");
}

#[test]
fn too_many_robots_are_refused_at_once() {
    assert!(matches!(judge(&on_cycle("worst", 64, "7/10", &["0 0"])), Err(CheckError::Limit(_))));
}

#[test]
fn a_split_narrows_its_own_demand_and_no_other() {
    let demands = || (0..4).flat_map(|target| (0..3).map(move |robot| (target, robot)));
    for (target, robot) in demands() {
        for probed in demands() {
            // A split at 0 is in range only if the demand's lower end has not moved.
            let probe = format!("1 {} {} 0", probed.0, probed.1);
            let steps = [&split(1, target, robot, "")[..], &probe];
            let end = if probed == (target, robot) { "split-in-range" } else { "tree-complete" };
            rejected(&on_cycle("worst", 3, "7/10", &steps), end);
        }
    }
}

#[test]
fn a_symmetry_moves_targets_and_robots_together() {
    // The mirror exchanges 2 with 4, and 1 with 5. Robot 0 is bound at 2, and robot 1 at 4.
    let mirrored = |images: &str, probe: &str| {
        let splits = [split(1, 2, 0, ""), split(1, 4, 1, ""), split(1, 1, 0, images)];
        let steps = [&splits[0], &splits[1], &splits[2], COUNTING, probe];
        let mirror = json!([[[0, 6], [1, 5], [2, 4], [7, 8]]]);
        with(&worst("7/10", &steps), &format!("{TREE}/automorphisms"), mirror)
    };
    for (target, robot) in (0..9).flat_map(|target| [(target, 0), (target, 1)]) {
        let narrowed = [(1, 0), (5, 1)].contains(&(target, robot));
        let end = if narrowed { "split-in-range" } else { "tree-complete" };
        rejected(&mirrored(" 1 1 0", &format!("1 {target} {robot} {BOX_UNIT}")), end);
    }
    rejected(&mirrored(" 1 0 1", COUNTING), "preserves-box");
    rejected(&mirrored(" 0 1 0", COUNTING), "preserves-box");
}
