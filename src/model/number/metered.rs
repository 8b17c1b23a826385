//! Arithmetic that is charged to the budget of work.

use std::cmp::Ordering;

use super::{Int, Real};
use crate::model::limits::{MAX_NUMBER_WORDS, MAX_VECTOR_WORDS, at_most};
use crate::model::{LimitExceeded, Work};

/// An allocator keeps blocks of up to this many words at hand. Larger ones come from the system.
const REUSED_WORDS: usize = 16_384;
/// What it takes for the system to hand over one word, and for that word to pass through the caches.
const FRESH_WORD: usize = 14;
/// A factor of up to this many words costs no more than handling the product does.
const SHORT_WORDS: usize = 2;
/// A fraction of more words than this is paid for before it is reduced.
const LONG_FRACTION_WORDS: usize = 64;

impl Work {
    /// Charges for having computed `value`.
    pub fn charge(&self, value: Real) -> Result<Real, LimitExceeded> {
        at_most("words in one number", value.words(), MAX_NUMBER_WORDS)?;
        self.spend(1, value.cost())?;
        Ok(value)
    }

    /// Charges for taking this much new memory in one piece.
    pub fn allocate(&self, words: usize) -> Result<(), LimitExceeded> {
        self.spend(1, Work::of_allocating(words))
    }

    pub(crate) fn of_allocating(words: usize) -> usize {
        if words > REUSED_WORDS { words.saturating_mul(FRESH_WORD) } else { 0 }
    }

    /// Charges for `count` products of numbers of these lengths in words, beyond what
    /// [`Int::cost`] allows for their results. Long ones take time as by Toom and Cook's method.
    #[inline]
    pub fn multiply(&self, count: usize, [a, b]: [usize; 2]) -> Result<(), LimitExceeded> {
        let (short, long) = (a.min(b), a.max(b));
        if short <= SHORT_WORDS {
            return Ok(());
        }
        self.spend(count, long.saturating_mul((3 * short).min(24 * short.isqrt())))
    }

    /// `a·b`, with long factors paid for beforehand. The result is still to be charged.
    #[inline]
    pub fn times(&self, a: &Real, b: &Real) -> Result<Real, LimitExceeded> {
        if let (Some(a), Some(b)) = (a.as_int(), b.as_int()) {
            self.multiply(1, [a, b].map(Int::words))?;
        } else if a.field().or(b.field()).is_none() && a.words() + b.words() > LONG_FRACTION_WORDS {
            self.multiply(2, [a, b].map(Real::words))?;
            self.spend(1, a.cost().saturating_add(b.cost()))?;
        }
        Ok(a * b)
    }

    /// Compares two numbers. Only integers are compared for free, as that is no dearer than making
    /// them was.
    #[inline]
    pub fn compare(&self, a: &Real, b: &Real) -> Result<Ordering, LimitExceeded> {
        if a.as_int().is_none() || b.as_int().is_none() {
            self.spend(a.words() + 1, b.words() + 1)?;
        }
        Ok(a.cmp(b))
    }

    /// Adds up terms, charging for each term and each partial sum.
    pub fn sum(&self, terms: impl IntoIterator<Item = Real>) -> Result<Real, LimitExceeded> {
        self.try_sum(terms.into_iter().map(Ok))
    }

    pub fn try_sum(
        &self,
        terms: impl IntoIterator<Item = Result<Real, LimitExceeded>>,
    ) -> Result<Real, LimitExceeded> {
        let (mut total, mut owed) = (Real::ZERO, 0);
        for term in terms {
            let term = term?;
            self.owe(&mut owed, term.cost().saturating_add(total.cost()))?;
            total += term;
        }
        self.spend(1, owed).map(|()| total)
    }

    /// Lets small charges add up before they are spent, since each spending stalls a tight loop.
    #[inline]
    pub fn owe(&self, owed: &mut usize, cost: usize) -> Result<(), LimitExceeded> {
        *owed = owed.saturating_add(cost);
        if *owed < 10_000 { Ok(()) } else { self.spend(1, std::mem::take(owed)) }
    }

    /// Builds a vector, charging for each entry and bounding its memory.
    pub fn try_collect<E: From<LimitExceeded>>(
        &self,
        entries: impl IntoIterator<Item = Result<Real, E>>,
    ) -> Result<Vec<Real>, E> {
        let entries = entries.into_iter();
        let mut vector = Vec::with_capacity(entries.size_hint().0);
        let (mut words, mut owed) = (0, 0);
        for entry in entries {
            let entry = entry?;
            self.owe(&mut owed, entry.cost())?;
            // An entry's place takes four words, and a long number's allocation three more.
            words += match entry.words() {
                1 => 5,
                long => long + 7,
            };
            at_most("words in one vector", words, MAX_VECTOR_WORDS)?;
            vector.push(entry);
        }
        self.spend(1, owed)?;
        // A long number's own cost covers its memory.
        self.allocate(words.min(12 * vector.len()))?;
        Ok(vector)
    }

    pub fn collect(
        &self,
        entries: impl IntoIterator<Item = Real>,
    ) -> Result<Vec<Real>, LimitExceeded> {
        self.try_collect(entries.into_iter().map(Ok))
    }

    /// `base^exponent`, with `0^0 = 1`.
    pub fn power(&self, base: &Real, exponent: usize) -> Result<Real, LimitExceeded> {
        let mut result = Real::ONE;
        for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
            result = self.charge(self.times(&result, &result)?)?;
            if exponent >> bit & 1 == 1 {
                result = self.charge(self.times(&result, base)?)?;
            }
        }
        Ok(result)
    }
}
