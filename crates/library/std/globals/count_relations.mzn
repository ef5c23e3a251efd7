% `count_REL(xs, value, n)` holds when `n REL` the number of times that `value` occurs in `xs`.
% Solvers have a hook for each relation and type, and another where `value` and `n` are fixed.

%@ count_eq count_neq count_lt count_leq count_gt count_geq

% Every model sees these, with or without an `include`.

%@

predicate count_eq(array[$X] of var $$E: xs, var $$E: value, var int: n) =
  fzn_count_eq(array1d(xs), value, n);
predicate count_eq(array[$X] of var $$E: xs, $$E: value, int: n) =
  fzn_count_eq_par(array1d(xs), value, n);
predicate count_eq(array[$X] of var bool: xs, var bool: value, var int: n) =
  fzn_count_eq_bool(array1d(xs), value, n);
predicate count_eq(array[$X] of var bool: xs, bool: value, int: n) =
  fzn_count_eq_bool_par(array1d(xs), value, n);
predicate count_eq(array[$X] of var float: xs, var float: value, var int: n) =
  fzn_count_eq_float(array1d(xs), value, n);
predicate count_eq(array[$X] of var float: xs, float: value, int: n) =
  fzn_count_eq_float_par(array1d(xs), value, n);
predicate count_eq(array[$X] of var set of $$E: xs, var set of $$E: value, var int: n) =
  fzn_count_eq_set(array1d(xs), value, n);
predicate count_eq(array[$X] of var set of $$E: xs, set of $$E: value, int: n) =
  fzn_count_eq_set_par(array1d(xs), value, n);
predicate count_eq(array[$X] of var opt $$E: xs, var $$E: value, var int: n) = n = count(xs, value);

predicate fzn_count_eq(array[int] of var int: xs, var int: value, var int: n) =
  n = sum(x in xs)(x = value);
predicate fzn_count_eq_par(array[int] of var int: xs, int: value, int: n) =
  fzn_count_eq(xs, value, n);
predicate fzn_count_eq_bool(array[int] of var bool: xs, var bool: value, var int: n) =
  fzn_count_eq(xs, value, n);
predicate fzn_count_eq_bool_par(array[int] of var bool: xs, bool: value, int: n) =
  fzn_count_eq_bool(xs, value, n);
predicate fzn_count_eq_float(array[int] of var float: xs, var float: value, var int: n) =
  n = sum(x in xs)(x = value);
predicate fzn_count_eq_float_par(array[int] of var float: xs, float: value, int: n) =
  fzn_count_eq_float(xs, value, n);
predicate fzn_count_eq_set(array[int] of var set of int: xs, var set of int: value, var int: n) =
  n = sum(x in xs)(x = value);
predicate fzn_count_eq_set_par(array[int] of var set of int: xs, set of int: value, int: n) =
  fzn_count_eq_set(xs, value, n);

predicate count_neq(array[$X] of var $$E: xs, var $$E: value, var int: n) =
  fzn_count_neq(array1d(xs), value, n);
predicate count_neq(array[$X] of var $$E: xs, $$E: value, int: n) =
  fzn_count_neq_par(array1d(xs), value, n);
predicate count_neq(array[$X] of var bool: xs, var bool: value, var int: n) =
  fzn_count_neq_bool(array1d(xs), value, n);
predicate count_neq(array[$X] of var bool: xs, bool: value, int: n) =
  fzn_count_neq_bool_par(array1d(xs), value, n);
predicate count_neq(array[$X] of var float: xs, var float: value, var int: n) =
  fzn_count_neq_float(array1d(xs), value, n);
predicate count_neq(array[$X] of var float: xs, float: value, int: n) =
  fzn_count_neq_float_par(array1d(xs), value, n);
predicate count_neq(array[$X] of var set of $$E: xs, var set of $$E: value, var int: n) =
  fzn_count_neq_set(array1d(xs), value, n);
predicate count_neq(array[$X] of var set of $$E: xs, set of $$E: value, int: n) =
  fzn_count_neq_set_par(array1d(xs), value, n);
predicate count_neq(array[$X] of var opt $$E: xs, var $$E: value, var int: n) =
  n != count(xs, value);

predicate fzn_count_neq(array[int] of var int: xs, var int: value, var int: n) =
  n != sum(x in xs)(x = value);
predicate fzn_count_neq_par(array[int] of var int: xs, int: value, int: n) =
  fzn_count_neq(xs, value, n);
predicate fzn_count_neq_bool(array[int] of var bool: xs, var bool: value, var int: n) =
  fzn_count_neq(xs, value, n);
predicate fzn_count_neq_bool_par(array[int] of var bool: xs, bool: value, int: n) =
  fzn_count_neq_bool(xs, value, n);
predicate fzn_count_neq_float(array[int] of var float: xs, var float: value, var int: n) =
  n != sum(x in xs)(x = value);
predicate fzn_count_neq_float_par(array[int] of var float: xs, float: value, int: n) =
  fzn_count_neq_float(xs, value, n);
