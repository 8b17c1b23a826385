//! Formats that number their vertices.

use super::*;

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
