//! Generated models are long and deep. Within the limits they flatten, and beyond them they are
//! refused in words. The sizes here are past those of a frame and of the native stack.

mod common;

use common::Folder;

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (1..=count).map(part).collect::<Vec<_>>().join(separator)
}

fn nested(open: &str, inner: &str, close: &str, depth: usize) -> String {
    format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
}

#[track_caller]
fn output(name: &str, model: &str) -> String {
    Folder::with(&[(name, model)]).output(&format!("run {name}"))
}

#[track_caller]
fn assert_refused(name: &str, model: &str, reason: &str) {
    let error = Folder::with(&[(name, model)]).error(&format!("run {name}"));
    assert!(
        error.contains(reason) && error.contains(&format!("{name}:")),
        "{error}"
    );
}

fn constraints(flatzinc: &str) -> Vec<&str> {
    let lines = flatzinc.lines();
    lines
        .filter_map(|line| line.strip_prefix("constraint "))
        .collect()
}

#[test]
fn a_sum_of_100_000_terms_is_one_constraint() {
    let sum = joined(100_000, " + ", |i| format!("x[{i}]"));
    let model = format!("array[1..100000] of var 0..9: x; constraint {sum} <= 100;");
    let flatzinc = output("m.mzn", &model);
    assert!(matches!(constraints(&flatzinc)[..], [only] if only.starts_with("int_lin_le(")));
}

#[test]
fn a_long_conjunction_is_its_members() {
    let all = joined(20_000, " /\\ ", |i| format!("x[{i}] != x[{}]", i + 1));
    let model = format!("array[1..20001] of var 0..9: x; constraint {all};");
    assert_eq!(constraints(&output("m.mzn", &model)).len(), 20_000);
}

#[test]
fn a_let_holds_more_values_than_a_frame_has_registers() {
    let items = joined(70_000, "", |i| format!("int: x{i} = add(n, {i});"));
    let all = joined(70_000, ",", |i| format!("x{i}"));
    let model =
        format!("int: n = length([0]); function int: main() = let {{ {items} }} in sum([{all}]);");
    assert_eq!(
        output("m.uzn", &model),
        format!("{}\n", 70_000 * 70_003_i64 / 2)
    );
}

#[test]
fn a_long_elseif_chain_does_not_count_as_nesting() {
    let branches = joined(5000, " elseif ", |i| format!("k = {i} then {}", 2 * i));
    let model = format!("int: k = 4999; int: n = if {branches} else 0 endif; var 1..n: x;");
    assert!(output("m.mzn", &model).starts_with("var 1..9998: x"));
}

#[test]
fn definitions_may_wait_on_a_long_chain_of_later_ones() {
    let chain = joined(20_000, "", |i| format!("int: n{i} = n{} + 1;", i + 1));
    let model = format!("{chain} int: n20001 = 0; var 1..n1: x;");
    assert!(output("m.mzn", &model).starts_with("var 1..20000: x"));

    let chain = joined(11_000, "\n", |i| format!("any: n{i} = n{};", i + 1));
    assert_refused(
        "m.uzn",
        &format!("{chain} int: n11001 = 0;"),
        "depend on later ones",
    );
}

#[test]
fn microzinc_nests_2000_deep() {
    let main = |body| format!("function int: main() = {body};");
    for (open, close) in [
        ("(", ")"),
        ("let {} in ", ""),
        ("if true then ", " else 0 endif"),
    ] {
        assert_eq!(
            output("m.uzn", &main(nested(open, "1", close, 1990))),
            "1\n"
        );
        assert_refused(
            "m.uzn",
            &main(nested(open, "1", close, 2010)),
            "nested too deeply",
        );
    }
    assert_refused(
        "m.uzn",
        &main(nested("[", "", "", 1_000_000)),
        "nested too deeply",
    );
    assert_refused(
        "m.uzn",
        &main(nested("", "t", ".1", 5000)),
        "nested too deeply",
    );
}

#[test]
fn minizinc_nests_hundreds_deep() {
    let model = |body| format!("array[1..3] of var 1..3: a; constraint {body} = 2;");
    for (open, close) in [
        ("(", ")"),
        ("a[", "]"),
        ("if a[1] > 1 then ", " else 1 endif"),
        ("abs(", ")"),
    ] {
        assert!(output("m.mzn", &model(nested(open, "a[2]", close, 490))).contains("solve"));
        assert_refused(
            "m.mzn",
            &model(nested(open, "1", close, 100_000)),
            "nested more than",
        );
    }
}

#[test]
fn a_type_cannot_grow_without_bound() {
    for tuple in ["(t, t)", "(t,)"] {
        let items = format!("any: t = {tuple};").repeat(200);
        let model = format!("function string: main() = let {{ any: t = 1; {items} }} in show(t);");
        assert_refused("m.uzn", &model, "this type is too large");
    }
}

#[test]
fn a_flood_of_errors_gives_a_short_report() {
    let unknown = joined(20_000, "\n", |i| format!("int: x{i} = y{i};"));
    let broken = joined(20_000, "\n", |i| format!("function int: f{i}( = 1;"));
    for (name, model) in [("m.uzn", &unknown), ("m.uzn", &broken), ("m.mzn", &unknown)] {
        let error = Folder::with(&[(name, model)]).error(&format!("check {name}"));
        assert!(error.matches("error: ").count() <= 20, "{error}");
    }
}

#[test]
fn files_may_include_each_other() {
    let folder = Folder::with(&[
        ("a.mzn", "include \"b.mzn\"; var 1..n: x;"),
        ("b.mzn", "include \"a.mzn\"; int: n = 3;"),
    ]);
    assert!(folder.output("run a.mzn").starts_with("var 1..3: x"));
}

#[cfg(feature = "embedded")]
#[test]
fn a_long_variable_elseif_chain_is_linear_and_takes_its_first_branch() {
    let chain = |count, then: &dyn Fn(usize) -> String| {
        joined(count, " elseif ", |i| format!("k <= {i} then {}", then(i)))
    };
    let model = |count| {
        let (number, fact) = (
            chain(count, &|i| format!("{}", 3 * i)),
            chain(count, &|i| format!("m = {}", 2 * i)),
        );
        format!(
            r#"var 1..{count} + 1: k; var int: n = if {number} else 0 endif;
               var 0..9999: m; constraint if {fact} else m = 0 endif; output ["\(k) \(n) \(m)"];"#
        )
    };
    assert!(output("m.mzn", &model(2000)).len() < 2000 * 1500);

    let printed = Folder::with(&[("m.mzn", &model(80))]).output("solve m.mzn -a");
    let mut solutions: Vec<_> = printed.lines().filter(|line| line.contains(' ')).collect();
    let mut expected: Vec<_> = (1..=80)
        .map(|k| format!("{k} {} {}", 3 * k, 2 * k))
        .collect();
    expected.push("81 0 0".into());
    solutions.sort_unstable();
    expected.sort_unstable();
    assert_eq!(solutions, expected);
}
