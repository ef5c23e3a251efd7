//! One small program for each rule of the language.

use serde_json::{Value, json};

use crate::{Folder, assert_order, searching, solutions};

#[test]
fn trees_are_explored_in_order() {
    assert_order(&[
        (r"x <- [4, 9, 1]", &[4, 1]),
        (r"x = 3 \/ x < 2 /\ (x = sup(x) \/ x = inf(x))", &[3, 1, 0]),
        (r"once(x > 1 /\ x <- 0 .. 5) \/ x = 0", &[2, 0]),
        (r"once(x <- 0 .. 5) /\ x > 1", &[]),
        (r"exists i in 1 .. 2, x = 5 / i", &[5, 2]),
        (r"exists i in [], x = i", &[]),
        (r"x = -7 / 2 + 5", &[1]),
        (r"(x - 7) / 2 = -2 /\ x <- inf(x) .. sup(x)", &[3, 4]),
        (
            r"x = (sum i in 1 .. 3, i > 1) + (product i in [1, 3], i)",
            &[5],
        ),
        (r"(product y in [x, x + 1], y) = 12", &[3]),
        (r"let top := x = sup(x) in x < 3 /\ top", &[2]),
        (r"let either := x = 4 \/ x = 1 in either", &[4, 1]),
        (
            r"let c := ref(0) in x <- [3, 4] /\ c := c + inf(x) /\ 0 \/ x = c - 2",
            &[5],
        ),
        (
            r"let down(i) := i > 2 /\ (x = i \/ down(i - 1)) in down(5)",
            &[5, 4, 3],
        ),
        (
            r"let up(i) := every(i < 3 /\ (x = i \/ up(i + 1))) in up(1)",
            &[1, 2],
        ),
        (
            r"let peel := x = sup(x) \/ x < sup(x) /\ peel in x < 3 /\ peel",
            &[2, 1, 0],
        ),
        (
            r"let f(n) := 1 + (sum i in 1 .. n - 1, f(i)) in x = f(3)",
            &[4],
        ),
        (
            r"let off(i) := i > 4 \/ x != i /\ off(i + 1) in not(not(off(1))) /\ x <- [5, 0]",
            &[5, 0],
        ),
        (
            r"let twice(f, v) := f(f(v)) in let next(v') := v' + 1 in x = twice(next, 1)",
            &[3],
        ),
        (
            r"let r := {a: 1, f: (let f(v) := v.b in f)} in x = r.f({b: 2, c: 'c'})",
            &[2],
        ),
        (
            r"let xs := [{v: 2}, {v: x}] in xs[1].v = xs[0].v + length(xs)",
            &[4],
        ),
        (r"let i := 7 in i < 1 /\ x = [1][i] \/ x = 0", &[0]),
        (
            r"x > 3 /\ solve({constraints: x != 4, search: x <- 0 .. 5})",
            &[5],
        ),
    ]);
}

#[test]
fn faults_are_named_at_their_line() {
    for (search, complaint) in [
        (r"x = ", "expected an expression, found `}`"),
        (r"let y := 1 x", "expected `in`"),
        (r"x = parameter(‘n’)", "take the straight quote"),
        (r"let f(v) := f(v) in f(x)", "`f` only calls itself"),
        (r"y = 1", "`y` is not defined"),
        (r"x + 1", "expected a Boolean, found an integer"),
        (r"x <- 0 .. x", "expected a fixed value"),
        (r"x = [1, 'a'][0]", "expected a number, found a string"),
        (r"x = {a: 1}.b", "no field `b`"),
        (r"x = [1][1]", "the index 1 is outside a list of length 1"),
        (
            r"let f(a) := a in f(1, 2)",
            "takes 1 argument, but is given 2",
        ),
        (r"x = 1 => x = 2", "`=>` is not allowed in a search"),
        (r"not(once(x = 1))", "can only be part of a search"),
        (r"x = parameter('n')", "the parameter `n` has no value"),
        (r"import('packng.csp')", "did you mean `packing.csp`"),
        (r"let y := _ in y <- inf(y) .. sup(y)", "has no lower bound"),
        (
            r"let f(v) := v >= inf(v) /\ f(v) in f(x)",
            "`f` may not terminate",
        ),
        (
            r"let f(i) := i < 3 /\ f(i - 1) in f(0)",
            "`f` may not terminate",
        ),
        (
            r"let f(v) := (v <= (inf(v) + sup(v)) / 2) /\ f(v) in f(x)",
            "`f` may not terminate",
        ),
    ] {
        let error = searching(search).error("solve a.csp");
        assert!(
            error.contains(complaint) && error.contains("a.csp:2:"),
            "{search}: {error}"
        );
    }
    assert!(
        searching("import('loop.csp')")
            .error("check a.csp")
            .contains("imports itself")
    );
}

#[test]
fn a_tree_that_cannot_be_compiled_is_refused_with_the_reason() {
    for (search, reason) in [
        (r"x = sup(x)", "reads a bound"),
        (r"once(x <- [1, 2])", "with `once`"),
        (r"ref(0) := 1", "keeps a value"),
    ] {
        assert!(
            searching(search).error("run a.csp").contains(reason),
            "{search}"
        );
    }
    let error = searching("x <- [1, 4]").error("run a.csp --format dimacs");
    assert!(
        error.contains("a variable that is not a Boolean"),
        "{error}"
    );
}

#[test]
fn a_list_in_the_data_counts_from_0_however_it_is_indexed() {
    let folder = searching("x = parameter('rows')[0][1]");
    let found = solutions(&folder, "a.csp -D rows=[0:[0:1,2,3],[4,5]]");
    assert_eq!(found, [json!({"x": 2})]);
}

#[test]
fn a_name_may_be_one_that_microzinc_has() {
    let text = r"let complete := _ in let input_order := _ in let output := _ in
        solve({search: complete <- [1] /\ input_order <- [2] /\ output <- [3]})";
    let found = solutions(&Folder::with(&[("a.csp", text)]), "a.csp");
    assert_eq!(
        found,
        [json!({"complete": 1, "input_order": 2, "output": 3})]
    );
}

#[test]
fn a_search_may_be_written_around_a_goal() {
    let text = r"let x := _ in
        let better(goal, x) :=
          let best := ref(inf(x)) in solve(goal) /\ best := inf(x) \/ x < best /\ better(goal, x) in
        x <- 2 .. 9 /\ better(solve({search: once(x <- [7, 3, 8, 2])}), x)";
    let found = solutions(&Folder::with(&[("a.csp", text)]), "-a a.csp");
    assert_eq!(
        Vec::from_iter(found.iter().map(|it: &Value| it["x"].clone())),
        [7, 3, 2]
    );
}

#[test]
fn the_host_may_ask_for_a_missing_parameter() {
    use microzinc::{Compiler, Settings, Source};
    let text = "let x := _ in solve({constraints: x = parameter('n')})";
    let program = Compiler::default()
        .compile([Source::new("a.csp", text)])
        .unwrap();
    let mut settings = Settings::default();
    settings.prompt = Some(std::sync::Arc::new(|name| {
        (name == "n").then(|| "6 * 7".into())
    }));
    let mut flatzinc = Vec::new();
    let model = program.run(settings).unwrap().flatten().unwrap();
    model.write(Default::default(), &mut flatzinc).unwrap();
    assert!(String::from_utf8(flatzinc).unwrap().contains("42"));
}
