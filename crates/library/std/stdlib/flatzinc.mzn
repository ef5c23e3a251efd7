% FlatZinc's built-in predicates. A solver's library may give any of them a body.

predicate int_eq(var int: a, var int: b);
predicate int_eq_reif(var int: a, var int: b, var bool: c);
predicate int_ne(var int: a, var int: b);
predicate int_ne_reif(var int: a, var int: b, var bool: c);
predicate int_le(var int: a, var int: b);
predicate int_le_reif(var int: a, var int: b, var bool: c);
predicate int_lt(var int: a, var int: b);
predicate int_lt_reif(var int: a, var int: b, var bool: c);
predicate int_lin_eq(array[int] of int: a, array[int] of var int: b, int: c);
predicate int_lin_eq_reif(array[int] of int: a, array[int] of var int: b, int: c, var bool: d);
predicate int_lin_ne(array[int] of int: a, array[int] of var int: b, int: c);
predicate int_lin_ne_reif(array[int] of int: a, array[int] of var int: b, int: c, var bool: d);
predicate int_lin_le(array[int] of int: a, array[int] of var int: b, int: c);
predicate int_lin_le_reif(array[int] of int: a, array[int] of var int: b, int: c, var bool: d);
predicate int_plus(var int: a, var int: b, var int: c);
predicate int_times(var int: a, var int: b, var int: c);
predicate int_div(var int: a, var int: b, var int: c);
predicate int_mod(var int: a, var int: b, var int: c);
predicate int_pow(var int: a, var int: b, var int: c);
predicate int_min(var int: a, var int: b, var int: c);
predicate int_max(var int: a, var int: b, var int: c);
predicate int_pow_fixed(var int: a, int: b, var int: c);
predicate int_abs(var int: a, var int: b);
predicate array_int_maximum(var int: a, array[int] of var int: b);
predicate array_int_minimum(var int: a, array[int] of var int: b);

predicate bool_eq(var bool: a, var bool: b);
predicate bool_eq_reif(var bool: a, var bool: b, var bool: c);
predicate bool_le(var bool: a, var bool: b);
predicate bool_le_reif(var bool: a, var bool: b, var bool: c);
predicate bool_lt(var bool: a, var bool: b);
predicate bool_lt_reif(var bool: a, var bool: b, var bool: c);
predicate bool_xor(var bool: a, var bool: b);
predicate bool_xor(var bool: a, var bool: b, var bool: c);
predicate bool_and(var bool: a, var bool: b, var bool: c);
predicate bool_or(var bool: a, var bool: b, var bool: c);
predicate bool_not(var bool: a, var bool: b);
predicate bool2int(var bool: a, var int: b);
predicate bool_clause(array[int] of var bool: a, array[int] of var bool: b);
predicate bool_clause_reif(array[int] of var bool: a, array[int] of var bool: b, var bool: c);
predicate array_bool_and(array[int] of var bool: a, var bool: b);
predicate array_bool_or(array[int] of var bool: a, var bool: b);
predicate array_bool_xor(array[int] of var bool: a);
predicate bool_lin_eq(array[int] of int: a, array[int] of var bool: b, var int: c);
predicate bool_lin_le(array[int] of int: a, array[int] of var bool: b, int: c);

predicate float_eq(var float: a, var float: b);
predicate float_eq_reif(var float: a, var float: b, var bool: c);
predicate float_ne(var float: a, var float: b);
predicate float_ne_reif(var float: a, var float: b, var bool: c);
predicate float_le(var float: a, var float: b);
predicate float_le_reif(var float: a, var float: b, var bool: c);
predicate float_lt(var float: a, var float: b);
predicate float_lt_reif(var float: a, var float: b, var bool: c);
predicate float_lin_eq(array[int] of float: a, array[int] of var float: b, float: c);
predicate float_lin_eq_reif(
  array[int] of float: a, array[int] of var float: b, float: c, var bool: d);
predicate float_lin_ne(array[int] of float: a, array[int] of var float: b, float: c);
predicate float_lin_ne_reif(
  array[int] of float: a, array[int] of var float: b, float: c, var bool: d);
predicate float_lin_le(array[int] of float: a, array[int] of var float: b, float: c);
predicate float_lin_le_reif(
  array[int] of float: a, array[int] of var float: b, float: c, var bool: d);
predicate float_lin_lt(array[int] of float: a, array[int] of var float: b, float: c);
predicate float_lin_lt_reif(
  array[int] of float: a, array[int] of var float: b, float: c, var bool: d);
predicate float_in(var float: a, float: b, float: c);
predicate float_in_reif(var float: a, float: b, float: c, var bool: d);
predicate float_dom(var float: a, array[int] of float: b);
predicate float_plus(var float: a, var float: b, var float: c);
predicate float_times(var float: a, var float: b, var float: c);
predicate float_div(var float: a, var float: b, var float: c);
predicate float_pow(var float: a, var float: b, var float: c);
predicate float_min(var float: a, var float: b, var float: c);
predicate float_max(var float: a, var float: b, var float: c);
predicate float_abs(var float: a, var float: b);
predicate float_sqrt(var float: a, var float: b);
predicate float_exp(var float: a, var float: b);
predicate float_ln(var float: a, var float: b);
predicate float_log2(var float: a, var float: b);
predicate float_log10(var float: a, var float: b);
predicate float_sin(var float: a, var float: b);
predicate float_cos(var float: a, var float: b);
predicate float_tan(var float: a, var float: b);
predicate float_asin(var float: a, var float: b);
predicate float_acos(var float: a, var float: b);
predicate float_atan(var float: a, var float: b);
predicate float_sinh(var float: a, var float: b);
predicate float_cosh(var float: a, var float: b);
predicate float_tanh(var float: a, var float: b);
predicate float_asinh(var float: a, var float: b);
predicate float_acosh(var float: a, var float: b);
predicate float_atanh(var float: a, var float: b);
predicate int2float(var int: a, var float: b);
predicate array_float_maximum(var float: a, array[int] of var float: b);
predicate array_float_minimum(var float: a, array[int] of var float: b);

