use serde_json::{Value, json};

use crate::check::testing::{accepted, certificate, coverage, judge, rejected, with};
use crate::check::{CheckError, Status};

/// Every third vertex of a path is a target. The strategy keeps all robots on the first vertex.
fn on_path(robots: usize, targets: usize, threshold: &str, precision: Option<usize>) -> Value {
    let mass = json!({"den": 1, "at": [0], "values": [1]});
    let strategy = json!({"independent": [{"robots": robots, "point": {"mass": mass}}]});
    let listed: Vec<usize> = (0..targets).map(|j| 3 * j).collect();
    let rule = json!({"targets": listed, "threshold": [threshold], "precision": precision});
    certificate(
        coverage(&format!("path:{}", 3 * targets), "het", "worst", robots),
        ["0", threshold],
        json!({"strategy": strategy, "bound": {"separate": rule}}),
    )
}

/// Values of ω that multistart local search found, to ten places.
#[test]
fn the_recursion_brackets_known_values() {
    let known: [(usize, usize, i64); 10] = [
        (1, 3, 3333333333),
        (2, 3, 6180339887),
        (2, 4, 5000000000),
        (2, 5, 3903882032),
        (3, 4, 6823278038),
        (3, 5, 5615528128),
        (3, 8, 3660254038),
        (4, 5, 7244919590),
        (4, 7, 5413812651),
        (5, 7, 6506291914),
    ];
    for (robots, targets, digits) in known {
        for precision in [None, Some(50)] {
            let at = |digits| on_path(robots, targets, &format!("{digits}/10000000000"), precision);
            accepted(&at(digits + 1));
            rejected(&at(digits - 1), "root-miss");
        }
    }
}

#[test]
fn coarse_rounding_never_accepts_a_false_bound() {
    for bits in 0..20 {
        rejected(&on_path(2, 3, "61803398/100000000", Some(bits)), "root-miss");
        rejected(&on_path(3, 8, "36602540/100000000", Some(bits)), "root-miss");
        rejected(&on_path(1, 3, "33333333/100000000", Some(bits)), "root-miss");
    }
}

#[test]
fn a_rational_value_is_accepted_at_equality() {
    accepted(&on_path(2, 4, "1/2", None));
    accepted(&on_path(1, 3, "1/3", None));
}

#[test]
fn as_many_robots_as_targets_have_no_bound_below_one() {
    rejected(&on_path(3, 3, "999999/1000000", None), "root-miss");
    rejected(&on_path(1, 1, "999999/1000000", None), "root-miss");
}

/// On a path of 9 vertices, each robot gives θ to an end and the rest to the middle.
fn golden() -> Value {
    let robot = |at: [usize; 2], values: Value| json!({"robots": 1, "point": {"mass": {"den": 1, "at": at, "values": values}}});
    let (theta, rest) = (json!(["0", "1"]), json!(["1", "-1"]));
    let robots = [robot([1, 4], json!([theta, rest])), robot([4, 7], json!([rest, theta]))];
    let proof = json!({
        "field": {"polynomial": ["-1", "1", "1"], "interval": ["1/2", "1"]},
        "strategy": {"independent": robots},
        "bound": {"separate": {"targets": [0, 3, 6], "threshold": theta}},
    });
    let proved = certificate(coverage("path:9", "het", "worst", 2), ["3/5", "5/8"], proof);
    with(&proved, "/claim/exact", theta)
}

#[test]
fn an_irrational_value_is_proved_exactly() {
    assert_eq!(accepted(&golden()).status, Status::Exact);
    let just_below = json!([format!("-1/1{}", "0".repeat(60)), "1"]);
    rejected(&with(&golden(), "/proof/bound/separate/threshold", just_below), "root-miss");
}