predicate fzn_count_neq_set(array[int] of var set of int: xs, var set of int: value, var int: n) =
  n != sum(x in xs)(x = value);
predicate fzn_count_neq_set_par(array[int] of var set of int: xs, set of int: value, int: n) =
  fzn_count_neq_set(xs, value, n);

predicate count_lt(array[$X] of var $$E: xs, var $$E: value, var int: n) =
  fzn_count_lt(array1d(xs), value, n);
predicate count_lt(array[$X] of var $$E: xs, $$E: value, int: n) =
  fzn_count_lt_par(array1d(xs), value, n);
predicate count_lt(array[$X] of var bool: xs, var bool: value, var int: n) =
  fzn_count_lt_bool(array1d(xs), value, n);
predicate count_lt(array[$X] of var bool: xs, bool: value, int: n) =
  fzn_count_lt_bool_par(array1d(xs), value, n);
predicate count_lt(array[$X] of var float: xs, var float: value, var int: n) =
  fzn_count_lt_float(array1d(xs), value, n);
predicate count_lt(array[$X] of var float: xs, float: value, int: n) =
  fzn_count_lt_float_par(array1d(xs), value, n);
predicate count_lt(array[$X] of var set of $$E: xs, var set of $$E: value, var int: n) =
  fzn_count_lt_set(array1d(xs), value, n);
predicate count_lt(array[$X] of var set of $$E: xs, set of $$E: value, int: n) =
  fzn_count_lt_set_par(array1d(xs), value, n);
predicate count_lt(array[$X] of var opt $$E: xs, var $$E: value, var int: n) = n < count(xs, value);

predicate fzn_count_lt(array[int] of var int: xs, var int: value, var int: n) =
  n < sum(x in xs)(x = value);
predicate fzn_count_lt_par(array[int] of var int: xs, int: value, int: n) =
  fzn_count_lt(xs, value, n);
predicate fzn_count_lt_bool(array[int] of var bool: xs, var bool: value, var int: n) =
  fzn_count_lt(xs, value, n);
predicate fzn_count_lt_bool_par(array[int] of var bool: xs, bool: value, int: n) =
  fzn_count_lt_bool(xs, value, n);
predicate fzn_count_lt_float(array[int] of var float: xs, var float: value, var int: n) =
  n < sum(x in xs)(x = value);
predicate fzn_count_lt_float_par(array[int] of var float: xs, float: value, int: n) =
  fzn_count_lt_float(xs, value, n);
predicate fzn_count_lt_set(array[int] of var set of int: xs, var set of int: value, var int: n) =
  n < sum(x in xs)(x = value);
predicate fzn_count_lt_set_par(array[int] of var set of int: xs, set of int: value, int: n) =
  fzn_count_lt_set(xs, value, n);

predicate count_leq(array[$X] of var $$E: xs, var $$E: value, var int: n) =
  fzn_count_leq(array1d(xs), value, n);
predicate count_leq(array[$X] of var $$E: xs, $$E: value, int: n) =
  fzn_count_leq_par(array1d(xs), value, n);
predicate count_leq(array[$X] of var bool: xs, var bool: value, var int: n) =
  fzn_count_leq_bool(array1d(xs), value, n);
predicate count_leq(array[$X] of var bool: xs, bool: value, int: n) =
  fzn_count_leq_bool_par(array1d(xs), value, n);
predicate count_leq(array[$X] of var float: xs, var float: value, var int: n) =
  fzn_count_leq_float(array1d(xs), value, n);
predicate count_leq(array[$X] of var float: xs, float: value, int: n) =
  fzn_count_leq_float_par(array1d(xs), value, n);
predicate count_leq(array[$X] of var set of $$E: xs, var set of $$E: value, var int: n) =
  fzn_count_leq_set(array1d(xs), value, n);
predicate count_leq(array[$X] of var set of $$E: xs, set of $$E: value, int: n) =
  fzn_count_leq_set_par(array1d(xs), value, n);
predicate count_leq(array[$X] of var opt $$E: xs, var $$E: value, var int: n) =
  n <= count(xs, value);

predicate fzn_count_leq(array[int] of var int: xs, var int: value, var int: n) =
  n <= sum(x in xs)(x = value);
predicate fzn_count_leq_par(array[int] of var int: xs, int: value, int: n) =
  fzn_count_leq(xs, value, n);
predicate fzn_count_leq_bool(array[int] of var bool: xs, var bool: value, var int: n) =
  fzn_count_leq(xs, value, n);
predicate fzn_count_leq_bool_par(array[int] of var bool: xs, bool: value, int: n) =
  fzn_count_leq_bool(xs, value, n);
predicate fzn_count_leq_float(array[int] of var float: xs, var float: value, var int: n) =
  n <= sum(x in xs)(x = value);
predicate fzn_count_leq_float_par(array[int] of var float: xs, float: value, int: n) =
  fzn_count_leq_float(xs, value, n);
predicate fzn_count_leq_set(array[int] of var set of int: xs, var set of int: value, var int: n) =
  n <= sum(x in xs)(x = value);
