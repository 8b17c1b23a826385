//! A cover tree, step for step, as `proofs/checker/Proof.v` has it.

use super::syntax::{integer, lines, list, option, vertex, vertex_lists, vertices};
use crate::certificate::Cover;
use crate::certificate::cover::{Combination, Literal, Region, Step};
use crate::check::{At, Checked};

pub fn tree(cover: &Cover) -> Checked<String> {
    let steps = cover.steps.iter().enumerate().map(|(index, line)| {
        line.step().map(|parsed| step(&parsed)).at(format_args!("steps[{index}]"))
    });
    let steps = steps.collect::<Checked<Vec<_>>>()?;
    Ok(format!("(Build_tree {} (ready\n    {}))", integer(&cover.loss), lines(steps)))
}

fn step(step: &Step) -> String {
    match step {
        Step::Split { variable, threshold, generators } => {
            let generators = list(generators.iter().map(|cycles| vertex_lists(cycles)));
            format!("Split {} {threshold} {generators}", vertex(*variable))
        }
        Step::Leaf(by) => format!("LeafBy {}", combination(by)),
        Step::Fix { variables, by } => format!("Fix {} {}", vertices(variables), combination(by)),
        Step::Dominated { position, by } => {
            format!("Dominated {} {}", vertex(*position), vertex(*by))
        }
        Step::Implied { target, by } => format!("Implied {} {}", vertex(*target), vertex(*by)),
        Step::Growth { root, regions } => {
            let region = |region: &Region| {
                let (witness, inside) = (vertex(region.witness), vertices(&region.vertices));
                format!("({}, {witness}%positive, {inside})", region.weight)
            };
            format!("Growth {} {}", vertex(*root), list(regions.iter().map(region)))
        }
        Step::Lemma { least, terms } => {
            let term = |(index, times): &(_, _)| format!("({}%positive, {times})", vertex(*index));
            format!("Cut ({least}) {}", list(terms.iter().map(term)))
        }
        Step::Search(targets) => format!("Search {}", vertices(targets)),
        Step::Scan { targets, order } => format!("Scan {} {}", vertices(targets), vertices(order)),
        Step::Clique(positions) => format!("Clique {}", vertices(positions)),
        Step::Separator(positions) => format!("Separator {}", vertices(positions)),
        Step::Define { variable, least, literals: listed } => {
            format!("Define {} {least} {}", vertex(*variable), literals(listed))
        }
        Step::Clause(clause) => format!(
            "Clause {} {} {} {}",
            vertex(clause.row),
            literals(&clause.literals),
            vertices(&clause.hints),
            option(clause.finish.as_ref().map(combination))
        ),
    }
}

fn literals(literals: &[Literal]) -> String {
    let pair = |literal: &Literal| format!("({}, {})", vertex(literal.variable), literal.is_one);
    list(literals.iter().map(pair)) + "%positive"
}

/// The objective's weight, a factor, then one weight a row, where `-g` skips `g` rows.
fn combination(by: &Combination) -> String {
    let (mut weights, mut next) = (Vec::new(), 0);
    for (row, weight) in &by.rows {
        weights.extend((*row > next).then(|| format!("-{}", row - next)));
        weights.push(integer(weight));
        next = row.saturating_add(1);
    }
    format!("(Build_combination {} 1 {})", integer(&by.objective), list(weights))
}
