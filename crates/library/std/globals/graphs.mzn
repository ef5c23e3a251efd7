% Subgraphs of a fixed graph. Edge `e` goes `from[e]` `to[e]` and weighs `w[e]`; `ns` and `es` say
% which nodes and edges are chosen. The names that begin with `d` heed the edges' direction. The
% forms with `N` and `E` number the nodes 1..N and the edges 1..E.

%@ subgraph

% Both ends of each chosen edge are chosen. All that follow include this.
predicate subgraph(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es
) = uzn_graph_fits("subgraph", from, to, index_set(ns), es)
  /\ uzn_sizes_fit("subgraph", N, E, index_set(ns), es)
  /\ fzn_subgraph(N, E, from, to, ns, es);
predicate subgraph(
  array[int] of $$N: from, array[int] of $$N: to, array[$$N] of var bool: ns,
  array[int] of var bool: es
) = uzn_graph_fits("subgraph", from, to, index_set(ns), es)
  /\ fzn_subgraph(from, to, ns, es);

%@ reachable

% `root` is chosen, and chosen edges lead from it to every chosen node.
predicate reachable(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es
) = uzn_graph_fits("reachable", from, to, index_set(ns), es)
  /\ uzn_sizes_fit("reachable", N, E, index_set(ns), es)
  /\ fzn_reachable(N, E, from, to, root, ns, es);
predicate reachable(
  array[int] of $$N: from, array[int] of $$N: to, var $$N: root, array[$$N] of var bool: ns,
  array[int] of var bool: es
) = uzn_graph_fits("reachable", from, to, index_set(ns), es)
  /\ fzn_reachable(from, to, root, ns, es);
predicate dreachable(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es
) = uzn_graph_fits("dreachable", from, to, index_set(ns), es)
  /\ uzn_sizes_fit("dreachable", N, E, index_set(ns), es)
  /\ fzn_dreachable(N, E, from, to, root, ns, es);
predicate dreachable(
  array[int] of $$N: from, array[int] of $$N: to, var $$N: root, array[$$N] of var bool: ns,
  array[int] of var bool: es
) = uzn_graph_fits("dreachable", from, to, index_set(ns), es)
  /\ fzn_dreachable(from, to, root, ns, es);

%@ connected

% The same, for some root.
predicate connected(
  array[int] of $$N: from, array[int] of $$N: to, array[$$N] of var bool: ns,
  array[int] of var bool: es
) = uzn_graph_fits("connected", from, to, index_set(ns), es)
  /\ fzn_connected(from, to, ns, es);
predicate dconnected(
  array[int] of $$N: from, array[int] of $$N: to, array[$$N] of var bool: ns,
  array[int] of var bool: es
) = uzn_graph_fits("dconnected", from, to, index_set(ns), es)
  /\ fzn_dconnected(from, to, ns, es);

%@ dag

% The chosen edges form no directed cycle.
predicate dag(
  array[int] of $$N: from, array[int] of $$N: to, array[$$N] of var bool: ns,
  array[int] of var bool: es
) = uzn_graph_fits("dag", from, to, index_set(ns), es)
  /\ fzn_dag(from, to, ns, es);

%@ tree

% The subgraph is a tree that grows from `root`.
predicate tree(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es
) = uzn_graph_fits("tree", from, to, index_set(ns), es)
  /\ uzn_sizes_fit("tree", N, E, index_set(ns), es)
  /\ fzn_tree(N, E, from, to, root, ns, es);
predicate tree(
  array[int] of $$N: from, array[int] of $$N: to, var $$N: root, array[$$N] of var bool: ns,
  array[int] of var bool: es
) = uzn_graph_fits("tree", from, to, index_set(ns), es)
  /\ fzn_tree(from, to, root, ns, es);
predicate dtree(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es
) = uzn_graph_fits("dtree", from, to, index_set(ns), es)
  /\ uzn_sizes_fit("dtree", N, E, index_set(ns), es)
  /\ fzn_dtree(N, E, from, to, root, ns, es);
predicate dtree(
  array[int] of $$N: from, array[int] of $$N: to, var $$N: root, array[$$N] of var bool: ns,
  array[int] of var bool: es
) = uzn_graph_fits("dtree", from, to, index_set(ns), es)
  /\ fzn_dtree(from, to, root, ns, es);

