% Relations given by their tuples.

%@ table

% Every model sees it, with or without an `include`.

%@

% The variables equal a row. In the optional form, absent on either side matches anything.
predicate table(array[$$E] of var bool: xs, array[$$X, $$E] of bool: tuples) =
  uzn_table_fits(index_set(xs), tuples) /\ table_bool(xs, tuples);
predicate table(array[$$E] of var int: xs, array[$$X, $$E] of int: tuples) =
  uzn_table_fits(index_set(xs), tuples) /\ table_int(xs, tuples);
predicate table(array[$$E] of var opt int: xs, array[$$X, $$E] of opt int: tuples) =
  uzn_table_fits(index_set(xs), tuples) /\ fzn_table_int_opt(xs, tuples);

%@ table_bool table_int

predicate table_bool(array[int] of var bool: x, array[int, int] of bool: t) = fzn_table_bool(x, t);
predicate table_int(array[int] of var int: x, array[int, int] of int: t) = fzn_table_int(x, t);

%@

% Whether there are rows at all; they must be as wide as the variables are many.
test uzn_table_fits(set of int: indices, array[int, int] of any $T: tuples) =
  if index_set_1of2(tuples) = {} then false
  else
    assert(index_set_2of2(tuples) = indices,
      "table: the columns and the variables need the same index set")
  endif;

% Chooses a row, and looks each variable up in its column: domain consistent.
predicate fzn_table_int(array[int] of var int: xs, array[int, int] of int: tuples) =
  let { var 1..card(index_set_1of2(tuples)): chosen } in
  forall(j in index_set(xs))(array_int_element(chosen, array1d(col(tuples, j)), xs[j]));

predicate fzn_table_int_reif(
  array[int] of var int: xs, array[int, int] of int: tuples, var bool: b
) = b <-> uzn_equals_a_row(xs, tuples);

predicate fzn_table_bool(array[int] of var bool: xs, array[int, int] of bool: tuples) =
  let { var 1..card(index_set_1of2(tuples)): chosen } in
  forall(j in index_set(xs))(array_bool_element(chosen, array1d(col(tuples, j)), xs[j]));

predicate fzn_table_bool_reif(
  array[int] of var bool: xs, array[int, int] of bool: tuples, var bool: b
) = b <-> uzn_equals_a_row(xs, tuples);

predicate uzn_equals_a_row(array[int] of var $T: xs, array[int, int] of $T: tuples) =
  exists(i in index_set_1of2(tuples))(forall(j in index_set(xs))(xs[j] = tuples[i, j]));

predicate fzn_table_int_opt(array[int] of var opt int: xs, array[int, int] of opt int: tuples) =
  exists(i in index_set_1of2(tuples))(
    forall(j in index_set(xs) where occurs(tuples[i, j]))(
      absent(xs[j]) \/ uzn_held(xs[j]) = deopt(tuples[i, j])
    )
  );
