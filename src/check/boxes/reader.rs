//! Reads the integers of one step. All are at most `2^48` in magnitude, which is what keeps the
//! leaf's sums within 128 bits.

use crate::certificate::Packed;
use crate::certificate::boxes::BOX_UNIT;
use crate::check::context::require_below;
use crate::check::{CheckError, Checked};
use crate::model::Work;
use crate::model::limits::{MAX_VECTOR_WORDS, at_most};

pub struct Reader(std::vec::IntoIter<i64>);

impl Reader {
    pub fn new(step: &Packed, work: &Work) -> Checked<Reader> {
        at_most("bytes in one step", step.bytes(), MAX_VECTOR_WORDS)?;
        work.spend(step.bytes() + 10, 10)?;
        let mut integers = Vec::with_capacity(step.bytes() / 2 + 1);
        for integer in step.integers() {
            let small = integer?.to_i64().filter(|x| (-BOX_UNIT..=BOX_UNIT).contains(x));
            require!(small.is_some(), "short-integer", "an integer is beyond 2^48");
            integers.extend(small);
        }
        Ok(Reader(integers.into_iter()))
    }

    /// The integers that have not been read.
    pub fn rest(&self) -> &[i64] {
        self.0.as_slice()
    }

    pub fn peek(&self) -> Option<i64> {
        self.rest().first().copied()
    }

    pub fn integer(&mut self) -> Checked<i64> {
        self.0.next().ok_or_else(|| CheckError::rejected("step-complete", "the step ends early"))
    }

    pub fn nonnegative(&mut self) -> Checked<i64> {
        let value = self.integer()?;
        require!(value >= 0, "nonnegative", "{value} is negative");
        Ok(value)
    }

    pub fn index(&mut self, length: usize) -> Checked<usize> {
        let index = usize::try_from(self.nonnegative()?).unwrap_or(usize::MAX);
        require_below(index, length).map(|()| index)
    }
}
