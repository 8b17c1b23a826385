//! `covercert audit`, on tables and on TOML files.

use serde_json::Value;

use crate::support::{COVERCERT, Run, Scratch, VERIFY, project};

fn column(run: &Run, key: &str) -> Vec<Value> {
    run.objects().iter().map(|object| object[key].clone()).collect()
}

fn audit(scratch: &Scratch, name: &str, claims: &str) -> Run {
    scratch.write(name, claims);
    scratch.covercert(&format!("audit {name} --json -o proofs"))
}

#[test]
fn the_example_table_has_one_wrong_row() {
    let (scratch, table) = (Scratch::new(), project("examples/claims.csv"));
    let run = scratch.run(COVERCERT, &["audit", &table, "--json", "-o", "proofs"], b"").exits(1);
    assert_eq!(column(&run, "verdict"), ["confirmed", "confirmed", "refuted"]);
    assert_eq!(column(&run, "lower"), ["4", "279/343", "7"]);
    assert_eq!(column(&run, "source"), ["Table 1", "Table 2", "Table 3"]);
    scratch.verify("proofs").exits(0).says("REFUTED").says("the graph petersen:5,2");
}

#[test]
fn a_decimal_is_judged_at_its_precision() {
    // The optimum is 2/3 in the first rows, and 3/4 in the last five.
    let thirds = ["0.667", "0.666", "0.668", "0.665", "6.7e-1", "2/3", "667/1000", "1", "1.0"];
    let mut table = "graph,robots,value,tolerance\n".to_owned();
    table.extend(thirds.map(|value| format!("\"complete-bipartite:3,3\",1,{value},\n")));
    table +=
        "cycle:4,1,0.7,\ncycle:4,1,0.8,\ncycle:4,1,0.74,\ncycle:4,1,1,1/4\ncycle:4,1,0.8,0.01\n";
    let run = audit(&Scratch::new(), "t.csv", &table).exits(1);
    let confirmed =
        column(&run, "verdict").iter().map(|verdict| verdict == "confirmed").collect::<Vec<_>>();
    let expected =
        [true, true, false, false, true, true, false, false, false, true, true, false, true, false];
    assert_eq!(confirmed, expected);
    let noted = column(&run, "note").iter().map(|note| !note.is_null()).collect::<Vec<_>>();
    assert_eq!(noted, (0..expected.len()).map(|row| row == 1).collect::<Vec<_>>());
    run.says("truncated, not rounded");
}

#[test]
fn the_enclosure_is_tightened_until_the_last_digit_is_decided() {
    // From the paper's formula for K_{3,4} with three robots, evaluated by mpmath.
    let table = "graph,objective,robots,value\n\
        \"complete-bipartite:3,4\",avg,3,6.701544722837653804637302371240230310451\n\
        \"complete-bipartite:3,4\",avg,3,6.701544722837653804637302371240230310453\n\
        \"complete-bipartite:3,4\",avg,3,7 - 216/(3*3^(3/2) + 4*2^(3/2))^2\n\
        \"complete-bipartite:3,4\",avg,3,7 - 216/(3*3^(3/2) + 4*2^(3/2))^2 + 1e-60\n";
    let run = audit(&Scratch::new(), "t.csv", table).exits(1);
    assert_eq!(column(&run, "verdict"), ["confirmed", "refuted", "confirmed", "refuted"]);
}

#[test]
fn a_bad_row_does_not_lose_the_others() {
    let rows = [
        ("missing.gr,domination,,1", "missing.gr"),
        ("path:3,dominance,,1", "is none of"),
        ("path:3,coverage,,1", "robots is missing"),
        ("path:3,coverage,1.5,1", "not a count"),
        ("path:3,domination,2,1", "robots has no meaning"),
        ("path:3,domination,,", "no value"),
        ("path:3,domination,,one", "not the name of a number"),
        ("grid:3,3,domination,,3", "put quotes"),
        ("path:99999999,domination,,1", "limit exceeded"),
    ];
    let table = format!(
        "graph,quantity,robots,value\n{}\npath:3,domination,,1\n",
        rows.map(|row| row.0).join("\n")
    );
    let objects = audit(&Scratch::new(), "t.csv", &table).exits(2).objects();
    for ((_, cause), object) in rows.iter().zip(&objects) {
        assert_eq!((&object["verdict"], &object["status"]), (&"undecided".into(), &"error".into()));
        assert!(object["reason"].as_str().unwrap().contains(cause), "{object}");
    }
    assert_eq!(objects[rows.len()]["verdict"], "confirmed");
}

