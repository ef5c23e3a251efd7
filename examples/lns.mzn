% Puts facilities on a line so that those which exchange much are near each other.
% `lns.rs` solves it by large-neighbourhood search, through the two exported predicates.

include "all_different.mzn";

int: n;
array[1..n, 1..n] of int: flow;

array[1..n] of var 1..n: place;
constraint all_different(place);

var int: cost :: output =
  sum(i, j in 1..n where flow[i, j] > 0)(flow[i, j] * abs(place[i] - place[j]));

solve :: int_search(place, first_fail, indomain_min) minimize cost;

annotation export;

predicate keep(set of int: kept, array[int] of int: best) :: export =
  forall(i in kept)(place[i] = best[i]);

predicate improve(int: best) :: export = cost < best;