%@ path

% The subgraph is a path from `source` to `sink` that visits no node twice.
predicate path(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es
) = uzn_graph_fits("path", from, to, index_set(ns), es)
  /\ uzn_sizes_fit("path", N, E, index_set(ns), es)
  /\ fzn_path(N, E, from, to, source, sink, ns, es);
predicate path(
  array[int] of $$N: from, array[int] of $$N: to, var $$N: source, var $$N: sink,
  array[$$N] of var bool: ns, array[int] of var bool: es
) = uzn_graph_fits("path", from, to, index_set(ns), es)
  /\ fzn_path(from, to, source, sink, ns, es);
predicate dpath(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es
) = uzn_graph_fits("dpath", from, to, index_set(ns), es)
  /\ uzn_sizes_fit("dpath", N, E, index_set(ns), es)
  /\ fzn_dpath(N, E, from, to, source, sink, ns, es);
predicate dpath(
  array[int] of $$N: from, array[int] of $$N: to, var $$N: source, var $$N: sink,
  array[$$N] of var bool: ns, array[int] of var bool: es
) = uzn_graph_fits("dpath", from, to, index_set(ns), es)
  /\ fzn_dpath(from, to, source, sink, ns, es);

%@ bounded_path

% Likewise, and it weighs exactly `weight_bound`.
predicate bounded_path(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w,
  var int: source, var int: sink, array[int] of var bool: ns, array[int] of var bool: es,
  var int: weight_bound
) = uzn_graph_fits("bounded_path", from, to, index_set(ns), es)
  /\ uzn_sizes_fit("bounded_path", N, E, index_set(ns), es)
  /\ uzn_weights_fit("bounded_path", w, es)
  /\ fzn_bounded_path(N, E, from, to, w, source, sink, ns, es, weight_bound);
predicate bounded_path(
  array[int] of $$N: from, array[int] of $$N: to, array[int] of int: w, var $$N: source,
  var $$N: sink, array[$$N] of var bool: ns, array[int] of var bool: es, var int: weight_bound
) = uzn_graph_fits("bounded_path", from, to, index_set(ns), es)
  /\ uzn_weights_fit("bounded_path", w, es)
  /\ fzn_bounded_path(from, to, w, source, sink, ns, es, weight_bound);
predicate bounded_dpath(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w,
  var int: source, var int: sink, array[int] of var bool: ns, array[int] of var bool: es,
  var int: weight_bound
) = uzn_graph_fits("bounded_dpath", from, to, index_set(ns), es)
  /\ uzn_sizes_fit("bounded_dpath", N, E, index_set(ns), es)
  /\ uzn_weights_fit("bounded_dpath", w, es)
  /\ fzn_bounded_dpath(N, E, from, to, w, source, sink, ns, es, weight_bound);
predicate bounded_dpath(
  array[int] of $$N: from, array[int] of $$N: to, array[int] of int: w, var $$N: source,
  var $$N: sink, array[$$N] of var bool: ns, array[int] of var bool: es, var int: weight_bound
) = uzn_graph_fits("bounded_dpath", from, to, index_set(ns), es)
  /\ uzn_weights_fit("bounded_dpath", w, es)
  /\ fzn_bounded_dpath(from, to, w, source, sink, ns, es, weight_bound);

%@ steiner

% The subgraph is a tree that weighs exactly `weight_bound`.
predicate steiner(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w,
  array[int] of var bool: ns, array[int] of var bool: es, var int: weight_bound
) = uzn_graph_fits("steiner", from, to, index_set(ns), es)
  /\ uzn_sizes_fit("steiner", N, E, index_set(ns), es)
  /\ uzn_weights_fit("steiner", w, es)
  /\ fzn_steiner(N, E, from, to, w, ns, es, weight_bound);
predicate dsteiner(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w,
  var int: root, array[int] of var bool: ns, array[int] of var bool: es, var int: weight_bound
) = uzn_graph_fits("dsteiner", from, to, index_set(ns), es)
  /\ uzn_sizes_fit("dsteiner", N, E, index_set(ns), es)
  /\ uzn_weights_fit("dsteiner", w, es)
  /\ fzn_dsteiner(N, E, from, to, w, root, ns, es, weight_bound);

