% Where the greatest member, the least, or a given value first occurs. Where there is no such
% member, the `_weak` functions are absent, `arg_val` is undefined, and `arg_max` or `arg_min` of
% members that are all absent is the first index.

%@ arg_max

predicate maximum_arg(array[$$E] of var bool: xs, var $$E: idx) =
  uzn_has_members("maximum_arg", xs) /\ maximum_arg_bool(xs, idx);
predicate maximum_arg(array[$$E] of var $$T: xs, var $$E: idx) =
  uzn_has_members("maximum_arg", xs) /\ maximum_arg_int(xs, idx);
predicate maximum_arg(array[$$E] of var float: xs, var $$E: idx) =
  uzn_has_members("maximum_arg", xs) /\ maximum_arg_float(xs, idx);

function var $$E: arg_max(array[$$E] of var bool: xs) =
  let { constraint length(xs) > 0 } in uzn_arg_max(xs);
function var $$E: arg_max(array[$$E] of var $$T: xs) =
  let { constraint length(xs) > 0 } in uzn_arg_max(xs);
function var $$E: arg_max(array[$$E] of var float: xs) =
  let { constraint length(xs) > 0 } in uzn_arg_max(xs);
function var $$E: arg_max(array[$$E] of var opt bool: xs) =
  uzn_index_or_first(xs, uzn_max_position(xs));
function var $$E: arg_max(array[$$E] of var opt $$T: xs) =
  uzn_index_or_first(xs, uzn_max_position(xs));
function var $$E: arg_max(array[$$E] of var opt float: xs) =
  uzn_index_or_first(xs, uzn_max_position(xs));
function var opt $$E: arg_max_weak(array[$$E] of var opt bool: xs) =
  uzn_index_or_absent(xs, uzn_max_position(xs));
function var opt $$E: arg_max_weak(array[$$E] of var opt $$T: xs) =
  uzn_index_or_absent(xs, uzn_max_position(xs));
function var opt $$E: arg_max_weak(array[$$E] of var opt float: xs) =
  uzn_index_or_absent(xs, uzn_max_position(xs));

%@ arg_max_bool arg_max_int arg_max_float

predicate maximum_arg_bool(array[int] of var bool: x, var int: i) = fzn_maximum_arg_bool(x, i);
predicate maximum_arg_int(array[int] of var int: x, var int: i) = fzn_maximum_arg_int(x, i);
predicate maximum_arg_float(array[int] of var float: x, var int: i) = fzn_maximum_arg_float(x, i);

%@ arg_min

predicate minimum_arg(array[$$E] of var bool: xs, var $$E: idx) =
  uzn_has_members("minimum_arg", xs) /\ minimum_arg_bool(xs, idx);
predicate minimum_arg(array[$$E] of var $$T: xs, var $$E: idx) =
  uzn_has_members("minimum_arg", xs) /\ minimum_arg_int(xs, idx);
predicate minimum_arg(array[$$E] of var float: xs, var $$E: idx) =
  uzn_has_members("minimum_arg", xs) /\ minimum_arg_float(xs, idx);

function var $$E: arg_min(array[$$E] of var bool: xs) =
  let { constraint length(xs) > 0 } in uzn_arg_min(xs);
function var $$E: arg_min(array[$$E] of var $$T: xs) =
  let { constraint length(xs) > 0 } in uzn_arg_min(xs);
function var $$E: arg_min(array[$$E] of var float: xs) =
  let { constraint length(xs) > 0 } in uzn_arg_min(xs);
function var $$E: arg_min(array[$$E] of var opt bool: xs) =
  uzn_index_or_first(xs, uzn_min_position(xs));
function var $$E: arg_min(array[$$E] of var opt $$T: xs) =
  uzn_index_or_first(xs, uzn_min_position(xs));
function var $$E: arg_min(array[$$E] of var opt float: xs) =
  uzn_index_or_first(xs, uzn_min_position(xs));
function var opt $$E: arg_min_weak(array[$$E] of var opt bool: xs) =
  uzn_index_or_absent(xs, uzn_min_position(xs));
function var opt $$E: arg_min_weak(array[$$E] of var opt $$T: xs) =
  uzn_index_or_absent(xs, uzn_min_position(xs));
function var opt $$E: arg_min_weak(array[$$E] of var opt float: xs) =
  uzn_index_or_absent(xs, uzn_min_position(xs));

%@ arg_min_bool arg_min_int arg_min_float

predicate minimum_arg_bool(array[int] of var bool: x, var int: i) = fzn_minimum_arg_bool(x, i);
predicate minimum_arg_int(array[int] of var int: x, var int: i) = fzn_minimum_arg_int(x, i);
predicate minimum_arg_float(array[int] of var float: x, var int: i) = fzn_minimum_arg_float(x, i);

%@ arg_val

