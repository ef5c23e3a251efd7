% Integer arithmetic, and what it shares with floats.
%
% Outside the root context a partial function states its precondition as a constraint, and gives
% the built-in an argument that is safe even where the precondition fails.

function int: sum(array[$X] of int: x);
function var int: sum(array[$X] of var int: x);
function float: sum(array[$X] of float: x);
function var float: sum(array[$X] of var float: x);
function any: sum(array[$X] of var opt int: x) = sum(v in x)(v default 0);
function any: sum(array[$X] of var opt float: x) = sum(v in x)(v default 0.0);

function any: lin_exp(array[int] of $T: a, array[int] of var $T: x, $T: c) =
  sum(i in index_set(a))(a[i] * x[i]) + c;

function int: count(array[$X] of bool: xs);
function var int: count(array[$X] of var bool: xs);
function any: count(array[$X] of var opt bool: xs) = count(x in xs)(x default false);

function int: product(array[$X] of int: x);
function float: product(array[$X] of float: x);
function var int: product(array[$X] of var int: x) = uzn_times(array1d(x), length(x), 1);
function var float: product(array[$X] of var float: x) = uzn_times(array1d(x), length(x), 1.0);
function any: product(array[$X] of var opt int: x) = product(v in x)(v default 1);
function any: product(array[$X] of var opt float: x) = product(v in x)(v default 1.0);

% `rest` times the first `n` members.
function var int: uzn_times(array[int] of var int: x, int: n, var int: rest) =
  if n = 0 then rest else uzn_times(x, n - 1, x[n] * rest) endif;
function var float: uzn_times(array[int] of var float: x, int: n, var float: rest) =
  if n = 0 then rest else uzn_times(x, n - 1, x[n] * rest) endif;

function int: abs(int: x);
function float: abs(float: x);
function var int: abs(var int: x) :: uzn_inline = uzn_int_abs(x);
function var float: abs(var float: x) :: uzn_inline = uzn_float_abs(x);
function any: abs(var opt int: x) = uzn_optional(occurs(x), abs(uzn_held(x)));
function any: abs(var opt float: x) = uzn_optional(occurs(x), abs(uzn_held(x)));

% `x div y` and `x mod y`.
function var int: uzn_quotient(var int: x, int: y) :: uzn_inline =
  if y = 0 then uzn_undefined("division by zero") else uzn_int_div(x, y) endif;
function var int: uzn_quotient(var int: x, var int: y) = uzn_int_div(x, uzn_divisor(y));
function var int: uzn_remainder(var int: x, int: y) :: uzn_inline =
  if y = 0 then uzn_undefined("division by zero") else uzn_int_mod(x, y) endif;
function var int: uzn_remainder(var int: x, var int: y) = uzn_int_mod(x, uzn_divisor(y));

function var int: uzn_divisor(var int: y) :: uzn_inline =
  if not (0 in dom(y)) then y
  elseif is_fixed(y) then uzn_undefined("division by zero")
  elseif mzn_in_root_context() then let { constraint y != 0 } in y
  else let { constraint y != 0 } in uzn_nonzero(y)
  endif;

% `y`, or some other value of its domain where it is 0.
function var int: uzn_nonzero(var int: y) :: promise_total :: uzn_definition =
  if lb(y) = 0 then max(y, 1)
  elseif ub(y) = 0 then min(y, -1)
  else let { var lb(y)..-1 union 1..ub(y): safe; constraint safe = y + (y = 0) } in safe
  endif;

function int: pow(int: x, int: y);
function int: '^'(int: x, int: y);
function var int: '^'(var int: x, var int: y) :: uzn_inline = pow(x, y);
function var int: pow(var int: x, var int: y) =
  if is_fixed(y) /\ fix(y) in 0..2 then
    if fix(y) = 0 then 1 elseif fix(y) = 1 then x else x * x endif
  elseif lb(y) >= 0 then uzn_int_pow(x, y)
  else
    % To a negative power only 1 and -1 give anything but 0.
    let { constraint x != 0 \/ y >= 0 } in
    if y >= 0 then uzn_int_pow(x, max(y, 0))
    elseif x = 1 \/ (x = -1 /\ y mod 2 = 0) then 1
    elseif x = -1 then -1
    else 0 endif
  endif;

function int: bool2int(bool: x);
function var int: bool2int(var bool: x);
function any: bool2int(var opt bool: x) = uzn_optional(occurs(x), bool2int(uzn_held(x)));
function set of int: bool2int(set of bool: x) = x;
function any: bool2int(array[$X] of var bool: x) = arrayXd(x, [bool2int(b) | b in x]);
function any: bool2int(array[$X] of var opt bool: x) = arrayXd(x, [bool2int(b) | b in x]);
function any: bool2int(array[$X] of set of bool: x) = arrayXd(x, [bool2int(b) | b in x]);

% The values that an operation can give, as one range.
function set of int: compute_div_bounds(var int: x, var int: y) =
  uzn_span([a div b | a in [lb(x), ub(x)], b in [lb(y), -1, 1, ub(y)]
    where b != 0 /\ b in lb(y)..ub(y)]);
function set of int: compute_mod_bounds(var int: x, var int: y) =
  let { int: most = max(abs(lb(y)), abs(ub(y))) - 1 } in
  max(min(lb(x), 0), -most)..min(max(ub(x), 0), most);
function set of int: compute_pow_bounds(var int: x, var int: y) =
  uzn_span([pow(a, b)
    | a in [lb(x), -2, -1, 0, 1, 2, ub(x)] where a in lb(x)..ub(x),
      b in [lb(y), lb(y) + 1, -1, 0, 1, ub(y) - 1, ub(y)]
      where b in lb(y)..ub(y) /\ (a != 0 \/ b >= 0)]);
function set of int: uzn_span(array[int] of int: x) =
  if length(x) = 0 then {} else min(x)..max(x) endif;

function var int: uzn_int_abs(var int: x);
function var int: uzn_int_div(var int: x, var int: y);
function var int: uzn_int_mod(var int: x, var int: y);
function var int: uzn_int_pow(var int: x, var int: y);
