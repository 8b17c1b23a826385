//! Linear and concave programs, clauses, factorisations, roots, automorphisms, threads and
//! temporary files. Nothing here knows of robots or certificates.

pub mod ascent;
pub mod bits;
pub mod cholesky;
pub mod concave;
pub mod control;
pub mod curve;
pub mod float;
mod gondzio;
pub mod lp;
mod lu;
pub mod parallel;
pub mod roots;
pub mod sat;
pub mod scalar;
pub mod shard;
pub mod spool;
mod stage;
pub mod symmetry;

pub use control::Control;
pub use stage::{timed, timed_inner};
