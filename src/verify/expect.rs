//! `--expect VALUE`: compares a value that the user names with what was proved.

use super::{Conclusion, Exit};
use crate::model::Rational;

pub type Expected = Rational;

pub struct Comparison {
    /// `equal`, `inside` or `excluded`.
    pub outcome: &'static str,
    pub message: String,
    pub exit: Exit,
}

pub fn compare(expected: &Expected, conclusion: &dyn Conclusion) -> Comparison {
    let inside = conclusion.bounds().is_some_and(|[low, high]| low <= expected && expected <= high);
    let (outcome, exit) = match conclusion.value() {
        Some(value) if *value == expected.into() => ("equal", Exit::Success),
        None if inside => ("inside", Exit::Undecided),
        _ => ("excluded", Exit::Failed),
    };
    Comparison { outcome, message: format!("{expected}: {outcome}"), exit }
}
