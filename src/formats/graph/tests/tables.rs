//! Edge lists, tables and matrices, and telling them apart.

use super::*;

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
