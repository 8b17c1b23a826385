//! `covercert tight` and `covercert reduce`.

use itertools::Itertools;
use num_rational::BigRational;
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::{Value, json};

use crate::support::{COVERCERT, Scratch, fraction, project};

/// Runs a command, and asserts that `verify` reports the same of its certificate.
fn certified(scratch: &Scratch, command: &str) -> Value {
    let made = scratch.covercert(&format!("{command} -o cert.json --json")).exits(0).object();
    let verified = scratch.verify("cert.json --json").exits(0).object();
    for field in ["status", "lower", "upper", "threshold", "answer", "outcome"] {
        assert_eq!(made[field], verified[field], "{command}");
    }
    made
}

fn ratio(num: i32, den: i32) -> BigRational {
    BigRational::new(num.into(), den.into())
}

#[test]
fn tight_instances_are_within_epsilon_of_the_factor() {
    let scratch = Scratch::new();
    let instances = [
        ("cliques", 5, None, 100),
        ("cycle", 10, None, 1_000_000),
        ("cycle", 7, Some(3), 1000),
        ("cliques", 5, Some(3), 20),
        ("cliques", 4, Some(2), 20),
        ("cliques", 1, None, 10),
        ("cliques", 2, None, 1),
        ("cycle", 1, None, 10),
        ("cycle", 3, Some(3), 10),
        ("cycle", 3, Some(1), 10),
    ];
    for ((shape, r, block, inverse), objective) in
        instances.into_iter().cartesian_product(["avg", "worst"])
    {
        let (flag, k) =
            (block.map_or(String::new(), |k| format!("--block {k}")), block.unwrap_or(1));
        let made = certified(
            &scratch,
            &format!("tight {shape} -r {r} {flag} --epsilon 1/{inverse} --objective {objective}"),
        );
        let alpha = ratio(1, 1) - ratio(r - k, r).pow(r / k) * ratio(r - r % k, r);
        assert!(
            alpha <= fraction(&made["lower"])
                && fraction(&made["upper"]) <= alpha + ratio(1, inverse),
            "{made}"
        );
        assert!(fraction(&made["floor"]) > ratio(0, 1));
    }
}

#[test]
fn the_written_graph_has_the_certified_ratio() {
    let scratch = Scratch::new();
    let made =
        certified(&scratch, "tight cliques -r 3 --epsilon 1/20 --objective avg --write-graph g.gr");
    scratch.covercert("verify cert.json --graph g.gr").exits(0);
    scratch.covercert("verify cert.json --graph path:3").exits(1);
    let floor = made["floor"].as_str().unwrap();
    let solve = |model| {
        scratch
            .covercert(&format!(
                "solve g.gr -r 3 --objective avg --model {model} --floor {floor} --json"
            ))
            .exits(0)
            .object()
    };
    let solved = fraction(&solve("hom")["lower"]) / fraction(&solve("het")["lower"]);
    assert!(fraction(&made["lower"]) <= solved && solved <= fraction(&made["upper"]));
}

#[test]
fn too_small_an_epsilon_is_answered_with_one_in_reach() {
    let scratch = Scratch::new();
    scratch
        .covercert("tight cliques -r 5 --epsilon 1e-9 --objective avg")
        .exits(2)
        .says("is within reach");
    certified(&scratch, "tight cliques -r 5 --epsilon 1e-9");
    scratch.covercert("tight cycle -r 3 --block 4 --epsilon 1").exits(2).says("a block holds");
    scratch.covercert("tight cycle -r 0 --epsilon 1").exits(2);
    scratch.covercert("tight cycle -r 3 --epsilon 0").exits(2);
}

#[test]
#[ignore = "slow unless optimised"]
fn the_epsilon_in_reach_is_reached() {
    let scratch = Scratch::new();
    for team in ["-r 5", "-r 7 --block 4"] {
        let command = format!("tight cliques {team} --objective avg --epsilon");
        let refusal = scratch.covercert(&format!("{command} 1e-9")).exits(2).stderr;
        let reach = refusal.split(" is within reach").next().unwrap().rsplit(' ').next().unwrap();
        scratch.covercert(&format!("{command} {reach}")).exits(0);
    }
}

