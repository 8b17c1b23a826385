//! Reading exact numbers from text, and their form in JSON. No float is involved.

use std::str::FromStr;

use num_bigint::BigInt;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::decimal::shorten;
use super::{Int, Rational};
use crate::model::limits::{MAX_DIGITS, at_most};
use crate::model::{ModelError, valid};

/// An optional `-`, then decimal digits.
impl FromStr for Int {
    type Err = ModelError;
    fn from_str(text: &str) -> Result<Int, ModelError> {
        let digits = text.strip_prefix('-').unwrap_or(text);
        let invalid = || ModelError::Invalid(format!("{:?} is not an integer", shorten(text)));
        if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(invalid());
        }
        at_most("digits in a number", digits.len(), MAX_DIGITS)?;
        match text.parse::<i64>() {
            Ok(small) => Ok(small.into()),
            Err(_) => text.parse::<BigInt>().map(Int::from).map_err(|_| invalid()),
        }
    }
}

/// The form in certificates: an integer, or an integer over a positive integer.
pub fn parse_fraction(text: &str) -> Result<Rational, ModelError> {
    let Some((num, den)) = text.split_once('/') else {
        return Ok(text.parse::<Int>()?.into());
    };
    let (num, den) = (num.parse::<Int>()?, den.parse::<Int>()?);
    valid!(den.is_positive(), "the denominator of {:?} must be positive", shorten(text));
    Ok(Rational::new(num, den))
}

/// What people type: `1/3`, `0.25` or `1e-6`.
impl FromStr for Rational {
    type Err = ModelError;
    fn from_str(typed: &str) -> Result<Rational, ModelError> {
        let text = typed.trim();
        let text = text.strip_prefix('+').filter(|rest| !rest.starts_with('-')).unwrap_or(text);
        if let Some((num, den)) = text.split_once('/') {
            return parse_fraction(&format!("{}/{}", num.trim(), den.trim()));
        }
        let invalid = || {
            let typed = shorten(typed);
            ModelError::Invalid(format!("{typed:?} is not a number such as 1/3, 0.25 or 1e-6"))
        };
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let exponent: isize = exponent.parse().map_err(|_| invalid())?;
        let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let size = exponent.unsigned_abs().saturating_add(mantissa.len());
        at_most("digits in a number", size, MAX_DIGITS)?;
        let digits = format!("{whole}{places}").parse::<Int>().map_err(|_| invalid())?;
        if places.starts_with('-') {
            return Err(invalid());
        }
        // Callers pay by the length of the result, which would not cover the powers of ten.
        if digits.is_zero() {
            return Ok(Rational::ZERO);
        }
        let ten = Int::from(10);
        let (up, down) = (exponent.max(0).unsigned_abs(), exponent.min(0).unsigned_abs());
        Ok(Rational::new(digits * ten.pow(up), ten.pow(down + places.len())))
    }
}

impl Serialize for Rational {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Rational {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        parse_fraction(&String::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

/// An integer is a JSON number while every JSON tool keeps it exact, and a string beyond that.
impl Serialize for Int {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.to_i64() {
            Some(small) if self.bits() <= 53 => serializer.serialize_i64(small),
            _ => serializer.collect_str(self),
        }
    }
}

pub struct IntVisitor;

impl de::Visitor<'_> for IntVisitor {
    type Value = Int;
    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("an integer, as a string if it is long")
    }
    fn visit_i64<E>(self, value: i64) -> Result<Int, E> {
        Ok(value.into())
    }
    fn visit_u64<E>(self, value: u64) -> Result<Int, E> {
        Ok(value.into())
    }
    fn visit_str<E: de::Error>(self, text: &str) -> Result<Int, E> {
        text.parse().map_err(E::custom)
    }
}

impl<'de> Deserialize<'de> for Int {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(IntVisitor)
    }
}