%@ weighted_spanning_tree

% Likewise, with every node. Without `N`, the nodes run from the least on an edge to the greatest.
predicate weighted_spanning_tree(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w,
  array[int] of var bool: es, var int: weight_bound
) = uzn_graph_fits("weighted_spanning_tree", from, to, 1..N, es)
  /\ uzn_sizes_fit("weighted_spanning_tree", N, E, 1..N, es)
  /\ uzn_weights_fit("weighted_spanning_tree", w, es)
  /\ fzn_wst(N, E, from, to, w, es, weight_bound);
predicate d_weighted_spanning_tree(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w,
  var int: root, array[int] of var bool: es, var int: weight_bound
) = uzn_graph_fits("d_weighted_spanning_tree", from, to, 1..N, es)
  /\ uzn_sizes_fit("d_weighted_spanning_tree", N, E, 1..N, es)
  /\ uzn_weights_fit("d_weighted_spanning_tree", w, es)
  /\ fzn_dwst(N, E, from, to, w, root, es, weight_bound);
predicate weighted_spanning_tree(
  array[int] of $$N: from, array[int] of $$N: to, array[int] of int: w, array[int] of var bool: es,
  var int: weight_bound
) =
  let { set of int: nodes = uzn_hull("weighted_spanning_tree", array1d(from) ++ array1d(to)) } in
  weighted_spanning_tree(card(nodes), length(es), uzn_renumbered(from, nodes),
    uzn_renumbered(to, nodes), array1d(w), array1d(es), weight_bound);
predicate d_weighted_spanning_tree(
  array[int] of $$N: from, array[int] of $$N: to, array[int] of int: w, var $$N: root,
  array[int] of var bool: es, var int: weight_bound
) =
  let { set of int: nodes = uzn_hull("d_weighted_spanning_tree", array1d(from) ++ array1d(to)) } in
  d_weighted_spanning_tree(card(nodes), length(es), uzn_renumbered(from, nodes),
    uzn_renumbered(to, nodes), array1d(w), root - min(nodes) + 1, array1d(es), weight_bound);

%@

test uzn_graph_fits(
  string: caller, array[int] of int: from, array[int] of int: to, set of int: nodes,
  array[int] of var bool: es
) = assert(index_set(from) = index_set(es) /\ index_set(to) = index_set(es),
    caller ++ ": `from`, `to` and `es` need the same index set")
  /\ assert(array2set(from) union array2set(to) subset nodes,
    caller ++ ": an edge names a node that does not exist");

test uzn_sizes_fit(string: caller, int: N, int: E, set of int: nodes, array[int] of var bool: es) =
  assert(nodes = 1..N /\ index_set(es) = 1..E,
    caller ++ ": the nodes need the index set 1..N, and the edges 1..E");

test uzn_weights_fit(string: caller, array[int] of int: w, array[int] of var bool: es) =
  assert(index_set(w) = index_set(es), caller ++ ": each edge needs one weight");

function array[int] of int: uzn_renumbered(array[int] of int: ends, set of int: nodes) =
  [v - min(nodes) + 1 | v in ends];

predicate fzn_subgraph(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es
) = fzn_subgraph(from, to, ns, es);
predicate fzn_reachable(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es
) = fzn_reachable(from, to, root, ns, es);
predicate fzn_dreachable(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es
) = fzn_dreachable(from, to, root, ns, es);
predicate fzn_tree(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es
) = fzn_tree(from, to, root, ns, es);
predicate fzn_dtree(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es
) = fzn_dtree(from, to, root, ns, es);
predicate fzn_path(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es
) = fzn_path(from, to, source, sink, ns, es);
predicate fzn_dpath(
  int: N, int: E, array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es
) = fzn_dpath(from, to, source, sink, ns, es);
predicate fzn_bounded_path(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w,
  var int: source, var int: sink, array[int] of var bool: ns, array[int] of var bool: es,
  var int: weight_bound
) = fzn_bounded_path(from, to, w, source, sink, ns, es, weight_bound);
predicate fzn_bounded_dpath(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w,
  var int: source, var int: sink, array[int] of var bool: ns, array[int] of var bool: es,
  var int: weight_bound
) = fzn_bounded_dpath(from, to, w, source, sink, ns, es, weight_bound);
