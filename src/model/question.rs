//! Which optimum is asked for.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::limits::{MAX_ROBOTS, at_most};
use super::{ModelError, valid};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Question {
    Coverage {
        model: Model,
        objective: Objective,
        robots: usize,
    },
    /// γ: the fewest vertices whose closed neighbourhoods hold every vertex.
    Domination,
    /// γ_f: the same with fractional weights.
    FractionalDomination,
    /// The most vertices that `budget` closed neighbourhoods hold.
    MaxDomination {
        budget: usize,
    },
}

/// How the robots' positions depend on each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Model {
    /// Independent, all with the same distribution.
    Hom,
    /// Independent, each with its own distribution.
    Het,
    /// Any joint distribution.
    Cent,
    /// Coordinated within blocks of this size; the optimum is the paper's surrogate.
    Block(usize),
}

/// How the vertices' coverage probabilities are combined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Objective {
    /// Their sum.
    Avg,
    /// Their minimum.
    Worst,
}

impl Model {
    /// How many of `robots` robots are placed together. Different robots count as one block,
    /// since whatever they do, coordinated ones could do too.
    pub(crate) fn block(self, robots: usize) -> usize {
        match self {
            Model::Hom => 1,
            Model::Het | Model::Cent => robots,
            Model::Block(size) => size,
        }
    }
}

impl Question {
    pub fn validate(&self) -> Result<(), ModelError> {
        if let Question::Coverage { robots, .. } | Question::MaxDomination { budget: robots } =
            *self
        {
            valid!(robots >= 1, "at least 1 robot is needed");
            at_most("robots", robots, MAX_ROBOTS)?;
        }
        if let Question::Coverage { model: Model::Block(size), robots, .. } = *self {
            valid!((1..=robots).contains(&size), "a block holds 1 to {robots} robots, not {size}");
        }
        Ok(())
    }
}

impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Question::Coverage { model, objective, robots } => {
                let objective = match objective {
                    Objective::Avg => "average coverage (sum over vertices)",
                    Objective::Worst => "worst-case coverage",
                };
                let plural = if robots == 1 { "" } else { "s" };
                write!(f, "best {objective}, {robots} robot{plural}, ")?;
                match model {
                    Model::Hom => f.write_str("homogeneous"),
                    Model::Het => f.write_str("heterogeneous"),
                    Model::Cent => f.write_str("centralized"),
                    Model::Block(size) => write!(f, "blocks of {size} (surrogate)"),
                }
            }
            Question::Domination => f.write_str("domination number"),
            Question::FractionalDomination => f.write_str("fractional domination number"),
            Question::MaxDomination { budget } => write!(f, "maximum domination, budget {budget}"),
        }
    }
}
