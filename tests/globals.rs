//! Each global constraint against brute force: plain, negated and reified.
//!
//! In a case file, `given` declares variables and `fixed` adds data. Each indented line after them
//! is `call <=> meaning`, where the meaning is evaluated on fixed values and uses no global, or
//! `call !! words` for a call that must be refused. A line indented further continues the last.

use std::collections::BTreeSet;
use std::fs;
use std::process::{Command, Output};

const MEANINGS: &str = include_str!("globals/meanings.mzn");
const EMBEDDED: &[&str] = &[];
const DECOMPOSED: &[&str] = &["-G", "std"];

#[derive(Clone, Default)]
struct Given {
    variables: Vec<String>,
    data: String,
}

impl Given {
    /// Prints, for each solution, what `meaning` says of it, and then its values.
    fn model(&self, meaning: &str, items: &str) -> String {
        let names = self
            .variables
            .iter()
            .filter_map(|variable| variable.rsplit(' ').next());
        let values = names.map(|name| format!("fix({name})")).collect::<Vec<_>>();
        format!(
            "include \"globals.mzn\";\n{MEANINGS}{data}\n{variables};\n{items}\n\
             test meaning({parameters}) = {meaning};\n\
             output [show(meaning({arguments})), \" \", show({shown})];",
            data = self.data,
            variables = self.variables.join(";\n"),
            parameters = self.variables.join(", ").replace("var ", ""),
            arguments = values.join(", "),
            shown = values.join("), \" \", show("),
        )
    }
}

fn run(model: &str, options: &[&str]) -> Output {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("case.mzn");
    fs::write(&path, model).unwrap();
    let mut uzn = Command::new(env!("CARGO_BIN_EXE_uzn"));
    uzn.args(["solve", "-a"]).args(options).arg(path);
    uzn.output().unwrap()
}

fn solutions(model: &str, options: &[&str]) -> Result<BTreeSet<String>, String> {
    let output = run(model, options);
    let text = String::from_utf8_lossy(&output.stdout);
    let mut parts: Vec<_> = text.split("----------").map(str::trim).collect();
    match parts.pop() {
        Some("==========" | "=====UNSATISFIABLE=====") => {
            Ok(parts.into_iter().map(Into::into).collect())
        }
        _ => Err(String::from_utf8_lossy(&output.stderr).into()),
    }
}

fn agree(what: &str, found: &BTreeSet<String>, expected: &BTreeSet<String>) -> Result<(), String> {
    let extra = found.difference(expected).next();
    let lost = expected.difference(found).next();
    match (extra, lost) {
        (None, None) => Ok(()),
        _ => Err(format!("{what}: admits {extra:?}, loses {lost:?}")),
    }
}

fn check_meaning(given: &Given, call: &str, meaning: &str, options: &[&str]) -> Result<(), String> {
    let solve = |items: &str| solutions(&given.model(meaning, items), options);
    let all = solve("")?;
    let (holding, failing) = all
        .iter()
        .cloned()
        .partition(|line| line.starts_with("true"));
    agree("plain", &solve(&format!("constraint {call};"))?, &holding)?;
    agree(
        "negated",
        &solve(&format!("constraint not ({call});"))?,
        &failing,
    )?;

    let reified = solve(&format!(
        "var bool: holds = ({call}); output [\"\\(holds) \"];"
    ))?;
    let verdict = |line: &String| format!("{} {line}", holding.contains(line));
    agree("reified", &reified, &all.iter().map(verdict).collect())
}

fn check_refusal(given: &Given, call: &str, words: &str) -> Result<(), String> {
    let output = run(
        &given.model("true", &format!("constraint {call};")),
        DECOMPOSED,
    );
    let message = String::from_utf8_lossy(&output.stderr);
    if output.status.code() == Some(1) && message.contains(words) {
        Ok(())
    } else {
        Err(format!("not refused in those words: {message}"))
    }
}

fn check_file(name: &str, options: &[&str]) {
    let path = format!("{}/tests/globals/{name}.cases", env!("CARGO_MANIFEST_DIR"));
    let text = fs::read_to_string(path).unwrap().replace("\n    ", " ");
    let mut given = Given::default();
    let mut outcomes = Vec::new();
    for line in text.lines().filter(|line| !line.is_empty()) {
        if let Some(variables) = line.strip_prefix("given ") {
            let variables = variables.split("; ").map(Into::into).collect();
            given = Given {
                variables,
                data: String::new(),
            };
        } else if let Some(data) = line.strip_prefix("fixed ") {
            given.data = format!("{data};");
        } else if let Some((call, words)) = line.split_once(" !! ") {
            outcomes.push((call, check_refusal(&given, call, words)));
        } else {
            let (call, meaning) = line.split_once(" <=> ").expect(line);
            outcomes.push((call, check_meaning(&given, call, meaning, options)));
        }
    }
    assert!(!outcomes.is_empty());
    let failures: Vec<_> = outcomes
        .into_iter()
        .filter_map(|(call, outcome)| Some(format!("{call}\n    {}", outcome.err()?)))
        .collect();
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

fn check_on_gecode(name: &str, library: &str) {
    if Command::new("fzn-gecode").arg("-help").output().is_ok() {
        check_file(name, &["--solver", "gecode", "-G", library]);
    } else {
        assert!(std::env::var_os("CI").is_none(), "Gecode is missing");
        println!("skipped: Gecode is missing");
    }
}

#[test]
fn hooks_reach_a_solver_library_and_reification_does_not() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name, text| fs::write(folder.path().join(name), text).unwrap();
    write(
        "fzn_all_different_int.mzn",
        "predicate fzn_all_different_int(array[int] of var int: x);",
    );
    write(
        "circuit.mzn",
        "predicate circuit(array[int] of var int: x);",
    );
    let flatten = |constraint| {
        let model = tempfile::Builder::new().suffix(".mzn").tempfile().unwrap();
        let items = "include \"globals.mzn\"; array[1..3] of var 1..3: x; var bool: b;";
        fs::write(&model, format!("{items} constraint {constraint};")).unwrap();
        let mut uzn = Command::new(env!("CARGO_BIN_EXE_uzn"));
        uzn.args(["run", "-G"]).arg(folder.path()).arg(model.path());
        String::from_utf8(uzn.output().unwrap().stdout).unwrap()
    };
    assert!(flatten("alldifferent(x)").contains("constraint fzn_all_different_int("));
    assert!(flatten("circuit(x)").contains("constraint circuit("));
    let reified = flatten("b <-> alldifferent(x) /\\ circuit(x)");
    assert!(reified.contains("_reif("));
    assert!(!reified.contains("constraint fzn_") && !reified.contains("constraint circuit"));
}

macro_rules! tests {
    ($($name:ident: $check:expr;)*) => { $(#[test] fn $name() { $check })* };
}

tests! {
    counting: check_file("counting", DECOMPOSED);
    graphs: check_file("graphs", DECOMPOSED);
    ordering: check_file("ordering", DECOMPOSED);
    relations: check_file("relations", DECOMPOSED);
    scheduling: check_file("scheduling", DECOMPOSED);
    refusals: check_file("refusals", DECOMPOSED);
    floats: check_on_gecode("floats", "gecode");
    native_in_the_embedded_solver: check_file("native", EMBEDDED);
    native_in_gecode: check_on_gecode("native", "gecode");
}
