//! Exact, independently checked certificates for multi-robot graph coverage and domination.

// The solvers build certificates with constructors that the checker alone has no use for.
#![cfg_attr(not(feature = "solver"), allow(dead_code, unused_imports))]

mod certificate;
mod check;
mod model;

#[cfg(feature = "solver")]
mod formats;
#[cfg(feature = "solver")]
mod random;
#[cfg(feature = "solver")]
mod solve;
