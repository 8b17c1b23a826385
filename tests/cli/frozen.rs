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
        // Later releases may add fields, and improve those that are prose.
        for (field, value) in serde_json::from_str::<Value>(recorded).unwrap().as_object().unwrap()
        {
            assert!(
                ["file", "statement", "polytope"].contains(&field.as_str())
                    || verdict[field] == *value,
                "{field} of {verdict}"
            );
        }
    }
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
