//! Optima that other solvers found, or that others published.

use crate::support::{COVERCERT, Scratch, float, project, shared};

/// Solves and verifies each row of `values.csv` that `wanted` picks by model and objective.
fn match_values(wanted: fn(&str, &str) -> bool) {
    let (scratch, folder) = (Scratch::new(), project("tests/data/reference"));
    let table = std::fs::read_to_string(format!("{folder}/values.csv")).unwrap();
    let mut matched = 0;
    for line in table.lines().skip(1) {
        let cells: [&str; 8] = line.split(',').collect::<Vec<_>>().try_into().unwrap();
        let [graph, polytope, model, block, objective, robots, value, tolerance] = cells;
        if !wanted(model, objective) {
            continue;
        }
        let (graph, file) = (format!("{folder}/{graph}"), format!("{folder}/{polytope}"));
        let mut arguments = vec!["solve", &graph, "-r", robots, "--model", model];
        arguments.extend(["--objective", objective, "--json", "-o", "cert.json"]);
        if !polytope.is_empty() {
            arguments.extend(["--polytope", &file]);
        }
        if !block.is_empty() {
            arguments.extend(["--block", block]);
        }
        let solved = scratch.run(COVERCERT, &arguments, b"").exits(0).object();
        let verified = scratch.verify("cert.json --json").exits(0).object();
        for field in ["status", "lower", "upper", "attained"] {
            assert_eq!(solved[field], verified[field], "{line}");
        }
        for side in ["lower", "upper"] {
            let error = (float(&solved[side]) - value.parse::<f64>().unwrap()).abs();
            assert!(error <= tolerance.parse().unwrap(), "{line}: {solved}");
        }
        if objective == "worst" && model != "het"
            || model == "cent"
            || model == "hom" && robots <= "2"
        {
            assert_eq!(solved["status"], "exact", "{line}");
        }
        matched += 1;
    }
    assert!(matched >= 17, "only {matched} rows were picked");
}

#[test]
fn homogeneous_values() {
    match_values(|model, _| model == "hom");
}

#[test]
fn centralized_values() {
    match_values(|model, _| model == "cent");
}

#[test]
fn block_values() {
    match_values(|model, _| model == "block");
}

#[test]
#[ignore = "slow unless optimised"]
fn heterogeneous_average_values() {
    match_values(|model, objective| model == "het" && objective == "avg");
}

#[test]
fn heterogeneous_worst_case_values() {
    match_values(|model, objective| model == "het" && objective == "worst");
}

#[test]
#[ignore = "slow unless optimised"]
fn published_domination_numbers() {
    let scratch = Scratch::new();
    let mut table = csv::Reader::from_path(project("tests/data/reference/published.csv")).unwrap();
    let rows: Vec<_> = table.records().map(Result::unwrap).collect();
    assert_eq!(rows.len(), 50);
    for row in rows {
        let flag = if &row[1] == "domination" { "" } else { "--fractional" };
        scratch.covercert(&format!("domination {} {flag} -o cert.json", &row[0])).exits(0);
        scratch.verify(&format!("cert.json --require-exact --expect {}", &row[2])).exits(0);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn every_shared_patrol_map_under_both_objectives() {
    let scratch = Scratch::new();
    let maps: Vec<_> = std::fs::read_dir(shared("data/patrol")).unwrap().collect();
    assert_eq!(maps.len(), 7);
    for map in maps {
        let map = map.unwrap().path().to_str().unwrap().to_owned();
        for objective in ["avg", "worst"] {
            let solve = ["solve", &map, "-r", "5", "--objective", objective, "-o", "cert.json"];
            scratch.run(COVERCERT, &solve, b"").exits(0);
            scratch.run(COVERCERT, &["verify", "cert.json", "--graph", &map], b"").exits(0);
        }
    }
}
