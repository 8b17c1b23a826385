//! The proof tree of the cover rule. `docs/rules/cover.md` specifies it.
//!
//! With `p` positions and `t` targets, variable `u` counts the robots on `u`, and variable `p + v`
//! is the shortfall of target `v`. Row `v` is that target, row `t` is the most robots, row `t + 1`
//! the fewest, and the rows after it are the lemmas in scope, oldest first.

use std::fmt::{self, Write};

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::model::limits::{MAX_STEP_NUMBERS, MAX_VECTOR_WORDS, at_most};
use crate::model::number::decimal::shorten;
use crate::model::{Int, ModelError, valid};

/// A proof that every placement loses at least `loss`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cover {
    pub loss: Int,
    /// In preorder.
    pub steps: Vec<Line>,
}

/// A step as text, so that a large tree takes little more memory than its file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Line(Box<str>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// Two subtrees follow: `variable ≥ threshold`, then `variable ≤ threshold − 1`. The second
    /// bound is put on the variable's whole orbit under the generators, each a list of cycles.
    Split {
        variable: usize,
        threshold: usize,
        generators: Vec<Vec<Vec<usize>>>,
    },
    /// Ends a subtree.
    Leaf(Combination),
    /// Holds each variable at one end of its range, since the combination refutes the rest.
    Fix {
        variables: Vec<usize>,
        by: Combination,
    },
    /// No more robots stand on `position` than its lower bound, since `by` is as good a place.
    Dominated {
        position: usize,
        by: usize,
    },
    /// The row of `target` follows from that of `by`.
    Implied {
        target: usize,
        by: usize,
    },
    /// A subtree follows that proves `Σ coefficient·variable ≥ least`, which is then a row.
    Lemma {
        least: i64,
        terms: Vec<(usize, i64)>,
    },
    /// An independent set has at most one of these positions, which is then a row.
    Clique(Vec<usize>),
    /// A connected set has at least one of these positions, which is then a row.
    Separator(Vec<usize>),
    /// A connected set that has `root` must grow into each region, which gives a row.
    Growth {
        root: usize,
        regions: Vec<Region>,
    },
    /// A new variable, which is 1 exactly when `least` of the literals hold. It brings two rows.
    Define {
        variable: usize,
        least: usize,
        literals: Vec<Literal>,
    },
    Clause(Clause),
    /// Ends a subtree, since no robots that are cheap enough to fail the goal see all these targets.
    Search(Vec<usize>),
    /// The same, where few targets are open at once if the positions are decided in this order.
    Scan {
        targets: Vec<usize>,
        order: Vec<usize>,
    },
}

/// Vertices that a connected set must reach, with the weight of that demand.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Region {
    pub weight: u32,
    /// A vertex of the region, which may be in the set; or the shortfall of a target, which must be seen.
    pub witness: usize,
    /// Ascending.
    pub vertices: Vec<usize>,
}

/// That a variable is 1, or that it is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal {
    pub variable: usize,
    pub is_one: bool,
}

/// One of the literals holds, since the rows in `hints` refute the opposite by propagation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clause {
    /// The row that it becomes: the next one, or one that is no longer needed.
    pub row: usize,
    /// By ascending variable.
    pub literals: Vec<Literal>,
    pub hints: Vec<usize>,
    /// A combination that contradicts the ranges that the hints leave.
    pub finish: Option<Combination>,
}

/// Weights on the objective and on some rows. None is negative, and the rows ascend.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Combination {
    pub objective: Int,
    pub rows: Vec<(usize, Int)>,
}

