//! The exact solution of a linear program, starting from a basis found in floating point.

mod eliminate;
mod factors;
mod fractions;
mod modular;
mod pivots;
mod reconstruct;
mod system;
mod whole;

pub use fractions::{Fractions, common_denominator, numerator_over};

use super::{Basis, Lp};
use crate::model::Rational;
use crate::solve::Control;
use pivots::Corner;
use whole::Whole;

#[derive(Clone, Debug)]
pub enum Exact {
    Optimal(Box<Vertex>),
    /// Duals that bound the zero objective by a negative number. They are all zero if some range
    /// is empty by itself.
    Infeasible(Fractions),
    Unbounded,
    Stopped,
}

/// An optimal basic solution.
#[derive(Clone, Debug)]
pub struct Vertex {
    pub objective: Rational,
    /// One a column.
    pub values: Fractions,
    /// One a row.
    pub duals: Fractions,
    pub basis: Basis,
}

impl Exact {
    pub fn optimal(self) -> Option<Vertex> {
        if let Exact::Optimal(vertex) = self { Some(*vertex) } else { None }
    }
}

/// Solves in floating point first, and then exactly.
pub fn solve(lp: &Lp<Rational>, control: &Control) -> Exact {
    solve_from(lp, &Basis { columns: Vec::new(), rows: Vec::new() }, control)
}

/// Starts from `basis`, which may be wrong or singular, or lack the latest columns and rows.
pub fn solve_from(lp: &Lp<Rational>, basis: &Basis, control: &Control) -> Exact {
    let whole = Whole::new(lp);
    if whole.ranges.iter().any(|range| range.upper.is_some() && range.lower > range.upper) {
        return Exact::Infeasible(Fractions::zeros(whole.rows()));
    }
    let finished = Corner::new(&whole, basis, control).and_then(|corner| {
        let (values, reduced) = (corner.values()?, corner.reduced_costs(&whole.costs)?);
        corner.finish(values, reduced)
    });
    finished.unwrap_or(Exact::Stopped)
}

#[cfg(test)]
mod tests;
