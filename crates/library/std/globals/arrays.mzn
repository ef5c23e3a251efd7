% Reading, searching and writing arrays of variables.

%@ element

% `x[i] = y`.
predicate element(var $$E: i, array[$$E] of var bool: x, var bool: y) = y = x[i];
predicate element(var $$E: i, array[$$E] of var $$T: x, var $$T: y) = y = x[i];
predicate element(var $$E: i, array[$$E] of var float: x, var float: y) = y = x[i];
predicate element(var $$E: i, array[$$E] of var set of $$T: x, var set of $$T: y) = y = x[i];

%@ element_bool element_int element_float element_set

predicate element_bool(var int: i, array[int] of var bool: x, var bool: y) = element(i, x, y);
predicate element_int(var int: i, array[int] of var int: x, var int: y) = element(i, x, y);
predicate element_float(var int: i, array[int] of var float: x, var float: y) = element(i, x, y);
predicate element_set(var int: i, array[int] of var set of int: x, var set of int: y) =
  element(i, x, y);

%@ maximum minimum

% The first argument is the greatest member, or the least.
predicate maximum(var $$E: max_value, array[$X] of var $$E: xs) = max_value = max(xs);
predicate maximum(var float: max_value, array[$X] of var float: xs) = max_value = max(xs);
predicate minimum(var $$E: min_value, array[$X] of var $$E: xs) = min_value = min(xs);
predicate minimum(var float: min_value, array[$X] of var float: xs) = min_value = min(xs);

%@ member

% `y` occurs in `x`.
predicate member(array[$X] of var bool: x, var bool: y) = member_bool(array1d(x), y);
predicate member(array[$X] of var $$E: x, var $$E: y) = member_int(array1d(x), y);
predicate member(array[$X] of var float: x, var float: y) = member_float(array1d(x), y);
predicate member(array[$X] of var set of $$E: x, var set of $$E: y) = member_set(array1d(x), y);
predicate member(var set of $$E: x, var $$E: y) = set_member(x, y);

%@ member_bool member_int member_float member_set set_member

predicate member_bool(array[int] of var bool: x, var bool: y) = fzn_member_bool(x, y);
predicate member_int(array[int] of var int: x, var int: y) = fzn_member_int(x, y);
predicate member_float(array[int] of var float: x, var float: y) = fzn_member_float(x, y);
predicate member_set(array[int] of var set of int: x, var set of int: y) = fzn_member_set(x, y);
predicate set_member(var set of int: x, var int: y) = fzn_set_member(x, y);

%@ write

% `O` is `I` with `v` at index `i`, if there is such an index.
predicate write(array[$$E] of var $$T: I, var $$E: i, var $$T: v, array[$$E] of var $$T: O) =
  uzn_writes_fit("write", I, [i], [v], O) /\ fzn_write(I, i, v, O);
function array[$$E] of var $$T: write(array[$$E] of var $$T: I, var $$E: i, var $$T: v) =
  writes_seq(I, [i], [v]);

%@ writes

% `O` is `I` with each `V[k]` at index `P[k]`; writes to one index must agree.
predicate writes(
  array[$$X] of var $$T: I, array[$$Y] of var $$X: P, array[$$Y] of var $$T: V,
  array[$$X] of var $$T: O
) = uzn_writes_fit("writes", I, P, V, O) /\ fzn_writes(I, P, V, O);
function array[$$X] of var $$T: writes(
  array[$$X] of var $$T: I, array[$$Y] of var $$X: P, array[$$Y] of var $$T: V
) =
  let {
    array[int] of var int: O = writes_seq(I, P, V);
    constraint forall(k in index_set(P))(O[P[k]] = V[k]);
  } in O;

%@ writes_seq

% Likewise, but the last write to an index wins, and one outside the array does nothing.
predicate writes_seq(
  array[$$X] of var $$T: I, array[$$Y] of var $$X: P, array[$$Y] of var $$T: V,
  array[$$X] of var $$T: O
) = uzn_writes_fit("writes_seq", I, P, V, O) /\ fzn_writes_seq(I, P, V, O);
function array[$$X] of var $$T: writes_seq(
  array[$$X] of var $$T: I, array[$$Y] of var $$X: P, array[$$Y] of var $$T: V
) =
  assert(index_set(P) = index_set(V), "writes_seq: each index needs one value",
    uzn_written(I, array1d(P), array1d(V), 1));

%@

predicate fzn_member_bool(array[int] of var bool: x, var bool: y) =
  (y -> exists(x)) /\ (forall(x) -> y);
predicate fzn_member_int(array[int] of var int: x, var int: y) =
  y in dom_array(x) /\ exists(v in x)(v = y);
predicate fzn_member_float(array[int] of var float: x, var float: y) = exists(v in x)(v = y);
predicate fzn_member_set(array[int] of var set of int: x, var set of int: y) =
  exists(v in x)(v = y);
predicate fzn_set_member(var set of int: x, var int: y) = y in x;

test uzn_writes_fit(
  string: caller, array[int] of var int: I, array[int] of var int: P, array[int] of var int: V,
  array[int] of var int: O
) = assert(index_set(I) = index_set(O), caller ++ ": the input and output need the same index set")
  /\ assert(index_set(P) = index_set(V), caller ++ ": each index needs one value");

% The array after the writes from number `k` on.
function array[int] of var int: uzn_written(
  array[int] of var int: I, array[int] of var int: P, array[int] of var int: V, int: k
) =
  if k > length(P) then I
  else
    let { any: next = [if P[k] = i then V[k] else I[i] endif | i in index_set(I)] } in
    uzn_written(array1d(index_set(I), next), P, V, k + 1)
  endif;

predicate fzn_write(array[int] of var int: I, var int: i, var int: v, array[int] of var int: O) =
  forall(k in index_set(I))((i = k -> O[k] = v) /\ (i != k -> O[k] = I[k]));

predicate fzn_writes(
  array[int] of var int: I, array[int] of var int: P, array[int] of var int: V,
  array[int] of var int: O
) = forall(k in index_set(P))(O[P[k]] = V[k])
  /\ forall(i in index_set(I))(O[i] = I[i] \/ exists(p in P)(p = i));

predicate fzn_writes_seq(
  array[int] of var int: I, array[int] of var int: P, array[int] of var int: V,
  array[int] of var int: O
) = let { any: written = writes_seq(I, P, V) } in forall(i in index_set(O))(O[i] = written[i]);
