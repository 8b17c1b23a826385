//! `verify --expect` with expressions.

use crate::support::{Run, Scratch, VERIFY};

fn expect(scratch: &Scratch, value: &str) -> Run {
    scratch.run(VERIFY, &["cert.json", "--expect", value], b"")
}

#[test]
fn an_irrational_optimum_is_proved_equal_or_excluded() {
    let scratch = Scratch::new();
    scratch.write("hull.json", r#"{"hull": [{"2": "1"}, {"1": "1/4", "4": "3/4"}]}"#);
    let (solve, value) = (
        "solve path:4 -r 3 --objective avg --polytope hull.json -o cert.json",
        "(-687 + 165*sqrt(165))/392",
    );
    scratch.covercert(&format!("{solve} --exact")).exits(0);
    expect(&scratch, value).exits(0).says("proved equal");
    expect(&scratch, "165^(3/2)/392 - 687/392").exits(0);
    expect(&scratch, &format!("{value} + 1e-60")).exits(1).says("proved to be less");
    expect(&scratch, &format!("{value} - 1e-60")).exits(1).says("proved to be greater");

    scratch.covercert(&format!("{solve} --tolerance 1e-20")).exits(0);
    let message = expect(&scratch, value).exits(3).says("equality is not proved").stdout;
    let digits = message.split(" digits after").next().unwrap().rsplit(' ').next().unwrap();
    assert!(digits.parse::<usize>().unwrap() >= 20, "{message}");
    expect(&scratch, &format!("{value} + 1e-19")).exits(1);
}

#[test]
fn a_fraction_is_compared_with_expressions() {
    let scratch = Scratch::new();
    scratch.covercert("solve cycle:6 -r 2 -o cert.json").exits(0);
    for equal in ["3/4", "0.75", "1 - (1 - 1/2)^2", "sqrt(3)*sqrt(3/16)"] {
        expect(&scratch, equal).exits(0);
    }
    expect(&scratch, "-3/4").exits(1);
    for (unusable, cause) in [
        ("1/0", "divides by zero"),
        ("3/", "missing"),
        ("x", "not the name"),
        ("1 < 2", "not a number"),
    ] {
        expect(&scratch, unusable).exits(2).says(cause);
    }
}

#[test]
fn a_statement_is_compared_by_its_subject() {
    let scratch = Scratch::new();
    scratch.covercert("tight cycle -r 3 --epsilon 1 -o cert.json").exits(0);
    expect(&scratch, "19/27").exits(0);
    expect(&scratch, "2/3").exits(1);
    let digest = scratch.verify("cert.json --json").object()["problem_digest"].clone();
    let pinned = format!("cert.json --digest {}", digest.as_str().unwrap());
    scratch.verify(&pinned).exits(0);
    scratch.covercert("tight cycle -r 3 --epsilon 2 -o cert.json").exits(0);
    scratch.verify(&pinned).exits(1);
}
