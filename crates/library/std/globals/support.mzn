% What the decompositions of several families share.

%@

% A range without its least member.
function set of int: uzn_but_first(set of int: indices) =
  if indices = {} then {} else min(indices) + 1..max(indices) endif;

% Whether there are members, and they can take at most `limit` values between them.
test uzn_has_few_values(array[int] of var int: xs, int: limit) =
  if length(xs) > 0 /\ forall(x in xs)(has_bounds(x)) then card(dom_array(xs)) <= limit
  else false endif;

% The least range that holds every value of the members.
function set of $$E: uzn_hull(string: caller, array[int] of var $$E: xs) =
  if length(xs) = 0 then {}
  else
    assert(forall(x in xs)(has_bounds(x)), caller ++ ": the variables need finite bounds",
      lb_array(xs)..ub_array(xs))
  endif;

% The members' values, which mean nothing where they are absent.
function array[int] of var int: uzn_values(array[int] of var opt int: xs) =
  array1d(index_set(xs), [uzn_held(x) | x in xs]);

% `x` where it lies in `values`, and `other` elsewhere.
function var int: uzn_within(var int: x, set of int: values, int: other) :: promise_total =
  if dom(x) subset values then x
  else
    let {
      var values union {other}: y;
      constraint if x in values then y = x else y = other endif;
    } in y
  endif;

% The values of the members that may occur.
function array[int] of var $$E: uzn_possible(array[int] of var opt $$E: xs) =
  [uzn_held(x) | x in xs where ub(occurs(x))];

test uzn_has_members(string: caller, array[$X] of any $T: xs) =
  assert(length(xs) > 0, caller ++ ": the array is empty");

% The first index whose member holds, or the first of all if none does.
function var int: uzn_first_true(array[int] of var bool: bs) =
  arg_max(array1d(bs)) + min(index_set(bs)) - 1;
