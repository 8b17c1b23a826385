//! Each of the other methods alone, against brute force or branch and cut, with the checker as judge.

use std::sync::Arc;

use itertools::Itertools;

use super::{bounds, check, exact, problem, random_graph, stopping_after};
use crate::certificate::{Bound, Cover, Proof};
use crate::check::{Context, Status, cover};
use crate::model::{
    Graph, Int, Polytope, Problem, Question, Rational, Shape, SightRule, Variant, Work,
};
use crate::numerics::Control;
use crate::solve::domination::bitsets::Bitsets;
use crate::solve::domination::cores::Cores;
use crate::solve::domination::covering::Covering;
use crate::solve::domination::parts::Part;
use crate::solve::domination::program::Program;
use crate::solve::domination::rival::{Rival, short_costs};
use crate::solve::domination::setting::{Setting, Steps};
use crate::solve::domination::strips::Strips;
use crate::solve::domination::transcript::Transcript;
use crate::solve::domination::{cliques, domination, plain};
use crate::solve::testing::{Dice, certified, family};
use crate::solve::{Goal, Memory, Task};

#[derive(Clone, Copy, Debug)]
enum Method {
    Cores,
    /// With all clauses put on the shelf at every step.
    ShelvedCores,
    Bitsets,
    Cliques,
    /// With so many states for each position in the first stage.
    Strips(usize),
}

/// What a method alone has shown, once the checker has agreed.
struct Shown {
    bound: u64,
    loss: u64,
    steps: Vec<String>,
}

fn hitting(count: usize, sets: Vec<Vec<usize>>) -> Graph {
    let graph = Graph::new(count, &[]).unwrap();
    graph.with_sight(SightRule::Sets(sets), &Work::for_file(0)).unwrap()
}

/// `count` positions, with a target for so many in a hundred of their pairs and for each two in a row.
pub fn vertex_cover(dice: &mut Dice, count: usize, percent: usize) -> Graph {
    let is_edge = |pair: &Vec<usize>| pair[0] + 1 == pair[1] || dice.below(100) < percent;
    hitting(count, (0..count).combinations(2).filter(is_edge).collect())
}

/// With whole costs up to `dearest`.
fn asked(dice: &mut Dice, graph: Graph, demand: usize, dearest: usize) -> Problem {
    let costs = (0..graph.len()).map(|u| (u, Rational::from(1 + dice.below(dearest))));
    let graph = graph.with_costs(&costs.collect_vec(), &Work::for_file(0)).unwrap();
    let question = Question::Domination(Variant { demand, roman: false, shape: Shape::Any });
    Problem { graph: Arc::new(graph), polytope: Polytope::default(), question }
}

/// Runs a method with no reductions and no first set, for some steps and within some bytes.
fn run(method: Method, problem: &Problem, steps: usize, bytes: i64) -> Shown {
    let (graph, control, covering) = (&*problem.graph, &Control::default(), Covering::new(problem));
    let memory = &Memory::default();
    let task = Task { graph, polytope: &problem.polytope, goal: &Goal::Default, control, memory };
    let setting = Setting::new(task, graph.sight(), Steps::All, &Vec::new, &|_, _, _| ());
    let (demand, targets) = (covering.variant.demand, graph.sight().targets());
    let part = Part { positions: (0..graph.len()).collect(), targets: (0..targets).collect() };
    let program = Program::least_cost(&covering, &part, &vec![demand; targets], &Int::ONE);
    let (costs, before) =
        (short_costs(&program).unwrap(), Transcript::new(graph).with_bytes(bytes));
    let cost = |set: &[usize]| program.loss(set).unwrap().to_i64().unwrap().unsigned_abs();
    let mut best = part.positions.clone();
    let mut drive = |mut rival: Box<dyn Rival + '_>| {
        for _ in 0..steps {
            let goes_on = rival.bound() < cost(&best) && rival.step(cost(&best));
            if let Some(set) = rival.take_set().filter(|set| cost(set) < cost(&best)) {
                best = set;
            }
            if !goes_on {
                break;
            }
        }
        rival.into_proof()
    };
    let (bound, proof) = match method {
        Method::Cores => drive(Box::new(Cores::new(&program, &costs, &setting, &before).unwrap())),
        Method::ShelvedCores => {
            let mut cores = Cores::new(&program, &costs, &setting, &before).unwrap();
            cores.shelving_from = 0;
            drive(Box::new(cores))
        }
        Method::Bitsets => drive(Box::new(Bitsets::new(&program, &costs, &setting, &before))),
        Method::Strips(width) => drive(Box::new(Strips::new(
            &program,
            &costs,
            &part.positions,
            width,
            &setting,
            &before,
        ))),
        Method::Cliques => cliques::search(&program, &costs, &mut best, &setting, &before).unwrap(),
    };
    assert!(!proof.is_full());

    // The checker gets only the work that the method has allowed for, and some to set up.
    let lines = proof.clone().finish().0;
    let length: usize = lines.iter().map(|line| line.bytes() + 3).sum();
    let work = Work::new(before.work_left() + 1_000 * length - proof.work_left() + 100_000);
    let context = Context::new(problem, &Proof::new(None, Bound::Trivial), &work).unwrap();
    let steps = lines.iter().map(|line| line.step().unwrap().to_string()).collect();
    let proof = Cover { loss: bound.into(), steps: lines };
    cover::domination(&context, demand, &proof).unwrap();
    Shown { bound, loss: cost(&best), steps }
}

