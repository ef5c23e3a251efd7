use microzinc_flatzinc::Builtin::*;
use microzinc_flatzinc::{Kind, Term};
use microzinc_store::Relation::Le;
use microzinc_values::ranges::ALL;

use crate::{ONE, Test};

/// A function that gives its argument, and keeps that below 4.
fn small(test: &mut Test, x: Term) -> Term {
    test.open_scope();
    let result = test.new_int(&[[0, 3]]);
    test.call(IntEq, &[result, x]);
    test.close_scope(&[result]).unwrap();
    result
}

#[test]
fn an_unused_result_takes_its_constraints_with_it() {
    let mut test = Test::new();
    let [x] = test.ints(["x"], [0, 9]);
    let inner = small(&mut test, x);
    let outer = small(&mut test, inner);
    test.value(IntTimes, &[outer, x]);
    assert_eq!(test.text(), "var 0..9: x ::output_var;\nsolve satisfy;\n");
}

#[test]
fn a_use_counts_even_if_it_is_entailed() {
    let mut test = Test::new();
    let [x] = test.ints(["x"], [0, 9]);
    let result = small(&mut test, x);
    let next = test.total(&[(1, result), (1, ONE)]);
    test.require(Le, &[(1, next), (-100, ONE)]);
    assert_eq!(test.int_bounds(x), [0, 3]);
}

#[test]
fn an_output_needs_its_scope() {
    let mut test = Test::new();
    let [x] = test.ints(["x"], [0, 9]);
    let result = small(&mut test, x);
    test.show("result", Kind::Int, result);
    test.has_line("var 0..3: x ::output_var;");
}

#[test]
fn only_a_domain_that_restricts_keeps_the_scope() {
    let mut test = Test::new();
    let [x] = test.ints(["x"], [0, 9]);
    let result = small(&mut test, x);
    test.restrict_int(result, &[[0, 5]]).unwrap();
    assert_eq!(test.int_bounds(x), [0, 9]);
    test.restrict_int(result, &[[1, 5]]).unwrap();
    assert_eq!(test.int_bounds(x), [1, 3]);
}

#[test]
fn a_result_has_bounds_before_it_is_needed() {
    let mut test = Test::new();
    let [x, y] = test.ints(["x", "y"], [1, 3]);
    test.open_scope();
    let product = test.new_int(&[ALL]);
    test.call(IntTimes, &[x, y, product]);
    test.close_scope(&[product]).unwrap();
    assert_eq!(test.int_bounds(product), [1, 9]);
    test.show("product", Kind::Int, product);
    test.has_line("constraint int_times(x,y,product) ::defines_var(product);");
}

#[test]
fn a_scope_that_only_defines_its_result_costs_one_constraint() {
    let mut test = Test::new();
    let [x, y] = test.ints(["x", "y"], [1, 3]);
    test.open_scope();
    let is_less = test.new_bool();
    test.call(IntLtReif, &[x, y, is_less]);
    test.close_scope(&[is_less]).unwrap();
    assert_eq!(test.counts(), [3, 1]);
    assert!(test.calls().is_empty());
}

#[test]
fn a_result_too_narrow_for_its_function_restricts_only_if_needed() {
    let mut test = Test::new();
    let [x] = test.ints(["x"], [-5, 5]);
    test.open_scope();
    let size = test.new_int(&[[0, 2]]);
    test.call(IntAbs, &[x, size]);
    test.close_scope(&[size]).unwrap();
    assert!(test.calls().is_empty());
    test.call(IntLe, &[size, Term(9)]);
    assert_eq!(test.calls(), ["int_abs(x,X1)"]);
}

#[test]
fn a_long_chain_of_scopes_wakes_without_recursion() {
    let mut test = Test::new();
    let [x] = test.ints(["x"], [0, 9]);
    let last = (0..50_000).fold(x, |previous, _| small(&mut test, previous));
    test.call(IntNe, &[last, ONE]);
    assert_eq!(
        test.text(),
        "var {0,2,3}: x ::output_var;\nsolve satisfy;\n"
    );
}
