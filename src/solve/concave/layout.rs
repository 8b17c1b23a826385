//! A program as the interior-point method sees it: every constraint reads `a·z = b` or `a·z ≥ b`,
//! and no column is fixed.

use super::Program;
use super::scalar::Scalar;
use crate::model::Rational;
use crate::solve::cholesky::Lists;
use crate::solve::lp::{Place, Range};

/// What a constraint stands for.
#[derive(Clone, Copy)]
pub enum Origin {
    Equation(usize),
    /// The term's argument is at least its tangent point, which is added to `b`.
    Term(usize),
    Row(usize, Place),
    Bound(usize, Place),
}

/// Equations come first, then terms, rows and bounds.
pub struct Layout {
    /// The program's columns that are not fixed.
    pub columns: Vec<usize>,
    pub origins: Vec<Origin>,
    pub rows: Lists<Rational>,
    pub sides: Vec<Rational>,
    pub equations: usize,
}

pub fn fixed(range: &Range<Rational>) -> Option<&Rational> {
    range.lower.as_ref().filter(|_| range.lower == range.upper)
}

/// The ends of a range that is more than a point.
fn ends(range: &Range<Rational>) -> impl Iterator<Item = (Place, &Rational)> {
    let ends = [(Place::Lower, &range.lower), (Place::Upper, &range.upper)];
    ends.into_iter()
        .filter_map(|(place, end)| Some((place, end.as_ref()?)))
        .filter(|_| fixed(range).is_none())
}

impl Layout {
    pub fn new(program: &Program) -> Layout {
        let (lp, by_row) = (&program.lp, program.rows());
        let range = |j: usize| &lp.columns[j].range;
        let columns: Vec<usize> =
            (0..lp.columns.len()).filter(|&j| fixed(range(j)).is_none()).collect();
        let mut index = vec![None; lp.columns.len()];
        columns.iter().enumerate().for_each(|(k, &j)| index[j] = Some(k));

        let (mut origins, mut rows, mut sides) = (Vec::new(), Vec::new(), Vec::new());
        let mut add = |origin, entries: &[(usize, Rational)], side: &Rational| {
            let flipped =
                matches!(origin, Origin::Row(_, Place::Upper) | Origin::Bound(_, Place::Upper));
            let signed = |value: &Rational| if flipped { -value } else { value.clone() };
            let row: Vec<_> =
                entries.iter().filter_map(|(j, a)| Some((index[*j]?, signed(a)))).collect();
            if !row.is_empty() || matches!(origin, Origin::Term(_)) {
                let settled = entries.iter().filter_map(|(j, a)| Some(a * fixed(range(*j))?));
                sides.push(signed(&settled.fold(side.clone(), |side, part| side - part)));
                origins.push(origin);
                rows.push(row);
            }
        };
        for (i, row) in lp.rows.iter().enumerate() {
            fixed(row).into_iter().for_each(|side| add(Origin::Equation(i), by_row.get(i), side));
        }
        for (t, term) in program.terms.iter().enumerate() {
            add(Origin::Term(t), &term.entries, &Rational::ZERO);
        }
        for (i, row) in lp.rows.iter().enumerate() {
            ends(row).for_each(|(place, side)| add(Origin::Row(i, place), by_row.get(i), side));
        }
        for &j in &columns {
            ends(range(j)).for_each(|(place, side)| {
                add(Origin::Bound(j, place), &[(j, Rational::ONE)], side)
            });
        }
        let equations = origins.partition_point(|origin| matches!(origin, Origin::Equation(_)));
        Layout { columns, origins, rows: rows.into_iter().collect(), sides, equations }
    }

    /// Whether the constraint can come to hold with no give at all.
    pub fn is_stiff(&self, k: usize) -> bool {
        matches!(self.origins[k], Origin::Equation(_) | Origin::Row(..))
    }
}

/// A layout's numbers, rounded.
pub struct Rounded<T> {
    pub rows: Lists<T>,
    pub columns: Lists<T>,
    pub sides: Vec<T>,
    /// The precision; 0 for `f64`.
    pub bits: u64,
}

impl<T: Scalar> Rounded<T> {
    pub fn new(layout: &Layout, bits: u64) -> Rounded<T> {
        let round = |value: &Rational| T::of_rational(value, bits);
        let rows: Lists<T> =
            layout.rows.iter().map(|row| row.iter().map(|(j, a)| (*j, round(a)))).collect();
        let (columns, sides) =
            (rows.transposed(layout.columns.len()), layout.sides.iter().map(round));
        Rounded { rows, columns, sides: sides.collect(), bits }
    }
}

impl Rounded<f64> {
    /// A natural size for each column, by scaling columns in turn until the equations nearly hold.
    pub fn sizes(&self, equations: usize) -> Vec<f64> {
        let mut sizes = vec![1.0; self.columns.count()];
        for sweep in 0..8 {
            for (row, &side) in self.rows.iter().zip(&self.sides).take(equations) {
                let part = |sign: f64| {
                    row.iter().map(|&(j, a)| (sign * a).max(0.0) * sizes[j]).sum::<f64>()
                };
                let (left, right) = (part(1.0) + (-side).max(0.0), part(-1.0) + side.max(0.0));
                if left > 0.0 && right > 0.0 && left.is_finite() && right.is_finite() {
                    let root = if part(1.0) > 0.0 && part(-1.0) > 0.0 { 0.5 } else { 1.0 };
                    let limit = if sweep == 0 && root == 1.0 { 1e9 } else { 4.0 };
                    let ratio = (right / left).powf(root).clamp(1.0 / limit, limit);
                    row.iter()
                        .for_each(|&(j, a)| sizes[j] *= if a > 0.0 { ratio } else { 1.0 / ratio });
                }
            }
        }
        sizes
    }
}
