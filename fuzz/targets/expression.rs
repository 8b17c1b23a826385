//! Any text is parsed and evaluated, or refused.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| covercert::internals::evaluate_expression(text));
