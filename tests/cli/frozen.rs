//! Files that a released version wrote or read. Never change one: add a folder for a new version.

use itertools::Itertools;
use serde_json::Value;

use crate::support::{COVERCERT, Scratch, VERIFY, project};

/// Each sample certificate with its file's name.
pub fn certificates() -> Vec<(String, Value)> {
    let entries = std::fs::read_dir(project("tests/frozen/v1/certificates")).unwrap();
    let read = |path: std::path::PathBuf| {
        let name = path.file_name().unwrap().to_str().unwrap().to_owned();
        (name, serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap())
    };
    entries.map(|entry| entry.unwrap().path()).sorted().map(read).collect()
}

#[test]
fn version_1_certificates_keep_their_verdicts() {
    let verdicts = Scratch::new()
        .run(VERIFY, &[&project("tests/frozen/v1/certificates"), "--json"], b"")
        .exits(0)
        .objects();
    let recorded = std::fs::read_to_string(project("tests/frozen/v1/verdicts.jsonl")).unwrap();
    for (verdict, recorded) in verdicts.iter().zip_eq(recorded.lines()) {
        assert_keeps(verdict, &serde_json::from_str(recorded).unwrap());
    }
}

/// Later releases may add fields, and improve those that are prose.
fn assert_keeps(verdict: &Value, recorded: &Value) {
    for (field, value) in recorded.as_object().unwrap() {
        let is_prose = ["file", "statement", "polytope"].contains(&field.as_str());
        assert!(is_prose || verdict[field] == *value, "{field} of {verdict}");
    }
}

/// Every file of the folder must verify. `REFRESH=1` records the verdicts of those that are new.
#[test]
fn version_2_certificates_keep_their_verdicts() {
    const KEPT: [&str; 6] =
        ["status", "lower", "upper", "quantity", "problem_digest", "site_digest"];
    let folder = project("tests/frozen/v2/certificates");
    let verdicts = Scratch::new().run(VERIFY, &[&folder, "--json"], b"").exits(0).objects();
    let mut compared = 0;
    for verdict in verdicts {
        let file = verdict["file"].as_str().unwrap();
        let record = file.trim_end_matches(".gz").replace("v2/certificates", "v2/verdicts");
        if let Ok(recorded) = std::fs::read(&record) {
            assert_keeps(&verdict, &serde_json::from_slice(&recorded).unwrap());
            compared += 1;
        } else {
            assert!(std::env::var_os("REFRESH").is_some(), "{file} has no recorded verdict");
            let kept = KEPT.iter().filter_map(|&field| Some((field, verdict.get(field)?.clone())));
            std::fs::write(record, format!("{}\n", kept.collect::<Value>())).unwrap();
            compared += 1;
        }
    }
    assert_eq!(compared, std::fs::read_dir(project("tests/frozen/v2/verdicts")).unwrap().count());
}

#[test]
fn version_1_claims_and_polytope_files_are_read_whole() {
    for (file, claims) in [("claims.csv", 3), ("claims.toml", 3)] {
        let run = Scratch::new().run(
            COVERCERT,
            &["audit", &project(&format!("tests/frozen/v1/{file}")), "--json"],
            b"",
        );
        assert_eq!(run.exits(0).objects().len(), claims);
    }
    let (scratch, [graph, polytope]) = (
        Scratch::new(),
        ["graph.txt", "polytope.json"].map(|file| project(&format!("tests/frozen/v1/{file}"))),
    );
    scratch
        .run(
            COVERCERT,
            &["solve", &graph, "-r", "2", "--polytope", &polytope, "-o", "cert.json"],
            b"",
        )
        .exits(0);
    let (_, stored) =
        certificates().into_iter().find(|(name, _)| name == "hom-worst-polytope.json").unwrap();
    assert_eq!(scratch.read_json("cert.json")["instance"], stored["instance"]);
}

#[test]
fn version_2_claims_are_read_whole_and_their_statements_still_settle_them() {
    let [table, claims, stored] = ["claims.csv", "claims.toml", "certificates"]
        .map(|file| project(&format!("tests/frozen/v2/{file}")));
    let audit = |arguments: &[&str]| {
        let arguments = [&["audit", "--json"], arguments].concat();
        Scratch::new().run(COVERCERT, &arguments, b"").exits(0).objects().len()
    };
    assert_eq!(audit(&[&table]), 5);
    assert_eq!(audit(&[&claims, "-o", &stored, "--merge"]), 3);
}
