//! What a certificate of chains proves, in words and in JSON.

use serde_json::json;

use super::optimum::problem_fields;
use super::{Conclusion, Fields, text};
use crate::check::Status;
use crate::check::chain::ProvedChains;
use crate::model::{Graph, Rational, Real};

impl Conclusion for ProvedChains {
    fn status(&self) -> Status {
        if self.value.is_some() { Status::Exact } else { Status::Enclosed }
    }

    fn bounds(&self) -> Option<[&Rational; 2]> {
        Some([&self.claim.lower, &self.claim.upper])
    }

    fn value(&self) -> Option<&Real> {
        self.value.as_ref()
    }

    fn graphs(&self) -> Vec<&Graph> {
        vec![&self.problem.graph]
    }

    fn details(&self) -> Fields {
        let mut fields = problem_fields(&self.problem);
        // That digest stands for an optimum, and these bounds are not on one.
        fields.shift_remove("problem_digest");
        fields["quantity"] = "chain-coverage".into();
        fields.insert("chains".into(), json!(self.claim.chains));
        fields
    }

    fn describe(&self) -> (String, Vec<(String, String)>) {
        let problem = &self.problem;
        let mut lines = vec![
            ("graph".into(), text::graph(&problem.graph)),
            ("polytope".into(), problem.polytope.to_string()),
            ("question".into(), problem.question.to_string()),
            (
                "they reach".into(),
                text::interval(&self.claim.lower, &self.claim.upper) + "; not claimed to be best",
            ),
        ];
        lines.extend(self.claim.chains.iter().enumerate().map(|(index, mixing)| {
            let words = match (mixing.irreducible, mixing.aperiodic) {
                (true, true) => "irreducible and aperiodic",
                (true, false) => "irreducible, but periodic",
                _ => "not irreducible",
            };
            (format!("chain {}", index + 1), words.into())
        }));
        let headline = "chains that follow the edges, keep the bounds and have admissible stationary distributions";
        (headline.into(), lines)
    }
}
