//! Where included files are found, and whose definitions win.

use microzinc_minizinc_types::{ExprKind, Origin};

use crate::{checked, print};

fn tree(files: &[(&str, &str)]) -> String {
    checked(files, |_, program| print::program(program)).unwrap_or_else(|errors| errors)
}

#[test]
fn a_file_is_found_beside_its_includer_or_in_an_include_folder_and_read_once() {
    let files = [
        (
            "a/model.mzn",
            r#"include "parts/b.mzn"; include "c.mzn"; int: a = b + c;"#,
        ),
        (
            "a/parts/b.mzn",
            r#"include "../model.mzn"; include "./../parts/../parts/d.mzn"; int: b;"#,
        ),
        ("a/parts/d.mzn", r#"include "b.mzn";"#),
        ("extra/c.mzn", "int: c;"),
    ];
    assert_eq!(tree(&files), "int: a = (+b +c)\nint: b\nint: c");
}

#[test]
fn a_model_named_like_a_global_includes_the_library() {
    let model = r#"include "circuit.mzn"; constraint circuit([2, 1]);"#;
    assert_eq!(
        tree(&[("circuit.mzn", model)]),
        "constraint circuit([2, 1])"
    );
}

#[test]
fn the_models_definition_comes_before_the_solvers_and_that_before_the_standard_one() {
    let call = r#"include "circuit.mzn"; array[int] of var int: x = []; constraint circuit(x);"#;
    let own = format!("{call} predicate circuit(array[int] of var int: x) = true;");
    let solver = (
        "solver/circuit.mzn",
        "predicate circuit(array[int] of var int: x);",
    );
    let origin = |files: &[_]| {
        checked(files, |_, program| match program.constraints()[0].kind {
            ExprKind::Call(id, _) => (
                program.function(id).origin,
                program.standard(id).unwrap().is_some(),
            ),
            _ => panic!("not a call"),
        })
    };
    assert_eq!(
        origin(&[("model.mzn", call)]),
        Ok((Origin::Standard, false))
    );
    assert_eq!(
        origin(&[("model.mzn", call), solver]),
        Ok((Origin::Solver, true))
    );
    assert_eq!(
        origin(&[("model.mzn", &own), solver]),
        Ok((Origin::Model, true))
    );
}

#[test]
fn a_solvers_own_file_is_read_only_when_it_is_included() {
    let own = ("solver/own.mzn", "predicate own(var int: x);");
    assert!(
        tree(&[("model.mzn", "constraint own(1);"), own]).contains("there is no function `own`")
    );
    let model = r#"include "own.mzn"; constraint own(1);"#;
    assert!(tree(&[("model.mzn", model), own]).ends_with("Solver var bool: own(var int: x)"));
}

#[test]
fn a_twin_has_the_names_of_its_predicates_parameters() {
    let model = "var int: x; constraint p(high: x);
        predicate p(var int: low) = true; predicate p_reif(var int: low, var bool: b) = b;
        predicate p(var int: high) = true; predicate p_reif(var int: high, var bool: b) = b;";
    let names = checked(&[("model.mzn", model)], |_, program| {
        let ExprKind::Call(id, _) = program.constraints()[0].kind else {
            panic!("not a call")
        };
        assert_eq!(program.twin(id, "_imp"), Ok(None));
        let twin = program.twin(id, "_reif").unwrap().unwrap();
        program.function(twin).parameters[0].binding.name.to_owned()
    });
    assert_eq!(names.as_deref(), Ok("high"));
}
