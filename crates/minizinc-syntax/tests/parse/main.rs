//! Each line of a `.txt` file here is parsed, and its snapshot shows the tree or the error.

mod print;

use bumpalo::Bump;
use microzinc_diagnostics::{SourceFile, Sources};
use microzinc_minizinc_syntax::{MAX_NESTING, parse};

const EXPRESSIONS: &str = include_str!("expressions.txt");
const ITEMS: &str = include_str!("items.txt");

fn outcome(text: &str) -> Result<String, String> {
    let mut sources = Sources::default();
    let file = sources.add(SourceFile::new("model.mzn", text.to_owned()));
    match parse(&Bump::new(), text, file, 0..text.len()) {
        Ok(items) => Ok(items.iter().map(print::item).collect::<Vec<_>>().join("; ")),
        Err(error) => Err(error.render(&sources, false)),
    }
}

fn trees(lines: &str, prefix: &str) -> String {
    let tree = |line| {
        outcome(&format!("{prefix}{line}")).unwrap().replacen(
            "constraint ",
            "",
            prefix.len().min(1),
        )
    };
    lines
        .lines()
        .map(|line| format!("{line}\n    {}\n", tree(line)))
        .collect()
}

#[test]
fn expressions() {
    insta::assert_snapshot!(trees(EXPRESSIONS, "constraint "));
}

#[test]
fn items() {
    insta::assert_snapshot!(trees(ITEMS, ""));
}

#[test]
fn errors() {
    let errors = include_str!("errors.txt")
        .lines()
        .map(|line| outcome(line).unwrap_err());
    insta::assert_snapshot!(errors.collect::<Vec<_>>().join("\n\n"));
}

#[test]
fn a_long_chain_is_not_deep() {
    let sum = vec!["x"; 100_000].join(" + ");
    assert_eq!(outcome(&format!("y = {sum}")), Ok(format!("y := ({sum})")));
}

#[test]
fn every_kind_of_nesting_has_a_limit() {
    let check = || {
        let nests = [
            ("(", ")"),
            ("[", "]"),
            ("f(", ")"),
            ("-", ""),
            ("", "[1]"),
            ("", " `f` 1"),
            ("\"\\(", ")\""),
            ("let {} in ", ""),
        ];
        for (open, close) in nests {
            let nested = |depth| {
                outcome(&format!(
                    "y = {}x{}",
                    open.repeat(depth),
                    close.repeat(depth)
                ))
            };
            assert!(nested(MAX_NESTING - 2).is_ok(), "{open}{close}");
            assert!(
                nested(2 * MAX_NESTING)
                    .unwrap_err()
                    .contains("nested more than"),
                "{open}{close}"
            );
        }
        assert!(
            outcome(&"list of ".repeat(2 * MAX_NESTING))
                .unwrap_err()
                .contains("nested more than")
        );
    };
    std::thread::Builder::new()
        .stack_size(64 << 20)
        .spawn(check)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn damaged_text_parses_or_is_refused_with_its_place() {
    let mut random = fastrand::Rng::with_seed(7);
    let expressions = EXPRESSIONS.lines().map(|line| format!("x = {line}"));
    let lines: Vec<Vec<char>> = (expressions.chain(ITEMS.lines().map(String::from)))
        .map(|line| line.chars().collect())
        .collect();
    let all = lines.concat();
    for _ in 0..5000 {
        let mut text = lines[random.usize(..lines.len())].clone();
        let (at, from) = (random.usize(..text.len()), random.usize(..all.len() - 3));
        let removed = at..text.len().min(at + random.usize(..4));
        text.splice(removed, all[from..from + random.usize(..4)].iter().copied());
        if let Err(error) = outcome(&String::from_iter(text)) {
            assert!(error.contains("model.mzn:1:"), "{error}");
        }
    }
}
