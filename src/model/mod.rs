//! What a problem is: numbers, graphs, polytopes and questions. Checker and solvers share it.

#![deny(
    clippy::cast_possible_truncation,
    clippy::cast_possible_wrap,
    clippy::cast_sign_loss,
    clippy::float_arithmetic
)]

pub mod expression;
pub mod family;
pub mod gadget;
pub mod graph;
pub mod limits;
pub mod number;
pub mod polytope;
pub mod question;
pub mod work;

use std::sync::Arc;

pub use family::Family;
pub use graph::Graph;
pub use number::{Int, Rational, Real};
pub use polytope::Polytope;
pub use question::{Model, Objective, Question};
pub use work::{LimitExceeded, Work};

/// One optimum to be found.
#[derive(Clone, Debug)]
pub struct Problem {
    pub graph: Arc<Graph>,
    pub polytope: Polytope,
    pub question: Question,
}

/// Why a description does not define a graph, a polytope or a question.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ModelError {
    #[error("{0}")]
    Invalid(String),
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
}

/// Returns [`ModelError::Invalid`] unless the condition holds.
macro_rules! valid {
    ($holds:expr, $($cause:tt)+) => {
        if !$holds {
            return Err($crate::model::ModelError::Invalid(format!($($cause)+)));
        }
    };
}
pub(crate) use valid;

impl Problem {
    /// Confirms that the polytope and the question make sense on the graph.
    pub fn validate(&self) -> Result<(), ModelError> {
        self.question.validate()?;
        self.polytope.validate(&self.graph)?;
        valid!(
            matches!(self.question, Question::Coverage { .. }) || self.polytope.is_simplex(),
            "a domination question takes no polytope"
        );
        Ok(())
    }
}

#[cfg(test)]
mod tests;
