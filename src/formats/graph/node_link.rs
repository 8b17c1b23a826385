//! Node-link JSON, as NetworkX and D3 write it: `nodes`, and `links` or `edges`.

use std::borrow::Cow;

use super::draft::Draft;
use super::linked::{Linked, Position, is_weight_name};
use crate::formats::error::{Result, quoted};
use crate::formats::json::{self, Kind, Value};

/// The file holds a graph, a list of graphs, or one graph after another.
pub fn read(text: &str) -> Result<Vec<Draft>> {
    let values = json::parse_all(text)?;
    let graphs = values.iter().flat_map(|v| v.items().unwrap_or(std::slice::from_ref(v)));
    graphs.map(graph).collect()
}

fn graph(value: &Value) -> Result<Draft> {
    // The JSON Graph Format wraps the same lists in `graph`.
    let value = value.get("graph").filter(|_| value.get("nodes").is_none()).unwrap_or(value);
    let nodes =
        value.get("nodes").ok_or_else(|| value.error("a node-link graph needs \"nodes\""))?;
    let nodes = nodes.items()?;
    let links = match (value.get("links"), value.get("edges")) {
        (Some(links), None) | (None, Some(links)) => links.items()?,
        _ => return Err(value.error("a node-link graph needs one of \"links\" and \"edges\"")),
    };
    let mut linked = Linked::default();
    linked.draft.directed = value.get("directed").is_some_and(|flag| flag.kind == Kind::Bool(true));
    let ids = nodes.iter().enumerate().map(|(place, node)| match node.kind {
        Kind::Object(_) if id_field(node).is_none() => Ok(place.to_string().into()),
        _ => id(node),
    });
    let ids: Vec<Cow<str>> = ids.collect::<Result<_>>()?;
    for (node, id) in nodes.iter().zip(&ids) {
        linked.declare(id, &position(node), node.line)?;
    }
    // Older writers refer to a node by its place in the list.
    let by_place = ids.iter().all(|id| id.parse::<f64>().is_err())
        || nodes
            .iter()
            .all(|node| node.entries().is_ok() && node.get("id").or(node.get("key")).is_none());
    for link in links {
        let ends = match link.items() {
            Ok([source, target]) => Some([source, target]),
            _ => link
                .get("source")
                .zip(link.get("target"))
                .or(link.get("from").zip(link.get("to")))
                .map(Into::into),
        };
        let ends = ends.ok_or_else(|| link.error("an edge needs \"source\" and \"target\""))?;
        let [source, target] = ends.map(|end| match end.kind {
            Kind::Number(place) if by_place => {
                let vertex = place.parse().ok().filter(|&vertex: &usize| vertex < ids.len());
                vertex.ok_or_else(|| end.error(format!("no node is at place {}", quoted(place))))
            }
            _ => linked.find(&id(end)?, end.line),
        });
        linked.draft.join(source?, target?)?;
        linked.draft.weighted |=
            link.entries().is_ok_and(|e| e.iter().any(|(key, _)| is_weight_name(key)));
    }

    linked.finish()
}

fn id_field<'a>(node: &'a Value<'a>) -> Option<&'a Value<'a>> {
    ["id", "key", "name"].iter().find_map(|key| node.get(key))
}

/// A tuple, which NetworkX writes as a list, is named like a map's cell: `3,4`.
fn id<'a>(value: &'a Value<'a>) -> Result<Cow<'a, str>> {
    let value = id_field(value).unwrap_or(value);
    match value.items() {
        Ok(parts) => Ok(parts.iter().map(id).collect::<Result<Vec<_>>>()?.join(",").into()),
        Err(_) => value.text().map(Cow::Borrowed),
    }
}

fn position(node: &Value) -> Position {
    let mut position = Position::default();
    for (key, value) in node.entries().unwrap_or_default() {
        match (key.as_ref(), &value.kind) {
            (_, Kind::Number(number)) => position.offer(key, number),
            // As in a plot, the second coordinate points up.
            ("pos", Kind::Array(pair)) => {
                for (axis, number) in ["lon", "lat"].into_iter().zip(pair) {
                    position.offer(axis, number.text().unwrap_or_default());
                }
            }
            _ => {}
        }
    }
    position
}
