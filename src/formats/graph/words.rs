//! Lines, words and numbers: what the line-based formats share.

use crate::formats::error::{FormatError, Result, ensure, quoted};

/// Each line with its number, trimmed, blank ones included.
pub fn numbered_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..).zip(text.split_terminator('\n').map(str::trim))
}

/// The lines that are not blank and do not start with one of `comments`.
pub fn content_lines<'a>(
    text: &'a str,
    comments: &'static [char],
) -> impl Iterator<Item = (usize, &'a str)> + Clone {
    numbered_lines(text).filter(move |(_, line)| !line.is_empty() && !line.starts_with(comments))
}

pub fn is_number(word: &str) -> bool {
    word.parse::<f64>().is_ok_and(f64::is_finite)
}

/// Whether a number has no digit but 0, however small its exponent is.
pub fn is_zero(number: &str) -> bool {
    !number.bytes().take_while(|byte| !b"eE".contains(byte)).any(|byte| matches!(byte, b'1'..=b'9'))
}

/// Whether a weight says more than that there is an edge.
pub fn is_weight(number: &str) -> bool {
    number.parse::<f64>() != Ok(1.0)
}

#[cold]
pub fn expected(what: &str, found: Option<&str>, line: usize) -> FormatError {
    let found = found.map_or("nothing more".into(), quoted);
    FormatError::at(line, format_args!("expected {what}, found {found}"))
}

/// The words of one line.
pub struct Words<'a> {
    pub line: usize,
    words: std::str::SplitAsciiWhitespace<'a>,
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        self.words.next()
    }
}

impl<'a> Words<'a> {
    pub fn new((line, text): (usize, &'a str)) -> Words<'a> {
        Words { line, words: text.split_ascii_whitespace() }
    }

    #[inline]
    pub fn peek(&self) -> Option<&'a str> {
        self.words.clone().next()
    }

    #[inline]
    pub fn whole(&mut self, what: &str) -> Result<usize> {
        let word = self.next();
        word.and_then(|word| word.parse().ok()).ok_or_else(|| expected(what, word, self.line))
    }

    pub fn number(&mut self, what: &str) -> Result<&'a str> {
        let word = self.next();
        word.filter(|word| is_number(word)).ok_or_else(|| expected(what, word, self.line))
    }

    /// The index of a vertex that the file counts from 1.
    #[inline]
    pub fn vertex(&mut self, vertices: usize) -> Result<usize> {
        let v = self.whole("a vertex number")?;
        ensure!((1..=vertices).contains(&v), self.line, "vertex {v} is not in 1 to {vertices}");
        Ok(v - 1)
    }

    #[inline]
    pub fn end(&mut self) -> Result<()> {
        self.next()
            .map_or(Ok(()), |word| Err(expected("the end of the line", Some(word), self.line)))
    }
}
