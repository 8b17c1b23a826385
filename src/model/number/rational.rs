//! Fractions in lowest terms: `num-rational`'s `Ratio`, over integers that start as machine words.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, Neg, Sub};

use num_rational::Ratio;

use super::int::Int;

/// The denominator is positive and shares no factor with the numerator.
#[derive(Clone)]
pub struct Rational(Ratio<Int>);

ordered_ring!(Rational);
forward_operator!(Rational, Div, div, DivAssign, div_assign);

impl Rational {
    pub const ZERO: Rational = Rational(Ratio::new_raw(Int::ZERO, Int::ONE));
    pub const ONE: Rational = Rational(Ratio::new_raw(Int::ONE, Int::ONE));

    /// `num / den`. The denominator must not be zero.
    pub fn new(num: impl Into<Int>, den: impl Into<Int>) -> Rational {
        Rational(Ratio::new(num.into(), den.into()))
    }

    pub fn num(&self) -> &Int {
        self.0.numer()
    }

    pub fn den(&self) -> &Int {
        self.0.denom()
    }

    pub fn is_integer(&self) -> bool {
        self.0.is_integer()
    }

    pub fn sign(&self) -> Ordering {
        self.num().sign()
    }

    pub fn floor(&self) -> Int {
        self.num().div_floor(self.den())
    }

    pub fn ceil(&self) -> Int {
        self.num().div_ceil(self.den())
    }

    /// `1 / self`, unless `self` is zero.
    pub fn recip(&self) -> Option<Rational> {
        (!self.is_zero()).then(|| Rational(self.0.recip()))
    }

    pub fn pow(&self, exponent: usize) -> Rational {
        Rational(Ratio::new_raw(self.num().pow(exponent), self.den().pow(exponent)))
    }

    pub fn words(&self) -> usize {
        self.num().words() + self.den().words()
    }

    /// About the work of a sum or product of this size, most of which goes to reducing it.
    pub fn cost(&self) -> usize {
        let (num, den) = (self.num().words(), self.den().words());
        100 + self.num().cost() + self.den().cost() + den * (500 + 4 * num.max(den))
    }
}

/// `Ratio`'s own operators reduce each result by a gcd of its whole length. The operands are in
/// lowest terms, so only a factor that both denominators have can cancel in a sum.
impl Add<&Rational> for &Rational {
    type Output = Rational;
    fn add(self, other: &Rational) -> Rational {
        let common = self.den().gcd(other.den());
        let [own, theirs] = [self, other].map(|value| without(value.den(), &common));
        let num = self.num() * &theirs + other.num() * &own;
        let cancelled = num.gcd(&common);
        Rational(Ratio::new_raw(without(&num, &cancelled), own * without(other.den(), &cancelled)))
    }
}

impl Sub<&Rational> for &Rational {
    type Output = Rational;
    fn sub(self, other: &Rational) -> Rational {
        self + -other
    }
}

/// In a product, a numerator can share a factor only with the other denominator.
impl Mul<&Rational> for &Rational {
    type Output = Rational;
    fn mul(self, other: &Rational) -> Rational {
        // A square is in lowest terms already, and two long gcds would take most of its time.
        if self == other {
            return self.pow(2);
        }
        let (first, second) = (self.num().gcd(other.den()), other.num().gcd(self.den()));
        let num = without(self.num(), &first) * without(other.num(), &second);
        Rational(Ratio::new_raw(num, without(self.den(), &second) * without(other.den(), &first)))
    }
}

/// The divisor must not be zero; `recip` is the form that checks.
impl Div<&Rational> for &Rational {
    type Output = Rational;
    fn div(self, other: &Rational) -> Rational {
        Mul::mul(self, Rational(other.0.recip()))
    }
}

fn without(value: &Int, factor: &Int) -> Int {
    if *factor == Int::ONE { value.clone() } else { value / factor }
}

impl AddAssign<&Rational> for Rational {
    fn add_assign(&mut self, other: &Rational) {
        *self = &*self + other;
    }
}

impl DivAssign<&Rational> for Rational {
    fn div_assign(&mut self, other: &Rational) {
        *self = &*self / other;
    }
}

impl Neg for Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        Rational(-self.0)
    }
}

/// `Ratio` compares and hashes by recursing once for each term of the continued fraction, so two
/// long fractions that are close would overflow the stack. Lowest terms make that needless.
impl Ord for Rational {
    fn cmp(&self, other: &Rational) -> Ordering {
        if self.den() == other.den() {
            return self.num().cmp(other.num());
        }
        (self.num() * other.den()).cmp(&(other.num() * self.den()))
    }
}

impl PartialEq for Rational {
    fn eq(&self, other: &Rational) -> bool {
        (self.num(), self.den()) == (other.num(), other.den())
    }
}

impl Eq for Rational {}

impl Hash for Rational {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.num(), self.den()).hash(state);
    }
}

impl<T: Into<Int>> From<T> for Rational {
    fn from(value: T) -> Rational {
        Rational(Ratio::from_integer(value.into()))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}
