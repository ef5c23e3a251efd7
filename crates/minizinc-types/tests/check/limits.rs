//! Large models are checked without deep recursion, and deep ones are refused.

use microzinc_minizinc_syntax::MAX_NESTING;

use crate::checked;

fn errors(model: String) -> Option<String> {
    let check = move || checked(&[("model.mzn", &model)], |_, _| ()).err();
    std::thread::Builder::new()
        .stack_size(64 << 20)
        .spawn(check)
        .unwrap()
        .join()
        .unwrap()
}

#[test]
fn long_chains_of_associative_operators_are_taken() {
    let chains = [
        ("x", " - ", 100_000),
        ("x > 1", " \\/ ", 20_000),
        ("[x]", " ++ ", 20_000),
        ("x", " * ", 5000),
        ("{1}", " union ", 5000),
    ];
    for (operand, op, count) in chains {
        assert_eq!(
            errors(format!(
                "var int: x; any: y = {};",
                vec![operand; count].join(op)
            )),
            None
        );
    }
}

#[test]
fn a_long_chain_of_definitions_or_calls_is_taken() {
    let definitions = (0..20_000).map(|i| format!("int: x{i} = x{};", i + 1));
    assert_eq!(
        errors(definitions.collect::<String>() + "int: x20000;"),
        None
    );
    let calls = (0..5000).map(|i| format!("test f{i}() = f{}();", i + 1));
    assert_eq!(
        errors(calls.collect::<String>() + "test f5000() = true; constraint f0();"),
        None
    );
}

#[test]
fn what_is_too_deep_is_refused() {
    let inferred = (0..4 * MAX_NESTING).map(|i| format!("any: x{i} = x{};\n", i + 1));
    assert!(
        errors(inferred.collect())
            .unwrap()
            .contains("depends on others more than")
    );
    let quotient = vec!["2"; 2 * MAX_NESTING].join(" div ");
    assert!(
        errors(format!("int: x = {quotient};"))
            .unwrap()
            .contains("is too deep")
    );
}

#[test]
fn a_long_let_is_taken() {
    let items: String = (0..50_000).map(|i| format!("int: x{i} = n;")).collect();
    assert_eq!(
        errors(format!("int: n; int: y = let {{ {items} }} in x0;")),
        None
    );
}

#[test]
fn only_the_first_hundred_errors_are_reported() {
    let errors = errors("constraint unknown;\n".repeat(1000)).unwrap();
    assert_eq!(errors.matches("is not declared").count(), 100);
}
