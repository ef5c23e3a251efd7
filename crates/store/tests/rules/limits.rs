//! Large numbers, wide domains and long models.

use microzinc_flatzinc::Builtin::*;
use microzinc_flatzinc::{Arg, Kind, Predicate, Term};
use microzinc_store::Error;
use microzinc_store::Relation::{Le, Lt, Ne};
use microzinc_values::ranges::{ALL, INFINITY};

use crate::{ONE, Test, pairs};

#[test]
fn overflow_is_an_error() {
    let mut test = Test::new();
    let [x, y] = test.ints(["x", "y"], ALL);
    let large = i64::MAX / 2 + 1;
    assert_eq!(
        test.sum(Kind::Int, &pairs(&[(large, x), (large, x), (1, y)])),
        Err(Error::IntegerOverflow)
    );
    assert_eq!(
        test.multiply(Kind::Int, Term(large as u64), Term(2)),
        Err(Error::IntegerOverflow)
    );
    assert_eq!(
        test.multiply(Kind::Float, Term::float(1e300), Term::float(1e300)),
        Err(Error::FloatOverflow)
    );
}

#[test]
fn extreme_numbers_never_panic() {
    let boxed = Term::variable(0).0 as i64;
    let numbers = [
        i64::MIN,
        -INFINITY,
        -INFINITY + 1,
        -1 << 32,
        -2,
        -1,
        0,
        1,
        2,
        1 << 32,
        boxed,
        INFINITY - 1,
        INFINITY,
    ];
    let functions = [
        IntPlus, IntTimes, IntDiv, IntMod, IntPow, IntMin, IntMax, IntEqReif, IntLtReif,
    ];
    for seed in 0..5000 {
        let (mut test, mut rng) = (Test::new(), fastrand::Rng::with_seed(seed));
        let number = |rng: &mut fastrand::Rng| numbers[rng.usize(..numbers.len())];
        let mut terms: Vec<_> = (0..3)
            .map(|_| {
                let ends = [number(&mut rng), number(&mut rng)];
                test.new_int(&[[ends[0].min(ends[1]), ends[0].max(ends[1])]])
            })
            .collect();
        terms.push(test.constant_int(number(&mut rng)));
        for _ in 0..4 {
            let [a, b, c] = [(); 3].map(|()| terms[rng.usize(..terms.len())]);
            let summands =
                pairs(&[(number(&mut rng), a), (number(&mut rng), b), (1, c)][rng.usize(..3)..]);
            let outcome = match rng.u8(..6) {
                0 => test.sum(Kind::Int, &summands),
                1 => test
                    .post_linear(Kind::Int, rng.choice([Le, Lt, Ne]).unwrap(), &summands)
                    .map(|()| a),
                2 => test
                    .restrict_int(
                        a,
                        &[[number(&mut rng).min(0), 0], [2, number(&mut rng).max(2)]],
                    )
                    .map(|()| a),
                3 => test.define(Predicate::Builtin(IntAbs), &[Arg::Term(a)]),
                _ => test.define(
                    Predicate::Builtin(rng.choice(functions).unwrap()),
                    &[a, b].map(Arg::Term),
                ),
            };
            terms.extend(
                outcome.map(|term| test.show(&format!("x{}", terms.len()), Kind::Int, term)),
            );
        }
        assert!(test.text().ends_with("solve satisfy;\n"), "case {seed}");
    }
}

#[test]
fn wrong_arguments_are_errors() {
    let mut test = Test::new();
    let [x] = test.ints(["x"], [0, 9]);
    let linear = Predicate::Builtin(IntLinLe);
    assert_eq!(
        test.post(linear, &[Arg::Array(&[]), Arg::Array(&[x]), Arg::Term(ONE)]),
        Err(Error::UnequalLengths)
    );
    assert_eq!(
        test.post(
            linear,
            &[Arg::Array(&[x]), Arg::Array(&[x]), Arg::Term(ONE)]
        ),
        Err(Error::WrongArguments)
    );
    assert!(
        test.is_valid(x, Kind::Int)
            && !test.is_valid(x, Kind::Bool)
            && !test.is_valid(!x, Kind::Int)
    );
    assert!(!test.is_valid(Term::variable(9), Kind::Int) && !test.is_valid(ONE, Kind::Set));
}

#[test]
fn a_hole_in_a_wide_domain_is_a_constraint() {
    let mut test = Test::new();
    let [x] = test.ints(["x"], [0, 1_000_000_000]);
    test.call(IntNe, &[x, Term(5)]);
    test.restrict_int(x, &[[0, 9], [100, INFINITY]]).unwrap();
    test.has_line("var 0..1000000000: x ::output_var;");
    assert_eq!(test.calls(), ["int_ne(x,5)", "set_in_reif(x,10..99,false)"]);
}

#[test]
fn many_holes_in_any_order_all_count() {
    let mut test = Test::new();
    let [x] = test.ints(["x"], [0, 1_000_000_000]);
    (1..=5000)
        .rev()
        .for_each(|hole| test.call(IntNe, &[x, Term(hole * 1000)]));
    assert_eq!(test.calls().len(), 5000);
}

#[test]
fn a_cycle_on_wide_domains_ends() {
    let mut test = Test::new();
    let [x, y] = test.ints(["x", "y"], [0, 2_000_000_000]);
    test.call(IntLt, &[x, y]);
    test.call(IntLt, &[y, x]);
    assert_eq!(test.calls(), ["int_lt(x,y)", "int_lt(y,x)"]);
}

#[test]
fn only_the_model_s_own_bounds_go_past_32_bits() {
    let mut test = Test::new();
    let [x, y] = test.ints(["x", "y"], [1, 1_000_000]);
    let [z] = test.ints(["z"], [0, 1 << 40]);
    let product = test.value(IntTimes, &[x, y]);
    assert_eq!(test.int_bounds(product), [1, 1_000_000_000_000]);
    test.call(IntLe, &[Term(5), product]);
    test.call(IntNe, &[z, x]);
    test.has_line("var int: X3 ::var_is_introduced ::is_defined_var;");
    test.has_line("constraint int_le(5,X3);");
    test.has_line("var 0..1099511627776: z ::output_var;");
}
