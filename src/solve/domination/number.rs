//! The least cost of a dominating set: a packing if one suffices, or else reductions and a lemma for
//! each of the components that they leave.

use super::covering::Covering;
use super::division::{self, Job, Outcome, Plan};
use super::forest::{SpanningForest, Swept};
use super::orbits::ranks;
use super::parts::{Part, Remainder};
use super::program::{Program, ratio};
use super::progress::Totals;
use super::reduce::{Reduced, force, reduce};
use super::setting::{Setting, Steps, allowed_gap, solution};
use super::stages::Found;
use super::transcript::Transcript;
use super::{connected, independent, method};
use crate::certificate::cover::{Combination, Step};
use crate::certificate::{Bound, Claim, Cover, Proof, Strategy};
use crate::model::{Int, Problem, Shape};
use crate::numerics::timed;
use crate::solve::shared::{Solution, SolveError, Task};

/// A lemma's numbers must fit a machine word, with one to spare above the sum of its costs.
const LEMMA_BITS: usize = 62;

/// Why a search ends without a set.
enum NoSet {
    /// The transcript shows that one would cost more than all positions.
    Proved,
    /// With the reason, if the control did not stop it.
    Stopped(Option<&'static str>),
}

/// The tree's steps are in the transcript, not yet in the solution.
pub fn number(
    task: Task,
    problem: &Problem,
    plan: &Plan,
    steps: Steps,
    transcript: &mut Transcript,
) -> Result<Solution, SolveError> {
    let start = plan.start;
    let covering = &Covering::new(problem);
    if let Some(target) = covering.short_target() {
        return Ok(empty(Bound::Trivial, Some(covering.why_short(target))));
    }
    let swept = problem.is_plain().then(|| sweep(task, transcript)).flatten();
    let searched = swept.map(Ok).unwrap_or_else(|| {
        timed("branch and cut, component by component", || {
            search(task, covering, plan, steps, transcript)
        })
    });
    let found = match searched {
        Ok(found) => found,
        Err(NoSet::Proved) => {
            let loss = covering.costs.total() + Int::ONE;
            return Ok(empty(Bound::Cover(Cover { loss, steps: Vec::new() }), None));
        }
        Err(NoSet::Stopped(note)) => {
            let why = note.unwrap_or("the search was stopped");
            let unknown = "it had neither found a set nor shown that there is none";
            return Err(SolveError::Failed(format!("{why}; {unknown}")));
        }
    };
    let is_start_best = !start.is_empty() && covering.cost(start) <= found.loss;
    let set = covering.tidy(if is_start_best { start.to_vec() } else { found.placement });
    let bounds = [found.proved.clone().max(Int::ZERO), covering.cost(&set)];
    Ok(solution(
        task,
        bounds.map(|loss| covering.costs.unscale(&loss)),
        Strategy::Set(set),
        Cover { loss: found.proved, steps: Vec::new() },
        found.note,
    ))
}

fn empty(bound: Bound, note: Option<String>) -> Solution {
    Solution {
        claim: Claim::default(),
        proof: Proof::new(None, bound),
        notes: Vec::from_iter(note),
    }
}

/// The set of a spanning forest, if a packing shows that it is good enough.
fn sweep(task: Task, transcript: &mut Transcript) -> Option<Found> {
    let Swept { set, loss, proved, leaf } =
        timed("sweep of a spanning forest", || SpanningForest::new(task.graph).dominate());
    (Int::from(loss - proved) <= allowed_gap(task, &Int::ONE)).then(|| {
        transcript.push(&Step::Leaf(leaf));
        Found { placement: set, loss: loss.into(), proved: proved.into(), nodes: 0, note: None }
    })
}

fn search(
    task: Task,
    covering: &Covering,
    plan: &Plan,
    steps: Steps,
    transcript: &mut Transcript,
) -> Result<Found, NoSet> {
    let (sight, needed, shape) = (&covering.sight, covering.needed.clone(), covering.variant.shape);
    if shape == Shape::Independent && independent::refute(covering, transcript) {
        return Err(NoSet::Proved);
    }
    let reduced = timed("reductions", || match (steps, covering.variant.demand) {
        _ if shape != Shape::Any => Reduced::nothing(sight, needed),
        (Steps::Plain, _) => Reduced::nothing(sight, needed),
        (Steps::All, 1) => {
            reduce(sight, needed, &|p| covering.costs.numerator(p), false, transcript)
        }
        (Steps::All, demand) => force(sight, needed, demand, transcript),
    });
    let remainder = Remainder::new(covering, &reduced);
    let fits = |part: &Part| {
        covering.cost(&part.positions).div_floor(&part.unit(covering)).bits() <= LEMMA_BITS
    };
    let has_lemmas =
        remainder.parts.is_empty() || (steps == Steps::All && remainder.parts.iter().all(fits));
    let whole = (!has_lemmas).then(|| match shape {
        Shape::Any => remainder.whole(),
        _ => Part::everything(covering),
    });
    let parts = whole.as_ref().map_or(&remainder.parts[..], std::slice::from_ref);
    let (cost, den) = (covering.cost(&remainder.taken), covering.costs.den());
    let (outside, offset) = if has_lemmas { (cost, Int::ZERO) } else { (Int::ZERO, cost) };
    let most = |part: &Part| {
        let needs: usize = part.targets.iter().map(|&v| remainder.needs[v]).sum();
        let most = covering.cost(&part.positions).min(covering.costs.greatest() * Int::from(needs));
        ratio(&(most + &offset), den)
    };
    let search = Search {
        task,
        covering,
        steps,
        start: reduced.carry(plan.start),
        reduced: &reduced,
        needs: &remainder.needs,
        parts,
        has_lemmas,
        totals: Totals::new(task.control, ratio(&outside, den), parts.iter().map(most).collect()),
        offset,
    };
    let placement = remainder.taken.clone();
    let taken = Found { placement, loss: outside.clone(), proved: outside, nodes: 0, note: None };
    search.run(taken, plan, transcript)
}

struct Search<'a> {
    task: Task<'a>,
    covering: &'a Covering<'a>,
    steps: Steps,
    /// Whether the starting set has each position.
    start: Vec<bool>,
    reduced: &'a Reduced,
    needs: &'a [usize],
    parts: &'a [Part],
    /// Whether each part has a lemma. If not there is one part, which proves the goal itself.
    has_lemmas: bool,
    /// The cost of the taken positions in that case.
    offset: Int,
    totals: Totals<'a>,
}

