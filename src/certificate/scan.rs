//! One pass over the raw bytes that refuses a file before parsing it could cost too much.

use crate::model::limits::{MAX_DIGITS, MAX_NESTING, MAX_PARSED_BYTES, MAX_STRING_BYTES, at_most};
use crate::model::{LimitExceeded, Work};

/// Generous sizes in memory, spare capacity included.
const BYTES_PER_VALUE: usize = 64;
const BYTES_PER_FRACTION: usize = 64;
const BYTES_PER_ARRAY: usize = 16;
/// A list of fractions or of lists starts with room for four.
const BYTES_PER_WIDE_ARRAY: usize = 320;
const BYTES_PER_OBJECT: usize = 512;

pub fn within_limits(bytes: &[u8], work: &Work) -> Result<(), LimitExceeded> {
    let (mut depth, mut memory, mut digits) = (0usize, bytes.len(), 0usize);
    let (mut quoted, mut escaped, mut opened) = (false, false, 0);
    for (place, &byte) in bytes.iter().enumerate() {
        if byte.is_ascii_digit() && !escaped {
            digits += 1;
            continue;
        }
        if digits > 64 {
            at_most("digits in a number", digits, MAX_DIGITS)?;
            // Reading a number is quadratic, and so is reducing a fraction, whose `/` may be escaped.
            work.spend((digits / 19).pow(2), if b"/\\".contains(&byte) { 5 } else { 1 })?;
        }
        digits = 0;
        if std::mem::take(&mut escaped) {
            continue;
        }
        match (quoted, byte) {
            (false, b'"') => (quoted, opened) = (true, place),
            (true, b'"') => {
                quoted = false;
                at_most("bytes in a string", place - opened, MAX_STRING_BYTES)?;
                // A tree's step has spaces. Any other string may become a fraction.
                memory += if bytes[opened..place].contains(&b' ') { 0 } else { BYTES_PER_FRACTION };
            }
            (true, b'\\') => {
                escaped = true;
                // An escaped digit would hide a number's length, so it pays for the longest number.
                if bytes[place..].starts_with(b"\\u003") && bytes.get(place + 5) <= Some(&b'9') {
                    work.spend((MAX_DIGITS / 19).pow(2), 5)?;
                }
            }
            (false, b',') => memory += BYTES_PER_VALUE,
            (false, b']' | b'}') => depth = depth.saturating_sub(1),
            (false, b'[' | b'{') => {
                depth += 1;
                at_most("levels of nesting", depth, MAX_NESTING)?;
                memory += match (byte, bytes[place + 1..].trim_ascii_start().first()) {
                    (b'{', _) => BYTES_PER_OBJECT,
                    (_, Some(b'0'..=b'9')) => BYTES_PER_ARRAY,
                    _ => BYTES_PER_WIDE_ARRAY,
                };
            }
            _ => {}
        }
    }
    at_most("bytes of memory to hold the certificate", memory, MAX_PARSED_BYTES)
}
