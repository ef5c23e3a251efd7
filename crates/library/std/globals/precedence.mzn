% The order in which values first occur. In an array of sets, one value precedes another if the
% first set that tells them apart holds it.

%@ value_precede

% `after` does not occur until `before` has.
predicate value_precede($$E: before, $$E: after, array[$$X] of var $$E: xs) =
  value_precede_int(before, after, array1d(xs));
predicate value_precede($$E: before, $$E: after, array[$$X] of var opt $$E: xs) =
  fzn_value_precede_int_opt(before, after, array1d(xs));
predicate value_precede($$E: before, $$E: after, array[$$X] of var set of $$E: xs) =
  value_precede_set(before, after, array1d(xs));

%@ value_precede_int value_precede_set

predicate value_precede_int(int: s, int: t, array[int] of var int: x) =
  fzn_value_precede_int(s, t, array1d(x));
predicate value_precede_set(int: s, int: t, array[int] of var set of int: x) =
  fzn_value_precede_set(s, t, array1d(x));

%@ value_precede_chain

% Each value of `order` precedes the next.
predicate value_precede_chain(array[$$X] of $$E: order, array[$$Y] of var $$E: xs) =
  fzn_value_precede_chain_int(array1d(order), array1d(xs));
predicate value_precede_chain(array[$$X] of $$E: order, array[$$Y] of var opt $$E: xs) =
  fzn_value_precede_chain_int_opt(array1d(order), array1d(xs));
predicate value_precede_chain(array[$$X] of $$E: order, array[$$Y] of var set of $$E: xs) =
  fzn_value_precede_chain_set(array1d(order), array1d(xs));

%@ value_precede_chain_int value_precede_chain_set

predicate value_precede_chain_int(array[int] of int: c, array[int] of var int: x) =
  value_precede_chain(c, x);
predicate value_precede_chain_set(array[int] of int: c, array[int] of var set of int: x) =
  value_precede_chain(c, x);

%@ seq_precede_chain

% Each positive value occurs before the next does; among sets, in a strictly earlier one.
predicate seq_precede_chain(array[int] of var int: xs) = fzn_seq_precede_chain_int(array1d(xs));
predicate seq_precede_chain(array[int] of var set of int: xs) =
  fzn_seq_precede_chain_set(array1d(xs));

%@

predicate fzn_value_precede_int(int: before, int: after, array[int] of var int: xs) =
  uzn_precedes(before, after, xs, 1, false);
predicate fzn_value_precede_int_opt(int: before, int: after, array[int] of var opt int: xs) =
  uzn_precedes(before, after, xs, 1, false);

% `seen` says whether `before` occurs ahead of position `i`.
predicate uzn_precedes(int: before, int: after, array[int] of any $T: xs, int: i, var bool: seen) =
  if i > length(xs) \/ lb(seen) then true
  else
    (xs[i] = after -> seen) /\ uzn_precedes(before, after, xs, i + 1, seen \/ xs[i] = before)
  endif;

predicate fzn_value_precede_set(int: before, int: after, array[int] of var set of int: xs) =
  lex_lesseq([after in x | x in xs], [before in x | x in xs]);

% Replaces each value by its rank in the order, where that takes only a small table.
predicate fzn_value_precede_chain_int(array[int] of int: order, array[int] of var int: xs) =
  let { int: n = length(order) } in
  if n < 3 \/ card(array2set(order)) < n \/ exists(x in xs)(lb(x) < -1000 \/ ub(x) > 1000) then
    forall(k in 2..n)(value_precede(order[k - 1], order[k], xs))
  elseif forall(k in 1..n)(order[k] = k) /\ forall(x in xs)(ub(x) <= n) then
    seq_precede_chain(xs)
  else
    let {
      set of int: values = uzn_hull("value_precede_chain", xs);
      array[int] of int: rank =
        array1d(values, [sum(k in 1..n where order[k] = v)(k) | v in values]);
    } in seq_precede_chain([rank[x] | x in xs])
  endif;

predicate fzn_value_precede_chain_int_opt(array[int] of int: order, array[int] of var opt int: xs) =
  forall(k in 2..length(order))(value_precede(order[k - 1], order[k], xs));

predicate fzn_value_precede_chain_set(array[int] of int: order, array[int] of var set of int: xs) =
  forall(k in 2..length(order))(value_precede(order[k - 1], order[k], xs));

predicate fzn_seq_precede_chain_int(array[int] of var int: xs) = uzn_climbs(xs, 1, 0);

% No member exceeds by more than 1 the `top` of those before it.
predicate uzn_climbs(array[int] of var int: xs, int: i, var int: top) =
  if i > length(xs) then true else xs[i] <= top + 1 /\ uzn_climbs(xs, i + 1, max(top, xs[i])) endif;

predicate fzn_seq_precede_chain_set(array[int] of var set of int: xs) =
  seq_precede_chain([max([0] ++ [v * (v in x) | v in ub(x) where v > 0]) | x in xs]);
