//! The flags that settle what a file leaves open.

use clap::{Args, ValueEnum};
use encoding_rs::Encoding;

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Reading files", about = None, long_about = None)]
pub struct ReadOptions {
    /// The graph file's format [default: found from its content]
    #[arg(long, value_enum, ignore_case = true)]
    pub format: Option<Format>,
    /// Neighbours of a cell in a MovingAI map; diagonal moves cut no corners [default: 4]
    #[arg(long, alias = "neighbors", value_enum, value_name = "4|8", hide_possible_values = true)]
    pub neighbours: Option<Neighbours>,
    /// Whether an edge list starts with column names, or with its vertex and edge counts
    #[arg(long, value_enum, value_name = "yes|no", hide_possible_values = true)]
    pub header: Option<Header>,
    /// The encoding of files that are not Unicode, such as shift_jis [default: windows-1252]
    #[arg(long, value_parser = encoding, value_name = "NAME")]
    pub encoding: Option<&'static Encoding>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[value(aliases = ["edgelist", "edge-list"])]
    Edges,
    Csv,
    Tsv,
    #[value(aliases = ["adjacency", "adjacency-matrix"])]
    Matrix,
    #[value(alias = "col")]
    Dimacs,
    #[value(alias = "gr")]
    Pace,
    #[value(alias = "g6")]
    Graph6,
    #[value(alias = "s6")]
    Sparse6,
    Graphml,
    Gml,
    #[value(alias = "gv")]
    Dot,
    #[value(alias = "matrix-market")]
    Mtx,
    Metis,
    #[value(alias = "node-link")]
    Json,
    Patrol,
    #[value(alias = "map")]
    Movingai,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Neighbours {
    #[value(name = "4")]
    Four,
    #[value(name = "8")]
    Eight,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Header {
    Yes,
    No,
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    let label = match name.to_ascii_lowercase().as_str() {
        "latin-1" => "latin1",
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "macroman" | "mac-roman" | "mac_roman" => "macintosh",
        _ => name,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("expected a name such as utf-8, utf-16le, windows-1251, macintosh or shift_jis")
}
