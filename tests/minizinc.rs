//! MiniZinc models, each with what it must give.
//!
//! In a case file a line `%% title` starts a model. A line that starts with one of these marks is
//! an expectation:
//!
//! | Mark | Expects |
//! |---|---|
//! | `%>` | A solution, white space aside; these are all of them. `%> none` for none. |
//! | `%!` | An error that has these words. |
//! | `%=` | The names of the FlatZinc constraints, sorted. |
//! | `%~` | This text in the MicroZinc, white space and the numbers of names aside. |
//!
//! The MicroZinc of each model that runs must also give the same FlatZinc by itself.

#![cfg(feature = "embedded")]

use std::fs;
use std::path::Path;
use std::process::Command;

/// Standard output, or else standard error after the exit status 1.
fn uzn(arguments: &[&str], file: &Path) -> Result<String, String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_uzn"));
    let output = command.args(arguments).arg(file).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    match output.status.code() {
        Some(0) => Ok(text(output.stdout)),
        Some(1) => Err(text(output.stderr)),
        _ => panic!("{}", text(output.stderr)),
    }
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

fn sorted(texts: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut texts: Vec<_> = texts.into_iter().collect();
    texts.sort();
    texts
}

fn same<T: PartialEq + std::fmt::Debug>(found: T, expected: T) -> Result<(), String> {
    (found == expected)
        .then_some(())
        .ok_or_else(|| format!("found {found:?}, expected {expected:?}"))
}

fn has(text: &str, part: &str) -> Result<(), String> {
    (text.contains(part).then_some(())).ok_or_else(|| format!("no `{part}` in:\n{text}"))
}

fn solutions(model: &Path) -> Result<Vec<String>, String> {
    let text = uzn(&["solve", "-a", "-G", "std"], model)?;
    let mut parts: Vec<_> = text.split("----------").map(squeezed).collect();
    match parts.pop().unwrap().as_str() {
        "==========" => Ok(sorted(parts)),
        "=====UNSATISFIABLE=====" => Ok(vec!["none".into()]),
        status => Err(format!("the search ended with `{status}`")),
    }
}

fn constraints(flatzinc: &str) -> String {
    let name = |line: &str| Some(line.strip_prefix("constraint ")?.split_once('(')?.0.into());
    sorted(flatzinc.lines().filter_map(name)).join(" ")
}

/// `x_12` as `x`.
fn unnumbered(text: &str) -> String {
    let mut parts = text.split('_');
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |text, part| {
        let rest = part.trim_start_matches(|c: char| c.is_ascii_digit());
        text + if rest.len() < part.len() { "" } else { "_" } + rest
    })
}

fn check(case: &str, folder: &Path) -> Result<(), String> {
    let marked = |mark| {
        case.lines()
            .filter_map(move |line| line.strip_prefix(mark))
            .map(str::trim)
    };
    let (model, lowered) = (folder.join("case.mzn"), folder.join("case.uzn"));
    fs::write(&model, format!("% {case}")).unwrap();
    if let Some(words) = marked("%!").next() {
        return has(
            &uzn(&["solve", "-G", "std"], &model)
                .err()
                .ok_or("accepted")?,
            words,
        );
    }
    assert!(
        ["%>", "%=", "%~"]
            .into_iter()
            .any(|mark| marked(mark).count() > 0)
    );
    if marked("%>").count() > 0 {
        same(solutions(&model)?, sorted(marked("%>").map(squeezed)))?;
    }
    let flatzinc = uzn(&["run"], &model)?;
    marked("%=").try_for_each(|names| same(constraints(&flatzinc).as_str(), names))?;

    uzn(
        &["compile", "--emit", "uzn", "-o", lowered.to_str().unwrap()],
        &model,
    )?;
    let text = squeezed(&unnumbered(&fs::read_to_string(&lowered).unwrap()));
    marked("%~").try_for_each(|part| has(&text, &squeezed(part)))?;
    same(uzn(&["run"], &lowered)?, flatzinc)
}

fn check_file(cases: &str) {
    let folder = tempfile::tempdir().unwrap();
    let failures = cases.split("%% ").skip(1).filter_map(|case| {
        let title = case.lines().next()?;
        Some(format!("{title}: {}", check(case, folder.path()).err()?))
    });
    let failures: Vec<_> = failures.collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

macro_rules! case_files {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            check_file(include_str!(concat!("minizinc/", stringify!($name), ".cases")));
        }
    )*};
}

case_files!(access conditionals declarations functions library lowering optional partiality);