#[test]
fn a_file_without_claims_is_no_success() {
    let scratch = Scratch::new();
    audit(&scratch, "t.csv", "graph,value\n").exits(2).says("no claim");
    audit(&scratch, "t.csv", "graph,robots\npath:3,1\n").exits(2).says("no column");
    audit(&scratch, "t.toml", "title = 'x'\n").exits(2).says("no claim");
    audit(&scratch, "t.toml", "[[claim]]\nholds = 1 = 1\n").exits(2).says("line 2");
    audit(&scratch, "t.toml", "[[claim]]\nfor.n = '3..2'\nholds = '1 = 2'\n")
        .exits(2)
        .says("no case");
    audit(&scratch, "t.toml", "[[claim]]\nholds = '1 = 1'\nrobot = 2\n")
        .exits(2)
        .says("unknown key");
}

const RANGE: &str = r#"
[[claim]]
label = "cycles"
for = { n = "3..9" }
graph = "cycle:n"
quantity = "domination"
value = "FORMULA"
"#;

#[test]
fn a_range_is_refuted_by_its_first_counterexample() {
    let scratch = Scratch::new();
    let right = RANGE.replace("FORMULA", "ceil(n/3)");
    assert_eq!(audit(&scratch, "t.toml", &right).exits(0).object()["cases"], 7);
    audit(&scratch, "t.toml", &(right + "expect = 'refuted'\n")).exits(1);
    let wrong = RANGE.replace("FORMULA", "floor(n/2)");
    let object = audit(&scratch, "t.toml", &wrong).exits(1).object();
    assert_eq!(object["counterexample"], "n = 6");
    assert_eq!(object["values"]["optimum"]["lower"], "2");
    assert_eq!(
        audit(&scratch, "t.toml", &(wrong + "expect = 'refuted'\n")).exits(0).object()["reused"],
        true
    );
}

#[test]
fn toml_numbers_keep_their_digits() {
    let claim = |value| format!("[[claim]]\ngraph = 'cycle:7'\nrobots = 1\nvalue = {value}\n");
    let run = audit(
        &Scratch::new(),
        "t.toml",
        &["0.43", "0.430", "0.428_571_428_571_428_571_428_571"].map(claim).concat(),
    );
    assert_eq!(column(&run, "verdict"), ["confirmed", "refuted", "confirmed"]);
}

#[test]
fn a_rerun_reuses_only_what_verifies_and_matches() {
    let scratch = Scratch::new();
    let table = "label,graph,quantity,value\na,g.txt,domination,1\nb,path:6,domination,2\nc,path:9,domination,3\nd,path:4,domination,2\ne,path:5,domination,2\n";
    scratch.write("g.txt", "x y\ny z\n");
    assert_eq!(column(&audit(&scratch, "t.csv", table).exits(0), "reused"), [false; 5]);
    let first = scratch.read("proofs/b.cert.json");
    scratch.write("g.txt", "x y\ny z\nz w\n");
    scratch.write("proofs/b.cert.json", first.replace("\"6\"", "\"7\""));
    scratch.write("proofs/c.cert.json", &first);
    let run =
        audit(&scratch, "t.csv", &table.replace("path:4,domination,2", "path:4,domination,3"))
            .exits(1);
    assert_eq!(column(&run, "reused"), [false, false, false, false, true]);
    assert_eq!(
        column(&run, "verdict"),
        ["refuted", "confirmed", "confirmed", "refuted", "confirmed"]
    );
    assert_eq!(scratch.read("proofs/b.cert.json"), first);
}

#[test]
fn a_claim_that_runs_out_of_time_is_undecided() {
    let scratch = Scratch::new();
    scratch.write("t.csv", "graph,quantity,value\nqueen:14,domination,8\n");
    let object = scratch.covercert("audit t.csv --time-limit 0.2 --json").exits(3).object();
    assert_eq!((&object["verdict"], &object["status"]), (&"undecided".into(), &"open".into()));
}

