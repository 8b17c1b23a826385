//! The claim that the Metropolis chain of a distribution converges to it.

use super::claims::Claims;
use super::define::{Case, located};
use crate::certificate::{Bound, Proof, Strategy};
use crate::chain::{Realised, realise};
use crate::check::{Context, membership};
use crate::formats::json::Value;
use crate::model::{Model, Objective, Polytope, Problem, Question, Work};
use crate::solve::Control;
use crate::verify::VerifyError;

pub fn metropolis(keys: &Value, claims: &Claims) -> Result<Realised, VerifyError> {
    let [Some(graph), Some(masses), ..] =
        keys.fields(["graph", "chain", "label", "says", "source", "remark", "expect"])?
    else {
        return Err(keys.error("no graph is given").into());
    };
    let mut case = Case::new(keys, &[], &Vec::new(), claims)?;
    case.graph("G", graph)?;
    let (graph, polytope) = (case.scope.graph("G")?, Polytope::default());
    let point = case.distribution(masses, &graph)?;
    membership::point(&Context::plain(&graph, &polytope, &Work::for_file(0)), &point)
        .map_err(|error| located(masses, &error))?;
    let question = Question::Coverage { model: Model::Hom, objective: Objective::Worst, robots: 1 };
    let proof = Proof::new(Some(Strategy::Shared(Box::new(point))), Bound::Trivial);
    realise(&Problem { graph, polytope, question }, &proof, &Control::default())
}
