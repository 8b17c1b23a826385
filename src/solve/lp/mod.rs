//! Linear programming, in floating point and exactly.

pub mod exact;
mod program;
mod simplex;

pub use program::{Basis, Column, Lp, Place, Range};
pub use simplex::{Outcome, Simplex};
