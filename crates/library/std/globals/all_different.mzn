% Values that must differ, values that must agree, and how many different ones there are.

%@ all_different alldifferent

% No value occurs twice, but for those in `except`.
predicate all_different(array[$X] of var $$E: xs, set of $$E: except = {}) =
  if except = {} then all_different_int(array1d(xs))
  else fzn_alldifferent_except(array1d(xs), except) endif;
predicate all_different(array[$X] of var opt $$E: xs) = fzn_all_different_int_opt(array1d(xs));
predicate all_different(array[$X] of var set of $$E: xs) = fzn_all_different_set(array1d(xs));

predicate alldifferent(array[$X] of var $$E: xs, set of $$E: except = {}) =
  all_different(xs, except);
predicate alldifferent(array[$X] of var opt $$E: xs) = all_different(xs);
predicate alldifferent(array[$X] of var set of $$E: xs) = all_different(xs);

%@ all_different_except alldifferent_except

predicate all_different_except(array[$X] of var $$E: xs, set of $$E: except) =
  all_different(xs, except);
predicate alldifferent_except(array[$X] of var $$E: xs, set of $$E: except) =
  all_different(xs, except);

%@ all_different_except_0 alldifferent_except_0

predicate all_different_except_0(array[$X] of var int: xs) = alldifferent_except_0(array1d(xs));
predicate alldifferent_except_0(array[$X] of var int: xs) = fzn_alldifferent_except_0(array1d(xs));

%@ all_different_int all_different_set

predicate all_different_int(array[int] of var int: x) = fzn_all_different_int(x);
predicate all_different_set(array[int] of var set of int: x) = fzn_all_different_set(x);

%@ analyse_all_different

% A mark for tools that analyse models; it constrains nothing.
predicate analyse_all_different(array[$X] of var opt $$E: x) = true;

%@ symmetric_all_different

% The array is a permutation that is its own inverse.
predicate symmetric_all_different(array[int] of var int: xs) = fzn_symmetric_all_different(xs);

%@ all_equal

% All members are the same.
predicate all_equal(array[$X] of var $$E: xs) = all_equal_int(array1d(xs));
predicate all_equal(array[$X] of var set of $$E: xs) = fzn_all_equal_set(array1d(xs));

%@ all_equal_int all_equal_set

predicate all_equal_int(array[$X] of var int: x) = fzn_all_equal_int(array1d(x));
predicate all_equal_set(array[$X] of var set of int: x) = fzn_all_equal_set(array1d(x));

%@ nvalue nvalue_fn

% The array holds `n` different values. Absent is not a value.
predicate nvalue(var int: n, array[$X] of var $$E: xs) = fzn_nvalue(n, array1d(xs));
predicate nvalue(var int: n, array[$X] of var opt $$E: xs) = n = nvalue(xs);

function var int: nvalue(array[$X] of var $$E: xs) :: promise_total =
  let { var min(1, length(xs))..length(xs): n; constraint nvalue(n, array1d(xs)) } in n;
function var int: nvalue(array[$X] of var opt $$E: xs) =
  let { array[int] of var opt int: ys = array1d(xs) } in
  sum(i in index_set(ys))(occurs(ys[i]) /\ not exists(j in 1..i - 1)(ys[j] = ys[i]));

%@

predicate fzn_all_different_int(array[int] of var int: xs) =
  let { array[int] of var int: ys = array1d(xs); int: n = length(xs) } in
  forall(i in 1..n, j in i + 1..n)(ys[i] != ys[j]);

predicate fzn_all_different_int_opt(array[int] of var opt int: xs) =
  let { array[int] of var int: ys = uzn_values(xs) } in
  forall(i, j in index_set(xs) where i < j)(absent(xs[i]) \/ absent(xs[j]) \/ ys[i] != ys[j]);

predicate fzn_all_different_set(array[int] of var set of int: xs) =
  forall(i, j in index_set(xs) where i < j)(xs[i] != xs[j]);

% By value, unless that is much larger than by pair: they propagate alike.
predicate fzn_alldifferent_except(array[int] of var int: xs, set of int: except) =
  if uzn_has_few_values(xs, 2 * length(xs)) then
    forall(v in dom_array(xs) diff except)(sum(x in xs)(x = v) <= 1)
  else
    let { array[int] of var bool: exempt = array1d(index_set(xs), [x in except | x in xs]) } in
    forall(i, j in index_set(xs) where i < j)(2 * (xs[i] = xs[j]) <= exempt[i] + exempt[j])
  endif;

predicate fzn_alldifferent_except_0(array[int] of var int: vs) = fzn_alldifferent_except(vs, {0});

predicate fzn_symmetric_all_different(array[int] of var int: xs) =
  forall(i in index_set(xs))(xs[xs[i]] = i);

predicate fzn_all_equal_int(array[int] of var int: xs) =
  forall(i in uzn_but_first(index_set(xs)))(xs[i - 1] = xs[i]);

predicate fzn_all_equal_set(array[int] of var set of int: xs) =
  forall(i in uzn_but_first(index_set(xs)))(xs[i - 1] = xs[i]);

% Counts the values that are used; where those are too many, the members unlike all before them.
predicate fzn_nvalue(var int: n, array[int] of var int: xs) =
  if uzn_has_few_values(xs, 16 * length(xs)) then
    n = sum(v in dom_array(xs))(exists(x in xs)(x = v)) /\ n in 1..length(xs)
  else
    n = sum(i in index_set(xs))(forall(j in index_set(xs) where j < i)(xs[j] != xs[i]))
  endif;
