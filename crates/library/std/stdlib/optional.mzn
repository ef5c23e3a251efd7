% Option types.
%
% An optional value is a pair: whether it occurs, and a value, which for an absent variable is
% any of its domain.

function bool: occurs(opt $T: x);
function var bool: occurs(var opt $T: x);
function bool: occurs(var $T: x) :: uzn_inline = true;
function bool: occurs($T: x) :: uzn_inline = true;
function any: absent(any $T: x) :: uzn_inline = not occurs(x);

function $T: uzn_held(opt $T: x);
function var $T: uzn_held(var opt $T: x);
function opt $T: uzn_optional(bool: is_present, $T: x) :: uzn_inline =
  if is_present then x else <> endif;
function var opt $T: uzn_optional(var bool: is_present, var $T: x);

function $T: deopt(opt $T: x) :: uzn_inline =
  if occurs(x) then uzn_held(x) else uzn_undefined("`deopt` of an absent value") endif;
function $T: deopt($T: x) :: uzn_inline = x;
function var $T: deopt(var $T: x) :: uzn_inline = x;
% Of a variable it is total, and models count on an absent value being 0.
function var $T: deopt(var opt $T: x) :: uzn_inline = uzn_or_zero(x);
function var bool: uzn_or_zero(var opt bool: x) :: uzn_inline = x default false;
function var int: uzn_or_zero(var opt int: x) :: uzn_inline = x default 0;
function var float: uzn_or_zero(var opt float: x) :: uzn_inline = uzn_held(x);
function any: deopt(array[$X] of any $T: x) = arrayXd(x, [deopt(v) | v in x]);

function $T: 'default'(opt $T: x, $T: y);
function opt $T: 'default'(opt $T: x, opt $T: y);
function var $T: 'default'(var opt $T: x, var $T: y);
function var opt $T: 'default'(var opt $T: x, var opt $T: y);
function array[$X] of any $T: 'default'(array[$X] of any $T: x, array[$X] of any $T: y);

% A new optional variable needs a value even if it cannot occur, and takes just one when absent.
function set of int: uzn_inhabited(set of int: s) = if s = {} then {0} else s endif;
function set of float: uzn_inhabited(set of float: s) =
  if length(set_to_ranges(s)) = 0 then {0.0} else s endif;
predicate uzn_settled(var opt bool: x, set of int: s) :: uzn_inline =
  if s = 0..1 then occurs(x) \/ not uzn_held(x)
  else (occurs(x) -> uzn_held(x) in s) /\ (occurs(x) \/ not uzn_held(x)) endif;
predicate uzn_settled(var opt int: x, set of int: s) :: uzn_inline =
  if s = {} then absent(x)
  else occurs(x) \/ uzn_held(x) = uzn_resting(s, 0) endif;
predicate uzn_settled(var opt float: x, set of float: s) :: uzn_inline =
  if length(set_to_ranges(s)) = 0 then absent(x)
  else occurs(x) \/ uzn_held(x) = uzn_resting(s, 0.0) endif;
function $T: uzn_resting(set of $T: s, $T: zero) =
  if zero in s then zero elseif min(s) > -infinity then min(s) else max(s) endif;

% Two absent values are equal. Every other comparison holds if a side is absent.
function any: '='(var opt $T: x, var opt $T: y) :: uzn_inline =
  (occurs(x) <-> occurs(y)) /\ (absent(x) \/ uzn_held(x) = uzn_held(y));
function any: '!='(var opt $T: x, var opt $T: y) :: uzn_inline = not (x = y);
function any: '~='(var opt $T: x, var opt $T: y) :: uzn_inline =
  absent(x) \/ absent(y) \/ uzn_held(x) = uzn_held(y);
function any: '~!='(var opt $T: x, var opt $T: y) :: uzn_inline =
  absent(x) \/ absent(y) \/ uzn_held(x) != uzn_held(y);
function any: '<'(var opt $T: x, var opt $T: y) :: uzn_inline =
  absent(x) \/ absent(y) \/ uzn_held(x) < uzn_held(y);
