use std::io::{Cursor, Read, Write};
use std::path::Path;

use clap::Parser;
use itertools::Itertools;

use super::{Parsed, read};
use crate::formats::error::Result;
use crate::formats::{ReadOptions, text};
use crate::model::Graph;
use crate::random::Random;

#[derive(Parser)]
struct Line {
    name: Option<String>,
    #[command(flatten)]
    options: ReadOptions,
}

/// `line` holds flags, and perhaps the file's name.
fn all(bytes: impl AsRef<[u8]>, line: &str) -> Result<Vec<Parsed>> {
    let Line { name, options } = Line::parse_from(format!("test {line}").split_whitespace());
    let bytes = text::unpack(Cursor::new(bytes.as_ref().to_vec()))?;
    read(bytes, Path::new(&name.unwrap_or_default()), &options)?.collect()
}

#[track_caller]
fn one(bytes: impl AsRef<[u8]>, line: &str) -> Parsed {
    let shown = String::from_utf8_lossy(bytes.as_ref()).into_owned();
    let graphs = all(bytes, line).unwrap_or_else(|error| panic!("{shown:?}: {error}"));
    graphs.into_iter().exactly_one().unwrap_or_else(|_| panic!("{shown:?} is not one graph"))
}

/// The edges by name, then the isolated vertices.
fn spell(graph: &Graph) -> String {
    let edges = graph.edges().map(|[u, v]| format!("{}-{}", graph.name(u), graph.name(v)));
    let isolated = (0..graph.len()).filter(|&v| graph.closed(v).len() == 1);
    edges.chain(isolated.map(|v| graph.name(v).into_owned())).join(" ")
}

#[track_caller]
fn reads(line: &str, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(spell(&one(text, line).graph), *expected, "{text:?}");
    }
}

#[track_caller]
fn refuses(line: &str, cases: &[(&str, &str)]) {
    for (text, cause) in cases {
        match all(text, line) {
            Ok(graphs) => panic!("{text:?} gave {:?}", graphs.first().map(|g| spell(&g.graph))),
            Err(error) => assert!(error.to_string().contains(cause), "{text:?}: {error}"),
        }
    }
}

const PATH: &str = "1-2 2-3";

/// The path 1–2–3 in every format.
const SAMPLES: [&str; 16] = [
    "1 2\n2 3\n",
    "source,target\n1,2\n2,3\n",
    "0 1 0\n1 0 1\n0 1 0\n",
    "c path\np edge 3 2\ne 1 2\ne 2 3\n",
    "p ds 3 2\n1 2\n2 3\n",
    "Bg\n",
    ":Bd\n",
    "<graphml><graph>\n<node id='1'/><node id='2'/><node id='3'/>\n\
     <edge source='1' target='2'/><edge source='2' target='3'/></graph></graphml>\n",
    "graph\n[\nnode [ id 1 ] node [ id 2 ] node [ id 3 ]\n\
     edge [ source 1 target 2 ] edge [ source 2 target 3 ]\n]\n",
    "graph\n{\n1 -- 2 // first\n2 -- 3\n}\n",
    "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n",
    "%%MatrixMarket matrix array real symmetric\n3 3\n0\n1\n0\n0\n1\n0\n",
    "3 2\n2\n1 3\n2\n",
    "{\n\"nodes\": [{\"id\": 1}, {\"id\": 2}, {\"id\": 3}],\n\
     \"links\": [{\"source\": 1, \"target\": 2}, {\"source\": 2, \"target\": 3}]}\n",
    "3 10 10 0.05 0 0\n1 0 0 1 2 E 1\n2 1 0 2 1 W 1 3 E 1\n3 2 0 1 2 W 1\n",
    "\t1\t2\t3\n1\t\t1\n2\t1\t\t1\n3\t\t1\n",
];

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_format_survives_being_saved_again() {
    for sample in SAMPLES {
        let marked = format!("\u{FEFF}{}", sample.replace('\n', "\r\n"));
        let saved: [Vec<u8>; 12] = [
            sample.into(),
            sample.trim_end().into(),
            format!("\n{sample}\n\n").into(),
            sample.replace('\n', "\r").into(),
            sample.replace('\n', " \r\r\n").into(),
            format!("{marked}\x1A").into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            sample.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            gzip(sample.as_bytes()),
            [gzip(&sample.as_bytes()[..2]), gzip(&sample.as_bytes()[2..])].concat(),
        ];
        for bytes in saved {
            let Parsed { graph, notes } = one(&bytes, "");
            assert_eq!((spell(&graph), notes), (PATH.into(), vec![]), "{sample:?} as {bytes:?}");
        }
    }
}

