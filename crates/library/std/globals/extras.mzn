% Include files that are no part of `globals.mzn`.

%@ ! nosets

% MiniZinc's file asks for set variables to be turned into Booleans. The solutions are the same
% without it, and the embedded solver does so by itself.

%@ ! experimental

% Objectives to optimise one after another, for solvers that can.
annotation goal_hierarchy(array[int] of ann: goals);
annotation min_goal(var int: x);
annotation min_goal(var float: x);
annotation max_goal(var int: x);
annotation max_goal(var float: x);
annotation int_min_goal(var int: x);
annotation int_max_goal(var int: x);
annotation float_min_goal(var float: x);
annotation float_max_goal(var float: x);
annotation sat_goal(var bool: b);

%@ ! experimental/assume

% Constraints among which a solver may look for the cause of a failure. Here they simply hold.
predicate assume(array[int] of var bool: b :: promise_ctx_monotone) = forall(b);

%@ ! diversity

% How to tell solutions apart, for tools that look for varied ones.
annotation diversity_incremental(int: k, float: gap);
annotation diversity_aggregator(string: name);
annotation diversity_combinator(string: name);
annotation diverse_pairwise(array[$X] of var int: xs, string: distance_metric);
annotation diverse_pairwise(array[$X] of var float: xs, string: distance_metric);
annotation diverse_pairwise(
  array[$X] of var int: xs, string: distance_metric, int: min_dist, int: max_dist, int: weight
);
annotation diverse_pairwise(
  array[$X] of var float: xs, string: distance_metric, float: min_dist, float: max_dist,
  float: weight
);

% In how many places two arrays differ, and by how much in all.
function any: hamming_distance(array[$A] of any $T: xs, array[$A] of any $T: ys) =
  assert(index_sets_agree(xs, ys), "hamming_distance: the arrays need the same index sets",
    sum(i in 1..length(xs))(not (array1d(xs)[i] = array1d(ys)[i])));
function any: manhattan_distance(array[$A] of any $T: xs, array[$A] of any $T: ys) =
  assert(index_sets_agree(xs, ys), "manhattan_distance: the arrays need the same index sets",
    sum(i in 1..length(xs))(abs(array1d(xs)[i] - array1d(ys)[i])));
