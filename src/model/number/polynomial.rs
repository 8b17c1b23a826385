//! Polynomials with rational coefficients. Every operation charges a [`Work`] budget.

use itertools::{EitherOrBoth, Itertools};

use super::Rational;
use crate::model::{LimitExceeded, Work};

type Metered<T> = Result<T, LimitExceeded>;

/// Coefficients from the constant term up, with no zero at the end.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial(Vec<Rational>);

/// `total + a·b`, paid for before it is computed.
fn add_product(total: &Rational, a: &Rational, b: &Rational, work: &Work) -> Metered<Rational> {
    work.spend(2, total.cost() + a.cost() + b.cost())?;
    Ok(total + a * b)
}

impl Polynomial {
    pub fn new(mut coefficients: Vec<Rational>) -> Polynomial {
        while coefficients.last().is_some_and(Rational::is_zero) {
            coefficients.pop();
        }
        Polynomial(coefficients)
    }

    pub fn constant(value: Rational) -> Polynomial {
        Polynomial::new(vec![value])
    }

    pub fn coefficients(&self) -> &[Rational] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The degree, taking it to be 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn negated(&self) -> Polynomial {
        Polynomial(self.0.iter().map(|coefficient| -coefficient).collect())
    }

    pub fn derivative(&self) -> Polynomial {
        let terms = self.0.iter().enumerate().skip(1);
        Polynomial(terms.map(|(power, coefficient)| coefficient * Rational::from(power)).collect())
    }

    pub fn plus(&self, other: &Polynomial, work: &Work) -> Metered<Polynomial> {
        let sums = self.0.iter().zip_longest(&other.0).map(|pair| match pair {
            EitherOrBoth::Both(a, b) => add_product(a, b, &Rational::ONE, work),
            EitherOrBoth::Left(only) | EitherOrBoth::Right(only) => Ok(only.clone()),
        });
        sums.try_collect().map(Polynomial::new)
    }

    pub fn times(&self, other: &Polynomial, work: &Work) -> Metered<Polynomial> {
        let mut product = vec![Rational::ZERO; self.0.len() + other.0.len()];
        for (i, a) in self.0.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            for (j, b) in other.0.iter().enumerate() {
                product[i + j] = add_product(&product[i + j], a, b, work)?;
            }
        }
        Ok(Polynomial::new(product))
    }

    /// The quotient and remainder. Division by zero leaves everything as the remainder.
    pub fn divide(&self, divisor: &Polynomial, work: &Work) -> Metered<(Polynomial, Polynomial)> {
        let Some(inverse) = divisor.0.last().and_then(Rational::recip) else {
            return Ok((Polynomial::default(), self.clone()));
        };
        let mut rest = self.0.clone();
        let mut quotient = vec![Rational::ZERO; rest.len().saturating_sub(divisor.degree())];
        for (shift, term) in quotient.iter_mut().enumerate().rev() {
            *term = add_product(&Rational::ZERO, &rest[shift + divisor.degree()], &inverse, work)?;
            let factor = -&*term;
            for (power, coefficient) in divisor.0.iter().enumerate() {
                rest[shift + power] =
                    add_product(&rest[shift + power], &factor, coefficient, work)?;
            }
        }
        Ok((Polynomial::new(quotient), Polynomial::new(rest)))
    }

    /// The monic gcd `g` with a nonzero `modulus`, and `s` with `s·self ≡ g` modulo it.
    pub fn bezout(&self, modulus: &Polynomial, work: &Work) -> Metered<(Polynomial, Polynomial)> {
        let mut older = (self.clone(), Polynomial::constant(Rational::ONE));
        let mut newer = (modulus.clone(), Polynomial::default());
        while let Some(inverse) = newer.0.0.last().and_then(Rational::recip) {
            // Monic remainders keep the coefficients short.
            let scale = Polynomial::constant(inverse);
            let monic = (scale.times(&newer.0, work)?, scale.times(&newer.1, work)?);
            let (quotient, remainder) = older.0.divide(&monic.0, work)?;
            newer = (remainder, older.1.plus(&quotient.times(&monic.1, work)?.negated(), work)?);
            older = monic;
        }
        Ok(older)
    }

    pub fn at(&self, point: &Rational, work: &Work) -> Metered<Rational> {
        let mut terms = self.0.iter().rev();
        terms.try_fold(Rational::ZERO, |value, term| add_product(term, &value, point, work))
    }

    /// An interval that holds every value taken from `low` to `high`, by Horner's rule.
    pub fn over(&self, low: &Rational, high: &Rational, work: &Work) -> Metered<[Rational; 2]> {
        let mut range = [Rational::ZERO, Rational::ZERO];
        for term in self.0.iter().rev() {
            let corners = range.iter().cartesian_product([low, high]);
            let mut corners: Vec<_> =
                corners.map(|(value, end)| add_product(term, value, end, work)).try_collect()?;
            corners.sort();
            range = [corners[0].clone(), corners[3].clone()];
        }
        Ok(range)
    }
}
