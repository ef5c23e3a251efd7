% Tasks that share a resource. A task runs from its start up to, but not at, its end.

%@ cumulative cumulative_opt

% At no time do the running tasks use more than `capacity`. An absent task uses nothing.
predicate cumulative(
  array[$$E] of var int: start, array[$$E] of var int: duration, array[$$E] of var int: resource,
  var int: capacity
) = uzn_tasks_fit("cumulative", index_set(start), duration, resource)
  /\ uzn_not_negative("cumulative: a resource use", resource)
  /\ let {
    array[int] of int: tasks =
      [i | i in index_set(start) where ub(duration[i]) > 0 /\ ub(resource[i]) > 0];
  } in length(tasks) = 0 \/ fzn_cumulative(
    [start[i] | i in tasks], [duration[i] | i in tasks], [resource[i] | i in tasks], capacity);

predicate cumulative(
  array[$$E] of var opt int: start, array[$$E] of var int: duration,
  array[$$E] of var int: resource, var int: capacity
) = uzn_tasks_fit("cumulative", index_set(start), duration, resource)
  /\ uzn_not_negative("cumulative: a resource use", resource)
  /\ fzn_cumulative_opt(array1d(start), array1d(duration), array1d(resource), capacity);

%@ cumulatives cumulatives_opt

% Whenever tasks run on a machine, their uses, which may be negative, sum to within its bound.
predicate cumulatives(
  array[$$E] of var int: start, array[$$E] of var int: duration, array[$$E] of var int: resource,
  array[$$E] of var $$M: machine, array[$$M] of var int: upper_bound
) = cumulatives(start, duration, resource, machine, upper_bound, true);
predicate cumulatives(
  array[$$E] of var int: start, array[$$E] of var int: duration, array[$$E] of var int: resource,
  array[$$E] of var $$M: machine, array[$$M] of var int: lower_bound
) = cumulatives(start, duration, resource, machine, lower_bound, false);
predicate cumulatives(
  array[$$E] of var int: s, array[$$E] of var int: d, array[$$E] of var int: r,
  array[$$E] of var $$M: m, array[$$M] of var int: b, bool: upper
) = uzn_machines_fit(index_set(s), d, r, m, index_set(b)) /\ (length(s) = 0 \/ fzn_cumulatives(
  array1d(s), array1d(d), array1d(r), array1d(m), array1d(b), upper, min(index_set(b))));

predicate cumulatives(
  array[$$E] of var opt int: start, array[$$E] of var int: duration,
  array[$$E] of var int: resource, array[$$E] of var $$M: machine,
  array[$$M] of var int: upper_bound
) = cumulatives(start, duration, resource, machine, upper_bound, true);
predicate cumulatives(
  array[$$E] of var opt int: start, array[$$E] of var int: duration,
  array[$$E] of var int: resource, array[$$E] of var $$M: machine,
  array[$$M] of var int: lower_bound
) = cumulatives(start, duration, resource, machine, lower_bound, false);
predicate cumulatives(
  array[$$E] of var opt int: s, array[$$E] of var int: d, array[$$E] of var int: r,
  array[$$E] of var $$M: m, array[$$M] of var int: b, bool: upper
) = uzn_machines_fit(index_set(s), d, r, m, index_set(b)) /\ (length(s) = 0 \/ fzn_cumulatives_opt(
  array1d(s), array1d(d), array1d(r), array1d(m), array1d(b), upper, min(index_set(b))));

%@

% A member that must be negative is the model's mistake; one that only may be is constrained.
predicate uzn_not_negative(string: what, array[int] of var int: xs) =
  forall(x in xs where lb(x) < 0)(assert(ub(x) >= 0, what ++ " is negative", x >= 0));

predicate uzn_tasks_fit(
  string: caller, set of int: tasks, array[int] of var int: d, array[int] of var int: r
) = assert(index_set(d) = tasks /\ index_set(r) = tasks,
  caller ++ ": the starts, durations and resource uses need the same index set",
  uzn_not_negative(caller ++ ": a duration", d));

predicate uzn_machines_fit(
  set of int: tasks, array[int] of var int: d, array[int] of var int: r,
  array[int] of var int: machine, set of int: machines
) = assert(index_set(machine) = tasks, "cumulatives: each task needs one machine",
  uzn_tasks_fit("cumulatives", tasks, d, r) /\ forall(m in machine)(m in machines));

predicate fzn_cumulative(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: resource,
  var int: capacity
) = capacity >= 0 /\ uzn_share(start, duration, resource, capacity);

