//! Files that would take minutes or gigabytes if their work went uncounted.

use serde_json::{Value, json};

use super::vector;
use crate::check::testing::{certificate, coverage, with};
use crate::check::{Context, membership, support};
use crate::model::number::Polynomial;
use crate::model::number::decimal::fraction;
use crate::model::{Family, Graph, Int, ModelError, Polytope, Rational, Real, Work};
use crate::verify;

#[track_caller]
fn refused(text: impl ToString, cause: &str) {
    let reason = verify(text.to_string().as_bytes()).unwrap_err().to_string();
    assert!(reason.contains(cause) && reason.len() < 500, "{reason:.500}");
}

fn graph(family: &str) -> Graph {
    family.parse::<Family>().unwrap().build(&Work::for_file(0)).unwrap()
}

fn statement(cases: usize, definitions: Value) -> Value {
    let instance =
        json!({"cases": vec![[0; 0]; cases], "definitions": definitions, "relation": "1 = 1"});
    let claim = json!({"verdict": "holds", "lower": null, "upper": null});
    json!({"format": "covercert-statement", "version": 1, "instance": instance, "claim": claim, "proof": {"optima": []}})
}

/// On one vertex, the slope at `1 − 2^−62` is `robots / 2^(62·(robots − 1))`.
fn long_slope(robots: usize) -> Value {
    let proof = json!({
        "strategy": {"shared": {"mass": vector(1, &[1])}},
        "bound": {"linearise": {"tangent": vector(1 << 62, &[(1 << 62) - 1])}},
    });
    certificate(coverage("path:1", "hom", "avg", robots), ["0", "1"], proof)
}

#[test]
fn a_number_stops_growing_at_its_limit() {
    let long = Real::from(Int::ONE << (64 * 250_000));
    assert!(Work::new(usize::MAX).charge(long).unwrap_err().0.contains("words in one number"));
}

#[test]
fn a_message_takes_no_longer_than_the_check() {
    assert_eq!(fraction(&Rational::from(-(Int::ONE << 9_999_999))), "-(10000000 bits)");
    let cover = json!({"loss": "9".repeat(1_000), "steps": ["leaf 1"]});
    refused(with(&long_slope(100), "/proof/bound/linearise/cover", cover), "[leaf-bound]");

    let steep = with(&long_slope(60_000), "/proof/bound/linearise/tangent/values/0", json!(0));
    refused(with(&steep, "/proof/bound/linearise/weights", vector(1, &[0])), "more work");

    let name = "x".repeat(1_000);
    let named = |names: [&str; 2]| {
        let graph = json!({"vertices": 2, "edges": [], "names": names});
        with(&long_slope(1), "/instance/graph", graph)
    };
    refused(named([&name, &name]), "two vertices are named");
    let jump = json!({"transitions": [{"from": 0, "to": 1, "min": "0", "max": "1"}]});
    refused(with(&named([&name, "y"]), "/instance/polytope", jump), "is not an edge");
}

#[test]
fn work_with_a_short_input_or_result_is_charged() {
    let [a, b] = [3, 5].map(|base| Rational::from(Int::from(base).pow(20_000)));
    let [inverse, b] = [a.recip().unwrap(), b].map(Polynomial::constant);
    assert!(inverse.times(&b, &Work::new(500_000)).is_err());

    let (path, simplex, work) = (graph("path:1"), Polytope::default(), Work::new(1_000));
    let context = Context::plain(&path, &simplex, &work);
    assert!(membership::dot(&context, &vec![(0, a)], &[Real::ZERO]).is_err());

    let work = Work::new(5_000);
    let context = Context::plain(&path, &simplex, &work);
    assert!(support::fill(&context, &[Real::ZERO; 100], |_| simplex.mass_bounds(0)).is_err());

    assert!("kneser:10,5".parse::<Family>().unwrap().build(&Work::new(200_000)).is_err());
}

#[test]
fn a_vector_counts_the_places_of_its_entries() {
    let zeros = std::iter::repeat_n(Real::ZERO, 4_000_001);
    assert!(Work::new(usize::MAX).collect(zeros).is_err());
}

#[test]
fn a_long_number_is_not_copied_without_limit() {
    let floor = Rational::new(1, Int::from(10).pow(1_990));
    let mass = json!({"den": 200_000, "at": [], "values": [], "rest": 1});
    let proof = json!({"strategy": {"shared": {"mass": mass}}, "bound": {"extreme": {"upper": "1", "bases": []}}});
    let spread = certificate(coverage("path:200000", "het", "avg", 1), ["0", "1"], proof);
    refused(with(&spread, "/instance/polytope", json!({"floor": floor})), "words in one vector");

    let bounds: Vec<_> = (0..9_000).map(|v| json!([v, "x"])).collect();
    let term = json!({"graph": "G", "quantity": "domination", "polytope": {"max": bounds}});
    let definitions = json!([["x", {"formula": "1e-50000"}], ["W", {"optimum": term}]]);
    refused(statement(1, definitions), "words in the polytopes of one case");
}

#[test]
fn lists_and_strings_are_counted_before_they_are_built() {
    refused("[[]],".repeat(1_200_000), "bytes of memory");
    refused(r#""1","#.repeat(6_100_000), "bytes of memory");
    refused(format!("\"{}\"", "x".repeat(32_000_000)), "bytes in a string");
    refused(statement(100_001, json!([])), "cases in a statement");

    let many = Polytope { min: vec![(0, Rational::ZERO); 2_000_001], ..Polytope::default() };
    assert!(matches!(many.validate(&graph("path:1")), Err(ModelError::Limit(_))));
}
