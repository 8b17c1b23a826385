//! The polytope as the projection of `{z ≥ 0 : A·z = b}`.
//!
//! Variable `v` is the mass of vertex `v` above its least. Then come the flows above their least,
//! the weights of the hull's points, and one slack for each inequality. A vertex whose mass is
//! fixed keeps its variable, but no equation mentions it.

use super::Whole;
use crate::check::{Checked, Context, support};
use crate::model::limits::{MAX_VECTOR_WORDS, at_most};
use crate::model::polytope::Sparse;
use crate::model::{Int, Rational, Real};

const ZERO: Rational = Rational::ZERO;
const ONE: Rational = Rational::ONE;

/// `terms·z = side`, where a variable below the number of vertices still stands for a whole mass.
struct Builder {
    equations: Vec<(Sparse, Rational)>,
    variables: usize,
}

impl Builder {
    fn variable(&mut self) -> usize {
        self.variables += 1;
        self.variables - 1
    }

    /// With `sign` 1 the terms are at most `side`, and with −1 at least.
    fn inequality(&mut self, mut terms: Sparse, sign: i32, side: &Rational) {
        terms.push((self.variable(), sign.into()));
        self.equations.push((terms, side.clone()));
    }
}

/// The rows of `[A | b]`, in integers.
pub fn equations(context: &Context) -> Checked<Vec<Vec<Int>>> {
    let (count, polytope, work) = (context.graph.len(), context.polytope, context.work);
    let stuck = support::stuck_vertices(context)?;
    let total = ((0..count).map(|v| (v, ONE)).collect(), ONE);
    let mut built = Builder { equations: vec![total], variables: count };
    let capped_moves = if polytope.transitions.is_empty() {
        Vec::new()
    } else {
        flow(context, &stuck, &mut built)?
    };
    if !polytope.hull.is_empty() {
        let mut mixed: Vec<Sparse> = (0..count).map(|v| vec![(v, -ONE)]).collect();
        for point in &polytope.hull {
            let weight = built.variable();
            point.iter().for_each(|(v, share)| mixed[*v].push((weight, share.clone())));
        }
        built.equations.extend(mixed.into_iter().map(|terms| (terms, ZERO)));
    }
    let bounds = |v: usize| support::mass_range(context, &stuck, v);
    let is_free = |v: usize| bounds(v).0 < bounds(v).1;
    for v in (0..count).filter(|&v| is_free(v) && *bounds(v).1 < ONE) {
        built.inequality(vec![(v, ONE)], 1, bounds(v).1);
    }
    for row in &polytope.linear {
        match &row.min {
            Some(min) if row.min == row.max => {
                built.equations.push((row.terms.clone(), min.clone()))
            }
            _ => {
                row.min.iter().for_each(|min| built.inequality(row.terms.clone(), -1, min));
                row.max.iter().for_each(|max| built.inequality(row.terms.clone(), 1, max));
            }
        }
    }
    capped_moves.into_iter().for_each(|terms| built.inequality(terms, 1, &ZERO));

    let (mut rows, mut words) = (Vec::new(), 0);
    for (terms, side) in built.equations {
        let on_masses = terms.iter().filter(|(j, _)| *j < count);
        let taken = work.sum(on_masses.map(|(v, term)| Real::from(term * bounds(*v).0)))?;
        let mut row = vec![ZERO; built.variables];
        for (j, term) in terms.into_iter().filter(|&(j, _)| j >= count || is_free(j)) {
            row[j] += term;
        }
        row.push(side - taken.to_rational().unwrap_or_default());
        let row = Whole::new(&row, work)?.values;
        words += row.iter().map(|entry| entry.words() + 3).sum::<usize>();
        at_most("words in one table", words, MAX_VECTOR_WORDS)?;
        rows.push(row);
    }
    Ok(rows)
}

/// Each vertex sends and receives its mass. Returns, for each move with a greatest share, terms
/// that must not be positive.
fn flow(context: &Context, stuck: &[bool], built: &mut Builder) -> Checked<Vec<Sparse>> {
    let count = context.graph.len();
    at_most("words in one table", count.saturating_mul(context.graph.size()), MAX_VECTOR_WORDS)?;
    let mut sent: Vec<Sparse> = (0..count).map(|v| vec![(v, -ONE)]).collect();
    let (mut received, mut capped) = (sent.clone(), Vec::new());
    for u in (0..count).filter(|&u| !stuck[u]) {
        for &v in context.graph.closed(u) {
            let (least, most) = context.polytope.move_bounds(u, v);
            context.work.spend(4, least.cost() + most.cost())?;
            let mut moved = vec![(u, least.clone())];
            if least < most {
                moved.push((built.variable(), ONE));
                capped.extend((*most < ONE).then(|| [&moved[..], &[(u, -most)]].concat()));
            }
            sent[u].extend_from_slice(&moved);
            received[v].extend(moved);
        }
    }
    built.equations.extend(sent.into_iter().chain(received).map(|terms| (terms, ZERO)));
    Ok(capped)
}
