//! Casper programs, through the `uzn` command.

#![cfg(feature = "embedded")]

#[path = "../common/mod.rs"]
mod common;
mod examples;
mod language;
mod lists;
mod random;
mod types;

use std::process::Command;

use common::Folder;
use serde_json::{Value, json};

/// The solutions that `uzn solve` prints, in order.
#[track_caller]
fn solutions(folder: &Folder, arguments: &str) -> Vec<Value> {
    let output = folder.output(&format!("solve --output-mode json {arguments}"));
    let mut parts: Vec<_> = output.split("----------\n").collect();
    parts.pop();
    let parse = |part| serde_json::from_str(part).unwrap();
    parts.into_iter().map(parse).collect()
}

/// A program on one variable `x` in `0..5`.
fn searching(search: &str) -> Folder {
    let text = format!("let x := _ in\nsolve({{constraints: 0 <= x <= 5, search: {search}}})");
    Folder::with(&[("a.csp", &text), ("loop.csp", "import('loop.csp')")])
}

/// Checks the values that each search gives `x`, in order.
#[track_caller]
fn assert_order(cases: &[(&str, &[i64])]) {
    for (search, order) in cases {
        let expected = Vec::from_iter(order.iter().map(|x| json!({"x": x})));
        let found = solutions(&searching(search), "-a a.csp");
        assert_eq!(found, expected, "{search}");
    }
}

/// Whether a program is installed. In CI it must be.
fn has(program: &str) -> bool {
    let is_there = Command::new(program).arg("--help").output().is_ok();
    if !is_there {
        assert!(std::env::var_os("CI").is_none(), "{program} is missing");
        eprintln!("skipped: {program} is missing");
    }
    is_there
}

/// Every solution that MiniSat finds of a program's CNF, as the values of its first output.
fn on_minisat(folder: &Folder, arguments: &str) -> Vec<Vec<bool>> {
    let mut cnf = folder.output(&format!("run --format dimacs {arguments}"));
    let numbers = |line: &str| {
        Vec::from_iter(
            line.split(' ')
                .filter_map(|it| it.trim().parse::<i64>().ok()),
        )
    };
    let shown = numbers(cnf.lines().next().unwrap());
    let mut found = Vec::new();
    loop {
        std::fs::write(folder.path("in.cnf"), &cnf).unwrap();
        let files = ["in.cnf", "out.txt"].map(|name| folder.path(name));
        Command::new("minisat").args(files).output().unwrap();
        let answer = folder.read("out.txt");
        let Some(model) = answer.strip_prefix("SAT\n").map(numbers) else {
            assert_eq!(answer.trim(), "UNSAT");
            found.sort();
            return found;
        };
        let values: Vec<_> = shown.iter().map(|it| !model.contains(&-it)).collect();
        for (literal, &value) in shown.iter().zip(&values) {
            cnf += &format!("{} ", if value { -literal } else { *literal });
        }
        cnf += "0\n";
        found.push(values);
    }
}
