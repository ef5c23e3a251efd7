use microzinc_flatzinc::Builtin::*;
use microzinc_flatzinc::{Arg, Kind, Predicate, Term};
use microzinc_store::Relation::{Eq, Le, Lt, Ne};
use microzinc_store::{Options, Store};

use crate::{ONE, Test, literals};

#[test]
fn unary_constraints_become_domains() {
    let mut test = Test::new();
    let [x] = test.ints(["x"], [0, 9]);
    test.require(Le, &[(2, x), (-11, ONE)]);
    test.require(Ne, &[(1, x), (-3, ONE)]);
    test.require(Lt, &[(-1, x)]);
    assert_eq!(
        test.text(),
        "var {1,2,4,5}: x ::output_var;\nsolve satisfy;\n"
    );
}

#[test]
fn a_definition_gives_bounds_and_is_shared() {
    let mut test = Test::new();
    let [x, y] = test.ints(["x", "y"], [-2, 3]);
    let product = test.value(IntTimes, &[x, y]);
    assert_eq!(test.int_bounds(product), [-6, 9]);
    assert_eq!(test.value(IntTimes, &[y, x]), product);
    assert!(test.calls().is_empty());
    test.restrict_int(product, &[[0, 4]]).unwrap();
    assert_eq!(test.calls(), ["int_times(x,y,X2)"]);
}

#[test]
fn a_relation_and_its_opposite_are_one() {
    let mut test = Test::new();
    let [x, y] = test.ints(["x", "y"], [1, 5]);
    let less = test.whether(Lt, &[(1, x), (-1, y)]);
    assert_eq!(test.whether(Le, &[(3, y), (-3, x)]), !less);
    let differ = test.whether(Ne, &[(1, x), (-1, y)]);
    assert_eq!(test.whether(Eq, &[(1, y), (-1, x)]), !differ);
    test.require(Ne, &[(1, y), (-1, x)]);
    assert_eq!(test.fixed(differ), Some(Term::TRUE));
}

#[test]
fn a_fixed_boolean_makes_its_definition_plain() {
    let mut test = Test::new();
    let [x, y, z] = test.ints(["x", "y", "z"], [1, 5]);
    let either = [
        test.whether(Eq, &[(1, x), (-1, y)]),
        test.whether(Le, &[(1, z), (-2, ONE)]),
    ];
    let either = test.or(&literals(&either)).unwrap();
    test.clause(&[!either]);
    assert_eq!(test.int_bounds(z), [3, 5]);
    assert_eq!(test.calls(), ["int_ne(x,y)"]);
}

#[test]
fn a_late_fact_reaches_earlier_constraints() {
    let mut test = Test::new();
    let [x, y] = test.ints(["x", "y"], [1, 5]);
    let [a, b] = test.bools(["a", "b"]);
    let differ = test.whether(Ne, &[(1, x), (-1, y)]);
    test.clause(&[!b, differ]);
    test.clause(&[!a, b]);
    test.clause(&[a]);
    assert_eq!(test.calls(), ["int_ne(x,y)"]);
    test.has_line("var bool: b ::output_var = true;");
}

#[test]
fn equating_a_definition_adds_no_constraint() {
    let mut test = Test::new();
    let [x, y, z] = test.ints(["x", "y", "z"], [1, 5]);
    let product = test.value(IntTimes, &[x, y]);
    test.equate(Kind::Int, z, product).unwrap();
    assert_eq!(test.calls(), ["int_times(x,y,z)"]);
    test.equate(Kind::Int, x, y).unwrap();
    test.has_line("var int: y ::output_var = x;");
}

#[test]
fn sums_and_disjunctions_go_into_their_users() {
    let mut test = Test::new();
    let [v, w, x, y, z] = test.ints(["v", "w", "x", "y", "z"], [1, 5]);
    let long = test.total(&[(1, v), (1, w), (2, x), (1, y)]);
    test.require(Ne, &[(1, long), (-1, z), (-1, x)]);
    let [a, b, c] = test.bools(["a", "b", "c"]);
    let both = test.and(&literals(&[a, b])).unwrap();
    test.clause(&[!both, c]);
    assert_eq!(
        test.calls(),
        [
            "int_lin_ne([1,1,1,1,-1],[v,w,x,y,z],0)",
            "bool_clause([c],[a,b])"
        ]
    );
}

#[test]
fn an_unused_partial_function_keeps_its_precondition() {
    let mut test = Test::new();
    let [x, i] = test.ints(["x", "i"], [-1, 5]);
    test.value(IntDiv, &[i, x]);
    let element = Predicate::Builtin(ArrayIntElement);
    let member = test
        .define(element, &[Arg::Term(i), Arg::Array(&[Term(7), Term(4)])])
        .unwrap();
    assert_eq!(test.int_domain(member), [[4, 4], [7, 7]]);
    assert_eq!(
        test.text(),
        "var {-1,1,2,3,4,5}: x ::output_var;\nvar 1..2: i ::output_var;\nsolve satisfy;\n"
    );
}