predicate fzn_cumulative_opt(
  array[int] of var opt int: start, array[int] of var int: duration,
  array[int] of var int: resource, var int: capacity
) = cumulative(uzn_values(start), duration,
  [resource[i] * occurs(start[i]) | i in index_set(start)], capacity);

% Picks a decomposition, for tasks that may all last and use something.
predicate uzn_share(
  array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: capacity
) =
  if forall(x in r)(has_bounds(x)) /\ sum(x in r)(ub(x)) <= lb(capacity) then true
  elseif not uzn_run_alone(r, capacity) then
    if uzn_horizon_is_short(s, d) then uzn_share_by_time(s, d, r, capacity)
    else uzn_share_by_task(s, d, r, capacity) endif
  elseif forall(x in r)(lb(x) > 0) then
    uzn_each_fits(d, r, capacity) /\ disjunctive(s, d)
  elseif uzn_has_few_values(s, length(s) div 2) then
    uzn_share_by_time(s, d, r, capacity)
  else
    uzn_each_fits(d, r, capacity) /\ uzn_no_overlap(s, d, [x <= 0 | x in r], false)
  endif;

% Whether any two tasks that use something use too much together.
test uzn_run_alone(array[int] of var int: r, var int: capacity) =
  let { array[int] of int: least = sort([max(1, lb(x)) | x in r]) } in
  if length(r) < 2 then true else least[1] + least[2] > ub(capacity) endif;

% Checking every time is stronger than checking every start, and worth its size up to a point.
test uzn_horizon_is_short(array[int] of var int: s, array[int] of var int: d) =
  if uzn_has_few_values(s, 2 * length(s)) then true
  elseif forall(x in s ++ d)(has_bounds(x)) then
    max(i in index_set(s))(ub(s[i]) + ub(d[i])) - lb_array(s) <= 5000
  else false endif;

predicate uzn_each_fits(array[int] of var int: d, array[int] of var int: r, var int: capacity) =
  forall(i in index_set(r))(d[i] <= 0 \/ r[i] <= capacity);

% Time-table propagation. An overload begins when a task starts, so no other time is checked.
predicate uzn_share_by_time(
  array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: capacity
) =
  let {
    set of int: tasks = index_set(s);
    array[int] of int: first = [lb(x) | x in s];
    array[int] of int: span = [if is_fixed(x) then fix(x) else 0 endif | x in d];
    array[int] of var int: end = [if span[i] > 0 then 0 else s[i] + d[i] endif | i in tasks];
    array[int] of int: limit =
      [if span[i] > 0 then ub(s[i]) + span[i] else ub(end[i]) endif | i in tasks];
  } in
  forall(t in dom_array(s))(
    sum(i in tasks where first[i] <= t /\ t < limit[i])(
      r[i] * if span[i] > 0 then s[i] in t - span[i] + 1..t else s[i] <= t /\ t < end[i] endif
    ) <= capacity
  );

% For long horizons: checks the use at the start of each task.
predicate uzn_share_by_task(
  array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: capacity
) =
  forall(j in index_set(s))(
    r[j] * (d[j] > 0)
      + sum(i in index_set(s) where i != j)(r[i] * (s[i] <= s[j] /\ s[j] < s[i] + d[i]))
      <= capacity
  );

% A machine's use changes only where one of its tasks starts or ends.
predicate fzn_cumulatives(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: resource,
  array[int] of var int: machine, array[int] of var int: bound, bool: is_upper_bound,
  int: min_machine
) =
  let { set of int: tasks = index_set(start) } in
  if is_upper_bound /\ forall(x in resource ++ bound)(lb(x) >= 0) then
    forall(m in index_set(bound))(cumulative(start, duration,
      [resource[i] * (machine[i] = m + min_machine - 1) | i in tasks], bound[m]))
  else
    forall(j in tasks, t in [start[j], start[j] + duration[j]])(
      let {
        array[int] of var bool: runs =
          [machine[i] = machine[j] /\ start[i] <= t /\ t < start[i] + duration[i] | i in tasks];
        var int: spare =
          bound[machine[j] - min_machine + 1] - sum(i in tasks)(resource[i] * runs[i]);
      } in
      exists(runs) -> if is_upper_bound then spare >= 0 else spare <= 0 endif
    )
  endif;

predicate fzn_cumulatives_opt(
  array[int] of var opt int: start, array[int] of var int: duration,
  array[int] of var int: resource, array[int] of var int: machine, array[int] of var int: bound,
  bool: is_upper_bound, int: min_machine
) = fzn_cumulatives(uzn_values(start), [duration[i] * occurs(start[i]) | i in index_set(start)],
  resource, machine, bound, is_upper_bound, min_machine);
