% Arrays in dictionary order, whatever their indices. A proper prefix comes first.

%@ lex_less lex_lesseq

% Every model sees these, with or without an `include`.

%@

predicate lex_less(array[$$E] of var bool: xs, array[$$F] of var bool: ys) =
  lex_less_bool(array1d(xs), array1d(ys));
predicate lex_less(array[$$E] of var $$T: xs, array[$$F] of var $$T: ys) =
  lex_less_int(array1d(xs), array1d(ys));
predicate lex_less(array[$$E] of var float: xs, array[$$F] of var float: ys) =
  lex_less_float(array1d(xs), array1d(ys));
predicate lex_less(array[$$E] of var set of $$T: xs, array[$$F] of var set of $$T: ys) =
  lex_less_set(array1d(xs), array1d(ys));

predicate lex_lt(array[$$E] of var bool: xs, array[$$F] of var bool: ys) = lex_less(xs, ys);
predicate lex_lt(array[$$E] of var $$T: xs, array[$$F] of var $$T: ys) = lex_less(xs, ys);
predicate lex_lt(array[$$E] of var float: xs, array[$$F] of var float: ys) = lex_less(xs, ys);
predicate lex_lt(array[$$E] of var set of $$T: xs, array[$$F] of var set of $$T: ys) =
  lex_less(xs, ys);

predicate lex_lesseq(array[$$E] of var bool: xs, array[$$F] of var bool: ys) =
  lex_lesseq_bool(array1d(xs), array1d(ys));
predicate lex_lesseq(array[$$E] of var $$T: xs, array[$$F] of var $$T: ys) =
  lex_lesseq_int(array1d(xs), array1d(ys));
predicate lex_lesseq(array[$$E] of var float: xs, array[$$F] of var float: ys) =
  lex_lesseq_float(array1d(xs), array1d(ys));
predicate lex_lesseq(array[$$E] of var set of $$T: xs, array[$$F] of var set of $$T: ys) =
  lex_lesseq_set(array1d(xs), array1d(ys));

predicate lex_leq(array[$$E] of var bool: xs, array[$$F] of var bool: ys) = lex_lesseq(xs, ys);
predicate lex_leq(array[$$E] of var $$T: xs, array[$$F] of var $$T: ys) = lex_lesseq(xs, ys);
predicate lex_leq(array[$$E] of var float: xs, array[$$F] of var float: ys) = lex_lesseq(xs, ys);
predicate lex_leq(array[$$E] of var set of $$T: xs, array[$$F] of var set of $$T: ys) =
  lex_lesseq(xs, ys);

test lex_less(array[$$E] of $$T: xs, array[$$F] of $$T: ys) =
  let {
    array[int] of bool: verdicts = [
      array1d(xs)[i] < array1d(ys)[i]
    | i in 1..min(length(xs), length(ys)) where array1d(xs)[i] != array1d(ys)[i]];
  } in (verdicts ++ [length(xs) < length(ys)])[1];
test lex_lesseq(array[$$E] of $$T: xs, array[$$F] of $$T: ys) = not lex_less(ys, xs);

%@ lex_greater lex_greatereq

predicate lex_greater(array[$$E] of var bool: xs, array[$$F] of var bool: ys) = lex_less(ys, xs);
predicate lex_greater(array[$$E] of var $$T: xs, array[$$F] of var $$T: ys) = lex_less(ys, xs);
predicate lex_greater(array[$$E] of var float: xs, array[$$F] of var float: ys) = lex_less(ys, xs);
predicate lex_greater(array[$$E] of var set of $$T: xs, array[$$F] of var set of $$T: ys) =
  lex_less(ys, xs);

predicate lex_greatereq(array[$$E] of var bool: xs, array[$$F] of var bool: ys) =
  lex_lesseq(ys, xs);
predicate lex_greatereq(array[$$E] of var $$T: xs, array[$$F] of var $$T: ys) = lex_lesseq(ys, xs);
predicate lex_greatereq(array[$$E] of var float: xs, array[$$F] of var float: ys) =
  lex_lesseq(ys, xs);
predicate lex_greatereq(array[$$E] of var set of $$T: xs, array[$$F] of var set of $$T: ys) =
  lex_lesseq(ys, xs);

%@ lex_less_bool lex_less_int lex_less_float lex_less_set

predicate lex_less_bool(array[int] of var bool: x, array[int] of var bool: y) =
  fzn_lex_less_bool(array1d(x), array1d(y));
predicate lex_less_int(array[int] of var int: x, array[int] of var int: y) =
  fzn_lex_less_int(array1d(x), array1d(y));
predicate lex_less_float(array[int] of var float: x, array[int] of var float: y) =
  fzn_lex_less_float(array1d(x), array1d(y));
predicate lex_less_set(array[int] of var set of int: x, array[int] of var set of int: y) =
  fzn_lex_less_set(array1d(x), array1d(y));