#[test]
fn each_side_condition_rejects() {
    let good = on_path(2, 3, "5/8", None);
    let changed = |key: &str, value| with(&good, &format!("/proof/bound/separate/{key}"), value);
    rejected(&changed("targets", json!([])), "targets-given");
    rejected(&changed("targets", json!([0, 2, 6])), "disjoint-neighbourhoods");
    rejected(&changed("targets", json!([0, 3, 3])), "ascending");
    rejected(&changed("targets", json!([0, 3, 9])), "index-in-range");
    rejected(&changed("threshold", json!(["1"])), "threshold-in-range");
    rejected(&changed("threshold", json!(["-1/2"])), "threshold-in-range");
    rejected(&changed("threshold", json!(["0", "1"])), "field-named");
    rejected(&changed("threshold", json!([])), "field-named");
    let rounded = with(&golden(), "/proof/bound/separate/precision", json!(40));
    rejected(&rounded, "rounding-needs-fraction");
    // Coordinated robots reach 2/3, and the average is no probability.
    rejected(&with(&good, "/instance/model", json!("cent")), "bound-kind");
    rejected(&with(&good, "/instance/objective", json!("avg")), "bound-kind");
}

#[test]
fn a_huge_table_is_refused_at_once() {
    let huge = on_path(1_000_000, 3, "1/2", None);
    assert!(matches!(judge(&huge), Err(CheckError::Limit(_))));
}

#[test]
fn spare_robots_leave_no_bound_below_one() {
    for targets in 1..=4 {
        for robots in targets + 1..=2 * targets + 2 {
            rejected(&on_path(robots, targets, "999/1000", None), "root-miss");
        }
    }
}

/// The floor is 1/10, and each robot is everywhere alike.
fn on_floor(family: &str, robots: usize, rule: Value, upper: &str) -> Value {
    let mut instance = coverage(family, "het", "worst", robots);
    instance["polytope"] = json!({"floor": "1/10"});
    let count: usize = family.trim_start_matches("path:").parse().unwrap();
    let point = json!({"mass": {"den": count, "at": [], "values": [], "rest": 1}});
    let strategy = json!({"independent": [{"robots": robots, "point": point}]});
    certificate(instance, ["0", upper], json!({"strategy": strategy, "bound": {"separate": rule}}))
}

#[test]
fn a_floor_takes_mass_from_the_targets() {
    let rule = |targets: &[usize], threshold| json!({"targets": targets, "threshold": [threshold], "floor": true});
    // One robot has 9/10 for the two ends of five vertices.
    accepted(&on_floor("path:5", 1, rule(&[0, 4], "5/16"), "9/20"));
    rejected(&on_floor("path:5", 1, rule(&[0, 4], "5/16"), "449/1000"), "upper-bound");
    rejected(&on_floor("path:5", 1, rule(&[0, 4], "312/1000"), "9/20"), "root-miss");
    // No vertex is wasted here, though one target has three watchers.
    accepted(&on_floor("path:5", 1, rule(&[0, 3], "3/8"), "1/2"));
    rejected(&on_floor("path:5", 1, rule(&[0, 3], "374/1000"), "1/2"), "root-miss");
    // Two robots take an end each, and miss it with chance 3/10 and 8/10.
    accepted(&on_floor("path:5", 2, rule(&[0, 4], "5/8"), "19/25"));
    for bits in 0..12 {
        let mut rounded = rule(&[0, 4], "624/1000");
        rounded["precision"] = json!(bits);
        rejected(&on_floor("path:5", 2, rounded, "19/25"), "root-miss");
    }
}

/// A floor that takes all the mass leaves one strategy or none, so no false bound hides behind this
/// condition. It keeps the rule from dividing by zero, as it would on the path of two vertices.
#[test]
fn a_floor_must_leave_some_mass_and_needs_version_2() {
    let rule = json!({"targets": [0], "threshold": ["0"], "floor": true});
    let full = with(&on_floor("path:2", 1, rule, "1"), "/instance/polytope/floor", json!("1/2"));
    rejected(&full, "floor-fits");
    let rule = json!({"targets": [0, 4], "threshold": ["5/16"], "floor": true});
    let old = with(&on_floor("path:5", 1, rule, "9/20"), "/version", json!(1)).to_string();
    assert!(crate::verify(old.as_bytes()).unwrap_err().to_string().contains("version 2"));
}
