//! `covercert info`

use itertools::Itertools;
use serde_json::json;

use super::options::GraphOptions;
use super::{Ending, fail};
use crate::formats::{self, Loaded};
use crate::verify::Exit;
use crate::verify::exit::{print, print_json, tell};
use crate::verify::text::printable;

const EXAMPLES: &str = "\
Examples:
  covercert info petersen:5,2
  covercert info building.map --neighbours 8
  geng 5 | covercert info - --json";

/// Show how a graph is read: its size, components, degrees and digest
#[derive(clap::Args, Debug)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Print one JSON object a graph
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    graph: GraphOptions,
}

impl Args {
    pub fn run(&self) -> Ending {
        let mut exit = Exit::Success;
        for loaded in formats::graphs(&self.graph.source, &self.graph.read)? {
            match loaded {
                Ok(loaded) => self.show(&loaded),
                Err(error) => exit = fail(&error.into(), self.json),
            }
        }
        Ok(exit)
    }

    fn show(&self, Loaded { graph, label, notes }: &Loaded) {
        notes.iter().for_each(|note| tell("note", note));
        let (vertices, edges, components) =
            (graph.len(), graph.edge_count(), graph.components().len());
        let degrees = (0..vertices).map(|v| graph.closed(v).len() - 1);
        let (least, most) = degrees.clone().minmax().into_option().unwrap_or_default();
        let (isolated, digest) = (degrees.filter(|&degree| degree == 0).count(), graph.digest());
        if self.json {
            return print_json(&json!({
                "vertices": vertices,
                "edges": edges,
                "components": components,
                "isolated": isolated,
                "min_degree": least,
                "max_degree": most,
                "digest": digest,
                "source": label,
                "notes": notes,
            }));
        }
        let alone = if isolated > 0 { format!(" ({isolated} isolated)") } else { String::new() };
        let mean = 2.0 * edges as f64 / vertices as f64;
        let spread =
            if least < most { format!(" to {most}, mean {mean:.2}") } else { String::new() };
        let mut names = (0..vertices.min(4)).map(|v| format!("{:?}", graph.name(v))).join(", ");
        names.extend((vertices > 4).then_some(", …"));
        let lines = [
            ("vertices", format!("{vertices} ({names})")),
            ("edges", edges.to_string()),
            ("components", format!("{components}{alone}")),
            ("degree", format!("{least}{spread}")),
            ("digest", digest),
        ];
        let lines = lines.map(|(name, value)| format!("  {name:<11} {}\n", printable(&value)));
        print(&format!("{}\n{}", printable(label), lines.concat()));
    }
}