impl From<&Step> for Line {
    fn from(step: &Step) -> Line {
        Line(step.to_string().into())
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Step::Split { variable, threshold, generators } => {
                write!(f, "split {variable} {threshold}")?;
                generators.iter().try_for_each(|cycles| {
                    write!(f, "|{}", cycles.iter().map(|cycle| cycle.iter().join(" ")).join(","))
                })
            }
            Step::Leaf(by) => write!(f, "leaf {by}"),
            Step::Fix { variables, by } => write!(f, "fix {}|{by}", variables.iter().format(" ")),
            Step::Search(targets) => write!(f, "search {}", targets.iter().format(" ")),
            Step::Scan { targets, order } => {
                write!(f, "scan {}|{}", targets.iter().format(" "), order.iter().format(" "))
            }
            Step::Dominated { position, by } => write!(f, "dominated {position} {by}"),
            Step::Implied { target, by } => write!(f, "implied {target} {by}"),
            Step::Lemma { least, terms } => {
                write!(f, "lemma {least}")?;
                terms.iter().try_for_each(|(variable, times)| write!(f, "|{variable} {times}"))
            }
            Step::Define { variable, least, literals } => {
                write!(f, "define {variable} {least}|{}", literals.iter().format(" "))
            }
            Step::Clause(Clause { row, literals, hints, finish }) => {
                write!(
                    f,
                    "clause {row}|{}|{}",
                    literals.iter().format(" "),
                    hints.iter().format(" ")
                )?;
                finish.iter().try_for_each(|by| write!(f, "|{by}"))
            }
            Step::Growth { root, regions } => {
                write!(f, "growth {root}")?;
                regions.iter().try_for_each(|Region { weight, witness, vertices }| {
                    write!(f, "|{weight} {witness}|{}", vertices.iter().format(" "))
                })
            }
            Step::Clique(positions) => write!(f, "clique {}", positions.iter().format(" ")),
            Step::Separator(positions) if positions.is_empty() => f.write_str("separator"),
            Step::Separator(positions) => write!(f, "separator {}", positions.iter().format(" ")),
        }
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}", if self.is_one { "" } else { "~" }, self.variable)
    }
}

impl fmt::Display for Combination {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.objective.fmt(f)?;
        // Multipliers are mostly short numbers on the scale of the costs, which may be long.
        let mut factor = Int::ONE;
        if self.rows.len() > 1 && self.rows.iter().all(|row| row.1.bits() > 12) {
            factor = self.rows.iter().fold(Int::ZERO, |common, row| common.gcd(&row.1));
        }
        if factor != Int::ONE {
            write!(f, " *{factor}")?;
        }
        let mut next = 0;
        for (row, weight) in &self.rows {
            match row - next {
                0 => f.write_char(' ')?,
                1 => f.write_str(" 0 ")?,
                skipped => write!(f, " -{skipped} ")?,
            }
            weight.div_floor(&factor).fmt(f)?;
            next = row + 1;
        }
        Ok(())
    }
}

impl Line {
    pub fn bytes(&self) -> usize {
        self.0.len()
    }

    /// Whether version 1 of the format has this kind of step. A word that is no kind counts as old.
    pub fn is_version_1(&self) -> bool {
        !["clique", "separator", "growth", "define", "clause", "search", "scan"]
            .iter()
            .any(|kind| self.0.starts_with(kind))
    }

