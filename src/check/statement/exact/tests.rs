//! The bound that proves zeros, and the width of enclosures.

use super::*;
use crate::model::number::{Field, Polynomial};

/// The root between 0 and 1 of a quadratic, from the constant term up.
fn theta(numbers: &mut Numbers, coefficients: [Int; 3]) -> Exact {
    let modulus = Polynomial::new(coefficients.map(Rational::from).into());
    let field = Field::new(modulus, [Rational::ZERO, Rational::ONE], &numbers.work).unwrap();
    numbers.thetas.push(Theta::new(&field, &numbers.work).unwrap());
    numbers.insert(Node::Theta(numbers.thetas.len() - 1)).unwrap()
}

#[test]
fn heights_follow_the_documented_table() {
    let mut numbers = Numbers::new(&Work::for_file(0));
    // The conjugate of 7θ is about −11.3, so the 3 bits of the coefficients would not bound it.
    let golden = theta(&mut numbers, [-7, 7, 7].map(Int::from));
    let fraction = numbers.fraction(Rational::new(5, 1000)).unwrap();
    let sum = numbers.add(golden, fraction).unwrap();
    let product = numbers.multiply(golden, fraction).unwrap();
    let inverse = numbers.invert(product).unwrap();
    let root = numbers.root(fraction, 3).unwrap();
    assert_eq!(
        [golden, fraction, sum, product, inverse, root].map(|x| numbers.heights[x.0]),
        [[4, 4], [1, 8], [13, 12], [5, 12], [12, 5], [6, 8]]
    );
    assert_eq!(numbers.thetas[0].degree(), 2);
}

/// `p/q` is within `1/q²` of θ, which only the degree of θ allows for.
#[test]
fn a_root_differs_from_its_convergents() {
    let mut numbers = Numbers::new(&Work::for_file(0));
    let golden = theta(&mut numbers, [-1, 1, 1].map(Int::from));
    let (mut p, mut q) = (Int::ZERO, Int::ONE);
    for index in 0..2000 {
        if index % 199 == 0 {
            let convergent = numbers.fraction(Rational::new(p.clone(), q.clone())).unwrap();
            let side = if index % 2 == 0 { Ordering::Less } else { Ordering::Greater };
            assert_eq!(numbers.compare(convergent, golden), Ok(side), "{index}");
        }
        (p, q) = (q.clone(), p + q);
    }
}

#[test]
fn a_tiny_root_of_a_tall_polynomial_is_not_zero() {
    let mut numbers = Numbers::new(&Work::for_file(0));
    let tiny = theta(&mut numbers, [-Int::ONE, Int::ONE << 1000, Int::ONE]);
    assert_eq!(numbers.sign(tiny), Ok(Ordering::Greater));
}

#[test]
fn an_enclosure_is_as_narrow_as_asked() {
    let mut numbers = Numbers::new(&Work::for_file(0));
    let two = numbers.fraction(2).unwrap();
    let root = numbers.root(two, 2).unwrap();
    for shift in [0, 60, 63, 64, 65, 70, 300] {
        let scale = numbers.fraction(Int::ONE << shift).unwrap();
        let x = numbers.multiply(scale, root).unwrap();
        let square = Rational::from(Int::ONE << (2 * shift + 1));
        for wanted in [0, 1, 10, 64] {
            let [low, high] = numbers.enclose(x, wanted).unwrap();
            assert!(low.pow(2) < square && square < high.pow(2));
            assert!(high - low <= Rational::new(1, Int::ONE << wanted), "{shift} {wanted}");
        }
    }
}
