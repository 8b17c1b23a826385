//! A strategy and a bound, as the `proof` record of `proofs/Checker.v`.

use itertools::Itertools;

use super::syntax::{integer, lines, list, option, vertices};
use super::tree::tree;
use crate::certificate::{Bound, Linearise, Proof, Strategy, Vector};
use crate::check::{At, CheckError, Checked, Context, Scaled};
use crate::model::{Int, Rational, Real};

pub struct Writer<'a> {
    pub context: Context<'a>,
    /// With an algebraic number: how many bits after the point its stand-ins have.
    pub approximation: Option<usize>,
}

impl Writer<'_> {
    pub fn proof(&self, proof: &Proof) -> Checked<String> {
        let missing = || CheckError::rejected("strategy-given", "there is no strategy");
        let strategy =
            self.strategy(proof.strategy.as_ref().ok_or_else(missing)?).at("strategy")?;
        let bound = match &proof.bound {
            Bound::Linearise(proof) => self.linearise(proof).at("bound.linearise")?,
            Bound::Cover(cover) => {
                format!("(Cover {})", tree(cover, self.context.graph.len()).at("bound.cover")?)
            }
            _ => "Ceiling".into(),
        };
        let precision =
            self.approximation.or(proof.precision).map(|bits| format!("{}%positive", bits.max(1)));
        Ok(format!("Build_proof {}\n  ({strategy})\n  {bound}", option(precision)))
    }

    fn strategy(&self, strategy: &Strategy) -> Checked<String> {
        Ok(match strategy {
            Strategy::Shared(point) => format!("Shared {}", self.vector(&point.mass)?),
            Strategy::Independent(groups) => {
                let groups = groups.iter().map(|group| -> Checked<_> {
                    Ok(format!("({}%positive, {})", group.robots, self.vector(&group.point.mass)?))
                });
                format!("Independent {}", lines(groups.collect::<Checked<Vec<_>>>()?))
            }
            Strategy::Joint(joint) => {
                let weights = self.context.vector(&joint.weights, joint.configurations.len())?;
                let (weights, den) = self.integers(&weights)?;
                let entries = weights.iter().zip(&joint.configurations);
                let entries = entries.map(|(p, s)| format!("({}, {})", integer(p), vertices(s)));
                format!("Joint {}\n    {}", integer(&den), lines(entries))
            }
            Strategy::Set(set) => format!("Chosen {}", vertices(set)),
        })
    }

    fn linearise(&self, proof: &Linearise) -> Checked<String> {
        let vector = |given: Option<&Vector>| given.map(|given| self.vector(given)).transpose();
        // The slopes at a tangent point that has been moved are the default, not those given.
        let weights = vector(proof.weights.as_ref().filter(|_| self.approximation.is_none()));
        let cover = proof.cover.as_ref().map(|cover| -> Checked<_> {
            let prices = vector(proof.prices.as_ref()).at("prices")?;
            let tree = tree(cover, self.context.graph.len()).at("cover")?;
            Ok(format!("({}, {tree})", prices.unwrap_or("dense 1 []".into())))
        });
        Ok(format!(
            "(Linearise {}\n    {}\n    {})",
            option(weights.at("weights")?),
            option(vector(proof.tangent.as_ref()).at("tangent")?),
            option(cover.transpose()?)
        ))
    }

    /// One entry a vertex, whether the certificate lists it by orbits, sparsely or in full.
    fn vector(&self, vector: &Vector) -> Checked<String> {
        let (values, den) = self.integers(&self.context.vertex_vector(vector)?)?;
        Ok(format!("(dense {} {})", integer(&den), list(values.iter().map(integer))))
    }

    /// Numerators and their denominator. Whole numerators are kept as they are, since a cover tree
    /// counts in units that depend on the denominator.
    fn integers(&self, vector: &Scaled) -> Checked<(Vec<Int>, Int)> {
        let whole = vector.values.iter().chain([&vector.den]).map(|value| value.as_int().cloned());
        if let Some(mut values) = whole.collect::<Option<Vec<_>>>() {
            let den = values.pop().unwrap_or(Int::ONE);
            return Ok((values, den));
        }
        let values = self.fractions(vector)?;
        let den = values.iter().fold(Int::ONE, |den, value| den.lcm(value.den()));
        Ok((values.iter().map(|value| value.num() * den.div_floor(value.den())).collect(), den))
    }

    /// Moves the irrational entries a little, keeping a rational sum. They lie strictly between
    /// their rational bounds, so a distribution in a box stays one.
    fn fractions(&self, vector: &Scaled) -> Checked<Vec<Rational>> {
        let grid = Int::ONE << self.approximation.unwrap_or(0);
        let (width, scale) = (Rational::new(1, grid.clone()), Rational::from(grid.clone()));
        let exact: Vec<Real> = (0..vector.values.len()).map(|index| vector.get(index)).collect();
        let near = exact.iter().map(|value| -> Checked<_> {
            let [low, _] = value.enclose(&width)?;
            Ok(value.to_rational().unwrap_or(Rational::new((low * &scale).floor(), grid.clone())))
        });
        let mut near: Vec<Rational> = near.try_collect()?;
        let total = vector.unscale(&vector.total(self.context.work)?).to_rational();
        let moved = exact.iter().position(|value| value.to_rational().is_none());
        if let (Some(total), Some(index)) = (total, moved) {
            let lost = total - near.iter().sum::<Rational>();
            near[index] += lost;
        }
        Ok(near)
    }
}
