% Boxes that do not overlap. Two boxes are apart when, in some dimension, one ends before the other
% starts. In the nonstrict forms, a box with a side of 0 may lie anywhere.

%@ diffn diffn_nonstrict

% Rectangle `i` has its corner at `x[i], y[i]` and the sides `dx[i], dy[i]`.
predicate diffn(
  array[$$E] of var int: x, array[$$E] of var int: y,
  array[$$E] of var int: dx, array[$$E] of var int: dy
) = uzn_rectangles_fit(index_set(x), y, dx, dy)
  /\ fzn_diffn(array1d(x), array1d(y), array1d(dx), array1d(dy));
predicate diffn_nonstrict(
  array[$$E] of var int: x, array[$$E] of var int: y,
  array[$$E] of var int: dx, array[$$E] of var int: dy
) = uzn_rectangles_fit(index_set(x), y, dx, dy)
  /\ fzn_diffn_nonstrict(array1d(x), array1d(y), array1d(dx), array1d(dy));

%@ diffn_k diffn_nonstrict_k

% Each row is a box, and each column a dimension.
predicate diffn_k(array[$$E, $$F] of var int: box_posn, array[$$E, $$F] of var int: box_size) =
  assert(index_sets_agree(box_posn, box_size),
    "diffn_k: the positions and sizes need the same index sets",
    fzn_diffn_k(box_posn, box_size));
predicate diffn_nonstrict_k(
  array[$$E, $$F] of var int: box_posn, array[$$E, $$F] of var int: box_size
) = assert(index_sets_agree(box_posn, box_size),
  "diffn_nonstrict_k: the positions and sizes need the same index sets",
  fzn_diffn_nonstrict_k(box_posn, box_size));

%@ geost

% Object `o` stands at `xs[o, ..]` and is made of the boxes `shape[kind[o]]`, each at its offset.
predicate geost(
  array[$$R, $$K] of int: rect_size, array[$$R, $$K] of int: rect_offset,
  array[$$S] of set of $$R: shape, array[$$O, $$K] of var int: xs, array[$$O] of var $$S: kind
) = geost(card(index_set_2of2(rect_size)), rect_size, rect_offset, shape, xs, kind);
predicate geost(
  int: k, array[$$R, $$K] of int: rect_size, array[$$R, $$K] of int: rect_offset,
  array[$$S] of set of $$R: shape, array[$$O, $$K] of var int: xs, array[$$O] of var $$S: kind
) = uzn_objects_fit(k, rect_size, rect_offset, shape, xs, kind)
  /\ fzn_geost(k, rect_size, rect_offset, shape, xs, kind);

% Likewise, and all objects lie in a bounding box.
predicate geost_bb(
  array[$$R, $$K] of int: rect_size, array[$$R, $$K] of int: rect_offset,
  array[$$S] of set of $$R: shape, array[$$O, $$K] of var int: xs, array[$$O] of var $$S: kind,
  array[$$K] of var int: lower_bound, array[$$K] of var int: upper_bound
) = geost_bb(length(lower_bound), rect_size, rect_offset, shape, xs, kind,
  lower_bound, upper_bound);
predicate geost_bb(
  int: k, array[$$R, $$K] of int: rect_size, array[$$R, $$K] of int: rect_offset,
  array[$$S] of set of $$R: shape, array[$$O, $$K] of var int: xs, array[$$O] of var $$S: kind,
  array[$$K] of var int: lower_bound, array[$$K] of var int: upper_bound
) = uzn_objects_fit(k, rect_size, rect_offset, shape, xs, kind)
  /\ uzn_box_fits(index_set_2of2(rect_size), lower_bound, upper_bound)
  /\ fzn_geost_bb(k, rect_size, rect_offset, shape, xs, kind, lower_bound, upper_bound);

% Likewise, and an object touches each face of the bounding box.
predicate geost_smallest_bb(
  array[$$R, $$K] of int: rect_size, array[$$R, $$K] of int: rect_offset,
  array[$$S] of set of $$R: shape, array[$$O, $$K] of var int: xs, array[$$O] of var $$S: kind,
  array[$$K] of var int: lower_bound, array[$$K] of var int: upper_bound
) = geost_smallest_bb(length(lower_bound), rect_size, rect_offset, shape, xs, kind,
  lower_bound, upper_bound);
