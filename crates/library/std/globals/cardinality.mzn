% How often each of several values occurs. In an array of sets, a value occurs in each set that
% holds it. The closed forms allow no value outside `cover`.

%@ global_cardinality global_cardinality_fn global_cardinality_low_up

% `cover[i]` occurs `count[i]` times.
predicate global_cardinality(
  array[$X] of var $$E: xs, array[$Y] of $$E: cover, array[$Y] of var int: count
) = assert(index_sets_agree(cover, count),
  "global_cardinality: `cover` and `count` need the same index sets",
  fzn_global_cardinality(array1d(xs), array1d(cover), array1d(count)));
predicate global_cardinality(
  array[$X] of var opt $$E: xs, array[$Y] of $$E: cover, array[$Y] of var int: count
) = assert(index_sets_agree(cover, count),
  "global_cardinality: `cover` and `count` need the same index sets",
  fzn_global_cardinality_opt(array1d(xs), array1d(cover), array1d(count)));
predicate global_cardinality(
  array[$X] of var set of $$E: xs, array[$Y] of $$E: cover, array[$Y] of var int: count
) = assert(index_sets_agree(cover, count),
  "global_cardinality: `cover` and `count` need the same index sets",
  fzn_global_cardinality_set(array1d(xs), array1d(cover), array1d(count)));

% `cover[i]` occurs between `lower_bound[i]` and `upper_bound[i]` times.
predicate global_cardinality(
  array[$X] of var $$E: xs, array[$Y] of $$E: cover,
  array[$Y] of int: lower_bound, array[$Y] of int: upper_bound
) = uzn_bounds_fit(cover, lower_bound, upper_bound) /\ global_cardinality_low_up(
  array1d(xs), array1d(cover), array1d(lower_bound), array1d(upper_bound));
predicate global_cardinality(
  array[$X] of var opt $$E: xs, array[$Y] of $$E: cover,
  array[$Y] of int: lower_bound, array[$Y] of int: upper_bound
) = uzn_bounds_fit(cover, lower_bound, upper_bound) /\ fzn_global_cardinality_low_up_opt(
  array1d(xs), array1d(cover), array1d(lower_bound), array1d(upper_bound));
predicate global_cardinality(
  array[$X] of var set of $$E: xs, array[$Y] of $$E: cover,
  array[$Y] of int: lower_bound, array[$Y] of int: upper_bound
) = uzn_bounds_fit(cover, lower_bound, upper_bound) /\ fzn_global_cardinality_low_up_set(
  array1d(xs), array1d(cover), array1d(lower_bound), array1d(upper_bound));
predicate global_cardinality_low_up(
  array[$X] of var int: x, array[$Y] of int: cover,
  array[$Y] of int: lower_bound, array[$Y] of int: upper_bound
) = fzn_global_cardinality_low_up(
  array1d(x), array1d(cover), array1d(lower_bound), array1d(upper_bound));

% How often each member of `cover` occurs.
function array[$Y] of var int: global_cardinality(
  array[$X] of var $$E: xs, array[$Y] of $$E: cover
) :: promise_total =
  let {
    array[1..length(cover)] of var 0..length(xs): count;
    constraint global_cardinality(array1d(xs), array1d(cover), count);
  } in arrayXd(cover, count);
function array[$Y] of var int: global_cardinality(
  array[$X] of var opt $$E: xs, array[$Y] of $$E: cover
) :: promise_total =
  let {
    array[1..length(cover)] of var 0..length(xs): count;
    constraint global_cardinality(array1d(xs), array1d(cover), count);
  } in arrayXd(cover, count);

%@ global_cardinality_closed global_cardinality_closed_fn global_cardinality_low_up_closed

% `cover[i]` occurs `count[i]` times.
predicate global_cardinality_closed(
  array[$X] of var $$E: xs, array[$Y] of $$E: cover, array[$Y] of var int: count
) = assert(index_sets_agree(cover, count),
  "global_cardinality_closed: `cover` and `count` need the same index sets",
  fzn_global_cardinality_closed(array1d(xs), array1d(cover), array1d(count)));