#[test]
fn a_search_certifies_the_worst_graph_of_a_stream() {
    let scratch = Scratch::new();
    // In graph6: a triangle, the 5-cycle (21/25), the 6-cycle (3/4) and the 4-cycle (15/16).
    scratch.write("some.g6", "Bw\nDhc\nEhEG\nCl\n");
    let found = certified(&scratch, "tight search some.g6 -r 2 --write-graph worst.gr");
    assert_eq!(
        [&found["source"], &found["lower"], &found["upper"], &found["none_below"]],
        ["some.g6#3", "3/4", "3/4", "3/4"]
    );
    assert_eq!((&found["compared"], &found["vertices"]), (&json!(4), &json!(6)));
    scratch.covercert("verify cert.json --graph worst.gr --expect 3/4").exits(0);
    assert_eq!(certified(&scratch, "tight search some.g6 -r 2 --block 2")["lower"], "1");
    assert_eq!(certified(&scratch, "tight search some.g6 -r 2 --floor 1/5")["skipped"], 1);
    scratch
        .covercert("tight search some.g6 -r 2 --floor 1/2")
        .exits(2)
        .says("no graph has a ratio");
}

#[test]
fn the_known_densest_subgraph_values() {
    let scratch = Scratch::new();
    scratch.write("paw.txt", "d c\na b\na c\nb c\n");
    let cases = [
        ("cycle:4", "no", "1855320660622955/10691663975721"),
        ("paw.txt", "yes", "618836263330123/3563887991907"),
    ];
    for (graph, answer, optimum) in cases {
        let made = certified(
            &scratch,
            &format!(
                "reduce densest-subgraph {graph} -k 3 -t 3 --write-graph g.gr --write-polytope p.json"
            ),
        );
        let fields =
            ["status", "lower", "upper", "threshold", "answer", "floor"].map(|key| &made[key]);
        assert_eq!(fields, ["exact", optimum, optimum, "3125/18", answer, "1/1089937"]);
        assert_eq!(made["vertices"], 174);
        let solution = made["solution"]
            .as_array()
            .map(|chosen| chosen.iter().filter_map(Value::as_str).sorted().join(""));
        assert_eq!(solution.as_deref(), (answer == "yes").then_some("abc"));
        let solved = scratch
            .covercert("solve g.gr -r 2 --model het --objective avg --polytope p.json --json");
        assert_eq!(solved.exits(0).object()["lower"], optimum);
        // Each vertex with room takes a third of the free mass, so an extreme point fills three.
        let (polytope, floor) = (scratch.read_json("p.json"), fraction(&made["floor"]));
        let rooms =
            polytope["max"].as_object().unwrap().values().map(|most| fraction(most) - &floor);
        let rooms = rooms.filter(|room| *room > ratio(0, 1)).collect_vec();
        assert!(
            rooms.iter().all(|room| room * ratio(3, 1) + &floor * ratio(174, 1) == ratio(1, 1))
        );
        assert_eq!(rooms.iter().combinations(3).count(), 56);
    }
}

#[test]
fn a_gadget_with_one_edge_changed_is_rejected() {
    let scratch = Scratch::new();
    let sets = project("examples/sets.txt");
    scratch.write("sets.txt", std::fs::read(sets).unwrap());
    let commands = [
        "densest-subgraph path:4 -k 2 -t 1",
        "max-cover sets.txt -k 2",
        "max-domination path:5 -k 1 -t 3",
        "dominating-set path:5 -k 2",
    ];
    for command in commands {
        certified(&scratch, &format!("reduce {command}"));
        let mut certificate = scratch.read_json("cert.json");
        let definitions = certificate["instance"]["definitions"].as_array_mut().unwrap();
        let graph =
            &mut definitions.iter_mut().find(|pair| pair[0] == "G").unwrap()[1]["gadget"]["graph"];
        let edges = graph["edges"].as_array().unwrap();
        let absent = (1..).map(|v| json!([0, v])).find(|edge| !edges.contains(edge)).unwrap();
        graph["edges"][0] = absent;
        scratch.write("changed.json", certificate.to_string());
        scratch.verify("changed.json").exits(1).says("gadget-edges");
    }
}