predicate geost_smallest_bb(
  int: k, array[$$R, $$K] of int: rect_size, array[$$R, $$K] of int: rect_offset,
  array[$$S] of set of $$R: shape, array[$$O, $$K] of var int: xs, array[$$O] of var $$S: kind,
  array[$$K] of var int: lower_bound, array[$$K] of var int: upper_bound
) = uzn_objects_fit(k, rect_size, rect_offset, shape, xs, kind)
  /\ uzn_box_fits(index_set_2of2(rect_size), lower_bound, upper_bound)
  /\ fzn_geost_smallest_bb(k, rect_size, rect_offset, shape, xs, kind, lower_bound, upper_bound);

% Two boxes, with corners `x1`, `x2` and sides `w1`, `w2`, are apart.
predicate geost_nonoverlap_k(
  array[$$K] of var int: x1, array[$$K] of int: w1, array[$$K] of var int: x2, array[$$K] of int: w2
) = uzn_rectangles_fit(index_set(x1), w1, x2, w2) /\ fzn_geost_nonoverlap_k(x1, w1, x2, w2);
test geost_nonoverlap_k(
  array[$$K] of int: x1, array[$$K] of int: w1, array[$$K] of int: x2, array[$$K] of int: w2
) = uzn_rectangles_fit(index_set(x1), w1, x2, w2)
  /\ exists(d in index_set(x1))(x1[d] + w1[d] <= x2[d] \/ x2[d] + w2[d] <= x1[d]);

%@

test uzn_rectangles_fit(
  set of int: indices, array[int] of var int: a, array[int] of var int: b, array[int] of var int: c
) = assert(index_set(a) = indices /\ index_set(b) = indices /\ index_set(c) = indices,
  "the positions and sizes of boxes need the same index set");

test uzn_objects_fit(
  int: k, array[int, int] of int: size, array[int, int] of int: offset,
  array[int] of set of int: shape, array[int, int] of var int: xs, array[int] of var int: kind
) = assert(index_sets_agree(size, offset), "geost: the sizes and offsets need the same index sets")
  /\ assert(index_set_1of2(xs) = index_set(kind), "geost: each object needs one kind")
  /\ assert(
    length(kind) = 0 \/ index_set_2of2(xs) = index_set_2of2(size) /\ card(index_set_2of2(xs)) = k,
    "geost: the boxes and objects need the same \(k) dimensions")
  /\ assert(forall(boxes in shape)(boxes subset index_set_1of2(size)),
    "geost: a shape names a box that does not exist");

test uzn_box_fits(set of int: dimensions, array[int] of var int: low, array[int] of var int: up) =
  assert(index_set(low) = dimensions /\ index_set(up) = dimensions,
    "geost: the bounding box needs the dimensions of the objects");

predicate fzn_diffn(
  array[int] of var int: x, array[int] of var int: y,
  array[int] of var int: dx, array[int] of var int: dy
) =
  forall(i in 1..length(x), j in i + 1..length(x))(
    x[i] + dx[i] <= x[j] \/ y[i] + dy[i] <= y[j] \/ x[j] + dx[j] <= x[i] \/ y[j] + dy[j] <= y[i]
  );

predicate fzn_diffn_nonstrict(
  array[int] of var int: x, array[int] of var int: y,
  array[int] of var int: dx, array[int] of var int: dy
) =
  let { array[int] of var bool: flat = [dx[i] = 0 \/ dy[i] = 0 | i in 1..length(x)] } in
  forall(i in 1..length(x), j in i + 1..length(x))(
    flat[i] \/ flat[j]
    \/ x[i] + dx[i] <= x[j] \/ y[i] + dy[i] <= y[j] \/ x[j] + dx[j] <= x[i] \/ y[j] + dy[j] <= y[i]
  );

