//! Exact, independently checked certificates for multi-robot graph coverage and domination.

// The solvers build certificates with constructors that the checker alone has no use for.
#![cfg_attr(not(feature = "solver"), allow(dead_code, unused_imports))]

mod certificate;
mod check;
mod model;
mod verify;

#[cfg(feature = "solver")]
mod atomic;
#[cfg(feature = "solver")]
mod certify;
#[cfg(feature = "solver")]
mod cli;
#[cfg(feature = "solver")]
mod formats;
#[cfg(feature = "solver")]
mod random;
#[cfg(feature = "solver")]
mod report;
#[cfg(feature = "solver")]
mod shard;
#[cfg(feature = "solver")]
mod solve;

pub use check::Status;
pub use verify::{Verdict, VerifyError, verify};

#[cfg(feature = "solver")]
#[doc(hidden)]
pub use cli::main as covercert_main;
#[doc(hidden)]
pub use verify::command::main as verify_main;
