//! Pins the instructions that each construct compiles to.

use crate::compile;

macro_rules! listings {
    ($($name:ident: $text:literal)*) => {$(
        #[test]
        fn $name() {
            let listing = compile($text).disassemble();
            insta::assert_snapshot!(listing);
        }
    )*};
}

listings! {
    constants_are_folded: "function par int: f(par int: n) = let {
        par int: six = mul(2, 3); par bool: yes = lt(six, 7);
    } in if yes then add(n, six) else 0 endif;"

    comparisons_fuse_with_branches: "function par int: f(par int: a, par int: b) = let {
        par bool: small = lt(a, 10); par bool: ordered = le(a, b); par bool: both = and(small, ordered);
    } in if both then a else b endif;"

    a_recursive_tail_call_takes_no_frame: "function par int: gcd(par int: a, par int: b) = let {
        par bool: done = eq(b, 0);
    } in if done then a else let { par int: rest = mod(a, b); } in gcd(b, rest) endif;"

    a_sum_builds_no_array: "function par int: f(par int: n) = let {
        array[int] of par int: squares = [mul(i, i) | i in 1..n];
    } in sum(squares);"

    a_costly_invariant_is_evaluated_once: "function array[int] of par int: f(array[int] of par int: d) =
        [let { par int: total = sum(d); } in sub(total, x) | x in d];"

    a_filter_has_its_own_back_edge: "function array[int] of par int: f(par int: n) = [i | i in 1..n where ne(i, 3)];"

    registers_are_reused: "function par int: f(par int: n) = let {
        par int: a = mul(n, n); par int: b = mul(a, a); par int: c = mul(b, b); par int: d = mul(c, c);
    } in mul(d, d);"

    only_a_loop_that_allocates_releases: "predicate f(array[int] of var int: x, par int: n) = let {
        constraint forall_root([int_ne(x[i], i) | i in 1..n]);
        constraint forall_root([int_lin_le([1, 2], [x[i], x[n]], 9) | i in 1..n]);
    } in root;"

    a_linear_constraint_is_gathered: "predicate f(array[int] of var int: x, var int: y, par int: n) = let {
        array[int] of var int: terms = [mul(i, x[i]) | i in 1..n];
        var int: total = sum(terms);
        var int: twice = mul(2, y);
        var int: bound = add(twice, n);
        constraint gt(total, bound);
    } in root;"

    nested_connectives_are_one_clause: "predicate f(par bool: p, var bool: a, array[int] of var bool: b) =
        or_else(a, p, let { var bool: all = and_then(b); } in not(all));"

    a_fixed_guard_leaves_its_constraint_unreified: "predicate f(par bool: p, var int: x) = or_else(p, le(x, 3));"

    constraints_belong_to_a_result: "function var int: f(var int: x) = let {
        var 0..9: y; constraint int_abs(x, y); constraint int_ne(x, 0) :: binding;
    } in y;"
}
