% What the type checker calls in place of syntax that has no node in its tree.
% A result of `any` is par when the arguments are.

% Enum constructors. The members of `source` become `offset + 1`, `offset + 2` and so on.

test uzn_has_no_holes(set of int: s) = card(s) = 0 \/ card(s) = max(s) - min(s) + 1;

function int: uzn_construct(int: offset, set of int: source, int: x) =
  let { source: member = x } in offset + card(source intersect min(source)..member);

function var int: uzn_construct(int: offset, set of int: source, var int: x) =
  let { constraint x in source } in
  if uzn_has_no_holes(source) then x + (offset + 1 - min(source))
  else [v: offset + card(source intersect min(source)..v) | v in min(source)..max(source)][x]
  endif;

function any: uzn_construct(int: offset, set of int: source, var opt int: x) =
  if occurs(x) then uzn_construct(offset, source, uzn_held(x)) else <> endif;

function any: uzn_construct(int: offset, set of int: source, var set of int: xs) =
  {uzn_construct(offset, source, x) | x in xs};

function any: uzn_construct(int: offset, set of int: source, array[$X] of any $T: xs) =
  arrayXd(xs, [uzn_construct(offset, source, x) | x in xs]);

function any: uzn_deconstruct(int: offset, set of int: source, var int: x) =
  if uzn_has_no_holes(source) then
    let { constraint x in offset + 1..offset + card(source) } in x - (offset + 1 - min(source))
  else [v | v in source][x - offset]
  endif;

function any: uzn_deconstruct(int: offset, set of int: source, var opt int: x) =
  if occurs(x) then uzn_deconstruct(offset, source, uzn_held(x)) else <> endif;

function any: uzn_deconstruct(int: offset, set of int: source, var set of int: xs) =
  {uzn_deconstruct(offset, source, x) | x in xs};

function any: uzn_deconstruct(int: offset, set of int: source, array[$X] of any $T: xs) =
  arrayXd(xs, [uzn_deconstruct(offset, source, x) | x in xs]);

% Constructors that only the data defines, by their names. Any other argument is undefined.

function int: uzn_data_construct(string: name, bool: is_inverse, int: x) :: uzn_inline =
  if is_inverse then uzn_enum_invert(name, x) else uzn_enum_apply(name, x) endif;

function var int: uzn_data_construct(string: name, bool: is_inverse, var int: x) =
  let {
    any: made = [v: uzn_data_construct(name, is_inverse, v) default <> | v in lb(x)..ub(x)][x];
    constraint occurs(made);
  } in uzn_held(made);

function any: uzn_data_construct(string: name, bool: is_inverse, var opt int: x) =
  if occurs(x) then uzn_data_construct(name, is_inverse, uzn_held(x)) else <> endif;

function any: uzn_data_construct(string: name, bool: is_inverse, var set of int: xs) =
  {uzn_data_construct(name, is_inverse, x) | x in xs};

function int: uzn_enum_apply(string: name, int: x);
function int: uzn_enum_invert(string: name, int: x);

% A literal of two dimensions under the indices of its rows and columns.
function any: uzn_keyed(array[int] of $$E: rows, array[int] of $$F: columns, array[int, int] of any $T: x) =
  [(rows[i], columns[j]): x[i, j] | i in index_set(rows), j in index_set(columns)];

% `x in array`.
function any: uzn_member(var int: x, array[$X] of int: xs) = x in {y | y in xs};
function any: uzn_member(any $T: x, array[$X] of any $U: xs) = exists(y in xs)(x = y);

% An objective that is absent is worse than any other.
function any: uzn_cost(var opt $T: x) = if occurs(x) then uzn_held(x) else ub(x) + 1 endif;
function any: uzn_gain(var opt $T: x) = if occurs(x) then uzn_held(x) else lb(x) - 1 endif;

% The ends that a slice leaves out.
function int: uzn_first_index(set of int: indices) = if card(indices) = 0 then 1 else min(indices) endif;
function int: uzn_last_index(set of int: indices) = if card(indices) = 0 then 0 else max(indices) endif;

% `output :: json_section(name) value`.
function string: uzn_json_line(any $T: value) = showJSON(value) ++ "\n";