#[test]
fn a_spreadsheet_table_reads_like_a_clean_one() {
    let scratch = Scratch::new();
    scratch.write("g 1.txt", "x y\ny z\nz w\n");
    let clean = audit(
        &scratch,
        "t.csv",
        "graph,model,robots,value,source\ng 1.txt,hom,2,0.75,Müller\n\"grid:2,3\",cent,1,0.50,\n",
    );
    let saved = "\u{feff}Table 4\r\n\r\nGraph;Model;Robots;Value;Source\r\ng 1.txt;HOM;2;0,75;Müller\r\n;;;;\r\ngrid:2,3;Centralized;1;0,50;\r\n";
    scratch.write("saved.csv", saved.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    let run = scratch.covercert("audit saved.csv --json").exits(0);
    for key in ["verdict", "lower", "source", "statement"] {
        assert_eq!(column(&run, key), column(&clean, key));
    }
}

#[test]
fn pasted_and_exported_files_read_like_clean_ones() {
    let scratch = Scratch::new();
    let table = "```csv\ngraph,model,block,robots,value,tolerance\ncycle:6,ｈｏｍ,NA,2.0,０.７５,NaN\n```\n";
    assert_eq!(audit(&scratch, "t.csv", table).exits(0).object()["lower"], "3/4");
    let toml = "```toml\n[[claim]]\ngraph =\u{a0}'cycle:6'\nrobots = 2\nvalue = 0.75\n```\n";
    assert_eq!(audit(&scratch, "t.txt", toml).exits(0).object()["lower"], "3/4");
    let misspelt = "graph,objectve,robots,value\ncycle:6,avg,2,4.5\n";
    audit(&scratch, "t.csv", misspelt).exits(1).says("was \"objective\" meant?");
}

#[test]
fn users_text_stays_text() {
    let scratch = Scratch::new();
    scratch.write(
        "t.csv",
        "label,graph,quantity,value,verdict\n../<script>\u{1b}[2J,path:3,domination,2,confirmed\n",
    );
    let run = scratch.covercert("audit t.csv -o my#proofs --html page.html").exits(1);
    assert!(!run.stdout.contains('\u{1b}'));
    let page = scratch.read("page.html");
    assert!(
        !page.contains("<script") && page.contains("href=\"./my%23proofs/script-2j.cert.json\""),
        "{page}"
    );
    scratch.verify("my#proofs/script-2j.cert.json").exits(0);
    let object = scratch.covercert("audit t.csv --json --html page.html").exits(1).object();
    assert_eq!(
        (&object["verdict"], &object["column_verdict"]),
        (&"refuted".into(), &"confirmed".into())
    );
    assert!(scratch.read("page.html").contains("href=\"data:application/json,%7B%22format"));
    scratch.covercert("audit t.csv --html t.csv").exits(2).says("is an input");
}

fn paths_table(scratch: &Scratch) {
    let rows =
        (1..=9).map(|n| format!("path:{n},domination,{}\n", if n == 5 { 1 } else { (n + 2) / 3 }));
    scratch
        .write("t.csv", rows.fold("graph,quantity,value\n".to_owned(), |table, row| table + &row));
}

#[test]
fn shards_merge_into_the_whole() {
    let scratch = Scratch::new();
    paths_table(&scratch);
    assert_eq!(
        column(&scratch.covercert("audit t.csv -o proofs --shard 2/2 --json").exits(0), "line"),
        [3, 5, 7, 9]
    );
    scratch.covercert("audit t.csv -o proofs --merge").exits(3).says("4 confirmed, 5 undecided");
    scratch.covercert("audit t.csv -o proofs --shard 1/2").exits(1);
    let merged = scratch.covercert("audit t.csv -o proofs --merge").exits(1);
    assert_eq!(merged.stdout, scratch.covercert("audit t.csv").stdout);
}

#[test]
#[ignore = "needs GNU parallel"]
fn gnu_parallel_spreads_the_shards() {
    let scratch = Scratch::new();
    paths_table(&scratch);
    let job = [
        "-q", COVERCERT, "audit", "t.csv", "-o", "proofs", "--shard", "{}/3", ":::", "1", "2", "3",
    ];
    // Its exit code counts the jobs that failed: the one with the wrong row.
    scratch.run("parallel", &job, b"").exits(1);
    let merged = scratch.covercert("audit t.csv -o proofs --merge").exits(1);
    assert_eq!(merged.stdout, scratch.covercert("audit t.csv").stdout);
}

/// Audits a reference table as it is, and with every seventh value changed.
fn refutes_exactly_the_changed_rows(name: &str, change: fn(&str) -> String) {
    let (scratch, folder) = (Scratch::new(), project("tests/data/reference"));
    for file in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
        std::fs::copy(file.path(), scratch.path(file.file_name().to_str().unwrap())).unwrap();
    }
    let mut table = csv::Reader::from_path(scratch.path(name)).unwrap();
    let header = table.headers().unwrap().clone();
    let mut changed = csv::Writer::from_path(scratch.path("changed.csv")).unwrap();
    changed.write_record(&header).unwrap();
    let mut expected = Vec::new();
    for (index, row) in table.records().map(Result::unwrap).enumerate() {
        let cell = |(name, cell): (&str, &str)| {
            if name == "value" && index % 7 == 3 { change(cell) } else { cell.into() }
        };
        changed.write_record(header.iter().zip(&row).map(cell)).unwrap();
        expected.push(if index % 7 == 3 { "refuted" } else { "confirmed" });
    }
    changed.flush().unwrap();
    let run = scratch.covercert(&format!("audit {name} -o proofs --json")).exits(0);
    assert_eq!(column(&run, "verdict"), vec!["confirmed"; expected.len()]);
    assert_eq!(
        column(&scratch.covercert("audit changed.csv -o proofs --json").exits(1), "verdict"),
        expected
    );
    scratch.verify("proofs").exits(0);
}