#[test]
fn legacy_code_pages_are_read_and_a_guess_is_noted() {
    let guessed = one(b"caf\xE9 gare\n", "");
    assert_eq!(spell(&guessed.graph), "café-gare");
    assert!(guessed.notes[0].contains("--encoding"));
    let told = one(b"\xE4\xEE\xEC gare\n", "--encoding cp1251");
    assert_eq!((spell(&told.graph), told.notes), ("дом-gare".into(), vec![]));
    let xml = b"<?xml version='1.0' encoding='koi8-r'?><graphml><graph><node id='\xC4'/></graph></graphml>";
    assert_eq!(spell(&one(xml, "").graph), "д");
}

#[test]
fn damaged_and_foreign_bytes_are_refused() {
    let packed = gzip("1 2\n".repeat(1000).as_bytes());
    assert!(all(&packed[..packed.len() - 9], "").is_err());
    refuses(
        "",
        &[
            ("", "empty"),
            ("PK\x03\x04", "spreadsheet"),
            ("1 2\n2 3\n3 4\n4 5\n5\0 6\n", "line 5: a zero byte"),
            ("<?xml version='1.0'?><gexf/>", "not GraphML"),
            ("*Vertices 2\n*Edges\n1 2\n", "Pajek"),
            ("this is not a graph\n", "no weight"),
        ],
    );
}

#[test]
fn edge_lists() {
    reads(
        "",
        &[
            ("10 2\n1 2\n# 7 8\n% 7 8\n", "1-2 2-10"),
            ("900000000000 5\n5 0\n", "0-5 5-900000000000"),
            ("b a\na 7\n07 7\n", "b-a a-7 7-07"),
            ("a b\nc d\n", "a-b c-d"),
            ("hall lab\nlab lift\n", "hall-lab lab-lift"),
            ("u v\nv w\n", "u-v v-w"),
            ("1 2 {}\n2 3 {'weight': 3, 'kind': 'x'}\n", PATH),
            ("1\t2 0.5 # slow\n2   3\n", PATH),
            ("1 2 0,5\n2 3 1,5\n", PATH),
            ("1 -> 2;\n2 -> 3;\n", PATH),
            ("1 2 5\n2 3 1\n1 3 2\n", "1-2 1-3 2-3"),
            ("0 1 1\n1 2 1\n2 0 1\n", "0-1 0-2 1-2"),
            ("0 1\n1 2\n", "0-1 1-2"),
            ("0,0 0,1\n0,1 1,1\n", "0,0-0,1 0,1-1,1"),
            ("(0, 0) (0, 1) {}\n", "(0, 0)-(0, 1)"),
            ("1 2\n3 3\n", "1-2 3"),
            ("1.000000e+00 2.0\n2 3E+00\n", PATH),
            ("1.0 1.1\n", "1.0-1.1"),
            ("4 2\n1 2 7\n2 3 7\n", "1-2 2-3 4"),
            ("4\n0 1\n1 2\n", "0-1 1-2 3"),
            ("Roads from here to there\nfrom to\n1 2\n2 3\n", PATH),
        ],
    );
    refuses(
        "",
        &[
            ("1 2\n2 3\n4\n", "line 3: expected the two ends"),
            ("a\nb c\n", "line 1: expected the two ends"),
            ("1 2 3\n2 3\n3 4\n4 5\n", "differ in length"),
            ("a b c\nb c d\n", "--format edges"),
        ],
    );
    reads("--format edges", &[("a b red\nb c blue\n", "a-b b-c")]);
}

