//! The equations and their bases, against extreme points that were worked out on paper.

use itertools::Itertools;
use serde_json::{Value, json};

use super::{Masses, added, over};
use crate::certificate::Packed;
use crate::check::extreme::bases::enumerate;
use crate::check::extreme::equations::equations;
use crate::check::{CheckError, Checked, Context};
use crate::model::{Graph, Int, Polytope, Work};

fn reach(context: &Context, bases: &[Vec<usize>]) -> Checked<Masses> {
    let pack = |basis: &Vec<usize>| serde_json::from_value(json!(basis.iter().join(" "))).unwrap();
    let listed: Vec<Packed> = bases.iter().map(pack).collect();
    added(context.graph.len(), |points| enumerate(context, &listed, points))
}

/// Adds each basis that a rejection names as missing. Gives nothing if `first` is no feasible basis.
fn close(context: &Context, first: Vec<usize>) -> Option<Masses> {
    let mut bases = vec![first];
    loop {
        let (place, detail) = match reach(context, &bases) {
            Ok(masses) => return Some(masses),
            Err(CheckError::Rejected { place, condition: "closed-under-pivots", detail }) => {
                (place, detail)
            }
            Err(error) => {
                assert_eq!(bases.len(), 1, "a pivot led to a bad basis: {error}");
                return None;
            }
        };
        let named: Vec<usize> = detail.split(' ').filter_map(|word| word.parse().ok()).collect();
        let from = &bases[place.trim_matches(['[', ']']).parse::<usize>().unwrap()];
        let kept = from.iter().copied().filter(|&j| j != named[1]);
        let next = kept.chain([named[0]]).sorted().collect_vec();
        assert!(!bases.contains(&next), "{detail}");
        bases.push(next);
    }
}

/// On a path of `N`, the equations have this `rank`, and `solution` lists the values of their
/// variables at some point. Every feasible basis leads to just these `points`. All are over `den`.
#[track_caller]
fn assert_polytope<const N: usize>(
    polytope: Value,
    den: i64,
    (rank, solution): (usize, &[i64]),
    points: &[[i64; N]],
) {
    let graph = Graph::new(N, &(1..N).map(|v| [v - 1, v]).collect_vec()).unwrap();
    let polytope: Polytope = serde_json::from_value(polytope).unwrap();
    polytope.validate(&graph).unwrap();
    let work = Work::new(usize::MAX);
    let context = Context::plain(&graph, &polytope, &work);
    for row in equations(&context).unwrap() {
        let (side, terms) = row.split_last().unwrap();
        let left: Int = terms.iter().zip_eq(solution).map(|(a, &z)| a * Int::from(z)).sum();
        assert_eq!(left, side * Int::from(den));
    }
    let starts = (0..solution.len()).combinations(rank);
    let reached = starts.filter_map(|first| close(&context, first)).dedup().collect_vec();
    assert_eq!(reached, [over(den, points.iter().map(|point| point.to_vec()))]);
}

#[test]
fn masses_are_counted_from_the_floor_or_the_minimum() {
    let bounds = json!({"floor": "1/6", "min": [[0, "1/3"]], "max": [[1, "1/3"]]});
    assert_polytope(bounds, 6, (2, &[2, 0, 0, 1]), &[[4, 1, 1], [2, 1, 3], [3, 2, 1], [2, 2, 2]]);
}

#[test]
fn no_equation_mentions_a_fixed_mass() {
    let fixed = json!({"min": [[0, "1/3"]], "max": [[0, "1/3"]]});
    assert_polytope(fixed, 3, (1, &[99, 1, 1]), &[[1, 2, 0], [1, 0, 2]]);
}

#[test]
fn a_row_with_equal_sides_has_no_slack() {
    let row = json!({"terms": [[0, "1"], [1, "-1"]], "min": "1/6", "max": "1/6"});
    let polytope = json!({"floor": "1/6", "linear": [row]});
    assert_polytope(polytope, 6, (2, &[1, 0, 2]), &[[2, 1, 3], [3, 2, 1]]);
}

#[test]
fn each_other_side_of_a_row_has_a_slack() {
    let both = json!({"linear": [{"terms": [[0, "1"]], "min": "1/6", "max": "1/2"}]});
    assert_polytope(both, 6, (3, &[1, 2, 3, 0, 2]), &[[1, 5, 0], [1, 0, 5], [3, 3, 0], [3, 0, 3]]);
    let least = json!({"linear": [{"terms": [[0, "1"], [1, "2"]], "min": "1"}]});
    assert_polytope(least, 2, (2, &[1, 1, 0, 1]), &[[2, 0, 0], [0, 2, 0], [0, 1, 1]]);
}

#[test]
fn a_hull_is_cut_by_the_other_parts() {
    let cut = json!({"hull": [[[0, "1"]], [[1, "1/2"], [2, "1/2"]]], "max": [[0, "2/3"]]});
    assert_polytope(cut, 6, (5, &[2, 2, 2, 2, 4, 2]), &[[4, 1, 1], [0, 3, 3]]);
}

fn moves(bounds: [(usize, usize, &str, &str); 2]) -> Value {
    let bounds =
        bounds.map(|(from, to, min, max)| json!({"from": from, "to": to, "min": min, "max": max}));
    json!({"transitions": bounds})
}

/// On one edge, `μ(0)·T(0,1) = μ(1)·T(1,0)`.
#[test]
fn transition_bounds_limit_the_ratio_of_two_masses() {
    let ranges = moves([(0, 1, "1/4", "1/2"), (1, 0, "1/2", "1")]);
    // A flow of 6 each way between masses of 20 and 10.
    assert_polytope(ranges, 30, (5, &[20, 10, 14, 1, 1, 4, 4]), &[[15, 15], [20, 10], [24, 6]]);
    let fixed = moves([(0, 1, "1/2", "1/2"), (1, 0, "0", "1/4")]);
    // A flow of 3 each way between masses of 6 and 24.
    assert_polytope(fixed, 30, (5, &[6, 24, 3, 3, 21, 3]), &[[0, 30], [10, 20]]);
}

#[test]
fn a_stuck_vertex_has_no_mass_and_no_flow() {
    let stuck = moves([(2, 1, "0", "1/4"), (2, 2, "0", "1/4")]);
    // The robot stays at 0, stays at 1, or alternates.
    let points = [[6, 0, 0], [0, 6, 0], [3, 3, 0]];
    assert_polytope(stuck, 6, (5, &[4, 2, 99, 3, 1, 1, 1, 0]), &points);
}
