//! Vectors, written as numerators over one denominator.

use std::fmt;

use itertools::Itertools;
use serde::de::{self, SeqAccess};
use serde::{Deserialize, Deserializer, Serialize};

use crate::model::number::text::IntVisitor;
use crate::model::{Int, ModelError, Rational, Real};

/// A numerator: an integer, or a polynomial in θ given from its constant term up.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
pub enum Number {
    Int(Int),
    Polynomial(Box<[Rational]>),
}

/// The context fixes its length.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Vector {
    pub den: Int,
    /// If present, `values` are those at these ascending indices, and all others are `rest`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at: Option<Vec<usize>>,
    pub values: Vec<Number>,
    /// 0 if absent.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rest: Option<Number>,
}

impl Vector {
    /// Takes the sparse form when most entries are equal.
    pub fn new(numerators: impl IntoIterator<Item = impl Into<Number>>, den: Int) -> Vector {
        let values: Vec<Number> = numerators.into_iter().map(Into::into).collect();
        // Boyer–Moore: if a value fills more than half the places, it is the one left standing.
        let (mut common, mut lead) = (Number::Int(Int::ZERO), 0usize);
        for value in &values {
            if lead == 0 {
                common = value.clone();
            }
            lead = if *value == common { lead + 1 } else { lead - 1 };
        }
        if values.len() < 16 || 5 * values.iter().filter(|v| **v != common).count() > values.len() {
            return Vector { den, at: None, values, rest: None };
        }
        let (at, values) = values.into_iter().enumerate().filter(|(_, v)| *v != common).unzip();
        let rest = (common != Number::Int(Int::ZERO)).then_some(common);
        Vector { den, at: Some(at), values, rest }
    }

    pub fn from_rationals(values: &[Rational]) -> Vector {
        let den = values.iter().map(Rational::den).dedup().fold(Int::ONE, |den, d| den.lcm(d));
        let numerators = values.iter().map(|value| value.num() * den.div_floor(value.den()));
        Vector::new(numerators, den.clone())
    }

    pub fn from_reals(values: &[Real]) -> Vector {
        match values.iter().map(Real::to_rational).collect::<Option<Vec<_>>>() {
            Some(rationals) => Vector::from_rationals(&rationals),
            None => Vector::new(values, Int::ONE),
        }
    }
}

impl<T: Into<Int>> From<T> for Number {
    fn from(value: T) -> Number {
        Number::Int(value.into())
    }
}

impl From<&Real> for Number {
    fn from(value: &Real) -> Number {
        match value.as_int() {
            Some(whole) => Number::Int(whole.clone()),
            None => Number::Polynomial(value.polynomial().coefficients().into()),
        }
    }
}

struct NumberVisitor;

impl<'de> de::Visitor<'de> for NumberVisitor {
    type Value = Number;
    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an integer or a list of coefficients")
    }
    fn visit_i64<E>(self, value: i64) -> Result<Number, E> {
        Ok(value.into())
    }
    fn visit_u64<E>(self, value: u64) -> Result<Number, E> {
        Ok(value.into())
    }
    fn visit_str<E: de::Error>(self, text: &str) -> Result<Number, E> {
        IntVisitor.visit_str(text).map(Number::Int)
    }
    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Number, A::Error> {
        Deserialize::deserialize(de::value::SeqAccessDeserializer::new(list))
            .map(Number::Polynomial)
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NumberVisitor)
    }
}

/// Integers in one string, with single spaces between. Trees hold their steps this way, so that a
/// large one takes no more memory than its file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Packed(Box<str>);

impl Packed {
    pub fn new(integers: impl IntoIterator<Item = impl fmt::Display>) -> Packed {
        Packed(integers.into_iter().join(" ").into())
    }

    pub fn integers(&self) -> impl Iterator<Item = Result<Int, ModelError>> {
        self.0.split_terminator(' ').map(str::parse)
    }

    pub fn bytes(&self) -> usize {
        self.0.len()
    }
}
