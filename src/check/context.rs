//! What every rule reads, and the one place where a certificate's vectors become numbers.

use std::cmp::Ordering;
use std::sync::Arc;

use super::orbits::Orbits;
use super::{At, CheckError, Checked};
use crate::certificate::cover::Line;
use crate::certificate::{Number, Proof, Vector};
use crate::model::limits::{MAX_DEGREE, MAX_PRECISION, at_most};
use crate::model::number::{Field, Polynomial};
use crate::model::{
    Adjacency, Amounts, Graph, Int, Polytope, Problem, Rational, Real, Shape, Sight, Work,
};

pub type LaterSteps<'a> = &'a dyn Fn() -> Option<Line>;

pub struct Context<'a> {
    pub graph: &'a Graph,
    /// Sight, weights and costs as the question has them. Rules read these, not the graph's.
    pub sight: Sight,
    pub weights: Amounts,
    pub costs: Amounts,
    pub shape: Shape,
    pub polytope: &'a Polytope,
    pub work: &'a Work,
    pub precision: Option<usize>,
    /// Steps of the cover tree that follow those in the proof.
    pub later_steps: LaterSteps<'a>,
    field: Option<Arc<Field>>,
    orbits: Option<Orbits>,
}

/// The vector `values / den`, with `den` a positive integer.
#[derive(Clone, Debug)]
pub struct Scaled {
    pub values: Vec<Real>,
    pub den: Real,
}

impl Scaled {
    /// `numerator / den`.
    pub fn unscale(&self, numerator: &Real) -> Real {
        numerator.checked_div(&self.den).unwrap_or_default()
    }

    pub fn get(&self, index: usize) -> Real {
        self.unscale(&self.values[index])
    }

    /// The sum of the numerators.
    pub fn total(&self, work: &Work) -> Checked<Real> {
        Ok(work.sum(self.values.iter().cloned())?)
    }

    pub fn require_nonnegative(&self) -> Checked<()> {
        for (index, value) in self.values.iter().enumerate() {
            require!(!value.is_negative(), "nonnegative", "entry {index} is {}", self.get(index));
        }
        Ok(())
    }

    pub fn require_distribution(&self, work: &Work) -> Checked<()> {
        self.require_nonnegative()?;
        let total = self.total(work)?;
        require!(total == self.den, "sum-to-one", "the sum is {}, not 1", self.unscale(&total));
        Ok(())
    }
}

impl<'a> Context<'a> {
    /// Over the fractions, with exact powers and no symmetry.
    pub fn plain(graph: &'a Graph, polytope: &'a Polytope, work: &'a Work) -> Context<'a> {
        Context {
            graph,
            sight: graph.sight().clone(),
            weights: graph.weights().clone(),
            costs: graph.costs().clone(),
            shape: Shape::Any,
            polytope,
            work,
            precision: None,
            later_steps: &|| None,
            field: None,
            orbits: None,
        }
    }

    /// Checks the proof's field and generators.
    pub fn new(problem: &'a Problem, proof: &Proof, work: &'a Work) -> Checked<Context<'a>> {
        let mut context = Context::plain(&problem.graph, &problem.polytope, work);
        if problem.question.variant().roman {
            let (count, cost) = (problem.graph.len(), context.costs.total().cost());
            work.spend(context.sight.size(), 100)?;
            work.spend(4 * count, 120 + cost)?;
        }
        if !context.weights.are_ones() {
            work.spend(context.weights.len(), 150)?;
        }
        (context.sight, context.costs) = (problem.sight(), problem.costs());
        (context.weights, context.shape) = (problem.weights(), problem.question.variant().shape);
        at_most("bits of precision", proof.precision.unwrap_or(0), MAX_PRECISION)?;
        context.precision = proof.precision;
        if let Some(data) = &proof.field {
            let modulus = Polynomial::new(data.polynomial.clone());
            context.field = Some(Field::new(modulus, data.interval.clone(), work).at("field")?);
        }
        if !proof.generators.is_empty() {
            context.orbits = Some(Orbits::derive(&context, &proof.generators).at("generators")?);
        }
        Ok(context)
    }

    /// The value of a polynomial at θ.
    pub fn algebraic(&self, coefficients: &[Rational]) -> Checked<Real> {
        let Some(field) = &self.field else {
            return Err(CheckError::rejected("field-named", "a number uses θ, but none is named"));
        };
        at_most("coefficients in a number", coefficients.len(), MAX_DEGREE + 1)?;
        Ok(Real::algebraic(field, &Polynomial::new(coefficients.to_vec())))
    }

    pub fn number(&self, number: &Number) -> Checked<Real> {
        match number {
            Number::Int(value) => Ok(value.clone().into()),
            Number::Polynomial(coefficients) => self.algebraic(coefficients),
        }
    }

    /// A vector that must have `length` entries.
    pub fn vector(&self, vector: &Vector, length: usize) -> Checked<Scaled> {
        let den = Real::from(vector.den.clone());
        require!(den.is_positive(), "positive-denominator", "the denominator is {den}");
        self.work.spend(length, den.cost())?;
        let (listed, expected) = (vector.values.len(), vector.at.as_ref().map_or(length, Vec::len));
        require!(listed == expected, "length", "{listed} values where {expected} are needed");
        let mut given = vector.values.iter().map(|number| self.number(number));
        let Some(indices) = &vector.at else {
            require!(vector.rest.is_none(), "rest-needs-at", "a dense vector has no rest");
            return Ok(Scaled { values: self.work.try_collect(given)?, den });
        };
        require_ascending_below(indices, length)?;
        let rest = vector.rest.as_ref().map_or(Ok(Real::ZERO), |rest| self.number(rest))?;
        let mut indices = indices.iter().peekable();
        let entries = (0..length).map(|index| {
            indices
                .next_if_eq(&&index)
                .and_then(|_| given.next())
                .unwrap_or_else(|| Ok(rest.clone()))
        });
        Ok(Scaled { values: self.work.try_collect(entries)?, den })
    }

