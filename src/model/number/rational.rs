//! Fractions in lowest terms.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, Neg, Sub};

use super::Int;

/// The denominator is positive and shares no factor with the numerator.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational {
    num: Int,
    den: Int,
}

ordered_ring!(Rational);
forward_operator!(Rational, Div, div, DivAssign, div_assign);

impl Rational {
    pub const ZERO: Rational = Rational { num: Int::ZERO, den: Int::ONE };
    pub const ONE: Rational = Rational { num: Int::ONE, den: Int::ONE };

    /// `num / den`. The denominator must not be zero.
    pub fn new(num: impl Into<Int>, den: impl Into<Int>) -> Rational {
        let (num, den) = (num.into(), den.into());
        assert!(!den.is_zero(), "callers rule out a zero denominator");
        let common = if den.is_negative() { -num.gcd(&den) } else { num.gcd(&den) };
        Rational { num: num.div_floor(&common), den: den.div_floor(&common) }
    }

    pub fn num(&self) -> &Int {
        &self.num
    }

    pub fn den(&self) -> &Int {
        &self.den
    }

    pub fn is_integer(&self) -> bool {
        self.den == Int::ONE
    }

    pub fn sign(&self) -> Ordering {
        self.num.sign()
    }

    pub fn floor(&self) -> Int {
        self.num.div_floor(&self.den)
    }

    pub fn ceil(&self) -> Int {
        self.num.div_ceil(&self.den)
    }

    /// `1 / self`, unless `self` is zero.
    pub fn recip(&self) -> Option<Rational> {
        let num = if self.is_negative() { -&self.den } else { self.den.clone() };
        (!self.is_zero()).then(|| Rational { num, den: self.num.abs() })
    }

    pub fn pow(&self, exponent: usize) -> Rational {
        Rational { num: self.num.pow(exponent), den: self.den.pow(exponent) }
    }

    pub fn words(&self) -> usize {
        self.num.words() + self.den.words()
    }

    /// About the work of a sum or product of this size. Even `1/a + 1/b` needs the gcd of `a` and `b`.
    pub fn cost(&self) -> usize {
        let (num, den) = (self.num.words(), self.den.words());
        100 + self.num.cost() + self.den.cost() + den * (500 + 4 * num.max(den))
    }
}

impl Add<&Rational> for &Rational {
    type Output = Rational;
    fn add(self, other: &Rational) -> Rational {
        // Only a factor of `shared` can cancel, which keeps the second gcd short.
        let shared = self.den.gcd(&other.den);
        let (left, right) = (self.den.div_floor(&shared), other.den.div_floor(&shared));
        let num = &self.num * right + &other.num * &left;
        let common = num.gcd(&shared);
        Rational { num: num.div_floor(&common), den: left * other.den.div_floor(&common) }
    }
}

impl Sub<&Rational> for &Rational {
    type Output = Rational;
    fn sub(self, other: &Rational) -> Rational {
        self + -other
    }
}

impl Mul<&Rational> for &Rational {
    type Output = Rational;
    fn mul(self, other: &Rational) -> Rational {
        let (first, second) = (self.num.gcd(&other.den), other.num.gcd(&self.den));
        Rational {
            num: self.num.div_floor(&first) * other.num.div_floor(&second),
            den: self.den.div_floor(&second) * other.den.div_floor(&first),
        }
    }
}

/// The divisor must not be zero; [`Rational::recip`] is the form that checks.
impl Div<&Rational> for &Rational {
    type Output = Rational;
    fn div(self, other: &Rational) -> Rational {
        self.mul(other.recip().expect("callers rule out a zero divisor"))
    }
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
        Rational { num: -self.num, den: self.den }
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Rational) -> Ordering {
        if self.den == other.den {
            return self.num.cmp(&other.num);
        }
        (&self.num * &other.den).cmp(&(&other.num * &self.den))
    }
}

impl<T: Into<Int>> From<T> for Rational {
    fn from(value: T) -> Rational {
        Rational { num: value.into(), den: Int::ONE }
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.is_integer() { self.num.fmt(f) } else { write!(f, "{}/{}", self.num, self.den) }
    }
}
