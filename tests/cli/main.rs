//! The two binaries, used as people use them. One test binary keeps linking quick.
#![cfg(feature = "solver")]

mod reference;
mod support;
