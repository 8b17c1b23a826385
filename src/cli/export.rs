//! `covercert export`.

use std::path::PathBuf;

use clap::ValueEnum;

use super::Ending;
use crate::certificate::Certificate;
use crate::model::Work;
use crate::report::export::coq;
use crate::verify::exit::{print, tell};
use crate::verify::{Exit, read_bounded};

const EXAMPLES: &str = "\
Examples:
  covercert export --to coq cert.json > Claim.v";

/// Write a certificate for another tool, to standard output
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The format to write
    #[arg(long, value_name = "FORMAT")]
    to: Target,
    /// A certificate file, or - for standard input
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
}

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    /// A theorem that Coq checks by computation
    Coq,
}

impl Args {
    pub fn run(self) -> Ending {
        let path = &self.certificate;
        let bytes = read_bounded(path)
            .map_err(|error| super::unusable(format!("{}: {error}", path.display())))?;
        let work = Work::for_file(bytes.len());
        match self.to {
            // Coq is the judge, so the certificate is not checked first.
            Target::Coq => {
                let exported = coq::export(&Certificate::read(&bytes, &work)?, &work)?;
                exported.notes.iter().for_each(|note| tell("note", note));
                print(&exported.text);
            }
        }
        Ok(Exit::Success)
    }
}
