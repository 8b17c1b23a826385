//! The corners and the search, against trying everything on small seeded instances.

use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{added, over};
use crate::certificate::Extreme;
use crate::check::extreme::bound;
use crate::check::extreme::corners::Corners;
use crate::check::{CheckError, Context};
use crate::model::polytope::Sparse;
use crate::model::{Graph, Polytope, Rational, Work};

/// Masses are counted in twelfths, so that their fractions have many denominators.
const UNIT: i64 = 12;
const VERTICES: usize = 6;

fn sparse(masses: impl Iterator<Item = i64>) -> Sparse {
    masses.map(|mass| Rational::new(mass, UNIT)).enumerate().collect()
}

fn graphs() -> impl Strategy<Value = Graph> {
    let pairs = (0..VERTICES).flat_map(|v| (0..v).map(move |u| [u, v])).collect_vec();
    prop::sample::subsequence(pairs, 0..6).prop_map(|edges| Graph::new(VERTICES, &edges).unwrap())
}

/// The least and greatest masses of a box that has a point.
fn boxes() -> impl Strategy<Value = Vec<[i64; 2]>> {
    let ends = (0..3_i64, 0..8_i64).prop_map(|(least, room)| [least, least + room]);
    prop::collection::vec(ends, VERTICES)
        .prop_filter("empty", |ends| ends.iter().map(|end| end[1]).sum::<i64>() >= UNIT)
}

/// Equal shares on up to four vertices, which may repeat.
fn distributions() -> impl Strategy<Value = Vec<i64>> {
    prop::collection::vec(0..VERTICES, 1..5).prop_map(|at| {
        let mut mass = vec![0; VERTICES];
        at.iter().for_each(|&v| mass[v] += UNIT / i64::try_from(at.len()).unwrap());
        mass
    })
}

fn boxed(ends: &[[i64; 2]]) -> Polytope {
    let [min, max] = [0, 1].map(|side| sparse(ends.iter().map(|end| end[side])));
    Polytope { min, max, ..Polytope::default() }
}

/// Puts every vertex at either end, then lets any one make up the total.
fn corners(ends: &[[i64; 2]]) -> Vec<Vec<i64>> {
    let mut found = Vec::new();
    for (choice, free) in (0..1_usize << VERTICES).cartesian_product(0..VERTICES) {
        let mut mass = (0..VERTICES).map(|v| ends[v][(choice >> v) & 1]).collect_vec();
        mass[free] += UNIT - mass.iter().sum::<i64>();
        if (ends[free][0]..=ends[free][1]).contains(&mass[free]) {
            found.push(mass);
        }
    }
    found.into_iter().sorted().dedup().collect()
}

/// The best multiset's value is accepted, and the least step below it is not.
fn assert_tight(graph: &Graph, polytope: &Polytope, points: &[Vec<i64>], robots: usize) {
    let misses = points.iter().map(|mass| {
        let seen = |v| graph.closed(v).iter().map(|&u| mass[u]).sum::<i64>();
        (0..VERTICES).map(|v| UNIT - seen(v)).collect_vec()
    });
    let misses = misses.collect_vec();
    let missed = misses.iter().combinations_with_replacement(robots).map(|team| {
        (0..VERTICES).map(|v| team.iter().map(|miss| miss[v]).product::<i64>()).sum::<i64>()
    });
    let den = UNIT.pow(u32::try_from(robots).unwrap());
    let best = i64::try_from(VERTICES).unwrap() * den - missed.min().unwrap();

    let work = Work::new(usize::MAX);
    let context = Context::plain(graph, polytope, &work);
    let judge = |upper| bound(&context, robots, &Extreme { upper, bases: None });
    let (exact, below) = (Rational::new(best, den), Rational::new(2 * best - 1, 2 * den));
    assert!(judge(exact.clone()).unwrap() == exact.into());
    let refusal = CheckError::Rejected {
        place: "upper".into(),
        condition: "multiset-bound",
        detail: format!("some extreme points cover more than {below}"),
    };
    assert_eq!(judge(below).err(), Some(refusal));
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn the_corners_of_a_box_are_listed_and_nothing_else(ends in boxes()) {
        let (graph, polytope) = (Graph::new(VERTICES, &[]).unwrap(), boxed(&ends));
        let work = Work::new(usize::MAX);
        let context = Context::plain(&graph, &polytope, &work);
        let listed = added(VERTICES, |points| Corners::new(&context)?.enumerate(points));
        prop_assert_eq!(listed.unwrap(), over(UNIT, corners(&ends)));
    }

    #[test]
    fn the_bound_on_a_hull_is_tight(
        graph in graphs(),
        points in prop::collection::vec(distributions(), 1..8),
        robots in 1..6_usize,
    ) {
        let hull = points.iter().map(|mass| sparse(mass.iter().copied())).collect();
        assert_tight(&graph, &Polytope { hull, ..Polytope::default() }, &points, robots);
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn the_bound_on_a_box_is_tight(
        graph in graphs(),
        ends in boxes().prop_filter("slow", |ends| corners(ends).len() <= 20),
        robots in 1..4_usize,
    ) {
        assert_tight(&graph, &boxed(&ends), &corners(&ends), robots);
    }
}
