//! The figures of `uzn profile`, on programs whose counts are known.

use serde_json::{Value, json};

use crate::common::Folder;
use crate::{ENDLESS, interrupted};

/// `paths(n)` is called 2^(n + 1) - 1 times.
const PATHS: &str = "\
function par int: paths(par int: n) = let { par bool: end = eq(n, 0); } in
  if end then 1 else let {
    par int: m = sub(n, 1);
    par int: left = paths(m);
    par int: right = paths(m);
  } in add(left, right) endif;
function par int: main(par int: n) = paths(n);
";

const CHAIN: &str = "\
predicate apart(var int: a, var int: b) = let {
  constraint int_ne(a, b);
  var int: unused = int_times(a, b);
} in root;
predicate main(par int: n) = let {
  array[0..n] of var 1..9: x;
  constraint forall_root([let { par int: h = sub(i, 1); } in apart(x[h], x[i]) | i in 1..n]);
} in root;
";

fn profile(name: &str, model: &str, data: &str) -> Value {
    let text =
        Folder::with(&[(name, model)]).output(&format!("profile {name} {data} --format json"));
    serde_json::from_str(&text).unwrap()
}

fn row<'a>(profile: &'a Value, table: &str, key: &str, value: impl Into<Value>) -> &'a Value {
    let value = value.into();
    profile[table]
        .as_array()
        .unwrap()
        .iter()
        .find(|row| row[key] == value)
        .unwrap()
}

fn peak_heap(model: &str, n: u32) -> u64 {
    profile("m.uzn", model, &format!("-D n={n}"))["peaks"]["heap_bytes"]
        .as_u64()
        .unwrap()
}

#[test]
fn calls_and_instructions_are_exact() {
    let profile = profile("m.uzn", PATHS, "-D n=10");
    assert_eq!(row(&profile, "functions", "name", "paths")["calls"], 2047);
    assert_eq!(row(&profile, "lines", "line", 4)["calls"], 1023);
    assert_eq!(
        row(&profile, "lines", "line", 3)["own"]["instructions"],
        1023
    );
    assert_eq!(profile["peaks"]["call_depth"], 13);
    let sum = |table: &str| {
        profile[table]
            .as_array()
            .unwrap()
            .iter()
            .map(|row| row["count"].as_u64().unwrap())
            .sum::<u64>()
    };
    assert_eq!(sum("opcodes"), profile["total"]["instructions"]);
    // No instruction comes before the first of the parameter's initialiser, or of the entry.
    assert_eq!(sum("pairs") + 2, sum("opcodes"));
}

#[test]
fn tail_calls_are_counted_and_take_no_frame() {
    let model = "function par int: main(par int: n) = let { par bool: end = eq(n, 0); par int: m = sub(n, 1); } in
        if end then 0 else main(m) endif;";
    let profile = profile("m.uzn", model, "-D n=500");
    assert_eq!(row(&profile, "functions", "name", "main")["calls"], 501);
    assert_eq!(profile["peaks"]["call_depth"], 2);
}

#[test]
fn constraints_go_to_the_lines_that_make_them() {
    let profile = profile("m.uzn", CHAIN, "-D n=7");
    let line = |number: u32| row(&profile, "lines", "line", number);
    assert_eq!(line(2)["own"]["constraints"], json!({"made": 7, "kept": 7}));
    assert_eq!(line(3)["own"]["constraints"], json!({"made": 7, "kept": 0}));
    assert_eq!(line(6)["own"]["variables"], json!({"made": 8, "kept": 8}));
    assert_eq!(line(7)["own"]["constraints"]["made"], 0);
    assert_eq!(
        line(7)["total"]["constraints"],
        json!({"made": 14, "kept": 7})
    );
}

#[test]
fn the_library_works_for_the_line_that_calls_it() {
    let model =
        "include \"globals.mzn\";\narray[1..5] of var 1..9: x;\nconstraint all_different(x);\n";
    assert_eq!(
        row(&profile("m.mzn", model, ""), "lines", "line", 3)["own"]["constraints"]["kept"],
        10
    );
}

#[test]
fn every_report_is_written_for_bytecode_too() {
    let folder = Folder::with(&[("<a&b>.uzn", CHAIN)]);
    folder.output("compile <a&b>.uzn -o m.uzb");
    let report = |format: &str| {
        folder.output(&format!(
            "profile m.uzb -D n=7 --weight constraints --format {format}"
        ))
    };
    assert_eq!(
        report("folded"),
        "main (<a&b>.uzn:7);apart (<a&b>.uzn:2) 7\nmain (<a&b>.uzn:7);apart (<a&b>.uzn:3) 7\n"
    );
    assert!(report("svg").contains("apart (&lt;a&amp;b&gt;.uzn:2)"));
    assert!(report("table").contains("7/7  <a&b>.uzn:2  constraint int_ne(a, b);"));
    assert!(report("opcodes").contains("Index1"));
    assert!(
        report("disasm")
            .lines()
            .any(|line| line.trim_start().starts_with("7 ") && line.contains("int_ne"))
    );
}

#[cfg(unix)]
#[test]
fn a_run_that_is_stopped_still_has_its_profile() {
    let folder = Folder::with(&[("m.uzn", ENDLESS)]);
    for ran in [
        folder.uzn("profile m.uzn -t 500"),
        interrupted(folder.command("profile m.uzn")),
    ] {
        assert!(
            ran.code == Some(1) && ran.out.contains("m.uzn:1"),
            "{ran:?}"
        );
    }
}

#[test]
fn the_heap_does_not_grow_with_the_iterations() {
    let scratch = "array[int] of par int: scratch = [j | j in 1..200];";
    let models = [
        format!(
            "function par int: main(par int: n) = let {{
               array[int] of par int: all = [let {{ {scratch} }} in length(scratch) | i in 1..n];
             }} in sum(all);"
        ),
        format!(
            "function par int: main(par int: n) = carry(n, [0]);
             function par int: carry(par int: n, array[int] of par int: last) = let {{
               {scratch} par bool: end = eq(n, 0); par int: m = sub(n, 1);
             }} in if end then last[1] else carry(m, scratch) endif;"
        ),
        format!(
            "function par int: main(par int: n) = let {{
               {scratch} par bool: end = le(n, 1); par int: m = div(n, 2);
             }} in if end then scratch[1] else let {{ par int: a = main(m); par int: b = main(m); }} in add(a, b) endif;"
        ),
    ];
    for model in &models {
        assert!(peak_heap(model, 1000) < 30_000, "{model}");
    }
}

#[test]
fn a_gathered_value_outlives_the_scratch_around_it() {
    let model = "function par int: main(par int: n) = let {
        array[int] of tuple(par set of int, par int): all = [let {
          array[int] of par int: scratch = [j | j in 1..200];
          par set of int: own = {i, scratch[200]};
        } in (own, i) | i in 1..n];
        array[int] of par int: least = [min(pair.1) | pair in all];
      } in sum(least);";
    assert!(peak_heap(model, 100) < 20_000);
    assert_eq!(
        Folder::with(&[("m.uzn", model)]).output("run m.uzn -D n=100"),
        "5050\n"
    );
}