#[test]
fn tables_of_edges() {
    reads(
        "",
        &[
            (
                "from,to\r\"Lee, A\", New York\rNew York,\"5\"\" pipe\"\r",
                "Lee, A-New York New York-5\" pipe",
            ),
            ("Doors, 2nd floor\n;;\nSOURCE;Target;Weight\n1;2;0,5\n;;\n2;3;1,5\n", PATH),
            ("sep=;\nsource;target\n1;2\nsource;target\n2;3\n", PATH),
            ("id\tweight\tTarget\tSource\n7\t1\t2\t1\n8\t1\t3\t2\n", PATH),
            ("room,next room\n1,2\n2,3\n", PATH),
            ("left,right,cost\na,b,3\nb,c,4\n", "a-b b-c"),
            ("node1,node2\nhall,lab\nlab,lift\n", "hall-lab lab-lift"),
            ("node1,node2\nnode3,node4\nnode4,node5\n", "node1-node2 node3-node4 node4-node5"),
            ("1, 2\n2, 3\n", PATH),
            ("New York\tLos Angeles\n", "New York-Los Angeles"),
            ("=A1,<b>\n<b>,c\\d\n", "=A1-<b> <b>-c\\d"),
        ],
    );
    refuses(
        "",
        &[
            ("source,target\n\n\na,b\nLee, A,b\n", "line 5: 3 cells under a header of 2"),
            ("source,target\na,b\n\"b,c\nc,d\n", "line 3: a quote is not closed"),
            ("source,target\na,b\nb,\n", "line 3: expected the two ends"),
        ],
    );
}

#[test]
fn a_flag_settles_what_is_ambiguous() {
    let cases = [
        ("4 2\n1 2\n2 3\n", "--header yes", "1-2 2-3 4", "--header no", "1-2 2-3 2-4"),
        (
            "me,you\nal,bo\nbo,cy\n",
            "--header yes",
            "al-bo bo-cy",
            "--header no",
            "me-you al-bo bo-cy",
        ),
        (
            "source target\nsource a\n",
            "--header yes",
            "source-a",
            "--header no",
            "source-target source-a",
        ),
        (
            "4 3\n2 3\n1 3\n1 2\n\n",
            "--format metis",
            "1-2 1-3 2-3 4",
            "--format edges --header no",
            "1-2 1-3 2-3 3-4",
        ),
    ];
    for (text, flag, with_flag, other, with_other) in cases {
        refuses("", &[(text, flag)]);
        reads(flag, &[(text, with_flag)]);
        reads(other, &[(text, with_other)]);
    }
}

#[test]
fn adjacency_matrices() {
    reads(
        "",
        &[
            ("0\n", "1"),
            ("0 1\n1 0\n", "1-2"),
            ("0;2,5;0\n2,5;0;1e-400\n0;1e-400;0\n", PATH),
            ("0.0e+00 1.0e+00 0.0e+00\n0 0 1\n0 0 0\n", PATH),
            ("Doors\n,a,b,c\na,0,1,0\nb,1,0,0\nc,0,0,0\n", "a-b c"),
            ("room,a,b\na,0,1\nb,1,0\n", "a-b"),
            (",A,B\na,0,1\nb,1,0\n", "a-b"),
            ("0 2 3\n0 0 0\n0 6 0\n", "1-2 1-3 2-3"),
            ("\"a\" \"b\"\n\"a\" 0 1\n\"b\" 1 0\n", "a-b"),
            ("a,b,c\n0,1,0\n1,0,1\n0,1,0\n", "a-b b-c"),
            ("0,1,2\n0,1,0\n1,0,1\n0,1,0\n", "0-1 1-2"),
            ("a 0 1 0\nb 1 0 1\nc 0 1 0\n", "a-b b-c"),
        ],
    );
    refuses(
        "",
        &[
            ("0 1 0 0\n1 0 1 0\n0 1 0 1\n", "line 1: the matrix has 3 rows"),
            ("0 1 0\n1 0 1\n", "the matrix has 2 rows"),
            ("0,NaN,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n", "line 1: expected a number"),
            ("c,b,a,\n0,1,0,a\n1,0,1,b\n0,1,0,c\n", "the matrix has"),
        ],
    );
    refuses(
        "--format matrix",
        &[(",a,b\nb,0,1\na,1,0\n", "stands where"), ("0 1\n1 x\n", "line 2")],
    );
    let row = |u: usize| (0..70).map(|v: usize| u8::from(u.abs_diff(v) == 1)).join(",");
    assert_eq!(one((0..70).map(row).join("\n"), "").graph.edge_count(), 69);
}

