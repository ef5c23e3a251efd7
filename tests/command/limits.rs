//! A run that goes too far is stopped, and says where it was.

use crate::common::Folder;
use crate::{ENDLESS, interrupted};

#[test]
fn the_time_limit_says_which_line_was_running() {
    let folder = Folder::with(&[("m.uzn", ENDLESS)]);
    let error = folder.error("run m.uzn -t 500");
    assert!(
        error.contains("--> m.uzn:2:") && error.contains("the time limit was reached"),
        "{error}"
    );
    assert_eq!(folder.output("solve m.uzn -t 500"), "=====UNKNOWN=====\n");
}

#[test]
fn the_memory_limit_says_which_line_was_running() {
    let model = "predicate main() = let {\n  array[1..1000000000] of var bool: x;\n} in root;";
    let error = Folder::with(&[("m.uzn", model)]).error("run m.uzn --memory-limit 100");
    assert!(
        error.contains("--> m.uzn:2:") && error.contains("the memory limit of 100 MiB was reached"),
        "{error}"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_cap_on_memory_gives_an_error_and_no_abort() {
    let model =
        "function par int: main() = let { any: all = [i | i in 1..100000000000]; } in length(all);";
    let folder = Folder::with(&[("m.uzn", model)]);
    let ran = crate::shell(&folder, "ulimit -v 600000; exec uzn run m.uzn");
    assert!(ran.code == Some(1) && ran.err.contains("memory"), "{ran:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_cap_too_low_for_the_compiler_gives_an_error_and_no_panic() {
    let folder = Folder::with(&[("m.uzn", ENDLESS)]);
    let ran = crate::shell(&folder, "ulimit -v 250000; exec uzn check m.uzn");
    assert!(
        ran.code == Some(1) && ran.err.contains("out of memory"),
        "{ran:?}"
    );
}

/// The model is a pipe that nothing writes to, so compiling never ends.
#[cfg(unix)]
#[test]
fn the_limits_cover_compiling() {
    let folder = Folder::with(&[]);
    let ran = crate::shell(&folder, "mkfifo m.mzn; exec uzn solve m.mzn -t 1");
    assert_eq!(
        (ran.code, ran.out.as_str()),
        (Some(0), "=====UNKNOWN=====\n")
    );
    let error = folder.error("run m.mzn --memory-limit 0");
    assert!(
        error.contains("compiling was stopped\nthe memory limit"),
        "{error}"
    );
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_the_output_as_it_was() {
    let folder = Folder::with(&[("m.uzn", ENDLESS), ("out", "earlier")]);
    let ran = interrupted(folder.command("run m.uzn -o out"));
    assert!(
        ran.code == Some(1) && ran.err.contains("flattening was stopped"),
        "{ran:?}"
    );
    assert_eq!(folder.read("out"), "earlier");
}

#[test]
fn endless_recursion_meets_the_depth_limit() {
    let model = "function par int: main() = let { par int: n = main(); } in add(n, 1);";
    insta::assert_snapshot!(Folder::with(&[("m.uzn", model)]).error("run m.uzn"));
}

#[test]
fn an_array_past_the_limit_is_refused_at_once() {
    let model = "predicate main() = let { array[1..99999, 1..99999] of var bool: x; } in root;";
    let error = Folder::with(&[("m.uzn", model)]).error("run m.uzn");
    assert!(
        error.contains("an array has at most 2147483648 members"),
        "{error}"
    );
}

#[test]
fn a_long_chain_of_definitions_needs_few_registers() {
    let steps: String = (1..=70_000)
        .map(|i| format!("par int: s{i} = max(s{0}, s{0});", i - 1))
        .collect();
    let model = format!("function par int: main(par int: s0) = let {{ {steps} }} in s70000;");
    assert_eq!(
        Folder::with(&[("m.uzn", &model)]).output("run m.uzn -D s0=7"),
        "7\n"
    );
}
