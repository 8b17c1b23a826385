//! `covercert info`, and the ways in which a graph reaches any command.

use serde_json::Value;

use crate::support::{COVERCERT, Scratch, shared};

fn total(objects: &[Value], key: &str) -> u64 {
    objects.iter().map(|object| object[key].as_u64().unwrap()).sum()
}

#[test]
fn info_counts_and_agrees_with_the_verdict() {
    let scratch = Scratch::new();
    scratch.write("g.gr", "p ds 5 2\n1 2\n2 3\n");
    let info = scratch.covercert("info g.gr --json").exits(0).object();
    let keys = ["vertices", "edges", "components", "isolated", "min_degree", "max_degree"];
    assert_eq!(keys.map(|key| info[key].as_u64().unwrap()), [5, 2, 3, 2, 0, 2]);
    let digest = info["digest"].as_str().unwrap();
    scratch.covercert("info g.gr").exits(0).says("3 (2 isolated)").says(digest);
    scratch.covercert("solve g.gr -r 2").exits(0).says(digest);
}

#[test]
fn the_digest_ignores_format_and_order() {
    let scratch = Scratch::new();
    scratch.write("g.dot", "graph { 3 -- 2 -- 1 }");
    let digest =
        |source| scratch.covercert(&format!("info {source} --json")).object()["digest"].clone();
    assert_eq!(digest("g.dot"), digest("path:3"));
    assert_ne!(digest("g.dot"), digest("cycle:3"));
}

#[test]
fn a_stream_goes_on_after_a_bad_graph_and_notes_once() {
    let run =
        Scratch::new().run(COVERCERT, &["info", "-", "--json"], b"&AO\nBg\nD\n&AO\n").exits(2);
    let objects = run.objects();
    assert_eq!((objects.len(), &objects[3]["source"]), (4, &"-#4".into()));
    assert!(objects[2]["reason"].as_str().unwrap().starts_with("standard input: line 3: "));
    assert_eq!(run.stderr.matches("directions were dropped").count(), 1);
}

#[test]
fn an_unreadable_source_is_named() {
    let scratch = Scratch::new();
    scratch.covercert("info missing.gr").exits(2).says("missing.gr: cannot be read");
    scratch.covercert("info .").exits(2).says("cannot be read");
    scratch.write("empty.g6", ">>graph6<<");
    scratch.covercert("info empty.g6").exits(2).says("empty.g6: there is no graph");
}

#[test]
#[ignore = "needs ../shared"]
fn shared_files_give_their_counts() {
    let (scratch, list) =
        (Scratch::new(), std::fs::read_to_string(shared("data/files.tsv")).unwrap());
    assert!(list.lines().count() > 1);
    for row in list.lines().skip(1) {
        let cells: Vec<&str> = row.split('\t').collect();
        let path = shared(&format!("data/{}", cells[0]));
        // On standard input, no suffix helps.
        for (source, input) in [(path.as_str(), Vec::new()), ("-", std::fs::read(&path).unwrap())] {
            let found =
                scratch.run(COVERCERT, &["info", source, "--json"], &input).exits(0).objects();
            let counts = [found.len() as u64, total(&found, "vertices"), total(&found, "edges")];
            assert_eq!(counts.map(|count| count.to_string()), cells[1..4], "{path}");
        }
    }
}
