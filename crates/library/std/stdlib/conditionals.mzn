% Values that depend on variable conditions.

% `if c then a else b endif`.
function var bool: uzn_either(var bool: c, var bool: a, var bool: b) :: uzn_inline =
  (c -> a) /\ (c \/ b);
function var int: uzn_either(var bool: c, var int: a, var int: b) =
  if is_fixed(c) then if fix(c) then a else b endif
  elseif is_fixed(a) /\ is_fixed(b) then fix(b) + (fix(a) - fix(b)) * c
  elseif is_same(a, b) then a
  elseif is_same(b, 0) then c * a
  else [0: b, a][c]
  endif;
function var float: uzn_either(var bool: c, var float: a, var float: b) = uzn_first_of([c], [a, b]);
function var set of int: uzn_either(var bool: c, var set of int: a, var set of int: b) =
  [0: b, a][c];

% The value beside the first condition that holds, or else the last, which has no condition.
function var bool: uzn_first_of(array[int] of var bool: c, array[int] of var bool: x) =
  forall(i in uzn_live(c))(uzn_is_passed_over(c, i) \/ x[i]);
function var int: uzn_first_of(array[int] of var bool: c, array[int] of var int: x)
  :: promise_total :: uzn_definition =
  let { any: live = uzn_live(c) } in
  if length(live) = 1 then x[live[1]]
  elseif length(live) = 2 then uzn_either(c[live[1]], x[live[1]], x[live[2]])
  else let { var dom_array([x[i] | i in live]): y; constraint uzn_is_first(c, x, live, y) } in y
  endif;
function var float: uzn_first_of(array[int] of var bool: c, array[int] of var float: x)
  :: promise_total :: uzn_definition =
  let { any: live = uzn_live(c) } in
  if length(live) = 1 then x[live[1]] else
    let {
      var min(i in live)(lb(x[i]))..max(i in live)(ub(x[i])): y;
      constraint uzn_is_first(c, x, live, y);
    } in y
  endif;
function var set of int: uzn_first_of(array[int] of var bool: c, array[int] of var set of int: x) =
  x[uzn_first_of(c, [i | i in index_set(x)])];

% The branches that may be taken.
function array[int] of int: uzn_live(array[int] of var bool: c) =
  let { int: last = min([i | i in index_set(c) where lb(c[i])] ++ [length(c) + 1]) } in
  [i | i in 1..last where i = last \/ ub(c[i])];
predicate uzn_is_passed_over(array[int] of var bool: c, int: i) :: uzn_inline =
  exists(j in 1..i - 1)(c[j]) \/ (i <= length(c) /\ not c[i]);
predicate uzn_is_first(
  array[int] of var bool: c, array[int] of var $T: x, array[int] of int: live, var $T: y
) = forall(i in live)(uzn_is_passed_over(c, i) \/ y = x[i]);

% `y` is the member of `x` beside the first of `c` that holds.
predicate if_then_else(array[int] of var bool: c, array[int] of any $T: x, any $U: y) =
  forall(i in index_set(c))(exists(j in min(index_set(c))..i - 1)(c[j]) \/ not c[i] \/ y = x[i]);
predicate if_then_else_partiality(
  array[int] of var bool: c, array[int] of var bool: d, var bool: b) = if_then_else(c, d, b);
predicate fzn_if_then_else_bool(
  array[int] of var bool: c, array[int] of bool: x, var bool: y
) = if_then_else(c, x, y);
predicate fzn_if_then_else_var_bool(
  array[int] of var bool: c, array[int] of var bool: x, var bool: y
) = if_then_else(c, x, y);
predicate fzn_if_then_else_opt_bool(
  array[int] of var bool: c, array[int] of opt bool: x, var opt bool: y
) = if_then_else(c, x, y);
predicate fzn_if_then_else_var_opt_bool(
  array[int] of var bool: c, array[int] of var opt bool: x, var opt bool: y
) = if_then_else(c, x, y);
predicate fzn_if_then_else_int(
  array[int] of var bool: c, array[int] of int: x, var int: y
) = if_then_else(c, x, y);
predicate fzn_if_then_else_var_int(
  array[int] of var bool: c, array[int] of var int: x, var int: y
) = if_then_else(c, x, y);
predicate fzn_if_then_else_opt_int(
  array[int] of var bool: c, array[int] of opt int: x, var opt int: y
) = if_then_else(c, x, y);
predicate fzn_if_then_else_var_opt_int(
  array[int] of var bool: c, array[int] of var opt int: x, var opt int: y
) = if_then_else(c, x, y);
predicate fzn_if_then_else_float(
  array[int] of var bool: c, array[int] of float: x, var float: y
) = if_then_else(c, x, y);
predicate fzn_if_then_else_var_float(
  array[int] of var bool: c, array[int] of var float: x, var float: y
) = if_then_else(c, x, y);
predicate fzn_if_then_else_opt_float(
  array[int] of var bool: c, array[int] of opt float: x, var opt float: y
) = if_then_else(c, x, y);
predicate fzn_if_then_else_var_opt_float(
  array[int] of var bool: c, array[int] of var opt float: x, var opt float: y
) = if_then_else(c, x, y);
predicate fzn_if_then_else_set(
  array[int] of var bool: c, array[int] of set of int: x, var set of int: y
) = if_then_else(c, x, y);
predicate fzn_if_then_else_var_set(
  array[int] of var bool: c, array[int] of var set of int: x, var set of int: y
) = if_then_else(c, x, y);