predicate set_in(var int: a, var set of int: b);
predicate set_in_reif(var int: a, var set of int: b, var bool: c);
predicate set_eq(var set of int: a, var set of int: b);
predicate set_eq_reif(var set of int: a, var set of int: b, var bool: c);
predicate set_ne(var set of int: a, var set of int: b);
predicate set_ne_reif(var set of int: a, var set of int: b, var bool: c);
predicate set_le(var set of int: a, var set of int: b);
predicate set_le_reif(var set of int: a, var set of int: b, var bool: c);
predicate set_lt(var set of int: a, var set of int: b);
predicate set_lt_reif(var set of int: a, var set of int: b, var bool: c);
predicate set_subset(var set of int: a, var set of int: b);
predicate set_subset_reif(var set of int: a, var set of int: b, var bool: c);
predicate set_superset(var set of int: a, var set of int: b);
predicate set_superset_reif(var set of int: a, var set of int: b, var bool: c);
predicate set_union(var set of int: a, var set of int: b, var set of int: c);
predicate set_intersect(var set of int: a, var set of int: b, var set of int: c);
predicate set_diff(var set of int: a, var set of int: b, var set of int: c);
predicate set_symdiff(var set of int: a, var set of int: b, var set of int: c);
predicate set_card(var set of int: a, var int: b);

predicate array_bool_element(var int: a, array[int] of bool: b, var bool: c);
predicate array_var_bool_element(var int: a, array[int] of var bool: b, var bool: c);
predicate array_int_element(var int: a, array[int] of int: b, var int: c);
predicate array_var_int_element(var int: a, array[int] of var int: b, var int: c);
predicate array_float_element(var int: a, array[int] of float: b, var float: c);
predicate array_var_float_element(var int: a, array[int] of var float: b, var float: c);
predicate array_set_element(var int: a, array[int] of set of int: b, var set of int: c);
predicate array_var_set_element(var int: a, array[int] of var set of int: b, var set of int: c);

% Reified forms that FlatZinc lacks.
predicate bool_xor_reif(var bool: a, var bool: b, var bool: c) = bool_xor(a, b, c);
predicate array_bool_xor_reif(array[int] of var bool: a, var bool: b) =
  array_bool_xor(a ++ [not b]);
predicate bool_lin_le_reif(array[int] of int: a, array[int] of var bool: b, int: c, var bool: d) =
  d <-> sum(i in index_set(a))(a[i] * b[i]) <= c;
predicate array_int_maximum_reif(var int: a, array[int] of var int: b, var bool: c) =
  c <-> a = max(b);
predicate array_float_maximum_reif(var float: a, array[int] of var float: b, var bool: c) =
  c <-> a = max(b);
predicate array_float_minimum_reif(var float: a, array[int] of var float: b, var bool: c) =
  c <-> a = min(b);
predicate array_int_minimum_reif(var int: a, array[int] of var int: b, var bool: c) =
  c <-> a = min(b);

% Later additions to FlatZinc, which are always decomposed.
predicate float_ceil(var float: x, var int: y) = y = ceil(x);
predicate float_floor(var float: x, var int: y) = y = floor(x);
predicate float_round(var float: x, var int: y) = y = round(x);
predicate set_in(var float: x, set of float: S) = x in S;
predicate float_set_in(var float: x, set of float: s) = x in s;
predicate array_var_bool_element_nonshifted(
  var int: i, array[int] of var bool: x, var bool: y) = i in index_set(x) /\ y = x[i];
predicate array_var_bool_element2d_nonshifted(
  var int: i, var int: j, array[int, int] of var bool: x, var bool: y
) = i in index_set_1of2(x) /\ j in index_set_2of2(x) /\ y = x[i, j];
predicate array_var_int_element_nonshifted(
  var int: i, array[int] of var int: x, var int: y) = y = x[i];
predicate array_var_int_element2d_nonshifted(
  var int: i, var int: j, array[int, int] of var int: x, var int: y) = y = x[i, j];
predicate array_var_float_element_nonshifted(
  var int: i, array[int] of var float: x, var float: y) = y = x[i];
predicate array_var_float_element2d_nonshifted(
  var int: i, var int: j, array[int, int] of var float: x, var float: y) = y = x[i, j];
predicate array_var_set_element_nonshifted(
  var int: i, array[int] of var set of int: x, var set of int: y) = y = x[i];
predicate array_var_set_element2d_nonshifted(
  var int: i, var int: j, array[int, int] of var set of int: x, var set of int: y) = y = x[i, j];