predicate lex_lt_bool(array[int] of var bool: x, array[int] of var bool: y) = lex_less(x, y);
predicate lex_lt_int(array[int] of var int: x, array[int] of var int: y) = lex_less(x, y);
predicate lex_lt_float(array[int] of var float: x, array[int] of var float: y) = lex_less(x, y);
predicate lex_lt_set(array[int] of var set of int: x, array[int] of var set of int: y) =
  lex_less(x, y);

%@ lex_lesseq_bool lex_lesseq_int lex_lesseq_float lex_lesseq_set

predicate lex_lesseq_bool(array[int] of var bool: x, array[int] of var bool: y) =
  fzn_lex_lesseq_bool(array1d(x), array1d(y));
predicate lex_lesseq_int(array[int] of var int: x, array[int] of var int: y) =
  fzn_lex_lesseq_int(array1d(x), array1d(y));
predicate lex_lesseq_float(array[int] of var float: x, array[int] of var float: y) =
  fzn_lex_lesseq_float(array1d(x), array1d(y));
predicate lex_lesseq_set(array[int] of var set of int: x, array[int] of var set of int: y) =
  fzn_lex_lesseq_set(array1d(x), array1d(y));
predicate lex_leq_bool(array[int] of var bool: x, array[int] of var bool: y) = lex_lesseq(x, y);
predicate lex_leq_int(array[int] of var int: x, array[int] of var int: y) = lex_lesseq(x, y);
predicate lex_leq_float(array[int] of var float: x, array[int] of var float: y) = lex_lesseq(x, y);
predicate lex_leq_set(array[int] of var set of int: x, array[int] of var set of int: y) =
  lex_lesseq(x, y);

%@

predicate fzn_lex_less_bool(array[int] of var bool: xs, array[int] of var bool: ys) =
  uzn_lex_by_numbers(xs, ys, length(xs) < length(ys));
predicate fzn_lex_less_int(array[int] of var int: xs, array[int] of var int: ys) =
  uzn_lex_by_numbers(xs, ys, length(xs) < length(ys));
predicate fzn_lex_less_float(array[int] of var float: xs, array[int] of var float: ys) =
  uzn_lex_by_members(xs, ys, 1, length(xs) < length(ys));
predicate fzn_lex_less_set(array[int] of var set of int: xs, array[int] of var set of int: ys) =
  uzn_lex_by_members(xs, ys, 1, length(xs) < length(ys));

predicate fzn_lex_lesseq_bool(array[int] of var bool: xs, array[int] of var bool: ys) =
  uzn_lex_by_numbers(xs, ys, length(xs) <= length(ys));
predicate fzn_lex_lesseq_int(array[int] of var int: xs, array[int] of var int: ys) =
  uzn_lex_by_numbers(xs, ys, length(xs) <= length(ys));
predicate fzn_lex_lesseq_float(array[int] of var float: xs, array[int] of var float: ys) =
  uzn_lex_by_members(xs, ys, 1, length(xs) <= length(ys));
predicate fzn_lex_lesseq_set(array[int] of var set of int: xs, array[int] of var set of int: ys) =
  uzn_lex_by_members(xs, ys, 1, length(xs) <= length(ys));

% Compares from position `i` on; `tie` is the answer if the common length does not decide.
predicate uzn_lex_by_members(
  array[int] of var $T: xs, array[int] of var $T: ys, int: i, bool: tie
) =
  if i > min(length(xs), length(ys)) then tie
  else xs[i] <= ys[i] /\ (xs[i] < ys[i] \/ uzn_lex_by_members(xs, ys, i + 1, tie)) endif;

% Reads the members as digits, and compares as many at once as make a small number. One linear
% inequality is domain consistent, so this is as strong as comparing them one by one.
predicate uzn_lex_by_numbers(array[int] of var int: xs, array[int] of var int: ys, bool: tie) =
  let {
    array[int] of int: open =
      [i | i in 1..min(length(xs), length(ys)) where not is_same(xs[i], ys[i])];
    array[int] of var int: left = [xs[i] | i in open];
    array[int] of var int: right = [ys[i] | i in open];
  } in uzn_lex_from(left, right, uzn_place_values(left ++ right), 0, tie);

% The powers of the digits' base, from the greatest that keeps every coefficient small down to 1.
function array[int] of int: uzn_place_values(array[int] of var int: digits) =
  if length(digits) > 0 /\ forall(x in digits)(-1000 <= lb(x) /\ ub(x) <= 1000) then
    let { int: base = max(2, ub_array(digits) - lb_array(digits) + 1) } in uzn_powers(base, [1])
  else [1] endif;
function array[int] of int: uzn_powers(int: base, array[int] of int: powers) =
  if powers[1] * base > 4096 then powers else uzn_powers(base, [powers[1] * base] ++ powers) endif;

predicate uzn_lex_from(
  array[int] of var int: xs, array[int] of var int: ys, array[int] of int: place, int: done,
  bool: tie
) =
  let { int: width = min(length(place), length(xs) - done); int: skip = length(place) - width } in
  if width = 0 then tie
  else
    sum(i in 1..width)(place[skip + i] * (xs[done + i] - ys[done + i]))
      < bool2int(uzn_lex_from(xs, ys, place, done + width, tie))
  endif;