#[test]
fn dimacs_and_pace() {
    reads(
        "",
        &[
            ("c\np edge 4 2\ne 1 2\nc between\ne 2 3\n", "1-2 2-3 4"),
            ("p edge 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", PATH),
            ("p col 3 2\nn 1 5\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", PATH),
            ("p sp 3 2\na 1 2 7\na 2 3 7\n", PATH),
            ("p ds 2 0\n", "1 2"),
        ],
    );
    refuses(
        "",
        &[
            ("p ds 3 2\n1 2\n", "declares 2 edges, but the file lists 1"),
            ("p ds 3 1\n1 2\n2 3\n", "declares 1 edges"),
            ("p ds 3 2\n1 2\n0 1\n", "line 3: vertex 0 is not in 1 to 3"),
            ("p ds 3 1\n1 2 3\n", "line 2: expected the end"),
            ("p ds -3 1\n", "the number of vertices"),
            ("p cnf 3 1\n1 2 0\n", "holds no graph"),
        ],
    );
}

#[test]
fn graph6_and_sparse6() {
    reads(
        "",
        &[
            (":An", "1-2"),
            ("@", "1"),
            (":@", "1"),
            (">>graph6<<DQc\r\n", "1-3 1-5 2-4 4-5"),
            (">>sparse6<<:Fa@x^\n", "1-2 1-3 2-3 6-7 4 5"),
            (":Cd", "1-2 2-3 4"),
            ("&DI?AO?", "1-3 1-5 2-4 4-5"),
        ],
    );
    refuses(
        "",
        &[
            ("DQ", "cut short"),
            ("D", "cut short"),
            ("DQc\r\n\r\nDQ\r\n", "line 3"),
            ("DQcc", "too long"),
            ("~?", "cut short"),
            (";", "follows no graph"),
        ],
    );
    // These first characters also open JSON.
    for (first, vertices) in [('[', 28usize), ('{', 60)] {
        let line = format!("{first}{}", "?".repeat((vertices * (vertices - 1) / 2).div_ceil(6)));
        assert_eq!(one(line, "").graph.len(), vertices);
    }
    assert_eq!(one(format!("~??~{}", "~".repeat(326)), "").graph.edge_count(), 63 * 31);
    assert_eq!(spell(&all(":Bd\n;f\n", "").unwrap()[1].graph), "2-3 1");
}

#[test]
fn a_stream_is_not_read_ahead() {
    let endless = Cursor::new("Bg\nBw\n").chain(std::io::repeat(b'\n'));
    let stream = read(text::unpack(endless).unwrap(), Path::new("-"), &ReadOptions::default());
    let edges = stream.unwrap().take(2).map(|parsed| parsed.unwrap().graph.edge_count());
    assert_eq!(edges.collect_vec(), [2, 3]);
}

#[test]
fn metis() {
    reads(
        "",
        &[
            ("4 1\n\n3\n2\n\n", "2-3 1 4"),
            ("4 1\n2\n1", "1-2 3 4"),
            ("3 0\n\n\n\n", "1 2 3"),
            ("4 4\n2 4\n1 3\n2 4\n1 3\n", "1-2 1-4 2-3 3-4"),
            ("% a\n3 2 011 2\n% b\n5 5 2 9\n5 5 1 9 3 9\n5 5 2 9\n", PATH),
            ("3 2 100\n7 2\n7 1 3\n7 2\n", PATH),
        ],
    );
    refuses(
        "cut.graph",
        &[("4 4\n2 4\n1 3\n2 4\n", "the lists hold 6"), ("3 1\n2\n3\n\n", "1 lists 2")],
    );
    refuses("", &[("4 3\n2\n1 3\n2 4\n", "line 2")]);
    reads("list.graph", &[("1 2\n2 3\n", PATH)]);
}