predicate global_cardinality_closed(
  array[$X] of var opt $$E: xs, array[$Y] of $$E: cover, array[$Y] of var int: count
) = assert(index_sets_agree(cover, count),
  "global_cardinality_closed: `cover` and `count` need the same index sets",
  fzn_global_cardinality_closed_opt(array1d(xs), array1d(cover), array1d(count)));
predicate global_cardinality_closed(
  array[$X] of var set of $$E: xs, array[$Y] of $$E: cover, array[$Y] of var int: count
) = assert(index_sets_agree(cover, count),
  "global_cardinality_closed: `cover` and `count` need the same index sets",
  fzn_global_cardinality_closed_set(array1d(xs), array1d(cover), array1d(count)));

% `cover[i]` occurs between `lower_bound[i]` and `upper_bound[i]` times.
predicate global_cardinality_closed(
  array[$X] of var $$E: xs, array[$Y] of $$E: cover,
  array[$Y] of int: lower_bound, array[$Y] of int: upper_bound
) = uzn_bounds_fit(cover, lower_bound, upper_bound) /\ global_cardinality_low_up_closed(
  array1d(xs), array1d(cover), array1d(lower_bound), array1d(upper_bound));
predicate global_cardinality_closed(
  array[$X] of var opt $$E: xs, array[$Y] of $$E: cover,
  array[$Y] of int: lower_bound, array[$Y] of int: upper_bound
) = uzn_bounds_fit(cover, lower_bound, upper_bound) /\ fzn_global_cardinality_low_up_closed_opt(
  array1d(xs), array1d(cover), array1d(lower_bound), array1d(upper_bound));
predicate global_cardinality_closed(
  array[$X] of var set of $$E: xs, array[$Y] of $$E: cover,
  array[$Y] of int: lower_bound, array[$Y] of int: upper_bound
) = uzn_bounds_fit(cover, lower_bound, upper_bound) /\ fzn_global_cardinality_low_up_closed_set(
  array1d(xs), array1d(cover), array1d(lower_bound), array1d(upper_bound));
predicate global_cardinality_low_up_closed(
  array[$X] of var int: x, array[$Y] of int: cover,
  array[$Y] of int: lower_bound, array[$Y] of int: upper_bound
) = fzn_global_cardinality_low_up_closed(
  array1d(x), array1d(cover), array1d(lower_bound), array1d(upper_bound));

% How often each member of `cover` occurs.
function array[$Y] of var int: global_cardinality_closed(
  array[$X] of var $$E: xs, array[$Y] of $$E: cover
) = let { constraint uzn_covered(array1d(xs), array1d(cover)) } in global_cardinality(xs, cover);
function array[$Y] of var int: global_cardinality_closed(
  array[$X] of var opt $$E: xs, array[$Y] of $$E: cover
) = let { constraint uzn_covered(array1d(xs), array1d(cover)) } in global_cardinality(xs, cover);

%@ distribute distribute_fn

% The variable `cover[i]` occurs `count[i]` times.
predicate distribute(
  array[$X] of var int: count, array[$X] of var $$E: cover, array[$Y] of var $$E: xs
) = assert(index_sets_agree(count, cover),
  "distribute: `count` and `cover` need the same index sets",
  fzn_distribute(array1d(count), array1d(cover), array1d(xs)));
function array[$X] of var int: distribute(array[$X] of var $$E: cover, array[$Y] of var $$E: xs) =
  arrayXd(cover, [count(xs, value) | value in cover]);

%@

test uzn_bounds_fit(array[$Y] of $$E: cover, array[$Y] of int: low, array[$Y] of int: up) =
  assert(index_sets_agree(cover, low) /\ index_sets_agree(cover, up),
    "global_cardinality: `cover` and its bounds need the same index sets");

predicate uzn_covered(array[int] of var int: xs, array[int] of int: cover) =
  let { set of int: values = array2set(cover) } in forall(x in xs)(x in values);
predicate uzn_covered(array[int] of var opt int: xs, array[int] of int: cover) =
  let { set of int: values = array2set(cover) } in
  forall(x in xs)(absent(x) \/ uzn_held(x) in values);
predicate uzn_covered(array[int] of var set of int: xs, array[int] of int: cover) =
  let { set of int: values = array2set(cover) } in forall(x in xs)(x subset values);

