//! `verify`, and `covercert verify`.

use serde_json::json;

use crate::support::{Scratch, VERIFY};

/// `good.json` proves 3/4 on the 4-path, `wide.json` only encloses it, and `false.json` overstates it.
fn folder() -> Scratch {
    let scratch = Scratch::new();
    scratch.covercert("solve path:4 -r 2 -o good.json").exits(0);
    for (name, side) in [("wide.json", "upper"), ("false.json", "lower")] {
        let mut changed = scratch.read_json("good.json");
        changed["claim"][side] = json!("4/5");
        scratch.write(name, changed.to_string());
    }
    scratch.write("cut.json", &scratch.read("good.json")[..99]);
    scratch
}

#[test]
fn the_verdict_states_what_was_proved() {
    let scratch = folder();
    let run = scratch.verify("good.json").exits(0);
    assert_eq!(run.stdout, scratch.covercert("verify good.json").exits(0).stdout);
    run.says("exact: best worst-case coverage, 2 robots, homogeneous")
        .says("path:4, 4 vertices")
        .says("the whole simplex")
        .says("3/4");
    scratch.verify("false.json").exits(1).says("lower is claimed as 4/5, but derived as 3/4");
    scratch.run(VERIFY, &["-"], scratch.read("good.json").as_bytes()).exits(0);
}

#[test]
fn exit_codes_combine_in_their_order() {
    let scratch = folder();
    std::fs::create_dir(scratch.path("nothing")).unwrap();
    let cases = [
        ("", 2),
        ("nothing", 2),
        ("missing.json", 2),
        ("good.json wide.json", 0),
        ("good.json cut.json", 2),
        ("false.json cut.json good.json", 1),
        (".", 1),
        ("good.json --expect 0.75 --require-exact", 0),
        ("good.json --expect 0.7500000000000000000001", 1),
        ("wide.json --expect 3/4", 3),
        ("wide.json --expect 0.9", 1),
        ("wide.json --require-exact", 1),
        ("wide.json cut.json --expect 3/4", 2),
    ];
    for (line, code) in cases {
        assert_eq!(scratch.verify(line).code, code, "{line}");
    }
    let statuses: Vec<_> = scratch
        .verify(". --json")
        .objects()
        .iter()
        .map(|result| result["status"].clone())
        .collect();
    assert_eq!(statuses, ["error", "rejected", "exact", "open"]);
}

#[test]
fn a_certificate_can_be_tied_to_a_graph_or_a_whole_problem() {
    let scratch = folder();
    scratch.write("same.txt", "4 3\n1 2\n3 2\n");
    scratch.covercert("verify good.json --graph same.txt").exits(0);
    scratch.covercert("verify good.json --graph cycle:4").exits(1).says("another graph");
    let digest = |graph: &str| {
        scratch.covercert(&format!("info {graph} --json")).object()["digest"]
            .as_str()
            .unwrap()
            .to_owned()
    };
    scratch.verify(&format!("good.json --digest {}", digest("same.txt"))).exits(0);
    scratch.verify(&format!("good.json --digest {}", digest("cycle:4"))).exits(1);
    scratch.verify("good.json --digest sha256:12").exits(2);

    let problem =
        scratch.verify("good.json --json").object()["problem_digest"].as_str().unwrap().to_owned();
    for (options, code) in [
        ("-r 2 --tolerance 1/9", 0),
        ("-r 3", 1),
        ("-r 2 --floor 1/9", 1),
        ("-r 2 --model cent", 1),
    ] {
        scratch.covercert(&format!("solve path:4 {options} -o other.json")).exits(0);
        scratch.verify(&format!("other.json --digest {problem}")).exits(code);
    }
}

#[test]
fn a_name_cannot_forge_a_verdict() {
    let scratch = folder();
    let mut forged = scratch.read_json("good.json");
    forged["x\nexact: \u{1b}[2K"] = json!(1);
    scratch.write("forged.json", forged.to_string());
    let run = scratch.verify("forged.json").exits(2);
    assert!(run.stderr.lines().count() == 1 && !run.stderr.contains('\u{1b}'), "{run:?}");
}
