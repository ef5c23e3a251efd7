% Flows in a network. Arc `a` goes from node `arcs[a, 1]` to node `arcs[a, 2]`.

%@ network_flow

% What leaves each node, less what enters it, is its `balance`.
predicate network_flow(
  array[$$E, 1..2] of $$N: arcs, array[$$N] of int: balance, array[$$E] of var int: flow
) = uzn_network_fits("network_flow", arcs, balance, flow) /\ fzn_network_flow(arcs, balance, flow);

% Likewise, and the flows, each times its `weight`, sum to `total_cost`.
predicate network_flow_cost(
  array[$$E, 1..2] of $$N: arcs, array[$$N] of int: balance, array[$$E] of int: weight,
  array[$$E] of var int: flow, var int: total_cost
) = uzn_network_fits("network_flow_cost", arcs, balance, flow)
  /\ assert(index_set(weight) = index_set(flow), "network_flow_cost: each arc needs one weight",
    fzn_network_flow_cost(arcs, balance, weight, flow, total_cost));

%@

test uzn_network_fits(
  string: caller, array[int, int] of int: arcs, array[int] of int: balance,
  array[int] of var int: flow
) = assert(index_set_1of2(arcs) = index_set(flow), caller ++ ": each arc needs one flow")
  /\ assert(forall(v in arcs)(v in index_set(balance)), caller ++ ": a node has no balance");

predicate fzn_network_flow(
  array[int, 1..2] of int: arcs, array[int] of int: balance, array[int] of var int: flow
) =
  forall(v in index_set(balance))(
    sum(a in index_set(flow) where arcs[a, 1] = v)(flow[a])
      - sum(a in index_set(flow) where arcs[a, 2] = v)(flow[a])
      = balance[v]
  );

predicate fzn_network_flow_cost(
  array[int, 1..2] of int: arcs, array[int] of int: balance, array[int] of int: weight,
  array[int] of var int: flow, var int: total_cost
) = fzn_network_flow(arcs, balance, flow)
  /\ total_cost = sum(a in index_set(flow))(weight[a] * flow[a]);