impl Search<'_> {
    /// Adds each part to what is `found` for the taken positions.
    fn run(
        &self,
        mut found: Found,
        plan: &Plan,
        transcript: &mut Transcript,
    ) -> Result<Found, NoSet> {
        let jobs = |index: usize, work: &dyn Fn(Job) -> Outcome| self.with_job(index, work);
        // A search for a set of some shape may end with none, so it is not cut short.
        let is_timed =
            self.task.control.time_left().is_some() && self.covering.variant.shape == Shape::Any;
        let divided = division::solve(self.parts.len(), &jobs, plan, is_timed, transcript);
        let (mut divided, mut rows) = (divided.into_iter().flatten(), Vec::new());
        for (index, part) in self.parts.iter().enumerate() {
            let (solved, mut subtree) =
                divided.next().unwrap_or_else(|| jobs(index, &|job| job.solve(transcript)));
            let (unit, row) = (self.unit(part), self.first_lemma(index));
            if self.has_lemmas {
                let word = |number: &Int| number.to_i64().expect("the part's costs fit a word");
                let term =
                    |&p: &usize| (p, word(&self.covering.costs.numerator(p).div_floor(&unit)));
                let terms = part.positions.iter().map(term).collect();
                subtree.prepend(&Step::Lemma { least: word(&solved.proved), terms });
            }
            transcript.append(subtree);
            if solved.placement.is_empty() {
                self.close(Int::ZERO, vec![(row, Int::ONE)], transcript);
                let is_proved = solved.proved >= solved.loss;
                return Err(if is_proved { NoSet::Proved } else { NoSet::Stopped(solved.note) });
            }
            found.placement.extend(solved.placement);
            found.loss += solved.loss * &unit;
            found.proved += solved.proved * &unit;
            (found.nodes, found.note) = (found.nodes + solved.nodes, found.note.or(solved.note));
            rows.push((row, unit));
        }
        self.close(Int::ONE, rows, transcript);
        Ok(found)
    }

    /// The leaf that adds up the lemmas.
    fn close(&self, objective: Int, rows: Vec<(usize, Int)>, transcript: &mut Transcript) {
        if self.has_lemmas {
            transcript.push(&Step::Leaf(Combination { objective, rows }));
        }
    }

    /// What one unit of the part's losses counts towards the whole.
    fn unit(&self, part: &Part) -> Int {
        if self.has_lemmas { part.unit(self.covering) } else { Int::ONE }
    }

    fn first_lemma(&self, index: usize) -> usize {
        self.covering.sight.targets() + 2 + index
    }

    fn with_job(&self, index: usize, work: &dyn Fn(Job) -> Outcome) -> Outcome {
        let (covering, part) = (self.covering, &self.parts[index]);
        let (unit, den) = (self.unit(part), covering.costs.den());
        let mut program = Program::least_cost(covering, part, self.needs, &unit);
        program.offset = self.offset.clone();
        let scale = ratio(&unit, den);
        let report = |lower: &Int, upper: &Int, nodes: usize| {
            let [lower, upper] = [lower, upper].map(|loss| scale * ratio(loss, &Int::ONE));
            self.totals.report(index, lower, upper, nodes);
        };
        let colours = || self.colours(part);
        let mut setting = Setting::new(self.task, &covering.sight, self.steps, &colours, &report);
        setting.first_lemma = self.first_lemma(index);
        // The largest part comes last, and gains most from a gap.
        if index + 1 == self.parts.len() {
            setting.gap = allowed_gap(self.task, den).div_floor(&unit);
        }
        let start = (0..part.positions.len()).filter(|&j| self.start[part.positions[j]]).collect();
        let shape = covering.variant.shape;
        let method = &|program, start: &[usize], setting: Setting, before: &Transcript| match shape
        {
            Shape::Any => method::solve(program, start, &setting, before),
            Shape::Independent => independent::solve(covering, program, start, setting, before),
            Shape::Connected => connected::solve(&program, start, &setting, before),
        };
        work(Job { program, start, setting, method, is_divisible: shape == Shape::Any })
    }

    fn colours(&self, part: &Part) -> Vec<usize> {
        let Covering { graph, costs, needed, .. } = self.covering;
        let mut classes: Vec<usize> =
            self.reduced.fates.iter().map(|&fate| fate as usize).collect();
        part.positions.iter().for_each(|&p| classes[p] = 3);
        let key = |v: usize| {
            (classes[v], classes.get(graph.len() + v), costs.numerator(v), needed.get(v))
        };
        ranks(&(0..graph.len()).map(key).collect::<Vec<_>>())
    }
}
