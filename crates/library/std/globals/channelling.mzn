% Two views of one relation.

%@ inverse inverse_fn

% `f[i] = j` exactly when `invf[j] = i`, and each array's values are indices of the other.
predicate inverse(array[$$X] of var $$Y: f, array[$$Y] of var $$X: invf) =
  length(f) = length(invf) /\ (length(f) = 0 \/ fzn_inverse(f, invf));
predicate inverse(array[$$X] of var opt $$Y: f, array[$$Y] of var opt $$X: invf) =
  fzn_inverse_opt(f, invf);

% The inverse, indexed from the least value that `f` can take to the greatest.
function array[$$E] of var $$F: inverse(array[$$F] of var $$E: f) =
  let {
    array[uzn_hull("inverse", f)] of var index_set(f): invf;
    constraint inverse(f, invf);
  } in invf;
function array[$$E] of var opt $$F: inverse(array[$$F] of var opt $$E: f) =
  let {
    array[uzn_hull("inverse", uzn_possible(f))] of var opt index_set(f): invf;
    constraint inverse(f, invf);
  } in invf;
function array[$$E] of $$F: inverse(array[$$F] of $$E: f) =
  let {
    set of int: values = uzn_hull("inverse", f);
    constraint array2set(f) = values /\ card(values) = length(f);
  } in array1d(values, arg_sort(f));

%@ inverse_in_range

% As `inverse`, but a member whose value is no index of the other array is free.
predicate inverse_in_range(array[$$A] of var $$B: xs, array[$$B] of var $$A: ys) =
  fzn_inverse_in_range(xs, ys);

%@ inverse_set

% `j in f[i]` exactly when `i in invf[j]`.
predicate inverse_set(array[$$X] of var set of $$Y: f, array[$$Y] of var set of $$X: invf) =
  fzn_inverse_set(f, invf);

%@ int_set_channel

% `ints[i] = j` exactly when `i in sets[j]`.
predicate int_set_channel(array[$$I] of var $$J: ints, array[$$J] of var set of $$I: sets) =
  fzn_int_set_channel(ints, sets);

%@ link_set_to_booleans

% `i in s` exactly when `bs[i]`.
predicate link_set_to_booleans(var set of $$E: s, array[$$E] of var bool: bs) =
  assert(ub(s) subset index_set(bs), "link_set_to_booleans: a possible member has no Boolean",
    fzn_link_set_to_booleans(s, bs));

%@

% As strong as linking every pair of values, in a size that is linear.
predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
  forall(j in f)(j in index_set(invf))
  /\ forall(i in invf)(i in index_set(f))
  /\ forall(i in index_set(f))(invf[f[i]] = i)
  /\ forall(j in index_set(invf))(f[invf[j]] = j);

predicate fzn_inverse_opt(array[int] of var opt int: f, array[int] of var opt int: invf) =
  forall(j in f)(absent(j) \/ uzn_held(j) in index_set(invf))
  /\ forall(i in invf)(absent(i) \/ uzn_held(i) in index_set(f))
  /\ forall(i in index_set(f), j in index_set(invf))(f[i] = j <-> invf[j] = i);

predicate fzn_inverse_in_range(array[int] of var int: xs, array[int] of var int: ys) =
  forall(i in index_set(xs), j in index_set(ys))(xs[i] = j <-> ys[j] = i);

predicate fzn_inverse_set(array[int] of var set of int: f, array[int] of var set of int: invf) =
  forall(s in f)(s subset index_set(invf))
  /\ forall(s in invf)(s subset index_set(f))
  /\ forall(i in index_set(f), j in index_set(invf))(j in f[i] <-> i in invf[j]);

predicate fzn_int_set_channel(array[int] of var int: ints, array[int] of var set of int: sets) =
  forall(j in ints)(j in index_set(sets))
  /\ forall(s in sets)(s subset index_set(ints))
  /\ forall(i in index_set(ints), j in index_set(sets))(ints[i] = j <-> i in sets[j]);

predicate fzn_link_set_to_booleans(var set of int: s, array[int] of var bool: bs) =
  forall(i in index_set(bs))(bs[i] <-> i in s);
