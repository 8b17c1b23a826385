//! Threads and shards, with no time for a probe, so that even small programs are cut into cubes.

use std::num::NonZero;
use std::time::Duration;

use super::rivals::vertex_cover;
use super::sites::{amounts, asked, least_cost, site};
use super::{bounds, check, exact, problem, random_graph, stopping_after};
use crate::certificate::Bound;
use crate::check::ProvedOptimum;
use crate::model::{Problem, Question, Rational, Shape, Variant, Work};
use crate::numerics::Control;
use crate::solve::domination::{Pieces, Plan, Role, planned};
use crate::solve::testing::{Dice, family};
use crate::solve::{Goal, Solution};

fn plan(threads: usize, role: Role) -> Plan {
    let threads = NonZero::new(threads).unwrap();
    Plan { threads, role, probe: Duration::ZERO, ..Plan::default() }
}

fn on_threads(problem: &Problem, threads: usize, control: &Control) -> Solution {
    planned(problem, &plan(threads, Role::Whole), &Goal::Default, control).unwrap().0
}

/// Each shard's pieces go through their file format.
fn pieces_of(problem: &Problem, shards: &[&str], control: impl Fn() -> Control) -> Pieces {
    let merged = Pieces::default();
    for (index, shard) in shards.iter().enumerate() {
        let (own, mut bytes) = (Pieces::default(), Vec::new());
        let plan = plan(1 + index % 2, Role::Shard(shard.parse().unwrap(), &own));
        drop(planned(problem, &plan, &Goal::Default, &control()));
        own.write(&mut bytes).unwrap();
        merged.read(&bytes[..], &problem.graph).unwrap();
    }
    merged
}

fn by_shards(problem: &Problem, control: impl Fn() -> Control) -> Solution {
    let pieces = pieces_of(problem, &["1/3", "2/3", "3/3"], control);
    let plan = plan(1, Role::Merge(3, &pieces));
    let merged = planned(problem, &plan, &Goal::Default, &Control::default()).unwrap().0;
    assert!(pieces.fit(), "{problem:?}");
    merged
}

fn checked(problem: &Problem, solution: &Solution) -> ProvedOptimum {
    check(problem.clone(), &solution.claim, &solution.proof)
}

/// Returns the steps of both proofs.
#[track_caller]
fn assert_proves(problem: &Problem, value: Option<Rational>) -> String {
    let both = [on_threads(problem, 2, &Control::default()), by_shards(problem, Control::default)];
    for solution in &both {
        let claim = checked(problem, solution).claim;
        assert_eq!([&claim.lower, &claim.upper], [&value; 2], "{problem:?}");
    }
    serde_json::to_string(&both.map(|solution| solution.proof.bound)).unwrap()
}

#[test]
fn divided_searches_match_brute_force() {
    let (mut dice, mut steps) = (Dice::new(1), String::new());
    for round in 0..180 {
        let (demand, roman) = [(1, false), (1, true), (2, false), (1, false)][round % 4];
        let shape = if round % 9 < 7 {
            Shape::Any
        } else {
            [Shape::Independent, Shape::Connected][round % 2]
        };
        let count = if roman { 7 } else { 9 + dice.below(4) };
        let graph = site(&mut dice, count, !roman && shape == Shape::Any);
        let graph = graph.with_costs(&amounts(&mut dice, count), &Work::for_file(0)).unwrap();
        let variant = Variant { demand, roman, shape };
        let least = least_cost(&graph, variant);
        steps += &assert_proves(&asked(graph, Question::Domination(variant)), least);
    }
    assert!(steps.matches("split").count() > 200);
}

#[test]
fn cubes_use_symmetry_and_agree_with_one_thread() {
    let mut steps = String::new();
    for name in
        ["queen:6", "torus:4,5", "petersen:11,2", "union(union(cycle:7,knight:5),petersen:8,3)"]
    {
        for budget in [None, Some(1), Some(2), Some(4)] {
            let problem = problem(&family(name), budget);
            steps += &assert_proves(&problem, Some(exact(&problem)));
        }
    }
    assert!(steps.split('"').any(|step| step.starts_with("split") && step.contains('|')));
}

#[test]
fn cubes_of_a_vertex_cover_take_what_is_forced() {
    let mut dice = Dice::new(2);
    for (count, percent) in [(14, 30), (44, 70)] {
        let problem = problem(&vertex_cover(&mut dice, count, percent), None);
        assert!(assert_proves(&problem, Some(exact(&problem))).contains("\"fix"));
    }
}

#[test]
fn a_large_sparse_program_goes_to_a_portfolio() {
    // Each robot sees five vertices in a row. A torus of three rows needs 3 robots for 4 columns.
    assert_proves(&problem(&family("circulant:601,1,2"), None), Some(121.into()));
    assert_proves(&problem(&family("torus:3,200"), None), Some(150.into()));
}

#[test]
fn a_divided_search_that_is_stopped_certifies_true_bounds() {
    let graph = random_graph(&mut Dice::new(3), 45, 5);
    for budget in [None, Some(6)] {
        let problem = problem(&graph, budget);
        let (value, mut open) = (exact(&problem), 0);
        for reports in [0, 1, 3, 10, 40] {
            let control = || stopping_after(reports);
            for solution in [on_threads(&problem, 3, &control()), by_shards(&problem, control)] {
                let (lower, upper) = bounds(&checked(&problem, &solution));
                assert!(lower <= value && value <= upper);
                open += usize::from(lower < upper);
            }
        }
        assert!(open > 0);
    }
}

#[test]
fn a_merge_without_a_shard_claims_no_more_than_it_has() {
    let problem = problem(&family("queen:7"), None);
    let pieces = pieces_of(&problem, &["1/3", "3/3"], Control::default);
    let plan = plan(1, Role::Merge(3, &pieces));
    let merged = planned(&problem, &plan, &Goal::Default, &Control::default()).unwrap().0;
    assert!(matches!(merged.proof.bound, Bound::Cover(_)));
    assert!(bounds(&checked(&problem, &merged)).0 < 4.into());
}

#[test]
fn pieces_of_another_graph_do_not_fit() {
    let pieces = pieces_of(&problem(&family("queen:7"), None), &["1/1"], Control::default);
    let other = problem(&family("torus:5,6"), None);
    drop(planned(&other, &plan(1, Role::Merge(1, &pieces)), &Goal::Default, &Control::default()));
    assert!(!pieces.fit());
}

#[test]
fn components_that_share_a_time_limit_are_all_solved() {
    let problem = problem(&family("union(grid:7,7,union(queen:6,torus:5,6))"), None);
    let least = Some(exact(&problem));
    for threads in [1, 2] {
        let control = Control::default().with_time_limit(Some(Duration::from_secs(3_600)));
        let claim = checked(&problem, &on_threads(&problem, threads, &control)).claim;
        assert_eq!([&claim.lower, &claim.upper], [&least; 2]);
        let spent = Control::default().with_time_limit(Some(Duration::ZERO));
        let claim = checked(&problem, &on_threads(&problem, threads, &spent)).claim;
        assert!(claim.lower < least && least <= claim.upper, "{claim:?}");
    }
}
