% Breaking the symmetries of a matrix, or of any array, by dictionary order.

%@ lex_chain_less lex_chain_lesseq lex_chain_greater lex_chain_greatereq

% The columns are in dictionary order.
predicate lex_chain_less(array[$$E, $$F] of var bool: xs) = fzn_lex_chain_less_bool(xs);
predicate lex_chain_less(array[$$E, $$F] of var $$T: xs) = fzn_lex_chain_less_int(xs);
predicate lex_chain_lesseq(array[$$E, $$F] of var bool: xs) = fzn_lex_chain_lesseq_bool(xs);
predicate lex_chain_lesseq(array[$$E, $$F] of var $$T: xs) = fzn_lex_chain_lesseq_int(xs);
predicate lex_chain(array[$$E, $$F] of var bool: xs) = lex_chain_lesseq(xs);
predicate lex_chain(array[$$E, $$F] of var $$T: xs) = lex_chain_lesseq(xs);

predicate lex_chain_greater(array[$$E, $$F] of var bool: xs) = lex_chain_less(uzn_mirror(xs));
predicate lex_chain_greater(array[$$E, $$F] of var $$T: xs) = lex_chain_less(uzn_mirror(xs));
predicate lex_chain_greatereq(array[$$E, $$F] of var bool: xs) = lex_chain_lesseq(uzn_mirror(xs));
predicate lex_chain_greatereq(array[$$E, $$F] of var $$T: xs) = lex_chain_lesseq(uzn_mirror(xs));

%@ lex_chain_less_bool lex_chain_less_int lex_chain_lesseq_bool lex_chain_lesseq_int

predicate lex_chain_less_bool(array[int, int] of var bool: a) = lex_chain_less(a);
predicate lex_chain_less_int(array[int, int] of var int: a) = lex_chain_less(a);
predicate lex_chain_lesseq_bool(array[int, int] of var bool: a) = lex_chain_lesseq(a);
predicate lex_chain_lesseq_int(array[int, int] of var int: a) = lex_chain_lesseq(a);

%@ lex_chain_lesseq_orbitope lex_chain_greatereq_orbitope

% The same for a 0/1 matrix, whose rows each hold one 1 (`_kind` 1) or at most one (`_kind` 2).
predicate lex_chain_lesseq_orbitope(array[$$E, $$F] of var int: xs, int: _kind) =
  assert(_kind in 0..2, "the kind of an orbitope must be 0, 1 or 2",
    fzn_lex_chain_lesseq_orbitope(xs, _kind));
predicate lex_chain_greatereq_orbitope(array[$$E, $$F] of var int: xs, int: _kind) =
  lex_chain_lesseq_orbitope(uzn_mirror(xs), _kind);

%@ lex2 lex2_strict strict_lex2

% Both the rows and the columns are in dictionary order.
predicate lex2(array[$$E, $$F] of var $$T: xs) = fzn_lex2(xs);
predicate lex2_strict(array[$$E, $$F] of var $$T: xs) = fzn_strict_lex2(xs);
predicate strict_lex2(array[$$E, $$F] of var $$T: xs) = fzn_strict_lex2(xs);

%@ var_perm_sym

% Each row lists the indices in some order. No rearrangement that turns one such order into another
% makes the array come earlier.
predicate var_perm_sym(array[$$X] of var $$Y: xs, array[$$Z, $$X] of $$X: permutations) =
  assert(
    forall(p in index_set_1of2(permutations))(
      sort(row(permutations, p)) = [i | i in index_set(xs)]
    ),
    "var_perm_sym: each row must be a permutation of the array's indices",
    fzn_var_perm_sym(xs, permutations));

%@ var_sqr_sym

% No rotation or reflection makes the square come earlier, read row by row.
predicate var_sqr_sym(array[$$X, $$X] of var $$Y: xs) =
  assert(index_set_1of2(xs) = index_set_2of2(xs), "var_sqr_sym: the array is not square",
    fzn_var_sqr_sym(xs));

%@

% The matrix with its columns from last to first.
function array[int, int] of any $T: uzn_mirror(array[int, int] of any $T: xs) =
  let { set of int: rows = index_set_1of2(xs); set of int: columns = index_set_2of2(xs) } in
  array2d(rows, columns, [xs[i, min(columns) + max(columns) - j] | i in rows, j in columns]);

function array[int, int] of any $T: uzn_transpose(array[int, int] of any $T: xs) =
  let { set of int: rows = index_set_1of2(xs); set of int: columns = index_set_2of2(xs) } in
  array2d(columns, rows, [xs[i, j] | j in columns, i in rows]);

predicate fzn_lex_chain_less_bool(array[int, int] of var bool: xs) =
  forall(j in uzn_but_first(index_set_2of2(xs)))(lex_less(col(xs, j - 1), col(xs, j)));
predicate fzn_lex_chain_less_int(array[int, int] of var int: xs) =
  forall(j in uzn_but_first(index_set_2of2(xs)))(lex_less(col(xs, j - 1), col(xs, j)));
predicate fzn_lex_chain_lesseq_bool(array[int, int] of var bool: xs) =
  forall(j in uzn_but_first(index_set_2of2(xs)))(lex_lesseq(col(xs, j - 1), col(xs, j)));
predicate fzn_lex_chain_lesseq_int(array[int, int] of var int: xs) =
  forall(j in uzn_but_first(index_set_2of2(xs)))(lex_lesseq(col(xs, j - 1), col(xs, j)));

predicate fzn_lex_chain_lesseq_orbitope(array[int, int] of var int: xs, int: _kind) =
  forall(x in xs)(x in 0..1)
  /\ lex_chain_lesseq(xs)
  /\ forall(i in index_set_1of2(xs) where _kind > 0)(sum(row(xs, i)) in 2 - _kind..1);

predicate fzn_lex2(array[int, int] of var int: xs) =
  lex_chain_lesseq(xs) /\ lex_chain_lesseq(uzn_transpose(xs));
predicate fzn_strict_lex2(array[int, int] of var int: xs) =
  lex_chain_less(xs) /\ lex_chain_less(uzn_transpose(xs));

% Where the rows form a group, many pairs give the same rearrangement, and the store shares them.
predicate fzn_var_perm_sym(array[int] of var int: xs, array[int, int] of int: permutations) =
  forall(p in index_set_1of2(permutations))(
    let { array[int] of int: places = arg_sort(row(permutations, p)) } in
    forall(q in index_set_1of2(permutations) where q != p)(
      lex_lesseq(xs, [xs[permutations[q, k]] | k in places])
    )
  );

predicate fzn_var_sqr_sym(array[int, int] of var int: xs) =
  let {
    array[int] of var int: cells = array1d(xs);
    array[int] of var int: mirrored = array1d(uzn_mirror(xs));
    array[int] of var int: transposed = array1d(uzn_transpose(xs));
    array[int] of var int: turned = array1d(uzn_mirror(uzn_transpose(xs)));
  } in
  lex_lesseq(cells, reverse(cells))
  /\ lex_lesseq(cells, mirrored) /\ lex_lesseq(cells, reverse(mirrored))
  /\ lex_lesseq(cells, transposed) /\ lex_lesseq(cells, reverse(transposed))
  /\ lex_lesseq(cells, turned) /\ lex_lesseq(cells, reverse(turned));
