% Weighted items in bins. An item whose bin is absent is not packed.

%@ bin_packing

% No bin holds more than `capacity`.
predicate bin_packing(int: capacity, array[$$I] of var $$B: bin, array[$$I] of int: weight) =
  uzn_items_fit("bin_packing", index_set(bin), weight, [capacity])
  /\ fzn_bin_packing(capacity, array1d(bin), array1d(weight));
predicate bin_packing(int: capacity, array[$$I] of var opt $$B: bin, array[$$I] of int: weight) =
  uzn_items_fit("bin_packing", index_set(bin), weight, [capacity])
  /\ fzn_bin_packing_opt(capacity, array1d(bin), array1d(weight));

%@ bin_packing_capa

% Bin `b` holds at most `capacity[b]`.
predicate bin_packing_capa(
  array[$$B] of int: capacity, array[$$I] of var $$B: bin, array[$$I] of int: weight
) = uzn_items_fit("bin_packing_capa", index_set(bin), weight, capacity)
  /\ fzn_bin_packing_capa(capacity, array1d(bin), array1d(weight));
predicate bin_packing_capa(
  array[$$B] of int: capacity, array[$$I] of var opt $$B: bin, array[$$I] of int: weight
) = uzn_items_fit("bin_packing_capa", index_set(bin), weight, capacity)
  /\ fzn_bin_packing_capa_opt(capacity, array1d(bin), array1d(weight));

%@ bin_packing_load bin_packing_load_fn

% Bin `b` holds exactly `load[b]`.
predicate bin_packing_load(
  array[$$B] of var int: load, array[$$I] of var $$B: bin, array[$$I] of int: weight
) = uzn_items_fit("bin_packing_load", index_set(bin), weight, [])
  /\ fzn_bin_packing_load(load, array1d(bin), array1d(weight));
predicate bin_packing_load(
  array[$$B] of var int: load, array[$$I] of var opt $$B: bin, array[$$I] of int: weight
) = uzn_items_fit("bin_packing_load", index_set(bin), weight, [])
  /\ fzn_bin_packing_load_opt(load, array1d(bin), array1d(weight));

% The load of each bin, from the least that an item can go to, to the greatest.
function array[$$B] of var int: bin_packing_load(
  array[$$I] of var $$B: bin, array[$$I] of int: weight
) :: promise_total =
  let {
    array[uzn_hull("bin_packing_load", array1d(bin))] of var 0..sum(weight): load;
    constraint bin_packing_load(load, bin, weight);
  } in load;
function array[$$B] of var int: bin_packing_load(
  array[$$I] of var opt $$B: bin, array[$$I] of int: weight
) :: promise_total =
  let {
    array[uzn_hull("bin_packing_load", uzn_possible(array1d(bin)))] of var 0..sum(weight): load;
    constraint bin_packing_load(load, bin, weight);
  } in load;

%@ knapsack

% Taking `xs[i]` of each item gives these totals.
predicate knapsack(
  array[$$I] of int: weight, array[$$I] of int: profit, array[$$I] of var int: xs,
  var int: total_weight, var int: total_profit
) = assert(index_set(weight) = index_set(xs) /\ index_set(profit) = index_set(xs),
  "knapsack: the weights, profits and amounts need the same index set",
  assert(forall(x in array1d(weight) ++ array1d(profit))(x >= 0),
    "knapsack: a weight or profit is negative",
    fzn_knapsack(array1d(weight), array1d(profit), array1d(xs), total_weight, total_profit)));

%@

test uzn_items_fit(
  string: caller, set of int: items, array[int] of int: weight, array[int] of int: capacity
) = assert(index_set(weight) = items, caller ++ ": the bins and weights need the same index set")
  /\ assert(forall(w in weight)(w >= 0), caller ++ ": a weight is negative")
  /\ assert(forall(c in capacity)(c >= 0), caller ++ ": a capacity is negative");

function var int: uzn_load(array[int] of var int: bin, array[int] of int: weight, int: b) =
  sum(i in index_set(bin) where weight[i] > 0)(weight[i] * (bin[i] = b));
function var int: uzn_load(array[int] of var opt int: bin, array[int] of int: weight, int: b) =
  sum(i in index_set(bin) where weight[i] > 0)(weight[i] * (bin[i] = b));

predicate uzn_in_bins(array[int] of var opt int: bin, set of int: bins) =
  forall(b in bin)(absent(b) \/ uzn_held(b) in bins);

% Where the bins are very many, checks only those that the items are in.
predicate fzn_bin_packing(int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  if uzn_has_few_values(bin, 16 * length(bin)) then
    forall(b in dom_array(bin))(uzn_load(bin, weight, b) <= capacity)
  else
    forall(b in bin)(sum(i in index_set(bin))(weight[i] * (bin[i] = b)) <= capacity)
  endif;

predicate fzn_bin_packing_opt(
  int: capacity, array[int] of var opt int: bin, array[int] of int: weight
) = forall(b in uzn_hull("bin_packing", uzn_possible(bin)))(uzn_load(bin, weight, b) <= capacity);

predicate fzn_bin_packing_capa(
  array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight
) = forall(b in bin)(b in index_set(capacity))
  /\ forall(b in index_set(capacity))(uzn_load(bin, weight, b) <= capacity[b]);

predicate fzn_bin_packing_capa_opt(
  array[int] of int: capacity, array[int] of var opt int: bin, array[int] of int: weight
) = uzn_in_bins(bin, index_set(capacity))
  /\ forall(b in index_set(capacity))(uzn_load(bin, weight, b) <= capacity[b]);

predicate fzn_bin_packing_load(
  array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight
) = forall(b in bin)(b in index_set(load))
  /\ forall(b in index_set(load))(load[b] = uzn_load(bin, weight, b))
  /\ sum(load) = sum(weight);

predicate fzn_bin_packing_load_opt(
  array[int] of var int: load, array[int] of var opt int: bin, array[int] of int: weight
) = uzn_in_bins(bin, index_set(load))
  /\ forall(b in index_set(load))(load[b] = uzn_load(bin, weight, b))
  /\ sum(load) = sum(i in index_set(bin))(weight[i] * occurs(bin[i]));

predicate fzn_knapsack(
  array[int] of int: weight, array[int] of int: profit, array[int] of var int: xs,
  var int: total_weight, var int: total_profit
) = forall(x in xs)(x >= 0)
  /\ total_weight = sum(i in index_set(xs))(weight[i] * xs[i])
  /\ total_profit = sum(i in index_set(xs))(profit[i] * xs[i]);
