//! Runs the commands that the README and the tutorial show.

use std::path::Path;

use crate::common::{Folder, has_gecode};
use crate::shell;

fn beside_examples() -> Folder {
    let folder = Folder::with(&[]);
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    std::os::unix::fs::symlink(examples, folder.path("examples")).unwrap();
    folder
}

fn printed_by(folder: &Folder, line: &str) -> String {
    let ran = shell(folder, line);
    assert_eq!((ran.code, ran.err.as_str()), (Some(0), ""), "{line}");
    ran.out
}

#[test]
fn the_readme_commands_succeed() {
    let readme = include_str!("../../README.md").replace("cargo run --release --", "uzn");
    let commands: Vec<_> = readme
        .lines()
        .filter(|line| line.starts_with("uzn "))
        .collect();
    assert!(commands[0].starts_with("uzn solve"));
    let folder = beside_examples();
    for line in commands
        .into_iter()
        .filter(|line| !line.contains("gecode") || has_gecode())
    {
        let printed = printed_by(&folder, line);
        assert_eq!(
            printed.contains("----------"),
            line.starts_with("uzn solve"),
            "{line}"
        );
    }
}

/// `…` stands for any text.
#[test]
fn the_tutorial_shows_what_is_printed() {
    let folder = beside_examples();
    let steps: Vec<_> = include_str!("../../docs/tutorial.md")
        .split("\n$ ")
        .skip(1)
        .collect();
    assert!(!steps.is_empty());
    for step in steps {
        let step = step.split("```").next().unwrap();
        let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
        let printed = printed_by(&folder, line);
        if shown.contains('…') {
            let rest = shown
                .split('…')
                .try_fold(&printed[..], |rest, part| Some(rest.split_once(part)?.1));
            assert!(rest.is_some(), "{line} printed\n{printed}");
        } else {
            assert_eq!(printed, shown, "{line}");
        }
    }
}
