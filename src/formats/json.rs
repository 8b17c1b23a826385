//! JSON as people write it: numbers stay text, a repeated key is an error, and values know their line.

use std::borrow::Cow;
use std::fmt;

use itertools::Itertools;

use super::error::{FormatError, Result, ensure, quoted};
use crate::model::Rational;
use crate::model::limits::{MAX_NESTING, MAX_PARSED_VALUES, MAX_POLYTOPE_DIGITS, at_most};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value<'a> {
    pub line: usize,
    pub kind: Kind<'a>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind<'a> {
    Null,
    Bool(bool),
    /// As it is spelled. Python's `NaN` and `Infinity` pass here, and fail when they are used.
    Number(&'a str),
    String(Cow<'a, str>),
    Array(Box<[Value<'a>]>),
    /// In the file's order.
    Object(Box<[Entry<'a>]>),
}

pub type Entry<'a> = (Cow<'a, str>, Value<'a>);

/// Reads a text that holds one value.
pub fn parse(text: &str) -> Result<Value<'_>> {
    let mut parser = Parser { rest: text, line: 1, values: 0 };
    let value = parser.value(0)?;
    ensure!(parser.peek().is_none(), parser.line, "more text follows the JSON value");
    Ok(value)
}

/// Reads values that follow one another, as in JSON Lines.
pub fn parse_all(text: &str) -> Result<Vec<Value<'_>>> {
    let mut parser = Parser { rest: text, line: 1, values: 0 };
    std::iter::from_fn(|| parser.peek().map(|_| parser.value(0))).collect()
}

impl<'a> Value<'a> {
    /// An error at this value's line.
    pub fn error(&self, cause: impl fmt::Display) -> FormatError {
        FormatError::at(self.line, cause)
    }

    fn expected(&self, wanted: &str) -> FormatError {
        let found = match &self.kind {
            Kind::Null => "null".into(),
            Kind::Bool(value) => value.to_string(),
            Kind::Number(_) => "a number".into(),
            Kind::String(text) => quoted(text),
            Kind::Array(_) => "a list".into(),
            Kind::Object(_) => "an object".into(),
        };
        self.error(format_args!("expected {wanted}, found {found}"))
    }

    pub fn items(&self) -> Result<&[Value<'a>]> {
        match &self.kind {
            Kind::Array(items) => Ok(items),
            _ => Err(self.expected("a list")),
        }
    }

    pub fn entries(&self) -> Result<&[Entry<'a>]> {
        match &self.kind {
            Kind::Object(entries) => Ok(entries),
            _ => Err(self.expected("an object")),
        }
    }

    /// The value under `key`, if this is an object that has one.
    pub fn get(&self, key: &str) -> Option<&Value<'a>> {
        let Kind::Object(entries) = &self.kind else { return None };
        entries.iter().find(|(name, _)| name == key).map(|(_, value)| value)
    }

    /// The values under `keys`, in an object that has no other key. A null counts as absent.
    pub fn fields<const N: usize>(&self, keys: [&str; N]) -> Result<[Option<&Value<'a>>; N]> {
        for (key, value) in self.entries()? {
            let known = keys.contains(&key.as_ref());
            ensure!(known, value.line, "unknown key {}; expected {}", quoted(key), keys.join(", "));
        }
        Ok(keys.map(|key| self.get(key).filter(|value| value.kind != Kind::Null)))
    }

    /// A string, or the spelling of a number.
    pub fn text(&self) -> Result<&str> {
        match &self.kind {
            Kind::Number(text) => Ok(text),
            Kind::String(text) => Ok(text),
            _ => Err(self.expected("a string or a number")),
        }
    }

    /// The exact value of a number, or of a string such as `"1/3"`.
    pub fn rational(&self) -> Result<Rational> {
        let text = self.text().map_err(|_| self.expected("a number"))?;
        // `0e-199999` is short to write and slow to compute, so this comes before any arithmetic.
        let exponent = text.split_once(['e', 'E']).and_then(|(_, power)| power.trim().parse().ok());
        let digits = (text.len() / 2).max(exponent.map_or(0, isize::unsigned_abs));
        at_most("digits in a number", digits, MAX_POLYTOPE_DIGITS).map_err(|e| self.error(e))?;
        text.parse().map_err(|error| self.error(error))
    }
}

struct Parser<'a> {
    rest: &'a str,
    line: usize,
    values: usize,
}

impl<'a> Parser<'a> {
    /// The next byte after any space.
    fn peek(&mut self) -> Option<u8> {
        let space = self.rest.bytes().take_while(u8::is_ascii_whitespace);
        let length = space.inspect(|&byte| self.line += usize::from(byte == b'\n')).count();
        self.rest = &self.rest[length..];
        self.rest.bytes().next()
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.rest = &self.rest[usize::from(found)..];
        found
    }

    fn expected(&self, wanted: &str) -> FormatError {
        let found = self.rest.lines().next().map_or("the end of the file".into(), quoted);
        FormatError::at(self.line, format_args!("invalid JSON: expected {wanted}, found {found}"))
    }

    fn value(&mut self, depth: usize) -> Result<Value<'a>> {
        self.values += 1;
        at_most("values in a file", self.values, MAX_PARSED_VALUES)?;
        at_most("levels of nesting", depth, MAX_NESTING)?;
        let (first, line) = (self.peek(), self.line);
        let kind = match first {
            Some(b'"') => Kind::String(self.string()?),
            Some(b'[') => Kind::Array(self.sequence(b']', |parser| parser.value(depth + 1))?),
            Some(b'{') => {
                let entries = self.sequence(b'}', |parser| parser.entry(depth + 1))?;
                refuse_repeated_key(&entries)?;
                Kind::Object(entries)
            }
            _ => self.word()?,
        };
        Ok(Value { line, kind })
    }

    fn sequence<T>(&mut self, end: u8, item: impl Fn(&mut Self) -> Result<T>) -> Result<Box<[T]>> {
        self.rest = &self.rest[1..];
        let mut items = Vec::new();
        while !self.eat(end) {
            if !items.is_empty() && !self.eat(b',') {
                return Err(self.expected(&format!("',' or '{}'", char::from(end))));
            }
            items.push(item(self)?);
        }
        Ok(items.into())
    }

    fn entry(&mut self, depth: usize) -> Result<Entry<'a>> {
        if self.peek() != Some(b'"') {
            return Err(self.expected("a key in double quotes"));
        }
        let key = self.string()?;
        if !self.eat(b':') {
            return Err(self.expected("':'"));
        }
        Ok((key, self.value(depth)?))
    }

    fn string(&mut self) -> Result<Cow<'a, str>> {
        let mut escaped = false;
        let end = self.rest.bytes().skip(1).position(|byte| {
            let ends = byte == b'\n' || byte == b'"' && !escaped;
            escaped = byte == b'\\' && !escaped;
            ends
        });
        let (literal, rest) = self.rest.split_at(end.map_or(0, |end| end + 2));
        ensure!(literal.ends_with('"'), self.line, "invalid JSON: a string is not closed");
        self.rest = rest;
        if !literal.contains('\\') {
            return Ok(Cow::Borrowed(&literal[1..literal.len() - 1]));
        }
        let invalid = || format!("invalid JSON: a bad escape in {}", quoted(literal));
        let unescaped = serde_json::from_str(literal);
        unescaped.map(Cow::Owned).map_err(|_| FormatError::at(self.line, invalid()))
    }

    fn word(&mut self) -> Result<Kind<'a>> {
        let in_word = |byte: &u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
        let (word, rest) = self.rest.split_at(self.rest.bytes().take_while(in_word).count());
        let kind = match word {
            "null" => Kind::Null,
            "true" | "false" => Kind::Bool(word == "true"),
            _ if rest.starts_with('/') && !word.is_empty() => {
                return Err(self.expected("a fraction to be in quotes"));
            }
            // The float only confirms the spelling.
            _ if word.parse::<f64>().is_ok() => Kind::Number(word),
            _ => return Err(self.expected("a value")),
        };
        self.rest = rest;
        Ok(kind)
    }
}

fn refuse_repeated_key(entries: &[Entry]) -> Result<()> {
    let by_key = entries.iter().sorted_by_key(|(key, _)| key);
    match by_key.tuple_windows().find(|(a, b)| a.0 == b.0) {
        Some((_, (key, value))) => Err(value.error(format!("the key {} is repeated", quoted(key)))),
        None => Ok(()),
    }
}
