//! `--jobs`, `--shard` and `--merge` of `domination`.

use std::num::NonZero;
use std::path::{Path, PathBuf};

use super::options::SEARCH;
use super::output::is_stdout;
use crate::jobs::Error;
use crate::numerics::parallel::cores;
use crate::numerics::shard::Shard;
use crate::solve::domination::Plan;
use crate::verify::files::{is_certificate, is_packed};

#[derive(clap::Args, Clone, Copy, Debug, Default)]
pub struct DivisionOptions {
    /// Search on N threads; without N, on all cores [default: 1]
    #[arg(short, long, value_name = "N", help_heading = SEARCH, conflicts_with = "fractional")]
    jobs: Option<Option<NonZero<usize>>>,
    /// Do the I-th of N parts of the search, and leave it in a folder that -o names
    #[arg(long, value_name = "I/N", requires = "output", help_heading = SEARCH)]
    #[arg(conflicts_with_all = ["merge", "fractional", "solution"])]
    pub shard: Option<Shard>,
    /// Solve nothing: join what the shards left into one certificate
    #[arg(long, requires = "output", conflicts_with = "fractional", help_heading = SEARCH)]
    pub merge: bool,
}

/// Where the shards go, and the certificate that joins them.
pub struct ShardFiles {
    pub folder: PathBuf,
    pub certificate: PathBuf,
}

impl DivisionOptions {
    pub fn plan(self) -> Plan<'static> {
        let threads = self.jobs.map_or(NonZero::<usize>::MIN, |given| given.unwrap_or_else(cores));
        Plan { threads, is_long: true, ..Plan::default() }
    }

    /// `None` without shards. `-o NAME.json` keeps them in `NAME.shards`; any other name is their folder.
    pub fn files(self, output: Option<&Path>) -> Result<Option<ShardFiles>, Error> {
        let Some(output) = output.filter(|_| self.merge || self.shard.is_some()) else {
            return Ok(None);
        };
        if is_stdout(output) {
            return Err(Error::request("shards need files, so -o must name one, or a folder"));
        }
        let unpacked = if is_packed(output) { output.with_extension("") } else { output.into() };
        Ok(Some(if is_certificate(output) && !output.is_dir() {
            ShardFiles { folder: unpacked.with_extension("shards"), certificate: output.into() }
        } else {
            ShardFiles { folder: output.into(), certificate: output.join("certificate.json") }
        }))
    }
}