fn finished(method: Method, problem: &Problem) -> Shown {
    let shown = run(method, problem, 1_000_000, 100_000_000);
    assert_eq!(shown.bound, shown.loss, "{method:?} {problem:?}");
    shown
}

fn brute_force(problem: &Problem) -> Option<Int> {
    let (graph, demand) = (&problem.graph, problem.question.variant().demand);
    let sees_all = |set: &u32| {
        let robots = |v| graph.sight().watchers(v).iter().filter(|&&u| set >> u & 1 == 1).count();
        (0..graph.sight().targets()).all(|v| robots(v) >= demand)
    };
    let members = |set: u32| (0..graph.len()).filter(move |&u| set >> u & 1 == 1);
    let cost = |set| members(set).map(|u| graph.costs().numerator(u)).sum();
    (0..1 << graph.len()).filter(sees_all).map(cost).min()
}

fn count(steps: &[String], kind: &str) -> usize {
    steps.iter().filter(|step| step.starts_with(kind)).count()
}

#[test]
fn each_method_matches_brute_force() {
    let (mut dice, mut steps) = (Dice::new(1), Vec::new());
    for round in 0..480 {
        let (size, dearest) = (3 + round % 10, [1, 1, 3, 1_000, 1 << 40][round / 4 % 5]);
        let (graph, demand, methods): (_, _, &[Method]) = match round % 4 {
            0 => (
                vertex_cover(&mut dice, size, 10 + round % 90),
                1,
                &[Method::Cores, Method::Cliques, Method::Strips(2)],
            ),
            1 => (random_graph(&mut dice, size, 8), 2 + round / 16 % 2, &[Method::Cores]),
            2 => (
                random_graph(&mut dice, size, 3),
                1,
                &[Method::Cores, Method::Bitsets, Method::Strips(1)],
            ),
            _ => {
                let set = |_| (0..3).map(|_| dice.below(size)).sorted().dedup().collect();
                (
                    hitting(size, (0..3 * size).map(set).collect()),
                    1,
                    &[Method::Cores, Method::Bitsets, Method::Strips(1)],
                )
            }
        };
        let problem = asked(&mut dice, graph, demand, dearest);
        let Some(least) = brute_force(&problem) else { continue };
        // Strips go through several stages, which takes longer.
        for &method in methods.iter().filter(|it| round < 120 || !matches!(it, Method::Strips(_))) {
            let shown = finished(method, &problem);
            assert_eq!(Int::from(shown.loss), least, "{method:?} {problem:?}");
            steps.extend(shown.steps);
        }
    }
    // Only the clique search splits a problem this small.
    assert!(count(&steps, "split") > 10);
    for kind in ["define", "clause", "lemma", "fix", "search", "scan"] {
        assert!(count(&steps, kind) > 30, "{kind}: {}", count(&steps, kind));
    }
}

#[test]
fn larger_problems_agree_with_plain_trees() {
    let mut dice = Dice::new(2);
    for dearest in [1, 2, 9] {
        let cases = [
            (Method::Cores, random_graph(&mut dice, 60, 5)),
            (Method::ShelvedCores, family("grid:8,9")),
            (Method::Bitsets, random_graph(&mut dice, 70, 16)),
            (Method::Cliques, vertex_cover(&mut dice, 24, 70)),
            (Method::Strips(10), family("grid:7,9")),
        ];
        for (method, graph) in cases {
            let problem = asked(&mut dice, graph, 1, dearest);
            let least = plain(&problem, &Control::default()).unwrap().claim.lower;
            assert_eq!(Some(Int::from(finished(method, &problem).loss).into()), least);
        }
    }
}

#[test]
fn cores_prove_a_grid_and_write_over_old_clauses() {
    let shown = finished(Method::Cores, &problem(&family("grid:11,11"), None));
    assert_eq!(shown.loss, 29);
    let clauses = shown.steps.iter().filter(|step| step.starts_with("clause"));
    let rows = clauses.map(|step| step.split('|').next()).unique().count();
    let clauses = count(&shown.steps, "clause");
    assert!(5 * rows < 4 * clauses, "{rows} rows for {clauses} clauses");
}

/// The relaxation gives 26.2, and no strip of this width holds the whole grid.
#[test]
fn strips_that_share_the_costs_prove_a_grid() {
    let shown = finished(Method::Strips(50), &problem(&family("grid:11,11"), None));
    assert_eq!(shown.loss, 29);
    assert!(count(&shown.steps, "scan") >= 4, "{:?}", shown.steps);
}

