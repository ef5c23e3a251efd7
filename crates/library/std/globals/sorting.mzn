% Sorting variables.

%@ sort sort_fn

% `ys` holds the members of `xs`, in increasing order.
predicate sort(array[$$E] of var $$T: xs, array[$$F] of var $$T: ys) =
  assert(length(xs) = length(ys), "sort: the arrays differ in length",
    fzn_sort(array1d(xs), array1d(ys)));
function array[$$E] of var $$T: sort(array[$$E] of var $$T: xs) :: promise_total =
  let {
    array[1..length(xs)] of var dom_array(xs): ys;
    constraint sort(array1d(xs), ys);
  } in ys;

%@ arg_sort

% `permutation` lists the indices by increasing member, and equal members by increasing index.
predicate arg_sort(array[$$E] of var $$T: xs, array[int] of var $$E: permutation) =
  uzn_order_fits(xs, permutation) /\ fzn_arg_sort_int(xs, array1d(permutation));
predicate arg_sort(array[$$E] of var float: xs, array[int] of var $$E: permutation) =
  uzn_order_fits(xs, permutation) /\ fzn_arg_sort_float(xs, array1d(permutation));
function array[int] of var $$E: arg_sort(array[$$E] of var $$T: xs) = uzn_order(xs);
function array[int] of var $$E: arg_sort(array[$$E] of var float: xs) = uzn_order(xs);

%@ arg_sort_int arg_sort_float

predicate arg_sort_int(array[int] of var int: x, array[int] of var int: p) = arg_sort(x, p);
predicate arg_sort_float(array[int] of var float: x, array[int] of var int: p) = arg_sort(x, p);
function array[int] of var int: arg_sort_int(array[int] of var int: x) = arg_sort(x);
function array[int] of var int: arg_sort_float(array[int] of var float: x) = arg_sort(x);

%@

test uzn_order_fits(array[int] of var $T: xs, array[int] of var int: permutation) =
  assert(length(xs) = length(permutation), "arg_sort: the arrays differ in length");

function array[int] of var int: uzn_order(array[int] of var $T: xs) :: promise_total =
  let {
    array[1..length(xs)] of var index_set(xs): permutation;
    constraint arg_sort(xs, permutation);
  } in permutation;

% The network fixes `ys` once `xs` is fixed; the permutation carries values the other way.
predicate fzn_sort(array[int] of var int: xs, array[int] of var int: ys) =
  let { array[index_set(xs)] of var index_set(xs): source } in
  uzn_sorts_to(xs, ys) /\ uzn_stable(xs, source, ys);
predicate fzn_sort_reif(array[int] of var int: xs, array[int] of var int: ys, var bool: b) =
  b <-> uzn_sorts_to(xs, ys);

predicate fzn_arg_sort_int(array[int] of var int: xs, array[int] of var int: permutation) =
  uzn_stable(xs, permutation, uzn_sorted(array1d(xs)));
predicate fzn_arg_sort_float(array[int] of var float: xs, array[int] of var int: permutation) =
  uzn_stable(xs, permutation, uzn_sorted(array1d(xs)));

predicate uzn_sorts_to(array[int] of var int: xs, array[int] of var int: ys) =
  let { array[int] of var int: sorted = uzn_sorted(xs) } in
  forall(k in index_set(ys))(ys[k] = sorted[k]);

% The ties settle `source`, so that its members differ. The inverse says so to propagation.
predicate uzn_stable(
  array[int] of var $T: xs, array[int] of var int: source, array[int] of var $T: sorted
) = forall(k in index_set(source))(xs[source[k]] = sorted[k])
  /\ forall(k in 2..length(source))(
    uzn_precedes(sorted[k - 1], source[k - 1], sorted[k], source[k], length(source)))
  /\ if mzn_in_root_context() then
    let { array[index_set(xs)] of var index_set(source): rank } in inverse(source, rank)
  endif;

% Whether `x` at index `i` comes before `y` at `j`, among `n`. It is known that `x <= y`.
predicate uzn_precedes(var int: x, var int: i, var int: y, var int: j, int: n) :: uzn_inline =
  n * x + i < n * y + j;
predicate uzn_precedes(var float: x, var int: i, var float: y, var int: j, int: n) :: uzn_inline =
  x < y \/ i < j;

% Batcher's odd-even merge sort, as a network of `min` and `max`.
function array[int] of var $T: uzn_sorted(array[int] of var $T: xs) =
  if length(xs) < 2 then xs
  else uzn_merged(uzn_sorted(uzn_alternate(xs, 1)), uzn_sorted(uzn_alternate(xs, 0))) endif;

function array[int] of var $T: uzn_merged(array[int] of var $T: xs, array[int] of var $T: ys) =
  if length(xs) = 0 \/ length(ys) = 0 then xs ++ ys
  elseif length(xs) + length(ys) = 2 then [min(xs[1], ys[1]), max(xs[1], ys[1])]
  else
    let {
      any: odd = uzn_merged(uzn_alternate(xs, 1), uzn_alternate(ys, 1));
      any: even = uzn_merged(uzn_alternate(xs, 0), uzn_alternate(ys, 0));
      int: pairs = min(length(odd) - 1, length(even));
    } in
    [odd[1]]
    ++ [x | i in 1..pairs, x in [min(even[i], odd[i + 1]), max(even[i], odd[i + 1])]]
    ++ [odd[i] | i in pairs + 2..length(odd)]
    ++ [even[i] | i in pairs + 1..length(even)]
  endif;

function array[int] of var $T: uzn_alternate(array[int] of var $T: xs, int: parity) =
  [xs[i] | i in index_set(xs) where i mod 2 = parity];