    pub fn zeros(&self, length: usize) -> Checked<Scaled> {
        let values = self.work.collect(std::iter::repeat_n(Real::ZERO, length))?;
        Ok(Scaled { values, den: Real::ONE })
    }

    /// Compares `a·b` with `c·d`.
    pub fn compare_products(&self, [a, b]: [&Real; 2], [c, d]: [&Real; 2]) -> Checked<Ordering> {
        let work = self.work;
        let (left, right) = (work.times(a, b)?, work.times(c, d)?);
        work.spend(2, left.cost().saturating_add(right.cost()))?;
        Ok(left.cmp(&right))
    }

    /// A vector over the vertices, expanded from one entry an orbit if there are generators.
    pub fn vertex_vector(&self, vector: &Vector) -> Checked<Scaled> {
        let Some(orbits) = &self.orbits else {
            return self.vector(vector, self.graph.len());
        };
        let Scaled { values, den } = self.vector(vector, orbits.count)?;
        self.work.spend(self.graph.len(), den.cost())?;
        let values = self.work.collect(orbits.of.iter().map(|&orbit| values[orbit].clone()))?;
        Ok(Scaled { values, den })
    }

    /// A vector over the targets. With generators, the targets are the vertices.
    pub fn target_vector(&self, vector: &Vector) -> Checked<Scaled> {
        match self.orbits {
            Some(_) => self.vertex_vector(vector),
            None => self.vector(vector, self.sight.targets()),
        }
    }

    /// The targets' weights, unless all are 1.
    pub fn weight_vector(&self) -> Checked<Option<Scaled>> {
        if self.weights.are_ones() {
            return Ok(None);
        }
        let values = self.work.collect(self.weights.numerators().map(|w| w.clone().into()))?;
        Ok(Some(Scaled { values, den: self.weights.den().clone().into() }))
    }

    /// Each entry times that of `factors`, which are all 1 if absent.
    pub fn times(&self, vector: Scaled, factors: Option<&Scaled>) -> Checked<Scaled> {
        let Some(factors) = factors else { return Ok(vector) };
        let work = self.work;
        work.spend(vector.values.iter().chain(&factors.values).map(Real::cost).sum(), 1)?;
        let products = vector.values.iter().zip(&factors.values).map(|(a, b)| work.times(a, b));
        let den = work.charge(work.times(&vector.den, &factors.den)?)?;
        Ok(Scaled { values: work.try_collect(products)?, den })
    }

    /// For each of the lists, the sum of the entries that it names.
    pub fn sums_over(&self, lists: &Adjacency, vector: &Scaled) -> Checked<Scaled> {
        // Machine words keep a large graph's vector in the cache.
        let words = vector.values.iter().map(|value| value.as_int()?.to_i64());
        if let Some(words) = words.collect::<Option<Vec<i64>>>() {
            self.work.spend(lists.size(), 20)?;
            let values = self.work.collect(lists.word_sums(&words).map(Into::into))?;
            return Ok(Scaled { values, den: vector.den.clone() });
        }
        let sums = (0..lists.len())
            .map(|i| self.work.sum(lists.get(i).iter().map(|&j| vector.values[j].clone())));
        Ok(Scaled { values: self.work.try_collect(sums)?, den: vector.den.clone() })
    }

    /// `numerator / divisor`, paid for before the fraction is reduced.
    pub fn divide(&self, numerator: &Real, divisor: &Real) -> Checked<Real> {
        self.work.spend(numerator.words(), 4 * divisor.words() + 500)?;
        let quotient = match (numerator.as_int(), divisor.as_int()) {
            (_, Some(den)) if *den == Int::ONE => Some(numerator.clone()),
            (Some(num), Some(den)) if !den.is_zero() => {
                Some(Rational::new(num.clone(), den.clone()).into())
            }
            _ => {
                self.work.spend(1, numerator.cost().saturating_add(divisor.cost()))?;
                numerator.checked_div(divisor)
            }
        };
        quotient.ok_or_else(|| CheckError::rejected("nonzero-divisor", "a bound would divide by 0"))
    }

    /// A vertex's name, quoted for a message.
    pub fn name(&self, v: usize) -> String {
        format!("{:?}", crate::model::number::decimal::shorten(&self.graph.name(v)))
    }

    pub fn target_name(&self, v: usize) -> String {
        if self.sight.is_of_sets() { format!("set {}", v + 1) } else { self.name(v) }
    }
}

pub fn require_below(index: usize, length: usize) -> Checked<()> {
    require!(index < length, "index-in-range", "index {index} is not below {length}");
    Ok(())
}

pub fn require_ascending_below(indices: &[usize], length: usize) -> Checked<()> {
    let ascending = indices.is_sorted_by(|a, b| a < b);
    require!(ascending, "ascending", "an index is listed twice or out of order");
    indices.last().map_or(Ok(()), |&last| require_below(last, length))
}
