% Arrays joined, or cut down, along one dimension, which is then indexed from 1.

function any: select_from_index_1(array[int] of any $T: x, set of int: S) =
  array1d(1..card(S),
    [x[i] | i in S]);
function any: select_from_index_1(array[int, $$F] of any $T: x, set of int: S) =
  array2d(1..card(S), index_set_2of2(x),
    [x[i, j] | i in S, j in index_set_2of2(x)]);
function any: select_from_index_1(array[int, $$F, $$G] of any $T: x, set of int: S) =
  array3d(1..card(S), index_set_2of3(x), index_set_3of3(x),
    [x[i, j, k] | i in S, j in index_set_2of3(x), k in index_set_3of3(x)]);
function any: select_from_index_1(array[int, $$F, $$G, $$H] of any $T: x, set of int: S) =
  array4d(1..card(S), index_set_2of4(x), index_set_3of4(x), index_set_4of4(x),
    [x[i, j, k, l] | i in S, j in index_set_2of4(x), k in index_set_3of4(x), l in
    index_set_4of4(x)]);
function any: select_from_index_1(array[int, $$F, $$G, $$H, $$I] of any $T: x, set of int: S) =
  array5d(1..card(S), index_set_2of5(x), index_set_3of5(x), index_set_4of5(x), index_set_5of5(x),
    [x[i, j, k, l, m] | i in S, j in index_set_2of5(x), k in index_set_3of5(x), l in
    index_set_4of5(x), m in index_set_5of5(x)]);
function any: select_from_index_1(array[int, $$F, $$G, $$H, $$I, $$J] of any $T: x, set of int: S) =
  array6d(1..card(S), index_set_2of6(x), index_set_3of6(x), index_set_4of6(x), index_set_5of6(x),
    index_set_6of6(x),
    [x[i, j, k, l, m, n] | i in S, j in index_set_2of6(x), k in index_set_3of6(x), l in
    index_set_4of6(x), m in index_set_5of6(x), n in index_set_6of6(x)]);

function any: select_from_index_2(array[$$E, int] of any $T: x, set of int: S) =
  array2d(index_set_1of2(x), 1..card(S),
    [x[i, j] | i in index_set_1of2(x), j in S]);
function any: select_from_index_2(array[$$E, int, $$G] of any $T: x, set of int: S) =
  array3d(index_set_1of3(x), 1..card(S), index_set_3of3(x),
    [x[i, j, k] | i in index_set_1of3(x), j in S, k in index_set_3of3(x)]);
function any: select_from_index_2(array[$$E, int, $$G, $$H] of any $T: x, set of int: S) =
  array4d(index_set_1of4(x), 1..card(S), index_set_3of4(x), index_set_4of4(x),
    [x[i, j, k, l] | i in index_set_1of4(x), j in S, k in index_set_3of4(x), l in
    index_set_4of4(x)]);
function any: select_from_index_2(array[$$E, int, $$G, $$H, $$I] of any $T: x, set of int: S) =
  array5d(index_set_1of5(x), 1..card(S), index_set_3of5(x), index_set_4of5(x), index_set_5of5(x),
    [x[i, j, k, l, m] | i in index_set_1of5(x), j in S, k in index_set_3of5(x), l in
    index_set_4of5(x), m in index_set_5of5(x)]);
function any: select_from_index_2(array[$$E, int, $$G, $$H, $$I, $$J] of any $T: x, set of int: S) =
  array6d(index_set_1of6(x), 1..card(S), index_set_3of6(x), index_set_4of6(x), index_set_5of6(x),
    index_set_6of6(x),
    [x[i, j, k, l, m, n] | i in index_set_1of6(x), j in S, k in index_set_3of6(x), l in
    index_set_4of6(x), m in index_set_5of6(x), n in index_set_6of6(x)]);

function any: select_from_index_3(array[$$E, $$F, int] of any $T: x, set of int: S) =
  array3d(index_set_1of3(x), index_set_2of3(x), 1..card(S),
    [x[i, j, k] | i in index_set_1of3(x), j in index_set_2of3(x), k in S]);
function any: select_from_index_3(array[$$E, $$F, int, $$H] of any $T: x, set of int: S) =
  array4d(index_set_1of4(x), index_set_2of4(x), 1..card(S), index_set_4of4(x),
    [x[i, j, k, l] | i in index_set_1of4(x), j in index_set_2of4(x), k in S, l in
    index_set_4of4(x)]);
function any: select_from_index_3(array[$$E, $$F, int, $$H, $$I] of any $T: x, set of int: S) =
  array5d(index_set_1of5(x), index_set_2of5(x), 1..card(S), index_set_4of5(x), index_set_5of5(x),
    [x[i, j, k, l, m] | i in index_set_1of5(x), j in index_set_2of5(x), k in S, l in
    index_set_4of5(x), m in index_set_5of5(x)]);
