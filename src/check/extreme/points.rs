//! The list of distributions that the robots choose from.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use crate::check::{Checked, Context};
use crate::model::limits::{MAX_VECTOR_WORDS, at_most};
use crate::model::{Adjacency, Int, Rational, Work};

/// Integers over a positive denominator.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Whole {
    pub values: Vec<Int>,
    pub den: Int,
}

impl Whole {
    pub fn new(fractions: &[Rational], work: &Work) -> Checked<Whole> {
        let mut den = Int::ONE;
        for fraction in fractions.iter().filter(|fraction| !fraction.is_integer()) {
            work.spend(den.words() * fraction.den().words(), 200)?;
            den = den.lcm(fraction.den());
        }
        let longest = fractions.iter().map(Rational::words).max().unwrap_or(0);
        at_most(
            "words in one vector",
            fractions.len() * (den.words() + longest),
            MAX_VECTOR_WORDS,
        )?;
        work.spend(fractions.len() * den.words() * longest, 30)?;
        work.allocate(12 * fractions.len())?;
        let values = fractions.iter().map(|f| f.num() * den.div_floor(f.den())).collect();
        Ok(Whole { values, den })
    }
}

/// What one robot covers from each point so far, without repeats and by falling sum.
pub struct Points<'a> {
    pub context: &'a Context<'a>,
    pub coverages: BTreeSet<(Reverse<Rational>, Whole)>,
    pub words: usize,
}

impl Points<'_> {
    pub fn add(&mut self, mass: Whole) -> Checked<()> {
        let (count, work) = (self.context.graph.len(), self.context.work);
        let words = mass.den.words();
        work.spend(self.context.sight.size() + 10 * count + 100 * words, mass.den.cost())?;
        work.allocate(8 * count)?;
        let values = sums_over(self.context.sight.by_target(), &mass.values);
        let total = Rational::new(values.iter().sum::<Int>(), mass.den.clone());
        if self.coverages.insert((Reverse(total), Whole { values, den: mass.den })) {
            self.words += (count + 8) * (words + 3);
        }
        Ok(at_most("words in the extreme points", self.words, MAX_VECTOR_WORDS)?)
    }
}

pub fn sums_over(lists: &Adjacency, values: &[Int]) -> Vec<Int> {
    // Machine words add several times faster.
    if let Some(words) = values.iter().map(Int::to_i64).collect::<Option<Vec<i64>>>() {
        return lists.word_sums(&words).map(Int::from).collect();
    }
    (0..lists.len()).map(|i| lists.get(i).iter().map(|&j| &values[j]).sum()).collect()
}