function $$E: arg_val(array[$$E] of $T: xs, $T: value) =
  [i | i in index_set(xs) where xs[i] = value][1];
function opt $$E: arg_val_weak(array[$$E] of $T: xs, $T: value) =
  ([i | i in index_set(xs) where xs[i] = value] ++ [<>])[1];

function var $$E: arg_val(array[$$E] of var bool: xs, var bool: value) =
  uzn_index_at(xs, uzn_position(xs, value));
function var $$E: arg_val(array[$$E] of var $$T: xs, var $$T: value) =
  uzn_index_at(xs, uzn_position(xs, value));
function var $$E: arg_val(array[$$E] of var float: xs, var float: value) =
  uzn_index_at(xs, uzn_position(xs, value));
function var $$E: arg_val(array[$$E] of var opt bool: xs, var opt bool: value) =
  uzn_index_at(xs, uzn_position(xs, value));
function var $$E: arg_val(array[$$E] of var opt $$T: xs, var opt $$T: value) =
  uzn_index_at(xs, uzn_position(xs, value));
function var $$E: arg_val(array[$$E] of var opt float: xs, var opt float: value) =
  uzn_index_at(xs, uzn_position(xs, value));

function var opt $$E: arg_val_weak(array[$$E] of var bool: xs, var bool: value) =
  uzn_index_or_absent(xs, uzn_position(xs, value));
function var opt $$E: arg_val_weak(array[$$E] of var $$T: xs, var $$T: value) =
  uzn_index_or_absent(xs, uzn_position(xs, value));
function var opt $$E: arg_val_weak(array[$$E] of var float: xs, var float: value) =
  uzn_index_or_absent(xs, uzn_position(xs, value));
function var opt $$E: arg_val_weak(array[$$E] of var opt bool: xs, var opt bool: value) =
  uzn_index_or_absent(xs, uzn_position(xs, value));
function var opt $$E: arg_val_weak(array[$$E] of var opt $$T: xs, var opt $$T: value) =
  uzn_index_or_absent(xs, uzn_position(xs, value));
function var opt $$E: arg_val_weak(array[$$E] of var opt float: xs, var opt float: value) =
  uzn_index_or_absent(xs, uzn_position(xs, value));

%@

% A position counts from 1, and is one past the last when there is no such member.
function var int: uzn_index_at(array[int] of any $T: xs, var int: position) =
  [i | i in index_set(xs)][position];
function var int: uzn_index_or_first(array[int] of any $T: xs, var int: position) =
  ([i | i in index_set(xs)] ++ [min(index_set(xs))])[position];
function var opt int: uzn_index_or_absent(array[int] of any $T: xs, var int: position) =
  ([i | i in index_set(xs)] ++ [<>])[position];

function var int: uzn_position(array[int] of any $T: xs, any $T: value) :: promise_total =
  let {
    var 1..length(xs) + 1: position;
    constraint uzn_arg_val(array1d(xs) ++ [value], value, position);
  } in position;

% The members, and after them one that occurs only if none of them does.
function array[int] of var opt $T: uzn_with_last_resort(array[int] of var opt $T: xs, $T: filler) =
  array1d(xs) ++ [if exists(x in xs)(occurs(x)) then <> else filler endif];

function var int: uzn_arg_max(array[int] of var $T: xs) :: promise_total =
  if length(xs) = 0 then 0
  else let { var index_set(xs): idx; constraint maximum_arg(xs, idx) } in idx endif;
function var int: uzn_max_position(array[int] of var opt bool: xs) :: promise_total =
  let {
    var 1..length(xs) + 1: position;
    constraint fzn_maximum_arg_bool_opt(uzn_with_last_resort(xs, false), position);
  } in position;
function var int: uzn_max_position(array[int] of var opt int: xs) :: promise_total =
  let {
    var 1..length(xs) + 1: position;
    constraint fzn_maximum_arg_int_opt(uzn_with_last_resort(xs, 0), position);
  } in position;
function var int: uzn_max_position(array[int] of var opt float: xs) :: promise_total =
  let {
    var 1..length(xs) + 1: position;
    constraint fzn_maximum_arg_float_opt(uzn_with_last_resort(xs, 0.0), position);
  } in position;

function var int: uzn_arg_min(array[int] of var $T: xs) :: promise_total =
  if length(xs) = 0 then 0
  else let { var index_set(xs): idx; constraint minimum_arg(xs, idx) } in idx endif;
function var int: uzn_min_position(array[int] of var opt bool: xs) :: promise_total =
  let {
    var 1..length(xs) + 1: position;
    constraint fzn_minimum_arg_bool_opt(uzn_with_last_resort(xs, false), position);
  } in position;
function var int: uzn_min_position(array[int] of var opt int: xs) :: promise_total =
  let {
    var 1..length(xs) + 1: position;
    constraint fzn_minimum_arg_int_opt(uzn_with_last_resort(xs, 0), position);
  } in position;
