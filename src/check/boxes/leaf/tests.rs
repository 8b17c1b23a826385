use itertools::{Itertools, iproduct};

use super::{BOX_UNIT, Int, Range, UNIT, propagate};

const WHOLE: Range = [0, BOX_UNIT];

fn eighths(range: Range) -> Range {
    range.map(|end| end * (BOX_UNIT / 8))
}

#[test]
fn a_demand_is_narrowed_to_what_the_others_leave() {
    // The other robot misses with chance 1/4 to 1/2, so a miss of 1/8 takes 1/2 to 3/4.
    let (other, narrowed) = (eighths([4, 6]), [BOX_UNIT / 2 - 1, BOX_UNIT / 4 * 3]);
    assert_eq!(propagate(&[WHOLE, other], 0, UNIT / 8), narrowed);
    assert_eq!(propagate(&[other, WHOLE], 1, UNIT / 8), narrowed);
    // Two such robots miss with chance 1/16 to 1/4.
    assert_eq!(propagate(&[other, WHOLE, other], 1, UNIT / 32), [narrowed[0], BOX_UNIT / 8 * 7]);
    // The result never leaves the given range.
    for (given, expected) in [([5, 8], [5, 6]), ([7, 8], [7, 7]), ([1, 2], [2, 2])] {
        assert_eq!(propagate(&[eighths(given), other], 0, UNIT / 8), eighths(expected));
    }
}

#[test]
fn nothing_is_demanded_if_the_others_suffice() {
    assert_eq!(propagate(&[WHOLE, eighths([7, 7])], 0, UNIT / 8), [0, 0]);
    assert_eq!(propagate(&[WHOLE, eighths([8, 8])], 0, 0), [0, 0]);
}

#[test]
fn rounding_never_cuts_off_a_solution() {
    let ends = [0, 1, BOX_UNIT / 7, BOX_UNIT / 3, BOX_UNIT / 11 * 9, BOX_UNIT - 1, BOX_UNIT];
    let ranges = ends.into_iter().array_combinations::<2>().collect_vec();
    let miss = |[a, b, c]: [i64; 3]| {
        Int::from(BOX_UNIT - a) * Int::from(BOX_UNIT - b) * Int::from(BOX_UNIT - c)
    };
    for (&a, &b, allowed) in iproduct!(&ranges, &ranges, [0, 1, BOX_UNIT / 13, BOX_UNIT / 3]) {
        let [low, high] = propagate(&[a, WHOLE, b], 1, allowed.into());
        let limit = miss([0, BOX_UNIT - allowed, 0]);
        assert!(miss([a[0], high, b[0]]) <= limit, "{high} is too little for {a:?}, {b:?}");
        assert!(low == 0 || miss([a[1], low, b[1]]) > limit, "{low} is enough for {a:?}, {b:?}");
    }
}
