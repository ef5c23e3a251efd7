//! Lists of what is not data: functions, searches and goals.

use serde_json::json;

use crate::{Folder, assert_order, has, searching, solutions};

#[test]
fn a_list_holds_searches() {
    assert_order(&[
        (r"forall s in [x = 4 \/ x = 1 \/ x = 2, x != 2], s", &[4, 1]),
        (
            r"exists s in [x = i \/ x = 5 - i | i in 0 .. 1], s",
            &[0, 5, 1, 4],
        ),
        (r"forall s in [x < 3, x = sup(x)], s", &[2]),
        (r"[once(x <- [4, 2]), x <- [3, 1]][1]", &[3, 1]),
        (
            r"exists row in [[], [x = 3 \/ x = 2], [x = 0, x = 1]], exists s in row, s",
            &[3, 2, 0, 1],
        ),
        (r"(sum c in [x > 0 /\ x < 4, x > 2 \/ x < 1], c) = 2", &[3]),
        (r"x = length([once(true) | i in 1 .. 3])", &[3]),
        (
            r"let g := [solve({search: x <- [1, 0]}), solve({constraints: x > 3, search: x <- [5, 0, 4]})] in
              g[1] \/ g[0].search \/ g[1].constraints /\ false",
            &[5, 4, 1, 0],
        ),
        (
            r"let steps := [x = 2 \/ x = 1, x = 5 \/ x = 0] in
              let from(i) := i < length(steps) /\ (steps[i] \/ from(i + 1)) in from(0)",
            &[2, 1, 5, 0],
        ),
        (
            r"let none(i, so_far) := i > 4 /\ so_far \/ i <= 4 /\ none(i + 1, so_far /\ x != i) in
              not(not(none(1, true))) /\ x <- [5, 3, 0]",
            &[5, 0],
        ),
    ]);
}

#[test]
fn a_list_holds_functions() {
    assert_order(&[
        (
            r"let up(v) := v <- [0, 1] in let down(v) := v <- [5, 4] in exists f in [down, up], f(x)",
            &[5, 4, 0, 1],
        ),
        (
            r"let fs := [(let k := i * i in let f(v) := v + k in f) | i in 0 .. 2] in
              x = fs[1](fs[2](0)) \/ x = fs[0](2)",
            &[5, 2],
        ),
        (
            r"let safe(i) := i in let first(i) := [3][i] in x = [safe, first][0](4)",
            &[4],
        ),
        (
            r"let plus(a) := let f(b) := a + b in f in let times(a) := let f(b) := a * b in f in
              exists f in [plus, times], x = f(1 + 0)(3)",
            &[4, 3],
        ),
        (
            r"let grid := [[(let f() := 2 * i + j in f) | j in 0 .. i] | i in 0 .. 1] in
              exists row in grid, exists f in row, x = f()",
            &[0, 2, 3],
        ),
        (
            r"let e := import('enumeration.csp') in let top(v) := v = sup(v) in
              x > 2 /\ exists f in [top, e.dichotomy], f(x)",
            &[5, 3, 4],
        ),
    ]);
    let error = searching("let f() := true in [f][1]()").error("solve a.csp");
    assert!(error.contains("outside a list of length 1"), "{error}");
}

#[test]
fn a_member_keeps_the_variables_that_were_made_with_it() {
    let text = r"let cell(i) := let v := _ in {v: v, label: v = i \/ v = -i} in
        let cells := [cell(i) | i in 1 .. 2] in
        solve({constraints: forall c in cells, -9 < c.v < 9, search: cells[1].label /\ cells[0].label})";
    let expected = [[1, 2], [-1, 2], [1, -2], [-1, -2]];
    let expected = expected.map(|[a, b]| json!({"cells": [{"v": a}, {"v": b}]}));
    let folder = Folder::with(&[("a.csp", text)]);
    assert_eq!(solutions(&folder, "-a a.csp"), expected);
    folder.output("compile a.csp --emit uzn -o a.uzn");
    assert_eq!(solutions(&folder, "-a a.uzn"), expected);
    if has("fzn-gecode") {
        assert_eq!(solutions(&folder, "-a a.csp --solver gecode"), expected);
    }
}
