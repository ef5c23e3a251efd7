% Sets.

function int: card(set of int: x);
function var int: card(var set of int: x) :: uzn_inline = uzn_set_card(x);
function int: card(set of float: x) =
  let { any: ends = set_to_ranges(x); int: runs = length(ends) div 2 } in
  if exists(i in 1..runs)(ends[2 * i - 1] < ends[2 * i]) then infinity else runs endif;

function bool: 'subset'(set of $$E: x, set of $$E: y);
function var bool: 'subset'(var set of $$E: x, var set of $$E: y) :: uzn_inline = set_subset(x, y);
function bool: 'subset'(set of float: x, set of float: y) = x union y = y;
function bool: 'superset'(set of $$E: x, set of $$E: y) :: uzn_inline = y subset x;
function var bool: 'superset'(var set of $$E: x, var set of $$E: y) :: uzn_inline = y subset x;
function bool: 'superset'(set of float: x, set of float: y) = y subset x;

function set of $T: 'union'(set of $T: x, set of $T: y);
function set of $T: 'intersect'(set of $T: x, set of $T: y);
function set of $T: 'diff'(set of $T: x, set of $T: y);
function set of $T: 'symdiff'(set of $T: x, set of $T: y);
function var set of $$E: 'union'(var set of $$E: x, var set of $$E: y) :: uzn_inline =
  uzn_set_union(x, y);
function var set of $$E: 'intersect'(var set of $$E: x, var set of $$E: y) :: uzn_inline =
  uzn_set_intersect(x, y);
function var set of $$E: 'diff'(var set of $$E: x, var set of $$E: y) :: uzn_inline =
  uzn_set_diff(x, y);
function var set of $$E: 'symdiff'(var set of $$E: x, var set of $$E: y) :: uzn_inline =
  uzn_set_symdiff(x, y);

function set of $$E: array_union(array[$X] of set of $$E: x);
function set of float: array_union(array[$X] of set of float: x) =
  uzn_chain_union(array1d(x), length(x), {});
function var set of $$E: array_union(array[$X] of var set of $$E: x) =
  uzn_chain_union(array1d(x), length(x), {});
function set of $T: array_intersect(array[$X] of set of $T: x) =
  uzn_chain_intersect(array1d(x), length(x) - 1, array1d(x)[length(x)]);
function var set of $$E: array_intersect(array[$X] of var set of $$E: x) =
  uzn_chain_intersect(array1d(x), length(x) - 1, array1d(x)[length(x)]);

% `rest` with the first `n` members.
function any $T: uzn_chain_union(array[int] of any $T: x, int: n, any $T: rest) =
  if n = 0 then rest elseif is_same(rest, {}) then uzn_chain_union(x, n - 1, x[n])
  else uzn_chain_union(x, n - 1, x[n] union rest) endif;
function any $T: uzn_chain_intersect(array[int] of any $T: x, int: n, any $T: rest) =
  if n = 0 then rest else uzn_chain_intersect(x, n - 1, x[n] intersect rest) endif;

function var set of $$E: '..'(var $$E: a, var $$E: b) :: promise_total :: uzn_definition =
  let {
    var set of lb(a)..ub(b): s;
    constraint forall(v in lb(a)..ub(b))(v in s <-> a <= v /\ v <= b);
  } in s;

function array[int] of $$E: set2array(set of $$E: x);
function set of $$E: array2set(array[$X] of $$E: x) :: uzn_inline = uzn_set_of(x);
function set of bool: array2set(array[$X] of bool: x) :: uzn_inline = uzn_set_of(x);
function set of float: array2set(array[$X] of float: x) :: uzn_inline = uzn_set_of(x);
function set of $$E: array2set(array[$X] of opt $$E: x) = {uzn_held(v) | v in x where occurs(v)};
function var set of $$E: array2set(array[$X] of var opt $$E: x) :: promise_total :: uzn_definition =
  let {
    set of int: values = dom_array_occurring(x);
    var set of values: s;
    constraint forall(v in values)(v in s <-> exists(m in x)(occurs(m) /\ uzn_held(m) = v));
    constraint forall(m in x where not is_fixed(uzn_held(m)))(absent(m) \/ uzn_held(m) in s);
  } in s;
function set of $T: uzn_set_of(array[$X] of $T: x);

% The two ends of each run of members, in turn.
function array[int] of $$E: set_to_ranges(set of $$E: S) :: uzn_inline = uzn_ranges(S);
function array[int] of float: set_to_ranges(set of float: S) :: uzn_inline = uzn_ranges(S);
function array[int] of $T: uzn_ranges(set of $T: S);

function array[int] of int: set_to_sparse_inverse(set of int: S) =
  [v: card(S intersect min(S)..v) | v in min(S)..max(S)];

% `x in s`.
predicate uzn_float_within(var float: x, set of float: s) :: uzn_inline =
  let { any: ends = set_to_ranges(s) } in
  exists(i in 1..length(ends) div 2)(
    if ends[2 * i - 1] = ends[2 * i] then x = ends[2 * i]
    else (ends[2 * i - 1] <= lb(x) \/ ends[2 * i - 1] <= x) /\
      (ub(x) <= ends[2 * i] \/ x <= ends[2 * i])
    endif);

function var int: uzn_set_card(var set of int: x);
function var set of int: uzn_set_union(var set of int: x, var set of int: y);
function var set of int: uzn_set_intersect(var set of int: x, var set of int: y);
function var set of int: uzn_set_diff(var set of int: x, var set of int: y);
function var set of int: uzn_set_symdiff(var set of int: x, var set of int: y);
