//! The choice of built-ins, and the writers.

use microzinc_flatzinc::Builtin::*;
use microzinc_flatzinc::{Annotation, Arg, Format, Goal, Kind, Parameter, Predicate, Term};
use microzinc_store::Relation::{Le, Lt, Ne};

use crate::{ONE, Test, literals};

#[test]
fn a_relation_takes_the_sign_that_its_user_needs() {
    let mut test = Test::new();
    let [x, y, z] = test.ints(["x", "y", "z"], [1, 5]);
    let parts = [
        test.whether(Ne, &[(1, x), (-1, y)]),
        test.whether(Lt, &[(1, z), (-1, y)]),
    ];
    let both = test.and(&literals(&parts)).unwrap();
    test.show("b", Kind::Bool, both);
    assert_eq!(
        test.calls(),
        [
            "int_ne_reif(x,y,X3)",
            "int_lt_reif(z,y,X4)",
            "array_bool_and([X3,X4],b)"
        ]
    );
}

#[test]
fn a_sum_of_booleans_needs_no_integers() {
    let mut test = Test::new();
    let [a, b, c] = test.bools(["a", "b", "c"]);
    test.require(Le, &[(1, a), (1, b), (1, !c), (-1, ONE)]);
    assert_eq!(test.calls(), ["bool_lin_le([1,1,-1],[a,b,c],0)"]);
}

#[test]
fn optional_built_ins_go_only_to_a_target_that_has_them() {
    let calls = |mut test: Test| {
        let all = test.ints(["x", "y", "z"], [1, 5]);
        let most = test
            .define(Predicate::Builtin(ArrayIntMaximum), &[Arg::Array(&all)])
            .unwrap();
        test.show("m", Kind::Int, most);
        test.calls()
    };
    assert_eq!(calls(Test::new()), ["int_max(x,y,X3)", "int_max(z,X3,m)"]);
    assert_eq!(
        calls(Test::taking(&["array_int_maximum"])),
        ["array_int_maximum(m,[x,y,z])"]
    );
}

#[test]
fn a_small_exponent_picks_from_a_table() {
    let mut test = Test::new();
    let [y] = test.ints(["y"], [1, 3]);
    let power = test.value(IntPow, &[Term(3), y]);
    test.show("z", Kind::Int, power);
    assert_eq!(test.calls(), ["array_int_element(y,[3,9,27],z)"]);
}

#[test]
fn a_relation_is_half_reified_only_in_a_positive_context() {
    let mut test = Test::taking(&["int_lt_imp"]);
    let [x, y, z] = test.ints(["x", "y", "z"], [1, 5]);
    let parts = [
        test.whether(Lt, &[(1, x), (-1, y)]),
        test.whether(Lt, &[(1, y), (-1, z)]),
    ];
    test.clause(&parts);
    test.show("b", Kind::Bool, parts[1]);
    assert_eq!(
        test.calls(),
        [
            "int_lt_imp(x,y,X3)",
            "int_lt_reif(y,z,b)",
            "bool_clause([X3,b],[])"
        ]
    );
    test.has_line("predicate int_lt_imp(var int: p1,var int: p2,var bool: p3);");
}

#[test]
fn a_native_is_declared_and_its_array_written_once() {
    let mut test = Test::new();
    let [x, y] = test.ints(["x", "y"], [1, 5]);
    let among = test.declare(
        "among",
        &[Parameter::var(Kind::Int), Parameter::par(Kind::Int).array()],
    );
    let table = Arg::Array(&[Term(2), Term(4)]);
    let label = Annotation::Term(Kind::String, test.constant_string("a \"b\"\n"));
    test.push_annotation(Annotation::Call("label".into(), vec![label]));
    test.post(among, &[Arg::Term(x), table]).unwrap();
    test.pop_annotation();
    test.post_negated(among, &[Arg::Term(y), table]).unwrap();
    let expected = r#"predicate among(var int: p1,array [int] of int: p2);
predicate among_reif(var int: p1,array [int] of int: p2,var bool: p3);
var 1..5: x ::output_var;
var 1..5: y ::output_var;
array [1..2] of int: A0 = [2,4];
constraint among(x,A0) ::label("a \"b\"\n");
constraint among_reif(y,A0,false);
solve satisfy;
"#;
    assert_eq!(test.text(), expected);
}

#[test]
fn names_do_not_clash_and_the_objective_is_a_variable() {
    let mut test = Test::new();
    test.ints(["X2", "a b"], [1, 5]);
    test.set_goal(Kind::Int, Goal::Minimize(Term(7)));
    let expected = "var 1..5: X2 ::output_var;\nvar 1..5: Quoted_a_20b ::output_var;\nvar 7..7: X_2;\nsolve minimize X_2;\n";
    assert_eq!(test.text(), expected);
}

#[test]
fn nanozinc_and_json_say_what_defines_a_variable() {
    let mut test = Test::new();
    let [x] = test.ints(["x"], [-1, 2]);
    let size = test.value(IntAbs, &[x]);
    test.set_goal(Kind::Int, Goal::Maximize(size));
    let nanozinc = "var -1..2: x ::output_var;
var 0..2: X1 ::var_is_introduced ::is_defined_var;
  ↳ int_abs(x,X1);
solve maximize X1;
";
    assert_eq!(test.written(Format::NanoZinc), nanozinc);
    let json = serde_json::json!({
        "variables": {
            "x": {"type": "int", "domain": [[-1, 2]]},
            "X1": {"type": "int", "domain": [[0, 2]], "introduced": true, "defined": true},
        },
        "arrays": {},
        "constraints": [{"id": "int_abs", "args": ["x", "X1"], "defines": "X1"}],
        "output": ["x"],
        "solve": {"method": "maximize", "objective": "X1"},
        "version": "1.0",
    });
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&test.written(Format::Json)).unwrap(),
        json
    );
}
