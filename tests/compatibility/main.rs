//! Runs bytecode that releases wrote. A file here is never replaced: a new format gets a new folder.
//!
//! Each `.uzb` is one of the examples, and holds its source.

#[path = "../common/mod.rs"]
mod common;

use common::Folder;

fn run(file: &str, command: &str, data: &str) -> String {
    let path = format!("{}/tests/compatibility/{file}", env!("CARGO_MANIFEST_DIR"));
    let ran = common::Ran::from(
        Folder::with(&[])
            .command(command)
            .args([&path, "-D", data])
            .output()
            .unwrap(),
    );
    assert_eq!(ran.code, Some(0), "{}", ran.err);
    ran.out
}

#[test]
fn version_1_flattens() {
    let flatzinc = run("1/queens.uzb", "run", "n = 10");
    assert_eq!(
        flatzinc
            .lines()
            .filter(|line| line.starts_with("constraint"))
            .count(),
        3 * 45
    );
}

#[cfg(feature = "embedded")]
#[test]
fn version_1_solves_and_shows_its_output() {
    let data =
        "Guest = {Al, Bea, Cy}; tables = 2; seats = 2; friends = [(Al, Cy)]; rivals = [(Al, Bea)]";
    assert_eq!(
        run("1/seating.uzb", "solve", data),
        "Table 1: [Al, Cy]\nTable 2: [Bea]\n1 pairs of friends sit together.\n----------\n==========\n"
    );
}

#[cfg(feature = "embedded")]
#[test]
fn version_1_searches() {
    assert_eq!(
        run("1/queens-casper.uzb", "solve -a", "n = 6")
            .matches("----------")
            .count(),
        4
    );
}