predicate fzn_count_leq_set_par(array[int] of var set of int: xs, set of int: value, int: n) =
  fzn_count_leq_set(xs, value, n);

predicate count_gt(array[$X] of var $$E: xs, var $$E: value, var int: n) =
  fzn_count_gt(array1d(xs), value, n);
predicate count_gt(array[$X] of var $$E: xs, $$E: value, int: n) =
  fzn_count_gt_par(array1d(xs), value, n);
predicate count_gt(array[$X] of var bool: xs, var bool: value, var int: n) =
  fzn_count_gt_bool(array1d(xs), value, n);
predicate count_gt(array[$X] of var bool: xs, bool: value, int: n) =
  fzn_count_gt_bool_par(array1d(xs), value, n);
predicate count_gt(array[$X] of var float: xs, var float: value, var int: n) =
  fzn_count_gt_float(array1d(xs), value, n);
predicate count_gt(array[$X] of var float: xs, float: value, int: n) =
  fzn_count_gt_float_par(array1d(xs), value, n);
predicate count_gt(array[$X] of var set of $$E: xs, var set of $$E: value, var int: n) =
  fzn_count_gt_set(array1d(xs), value, n);
predicate count_gt(array[$X] of var set of $$E: xs, set of $$E: value, int: n) =
  fzn_count_gt_set_par(array1d(xs), value, n);
predicate count_gt(array[$X] of var opt $$E: xs, var $$E: value, var int: n) = n > count(xs, value);

predicate fzn_count_gt(array[int] of var int: xs, var int: value, var int: n) =
  n > sum(x in xs)(x = value);
predicate fzn_count_gt_par(array[int] of var int: xs, int: value, int: n) =
  fzn_count_gt(xs, value, n);
predicate fzn_count_gt_bool(array[int] of var bool: xs, var bool: value, var int: n) =
  fzn_count_gt(xs, value, n);
predicate fzn_count_gt_bool_par(array[int] of var bool: xs, bool: value, int: n) =
  fzn_count_gt_bool(xs, value, n);
predicate fzn_count_gt_float(array[int] of var float: xs, var float: value, var int: n) =
  n > sum(x in xs)(x = value);
predicate fzn_count_gt_float_par(array[int] of var float: xs, float: value, int: n) =
  fzn_count_gt_float(xs, value, n);
predicate fzn_count_gt_set(array[int] of var set of int: xs, var set of int: value, var int: n) =
  n > sum(x in xs)(x = value);
predicate fzn_count_gt_set_par(array[int] of var set of int: xs, set of int: value, int: n) =
  fzn_count_gt_set(xs, value, n);

predicate count_geq(array[$X] of var $$E: xs, var $$E: value, var int: n) =
  fzn_count_geq(array1d(xs), value, n);
predicate count_geq(array[$X] of var $$E: xs, $$E: value, int: n) =
  fzn_count_geq_par(array1d(xs), value, n);
predicate count_geq(array[$X] of var bool: xs, var bool: value, var int: n) =
  fzn_count_geq_bool(array1d(xs), value, n);
predicate count_geq(array[$X] of var bool: xs, bool: value, int: n) =
  fzn_count_geq_bool_par(array1d(xs), value, n);
predicate count_geq(array[$X] of var float: xs, var float: value, var int: n) =
  fzn_count_geq_float(array1d(xs), value, n);
predicate count_geq(array[$X] of var float: xs, float: value, int: n) =
  fzn_count_geq_float_par(array1d(xs), value, n);
predicate count_geq(array[$X] of var set of $$E: xs, var set of $$E: value, var int: n) =
  fzn_count_geq_set(array1d(xs), value, n);
predicate count_geq(array[$X] of var set of $$E: xs, set of $$E: value, int: n) =
  fzn_count_geq_set_par(array1d(xs), value, n);
predicate count_geq(array[$X] of var opt $$E: xs, var $$E: value, var int: n) =
  n >= count(xs, value);

predicate fzn_count_geq(array[int] of var int: xs, var int: value, var int: n) =
  n >= sum(x in xs)(x = value);
predicate fzn_count_geq_par(array[int] of var int: xs, int: value, int: n) =
  fzn_count_geq(xs, value, n);
predicate fzn_count_geq_bool(array[int] of var bool: xs, var bool: value, var int: n) =
  fzn_count_geq(xs, value, n);
predicate fzn_count_geq_bool_par(array[int] of var bool: xs, bool: value, int: n) =
  fzn_count_geq_bool(xs, value, n);
predicate fzn_count_geq_float(array[int] of var float: xs, var float: value, var int: n) =
  n >= sum(x in xs)(x = value);
predicate fzn_count_geq_float_par(array[int] of var float: xs, float: value, int: n) =
  fzn_count_geq_float(xs, value, n);
predicate fzn_count_geq_set(array[int] of var set of int: xs, var set of int: value, var int: n) =
  n >= sum(x in xs)(x = value);
predicate fzn_count_geq_set_par(array[int] of var set of int: xs, set of int: value, int: n) =
  fzn_count_geq_set(xs, value, n);
