% Arrays that rise or fall, in row-major order. Absent members are skipped.

%@ increasing

predicate increasing(array[$X] of var bool: xs) = increasing_bool(array1d(xs));
predicate increasing(array[$X] of var $$E: xs) = increasing_int(array1d(xs));
predicate increasing(array[$X] of var opt $$E: xs) = fzn_increasing_int_opt(array1d(xs));
predicate increasing(array[$X] of var float: xs) = fzn_increasing_float(array1d(xs));
predicate increasing(array[$X] of var opt float: xs) = fzn_increasing_float_opt(array1d(xs));
predicate increasing(array[$X] of var set of $$E: xs) = fzn_increasing_set(array1d(xs));

%@ decreasing

predicate decreasing(array[$X] of var bool: xs) = decreasing_bool(array1d(xs));
predicate decreasing(array[$X] of var $$E: xs) = decreasing_int(array1d(xs));
predicate decreasing(array[$X] of var opt $$E: xs) = increasing(reverse(array1d(xs)));
predicate decreasing(array[$X] of var float: xs) = increasing(reverse(array1d(xs)));
predicate decreasing(array[$X] of var opt float: xs) = increasing(reverse(array1d(xs)));
predicate decreasing(array[$X] of var set of $$E: xs) = increasing(reverse(array1d(xs)));

%@ strictly_increasing

predicate strictly_increasing(array[$X] of var bool: xs) = fzn_strictly_increasing_int(array1d(xs));
predicate strictly_increasing(array[$X] of var $$E: xs) = fzn_strictly_increasing_int(array1d(xs));
predicate strictly_increasing(array[$X] of var opt $$E: xs) =
  fzn_strictly_increasing_int_opt(array1d(xs));
predicate strictly_increasing(array[$X] of var float: xs) =
  fzn_strictly_increasing_float(array1d(xs));
predicate strictly_increasing(array[$X] of var opt float: xs) =
  fzn_strictly_increasing_float_opt(array1d(xs));
predicate strictly_increasing(array[$X] of var set of $$E: xs) =
  fzn_strictly_increasing_set(array1d(xs));

%@ strictly_decreasing

predicate strictly_decreasing(array[$X] of var bool: xs) =
  strictly_increasing(reverse(array1d(xs)));
predicate strictly_decreasing(array[$X] of var $$E: xs) = strictly_increasing(reverse(array1d(xs)));
predicate strictly_decreasing(array[$X] of var opt $$E: xs) =
  strictly_increasing(reverse(array1d(xs)));
predicate strictly_decreasing(array[$X] of var float: xs) =
  strictly_increasing(reverse(array1d(xs)));
predicate strictly_decreasing(array[$X] of var opt float: xs) =
  strictly_increasing(reverse(array1d(xs)));
predicate strictly_decreasing(array[$X] of var set of $$E: xs) =
  strictly_increasing(reverse(array1d(xs)));

%@ increasing_bool increasing_int increasing_float increasing_set

predicate increasing_bool(array[$X] of var bool: x) = fzn_increasing_bool(array1d(x));
predicate increasing_int(array[$X] of var int: x) = fzn_increasing_int(array1d(x));
predicate increasing_float(array[$X] of var float: x) = fzn_increasing_float(array1d(x));
predicate increasing_set(array[$X] of var set of int: x) = fzn_increasing_set(array1d(x));

%@ decreasing_bool decreasing_int decreasing_float decreasing_set

predicate decreasing_bool(array[$X] of var bool: x) = fzn_decreasing_bool(array1d(x));
predicate decreasing_int(array[$X] of var int: x) = fzn_decreasing_int(array1d(x));
predicate decreasing_float(array[$X] of var float: x) = fzn_decreasing_float(array1d(x));
predicate decreasing_set(array[$X] of var set of int: x) = fzn_decreasing_set(array1d(x));

%@

predicate fzn_increasing_bool(array[int] of var bool: xs) =
  forall(i in 2..length(xs))(xs[i - 1] <= xs[i]);
predicate fzn_increasing_int(array[int] of var int: xs) =
  forall(i in 2..length(xs))(xs[i - 1] <= xs[i]);
predicate fzn_increasing_float(array[int] of var float: xs) =
  forall(i in 2..length(xs))(xs[i - 1] <= xs[i]);
predicate fzn_increasing_set(array[int] of var set of int: xs) =
  forall(i in 2..length(xs))(xs[i - 1] <= xs[i]);

predicate fzn_strictly_increasing_int(array[int] of var int: xs) =
  forall(i in 2..length(xs))(xs[i - 1] < xs[i]);
predicate fzn_strictly_increasing_float(array[int] of var float: xs) =
  forall(i in 2..length(xs))(xs[i - 1] < xs[i]);
predicate fzn_strictly_increasing_set(array[int] of var set of int: xs) =
  forall(i in 2..length(xs))(xs[i - 1] < xs[i]);

predicate fzn_decreasing_bool(array[int] of var bool: xs) = fzn_increasing_bool(reverse(xs));
predicate fzn_decreasing_int(array[int] of var int: xs) = fzn_increasing_int(reverse(xs));
predicate fzn_decreasing_float(array[int] of var float: xs) = fzn_increasing_float(reverse(xs));
predicate fzn_decreasing_set(array[int] of var set of int: xs) = fzn_increasing_set(reverse(xs));

predicate fzn_increasing_int_opt(array[int] of var opt int: xs) = uzn_rises(xs, false);
predicate fzn_increasing_float_opt(array[int] of var opt float: xs) = uzn_rises(xs, false);
predicate fzn_strictly_increasing_int_opt(array[int] of var opt int: xs) = uzn_rises(xs, true);
predicate fzn_strictly_increasing_float_opt(array[int] of var opt float: xs) = uzn_rises(xs, true);

predicate uzn_rises(array[int] of var opt $T: xs, bool: strict) =
  if length(xs) = 0 then true
  else uzn_rises_from(xs, strict, 2, occurs(xs[1]), uzn_held(xs[1])) endif;

% `last` is the latest value before position `i`, if one has been `seen`.
predicate uzn_rises_from(
  array[int] of var opt $T: xs, bool: strict, int: i, var bool: seen, var $T: last
) =
  if i > length(xs) then true
  else
    let { var bool: here = occurs(xs[i]); any: x = uzn_held(xs[i]) } in
    (seen /\ here -> if strict then last < x else last <= x endif)
    /\ uzn_rises_from(xs, strict, i + 1, seen \/ here, if here then x else last endif)
  endif;
