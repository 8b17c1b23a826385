use std::sync::Arc;
use std::time::Duration;

use super::request::Request;
use super::shorten::shorten;
use super::*;
use crate::certificate::Bound;
use crate::certificate::chain::Wait;
use crate::jobs::optimum::{CertifiedOptimum, certify};
use crate::model::polytope::Transition;
use crate::model::{Graph, Model, Objective, Polytope, Question, SightRule};
use crate::solve::Goal;
use crate::solve::testing::{Dice, family};

fn problem(graph: Graph, model: Model, objective: Objective, robots: usize) -> Problem {
    let question = Question::Coverage { model, objective, robots };
    Problem { graph: Arc::new(graph), polytope: Polytope::default(), question }
}

fn solved(problem: &Problem) -> CertifiedOptimum {
    certify(problem, &Goal::Tolerance(Rational::new(1, 100)), &Control::default()).unwrap()
}

fn run(stored: &CertifiedOptimum, loss: Option<&str>) -> Result<CertifiedChains, Error> {
    let request =
        Request { floor: None, max_loss: loss.map(|l| l.parse().unwrap()), time_limit: None };
    Ok(request.run(stored, &Control::default())?.chains.unwrap())
}

/// The expected steps from the worst start to a watcher, by Gaussian elimination over the fractions.
fn true_time(graph: &Graph, matrix: &Matrix, target: usize) -> Wait {
    let count = graph.len();
    let mut rows = vec![vec![Rational::ZERO; count + 1]; count];
    let mut is_start = vec![false; count];
    for (u, row) in matrix.iter().enumerate() {
        for (&v, chance) in graph.closed(u).iter().zip(row.iter().flatten()) {
            (is_start[u], rows[u][v]) = (true, -chance);
            is_start[v] |= chance.is_positive();
        }
    }
    for (u, row) in rows.iter_mut().enumerate() {
        if graph.sight().sees(u, target) || !is_start[u] {
            row.fill(Rational::ZERO);
        } else if matrix[u].is_none() {
            return Wait::Infinite;
        } else {
            row[count] = Rational::ONE;
        }
        row[u] += Rational::ONE;
    }
    for u in 0..count {
        let Some(inverse) = rows[u][u].recip() else { return Wait::Infinite };
        let pivot: Vec<Rational> = rows[u].iter().map(|entry| entry * &inverse).collect();
        for row in &mut rows {
            let factor = row[u].clone();
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= above * &factor);
        }
        rows[u] = pivot;
    }
    Wait::AtMost(rows.into_iter().map(|row| row[count].clone()).max().unwrap())
}

/// Each wait is at least the true one, and at most a thousandth more.
#[track_caller]
fn assert_waits_are_tight(chains: &CertifiedChains) {
    let graph = &chains.proved.problem.graph;
    let sees =
        |mass: &Vec<Rational>, v| graph.sight().watchers(v).iter().any(|&u| mass[u].is_positive());
    for (index, matrix) in chains.document.proof.matrices.iter().enumerate() {
        let targets = (0..graph.len()).filter(|&v| {
            let is_own =
                sees(&chains.masses[index], v) || !chains.masses.iter().any(|m| sees(m, v));
            is_own && graph.weights().is_positive(v)
        });
        let truth = targets.map(|v| true_time(graph, matrix, v)).max();
        match (truth.unwrap_or(Wait::AtMost(Rational::ZERO)), &chains.proved.claim.waits[index]) {
            (Wait::AtMost(truth), Some(Wait::AtMost(wait))) => {
                assert!(
                    truth <= *wait && *wait <= &truth * Rational::new(1001, 1000),
                    "{wait}, {truth}"
                );
            }
            (truth, wait) => assert_eq!(&Some(truth), wait),
        }
    }
}

fn at_most(steps: &str) -> Wait {
    Wait::AtMost(steps.parse().unwrap())
}

#[test]
fn waits_match_exact_hitting_times_and_max_loss_keeps_its_promises() {
    let (mut shortened, mut infinite) = (0, 0);
    for seed in 0..24 {
        let mut dice = Dice::new(seed);
        let model = [Model::Hom, Model::Hom, Model::Het][dice.below(3)];
        let objective = [Objective::Worst, Objective::Avg][dice.below(2)];
        let mut graphs = std::iter::repeat_with(|| dice.graph(6));
        let graph = graphs.find(|graph| seed < 4 || graph.components().len() == 1).unwrap();
        let mut problem = problem(graph, model, objective, 2);
        if seed % 2 == 1 {
            problem.polytope = dice.polytope(&problem.graph);
        }
        let stored = solved(&problem);
        if matches!(stored.document.proof.strategy, None | Some(Strategy::Joint(_))) {
            continue;
        }
        let control = Control::default();
        let plain = realise(&problem, &stored.document.proof, &control).unwrap();
        let plain = plain.with_waits(&control).unwrap();
        assert_waits_are_tight(&plain);
        infinite += usize::from(plain.proved.wait() == Some(&Wait::Infinite));
        let is_free = problem.polytope.is_box() && problem.polytope.max.is_empty();
        let is_possible = is_free && problem.graph.components().len() == 1;
        let Ok(chains) = run(&stored, Some("1/20")) else {
            assert!(!is_possible && !plain.proved.converges(), "seed {seed}");
            continue;
        };
        let least = stored.proved.claim.lower.clone().unwrap() - Rational::new(1, 20);
        assert!(chains.proved.converges() && chains.proved.claim.lower >= least, "seed {seed}");
        assert!(!is_possible || chains.proved.wait() < Some(&Wait::Infinite), "seed {seed}");
        assert_eq!(chains.proved.problem.polytope, problem.polytope);
        assert_waits_are_tight(&chains);
        shortened += 1;
    }
    assert!(shortened >= 10 && infinite >= 3, "{shortened} shortened, {infinite} infinite");
}

