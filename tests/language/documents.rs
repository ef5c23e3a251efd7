//! Keeps the manual's table of built-ins, its programs and the examples true.

use std::fs;
use std::path::Path;

use microzinc_types::{Builtin, Pattern};

use crate::{run_everywhere, uzn};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn the_table_of_builtins_is_the_real_one() {
    const HEAD: &str = "| Call | Result | Meaning |\n|---|---|---|\n";
    let row = |builtin: Builtin| {
        let parameters: Vec<_> = builtin
            .parameters()
            .iter()
            .map(Pattern::to_string)
            .collect();
        let (name, result, meaning) = (builtin.name(), builtin.result(), builtin.meaning());
        format!(
            "| `{name}({})` | `{result}` | {meaning} |\n",
            parameters.join(", ")
        )
    };
    let table: String = Builtin::all().map(row).collect();
    let path = root().join("docs/builtins.md");
    let page = fs::read_to_string(&path).unwrap();
    let (prose, documented) = page.split_once(HEAD).unwrap();
    if std::env::var_os("BLESS").is_some() {
        fs::write(path, format!("{prose}{HEAD}{table}")).unwrap();
    } else {
        assert!(
            documented == table,
            "run with BLESS=1 to update docs/builtins.md"
        );
    }
}

#[test]
fn the_programs_in_the_manual_run() {
    let page = fs::read_to_string(root().join("docs/language.md")).unwrap();
    let blocks: Vec<_> = page.split("```microzinc\n").skip(1).collect();
    assert!(!blocks.is_empty());
    for block in blocks {
        let (program, _) = block.split_once("```").unwrap();
        let printed = run_everywhere(program, &mut |fault| panic!("{fault}"));
        assert!(!printed.starts_with("error"), "{printed}");
    }
}

#[test]
fn the_examples_give_their_known_answers() {
    let run = |arguments| uzn(&root().join("examples"), arguments).1;
    assert_eq!(
        run("solve -a queens.uzn queens.dzn")
            .matches("q = ")
            .count(),
        92
    );
    assert!(run("solve knapsack.uzn knapsack.dzn").contains("value = 51;"));
    assert!(run("solve colouring.uzn colouring.dzn").contains("colours = 3;"));
    assert_eq!(run("run collatz.uzn -D n=1000"), "(871, 178)\n");
}