function any: select_from_index_3(array[$$E, $$F, int, $$H, $$I, $$J] of any $T: x, set of int: S) =
  array6d(index_set_1of6(x), index_set_2of6(x), 1..card(S), index_set_4of6(x), index_set_5of6(x),
    index_set_6of6(x),
    [x[i, j, k, l, m, n] | i in index_set_1of6(x), j in index_set_2of6(x), k in S, l in
    index_set_4of6(x), m in index_set_5of6(x), n in index_set_6of6(x)]);

function any: select_from_index_4(array[$$E, $$F, $$G, int] of any $T: x, set of int: S) =
  array4d(index_set_1of4(x), index_set_2of4(x), index_set_3of4(x), 1..card(S),
    [x[i, j, k, l] | i in index_set_1of4(x), j in index_set_2of4(x), k in index_set_3of4(x), l in
    S]);
function any: select_from_index_4(array[$$E, $$F, $$G, int, $$I] of any $T: x, set of int: S) =
  array5d(index_set_1of5(x), index_set_2of5(x), index_set_3of5(x), 1..card(S), index_set_5of5(x),
    [x[i, j, k, l, m] | i in index_set_1of5(x), j in index_set_2of5(x), k in index_set_3of5(x), l in
    S, m in index_set_5of5(x)]);
function any: select_from_index_4(array[$$E, $$F, $$G, int, $$I, $$J] of any $T: x, set of int: S) =
  array6d(index_set_1of6(x), index_set_2of6(x), index_set_3of6(x), 1..card(S), index_set_5of6(x),
    index_set_6of6(x),
    [x[i, j, k, l, m, n] | i in index_set_1of6(x), j in index_set_2of6(x), k in index_set_3of6(x), l
    in S, m in index_set_5of6(x), n in index_set_6of6(x)]);

function any: select_from_index_5(array[$$E, $$F, $$G, $$H, int] of any $T: x, set of int: S) =
  array5d(index_set_1of5(x), index_set_2of5(x), index_set_3of5(x), index_set_4of5(x), 1..card(S),
    [x[i, j, k, l, m] | i in index_set_1of5(x), j in index_set_2of5(x), k in index_set_3of5(x), l in
    index_set_4of5(x), m in S]);
function any: select_from_index_5(array[$$E, $$F, $$G, $$H, int, $$J] of any $T: x, set of int: S) =
  array6d(index_set_1of6(x), index_set_2of6(x), index_set_3of6(x), index_set_4of6(x), 1..card(S),
    index_set_6of6(x),
    [x[i, j, k, l, m, n] | i in index_set_1of6(x), j in index_set_2of6(x), k in index_set_3of6(x), l
    in index_set_4of6(x), m in S, n in index_set_6of6(x)]);

function any: select_from_index_6(array[$$E, $$F, $$G, $$H, $$I, int] of any $T: x, set of int: S) =
  array6d(index_set_1of6(x), index_set_2of6(x), index_set_3of6(x), index_set_4of6(x),
    index_set_5of6(x), 1..card(S),
    [x[i, j, k, l, m, n] | i in index_set_1of6(x), j in index_set_2of6(x), k in index_set_3of6(x), l
    in index_set_4of6(x), m in index_set_5of6(x), n in S]);

% The members of `x` and `y` in the order that they have when joined along a dimension.
function any: uzn_interleave(array[$X] of any $T: x, array[$Y] of any $U: y, int: dimension) =
  let {
    any: left = uzn_index_sets(x);
    any: right = uzn_index_sets(y);
    int: blocks = product(d in 1..dimension - 1)(card(left[d]));
    int: from_x = length(x) div max(blocks, 1);
    int: from_y = length(y) div max(blocks, 1);
    any: both = array1d(x) ++ array1d(y);
  } in assert(forall(d in index_set(left) where d != dimension)(left[d] = right[d]),
    "arrays with the index sets \(left) and \(right) cannot be joined",
    [both[if k <= from_x then b * from_x + k else length(x) + b * from_y + k - from_x endif]
     | b in 0..blocks - 1, k in 1..from_x + from_y]);

function any: concat_index_1(array[int] of any $T: x, array[int] of any $U: y) =
  array1d(1..card(index_set(x)) + card(index_set(y)),
    uzn_interleave(x, y, 1));
function any: concat_index_1(array[int, $$F] of any $T: x, array[int, $$F] of any $U: y) =
  array2d(1..card(index_set_1of2(x)) + card(index_set_1of2(y)), index_set_2of2(x),
    uzn_interleave(x, y, 1));
function any: concat_index_1(array[int, $$F, $$G] of any $T: x, array[int, $$F, $$G] of any $U: y) =
  array3d(1..card(index_set_1of3(x)) + card(index_set_1of3(y)), index_set_2of3(x),
    index_set_3of3(x),
    uzn_interleave(x, y, 1));