#[test]
fn broken_assumptions_are_named() {
    let scratch = Scratch::new();
    scratch.write("sets.txt", "a b\nb c\n");
    scratch.write("empty.txt", "nothing:\n");
    let cases = [
        ("densest-subgraph cycle:4 -k 1 -t 1", "2 <= k <= 4"),
        ("densest-subgraph cycle:4 -k 5 -t 1", "2 <= k <= 4"),
        ("densest-subgraph cycle:4 -k 3 -t 5", "t <= 4"),
        ("densest-subgraph cycle:4 -k 3 -t 0", "at least 1"),
        ("densest-subgraph cycle:4 -k 3 -t 3 --floor 1/1089936", "4*n^2*eta < 1/(k*t)"),
        ("densest-subgraph cycle:4 -k 3 -t 3 --floor 0", "eta > 0"),
        ("densest-subgraph complete:90 -k 90 -t 4000", "limit exceeded"),
        ("max-cover sets.txt -k 1 --floor 1/15", "1 - r*n*eta > beta"),
        ("max-cover empty.txt -k 1", "an element to cover"),
        ("max-domination path:4 -k 2 -t 3 --floor 1/32", "r*n^2*eta < 1"),
        ("dominating-set path:4 -k 2 --floor -1", "eta > 0"),
    ];
    for (command, assumption) in cases {
        scratch.covercert(&format!("reduce {command}")).exits(2).says(assumption);
    }
}

/// Holds the answer and the solution against every choice of `k` out of `count`.
fn agrees_with_brute_force(
    scratch: &Scratch,
    command: &str,
    [count, k]: [usize; 2],
    solves: &dyn Fn(&[usize]) -> bool,
) -> bool {
    let yes = (1..=count).combinations(k).any(|chosen| solves(&chosen));
    let made = certified(scratch, &format!("reduce {command} -k {k}"));
    assert_eq!(made["answer"], if yes { "yes" } else { "no" }, "{command}");
    assert_eq!(fraction(&made["lower"]) > fraction(&made["threshold"]), yes);
    if yes {
        let chosen = made["solution"]
            .as_array()
            .unwrap()
            .iter()
            .map(|name| name.as_str().unwrap().parse().unwrap());
        let chosen: Vec<usize> = chosen.collect();
        assert!(chosen.len() <= k && solves(&chosen), "{made}");
    }
    yes
}

#[test]
fn each_reduction_agrees_with_brute_force() {
    let (scratch, mut random) = (Scratch::new(), TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let mut answers = Vec::new();
    for round in 0..8 {
        let (n, k) = (5, random.random_range(2..=3));
        let pairs = (1..=n).array_combinations::<2>();
        let edges =
            pairs.filter(|&[u, v]| (u, v) == (1, 2) || random.random_bool(0.35)).collect_vec();
        scratch.write(
            "g.gr",
            format!(
                "p ds {n} {}\n{}\n",
                edges.len(),
                edges.iter().map(|[u, v]| format!("{u} {v}")).join("\n")
            ),
        );
        let sets = (0..4)
            .map(|set| (0..6).filter(|&e| e == set || random.random_bool(0.5)).collect_vec())
            .collect_vec();
        scratch.write("sets.json", json!(sets).to_string());

        let spanned = |chosen: &[usize]| {
            edges.iter().filter(|ends| ends.iter().all(|end| chosen.contains(end))).count()
        };
        let dominated = |chosen: &[usize]| {
            let near = edges.iter().filter(|ends| ends.iter().any(|end| chosen.contains(end)));
            near.flatten().chain(chosen).unique().count()
        };
        let covers = |chosen: &[usize]| {
            sets.iter().flatten().all(|e| chosen.iter().any(|set| sets[set - 1].contains(e)))
        };
        let (t, model) = (
            k.min(edges.len()) - round % 2 * usize::from(edges.len() > 1),
            ["cent", "het"][round / 4],
        );
        answers.push([
            agrees_with_brute_force(
                &scratch,
                &format!("densest-subgraph g.gr -t {t}"),
                [n, k],
                &|chosen| spanned(chosen) >= t,
            ),
            agrees_with_brute_force(&scratch, "max-cover sets.json", [4, k - 1], &covers),
            agrees_with_brute_force(
                &scratch,
                &format!("max-domination g.gr -t 4 --model {model}"),
                [n, k - 1],
                &|chosen| dominated(chosen) >= 4,
            ),
            agrees_with_brute_force(&scratch, "dominating-set g.gr", [n, k - 1], &|chosen| {
                dominated(chosen) == n
            }),
        ]);
    }
    for problem in 0..4 {
        assert!(
            !answers.iter().map(|round| round[problem]).all_equal(),
            "problem {problem} has only one answer"
        );
    }
}

#[test]
fn sets_are_read_with_their_names() {
    let sets = project("examples/sets.txt");
    for model in ["cent", "het"] {
        let run = Scratch::new().run(
            COVERCERT,
            &["reduce", "max-cover", &sets, "-k", "2", "--model", model, "--json"],
            b"",
        );
        assert_eq!(run.exits(0).object()["solution"], json!(["north", "south"]));
    }
}
