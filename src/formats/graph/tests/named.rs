//! Formats that name or place their vertices.

use super::*;

#[test]
fn graphml() {
    let wrap = |body: &str| {
        format!("<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>\n{body}</graphml>")
    };
    let nested = "<graph><edge source='a' target='b&amp;c'/><node id='a'><graph><node id='b&amp;c'/></graph></node><node id='z'/></graph>";
    reads("", &[(&wrap(nested), "a-b&c z")]);
    assert_eq!(all(wrap(&nested.repeat(2)), "").unwrap().len(), 2);
    refuses(
        "",
        &[
            (
                &wrap("<graph><node id='a'/>\n<edge source='a' target='b'/></graph>"),
                "line 3: an edge ends at the unknown vertex \"b\"",
            ),
            (&wrap("<graph><node id='a'/><node id='a'/></graph>"), "two nodes"),
            (&wrap("<graph><node id='a'/><hyperedge/></graph>"), "hyperedge"),
            ("<graphml><graph><node id='a'/>", "invalid XML"),
        ],
    );
}

#[test]
fn gml() {
    let edge = "edge [ source 0 target 1 ]";
    reads(
        "",
        &[
            (
                &format!(
                    "Creator \"a [b]\"\ngraph [ stats [ node [ id 9 ] ] {edge} {edge} node [ id 0 ] node [ id 1 ] ]"
                ),
                "0-1",
            ),
            (
                &format!(
                    "graph [ node [ id 0 label \"K&ouml;ln\" ] node [id 1 label \"&#34;R&D&#x22;\"] {edge} ]"
                ),
                "Köln-\"R&D\"",
            ),
            (
                &format!("graph [ node [ id 0 label \"x\" ] node [ id 1 label \"x\" ] {edge} ]"),
                "0-1",
            ),
        ],
    );
    refuses(
        "",
        &[
            (
                &format!("graph [ node [ id 0 ]\n{edge} ]"),
                "line 2: an edge ends at the unknown vertex \"1\"",
            ),
            ("graph [ node [ id 0 ]", "expected a key or `]`"),
            ("graph [ node [ id 0 id 1 ] ]", "twice"),
        ],
    );
}

#[test]
fn dot() {
    reads(
        "",
        &[
            ("graph { a -- b -- c }", "a-b b-c"),
            ("digraph G { a -> {b; c} }", "a-b a-c"),
            (
                "/* { */ STRICT Graph \"g\" { Node [shape=box]; label=\"x -- y\"; nodes; -1.5--.5 }",
                "-1.5-.5 nodes",
            ),
            ("graph { {a b} -- subgraph s {c} ; subgraph s {d} -- e }", "a-c b-c c-e d-e"),
            ("graph { a:p:ne -- \"b\" + \"c\":s [label=<<b>]</b>>, w=1; z][k=v] }", "a-bc"),
            (
                "graph { \"say \\\"x\\\"\" -- \"c:\\\\\"; \"node\" -- \"lo\\\nng\" }",
                "say \"x\"-c:\\\\ node-long",
            ),
            ("# 1 \"x\"\ngraph { a, b -- é }", "a-é b-é"),
        ],
    );
    assert_eq!(all("graph { a } graph { b }", "").unwrap().len(), 2);
    refuses(
        "",
        &[
            ("graph {\na -- b\n", "line 3: expected a name"),
            ("graph { a -- }", "a name"),
            ("graph { \"a }", "not closed"),
        ],
    );
}

#[test]
fn node_link_json() {
    reads(
        "",
        &[
            (
                r#"{"edges": [{"source": "a", "target": "b"}], "nodes": [{"id": "a"}, {"id": "b"}, {"id": 0}]}"#,
                "a-b 0",
            ),
            (
                r#"{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0, "w": NaN}]}"#,
                "a-b",
            ),
            (
                r#"{"nodes": [{"id": [0, 0]}, {"id": [0, 1]}], "links": [{"source": [0, 0], "target": [0, 1]}]}"#,
                "0,0-0,1",
            ),
            (r#"{"nodes": [1, 2, 3], "links": [[1, 2], [2, 3]]}"#, PATH),
        ],
    );
    refuses(
        "",
        &[
            (r#"{"nodes": [{"id": 1}]}"#, "\"links\" and \"edges\""),
            (
                r#"{"nodes": [{"id": 1}], "links": [{"source": 1, "target": 0}]}"#,
                "unknown vertex \"0\"",
            ),
            (r#"{"nodes": [{"id": 1}], "links": [], "links": []}"#, "repeated"),
        ],
    );
}

#[test]
fn maps_keep_their_coordinates() {
    let map = "type octile\nheight 2\nwidth 4\nmap\n.G@S\n..S.\n";
    let four = "0,0-1,0 0,0-0,1 1,0-1,1 3,0-3,1 0,1-1,1 1,1-2,1 2,1-3,1";
    reads("", &[(map, four)]);
    let eight = one(map, "--neighbours 8").graph;
    assert_eq!((eight.edge_count(), eight.positions().unwrap()[2]), (9, [3.0, 0.0]));
    refuses(
        "",
        &[
            (&map.replace('G', "?"), "line 5: unknown terrain"),
            (&map.replace('G', ""), "width"),
            (&map[..map.len() - 5], "1 rows"),
        ],
    );

    let patrol = "2\n50\n40\n0.05\n-1\n-2\n\n0\n5\n10\n1\n1\nNE\n7\n\n1\n9\n30\n1\n0\nSW\n7\n";
    let graph = one(patrol, "").graph;
    assert_eq!(
        (spell(&graph), graph.positions()),
        ("0-1".into(), Some(&[[5.0, 30.0], [9.0, 10.0]][..]))
    );
    refuses(
        "",
        &[
            (&patrol.replace("1\nNE", "4\nNE"), "line 12: unknown vertex 4"),
            (&patrol[..patrol.len() - 2], "a cost"),
        ],
    );

    for text in ["graph { a [pos=\"1,2!\"] }", "graph [ node [ id 0 Longitude 1 Latitude 2 ] ]"] {
        assert_eq!(one(text, "").graph.positions(), Some(&[[1.0, -2.0]][..]));
    }
}
