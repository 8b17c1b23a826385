//! GML, the Graph Modelling Language: lists of keys and values in square brackets.
//!
//! Vertices are named by their labels if every node has its own, and else by their ids.

use itertools::Itertools;

use super::draft::Draft;
use super::linked::{Linked, Position, is_weight_name};
use super::scanner::Scanner;
use crate::formats::error::{FormatError, Result, ensure};
use crate::model::limits::{MAX_GRAPHS, MAX_LISTED_EDGES, MAX_NESTING, at_most};

/// The names of the characters from U+00C0 on. GML writes what is not ASCII as HTML does.
const LATIN_LETTERS: &str = "Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc \
    Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave \
    Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave \
    eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide \
    oslash ugrave uacute ucirc uuml yacute thorn yuml";

pub fn recognise(text: &str) -> bool {
    let mut parser = Parser { scanner: Scanner::new(text), depth: 0 };
    // A few keys, such as `Creator` and `Version`, may come first.
    for _ in 0..10 {
        match parser.pair() {
            Ok((key, None)) => return key.eq_ignore_ascii_case("graph"),
            Ok(_) => {}
            Err(_) => break,
        }
    }
    false
}

pub fn read(text: &str) -> Result<Vec<Draft>> {
    let (mut parser, mut drafts) = (Parser { scanner: Scanner::new(text), depth: 0 }, Vec::new());
    while !parser.scanner.is_done() {
        match parser.pair()? {
            (key, None) if key.eq_ignore_ascii_case("graph") => drafts.push(parser.graph()?),
            (_, None) => parser.skip_list()?,
            (_, Some(_)) => {}
        }
        at_most("graphs in a file", drafts.len(), MAX_GRAPHS)?;
    }
    Ok(drafts)
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    depth: usize,
}

impl<'a> Parser<'a> {
    /// A key and its value, which is `None` if a list has just opened.
    fn pair(&mut self) -> Result<(&'a str, Option<&'a str>)> {
        let scanner = &mut self.scanner;
        scanner.skip_space();
        if !scanner.rest.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            return Err(scanner.expected("a key or `]`"));
        }
        let key = scanner.take_while(|c| c.is_alphanumeric() || c == '_');
        if scanner.eat("[") {
            return Ok((key, None));
        }
        let line = scanner.line;
        if scanner.eat("\"") {
            let string = scanner.take_while(|c| c != '"');
            ensure!(scanner.eat("\""), line, "a quote is not closed");
            return Ok((key, Some(string)));
        }
        match scanner.take_while(|c| !c.is_whitespace() && !"[]\"".contains(c)) {
            "" => Err(scanner.expected("a value")),
            word => Ok((key, Some(word))),
        }
    }

    /// Visits the rest of a list, with keys in lower case. `visit` must pass a list that opens.
    fn list(
        &mut self,
        mut visit: impl FnMut(&mut Self, &str, Option<&'a str>) -> Result<()>,
    ) -> Result<()> {
        self.depth += 1;
        at_most("levels of nesting", self.depth, MAX_NESTING)?;
        while !self.scanner.eat("]") {
            let (key, value) = self.pair()?;
            visit(self, &key.to_ascii_lowercase(), value)?;
        }
        self.depth -= 1;
        Ok(())
    }

    fn skip_list(&mut self) -> Result<()> {
        self.list(|parser, _, value| parser.skip(value))
    }

    fn skip(&mut self, value: Option<&str>) -> Result<()> {
        if value.is_none() { self.skip_list() } else { Ok(()) }
    }

    fn graph(&mut self) -> Result<Draft> {
        let (mut linked, mut labels, mut edges) = (Linked::default(), Vec::new(), 0);
        self.list(|parser, key, value| {
            match (key, value) {
                ("node", None) => labels.push(parser.node(&mut linked)?),
                ("edge", None) => {
                    edges += 1;
                    at_most("listed edges", edges, MAX_LISTED_EDGES)?;
                    parser.edge(&mut linked)?;
                }
                ("directed", Some(flag)) => linked.draft.directed = flag != "0",
                _ => parser.skip(value)?,
            }
            Ok(())
        })?;
        let mut draft = linked.finish()?;
        let labels: Vec<String> = labels.into_iter().flatten().map(unescape).collect();
        if labels.len() == draft.vertices && labels.iter().all_unique() {
            draft.name_vertices(labels);
        } else if !labels.is_empty() {
            draft.notes.push("labels are missing or repeated, so vertices are named by id".into());
        }
        Ok(draft)
    }

    /// Declares a node, and returns its label.
    fn node(&mut self, linked: &mut Linked) -> Result<Option<&'a str>> {
        let (line, mut id, mut label) = (self.scanner.line, None, None);
        let mut position = Position::default();
        self.list(|parser, key, value| match (key, value) {
            ("id", Some(value)) => parser.once(key, &mut id, value),
            ("label", Some(value)) => parser.once(key, &mut label, value),
            ("graphics", None) => parser.list(|parser, key, value| {
                position.offer(key, value.unwrap_or_default());
                parser.skip(value)
            }),
            _ => {
                position.offer(key, value.unwrap_or_default());
                parser.skip(value)
            }
        })?;
        let id = id.or(label).ok_or_else(|| FormatError::at(line, "a node needs an id"))?;
        linked.declare(id, &position, line)?;
        Ok(label.filter(|label| !label.is_empty()))
    }

    fn edge(&mut self, linked: &mut Linked) -> Result<()> {
        let (line, mut source, mut target) = (self.scanner.line, None, None);
        self.list(|parser, key, value| match (key, value) {
            ("source", Some(value)) => parser.once(key, &mut source, value),
            ("target", Some(value)) => parser.once(key, &mut target, value),
            _ => {
                linked.draft.weighted |= is_weight_name(key);
                parser.skip(value)
            }
        })?;
        let missing = || FormatError::at(line, "an edge needs a source and a target");
        linked.link(source.zip(target).ok_or_else(missing)?.into(), line)
    }

    fn once(&self, key: &str, slot: &mut Option<&'a str>, value: &'a str) -> Result<()> {
        ensure!(slot.replace(value).is_none(), self.scanner.line, "`{key}` is given twice");
        Ok(())
    }
}

fn unescape(text: &str) -> String {
    let mut pieces = text.split('&');
    let mut plain = pieces.next().unwrap_or_default().to_string();
    for piece in pieces {
        let known = piece.split_once(';').and_then(|(name, rest)| Some((entity(name)?, rest)));
        let (character, rest) = known.unwrap_or(('&', piece));
        plain.push(character);
        plain.push_str(rest);
    }
    plain
}

fn entity(name: &str) -> Option<char> {
    let marks = [("amp", '&'), ("quot", '"'), ("apos", '\''), ("lt", '<'), ("gt", '>')];
    let code = match name.strip_prefix('#') {
        Some(number) => match number.strip_prefix(['x', 'X']) {
            Some(hexadecimal) => u32::from_str_radix(hexadecimal, 16).ok(),
            None => number.parse().ok(),
        },
        None => (0xC0..).zip(LATIN_LETTERS.split(' ')).find(|l| l.1 == name).map(|l| l.0),
    };
    code.and_then(char::from_u32).or_else(|| Some(marks.iter().find(|mark| mark.0 == name)?.1))
}
