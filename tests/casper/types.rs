//! Type inference: what it refuses though nothing runs it, and what it finds out.

use serde_json::json;

use crate::{Folder, assert_order, searching, solutions};

#[test]
fn a_function_is_checked_though_nothing_calls_it() {
    for (body, complaint) in [
        (r"a + 'text'", "expected a number, found a string"),
        (r"b", "`b` is not defined"),
        (r"a + a.field", "expected a record, found a number"),
        (r"a[0] + length(a[1])", "expected a list, found a number"),
        (r"a.n + a.n[0]", "expected a list, found a number"),
        (r"[1].search", "expected a goal or a record, found a list"),
        (r"{n: a}.m", "the record has no field `m`"),
        (
            r"[{n: 1, m: 2}, {n: 3}][0].m",
            "the record has no field `m`",
        ),
        (r"0 .. x + a", "expected a fixed value, found a decision"),
        (r"not(a + 1)", "expected a Boolean, found an integer"),
        (
            r"solve({search: 2})",
            "expected a Boolean, found an integer",
        ),
        (r"1 := a", "expected a `ref`, found a number"),
        (r"a(1) + a(1, 2)", "takes 1 argument, but is given 2"),
        (r"inf(a, a)", "takes 1 argument, but is given 2"),
        (r"a(a)", "the type contains itself"),
        (r"f([a])", "the type contains itself"),
        (r"f(a.next)", "the type contains itself"),
        (r"let g(b, b) := b in g", "two parameters `b`"),
        (r"import('nothing.csp')", "there is no module"),
        (r"parameter('p')(a)", "`p` is used as a function"),
    ] {
        let error = searching(&format!("let f(a) := {body} in true")).error("check a.csp");
        assert!(
            error.contains(complaint) && error.contains("a.csp:2:"),
            "{body}: {error}"
        );
    }
}

#[test]
fn a_function_has_one_type() {
    for uses in [
        r"x = same(1) /\ length(same([1])) = 1",
        r"same(x) = 1 /\ x <- 0 .. same(2)",
    ] {
        let error = searching(&format!("let same(a) := a in {uses}")).error("check a.csp");
        assert!(error.contains("one type for all its calls"), "{error}");
    }
}

#[test]
fn a_type_that_doubles_meets_its_limit() {
    let search = format!(
        "let r := x in {} true",
        "let r := {a: r, b: r} in ".repeat(60)
    );
    let error = searching(&search).error("check a.csp");
    assert!(error.contains("more than 10000 parts"), "{error}");
}

#[test]
fn a_subtype_stands_for_its_supertype() {
    assert_order(&[
        (r"let same(a) := a in same(x) = same(true) + same(2)", &[3]),
        (
            r"let n(r) := r.n in x = n({n: 1, m: 2}) + n({n: 3, m: 'm'})",
            &[4],
        ),
        (
            r"exists r in [{n: 4, m: 2}, {n: 1, m: 'm'}, {n: 3}], x = r.n",
            &[4, 1, 3],
        ),
        (r"exists i in 0 .. 2, [1, 0, 1][i] /\ x = i", &[0, 2]),
        (
            r"let f(r, i) := i > 0 /\ (x = r.n \/ f({n: r.n + 1}, i - 1)) in f({m: 9, n: 1}, 2)",
            &[1, 2],
        ),
        (r"let b := _ in b /\ inf(b) /\ x = 2", &[2]),
        (r"let y := _ in y = 4 /\ x <- [y, 1, y - 1]", &[4, 1, 3]),
        (
            r"let y := _ in y = 4 /\ not(not(x <- [y, 1])) /\ x <- 0 .. 5",
            &[1, 4],
        ),
        (r"(forall r in [], r.f(r.list[0])) /\ x = 1", &[1]),
        (r"let length := length([1, 2]) in x = length", &[2]),
    ]);
}

#[test]
fn uses_decide_the_types_of_variables_and_parameters() {
    let text = r"let rows := parameter('rows') in let b := _ in let x := _ in
        let job := parameter('jobs')[1] in
        solve({constraints: (parameter('on') /\ job.is_due => b) /\ x = rows[1][0] + job.time})";
    let data = r#"{"rows": [[1, 2], [3, 4]], "on": true,
        "jobs": [{"time": 10, "is_due": false}, {"time": 20, "is_due": true}]}"#;
    let folder = Folder::with(&[("a.csp", text), ("a.json", data)]);
    assert_eq!(
        solutions(&folder, "-a a.csp a.json"),
        [json!({"b": true, "x": 23})]
    );
}