#[test]
#[ignore = "slow unless optimised"]
fn the_reference_values_are_confirmed() {
    refutes_exactly_the_changed_rows("values.csv", |value| {
        format!("{:.7}", value.parse::<f64>().unwrap() - 3e-5)
    });
}

#[test]
#[ignore = "slow unless optimised"]
fn the_published_values_are_confirmed() {
    refutes_exactly_the_changed_rows("published.csv", |value| format!("{value} + 1"));
}

/// The known answers that no relation in the file states.
fn assert_the_errata(run: &Run) {
    let refuted = run.objects().into_iter().filter(|object| object["verdict"] == "refuted");
    let bounds: Vec<Value> =
        refuted.map(|object| object["values"]["bound"]["lower"].clone()).collect();
    assert_eq!(bounds, [Value::Null, "-35/24".into(), "-5/4".into(), "-15/4".into()]);
}

#[test]
fn the_stored_certificates_settle_every_claim_of_the_paper() {
    let (scratch, claims) = (Scratch::new(), project("certificates/paper.toml"));
    let mut bytes = 0;
    for file in std::fs::read_dir(project("certificates/paper")).unwrap().map(Result::unwrap) {
        bytes +=
            std::fs::copy(file.path(), scratch.path(file.file_name().to_str().unwrap())).unwrap();
    }
    assert!(bytes < 5_000_000);
    let run =
        scratch.run(COVERCERT, &["audit", &claims, "-o", ".", "--merge", "--json"], b"").exits(0);
    assert!(column(&run, "reused").iter().all(|reused| reused == true));
    assert_the_errata(&run);
    let page = std::fs::read_to_string(project("docs/paper-claims.md")).unwrap();
    for label in column(&run, "label") {
        assert!(
            page.contains(&format!("`{}`", label.as_str().unwrap())),
            "{label} is not in the docs"
        );
    }
    scratch.run(VERIFY, &[&project("certificates/optima")], b"").exits(0);
}

#[test]
#[ignore = "slow unless optimised"]
fn the_paper_is_audited_afresh() {
    let claims = project("certificates/paper.toml");
    assert_the_errata(&Scratch::new().run(COVERCERT, &["audit", &claims, "--json"], b"").exits(0));
}
