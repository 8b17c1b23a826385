//! The proof of the extreme-point rule. `docs/rules/extreme-points.md` specifies it.

use serde::{Deserialize, Serialize};

use super::Packed;
use crate::model::Rational;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Extreme {
    /// No multiset of extreme points has a greater average objective.
    pub upper: Rational,
    /// Bases of the polytope's equations, each as ascending variables. If absent, the points are
    /// those of the hull, or else the corners of the box.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bases: Option<Vec<Packed>>,
}
