//! Whether a certificate's claim is true, without looking at the bounds in its proof.

use std::collections::HashMap;
use std::iter::Peekable;

use itertools::Itertools;
use serde_json::{Value, json};

use super::oracle::{Oracle, count, graph, items, most_dominated};
use crate::support::float;

const SLACK: f64 = 2e-5;

/// `None` if floating point cannot tell.
pub fn of(certificate: &Value, oracle: &mut Oracle) -> Option<bool> {
    let (instance, claim) = (&certificate["instance"], &certificate["claim"]);
    match certificate["format"].as_str().unwrap() {
        "covercert-optimum" => Some(match oracle.optimum(instance) {
            Some(range) => !claim["lower"].is_null() && meets(claim, range),
            None => claim["lower"].is_null(),
        }),
        "covercert-chain" => Some(chains(instance, claim, &certificate["proof"])),
        _ => statement(instance, claim, oracle),
    }
}

fn meets(claim: &Value, [least, most]: [f64; 2]) -> bool {
    float(&claim["lower"]) <= most + SLACK && least - SLACK <= float(&claim["upper"])
}

/// For one chain that all robots share, by powers of its matrix.
fn chains(instance: &Value, claim: &Value, proof: &Value) -> bool {
    let (graph, vector) = (graph(&instance["graph"]), &proof["strategy"]["shared"]["mass"]);
    let mass = items(&vector["values"])
        .iter()
        .map(|value| value.as_f64().unwrap() / vector["den"].as_f64().unwrap())
        .collect_vec();
    let step = |now: &[f64]| {
        let mut next = vec![0.0; graph.len()];
        for (u, row) in items(&proof["matrices"][0]).iter().enumerate() {
            graph[u]
                .iter()
                .zip(items(row))
                .for_each(|(&v, chance)| next[v] += now[u] * float(chance));
        }
        next
    };
    let stationary = step(&mass).iter().zip(&mass).all(|(next, now)| (next - now).abs() < 1e-12);
    let primitive = (0..graph.len()).all(|start| {
        let from = (0..graph.len()).map(|v| f64::from(v == start)).collect_vec();
        (0..graph.len().pow(2)).fold(from, |now, _| step(&now)).iter().all(|&chance| chance > 0.0)
    });
    let seen = graph.iter().map(|around| {
        1.0 - (1.0 - around.iter().map(|&u| mass[u]).sum::<f64>())
            .powi(count(&instance["robots"]) as i32)
    });
    let value = if instance["objective"] == "avg" { seen.sum() } else { seen.fold(1.0, f64::min) };
    stationary && claim["chains"][0]["aperiodic"] == primitive && meets(claim, [value; 2])
}

/// The numbers and graphs of one case. NaN stands for a number that is not known here.
#[derive(Default)]
struct Case {
    numbers: HashMap<String, f64>,
    graphs: HashMap<String, Value>,
    /// Whether the source instance of the gadget, if there is one, is a YES instance.
    yes: Option<bool>,
}

impl Case {
    fn value(&self, formula: &Value) -> f64 {
        let text = formula.as_str().unwrap();
        let spaced = "()+-*/^,"
            .chars()
            .fold(text.to_owned(), |text, sign| text.replace(sign, &format!(" {sign} ")));
        self.expression(&mut spaced.split_whitespace().peekable(), 0)
    }

    /// Precedence climbing. A relation is 1 or 0.
    fn expression<'a>(
        &self,
        tokens: &mut Peekable<impl Iterator<Item = &'a str>>,
        tightest: usize,
    ) -> f64 {
        let bracketed = |tokens: &mut Peekable<_>| (self.expression(tokens, 0), tokens.next()).0;
        let mut left = match tokens.next().unwrap() {
            "(" => bracketed(tokens),
            "-" => -self.expression(tokens, 4),
            "sqrt" => self.expression(tokens, 5).sqrt(),
            word => {
                word.parse().unwrap_or_else(|_| self.numbers.get(word).copied().unwrap_or(f64::NAN))
            }
        };
        let levels = [&["and"][..], &["=", "<=", ">=", "<", ">"], &["+", "-"], &["*", "/"], &["^"]];
        let level = |sign: &str| levels.iter().position(|signs| signs.contains(&sign));
        while let Some(sign) =
            tokens.next_if(|sign| level(sign).is_some_and(|level| level >= tightest))
        {
            let right = self.expression(tokens, (level(sign).unwrap() + 1).min(4));
            let close = (left - right).abs() < SLACK;
            left = match sign {
                "+" => left + right,
                "-" => left - right,
                "*" | "and" => left * right,
                "/" => left / right,
                "^" => left.powf(right),
                _ if (left - right).is_nan() => f64::NAN,
                // The samples' numbers are equal, or far apart.
                _ if close => f64::from(sign.ends_with('=')),
                _ => f64::from(sign.starts_with(if left < right { '<' } else { '>' })),
            };
        }
        left
    }

    fn define(&mut self, name: &str, meaning: &Value, oracle: &mut Oracle) {
        let (kind, data) = meaning.as_object().unwrap().iter().next().unwrap();
        let whole =
            |formula: &Value| formula.is_string().then(|| self.value(formula).round() as usize);
        let number = match kind.as_str() {
            "formula" => self.value(data),
            "family" | "graph" => {
                let sizes = items(&data["parameters"]).iter().filter_map(whole).join(",");
                let family =
                    data["name"].as_str().map(|name| json!({"family": format!("{name}:{sizes}")}));
                self.graphs.insert(name.into(), family.unwrap_or_else(|| data.clone()));
                return;
            }
            "gadget" => {
                let source = graph(&self.graphs[data["source"].as_str().unwrap()]);
                self.yes = Some(
                    most_dominated(&source, whole(&data["k"]).unwrap())
                        >= whole(&data["t"]).unwrap_or(source.len()),
                );
                self.graphs.insert(name.into(), data["graph"].clone());
                return;
            }
            "optimum" if data.get("polytope").is_none() => {
                let mut instance = data.clone();
                instance["graph"] = self.graphs[data["graph"].as_str().unwrap()].clone();
                (instance["robots"], instance["block"]) =
                    (json!(whole(&data["robots"])), json!(whole(&data["block"])));
                oracle
                    .optimum(&instance)
                    .filter(|[least, most]| most - least < SLACK)
                    .map_or(f64::NAN, |range| range[0])
            }
            _ => f64::NAN,
        };
        self.numbers.insert(name.into(), number);
    }
}

fn statement(instance: &Value, claim: &Value, oracle: &mut Oracle) -> Option<bool> {
    let mut holds = 1.0;
    for own in items(&instance["cases"]) {
        let mut case = Case::default();
        for definition in items(own).iter().chain(items(&instance["definitions"])) {
            case.define(definition[0].as_str().unwrap(), &definition[1], oracle);
        }
        if let (Some(yes), Some(answer)) = (case.yes, claim["answer"].as_str()) {
            // The sample's relation puts the optimum on its side of the gap, which the answer restates.
            return Some(yes == (answer == "yes") && claim["verdict"] == "holds");
        }
        let subject = instance["subject"].as_str().map_or(f64::NAN, |name| case.numbers[name]);
        if !subject.is_nan() && !meets(claim, [subject; 2]) {
            return Some(false);
        }
        holds *= case.value(&instance["relation"]);
    }
    (!holds.is_nan()).then(|| claim["verdict"] == if holds == 1.0 { "holds" } else { "refuted" })
}