predicate fzn_diffn_k(array[int, int] of var int: box_posn, array[int, int] of var int: box_size) =
  forall(i, j in index_set_1of2(box_posn) where i < j)(
    exists(d in index_set_2of2(box_posn))(
      box_posn[i, d] + box_size[i, d] <= box_posn[j, d]
      \/ box_posn[j, d] + box_size[j, d] <= box_posn[i, d]
    )
  );

predicate fzn_diffn_nonstrict_k(
  array[int, int] of var int: box_posn, array[int, int] of var int: box_size
) =
  forall(i, j in index_set_1of2(box_posn) where i < j)(
    exists(d in index_set_2of2(box_posn))(
      box_size[i, d] = 0 \/ box_size[j, d] = 0
      \/ box_posn[i, d] + box_size[i, d] <= box_posn[j, d]
      \/ box_posn[j, d] + box_size[j, d] <= box_posn[i, d]
    )
  );

predicate fzn_geost_nonoverlap_k(
  array[int] of var int: x1, array[int] of int: w1, array[int] of var int: x2, array[int] of int: w2
) = exists(d in index_set(x1))(x1[d] + w1[d] <= x2[d] \/ x2[d] + w2[d] <= x1[d]);

% The boxes that an object may be made of, and whether it has one of them.
function set of int: uzn_boxes(array[int] of set of int: shape, var int: kind) =
  array_union([shape[s] | s in index_set(shape) where s in dom(kind)]);
predicate uzn_has_box(array[int] of set of int: shape, var int: kind, int: box) =
  kind in {s | s in index_set(shape) where box in shape[s]};

% By pairs of boxes, not of shapes, so that shapes with a box in common share its clauses.
predicate fzn_geost(
  int: k, array[int, int] of int: rect_size, array[int, int] of int: rect_offset,
  array[int] of set of int: shape, array[int, int] of var int: xs, array[int] of var int: kind
) =
  forall(s in kind)(s in index_set(shape))
  /\ forall(o, p in index_set(kind) where o < p,
            a in uzn_boxes(shape, kind[o]), b in uzn_boxes(shape, kind[p]))(
    not uzn_has_box(shape, kind[o], a) \/ not uzn_has_box(shape, kind[p], b)
    \/ exists(d in index_set_2of2(xs))(
      xs[o, d] + rect_offset[a, d] + rect_size[a, d] <= xs[p, d] + rect_offset[b, d]
      \/ xs[p, d] + rect_offset[b, d] + rect_size[b, d] <= xs[o, d] + rect_offset[a, d]
    )
  );

predicate fzn_geost_bb(
  int: k, array[int, int] of int: rect_size, array[int, int] of int: rect_offset,
  array[int] of set of int: shape, array[int, int] of var int: xs, array[int] of var int: kind,
  array[int] of var int: lower_bound, array[int] of var int: upper_bound
) =
  fzn_geost(k, rect_size, rect_offset, shape, xs, kind)
  /\ forall(o in index_set(kind), a in uzn_boxes(shape, kind[o]), d in index_set_2of2(xs))(
    uzn_has_box(shape, kind[o], a) ->
      lower_bound[d] <= xs[o, d] + rect_offset[a, d]
      /\ xs[o, d] + rect_offset[a, d] + rect_size[a, d] <= upper_bound[d]
  );

predicate fzn_geost_smallest_bb(
  int: k, array[int, int] of int: rect_size, array[int, int] of int: rect_offset,
  array[int] of set of int: shape, array[int, int] of var int: xs, array[int] of var int: kind,
  array[int] of var int: lower_bound, array[int] of var int: upper_bound
) =
  fzn_geost_bb(k, rect_size, rect_offset, shape, xs, kind, lower_bound, upper_bound)
  /\ forall(d in index_set(lower_bound))(
    exists(o in index_set(kind), a in uzn_boxes(shape, kind[o]))(
      uzn_has_box(shape, kind[o], a) /\ lower_bound[d] >= xs[o, d] + rect_offset[a, d]
    )
    /\ exists(o in index_set(kind), a in uzn_boxes(shape, kind[o]))(
      uzn_has_box(shape, kind[o], a)
      /\ upper_bound[d] <= xs[o, d] + rect_offset[a, d] + rect_size[a, d]
    )
  );