#[test]
fn an_inconsistency_names_its_origin() {
    let mut test = Test::new();
    let [x, y] = test.ints(["x", "y"], [1, 5]);
    test.set_origin(7);
    test.require(Ne, &[(1, x), (-1, y)]);
    test.set_origin(8);
    test.call(IntEq, &[x, ONE]);
    test.call(IntEq, &[y, ONE]);
    assert_eq!(test.finish().unwrap().inconsistency, Some(7));
    assert_eq!(test.calls(), ["bool_eq(false,true)"]);
}

#[test]
fn an_odd_total_of_even_terms_is_inconsistent() {
    let mut test = Test::new();
    let [x, y] = test.ints(["x", "y"], [0, 5]);
    test.require(Eq, &[(2, x), (2, y), (-3, ONE)]);
    assert!(test.inconsistency().is_some());
}

#[test]
fn without_simplification_constraints_stay_but_constants_fold() {
    let mut test = Test(Store::new(Options {
        simplify: false,
        ..Options::default()
    }));
    let [x, y] = test.ints(["x", "y"], [1, 5]);
    test.call(IntLe, &[x, Term(9)]);
    test.call(IntEq, &[x, y]);
    test.value(IntTimes, &[x, y]);
    assert_eq!(test.value(IntTimes, &[Term(2), Term(3)]), Term(6));
    assert_eq!(
        test.calls(),
        ["int_le(x,9)", "int_eq(x,y)", "int_times(x,y,X2)"]
    );
}

#[test]
fn an_equation_bounds_an_unbounded_float() {
    let mut test = Test::new();
    let [x, y] =
        [[1.0, 2.0], [f64::NEG_INFINITY, f64::INFINITY]].map(|bounds| test.new_float(&[bounds]));
    test.post_linear(
        Kind::Float,
        Eq,
        &[[3_f64.to_bits(), x.0], [(-2_f64).to_bits(), y.0]],
    )
    .unwrap();
    assert_eq!(test.float_bounds(y), [1.5, 3.0]);
}

#[test]
fn float_functions_have_bounds_that_hold_their_values() {
    type Unary = fn(f64) -> f64;
    type Binary = Box<dyn Fn(f64, f64) -> f64>;
    let functions: [(_, Unary); 17] = [
        (FloatSqrt, f64::sqrt),
        (FloatExp, f64::exp),
        (FloatLn, f64::ln),
        (FloatLog2, f64::log2),
        (FloatLog10, f64::log10),
        (FloatSin, f64::sin),
        (FloatCos, f64::cos),
        (FloatTan, f64::tan),
        (FloatAsin, f64::asin),
        (FloatAcos, f64::acos),
        (FloatAtan, f64::atan),
        (FloatSinh, f64::sinh),
        (FloatCosh, f64::cosh),
        (FloatTanh, f64::tanh),
        (FloatAsinh, f64::asinh),
        (FloatAcosh, f64::acosh),
        (FloatAtanh, f64::atanh),
    ];
    let points = [-2.5, -1.0, -0.3, 0.0, 0.7, 1.0, 1.6, 4.0];
    let unary = functions
        .map(|(builtin, function)| (builtin, 1, Box::new(move |x, _| function(x)) as Binary));
    let binary: [(_, _, Binary); 2] = [
        (FloatDiv, 2, Box::new(|x, y| x / y)),
        (FloatPow, 2, Box::new(f64::powf)),
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    for (builtin, arity, function) in unary.into_iter().chain(binary) {
        for _ in 0..200 {
            let mut test = Test::new();
            let picks = [(); 2].map(|()| {
                let mut three = [(); 3].map(|()| points[rng.usize(..points.len())]);
                three.sort_by(f64::total_cmp);
                three
            });
            let terms = picks.map(|[low, _, high]| test.new_float(&[[low, high]]));
            let result = test.value(builtin, &terms[..arity]);
            let (value, [low, high]) = (
                function(picks[0][1], picks[1][1]),
                test.float_bounds(result),
            );
            if value.is_finite() {
                assert!(
                    test.inconsistency().is_none() && low - 1e-12 <= value && value <= high + 1e-12,
                    "{builtin:?} {picks:?}"
                );
            } else if terms[..arity].iter().all(|term| !term.is_variable()) {
                assert!(test.inconsistency().is_some(), "{builtin:?} {picks:?}");
            }
        }
    }
}
