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
