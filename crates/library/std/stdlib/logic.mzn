% Connectives over arrays.

function bool: forall(array[$X] of bool: x);
function var bool: forall(array[$X] of var bool: x);
function any: forall(array[$X] of var opt bool: x) = forall(b in x)(absent(b) \/ uzn_held(b));

function bool: exists(array[$X] of bool: x);
function var bool: exists(array[$X] of var bool: x);
function any: exists(array[$X] of var opt bool: x) = exists(b in x)(occurs(b) /\ uzn_held(b));

function bool: xorall(array[$X] of bool: x) = count(x) mod 2 = 1;
function var bool: xorall(array[$X] of var bool: x) = array_bool_xor(array1d(x));
function any: xorall(array[$X] of var opt bool: x) =
  exists(b in x)(absent(b)) \/ xorall(b in x)(uzn_held(b));

function bool: iffall(array[$X] of bool: x) = count(x) mod 2 = 0;
function var bool: iffall(array[$X] of var bool: x) = array_bool_xor(array1d(x) ++ [true]);
function any: iffall(array[$X] of var opt bool: x) =
  exists(b in x)(absent(b)) \/ iffall(b in x)(uzn_held(b));

function any: clause(
  array[$X] of var bool: x :: promise_ctx_monotone,
  array[$Y] of var bool: y :: promise_ctx_antitone
) :: uzn_inline = exists(x) \/ not forall(y);
function any: clause(array[$X] of var opt bool: x, array[$Y] of var opt bool: y) =
  exists(b in x)(b default true) \/ not forall(b in y)(b default false);

function any: bool_not(var bool: b) :: uzn_inline = not b;
