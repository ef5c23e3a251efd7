% Sequences that spell a path through a decision diagram. Its nodes 1..N each have a `level`; node 1
% is the root and node 0 the end. Edge `e` goes `from[e]` `to[e]`, on the values in `label[e]`.

%@ mdd

% The edges that leave a node have no value in common.
predicate mdd(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to
) = uzn_diagram_fits("mdd", length(xs), N, level, E, from, label, to)
  /\ fzn_mdd(array1d(xs), N, level, E, from, label, to);

%@ mdd_nondet

% They may have values in common.
predicate mdd_nondet(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to
) = uzn_diagram_fits("mdd_nondet", length(xs), N, level, E, from, label, to)
  /\ fzn_mdd_nondet(array1d(xs), N, level, E, from, label, to);

%@ cost_mdd

% As `mdd`, and the costs of the path's edges sum to `total_cost`.
predicate cost_mdd(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: cost, array[int] of int: to,
  var int: total_cost
) = uzn_diagram_fits("cost_mdd", length(xs), N, level, E, from, label, to)
  /\ assert(index_set(cost) = 1..E, "cost_mdd: each edge needs one cost",
    fzn_cost_mdd(array1d(xs), N, level, E, from, label, cost, to, total_cost));

%@

test uzn_diagram_fits(
  string: caller, int: n, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to
) = assert(N > 0 /\ index_set(level) = 1..N, caller ++ ": the levels need the index set 1..N")
  /\ assert(index_set(from) = 1..E /\ index_set(label) = 1..E /\ index_set(to) = 1..E,
    caller ++ ": the edges' arrays need the index set 1..E")
  /\ assert(level[1] = 1, caller ++ ": the root must have level 1")
  /\ assert(forall(e in 1..E)(from[e] in 1..N /\ to[e] in 0..N),
    caller ++ ": an edge names a node that does not exist")
  /\ assert(
    forall(e in 1..E)(level[from[e]] + 1 = if to[e] = 0 then n + 1 else level[to[e]] endif),
    caller ++ ": each edge must lead to the next level");

predicate fzn_mdd(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to
) = fzn_mdd_nondet(xs, N, level, E, from, label, to);

predicate fzn_mdd_nondet(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to
) = uzn_follows(xs, level, from, label, [0 | e in 1..E], to, 0);

predicate fzn_cost_mdd(
  array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: cost, array[int] of int: to,
  var int: total_cost
) = uzn_follows(xs, level, from, label, cost, to, total_cost);

% One table a level, of the node, the value, the next node and the cost.
predicate uzn_follows(
  array[int] of var int: xs, array[int] of int: level, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: cost, array[int] of int: to, var int: total
) =
  let {
    int: n = length(xs);
    array[0..n] of var 0..length(level): node;
    array[1..n] of var array2set(cost) union {0}: paid;
  } in
  node[0] = 1 /\ node[n] = 0 /\ total = sum(paid)
  /\ forall(i in 1..n)(
    let {
      array[int] of int: cells = [
        cell | e in index_set(from) where level[from[e]] = i, v in label[e] intersect dom(xs[i]),
        cell in [from[e], v, to[e], cost[e]]
      ];
    } in
    table([node[i - 1], xs[i], node[i], paid[i]], array2d(1..length(cells) div 4, 1..4, cells))
  );

% Marks each edge that a prefix of the sequence leads along.
predicate uzn_follows_reif(
  array[int] of var int: xs, array[int] of int: level, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: cost, array[int] of int: to, var int: total,
  var bool: b
) =
  let {
    set of int: edges = index_set(from);
    array[0..length(level)] of var bool: reached;
    array[int] of var bool: taken =
      [reached[from[e]] /\ xs[level[from[e]]] in label[e] | e in edges];
  } in
  forall(v in 0..length(level))(
    reached[v] <-> v = 1 \/ exists(e in edges where to[e] = v)(taken[e])
  )
  /\ (b <-> reached[0] /\ total = sum(e in edges)(cost[e] * taken[e]));
