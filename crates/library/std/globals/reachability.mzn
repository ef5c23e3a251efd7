% The decompositions of the constraints on subgraphs. Reachability and acyclicity rest on equations
% that have exactly one solution for any choice of edges, so propagation fixes them and they reify.

%@

predicate fzn_subgraph(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es
) = forall(e in index_set(es))((es[e] -> ns[from[e]]) /\ (es[e] -> ns[to[e]]));

% The edges that have `v` at this end.
function array[int] of int: uzn_edges_at(array[int] of int: end, int: v) =
  [e | e in index_set(end) where end[e] = v];
function var int: uzn_degree(array[int] of int: end, array[int] of var bool: es, int: v) =
  sum(e in uzn_edges_at(end, v))(es[e]);
function var int: uzn_weight(array[int] of int: w, array[int] of var bool: es) =
  sum(e in index_set(es))(w[e] * es[e]);

% The fewest chosen edges from `root` to each node, or the number of nodes where there is no way.
function array[int] of var int: uzn_distances(
  array[int] of int: from, array[int] of int: to, var int: root, set of int: nodes,
  array[int] of var bool: es
) :: promise_total =
  let {
    int: far = card(nodes);
    array[nodes] of var 0..far: distance;
    constraint forall(v in nodes)(
      distance[v] = min(
        [far * (root != v)]
        ++ [distance[from[e]] + 1 + far * (1 - es[e]) | e in uzn_edges_at(to, v)]
      )
    );
  } in distance;

% The most chosen edges on a way into each node, or the number of nodes where a cycle leads to it.
function array[int] of var int: uzn_depths(
  array[int] of int: from, array[int] of int: to, set of int: nodes, array[int] of var bool: es
) :: promise_total =
  let {
    int: far = card(nodes);
    array[nodes] of var 0..far: depth;
    constraint forall(v in nodes)(
      depth[v] = min(far, max(
        [0] ++ [depth[from[e]] + 1 - (far + 1) * (1 - es[e]) | e in uzn_edges_at(to, v)]
      ))
    );
  } in depth;

predicate fzn_dreachable(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns,
  array[int] of var bool: es
) =
  let { array[int] of var int: distance = uzn_distances(from, to, root, index_set(ns), es) } in
  ns[root] /\ fzn_subgraph(from, to, ns, es)
  /\ forall(v in index_set(ns))(
    (ns[v] <-> distance[v] < length(ns))
    /\ (ns[v] -> root = v \/ exists(e in uzn_edges_at(to, v))(es[e]))
  );

predicate fzn_reachable(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns,
  array[int] of var bool: es
) = fzn_dreachable(
  array1d(from) ++ array1d(to), array1d(to) ++ array1d(from), root, ns, array1d(es) ++ array1d(es));

predicate fzn_connected(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es
) = fzn_reachable(from, to, uzn_first_true(ns), ns, es);

predicate fzn_dconnected(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es
) = let { var index_set(ns): root } in fzn_dreachable(from, to, root, ns, es);

predicate fzn_dconnected_reif(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es, var bool: b
) = b <-> exists(root in index_set(ns))(fzn_dreachable(from, to, root, ns, es));

predicate fzn_dag(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es
) = fzn_subgraph(from, to, ns, es)
  /\ forall(depth in uzn_depths(from, to, index_set(ns), es))(depth < length(ns));

predicate fzn_tree(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns,
  array[int] of var bool: es
) = fzn_reachable(from, to, root, ns, es) /\ sum(es) = sum(ns) - 1;

predicate fzn_dtree(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns,
  array[int] of var bool: es
) = fzn_dreachable(from, to, root, ns, es)
  /\ forall(v in index_set(ns))(uzn_degree(to, es, v) = ns[v] - (root = v));

predicate fzn_path(
  array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es
) = fzn_reachable(from, to, source, ns, es) /\ ns[sink]
  /\ forall(v in index_set(ns))(
    uzn_degree(from, es, v) + uzn_degree(to, es, v) = 2 * ns[v] - (source = v) - (sink = v)
  );

predicate fzn_dpath(
  array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es
) = fzn_dtree(from, to, source, ns, es) /\ ns[sink]
  /\ forall(v in index_set(ns))(uzn_degree(from, es, v) = ns[v] - (sink = v));

predicate fzn_bounded_path(
  array[int] of int: from, array[int] of int: to, array[int] of int: w, var int: source,
  var int: sink, array[int] of var bool: ns, array[int] of var bool: es, var int: weight_bound
) = fzn_path(from, to, source, sink, ns, es) /\ weight_bound = uzn_weight(w, es);

predicate fzn_bounded_dpath(
  array[int] of int: from, array[int] of int: to, array[int] of int: w, var int: source,
  var int: sink, array[int] of var bool: ns, array[int] of var bool: es, var int: weight_bound
) = fzn_dpath(from, to, source, sink, ns, es) /\ weight_bound = uzn_weight(w, es);

predicate fzn_steiner(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w,
  array[int] of var bool: ns, array[int] of var bool: es, var int: weight_bound
) = fzn_tree(N, E, from, to, uzn_first_true(ns), ns, es) /\ weight_bound = uzn_weight(w, es);

predicate fzn_dsteiner(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w,
  var int: root, array[int] of var bool: ns, array[int] of var bool: es, var int: weight_bound
) = fzn_dtree(N, E, from, to, root, ns, es) /\ weight_bound = uzn_weight(w, es);

predicate fzn_wst(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w,
  array[int] of var bool: es, var int: weight_bound
) = fzn_tree(N, E, from, to, 1, [true | v in 1..N], es) /\ weight_bound = uzn_weight(w, es);

predicate fzn_dwst(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w,
  var int: root, array[int] of var bool: es, var int: weight_bound
) = fzn_dtree(N, E, from, to, root, [true | v in 1..N], es) /\ weight_bound = uzn_weight(w, es);