function any: concat_index_1(array[int, $$F, $$G, $$H] of any $T: x, array[int, $$F, $$G, $$H] of
    any $U: y) =
  array4d(1..card(index_set_1of4(x)) + card(index_set_1of4(y)), index_set_2of4(x),
    index_set_3of4(x), index_set_4of4(x),
    uzn_interleave(x, y, 1));
function any: concat_index_1(array[int, $$F, $$G, $$H, $$I] of any $T: x, array[int, $$F, $$G, $$H,
    $$I] of any $U: y) =
  array5d(1..card(index_set_1of5(x)) + card(index_set_1of5(y)), index_set_2of5(x),
    index_set_3of5(x), index_set_4of5(x), index_set_5of5(x),
    uzn_interleave(x, y, 1));
function any: concat_index_1(array[int, $$F, $$G, $$H, $$I, $$J] of any $T: x, array[int, $$F, $$G,
    $$H, $$I, $$J] of any $U: y) =
  array6d(1..card(index_set_1of6(x)) + card(index_set_1of6(y)), index_set_2of6(x),
    index_set_3of6(x), index_set_4of6(x), index_set_5of6(x), index_set_6of6(x),
    uzn_interleave(x, y, 1));

function any: concat_index_2(array[$$E, int] of any $T: x, array[$$E, int] of any $U: y) =
  array2d(index_set_1of2(x), 1..card(index_set_2of2(x)) + card(index_set_2of2(y)),
    uzn_interleave(x, y, 2));
function any: concat_index_2(array[$$E, int, $$G] of any $T: x, array[$$E, int, $$G] of any $U: y) =
  array3d(index_set_1of3(x), 1..card(index_set_2of3(x)) + card(index_set_2of3(y)),
    index_set_3of3(x),
    uzn_interleave(x, y, 2));
function any: concat_index_2(array[$$E, int, $$G, $$H] of any $T: x, array[$$E, int, $$G, $$H] of
    any $U: y) =
  array4d(index_set_1of4(x), 1..card(index_set_2of4(x)) + card(index_set_2of4(y)),
    index_set_3of4(x), index_set_4of4(x),
    uzn_interleave(x, y, 2));
function any: concat_index_2(array[$$E, int, $$G, $$H, $$I] of any $T: x, array[$$E, int, $$G, $$H,
    $$I] of any $U: y) =
  array5d(index_set_1of5(x), 1..card(index_set_2of5(x)) + card(index_set_2of5(y)),
    index_set_3of5(x), index_set_4of5(x), index_set_5of5(x),
    uzn_interleave(x, y, 2));
function any: concat_index_2(array[$$E, int, $$G, $$H, $$I, $$J] of any $T: x, array[$$E, int, $$G,
    $$H, $$I, $$J] of any $U: y) =
  array6d(index_set_1of6(x), 1..card(index_set_2of6(x)) + card(index_set_2of6(y)),
    index_set_3of6(x), index_set_4of6(x), index_set_5of6(x), index_set_6of6(x),
    uzn_interleave(x, y, 2));

function any: concat_index_3(array[$$E, $$F, int] of any $T: x, array[$$E, $$F, int] of any $U: y) =
  array3d(index_set_1of3(x), index_set_2of3(x), 1..card(index_set_3of3(x)) +
    card(index_set_3of3(y)),
    uzn_interleave(x, y, 3));
function any: concat_index_3(array[$$E, $$F, int, $$H] of any $T: x, array[$$E, $$F, int, $$H] of
    any $U: y) =
  array4d(index_set_1of4(x), index_set_2of4(x), 1..card(index_set_3of4(x)) +
    card(index_set_3of4(y)), index_set_4of4(x),
    uzn_interleave(x, y, 3));
function any: concat_index_3(array[$$E, $$F, int, $$H, $$I] of any $T: x, array[$$E, $$F, int, $$H,
    $$I] of any $U: y) =
  array5d(index_set_1of5(x), index_set_2of5(x), 1..card(index_set_3of5(x)) +
    card(index_set_3of5(y)), index_set_4of5(x), index_set_5of5(x),
    uzn_interleave(x, y, 3));
function any: concat_index_3(array[$$E, $$F, int, $$H, $$I, $$J] of any $T: x, array[$$E, $$F, int,
    $$H, $$I, $$J] of any $U: y) =
  array6d(index_set_1of6(x), index_set_2of6(x), 1..card(index_set_3of6(x)) +
    card(index_set_3of6(y)), index_set_4of6(x), index_set_5of6(x), index_set_6of6(x),
    uzn_interleave(x, y, 3));

function any: concat_index_4(array[$$E, $$F, $$G, int] of any $T: x, array[$$E, $$F, $$G, int] of
    any $U: y) =
  array4d(index_set_1of4(x), index_set_2of4(x), index_set_3of4(x), 1..card(index_set_4of4(x)) +
    card(index_set_4of4(y)),
    uzn_interleave(x, y, 4));
