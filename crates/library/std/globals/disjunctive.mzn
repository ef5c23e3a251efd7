% Tasks that exclude one another, and tasks that stand for a group of optional ones.

%@ disjunctive disjunctive_opt

% No two tasks overlap. One that is absent or takes no time overlaps nothing.
predicate disjunctive(array[$$T] of var int: start, array[$$T] of var int: duration) =
  uzn_durations_fit("disjunctive", index_set(start), duration)
  /\ fzn_disjunctive(array1d(start), array1d(duration));
predicate disjunctive(array[$$T] of var opt int: start, array[$$T] of var int: duration) =
  uzn_durations_fit("disjunctive", index_set(start), duration)
  /\ fzn_disjunctive_opt(array1d(start), array1d(duration));

%@ disjunctive_strict disjunctive_strict_opt

% Likewise, but a task that takes no time cannot lie inside another.
predicate disjunctive_strict(array[$$T] of var int: start, array[$$T] of var int: duration) =
  uzn_durations_fit("disjunctive_strict", index_set(start), duration)
  /\ fzn_disjunctive_strict(array1d(start), array1d(duration));
predicate disjunctive_strict(array[$$T] of var opt int: start, array[$$T] of var int: duration) =
  uzn_durations_fit("disjunctive_strict", index_set(start), duration)
  /\ fzn_disjunctive_strict_opt(array1d(start), array1d(duration));

%@ span

% The span runs from the first start to the last end, and is absent and empty if all tasks are.
predicate span(
  var opt int: span_start, var int: span_duration,
  array[$$E] of var opt int: start, array[$$E] of var int: duration
) = assert(index_set(start) = index_set(duration),
  "span: the starts and durations need the same index set",
  fzn_span(span_start, span_duration, array1d(start), array1d(duration)));

%@ alternative

% The span is the one task that occurs, and is absent and empty if none does.
predicate alternative(
  var opt int: span_start, var int: span_duration,
  array[int] of var opt int: start, array[int] of var int: duration
) = assert(index_set(start) = index_set(duration),
  "alternative: the starts and durations need the same index set",
  fzn_alternative(span_start, span_duration, array1d(start), array1d(duration)));

%@

predicate uzn_durations_fit(string: caller, set of int: tasks, array[int] of var int: duration) =
  assert(index_set(duration) = tasks,
    caller ++ ": the starts and durations need the same index set",
    uzn_not_negative(caller ++ ": a duration", duration));

predicate fzn_disjunctive(array[int] of var int: start, array[int] of var int: duration) =
  if forall(d in duration)(lb(d) > 0) then disjunctive_strict(start, duration)
  else uzn_no_overlap(start, duration, [false | s in start], false) endif;

predicate fzn_disjunctive_opt(array[int] of var opt int: start, array[int] of var int: duration) =
  if forall(d in duration)(lb(d) > 0) then fzn_disjunctive_strict_opt(start, duration)
  else uzn_no_overlap(uzn_values(start), duration, [absent(s) | s in start], false) endif;

% Two tasks that take time cannot each be before the other, so one Boolean orders them.
predicate fzn_disjunctive_strict(array[int] of var int: start, array[int] of var int: duration) =
  let { int: n = length(start) } in
  if forall(d in duration)(lb(d) = 1 /\ ub(d) = 1) then all_different_int(start)
  elseif forall(d in duration)(lb(d) > 0) then
    forall(i in 1..n, j in i + 1..n)(
      start[i] + duration[i] <= start[j] <-> start[i] < start[j] + duration[j]
    )
  else uzn_no_overlap(start, duration, [false | s in start], true) endif;

predicate fzn_disjunctive_strict_opt(
  array[int] of var opt int: start, array[int] of var int: duration
) = uzn_no_overlap(uzn_values(start), duration, [absent(s) | s in start], true);

% Of any two tasks that are not exempt, one ends before the other starts.
predicate uzn_no_overlap(
  array[int] of var int: s, array[int] of var int: d, array[int] of var bool: exempt, bool: strict
) =
  let {
    int: n = length(s);
    array[int] of var bool: free = [exempt[i] \/ not strict /\ d[i] <= 0 | i in 1..n];
    array[int] of bool: unit = [lb(x) = 1 /\ ub(x) = 1 | x in d];
  } in
  forall(i in 1..n, j in i + 1..n)(
    if unit[i] /\ unit[j] then free[i] \/ free[j] \/ s[i] != s[j]
    else free[i] \/ free[j] \/ s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i] endif
  );

predicate fzn_span(
  var opt int: span_start, var int: span_duration,
  array[int] of var opt int: start, array[int] of var int: duration
) =
  let {
    set of int: tasks = index_set(start);
    array[int] of var int: s = uzn_values(start);
    var int: first = uzn_held(span_start);
    var int: last = first + span_duration;
  } in
  forall(i in tasks)(
    occurs(start[i]) -> occurs(span_start) /\ first <= s[i] /\ s[i] + duration[i] <= last
  )
  /\ (absent(span_start) \/ exists(i in tasks)(occurs(start[i]) /\ s[i] <= first))
  /\ (absent(span_start) \/ exists(i in tasks)(occurs(start[i]) /\ s[i] + duration[i] >= last))
  /\ (occurs(span_start) \/ span_duration = 0);

predicate fzn_alternative(
  var opt int: span_start, var int: span_duration,
  array[int] of var opt int: start, array[int] of var int: duration
) =
  sum(s in start)(occurs(s)) = bool2int(occurs(span_start))
  /\ forall(i in index_set(start))(
    occurs(start[i]) -> uzn_held(start[i]) = uzn_held(span_start) /\ duration[i] = span_duration
  )
  /\ (occurs(span_start) \/ span_duration = 0);
