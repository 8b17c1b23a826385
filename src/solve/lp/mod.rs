//! Linear programming, in floating point and exactly.

mod program;

pub use program::{Basis, Column, Lp, Place, Range};