function any: concat_index_4(array[$$E, $$F, $$G, int, $$I] of any $T: x, array[$$E, $$F, $$G, int,
    $$I] of any $U: y) =
  array5d(index_set_1of5(x), index_set_2of5(x), index_set_3of5(x), 1..card(index_set_4of5(x)) +
    card(index_set_4of5(y)), index_set_5of5(x),
    uzn_interleave(x, y, 4));
function any: concat_index_4(array[$$E, $$F, $$G, int, $$I, $$J] of any $T: x, array[$$E, $$F, $$G,
    int, $$I, $$J] of any $U: y) =
  array6d(index_set_1of6(x), index_set_2of6(x), index_set_3of6(x), 1..card(index_set_4of6(x)) +
    card(index_set_4of6(y)), index_set_5of6(x), index_set_6of6(x),
    uzn_interleave(x, y, 4));

function any: concat_index_5(array[$$E, $$F, $$G, $$H, int] of any $T: x, array[$$E, $$F, $$G, $$H,
    int] of any $U: y) =
  array5d(index_set_1of5(x), index_set_2of5(x), index_set_3of5(x), index_set_4of5(x),
    1..card(index_set_5of5(x)) + card(index_set_5of5(y)),
    uzn_interleave(x, y, 5));
function any: concat_index_5(array[$$E, $$F, $$G, $$H, int, $$J] of any $T: x, array[$$E, $$F, $$G,
    $$H, int, $$J] of any $U: y) =
  array6d(index_set_1of6(x), index_set_2of6(x), index_set_3of6(x), index_set_4of6(x),
    1..card(index_set_5of6(x)) + card(index_set_5of6(y)), index_set_6of6(x),
    uzn_interleave(x, y, 5));

function any: concat_index_6(array[$$E, $$F, $$G, $$H, $$I, int] of any $T: x, array[$$E, $$F, $$G,
    $$H, $$I, int] of any $U: y) =
  array6d(index_set_1of6(x), index_set_2of6(x), index_set_3of6(x), index_set_4of6(x),
    index_set_5of6(x), 1..card(index_set_6of6(x)) + card(index_set_6of6(y)),
    uzn_interleave(x, y, 6));

function any: '++'(array[int, $$F] of any $T: x, array[int, $$F] of any $U: y) =
  concat_index_1(x, y);
function any: '++'(array[int, $$F, $$G] of any $T: x, array[int, $$F, $$G] of any $U: y) =
  concat_index_1(x, y);
function any: '++'(array[int, $$F, $$G, $$H] of any $T: x, array[int, $$F, $$G, $$H] of any $U: y) =
  concat_index_1(x, y);
function any: '++'(array[int, $$F, $$G, $$H, $$I] of any $T: x, array[int, $$F, $$G, $$H, $$I] of
    any $U: y) =
  concat_index_1(x, y);
function any: '++'(array[int, $$F, $$G, $$H, $$I, $$J] of any $T: x, array[int, $$F, $$G, $$H, $$I,
    $$J] of any $U: y) =
  concat_index_1(x, y);

% The members within the ranges `s`, under new index sets.
function any: slice_1d(
  array[$X] of any $T: x, array[int] of set of int: s,
  set of $$E: dims1
) = array1d(dims1, uzn_slice(x, s));
function any: slice_2d(
  array[$X] of any $T: x, array[int] of set of int: s,
  set of $$E: dims1, set of $$F: dims2
) = array2d(dims1, dims2, uzn_slice(x, s));
function any: slice_3d(
  array[$X] of any $T: x, array[int] of set of int: s,
  set of $$E: dims1, set of $$F: dims2, set of $$G: dims3
) = array3d(dims1, dims2, dims3, uzn_slice(x, s));
function any: slice_4d(
  array[$X] of any $T: x, array[int] of set of int: s,
  set of $$E: dims1, set of $$F: dims2, set of $$G: dims3,
  set of $$H: dims4
) = array4d(dims1, dims2, dims3, dims4, uzn_slice(x, s));
function any: slice_5d(
  array[$X] of any $T: x, array[int] of set of int: s,
  set of $$E: dims1, set of $$F: dims2, set of $$G: dims3,
  set of $$H: dims4, set of $$I: dims5
) = array5d(dims1, dims2, dims3, dims4, dims5, uzn_slice(x, s));
function any: slice_6d(
  array[$X] of any $T: x, array[int] of set of int: s,
  set of $$E: dims1, set of $$F: dims2, set of $$G: dims3,
  set of $$H: dims4, set of $$I: dims5, set of $$J: dims6
) = array6d(dims1, dims2, dims3, dims4, dims5, dims6, uzn_slice(x, s));
