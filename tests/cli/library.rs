//! The public library.

use covercert::{Graph, Model, Objective, Query, Status, VerifyError, verify};

#[test]
fn each_question_is_solved_and_verified_again() {
    let path = Graph::from_edges(4, &[[0, 1], [1, 2], [2, 3]]).unwrap();
    assert_eq!(path.digest(), Graph::open("path:4").unwrap().digest());
    let average = |robots| Query::coverage(Model::Hom, Objective::Avg, robots);
    let cases = [
        (Query::domination(), "2"),
        (Query::fractional_domination(), "2"),
        (Query::max_domination(1), "3"),
        (average(1).floor("0.1"), "14/5"),
        (average(2).polytope(r#"{"hull": [{"2": "1"}, {"1": "1/4", "4": "3/4"}]}"#), "93/28"),
    ];
    for (query, value) in cases {
        let verdict = verify(query.solve(&path).unwrap().as_bytes()).unwrap();
        assert_eq!((verdict.status(), verdict.upper().unwrap()), (Status::Exact, value.into()));
    }
}

#[test]
fn bad_input_is_an_error() {
    let (graph, query) =
        (Graph::open("path:4").unwrap(), || Query::coverage(Model::Cent, Objective::Worst, 2));
    for bad in [
        query().floor("-1"),
        query().tolerance("0"),
        query().polytope("{"),
        Query::domination().floor("1/9"),
    ] {
        assert!(bad.solve(&graph).is_err(), "{bad:?}");
    }
    assert_eq!(query().floor("1/3").solve(&graph).unwrap().verdict().status(), Status::Empty);
    assert!(matches!(verify(b"{}"), Err(VerifyError::Unusable(_))));
}
