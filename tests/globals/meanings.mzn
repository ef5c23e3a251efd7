% Definitions on fixed values, which the cases compare the library with. They call no global.

function array[int] of int: present(array[int] of opt int: xs) =
  [deopt(x) | x in xs where occurs(x)];
function int: times(array[int] of int: xs, int: v) = length([x | x in xs where x = v]);
test same(array[int] of int: xs, array[int] of int: ys) = show(array1d(xs)) = show(array1d(ys));
test distinct(array[int] of int: xs) = card({x | x in xs}) = length(xs);
test rises(array[int] of int: xs, int: gap) = forall(i, j in index_set(xs) where i < j)(xs[i] + gap <= xs[j]);

% The first index of `v`, or 99.
function int: first(array[int] of int: xs, int: v) = min([i | i in index_set(xs) where xs[i] = v] ++ [99]);
test precedes(int: a, int: b, array[int] of int: xs) = first(xs, b) = 99 \/ first(xs, a) < first(xs, b);

% Whether `xs` comes strictly before `ys` in a dictionary.
test before(array[int] of int: xs, array[int] of int: ys) =
  let { any: a = array1d(xs); any: b = array1d(ys) } in
  exists(k in 1..length(b))(
    k <= length(a) + 1 /\ forall(i in 1..min(k - 1, length(a)))(a[i] = b[i])
    /\ if k > length(a) then true else a[k] < b[k] endif
  );

function int: use(array[int] of int: s, array[int] of int: d, array[int] of int: r, int: t) =
  sum(i in index_set(s) where s[i] <= t /\ t < s[i] + d[i])(r[i]);
test fits(array[int] of int: s, array[int] of int: d, array[int] of int: r, int: c) =
  c >= 0 /\ forall(t in {v + k | v in s, k in 0..3})(use(s, d, r, t) <= c);
function array[int] of int: if_present(array[int] of opt int: s, array[int] of int: xs) =
  [xs[i] | i in index_set(s) where occurs(s[i])];
test apart(int: a, int: da, int: b, int: db) = a + da <= b \/ b + db <= a;
function set of int: cells(int: x, int: y, int: dx, int: dy) =
  {10 * i + j | i in x..x + dx - 1, j in y..y + dy - 1};

% The nodes that the edges lead to from `seen`.
function set of int: closure(array[int] of int: from, array[int] of int: to, set of int: seen) =
  let { set of int: more = seen union {to[e] | e in index_set(to) where from[e] in seen} } in
  if more = seen then seen else closure(from, to, more) endif;
function set of int: chosen(array[int] of bool: bs) = {i | i in index_set(bs) where bs[i]};
function array[int] of int: kept(array[int] of int: xs, array[int] of bool: es) = [xs[e] | e in chosen(es)];
test within(array[int] of int: from, array[int] of int: to, array[int] of bool: ns, array[int] of bool: es) =
  forall(e in chosen(es))(ns[from[e]] /\ ns[to[e]]);
test spans(
  bool: directed, array[int] of int: from, array[int] of int: to, int: root,
  array[int] of bool: ns, array[int] of bool: es
) =
  let { any: a = kept(from, es); any: b = kept(to, es) } in
  within(from, to, ns, es)
  /\ chosen(ns) = if directed then closure(a, b, {root}) else closure(a ++ b, b ++ a, {root}) endif;
test grows(
  bool: directed, array[int] of int: from, array[int] of int: to, int: root,
  array[int] of bool: ns, array[int] of bool: es
) = spans(directed, from, to, root, ns, es) /\ card(chosen(es)) + 1 = card(chosen(ns));

% Whether a walk from `here` to `sink` can use up exactly these nodes and edges.
test walks(
  bool: directed, array[int] of int: from, array[int] of int: to, int: here, int: sink,
  set of int: nodes, set of int: edges
) =
  if edges = {} then nodes = {here} /\ here = sink
  else
    here in nodes /\ exists(e in edges where from[e] = here \/ not directed /\ to[e] = here)(
      walks(directed, from, to, from[e] + to[e] - here, sink, nodes diff {here}, edges diff {e})
    )
  endif;

% Whether `nodes` form one cycle under the successors `xs`.
test cycles(array[int] of int: xs, set of int: nodes) =
  {xs[i] | i in nodes} = nodes /\ forall(i in nodes)(
    xs[i] != i /\ closure([v | v in nodes], [xs[v] | v in nodes], {i}) = nodes
  );

% The state of an automaton after `xs`, or 0.
function int: state(array[int, int] of int: d, int: q, array[int] of int: xs) =
  if q = 0 \/ length(xs) = 0 then q
  elseif array1d(xs)[1] in index_set_2of2(d) then state(d, d[q, array1d(xs)[1]], rest(xs))
  else 0 endif;
function set of int: states(array[int, int] of set of int: d, set of int: qs, array[int] of int: xs) =
  if length(xs) = 0 then qs
  elseif array1d(xs)[1] in index_set_2of2(d) then states(d, {r | q in qs, r in d[q, array1d(xs)[1]]}, rest(xs))
  else {} endif;
function array[int] of int: rest(array[int] of int: xs) = [array1d(xs)[i] | i in 2..length(xs)];
