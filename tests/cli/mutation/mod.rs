//! Seeded mutation of every field of every kind of certificate: a mutant is rejected, or still true.

mod mutate;
mod oracle;
mod truth;

use num_rational::BigRational;
use serde_json::{Value, json};

use crate::frozen::certificates;
use crate::support::fraction;
use oracle::Oracle;

fn is_accepted(certificate: &Value) -> bool {
    covercert::verify(certificate.to_string().as_bytes()).is_ok()
}

/// Two claims that are false by a hair, whatever the proof. Without them, a changed proof under the
/// original claim would be true for free.
fn overclaims(claim: &Value) -> Vec<Value> {
    if claim["lower"].is_null() {
        return Vec::new();
    }
    let hair = BigRational::new(1.into(), num_bigint::BigInt::from(10).pow(40));
    let sides = [
        (json!((fraction(&claim["upper"]) + &hair).to_string()), json!("1000")),
        (json!("0"), json!((fraction(&claim["lower"]) - &hair).to_string())),
    ];
    let changed = sides.into_iter().map(|(lower, upper)| {
        let mut changed = claim.clone();
        changed.as_object_mut().unwrap().remove("exact");
        (changed["lower"], changed["upper"]) = (lower, upper);
        changed
    });
    changed.collect()
}

fn mutants_of(format: &str) {
    let (mut oracle, mut tried, mut accepted) = (Oracle::default(), 0, 0);
    for (name, original) in certificates().iter().filter(|(_, sample)| sample["format"] == format) {
        assert_eq!(truth::of(original, &mut oracle), Some(true), "{name}");
        let false_claims = overclaims(&original["claim"]);
        for (change, mut mutant) in mutate::mutants(original) {
            tried += 1;
            if is_accepted(&mutant) {
                accepted += 1;
                assert_ne!(truth::of(&mutant, &mut oracle), Some(false), "{name}: {change}");
            }
            // Changing the strategy of a chain certificate changes what its claim is about.
            if change.starts_with("/proof") && format != "covercert-chain" {
                for claim in &false_claims {
                    mutant["claim"] = claim.clone();
                    assert!(!is_accepted(&mutant), "{name}: {change} proves {claim}");
                }
            }
        }
    }
    println!("{format}: {tried} mutants, {accepted} accepted");
    assert!(0 < accepted && accepted < tried / 2);
}

#[test]
fn optima() {
    mutants_of("covercert-optimum");
}

#[test]
fn statements() {
    mutants_of("covercert-statement");
}

#[test]
fn chains() {
    mutants_of("covercert-chain");
}

#[test]
fn the_oracle_notices_a_false_claim() {
    let mut oracle = Oracle::default();
    for (name, mut certificate) in certificates() {
        let claim = &mut certificate["claim"];
        match claim["verdict"].as_str() {
            Some(verdict) => {
                claim["verdict"] = json!(if verdict == "holds" { "refuted" } else { "holds" })
            }
            None => (claim["lower"], claim["upper"]) = (json!("99"), json!("99")),
        }
        assert_eq!(truth::of(&certificate, &mut oracle), Some(false), "{name}");
    }
}
