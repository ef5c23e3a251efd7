% How often a value occurs in an array.

%@ count

% `value` occurs `n` times.
predicate count(array[$X] of var $$E: xs, var $$E: value, var int: n) = count_eq(xs, value, n);
predicate count(array[$X] of var opt $$E: xs, var $$E: value, var int: n) = count_eq(xs, value, n);

%@ count_fn

% Every model sees these, with or without an `include`.

%@

% How often `value` occurs: a plain sum, which merges with the expression around it.
function var int: count(array[$X] of var $$E: xs, var $$E: value) = sum(x in xs)(x = value);
function var int: count(array[$X] of var opt $$E: xs, var $$E: value) = sum(x in xs)(x = value);
function int: count(array[$X] of $$E: xs, $$E: value) = sum(x in xs)(x = value);
function int: count(array[$X] of opt $$E: xs, $$E: value) = sum(x in xs)(x = value);

function var int: count_eq(array[$X] of var opt $$E: xs, var $$E: value) = count(xs, value);
function int: count_eq(array[$X] of opt $$E: xs, $$E: value) = count(xs, value);
test count_eq(array[$X] of $$E: xs, $$E: value, int: n) = n = count(xs, value);
predicate count_eq(array[$X] of var opt bool: xs, var bool: value, var int: n) =
  n = sum(x in xs)(x = value);

%@ at_least atleast at_most atmost exactly

% `value` occurs at least, at most, or exactly `n` times.
predicate at_least(int: n, array[$X] of var $$E: xs, $$E: value) =
  at_least_int(n, array1d(xs), value);
predicate at_most(int: n, array[$X] of var $$E: xs, $$E: value) =
  at_most_int(n, array1d(xs), value);
predicate exactly(int: n, array[$X] of var $$E: xs, $$E: value) =
  exactly_int(n, array1d(xs), value);
predicate at_least(int: n, array[$X] of var set of $$E: xs, set of $$E: value) =
  at_least_set(n, array1d(xs), value);
predicate at_most(int: n, array[$X] of var set of $$E: xs, set of $$E: value) =
  at_most_set(n, array1d(xs), value);
predicate exactly(int: n, array[$X] of var set of $$E: xs, set of $$E: value) =
  exactly_set(n, array1d(xs), value);

predicate atleast(int: n, array[$X] of var $$E: xs, $$E: value) = at_least(n, xs, value);
predicate atmost(int: n, array[$X] of var $$E: xs, $$E: value) = at_most(n, xs, value);
predicate atleast(int: n, array[$X] of var set of $$E: xs, set of $$E: value) =
  at_least(n, xs, value);
predicate atmost(int: n, array[$X] of var set of $$E: xs, set of $$E: value) =
  at_most(n, xs, value);

%@ at_least_int at_most_int exactly_int at_least_set at_most_set exactly_set

predicate at_least_int(int: n, array[$X] of var int: x, int: v) =
  fzn_at_least_int(n, array1d(x), v);
predicate at_most_int(int: n, array[$X] of var int: x, int: v) = fzn_at_most_int(n, array1d(x), v);
predicate exactly_int(int: n, array[$X] of var int: x, int: v) = fzn_exactly_int(n, array1d(x), v);
predicate at_least_set(int: n, array[$X] of var set of int: x, set of int: v) =
  fzn_at_least_set(n, array1d(x), v);
predicate at_most_set(int: n, array[$X] of var set of int: x, set of int: v) =
  fzn_at_most_set(n, array1d(x), v);
predicate exactly_set(int: n, array[$X] of var set of int: x, set of int: v) =
  fzn_exactly_set(n, array1d(x), v);

%@ among among_fn

% `n` members lie in `values`.
predicate among(var int: n, array[$X] of var $$E: xs, set of $$E: values) =
  fzn_among(n, array1d(xs), values);
function var int: among(array[$X] of var $$E: xs, set of $$E: values) = sum(x in xs)(x in values);
function int: among(array[$X] of $$E: xs, set of $$E: values) = sum(x in xs)(x in values);

%@ sliding_among

% In every run of `window_size` neighbours, between `low` and `up` members match.
predicate sliding_among(
  int: low, int: up, int: window_size, array[$X] of var $$E: xs, set of $$E: values
) = fzn_sliding_among_int(low, up, window_size, array1d(xs), values);
predicate sliding_among(
  int: low, int: up, int: window_size, array[$X] of var bool: xs, bool: value
) = fzn_sliding_among_bool(low, up, window_size, array1d(xs), value);

%@ sliding_sum

% Every run of `window_size` neighbours sums to between `low` and `up`.
predicate sliding_sum(int: low, int: up, int: window_size, array[$$E] of var int: xs) =
  assert(window_size >= 0, "sliding_sum: the window size is negative",
    fzn_sliding_sum(low, up, window_size, array1d(xs)));

%@

predicate fzn_at_least_int(int: n, array[int] of var int: xs, int: value) =
  count_leq(xs, value, n);
predicate fzn_at_most_int(int: n, array[int] of var int: xs, int: value) = count_geq(xs, value, n);
predicate fzn_exactly_int(int: n, array[int] of var int: xs, int: value) = count_eq(xs, value, n);
predicate fzn_at_least_set(int: n, array[int] of var set of int: xs, set of int: value) =
  count_leq(xs, value, n);
predicate fzn_at_most_set(int: n, array[int] of var set of int: xs, set of int: value) =
  count_geq(xs, value, n);
predicate fzn_exactly_set(int: n, array[int] of var set of int: xs, set of int: value) =
  count_eq(xs, value, n);

predicate fzn_among(var int: n, array[int] of var int: xs, set of int: values) =
  n = sum(x in xs)(x in values);

predicate fzn_sliding_among_int(
  int: low, int: up, int: window_size, array[int] of var int: xs, set of int: values
) = sliding_sum(low, up, window_size, [bool2int(x in values) | x in xs]);

predicate fzn_sliding_among_bool(
  int: low, int: up, int: window_size, array[int] of var bool: xs, bool: value
) = sliding_sum(low, up, window_size, [bool2int(x = value) | x in xs]);

predicate fzn_sliding_sum(int: low, int: up, int: window_size, array[int] of var int: xs) =
  forall(before in 0..length(xs) - window_size)(
    sum(i in 1..window_size)(xs[before + i]) in low..up
  );
