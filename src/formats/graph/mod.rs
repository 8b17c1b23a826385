//! Graph files: one reader a format, and the choice between them.

mod dimacs;
mod draft;
mod movingai;
mod patrol;
mod words;

use std::path::Path;

use super::error::Result;
use super::text::{self, Bytes};
use super::{Format, ReadOptions};
use crate::model::Graph;

/// A graph, with notes on what its file held beyond it.
pub struct Parsed {
    pub graph: Graph,
    pub notes: Vec<String>,
}

pub type Stream = Box<dyn Iterator<Item = Result<Parsed>> + Send>;

pub fn just(parsed: Parsed) -> Stream {
    Box::new(std::iter::once(Ok(parsed)))
}

pub fn read(bytes: Bytes, _path: &Path, options: &ReadOptions) -> Result<Stream> {
    let text = text::decode(text::read_rest(bytes, Vec::new())?, options)?;
    let content = &text.content;
    let mut draft = if dimacs::recognise(content) || options.format == Some(Format::Pace) {
        dimacs::read(content)?
    } else if movingai::recognise(content) {
        movingai::read(content, options.neighbours)?
    } else if patrol::recognise(content) {
        patrol::read(content)?
    } else {
        let (mut draft, mut register) = (draft::Draft::default(), draft::Register::default());
        for mut words in words::content_lines(content, &['#', '%']).map(words::Words::new) {
            let (Some(u), Some(v)) = (words.next(), words.next()) else {
                return Err(words::expected("two vertices", None, words.line));
            };
            words.end()?;
            draft.join(register.get_or_add(u)?, register.get_or_add(v)?)?;
        }
        draft.name_vertices(register.into_names());
        draft
    };
    draft.notes.extend(text.note);
    Ok(just(draft.finish()?))
}