#[test]
fn matrix_market() {
    reads(
        "",
        &[
            ("%MatrixMarket matrix coordinate pattern symmetric\n4 4 2\n2 1\n3 2\n", "1-2 2-3 4"),
            ("%%MatrixMarket matrix coordinate real general\n% 3 3 3\n3 3 2\n1 2 1\n2 3 1\n", PATH),
            ("%%MatrixMarket matrix coordinate pattern general\n% 2 3 3\n1 2\n2 3\n", PATH),
            (
                "%%MatrixMarket MATRIX Coordinate Complex Hermitian\n3 3 3\n2 1 0 1\n3 2 1 0\n3 1 0 0\n",
                PATH,
            ),
            ("%%MatrixMarket matrix array integer skew-symmetric\n3 3\n1\n0\n-1\n", PATH),
            ("%%MatrixMarket matrix array integer general\n2 2\n0\n1\n0\n0\n", "1-2"),
        ],
    );
    refuses(
        "",
        &[
            ("%%MatrixMarket matrix coordinate pattern general\n3 4 1\n1 2\n", "square"),
            ("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n", "needs 2 entries"),
            ("%%MatrixMarket matrix coordinate pattern general\n2 2\n1 2\n", "size line"),
            ("%%MatrixMarket vector coordinate real general\n", "banner"),
        ],
    );
}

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

#[test]
fn what_is_dropped_is_noted() {
    let notes = |text: &str| one(text, "").notes.join("; ");
    assert_eq!(
        notes("digraph { a -> b [weight=2]; b -> a; a -> a }"),
        "edge directions were dropped; weights were dropped; loops were dropped; repeated edges were merged"
    );
    assert_eq!(notes("0 1 0\n0 0 1\n0 0 0\n"), "edge directions were dropped");
    assert_eq!(notes("1 2 0.5\n"), "weights were dropped");
    assert!(notes("1,2\n#N/A,3\n").starts_with("line 2 was taken for a comment"));
    assert!(notes("1,2\n2,n/a\n").starts_with("\"n/a\" was taken for a name"));
}

#[test]
fn a_tiny_file_cannot_demand_much() {
    let side = (0..4000).join(" ");
    refuses(
        "",
        &[
            ("p ds 99999999999 0\n", "more than"),
            (":~~~~~~~~", "more than"),
            (
                "%%MatrixMarket matrix coordinate pattern general\n99999999999 99999999999 0\n",
                "more than",
            ),
            ("type octile\nheight 99999999999\nwidth 99999999999\nmap\n", "more than"),
            ("99999999999\n1\n1\n1\n0\n0\n", "more than"),
            ("99999999999\n1 2\n", "more than"),
            (&format!("graph {{ {{{side}}} -- {{{side}}} }}"), "more than"),
            (&format!("graph {}", "{".repeat(100_000)), "nesting"),
            (&"graph [ ".repeat(100_000), "nesting"),
            (&"[".repeat(100_000), "nesting"),
            (&format!("graph [ {}", "a /* ".repeat(100_000)), "expected a value"),
            ("<!DOCTYPE g [<!ENTITY a 'aa'>]><graphml/>", "entity"),
            (&format!("<graphml>{}", "<a>".repeat(100_000)), "invalid XML"),
        ],
    );
}

#[test]
fn mutated_files_never_panic() {
    let mut random = Random::new(1);
    let mut refused = 0;
    for sample in SAMPLES.iter().cycle().take(8000) {
        let mut bytes = sample.as_bytes().to_vec();
        for _ in 0..=random.below(3) {
            let donor = SAMPLES[random.below(SAMPLES.len())].as_bytes();
            let place = random.below(bytes.len() + 1);
            let end = bytes.len().min(place + random.below(3));
            bytes.splice(place..end, [donor[random.below(donor.len())]]);
        }
        refused += usize::from(all(bytes, "").is_err());
    }
    assert!((2000..8000).contains(&refused));
}
