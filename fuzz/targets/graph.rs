//! Any bytes are read as graphs, as a polytope and as a table, or refused.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| covercert::internals::read_input(bytes));