function any: '<='(var opt $T: x, var opt $T: y) :: uzn_inline =
  absent(x) \/ absent(y) \/ uzn_held(x) <= uzn_held(y);
function any: 'in'(var opt $$E: x, var set of $$E: s) :: uzn_inline = occurs(x) /\ uzn_held(x) in s;
function any: 'in'(var opt float: x, set of float: s) :: uzn_inline = occurs(x) /\ uzn_held(x) in s;

function any: 'not'(var opt bool: x) = uzn_optional(occurs(x), not uzn_held(x));
function any: '/\'(var opt bool: x, var opt bool: y) :: uzn_inline =
  (absent(x) \/ uzn_held(x)) /\ (absent(y) \/ uzn_held(y));
function any: '\/'(var opt bool: x, var opt bool: y) :: uzn_inline =
  (occurs(x) /\ uzn_held(x)) \/ (occurs(y) /\ uzn_held(y));
function any: '->'(var opt bool: x, var opt bool: y) :: uzn_inline = x <= y;
function any: '<->'(var opt bool: x, var opt bool: y) :: uzn_inline = x ~= y;
function any: 'xor'(var opt bool: x, var opt bool: y) =
  if occurs(x) /\ occurs(y) then uzn_held(x) xor uzn_held(y) else not (x \/ y) endif;

% An absent operand is left out where the operator has an identity on that side.
function any: '+'(var opt int: x, var opt int: y) :: uzn_inline = (x default 0) + (y default 0);
function any: '+'(var opt float: x, var opt float: y) = (x default 0.0) + (y default 0.0);
function any: '*'(var opt int: x, var opt int: y) = (x default 1) * (y default 1);
function any: '*'(var opt float: x, var opt float: y) = (x default 1.0) * (y default 1.0);
function any: '-'(var opt int: x) = uzn_optional(occurs(x), -uzn_held(x));
function any: '-'(var opt float: x) = uzn_optional(occurs(x), -uzn_held(x));
function any: '-'(var int: x, var opt int: y) :: uzn_inline = x - (y default 0);
function any: '-'(var float: x, var opt float: y) = x - (y default 0.0);
function any: '-'(var opt int: x, var opt int: y) = uzn_optional(occurs(x), uzn_held(x) - y);
function any: '-'(var opt float: x, var opt float: y) = uzn_optional(occurs(x), uzn_held(x) - y);
function any: 'div'(var int: x, var opt int: y) = x div (y default 1);
function any: '/'(var float: x, var opt float: y) = x / (y default 1.0);
function any: 'div'(var opt int: x, var opt int: y) =
  if occurs(x) then uzn_held(x) div y else <> endif;
function any: '/'(var opt float: x, var opt float: y) =
  if occurs(x) then uzn_held(x) / y else <> endif;

% The result is absent if an operand is.
function any: '~+'(var opt $T: x, var opt $T: y) :: uzn_inline =
  uzn_optional(occurs(x) /\ occurs(y), uzn_held(x) + uzn_held(y));
function any: '~-'(var opt $T: x, var opt $T: y) :: uzn_inline =
  uzn_optional(occurs(x) /\ occurs(y), uzn_held(x) - uzn_held(y));
function any: '~*'(var opt $T: x, var opt $T: y) :: uzn_inline =
  uzn_optional(occurs(x) /\ occurs(y), uzn_held(x) * uzn_held(y));
function any: '~div'(var opt int: x, var opt int: y) =
  if occurs(x) /\ occurs(y) then uzn_held(x) div uzn_held(y) else <> endif;
function any: '~/'(var opt float: x, var opt float: y) =
  if occurs(x) /\ occurs(y) then uzn_held(x) / uzn_held(y) else <> endif;
function any: 'mod'(var opt int: x, var opt int: y) =
  if occurs(x) /\ occurs(y) then uzn_held(x) mod uzn_held(y) else <> endif;
