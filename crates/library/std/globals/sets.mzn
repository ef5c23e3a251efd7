% Constraints on set variables.

%@ disjoint

% The sets share no member.
predicate disjoint(var set of $$E: s, var set of $$E: t) = fzn_disjoint(s, t);

%@ all_disjoint

% No two of the sets share a member.
predicate all_disjoint(array[$X] of var set of $$E: xs) = fzn_all_disjoint(array1d(xs));

%@ partition_set

% Each member of `universe` is in exactly one of the sets, and nothing else is in any.
predicate partition_set(array[$X] of var set of $$E: xs, set of $$E: universe) =
  fzn_partition_set(array1d(xs), universe);

%@ at_most1 atmost1

% No two of the sets share more than one member.
predicate at_most1(array[$X] of var set of $$E: xs) = fzn_at_most1(array1d(xs));
predicate atmost1(array[$X] of var set of $$E: xs) = at_most1(xs);

%@ range range_fn

% `image` holds the values at the indices in `domain`.
predicate range(array[$$X] of var $$Y: xs, var set of $$X: domain, var set of $$Y: image) =
  assert(ub(domain) subset index_set(xs), "range: `domain` may hold something that is no index",
    fzn_range(xs, domain, image));
function var set of int: range(array[int] of var int: xs, var set of int: domain) :: promise_total =
  let { var set of uzn_hull("range", xs): image; constraint range(xs, domain, image) } in image;

%@ roots roots_fn

% `preimage` holds the indices whose values are in `image`.
predicate roots(array[$$X] of var $$Y: xs, var set of $$X: preimage, var set of $$Y: image) =
  assert(ub(preimage) subset index_set(xs), "roots: `preimage` may hold something that is no index",
    fzn_roots(xs, preimage, image));
function var set of $$X: roots(array[$$X] of var $$Y: xs, var set of $$Y: image) :: promise_total =
  let { var set of index_set(xs): preimage; constraint roots(xs, preimage, image) } in preimage;

%@ sum_set

% `total` sums the weights of the values that are selected.
predicate sum_set(
  array[$$X] of $$Y: values, array[$$X] of int: weights, var set of $$Y: selected, var int: total
) = assert(index_set(values) = index_set(weights),
  "sum_set: the values and weights need the same index set",
  fzn_sum_set(values, weights, selected, total));

%@ sum_pred

% `total` sums the coefficients at the indices in `sets[idx]`.
predicate sum_pred(
  var $$X: idx, array[$$X] of set of $$Y: sets, array[$$Y] of int: coefficients, var int: total
) = assert(forall(s in sets)(s subset index_set(coefficients)),
  "sum_pred: a member of a set has no coefficient",
  fzn_sum_pred(idx, sets, coefficients, total));

%@

predicate fzn_disjoint(var set of int: s, var set of int: t) = s intersect t = {};

predicate fzn_all_disjoint(array[int] of var set of int: xs) = uzn_disjoint_from(xs, 1, {});

% Each set from position `i` on avoids what is `taken` by those before it.
predicate uzn_disjoint_from(array[int] of var set of int: xs, int: i, var set of int: taken) =
  if i > length(xs) then true
  else disjoint(xs[i], taken) /\ uzn_disjoint_from(xs, i + 1, taken union xs[i]) endif;

predicate fzn_partition_set(array[int] of var set of int: xs, set of int: universe) =
  all_disjoint(xs) /\ array_union(xs) = universe /\ sum(x in xs)(card(x)) = card(universe);

predicate fzn_at_most1(array[int] of var set of int: xs) =
  forall(i in 1..length(xs), j in i + 1..length(xs))(card(xs[i] intersect xs[j]) <= 1);

predicate fzn_range(array[int] of var int: xs, var set of int: domain, var set of int: image) =
  forall(i in ub(domain))(i in domain -> xs[i] in image)
  /\ forall(v in ub(image))(v in image -> exists(i in ub(domain))(i in domain /\ xs[i] = v));

predicate fzn_roots(array[int] of var int: xs, var set of int: preimage, var set of int: image) =
  forall(i in index_set(xs))(i in preimage <-> xs[i] in image);

predicate fzn_sum_set(
  array[int] of int: values, array[int] of int: weights, var set of int: selected, var int: total
) = total = sum(i in index_set(values))(weights[i] * (values[i] in selected));

predicate fzn_sum_pred(
  var int: idx, array[int] of set of int: sets, array[int] of int: coefficients, var int: total
) = total = array1d(index_set(sets), [sum(i in s)(coefficients[i]) | s in sets])[idx];