#[test]
fn on_a_cycle_the_robot_goes_round() {
    // Going round takes 9 − 3 steps at worst. The best reversible chain takes 3·4.
    let stored = solved(&problem(family("cycle:9"), Model::Hom, Objective::Worst, 2));
    for loss in ["0", "1/1000000", "1/100"] {
        let chains = run(&stored, Some(loss)).unwrap();
        assert!(chains.proved.wait() < Some(&at_most("6.6")), "{loss}: {:?}", chains.proved.wait());
    }
}

#[test]
fn with_any_loss_allowed_the_wait_is_that_of_a_walk_between_the_ends() {
    // A fair walk on the five inner vertices takes 4² steps, after one step from an end.
    let stored = solved(&problem(family("path:7"), Model::Hom, Objective::Worst, 2));
    assert!(run(&stored, Some("5")).unwrap().proved.wait() < Some(&at_most("17.5")));
}

#[test]
fn dead_ends_are_left_out_but_are_still_starts() {
    let stored = solved(&problem(family("path:3"), Model::Hom, Objective::Worst, 1));
    let chains = run(&stored, Some("1/10")).unwrap();
    assert_eq!(chains.masses[0], [0, 1, 0].map(Rational::from));
    assert!(chains.proved.converges() && !chains.mixes());
    assert_eq!((chains.proved.facts[0].starts, chains.proved.wait()), (3, Some(&at_most("1"))));
}

#[test]
fn a_loss_that_cannot_be_kept_is_refused() {
    let stored = solved(&problem(family("path:6"), Model::Hom, Objective::Worst, 3));
    let refused = run(&stored, Some("0")).err().unwrap().to_string();
    assert!(refused.contains("allow a larger loss"), "{refused}");
    assert!(run(&stored, Some("-1")).is_err());
}

#[test]
fn waits_too_long_for_floats_are_proved_too() {
    for floor in ["1e-10", "1e-30", "1e-400"] {
        let mut problem = problem(family("path:6"), Model::Hom, Objective::Worst, 1);
        problem.polytope.floor = floor.parse().unwrap();
        assert_waits_are_tight(&run(&solved(&problem), None).unwrap());
    }
    let stored = solved(&problem(family("path:6"), Model::Hom, Objective::Worst, 1));
    assert_waits_are_tight(&run(&stored, Some("1e-25")).unwrap());
}

#[test]
fn sight_and_weights_steer_the_choice() {
    let work = Work::new(usize::MAX);
    let far_end_ignored = [(0, Rational::new(1, 2)), (6, Rational::ZERO)];
    let uniform = Point { mass: Vector::new([1; 7], 7.into()), witness: Default::default() };
    let proof = Proof::new(Some(Strategy::Shared(Box::new(uniform))), Bound::Trivial);
    // The far end is 4 moves from seeing vertex 0. Under open sight, the Metropolis chain needs 45.
    for (rule, most) in [(SightRule::Hops(2), "4.1"), (SightRule::Open, "22")] {
        let graph = family("path:7").with_sight(rule, &work).unwrap();
        let graph = graph.with_weights(&far_end_ignored, &work).unwrap();
        let (problem, control) =
            (problem(graph, Model::Hom, Objective::Worst, 2), Control::default());
        let chains = shorten(&problem, &proof, &Rational::new(1, 5), &control).unwrap();
        let chains = chains.with_waits(&control).unwrap();
        assert_waits_are_tight(&chains);
        assert!(chains.proved.wait() <= Some(&at_most(most)), "{:?}", chains.proved.wait());
    }
}

#[test]
fn a_team_shares_out_the_targets_that_it_missed() {
    let stored = solved(&problem(family("path:9"), Model::Het, Objective::Avg, 2));
    assert_eq!(run(&stored, None).unwrap().proved.wait(), Some(&Wait::Infinite));
    let chains = run(&stored, Some("1/2")).unwrap();
    assert!(chains.proved.wait() < Some(&Wait::Infinite));
    assert!(chains.proved.facts.iter().all(|facts| facts.targets < 9));
}

#[test]
fn a_chain_that_must_be_periodic_is_refused() {
    let mut problem = problem(family("path:4"), Model::Hom, Objective::Worst, 1);
    let restless = |v| Transition { from: v, to: v, min: Rational::ZERO, max: Rational::ZERO };
    problem.polytope.transitions = (0..4).map(restless).collect();
    let refused = run(&solved(&problem), Some("1/10")).err().unwrap().to_string();
    assert!(refused.contains("may rule one out"), "{refused}");
}

#[test]
fn a_stopped_search_still_gives_a_chain_with_its_wait() {
    let stored = solved(&problem(family("path:9"), Model::Hom, Objective::Worst, 2));
    let max_loss = Some(Rational::new(1, 50));
    let request = Request { floor: None, max_loss, time_limit: Some(Duration::ZERO) };
    let moves = request.run(&stored, &Control::default()).unwrap();
    assert!(moves.stopped);
    assert_waits_are_tight(&moves.chains.unwrap());
}
