% Sequences that an automaton accepts. It has the states 1..Q, reads the symbols 1..S or those in
% the set S, moves by `d[state, symbol]`, starts in `q0` and accepts in `F`. State 0 rejects.

%@ regular regular_set

predicate regular(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F
) = uzn_dfa_fits("regular", Q, 1..S, d, q0, F)
  /\ if length(xs) = 0 then q0 in F else fzn_regular(array1d(xs), Q, S, d, q0, F) endif;

predicate regular(
  array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d, int: q0,
  set of int: F
) = uzn_dfa_fits("regular", Q, S, d, q0, F) /\ fzn_regular_set(array1d(xs), Q, S, d, q0, F);

% The states and symbols are the index sets of `d`, and an absent move rejects.
predicate regular(
  array[$$X] of var $$Val: xs, array[$$State, $$Val] of opt $$State: d, $$State: q0,
  set of $$State: F
) =
  let {
    set of int: states = index_set_1of2(d);
    int: shift = assert(states != {}, "regular: there are no states", 1 - min(states));
    array[int] of int: moves = [if occurs(q) then deopt(q) + shift else 0 endif | q in d];
  } in
  regular(xs, card(states), index_set_2of2(d), array2d(1..card(states), index_set_2of2(d), moves),
    q0 + shift, {q + shift | q in F});

%@ regular_regexp

% The sequence matches a regular expression over numbers and members of enums.
predicate regular(array[int] of var $$E: xs, string: regexp) = fzn_regular(array1d(xs), regexp);

%@ cost_regular

% Likewise, and the costs of the moves sum to `total_cost`.
predicate cost_regular(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F,
  array[int, int] of int: cost, var int: total_cost
) = uzn_dfa_fits("cost_regular", Q, 1..S, d, q0, F)
  /\ assert(index_sets_agree(d, cost), "cost_regular: each move needs one cost",
    fzn_cost_regular(array1d(xs), Q, S, d, q0, F, cost, total_cost));

%@ regular_nfa

% A move leads to any of a set of states.
predicate regular_nfa(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of set of int: d, int: q0,
  set of int: F
) = uzn_automaton_fits("regular_nfa", Q, 1..S, d, q0, F)
  /\ assert(forall(to in d)(to subset 1..Q), "regular_nfa: a move leads outside 1..Q",
    fzn_regular_nfa(array1d(xs), Q, S, d, q0, F));

predicate regular_nfa(
  array[int] of var int: xs, int: Q, set of int: S, array[int, int] of set of int: d, int: q0,
  set of int: F
) = uzn_automaton_fits("regular_nfa", Q, S, d, q0, F)
  /\ regular_nfa(uzn_from_one(xs, S), Q, card(S), array2d(1..Q, 1..card(S), d), q0, F);

predicate regular_nfa(
  array[$$X] of var $$Val: xs, array[$$State, $$Val] of set of $$State: d, $$State: q0,
  set of $$State: F
) =
  let {
    set of int: states = index_set_1of2(d);
    int: shift = assert(states != {}, "regular_nfa: there are no states", 1 - min(states));
    array[int] of set of int: moves = [{q + shift | q in to} | to in d];
  } in
  regular_nfa(xs, card(states), index_set_2of2(d),
    array2d(1..card(states), index_set_2of2(d), moves), q0 + shift, {q + shift | q in F});

%@

test uzn_automaton_fits(
  string: caller, int: Q, set of int: S, array[int, int] of any $T: d, int: q0, set of int: F
) = assert(Q > 0 /\ S != {}, caller ++ ": there must be a state and a symbol")
  /\ assert(index_set_1of2(d) = 1..Q /\ index_set_2of2(d) = S,
    caller ++ ": the moves need a row for each state and a column for each symbol")
  /\ assert(q0 in 1..Q, caller ++ ": the start state lies outside 1..Q")
  /\ assert(F subset 1..Q, caller ++ ": an accepting state lies outside 1..Q");

test uzn_dfa_fits(
  string: caller, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F
) = uzn_automaton_fits(caller, Q, S, d, q0, F)
  /\ assert(0 <= min(d) /\ max(d) <= Q, caller ++ ": a move leads outside 0..Q");

% The symbols, renumbered from 1 without losing the holes of their domains.
function array[int] of var int: uzn_from_one(array[int] of var int: xs, set of int: S) =
  let { constraint forall(x in xs)(x in S) } in [(x + 1 - min(S)) :: domain | x in xs];

