//! `covercert evaluate`. On the 6-path, vertices 2 and 5 see one half each.

use serde_json::{Value, json};

use crate::support::{Run, Scratch};

fn evaluate(scratch: &Scratch, strategy: &Value, options: &str) -> Run {
    scratch.write("strategy.json", strategy.to_string());
    scratch.covercert(&format!("evaluate path:6 strategy.json --json {options}"))
}

#[test]
fn each_kind_of_strategy_gets_its_value_and_its_gap() {
    let (scratch, mu) = (Scratch::new(), json!({"2": "1/3", "5": "2/3"}));
    let joint = json!([{"at": [2, 5], "probability": 0.9}, {"at": [2, 2], "probability": 0.1}]);
    let cases = [
        (json!({"mu": mu}), "-r 2", "5/9", "7/36"),
        (mu.clone(), "-r 2 --model cent", "5/9", "4/9"),
        (json!({"2": 1, "5": 1}), "-r 2 --normalise", "3/4", "0"),
        (json!({"tuple": [mu, {"2": "1"}]}), "--objective avg", "5", "1"),
        (json!({"joint": joint}), "", "9/10", "1/10"),
    ];
    for (strategy, options, value, gap) in cases {
        let result =
            evaluate(&scratch, &strategy, &format!("{options} -o cert.json")).exits(0).object();
        assert_eq!(
            (&result["value"], &result["upper"], &result["admissible"]),
            (&json!(value), &json!(gap), &json!(true))
        );
        scratch.verify(&format!("cert.json --expect {gap}")).exits(0);
    }
}

#[test]
fn an_inadmissible_strategy_is_named_and_still_measured() {
    let (scratch, pair) = (Scratch::new(), json!([{"at": ["2", "5"], "probability": "1"}]));
    scratch.write("cap.json", r#"{"max": {"2": "1/2"}}"#);
    scratch.write("moving.json", r#"{"transitions": [{"from": "2", "to": "2", "max": "1/2"}]}"#);
    let refused = evaluate(&scratch, &json!({"joint": pair}), "--polytope cap.json")
        .exits(1)
        .says("robot 1 is not admissible");
    assert_eq!(
        (&refused.object()["value"], &refused.object()["admissible"]),
        (&json!("1"), &json!(false))
    );
    evaluate(&scratch, &json!({"shuffled": pair}), "--polytope cap.json").exits(0);
    evaluate(&scratch, &json!({"2": "1/2", "5": "1/2"}), "-r 1 --polytope moving.json")
        .exits(1)
        .says("no chain within");
    evaluate(&scratch, &json!({"2": "1/2", "3": "1/2"}), "-r 1 --polytope moving.json").exits(0);
    evaluate(&scratch, &json!({"2": "1"}), "-r 1 --floor 1/2")
        .exits(1)
        .says("no strategy is admissible");
}

#[test]
fn subsampling_and_rounding_keep_their_guarantees() {
    let scratch = Scratch::new();
    let three = json!({"joint": [{"at": ["2", "5", "5"], "probability": "1"}]});
    let sampled = evaluate(&scratch, &three, "--subsample 2 --save two.json").exits(0).object();
    assert_eq!((&sampled["original"], &sampled["value"]), (&json!("1"), &json!("2/3")));
    let two =
        json!([{"at": ["2", "5"], "probability": "2/3"}, {"at": ["5", "5"], "probability": "1/3"}]);
    assert_eq!(scratch.read_json("two.json"), json!({"joint": two}));

    let rounded =
        evaluate(&scratch, &json!({"2": "1/3", "5": "2/3"}), "-r 2 --round").exits(0).object();
    assert_eq!(
        (&rounded["original"], &rounded["value"], &rounded["placement"]),
        (&json!("13/3"), &json!("6"), &json!(["2", "5"]))
    );
}

#[test]
fn bad_strategy_files_name_their_cause() {
    let scratch = Scratch::new();
    let outcome = |at: Value| json!({"at": at, "probability": "1/2"});
    let cases = [
        (json!({"2": "1"}), "", "how many robots"),
        (json!({"2": 0.333, "5": 0.666}), "-r 1", "--normalise"),
        (json!({"2": "2", "5": "-1"}), "-r 1", "negative"),
        (json!({"7": "1"}), "-r 1", "7"),
        (json!({"tuple": []}), "", "each robot"),
        (json!([{"2": "1"}]), "-r 2", "1 robots, not 2"),
        (json!([{"2": "1"}]), "--model hom", "--model"),
        (json!({"joint": []}), "", "no mass"),
        (json!({"joint": [outcome(json!([1])), outcome(json!([1, 2]))]}), "", "2 places, not 1"),
        (json!({"joint": [outcome(json!([1])), outcome(json!([1]))]}), "", "listed twice"),
        (json!({"nu": {"2": "1"}}), "-r 1", "nu"),
    ];
    for (strategy, options, cause) in cases {
        evaluate(&scratch, &strategy, options).exits(2).says(cause);
    }
}
