//! From a file's bytes to a verdict that states what was proved.

mod chain;
pub mod command;
mod conclusion;
mod constraints;
mod error;
pub mod exit;
pub mod expect;
pub(crate) mod files;
mod floats;
pub(crate) mod gzip;
pub mod logger;
pub mod optimum;
pub(crate) mod site;
pub mod statement;
pub(crate) mod stream;
pub mod team;
pub mod text;
mod wording;

use std::borrow::Cow;
use std::fmt;
use std::time::Instant;

use serde_json::Value;

use crate::certificate::Certificate;
use crate::check::{self, ProvedOptimum, Status};
use crate::model::Work;

pub use conclusion::{Conclusion, Fields, bound_fields, fields};
pub use error::VerifyError;
pub use exit::Exit;
pub use files::read_bounded;
pub use stream::verify_stream;

/// The conclusion of each kind of certificate.
pub enum Finding {
    Optimum(Box<ProvedOptimum>),
    Statement(Box<statement::ProvedStatement>),
    Chains(Box<check::chain::ProvedChains>),
    /// A statement in the form that bounds the least team.
    Team(Box<team::ProvedTeam>),
}

impl Finding {
    pub fn conclusion(&self) -> &dyn Conclusion {
        match self {
            Finding::Optimum(proved) => &**proved,
            Finding::Statement(settled) => &**settled,
            Finding::Chains(proved) => &**proved,
            Finding::Team(proved) => &**proved,
        }
    }
}

/// What an accepted certificate proves. Its `Display` form says so in words.
pub struct Verdict(pub(crate) Finding);

/// Checks a certificate, given the bytes of its file, which may be gzipped.
pub fn verify(certificate: &[u8]) -> Result<Verdict, VerifyError> {
    verify_stream(certificate)
}

/// The same for a file that is read whole, also returning the parsed certificate.
pub fn read_and_check(bytes: &[u8]) -> Result<(Certificate, Verdict), VerifyError> {
    let (bytes, work) = unpack(bytes)?;
    check_whole(&bytes, &work)
}

/// The text of a file that may be gzipped, and the work that it may ask for.
pub fn unpack(bytes: &[u8]) -> Result<(Cow<'_, [u8]>, Work), VerifyError> {
    if !bytes.starts_with(&gzip::MAGIC) {
        return Ok((bytes.into(), Work::for_file(bytes.len())));
    }
    let mut source = stream::Source::new(bytes)?;
    Ok((source.whole(Vec::new())?.into(), source.work))
}

fn check_whole(bytes: &[u8], work: &Work) -> Result<(Certificate, Verdict), VerifyError> {
    let start = Instant::now();
    let certificate = Certificate::read(bytes, work)?;
    let finding = match &certificate {
        Certificate::Statement(document) => {
            let mut proved = statement::settle(document, work)?;
            match check::team::read(&proved.statement, &mut proved.derived, work)? {
                Some(team) => Finding::Team(team::ProvedTeam::new(team).into()),
                None => Finding::Statement(proved.into()),
            }
        }
        Certificate::Optimum(document) => {
            Finding::Optimum(check::optimum::check(document, work)?.into())
        }
        Certificate::Chains(document) => {
            Finding::Chains(check::chain::check(document, work)?.into())
        }
    };
    log::info!("checking {} bytes: took {:.3} s", bytes.len(), start.elapsed().as_secs_f64());
    Ok((certificate, Verdict(finding)))
}

impl Verdict {
    /// How much is established.
    pub fn status(&self) -> Status {
        self.0.conclusion().status()
    }

    /// The proved lower bound as an exact fraction, such as `93/28`, if there is one.
    pub fn lower(&self) -> Option<String> {
        self.0.conclusion().bounds().map(|[lower, _]| lower.to_string())
    }

    /// The proved upper bound, in the same form.
    pub fn upper(&self) -> Option<String> {
        self.0.conclusion().bounds().map(|[_, upper]| upper.to_string())
    }

    /// Whether the quantity is proved to be at least this number or expression, as by
    /// `verify --at-least`. It is not if the value lies inside the bounds, or has no meaning.
    pub fn proves_at_least(&self, value: &str) -> bool {
        self.proves(expect::Wanted::AtLeast, value)
    }

    /// The same for `verify --at-most`.
    pub fn proves_at_most(&self, value: &str) -> bool {
        self.proves(expect::Wanted::AtMost, value)
    }

    fn proves(&self, wanted: expect::Wanted, value: &str) -> bool {
        let compared = |value| expect::compare(wanted, &value, self.0.conclusion());
        value.parse().is_ok_and(|value| compared(value).exit == Exit::Success)
    }

    /// The object that `verify --json` prints, without the file's name.
    pub fn to_json(&self) -> String {
        Value::Object(fields(self.0.conclusion())).to_string()
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&text::describe(self.0.conclusion(), &[]))
    }
}

impl fmt::Debug for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.to_json())
    }
}
