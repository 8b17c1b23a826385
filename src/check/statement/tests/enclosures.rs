//! Outward rounding, at precisions so low that one unit shows.

use itertools::iproduct;

use crate::check::statement::enclose::{Enclosure, Theta};
use crate::model::number::{Field, Polynomial};
use crate::model::{Int, Rational, Work};

const BITS: usize = 2;

fn ends(enclosure: &Enclosure, bits: usize) -> [Rational; 2] {
    enclosure.0.clone().map(|end| Rational::new(end, Int::ONE << bits))
}

/// Every enclosure with ends from `−reach` to `reach` units.
fn all(reach: i32) -> Vec<Enclosure> {
    (-reach..=reach)
        .flat_map(|low| (low..=reach).map(move |high| Enclosure([low, high].map(Int::from))))
        .collect()
}

#[track_caller]
fn holds(enclosure: &Enclosure, value: Rational) {
    let [low, high] = ends(enclosure, BITS);
    assert!(low <= value && value <= high, "{value} is outside [{low}, {high}]");
}

#[test]
fn fractions_sums_and_products_round_outward() {
    let work = Work::for_file(0);
    for (num, den) in iproduct!(-9..=9, 1..=7) {
        let value = Rational::new(num, den);
        holds(&Enclosure::of(&value, BITS, &work).unwrap(), value);
    }
    for (x, y) in iproduct!(all(3), all(3)) {
        let (sum, product) = (x.plus(&y), x.times(&y, BITS, &work).unwrap());
        for (a, b) in iproduct!(ends(&x, BITS), ends(&y, BITS)) {
            holds(&sum, &a + &b);
            holds(&product, a * b);
        }
    }
}

#[test]
fn inverses_round_outward_and_avoid_zero() {
    for x in all(7) {
        let [low, high] = ends(&x, BITS);
        let inverse = x.inverse(BITS, &Work::for_file(0)).unwrap();
        assert_eq!(inverse.is_some(), (&low * &high).is_positive());
        if let Some(inverse) = inverse {
            holds(&inverse, low.recip().unwrap());
            holds(&inverse, high.recip().unwrap());
        }
    }
}

#[test]
fn roots_round_outward() {
    for (x, q) in iproduct!(all(9), 2..=4) {
        let [low, high] = ends(&x, BITS).map(|end| end.max(Rational::ZERO));
        let [below, above] = ends(&x.root(q, BITS, &Work::for_file(0)).unwrap(), BITS);
        assert!(below.pow(q) <= low && high <= above.pow(q) && !above.is_negative());
    }
}

/// `θ = centre ± √m/2^closeness`. Newton's method fails while the other root is within a unit or so.
#[test]
fn theta_is_enclosed_at_every_precision() {
    let work = Work::for_file(0);
    let centres = [Rational::ZERO, Rational::new(1, 3), Rational::new(-5, 7)];
    for (centre, m, closeness, side) in iproduct!(centres, [2, 3], [0, 17, 40], [-1, 1]) {
        let (m, unit) = (Rational::from(m), Rational::new(1, Int::ONE << closeness));
        let constant = centre.pow(2) - &m * unit.pow(2);
        let modulus = Polynomial::new(vec![constant, -(&centre + &centre), Rational::ONE]);
        let mut isolating = [side, 2 * side].map(|step| &centre + &unit * Rational::from(step));
        isolating.sort();
        let field = Field::new(modulus, isolating, &work).unwrap();
        let against_theta = |end: Rational| {
            let offset = (end - &centre) / &unit;
            (offset.abs() * offset).cmp(&(&m * Rational::from(side)))
        };
        let mut theta = Theta::new(&field, &work).unwrap();
        for bits in [0, 5, 16, 17, 18, 19, 20, 30, 39, 40, 41, 42, 43, 44, 60, 128, 127, 20] {
            let enclosure = theta.enclose(bits, &work).unwrap();
            assert!(&enclosure.0[1] - &enclosure.0[0] <= Int::from(3));
            let [low, high] = ends(&enclosure, bits).map(against_theta);
            assert!(low.is_lt() && high.is_gt(), "{centre} {m} {closeness} {side} {bits}");
        }
    }
}