% Implied, but stronger: the counts of different values share the members between them.
predicate uzn_counts_add_up(
  array[int] of var int: xs, array[int] of int: cover, array[int] of var int: count
) =
  let { set of int: values = array2set(cover) } in
  if card(values) < length(cover) then true
  elseif forall(x in xs)(dom(x) subset values) then sum(count) = length(xs)
  else sum(count) <= length(xs) endif;

predicate fzn_global_cardinality(
  array[int] of var int: xs, array[int] of int: cover, array[int] of var int: count
) = forall(i in index_set(cover))(count_eq(xs, cover[i], count[i]))
  /\ uzn_counts_add_up(xs, cover, count);
predicate fzn_global_cardinality_opt(
  array[int] of var opt int: xs, array[int] of int: cover, array[int] of var int: count
) = forall(i in index_set(cover))(count[i] = sum(x in xs)(x = cover[i]));
predicate fzn_global_cardinality_set(
  array[int] of var set of int: xs, array[int] of int: cover, array[int] of var int: count
) = forall(i in index_set(cover))(count[i] = sum(x in xs)(cover[i] in x));

predicate fzn_global_cardinality_low_up(
  array[int] of var int: xs, array[int] of int: cover,
  array[int] of int: lower_bound, array[int] of int: upper_bound
) =
  let { array[int] of var int: count = [sum(x in xs)(x = value) | value in cover] } in
  uzn_counts_within(count, lower_bound, upper_bound) /\ uzn_counts_add_up(xs, cover, count);
predicate fzn_global_cardinality_low_up_opt(
  array[int] of var opt int: xs, array[int] of int: cover,
  array[int] of int: lower_bound, array[int] of int: upper_bound
) = uzn_counts_within([sum(x in xs)(x = value) | value in cover], lower_bound, upper_bound);
predicate fzn_global_cardinality_low_up_set(
  array[int] of var set of int: xs, array[int] of int: cover,
  array[int] of int: lower_bound, array[int] of int: upper_bound
) = uzn_counts_within([sum(x in xs)(value in x) | value in cover], lower_bound, upper_bound);

predicate uzn_counts_within(
  array[int] of var int: count, array[int] of int: low, array[int] of int: up
) = forall(i in index_set(count))(count[i] in low[i]..up[i]);

predicate fzn_global_cardinality_closed(
  array[int] of var int: xs, array[int] of int: cover, array[int] of var int: count
) = uzn_covered(xs, cover) /\ fzn_global_cardinality(xs, cover, count);
predicate fzn_global_cardinality_closed_opt(
  array[int] of var opt int: xs, array[int] of int: cover, array[int] of var int: count
) = uzn_covered(xs, cover) /\ fzn_global_cardinality_opt(xs, cover, count);
predicate fzn_global_cardinality_closed_set(
  array[int] of var set of int: xs, array[int] of int: cover, array[int] of var int: count
) = uzn_covered(xs, cover) /\ fzn_global_cardinality_set(xs, cover, count);

predicate fzn_global_cardinality_low_up_closed(
  array[int] of var int: xs, array[int] of int: cover,
  array[int] of int: lower_bound, array[int] of int: upper_bound
) = uzn_covered(xs, cover)
  /\ fzn_global_cardinality_low_up(xs, cover, lower_bound, upper_bound);
predicate fzn_global_cardinality_low_up_closed_opt(
  array[int] of var opt int: xs, array[int] of int: cover,
  array[int] of int: lower_bound, array[int] of int: upper_bound
) = uzn_covered(xs, cover)
  /\ fzn_global_cardinality_low_up_opt(xs, cover, lower_bound, upper_bound);
predicate fzn_global_cardinality_low_up_closed_set(
  array[int] of var set of int: xs, array[int] of int: cover,
  array[int] of int: lower_bound, array[int] of int: upper_bound
) = uzn_covered(xs, cover)
  /\ fzn_global_cardinality_low_up_set(xs, cover, lower_bound, upper_bound);

predicate fzn_distribute(
  array[int] of var int: count, array[int] of var int: cover, array[int] of var int: xs
) = forall(i in index_set(cover))(count_eq(xs, cover[i], count[i]));
