//! Optima of tiny instances, by enumeration and by Clarabel on the paper's naive programs.

use std::collections::HashMap;

use good_lp::{
    Constraint, Expression, ProblemVariables, Solution, SolverModel, Variable, clarabel, variable,
};
use itertools::Itertools;
use serde_json::Value;

use crate::support::float;

/// Closed neighbourhoods.
pub type Graph = Vec<Vec<usize>>;

/// A least and a greatest value that the optimum may have, or `None` for an empty polytope.
pub type Range = Option<[f64; 2]>;

pub fn count(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

pub fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub fn graph(data: &Value) -> Graph {
    let family = data["family"].as_str().map(|family| family.split_once(':').unwrap());
    let sizes: Vec<usize> = family
        .iter()
        .flat_map(|family| family.1.split(','))
        .map(|size| size.parse().unwrap())
        .collect();
    let vertices = if family.is_some() { sizes.iter().sum() } else { count(&data["vertices"]) };
    let joined = |u: usize, v: usize| match family.map(|family| family.0) {
        None => items(&data["edges"])
            .iter()
            .any(|edge| [[u, v], [v, u]].contains(&[count(&edge[0]), count(&edge[1])])),
        Some("path") => u.abs_diff(v) == 1,
        Some("cycle") => [1, vertices - 1].contains(&u.abs_diff(v)),
        Some("complete") => true,
        Some("complete-bipartite") => (u < sizes[0]) != (v < sizes[0]),
        Some(other) => panic!("no sample uses {other}"),
    };
    (0..vertices).map(|u| (0..vertices).filter(|&v| u == v || joined(u, v)).collect()).collect()
}

pub fn most_dominated(graph: &Graph, budget: usize) -> usize {
    fn best(seen: u64, masks: &[u64], budget: usize) -> u32 {
        let choices = (0..masks.len()).filter(|_| budget > 0);
        choices
            .map(|u| best(seen | masks[u], &masks[u + 1..], budget - 1))
            .fold(seen.count_ones(), u32::max)
    }
    let masks: Vec<u64> = graph.iter().map(|around| around.iter().map(|v| 1 << v).sum()).collect();
    best(0, &masks, budget) as usize
}

#[derive(Default)]
struct Program {
    variables: ProblemVariables,
    rows: Vec<Constraint>,
}

impl Program {
    fn distribution(&mut self, length: usize) -> Vec<Variable> {
        let entries = self.variables.add_vector(variable().min(0), length);
        self.rows.push(entries.iter().sum::<Expression>().eq(1));
        entries
    }

    fn between(&mut self, value: &Expression, bounds: &Value, scale: &Expression) {
        let side = |key: &str| {
            bounds.get(key).filter(|side| !side.is_null()).map(|side| scale.clone() * float(side))
        };
        self.rows.extend(side("min").map(|least| value.clone().geq(least)));
        self.rows.extend(side("max").map(|most| value.clone().leq(most)));
    }

    /// Puts a robot's distribution in the polytope.
    fn admit(&mut self, mass: &[Expression], graph: &Graph, polytope: &Value) {
        let list = |list| items(list).iter().map(|entry| (count(&entry[0]), float(&entry[1])));
        let floor = polytope.get("floor").map_or(0.0, float);
        self.rows.extend(mass.iter().map(|mass| mass.clone().geq(floor)));
        self.rows.extend(list(&polytope["min"]).map(|(v, least)| mass[v].clone().geq(least)));
        self.rows.extend(list(&polytope["max"]).map(|(v, most)| mass[v].clone().leq(most)));
        for row in items(&polytope["linear"]) {
            self.between(
                &list(&row["terms"]).map(|(v, term)| mass[v].clone() * term).sum(),
                row,
                &1.into(),
            );
        }
        let n = graph.len();
        if !items(&polytope["transitions"]).is_empty() {
            let moves = (0..n).flat_map(|u| graph[u].iter().map(move |&v| (u, v))).collect_vec();
            let flow = moves
                .iter()
                .copied()
                .zip(self.distribution(moves.len()))
                .collect::<HashMap<_, _>>();
            for u in 0..n {
                self.rows.push(
                    graph[u].iter().map(|&v| flow[&(u, v)]).sum::<Expression>().eq(mass[u].clone()),
                );
                self.rows.push(
                    graph[u].iter().map(|&v| flow[&(v, u)]).sum::<Expression>().eq(mass[u].clone()),
                );
            }
            for bound in items(&polytope["transitions"]) {
                let (u, v) = (count(&bound["from"]), count(&bound["to"]));
                self.between(&flow[&(u, v)].into(), bound, &mass[u]);
            }
        }
        let points = items(&polytope["hull"]);
        if !points.is_empty() {
            let mut mixed = vec![Expression::from(0); n];
            for (point, weight) in points.iter().zip(self.distribution(points.len())) {
                list(point).for_each(|(v, share)| mixed[v] += weight * share);
            }
            self.rows
                .extend(mixed.into_iter().zip(mass).map(|(mixed, mass)| mixed.eq(mass.clone())));
        }
    }
}

/// The best block of `k` robots when vertex `v` is worth the least of its `lines`, `a + b·x_v`, and
/// that block's `x`. Each ordered configuration has a variable.
fn best_block(
    instance: &Value,
    graph: &Graph,
    k: usize,
    lines: &[Vec<[f64; 2]>],
) -> Option<(f64, Vec<f64>)> {
    let (mut program, n) = (Program::default(), graph.len());
    let configurations = vec![0..n; k].into_iter().multi_cartesian_product().collect_vec();
    let weights = program.distribution(configurations.len());
    let chance = |holds: &dyn Fn(&[usize]) -> bool| -> Expression {
        configurations
            .iter()
            .zip(&weights)
            .filter(|(places, _)| holds(places))
            .map(|(_, weight)| weight)
            .sum()
    };
    for robot in 0..k {
        program.admit(
            &(0..n).map(|u| chance(&|places| places[robot] == u)).collect_vec(),
            graph,
            &instance["polytope"],
        );
    }
    let seen = program.variables.add_vector(variable(), n);
    let worth = program
        .variables
        .add_vector(variable(), if instance["objective"] == "avg" { n } else { 1 });
    for v in 0..n {
        program
            .rows
            .push(chance(&|places| places.iter().any(|u| graph[v].contains(u))).eq(seen[v]));
        program
            .rows
            .extend(lines[v].iter().map(|&[a, b]| (seen[v] * b + a).geq(worth[v % worth.len()])));
    }
    let total: Expression = worth.iter().sum();
    let solution =
        program.variables.maximise(&total).using(clarabel).with_all(program.rows).solve().ok()?;
    Some((solution.eval(&total), seen.iter().map(|&x| solution.value(x)).collect()))
}

/// Tangents to `g` close in on the concave optimum from above.
fn blocks(instance: &Value, graph: &Graph, robots: usize, k: usize) -> Range {
    let (h, lambda) = ((robots / k) as i32, (robots % k) as f64 / k as f64);
    let g = |x: f64| 1.0 - (1.0 - x).powi(h) * (1.0 - lambda * x);
    let slope =
        |x: f64| (1.0 - x).powi(h - 1) * (f64::from(h) * (1.0 - lambda * x) + lambda * (1.0 - x));
    let tangent = |x: f64| [g(x) - slope(x) * x, slope(x)];
    let mut lines = vec![(0..=4).map(|i| tangent(f64::from(i) / 4.0)).collect_vec(); graph.len()];
    for _ in 0..40 {
        let (upper, seen) = best_block(instance, graph, k, &lines)?;
        let values = seen.iter().map(|&x| g(x));
        let lower =
            if instance["objective"] == "avg" { values.sum() } else { values.fold(1.0, f64::min) };
        if upper - lower < 1e-6 {
            return Some([lower, upper]);
        }
        lines.iter_mut().zip(seen).for_each(|(lines, x)| lines.push(tangent(x)));
    }
    panic!("the tangents do not converge on {instance}");
}

/// From below by best replies from several starts, and from above by coordinated robots.
fn heterogeneous(instance: &Value, graph: &Graph, robots: usize) -> Range {
    let [_, upper] = blocks(instance, graph, robots, robots)?;
    let (n, mut lower) = (graph.len(), 0.0);
    for start in graph {
        let mut team = vec![(0..n).map(|v| f64::from(start.contains(&v))).collect_vec(); robots];
        for turn in 0..3 * robots {
            team.remove(0);
            let missed = (0..n).map(|v| team.iter().map(|seen| 1.0 - seen[v]).product::<f64>());
            let (value, seen) = best_block(
                instance,
                graph,
                1,
                &missed.map(|miss| vec![[1.0 - miss, miss]]).collect_vec(),
            )?;
            team.push(seen);
            if turn + 1 >= robots {
                lower = value.max(lower);
            }
        }
    }
    Some([lower, upper])
}

#[derive(Default)]
pub struct Oracle(HashMap<String, Range>);

impl Oracle {
    pub fn optimum(&mut self, instance: &Value) -> Range {
        *self.0.entry(instance.to_string()).or_insert_with(|| {
            let (graph, robots) =
                (graph(&instance["graph"]), instance["robots"].as_u64().unwrap_or(1) as usize);
            match (instance["quantity"].as_str().unwrap(), instance["model"].as_str()) {
                ("domination", _) => {
                    Some([(1..).find(|&k| most_dominated(&graph, k) == graph.len())? as f64; 2])
                }
                ("max-domination", _) => Some([most_dominated(&graph, robots) as f64; 2]),
                ("fractional-domination", _) => Some([1.0 / blocks(instance, &graph, 1, 1)?[0]; 2]),
                (_, Some("hom")) => blocks(instance, &graph, robots, 1),
                (_, Some("cent")) => blocks(instance, &graph, robots, robots),
                (_, Some("block")) => blocks(instance, &graph, robots, count(&instance["block"])),
                _ => heterogeneous(instance, &graph, robots),
            }
        })
    }
}
