//! The rules of MicroZinc, as programs with what `uzn` must say about them.
//!
//! A `.cases` file holds programs, each after a line `%%% title`. Within a program:
//!
//! | Line | Meaning |
//! |---|---|
//! | `%$ arguments` | The command; `run` if there is none. Solutions are sorted, one to a line. |
//! | `%> text` | These lines are all that it prints. `BLESS=1` rewrites them. |
//! | `%+ text`, `%- text` | What it prints has this in it, or has not. |
//!
//! A program that runs must also print the same from its `.uzb`, and from the printer's text.

#![cfg(feature = "embedded")]

mod documents;

use std::fs;
use std::path::Path;
use std::process::Command;

macro_rules! suites {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            run_suite(concat!("tests/language/", stringify!($name), ".cases"));
        }
    )*};
}

suites!(
    syntax,
    syntax_errors,
    typing,
    type_errors,
    evaluation,
    constraints
);

fn run_suite(path: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    let text = fs::read_to_string(&path).unwrap();
    let mut faults = Vec::new();
    let mut blessed = Vec::new();
    for case in text.split("%%% ").skip(1) {
        let (title, program) = case.split_once('\n').unwrap();
        let printed = run_everywhere(program, &mut |fault| {
            faults.push(format!("{title}: {fault}"))
        });
        if !meets_expectation(program, &printed) {
            faults.push(format!("{title}: it printed\n{printed}"));
        }
        blessed.push(format!("%%% {title}\n{}\n", bless(program, &printed)));
    }
    if std::env::var_os("BLESS").is_some() {
        fs::write(path, blessed.join("\n")).unwrap();
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

fn marked<'a>(program: &'a str, mark: &'a str) -> impl Iterator<Item = &'a str> {
    let lines = program
        .lines()
        .filter_map(move |line| line.strip_prefix(mark));
    lines.map(|line| line.strip_prefix(' ').unwrap_or(line))
}

fn is_exact(program: &str) -> bool {
    marked(program, "%+").next().is_none()
}

fn meets_expectation(program: &str, printed: &str) -> bool {
    (!is_exact(program) || marked(program, "%>").eq(printed.lines()))
        && marked(program, "%+").all(|text| printed.contains(text))
        && marked(program, "%-").all(|text| !printed.contains(text))
}

fn without_expectation(program: &str) -> Vec<String> {
    let lines = program
        .trim_end()
        .lines()
        .filter(|line| !line.starts_with("%>"));
    lines.map(String::from).collect()
}

fn bless(program: &str, printed: &str) -> String {
    let mut lines = without_expectation(program);
    if is_exact(program) {
        lines.extend(
            printed
                .lines()
                .map(|line| format!("%> {line}").trim_end().into()),
        );
    }
    lines.join("\n")
}

/// What the command prints for the source. Its other forms are compared with that.
fn run_everywhere(program: &str, report: &mut impl FnMut(String)) -> String {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(
        folder.join("case.uzn"),
        without_expectation(program).join("\n"),
    )
    .unwrap();
    let command = marked(program, "%$").next().unwrap_or("run");
    let (status, printed) = uzn(folder, &format!("{command} case.uzn"));
    if status != i32::from(printed.starts_with("error")) {
        report(format!("the exit status is {status}"));
    }
    if status == 0 {
        for form in ["uzb", "uzn"] {
            uzn(
                folder,
                &format!("compile case.uzn --emit {form} -o again.{form}"),
            );
            let (_, again) = uzn(folder, &format!("{command} again.{form}"));
            if again != printed {
                report(format!(
                    "as {form}, it printed\n{again}\nand not\n{printed}"
                ));
            }
        }
    }
    printed
}

/// The exit status, and both output streams.
fn uzn(folder: &Path, arguments: &str) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_uzn"));
    let output = command
        .current_dir(folder)
        .args(arguments.split(' '))
        .output()
        .unwrap();
    let mut printed = String::from_utf8([&output.stderr[..], &output.stdout].concat()).unwrap();
    if output.status.success() && arguments.starts_with("solve") {
        let solutions = String::from_utf8(output.stdout).unwrap();
        let solutions = solutions.split("----------\n");
        let mut solutions: Vec<_> = solutions
            .map(|each| each.trim().replace('\n', " "))
            .collect();
        let status = solutions.pop();
        solutions.sort();
        solutions.extend(status.filter(|status| !status.is_empty()));
        printed = solutions.join("\n");
    }
    (output.status.code().unwrap_or(-1), printed)
}
