//! GraphML. Vertices are named by their ids, and a nested graph is part of the one around it.

use std::collections::HashMap;

use roxmltree::{Document, Node, ParsingOptions};

use super::draft::Draft;
use super::linked::{Linked, Position, is_weight_name};
use crate::formats::error::{FormatError, Result, ensure, quoted};
use crate::formats::text::line_of;
use crate::model::limits::{MAX_ATTRIBUTES, MAX_PARSED_VALUES, at_most};

pub fn read(text: &str) -> Result<Vec<Draft>> {
    within_limits(text)?;
    let options = ParsingOptions {
        allow_dtd: true,
        nodes_limit: MAX_PARSED_VALUES as u32,
        ..ParsingOptions::default()
    };
    // XML allows nothing before its declaration, but people leave blank lines there.
    let xml = text.trim_start();
    let document = Document::parse_with_options(xml, options).map_err(|error| {
        FormatError::new(format!("invalid XML: {}", error.to_string().escape_debug()))
    })?;
    // Until here, an error's `line` is an offset: counting lines for every element would be slow.
    graphs(document.root_element()).map_err(|error| FormatError {
        line: error.line.map(|offset| line_of(text, offset + text.len() - xml.len())),
        ..error
    })
}

/// Entities can multiply a file's size, and the parser compares attributes pairwise.
fn within_limits(text: &str) -> Result<()> {
    if let Some(offset) = text.find("<!ENTITY") {
        return Err(FormatError::at(line_of(text, offset), "entity declarations are not read"));
    }
    let is_attribute = |value: &&str| value.trim_start().starts_with(['"', '\'']);
    let attributes = text.split('<').map(|tag| tag.split('=').filter(is_attribute).count());
    Ok(at_most("attributes in an element", attributes.max().unwrap_or(0), MAX_ATTRIBUTES)?)
}

fn children<'a>(parent: Node<'a, 'a>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'a>> {
    parent.children().filter(move |child| child.tag_name().name() == tag)
}

fn attribute<'a>(element: Node<'a, 'a>, name: &str) -> Result<&'a str> {
    let missing = || format!("<{}> needs the attribute {name}", element.tag_name().name());
    element.attribute(name).ok_or_else(|| FormatError::at(element.range().start, missing()))
}

fn graphs(root: Node) -> Result<Vec<Draft>> {
    let tag = root.tag_name().name();
    ensure!(tag == "graphml", root.range().start, "this XML is {}, not GraphML", quoted(tag));
    let keys =
        children(root, "key").filter_map(|key| key.attribute("id").zip(key.attribute("attr.name")));
    let keys = keys.collect();
    children(root, "graph").map(|element| graph(element, &keys)).collect()
}

fn graph(outermost: Node, keys: &HashMap<&str, &str>) -> Result<Draft> {
    let (mut linked, mut waiting) = (Linked::default(), vec![outermost]);
    while let Some(graph) = waiting.pop() {
        let directed = graph.attribute("edgedefault") == Some("directed");
        for element in graph.children() {
            let offset = element.range().start;
            let mut data = children(element, "data").filter_map(|data| {
                let key = data.attribute("key")?;
                Some((keys.get(key).copied().unwrap_or(key), data.text().unwrap_or_default()))
            });
            match element.tag_name().name() {
                "node" => {
                    let mut position = Position::default();
                    data.for_each(|(name, value)| position.offer(name, value));
                    linked.declare(attribute(element, "id")?, &position, offset)?;
                }
                "edge" => {
                    linked.link(
                        [attribute(element, "source")?, attribute(element, "target")?],
                        offset,
                    )?;
                    let own =
                        element.attribute("directed").map(|flag| matches!(flag, "true" | "1"));
                    linked.draft.directed |= own.unwrap_or(directed);
                    linked.draft.weighted |= data.any(|(name, _)| is_weight_name(name));
                }
                "hyperedge" => return Err(FormatError::at(offset, "a hyperedge is no edge")),
                "locator" => return Err(FormatError::at(offset, "this graph is kept elsewhere")),
                _ => continue,
            }
            waiting.extend(children(element, "graph"));
        }
    }
    linked.finish()
}