    pub fn step(&self) -> Result<Step, ModelError> {
        let separators = self.0.bytes().filter(|byte| b" |,".contains(byte)).count();
        at_most("numbers in one step", separators, MAX_STEP_NUMBERS)?;
        let (kind, rest) = self.0.split_once(' ').unwrap_or((&self.0, ""));
        let mut parts = rest.split('|');
        let first = parts.next().unwrap_or("");
        let step = match kind {
            "split" => {
                let (variable, threshold) = pair(first)?;
                let cycles = |part: &str| part.split(',').map(list).collect();
                let generators = parts.by_ref().map(cycles).try_collect()?;
                Step::Split { variable, threshold, generators }
            }
            "leaf" => Step::Leaf(combination(first)?),
            "search" => Step::Search(list(first)?),
            "scan" => {
                Step::Scan { targets: list(first)?, order: list(parts.next().unwrap_or(""))? }
            }
            "fix" => {
                Step::Fix { variables: list(first)?, by: combination(parts.next().unwrap_or(""))? }
            }
            "dominated" => pair(first).map(|(position, by)| Step::Dominated { position, by })?,
            "implied" => pair(first).map(|(target, by)| Step::Implied { target, by })?,
            "lemma" => {
                Step::Lemma { least: word(first)?, terms: parts.by_ref().map(pair).try_collect()? }
            }
            "clique" => Step::Clique(list(first)?),
            "separator" => Step::Separator(items(first, word)?),
            "growth" => {
                let mut regions = Vec::new();
                while let Some(head) = parts.next() {
                    let (weight, witness) = head.split_once(' ').unwrap_or((head, ""));
                    let vertices = list(parts.next().unwrap_or(""))?;
                    regions.push(Region {
                        weight: word(weight)?,
                        witness: word(witness)?,
                        vertices,
                    });
                }
                Step::Growth { root: word(first)?, regions }
            }
            "define" => {
                let (variable, least) = pair(first)?;
                Step::Define {
                    variable,
                    least,
                    literals: items(parts.next().unwrap_or(""), literal)?,
                }
            }
            "clause" => Step::Clause(Clause {
                row: word(first)?,
                literals: items(parts.next().unwrap_or(""), literal)?,
                hints: items(parts.next().unwrap_or(""), word)?,
                finish: parts.next().map(combination).transpose()?,
            }),
            _ => return Err(ModelError::Invalid(format!("{:?} is not a step", shorten(kind)))),
        };
        valid!(parts.next().is_none(), "the step has too many parts");
        Ok(step)
    }
}

/// An integer that must fit a machine word.
fn word<T: TryFrom<i64>>(text: &str) -> Result<T, ModelError> {
    let value = text.parse::<Int>()?.to_i64().and_then(|value| T::try_from(value).ok());
    value.ok_or_else(|| ModelError::Invalid(format!("{} is out of range", shorten(text))))
}

fn pair<T: TryFrom<i64>>(text: &str) -> Result<(usize, T), ModelError> {
    let (first, second) = text.split_once(' ').unwrap_or((text, ""));
    Ok((word(first)?, word(second)?))
}

fn list(text: &str) -> Result<Vec<usize>, ModelError> {
    text.split(' ').map(word).collect()
}

/// A list that may be empty.
fn items<T>(text: &str, item: fn(&str) -> Result<T, ModelError>) -> Result<Vec<T>, ModelError> {
    if text.is_empty() { Ok(Vec::new()) } else { text.split(' ').map(item).collect() }
}

fn literal(text: &str) -> Result<Literal, ModelError> {
    let negated = text.strip_prefix('~');
    Ok(Literal { variable: word(negated.unwrap_or(text))?, is_one: negated.is_none() })
}

/// The objective's weight, then optionally `*f`, a factor of all other weights, then one weight a
/// row from row 0 on, where `-g` skips `g` rows.
fn combination(text: &str) -> Result<Combination, ModelError> {
    let mut numbers = text.split(' ').peekable();
    let objective: Int = numbers.next().unwrap_or("").parse()?;
    let factor = numbers.next_if(|number| number.starts_with('*'));
    let factor = factor.map_or(Ok(Int::ONE), |factor| factor[1..].parse())?;
    valid!(!objective.is_negative() && factor.is_positive(), "a weight has the wrong sign");
    let (mut rows, mut next) = (Vec::new(), 0usize);
    for number in numbers {
        if let Some(skipped) = number.strip_prefix('-') {
            next = next.saturating_add(word(skipped)?);
            continue;
        }
        let weight: Int = number.parse()?;
        if !weight.is_zero() {
            at_most("words in one vector", rows.len() * factor.words(), MAX_VECTOR_WORDS)?;
            rows.push((next, weight * &factor));
        }
        next = next.saturating_add(1);
    }
    Ok(Combination { objective, rows })
}
