% Arrays.

function int: length(array[$X] of any $T: x);
test index_sets_agree(array[$X] of any $T: x, array[$Y] of any $U: y);
function array[int] of set of int: uzn_index_sets(array[$X] of any $T: x);

function set of $$E: index_set(array[$$E] of any $T: x);
function set of $$E: index_set_1of2(array[$$E, $$F] of any $T: x);
function set of $$F: index_set_2of2(array[$$E, $$F] of any $T: x);
function set of $$E: index_set_1of3(array[$$E, $$F, $$G] of any $T: x);
function set of $$F: index_set_2of3(array[$$E, $$F, $$G] of any $T: x);
function set of $$G: index_set_3of3(array[$$E, $$F, $$G] of any $T: x);
function set of $$E: index_set_1of4(array[$$E, $$F, $$G, $$H] of any $T: x);
function set of $$F: index_set_2of4(array[$$E, $$F, $$G, $$H] of any $T: x);
function set of $$G: index_set_3of4(array[$$E, $$F, $$G, $$H] of any $T: x);
function set of $$H: index_set_4of4(array[$$E, $$F, $$G, $$H] of any $T: x);
function set of $$E: index_set_1of5(array[$$E, $$F, $$G, $$H, $$I] of any $T: x);
function set of $$F: index_set_2of5(array[$$E, $$F, $$G, $$H, $$I] of any $T: x);
function set of $$G: index_set_3of5(array[$$E, $$F, $$G, $$H, $$I] of any $T: x);
function set of $$H: index_set_4of5(array[$$E, $$F, $$G, $$H, $$I] of any $T: x);
function set of $$I: index_set_5of5(array[$$E, $$F, $$G, $$H, $$I] of any $T: x);
function set of $$E: index_set_1of6(array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: x);
function set of $$F: index_set_2of6(array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: x);
function set of $$G: index_set_3of6(array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: x);
function set of $$H: index_set_4of6(array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: x);
function set of $$I: index_set_5of6(array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: x);
function set of $$J: index_set_6of6(array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: x);

function array[int] of any $T: array1d(array[$X] of any $T: x);
function array[$$E] of any $T: array1d(set of $$E: S, array[$X] of any $T: x);
function array[$$E, $$F] of any $T: array2d(set of $$E: S1, set of $$F: S2, array[$X] of any $T: x);
function array[$$E, $$F, $$G] of any $T: array3d(
  set of $$E: S1, set of $$F: S2, set of $$G: S3,
  array[$X] of any $T: x);
function array[$$E, $$F, $$G, $$H] of any $T: array4d(
  set of $$E: S1, set of $$F: S2, set of $$G: S3, set of $$H: S4,
  array[$X] of any $T: x);
function array[$$E, $$F, $$G, $$H, $$I] of any $T: array5d(
  set of $$E: S1, set of $$F: S2, set of $$G: S3, set of $$H: S4, set of $$I: S5,
  array[$X] of any $T: x);
function array[$$E, $$F, $$G, $$H, $$I, $$J] of any $T: array6d(
  set of $$E: S1, set of $$F: S2, set of $$G: S3, set of $$H: S4, set of $$I: S5, set of $$J: S6,
  array[$X] of any $T: x);
function array[$X] of any $U: arrayXd(array[$X] of any $T: x, array[$Y] of any $U: y);

% Index sets given by their members, in order.
function any: array2d(array[int] of $$E: S1, array[int] of $$F: S2, array[int] of any $T: x) =
  arrayNd(S1, S2, x);
function any: arrayNd(
  array[int] of $$E: S1,
  array[int] of any $T: x
) = array1d(array2set(S1), x);
function any: arrayNd(
  array[int] of $$E: S1, array[int] of $$F: S2,
  array[int] of any $T: x
) = array2d(array2set(S1), array2set(S2), x);
function any: arrayNd(
  array[int] of $$E: S1, array[int] of $$F: S2, array[int] of $$G: S3,
  array[int] of any $T: x
) = array3d(array2set(S1), array2set(S2), array2set(S3), x);
function any: arrayNd(
  array[int] of $$E: S1, array[int] of $$F: S2, array[int] of $$G: S3, array[int] of $$H: S4,
  array[int] of any $T: x
) = array4d(array2set(S1), array2set(S2), array2set(S3), array2set(S4), x);
function any: arrayNd(
  array[int] of $$E: S1, array[int] of $$F: S2, array[int] of $$G: S3, array[int] of $$H: S4,
    array[int] of $$I: S5,
  array[int] of any $T: x
) = array5d(array2set(S1), array2set(S2), array2set(S3), array2set(S4), array2set(S5), x);
function any: arrayNd(
  array[int] of $$E: S1, array[int] of $$F: S2, array[int] of $$G: S3, array[int] of $$H: S4,
    array[int] of $$I: S5, array[int] of $$J: S6,
  array[int] of any $T: x
) = array6d(array2set(S1), array2set(S2), array2set(S3), array2set(S4), array2set(S5),
  array2set(S6), x);

function set of $$E: shift_index_set(set of $$E: idx, set of int: s) =
  if card(s) = 0 then {} else min(idx)..min(idx) + card(s) - 1 endif;
function any: array_index_shift(
  set of $$E: idx,
  array[int] of any $T: y
) = array1d(
  shift_index_set(idx, index_set(y)), y);
function any: array_index_shift(
  set of $$E: idx1, set of $$F: idx2,
  array[int, int] of any $T: y
) = array2d(
  shift_index_set(idx1, index_set_1of2(y)),
  shift_index_set(idx2, index_set_2of2(y)), y);