#[test]
fn a_long_bitset_search_is_split() {
    let shown = finished(Method::Bitsets, &problem(&family("queen:12"), None));
    assert_eq!(shown.loss, 6);
    assert!(count(&shown.steps, "split") > 0);
}

#[test]
fn a_method_that_is_stopped_or_out_of_room_proves_what_it_has() {
    let (grid, queens) = (problem(&family("grid:11,11"), None), problem(&family("queen:10"), None));
    let early = [0, 2].map(|steps| run(Method::Cores, &grid, steps, 100_000_000).bound);
    assert!(early[0] < early[1] && early[1] < 29, "{early:?}");
    let cramped = run(Method::Cores, &grid, 1_000_000, 20_000).bound;
    assert!((early[0] + 1..29).contains(&cramped), "{cramped}");
    assert_eq!(run(Method::Bitsets, &queens, 4, 500).bound, 4);
    assert_eq!(run(Method::Bitsets, &queens, 1_000_000, 200).bound, 0);
    let mut dice = Dice::new(3);
    let graph = vertex_cover(&mut dice, 70, 40);
    let cover = asked(&mut dice, graph, 1, 1);
    let (cramped, least) =
        (run(Method::Cliques, &cover, 0, 40_000), finished(Method::Cliques, &cover));
    assert!((least.bound - 8..least.bound).contains(&cramped.bound), "{}", cramped.bound);
}

/// The vertex cover of a random formula with a planted solution: an edge for each variable, a
/// triangle for each clause, and an edge from each corner to its literal.
#[test]
fn a_bound_from_disjoint_cliques_is_met() {
    let (mut dice, variables, clauses) = (Dice::new(4), 60, 255);
    let mut sets = (0..variables).map(|v| vec![2 * v, 2 * v + 1]).collect_vec();
    for first in (2 * variables..).step_by(3).take(clauses) {
        sets.extend((first..first + 3).combinations(2));
        let literals =
            [2 * dice.below(variables), dice.below(2 * variables), dice.below(2 * variables)];
        sets.extend((first..).zip(literals).map(|(corner, literal)| vec![literal, corner]));
    }
    let problem = asked(&mut dice, hitting(2 * variables + 3 * clauses, sets), 1, 1);
    assert_eq!(finished(Method::Cores, &problem).loss as usize, variables + 2 * clauses);
}

/// A grid beside enough lone vertices that branch and cut gets no head start.
fn padded_grid(side: usize) -> Problem {
    let grid = family(&format!("grid:{side},{side}"));
    problem(&Graph::new(grid.len() + 3_000, &grid.edges().collect_vec()).unwrap(), None)
}

#[test]
fn the_methods_take_turns_in_the_same_way_each_time() {
    let problem = padded_grid(11);
    let [first, second] =
        [(); 2].map(|()| domination(&problem, &Goal::Default, &Control::default()).unwrap());
    let proved = check(problem.clone(), &first.claim, &first.proof);
    assert_eq!(bounds(&proved), (3_029.into(), 3_029.into()));
    let [first, second] = [first, second].map(|found| serde_json::to_string(&found.proof).unwrap());
    assert_eq!(first, second);
    let stopped = certified(&padded_grid(14), &Goal::Default, &stopping_after(6));
    assert_eq!(stopped.status, Status::Open);
}

#[test]
fn a_dense_vertex_cover_goes_to_the_clique_search() {
    let mut dice = Dice::new(5);
    let graph = vertex_cover(&mut dice, 60, 50);
    let problem = asked(&mut dice, graph, 1, 1);
    assert_eq!(exact(&problem), Int::from(finished(Method::Cores, &problem).loss).into());
    assert_eq!(certified(&problem, &Goal::Default, &stopping_after(0)).status, Status::Open);
}

/// No strip holds both rings, so none is exact, and wider ones are no larger.
#[test]
fn strips_that_cannot_grow_come_to_an_end() {
    let rings = problem(&family("union(cycle:10,cycle:10)"), None);
    let (graph, control, covering) = (&*rings.graph, &Control::default(), Covering::new(&rings));
    let memory = &Memory::default();
    let task = Task { graph, polytope: &rings.polytope, goal: &Goal::Default, control, memory };
    let setting = Setting::new(task, graph.sight(), Steps::All, &Vec::new, &|_, _, _| ());
    let all = (0..graph.len()).collect_vec();
    let part = Part { positions: all.clone(), targets: all.clone() };
    let program = Program::least_cost(&covering, &part, &vec![1; all.len()], &Int::ONE);
    let before = Transcript::new(graph);
    let mut strips = Strips::new(&program, &vec![1; all.len()], &all, 250, &setting, &before);
    assert!((0..5_000).any(|_| !strips.step(u64::MAX)));
    assert_eq!(strips.bound(), 8);
}