predicate fzn_regular(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F
) =
  let { array[index_set(xs)] of var 1..Q * S: moves } in
  uzn_run(xs, Q, S, array1d(d), q0, F, moves);

predicate fzn_regular_reif(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F,
  var bool: b
) = fzn_cost_regular_reif(xs, Q, S, d, q0, F, arrayXd(d, [0 | q in d]), 0, b);

predicate fzn_cost_regular(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F,
  array[int, int] of int: cost, var int: total_cost
) =
  let { array[index_set(xs)] of var 1..Q * S: moves } in
  uzn_run(xs, Q, S, array1d(d), q0, F, moves)
  /\ total_cost = sum(move in moves)(array1d(cost)[move]);

% Runs an automaton that cannot fail: it has one more state, a trap, and one more symbol, for all
% values that are no symbol.
predicate fzn_cost_regular_reif(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F,
  array[int, int] of int: cost, var int: total_cost, var bool: b
) =
  let {
    array[int] of int: to = [if q = 0 then Q + 1 else q endif | q in uzn_bordered(d)];
    array[int] of int: price = uzn_bordered(cost);
    array[index_set(xs)] of var index_set(to): moves;
    var int: final = if length(xs) = 0 then q0 else to[moves[length(xs)]] endif;
  } in
  uzn_run([uzn_within(x, 1..S, S + 1) | x in xs], Q + 1, S + 1, to, q0, 1..Q + 1, moves)
  /\ (b <-> final in F /\ total_cost = sum(move in moves)(price[move]));

% The cells of a matrix with a row and a column of 0 added.
function array[int] of int: uzn_bordered(array[int, int] of int: cells) =
  let { int: rows = card(index_set_1of2(cells)); int: columns = card(index_set_2of2(cells)) } in
  [ if i <= rows /\ j <= columns then cells[i, j] else 0 endif
  | i in 1..rows + 1, j in 1..columns + 1 ];

% `moves` are those of an accepting run, as positions in `to`. Two constraints a symbol make it
% domain consistent, where the solver heeds the annotation.
predicate uzn_run(
  array[int] of var int: xs, int: Q, int: S, array[int] of int: to, int: q0, set of int: F,
  array[int] of var int: moves
) =
  let { int: n = length(xs); array[0..n] of var 1..Q: state } in
  state[0] = q0 /\ state[n] in F
  /\ forall(i in 1..n)(
    xs[i] in 1..S
    /\ int_lin_eq([S, 1, -1], [state[i - 1], xs[i], moves[i]], S) :: domain
    /\ array_int_element(moves[i], to, state[i])
  );

predicate fzn_regular_set(
  array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d, int: q0,
  set of int: F
) = regular(uzn_from_one(xs, S), Q, card(S), array2d(1..Q, 1..card(S), d), q0, F);

predicate fzn_regular(array[int] of var int: xs, string: regexp) =
  let {
    set of int: symbols = if length(xs) = 0 then 1..1 else uzn_hull("regular", xs) endif;
    any: dfa = uzn_regex_dfa(regexp, symbols);
  } in regular(xs, dfa.1, symbols, dfa.2, 1, dfa.3);

predicate fzn_regular_nfa(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of set of int: d, int: q0,
  set of int: F
) =
  let {
    array[int] of int: cells = [v | q in 1..Q, s in 1..S, to in d[q, s], v in [q, s, to]];
    array[int, int] of int: moves = array2d(1..length(cells) div 3, 1..3, cells);
    array[0..length(xs)] of var 1..Q: state;
  } in
  state[0] = q0 /\ state[length(xs)] in F
  /\ forall(i in 1..length(xs))(table([state[i - 1], xs[i], state[i]], moves));

% Tracks every state that the automaton can be in.
predicate fzn_regular_nfa_reif(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of set of int: d, int: q0,
  set of int: F, var bool: b
) =
  let {
    array[int, int] of set of int: label =
      array2d(1..Q, 1..Q, [{s | s in 1..S where to in d[q, s]} | q, to in 1..Q]);
    array[0..length(xs), 1..Q] of var bool: reached;
  } in
  forall(q in 1..Q)(reached[0, q] = (q = q0))
  /\ forall(i in 1..length(xs), to in 1..Q)(
    reached[i, to] <->
      exists(q in 1..Q where label[q, to] != {})(reached[i - 1, q] /\ xs[i] in label[q, to])
  )
  /\ (b <-> exists(q in F)(reached[length(xs), q]));