function any: array_index_shift(
  set of $$E: idx1, set of $$F: idx2, set of $$G: idx3,
  array[int, int, int] of any $T: y
) = array3d(
  shift_index_set(idx1, index_set_1of3(y)),
  shift_index_set(idx2, index_set_2of3(y)),
  shift_index_set(idx3, index_set_3of3(y)), y);
function any: array_index_shift(
  set of $$E: idx1, set of $$F: idx2, set of $$G: idx3, set of $$H: idx4,
  array[int, int, int, int] of any $T: y
) = array4d(
  shift_index_set(idx1, index_set_1of4(y)),
  shift_index_set(idx2, index_set_2of4(y)),
  shift_index_set(idx3, index_set_3of4(y)),
  shift_index_set(idx4, index_set_4of4(y)), y);
function any: array_index_shift(
  set of $$E: idx1, set of $$F: idx2, set of $$G: idx3, set of $$H: idx4, set of $$I: idx5,
  array[int, int, int, int, int] of any $T: y
) = array5d(
  shift_index_set(idx1, index_set_1of5(y)),
  shift_index_set(idx2, index_set_2of5(y)),
  shift_index_set(idx3, index_set_3of5(y)),
  shift_index_set(idx4, index_set_4of5(y)),
  shift_index_set(idx5, index_set_5of5(y)), y);
function any: array_index_shift(
  set of $$E: idx1, set of $$F: idx2, set of $$G: idx3, set of $$H: idx4, set of $$I: idx5,
    set of $$J: idx6,
  array[int, int, int, int, int, int] of any $T: y
) = array6d(
  shift_index_set(idx1, index_set_1of6(y)),
  shift_index_set(idx2, index_set_2of6(y)),
  shift_index_set(idx3, index_set_3of6(y)),
  shift_index_set(idx4, index_set_4of6(y)),
  shift_index_set(idx5, index_set_5of6(y)),
  shift_index_set(idx6, index_set_6of6(y)), y);

function array[$$E] of any $T: reverse(array[$$E] of any $T: x) =
  arrayXd(x, uzn_reverse(array1d(x)));
function array[int] of any $T: uzn_reverse(array[int] of any $T: x);

function array[$$E] of any $T: row(array[$$F, $$E] of any $T: x, $$F: r) =
  array1d(index_set_2of2(x), uzn_slice(x, [r..r, index_set_2of2(x)]));
function array[$$E] of any $T: col(array[$$E, $$F] of any $T: x, $$F: c) =
  array1d(index_set_1of2(x), uzn_slice(x, [index_set_1of2(x), c..c]));
function array[int] of any $T: uzn_slice(array[$X] of any $T: x, array[int] of set of int: s);

function any: zip(array[$$E] of any $T: x, array[$$E] of any $U: y) =
  assert(index_sets_agree(x, y), "zip: the arrays have different index sets",
    arrayXd(x, [(x[i], y[i]) | i in index_set(x)]));
function any: unzip(array[$$E] of any $T: x) =
  (arrayXd(x, [pair.1 | pair in x]), arrayXd(x, [pair.2 | pair in x]));

function any: element(var opt int: i, array[int] of any $T: x) = x[i];
function any: element(var int: i, array[int] of any $T: x) = x[i];
function any: element(var int: i, var int: j, array[int, int] of any $T: x) = x[i, j];
test has_index(int: i, array[int] of any $T: x) = i in index_set(x);
function any: has_element(any $T: e, array[int] of any $U: x) = exists(v in x)(v = e);

% Sorting is stable.
function array[int] of int: uzn_sort_order(array[int] of $T: x);
function array[int] of $$E: arg_sort(array[$$E] of int: xs) = uzn_sort_order(xs);
function array[int] of $$E: arg_sort(array[$$E] of float: xs) = uzn_sort_order(xs);
function array[$$E] of $T: sort(array[$$E] of $T: xs) = sort_by(xs, xs);
function array[$$E] of any $T: sort_by(array[$$E] of any $T: x, array[$$F] of $U: y) =
  let { any: members = array1d(x) } in [members[i] | i in uzn_sort_order(array1d(y))];

% Arrays are compared member by member, and must have the same index sets.
test uzn_comparable(array[$X] of any $T: x, array[$Y] of any $U: y) =
  assert(index_sets_agree(x, y) \/ length(x) + length(y) = 0,
    "arrays with the index sets \(uzn_index_sets(x)) and \(uzn_index_sets(y)) are compared");
function var bool: '='(array[$X] of any $T: x, array[$X] of any $U: y) =
  uzn_comparable(x, y) /\
  let { any: a = array1d(x); any: b = array1d(y) } in forall(i in index_set(a))(a[i] = b[i]);
function var bool: '!='(array[$X] of any $T: x, array[$X] of any $U: y) =
  uzn_comparable(x, y) /\
  let { any: a = array1d(x); any: b = array1d(y) } in exists(i in index_set(a))(a[i] != b[i]);
function var bool: '<'(array[$X] of any $T: x, array[$X] of any $U: y) =
  uzn_comparable(x, y) /\ uzn_comes_before(array1d(x), array1d(y), length(x), false);
function var bool: '<='(array[$X] of any $T: x, array[$X] of any $U: y) =
  uzn_comparable(x, y) /\ uzn_comes_before(array1d(x), array1d(y), length(x), true);

% Whether the first `n` members of `x` come before those of `y`, or else are equal and `tie` holds.
function var bool: uzn_comes_before(
  array[int] of any $T: x, array[int] of any $U: y, int: n, var bool: tie
) =
  if n = 0 then tie
  else uzn_comes_before(x, y, n - 1, x[n] <= y[n] /\ (x[n] < y[n] \/ tie)) endif;
