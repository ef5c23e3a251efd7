//! `uzn solve`, on the embedded solver and on Gecode.

use crate::PAIRS;
use crate::common::{Folder, has_gecode};

fn sorted(stream: &str) -> Vec<&str> {
    let mut parts: Vec<_> = stream.split("----------\n").collect();
    parts.sort_unstable();
    parts
}

const ALL_PAIRS: [&str; 4] = [
    "==========\n",
    "x = 1;\ny = 2;\n",
    "x = 1;\ny = 3;\n",
    "x = 2;\ny = 3;\n",
];

#[test]
fn gecode_gives_every_solution_and_leaves_no_file() {
    if has_gecode() {
        let folder = Folder::with(&[("m.uzn", PAIRS)]);
        assert_eq!(
            sorted(&folder.output("solve m.uzn -D n=3 -a --solver gecode")),
            ALL_PAIRS
        );
        assert_eq!(folder.names(), ["m.uzn"]);
    }
}

#[cfg(feature = "embedded")]
#[test]
fn the_embedded_solver_needs_nothing_on_the_path() {
    let ran = Folder::with(&[("m.uzn", PAIRS)])
        .command("solve m.uzn -D n=3 -a")
        .env("PATH", "")
        .output()
        .unwrap();
    assert_eq!(sorted(&String::from_utf8_lossy(&ran.stdout)), ALL_PAIRS);
}

#[test]
fn an_inconsistent_model_is_an_answer_with_its_cause() {
    let ran = Folder::with(&[("m.uzn", PAIRS)]).uzn("solve m.uzn -D n=1");
    assert_eq!(
        (ran.code, ran.out.as_str()),
        (Some(0), "=====UNSATISFIABLE=====\n")
    );
    assert!(ran.err.contains("--> m.uzn:4:"), "{}", ran.err);
}

#[test]
fn bytecode_for_one_solver_says_so_to_another() {
    if has_gecode() {
        let folder = Folder::with(&[("m.mzn", "var 1..2: x;")]);
        folder.output("compile m.mzn --solver gecode");
        assert!(
            folder
                .error("solve m.uzb")
                .contains("compiled for the solver `org.gecode.gecode`")
        );
        assert!(
            folder
                .output("solve m.uzb --solver gecode")
                .starts_with("x = ")
        );
    }
}

/// A folder with a model, an earlier output, and a script that `--solver s.msc` runs.
#[cfg(unix)]
fn with_solver(script: &str) -> Folder {
    let config = r#"{"id": "s", "executable": ["sh", "s.sh"], "needsStdlibDir": true}"#;
    Folder::with(&[
        ("m.mzn", "var 1..2: x;"),
        ("out", "earlier"),
        ("s.msc", config),
        ("s.sh", script),
    ])
}

#[cfg(unix)]
#[test]
fn a_solver_gets_its_own_flags_and_the_library_that_it_asks_for() {
    let folder = with_solver(r#"printf '%%'; printf '%s|' "$@""#);
    let line = "mkdir -p lib/std; MZN_STDLIB_DIR=lib uzn solve m.mzn --solver s.msc \
        --fzn-flags '-node 5' --fzn-flag 'a b'";
    let ran = crate::shell(&folder, line);
    assert!(
        ran.out.starts_with("%-node|5|a b|--stdlib-dir|lib|"),
        "{ran:?}"
    );
}

#[cfg(unix)]
#[test]
fn a_solver_that_fails_leaves_the_output_as_it_was() {
    for (script, complaint) in [
        (
            "echo 'x = 1;'; echo ----------; kill -9 $$",
            "failed (signal: 9",
        ),
        ("echo 'Hello, world'", "no part of a solution"),
    ] {
        let folder = with_solver(script);
        let error = folder.error("solve m.mzn --solver s.msc -a -o out");
        assert!(error.contains(complaint), "{error}");
        assert_eq!(folder.read("out"), "earlier");
    }
    let error = with_solver("").error("solve m.mzn --solver absent");
    assert!(error.contains("there is no solver `absent`"), "{error}");
}
