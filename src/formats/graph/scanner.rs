//! A place in a text, for the formats that are not made of lines.

use super::words::expected;
use crate::formats::error::{FormatError, Result};

#[derive(Clone)]
pub struct Scanner<'a> {
    pub rest: &'a str,
    pub line: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Scanner<'a> {
        Scanner { rest: text, line: 1 }
    }

    pub fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count();
        taken
    }

    pub fn take_while(&mut self, fits: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !fits(c)).unwrap_or(self.rest.len()))
    }

    /// Passes space, and comments from `#` or `//` to the end of the line or between `/*` and `*/`.
    pub fn skip_space(&mut self) {
        loop {
            self.take_while(char::is_whitespace);
            if self.rest.starts_with('#') || self.rest.starts_with("//") {
                self.take_while(|c| c != '\n');
            } else if let Some(comment) = self.rest.strip_prefix("/*") {
                self.take(comment.find("*/").map_or(self.rest.len(), |length| length + 4));
            } else {
                return;
            }
        }
    }

    /// Whether `mark` comes next.
    pub fn sees(&mut self, mark: &str) -> bool {
        self.skip_space();
        self.rest.starts_with(mark)
    }

    /// Passes `mark` if it comes next.
    pub fn eat(&mut self, mark: &str) -> bool {
        let found = self.sees(mark);
        self.take(if found { mark.len() } else { 0 });
        found
    }

    pub fn expect(&mut self, mark: &str) -> Result<()> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    pub fn is_done(&mut self) -> bool {
        self.skip_space();
        self.rest.is_empty()
    }

    pub fn expected(&self, what: &str) -> FormatError {
        expected(what, self.rest.lines().next(), self.line)
    }
}