function var int: uzn_min_position(array[int] of var opt float: xs) :: promise_total =
  let {
    var 1..length(xs) + 1: position;
    constraint fzn_minimum_arg_float_opt(uzn_with_last_resort(xs, 0.0), position);
  } in position;

predicate uzn_arg_val(array[int] of var bool: xs, var bool: value, var int: idx) =
  fzn_arg_val_bool(xs, value, idx);
predicate uzn_arg_val(array[int] of var int: xs, var int: value, var int: idx) =
  fzn_arg_val_int(xs, value, idx);
predicate uzn_arg_val(array[int] of var float: xs, var float: value, var int: idx) =
  fzn_arg_val_float(xs, value, idx);
predicate uzn_arg_val(array[int] of var opt bool: xs, var opt bool: value, var int: idx) =
  fzn_arg_val_bool_opt(xs, value, idx);
predicate uzn_arg_val(array[int] of var opt int: xs, var opt int: value, var int: idx) =
  fzn_arg_val_int_opt(xs, value, idx);
predicate uzn_arg_val(array[int] of var opt float: xs, var opt float: value, var int: idx) =
  fzn_arg_val_float_opt(xs, value, idx);

predicate fzn_arg_val_bool(array[int] of var bool: xs, var bool: value, var int: idx) =
  uzn_first_match(xs, value, idx);
predicate fzn_arg_val_int(array[int] of var int: xs, var int: value, var int: idx) =
  uzn_first_match(xs, value, idx);
predicate fzn_arg_val_float(array[int] of var float: xs, var float: value, var int: idx) =
  uzn_first_match(xs, value, idx);
predicate fzn_arg_val_bool_opt(array[int] of var opt bool: xs, var opt bool: value, var int: idx) =
  uzn_first_match(xs, value, idx);
predicate fzn_arg_val_int_opt(array[int] of var opt int: xs, var opt int: value, var int: idx) =
  uzn_first_match(xs, value, idx);
predicate fzn_arg_val_float_opt(
  array[int] of var opt float: xs, var opt float: value, var int: idx
) = uzn_first_match(xs, value, idx);

predicate uzn_first_match(array[int] of any $T: xs, any $T: value, var int: idx) =
  idx in index_set(xs)
  /\ forall(i in index_set(xs))((idx = i -> xs[i] = value) /\ (xs[i] = value -> idx <= i));

% No member beats the chosen one, and none before it ties: one inequality says both, as a step in
% value outweighs any difference of indices.
predicate fzn_maximum_arg_int(array[int] of var int: xs, var int: idx) =
  let { var int: best = xs[idx] } in
  forall(i in index_set(xs))(idx - i <= length(xs) * (best - xs[i]));
predicate fzn_maximum_arg_bool(array[int] of var bool: xs, var int: idx) =
  fzn_maximum_arg_int(xs, idx);
predicate fzn_maximum_arg_float(array[int] of var float: xs, var int: idx) =
  uzn_first_match(xs, max(xs), idx);
predicate fzn_maximum_arg_bool_opt(array[int] of var opt bool: xs, var int: idx) =
  uzn_first_best(xs, idx, 1);
predicate fzn_maximum_arg_int_opt(array[int] of var opt int: xs, var int: idx) =
  uzn_first_best(xs, idx, 1);
predicate fzn_maximum_arg_float_opt(array[int] of var opt float: xs, var int: idx) =
  uzn_first_best(xs, idx, 1);

predicate fzn_minimum_arg_int(array[int] of var int: xs, var int: idx) =
  let { var int: best = xs[idx] } in
  forall(i in index_set(xs))(idx - i <= length(xs) * (xs[i] - best));
predicate fzn_minimum_arg_bool(array[int] of var bool: xs, var int: idx) =
  fzn_minimum_arg_int(xs, idx);
predicate fzn_minimum_arg_float(array[int] of var float: xs, var int: idx) =
  uzn_first_match(xs, min(xs), idx);
predicate fzn_minimum_arg_bool_opt(array[int] of var opt bool: xs, var int: idx) =
  uzn_first_best(xs, idx, -1);
predicate fzn_minimum_arg_int_opt(array[int] of var opt int: xs, var int: idx) =
  uzn_first_best(xs, idx, -1);
predicate fzn_minimum_arg_float_opt(array[int] of var opt float: xs, var int: idx) =
  uzn_first_best(xs, idx, -1);

predicate uzn_first_best(array[int] of var opt $T: xs, var int: idx, int: sign) =
  let {
    set of int: indices = index_set(xs);
    any: values = array1d(indices, [uzn_held(x) | x in xs]);
    any: best = values[idx];
  } in
  array1d(indices, [occurs(x) | x in xs])[idx]
  /\ forall(i in indices)(
    occurs(xs[i]) ->
      sign * values[i] <= sign * best /\ (i < idx -> sign * values[i] < sign * best)
  );
