% Tours, given by each node's successor.

%@ circuit circuit_opt

% The successors form one cycle through all nodes; in the optional form, through all that have one.
predicate circuit(array[$$E] of var $$E: xs) =
  if length(xs) < 2 then length(xs) = 0 else fzn_circuit(xs) endif;
predicate circuit(array[$$E] of var opt $$E: xs) = fzn_circuit_opt(xs);

%@ subcircuit

% The nodes that are not their own successor form one cycle, or there are none.
predicate subcircuit(array[$$E] of var $$E: xs) = length(xs) = 0 \/ fzn_subcircuit(xs);

%@

% Numbers the nodes along the tour from the first. A cycle that misses it cannot be numbered.
predicate fzn_circuit(array[int] of var int: xs) =
  let {
    set of int: nodes = index_set(xs);
    int: first = min(nodes);
    int: n = length(xs);
    array[nodes] of var 1..n: step;
  } in
  forall(i in nodes)(xs[i] in nodes /\ xs[i] != i)
  /\ all_different(xs)
  /\ all_different(step)
  /\ step[first] = n
  /\ forall(i in nodes)(step[xs[i]] = if i = first then 1 else step[i] + 1 endif);

predicate fzn_circuit_reif(array[int] of var int: xs, var bool: b) =
  b <-> uzn_returns_after(xs, min(index_set(xs)), length(xs));

% The same, from the first node that is on the cycle. The others have number 0.
predicate fzn_subcircuit(array[int] of var int: xs) =
  let {
    set of int: nodes = index_set(xs);
    array[int] of var bool: on = array1d(nodes, [xs[i] != i | i in nodes]);
    array[int] of var bool: begun = array1d(nodes, uzn_any_before(array1d(on)));
    array[nodes] of var 0..length(xs): step;
  } in
  forall(x in xs)(x in nodes)
  /\ all_different(xs)
  /\ forall(i in nodes)(on[i] <-> step[i] > 0)
  /\ forall(i in nodes)(step[xs[i]] = step[i] * begun[i] + on[i]);

predicate fzn_subcircuit_reif(array[int] of var int: xs, var bool: b) =
  let {
    array[int] of var bool: on = array1d(index_set(xs), [xs[i] != i | i in index_set(xs)]);
  } in
  b <-> not exists(on) \/ uzn_returns_after(xs, uzn_first_true(on), sum(on));

predicate fzn_circuit_opt(array[int] of var opt int: xs) =
  let { set of int: nodes = index_set(xs) } in
  forall(i in nodes)(not (xs[i] = i)) /\ subcircuit(array1d(nodes, [xs[i] default i | i in nodes]));

% For each position, whether an earlier member holds.
function array[int] of var bool: uzn_any_before(array[int] of var bool: bs) :: promise_total =
  let {
    array[index_set(bs)] of var bool: before;
    constraint forall(i in index_set(bs))(
      before[i] = if i = 1 then false else before[i - 1] \/ bs[i - 1] endif
    );
  } in before;

% Whether all successors are nodes, and following them first leads back to `start` after `steps`.
predicate uzn_returns_after(array[int] of var int: xs, var int: start, var int: steps) =
  let {
    set of int: nodes = index_set(xs);
    array[int] of var int: next = array1d(nodes, [uzn_within(xs[i], nodes, i) | i in nodes]);
  } in
  forall(x in xs)(x in nodes) /\ uzn_walks(next, start, steps, start, 1);

predicate uzn_walks(
  array[int] of var int: next, var int: start, var int: steps, var int: here, int: step
) =
  if step > ub(steps) then true
  else
    let { var int: there = next[here] } in
    (step <= steps -> (there = start <-> step = steps))
    /\ uzn_walks(next, start, steps, there, step + 1)
  endif;
