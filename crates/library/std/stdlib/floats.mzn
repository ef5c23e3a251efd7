% Floats.

function float: int2float(int: x);
function var float: int2float(var int: x);
function any: int2float(var opt int: x) = uzn_optional(occurs(x), int2float(uzn_held(x)));
function any: int2float(array[$X] of any $T: x) = arrayXd(x, [int2float(v) | v in x]);
function any: bool2float(any $T: x) = int2float(bool2int(x));

function int: floor(float: x);
function int: ceil(float: x);
function int: round(float: x);
function var int: floor(var float: x) :: promise_total =
  let {
    var if has_bounds(x) then floor(lb(x))..floor(ub(x)) else -infinity..infinity endif: n;
    constraint n <= x /\ x < n + 1;
  } in n;
function var int: ceil(var float: x) = -floor(-x);
function var int: round(var float: x) = if x >= 0.0 then floor(x + 0.5) else ceil(x - 0.5) endif;

% `x / y`.
function var float: uzn_ratio(var float: x, float: y) :: uzn_inline = x * (1.0 / y);
function var float: uzn_ratio(var float: x, var float: y) =
  if is_fixed(y) then x / fix(y)
  elseif lb(y) > 0.0 \/ ub(y) < 0.0 then uzn_float_div(x, y)
  elseif mzn_in_root_context() then let { constraint y != 0.0 } in uzn_float_div(x, y)
  else uzn_float_div(x, uzn_safe(y, y != 0.0, 1.0))
  endif;

% `x`, which is defined only where it `is_valid`, and is `spare` elsewhere.
function var float: uzn_safe(var float: x, var bool: is_valid, float: spare) :: uzn_inline =
  let { constraint is_valid } in
  if mzn_in_root_context() then x elseif is_valid then x else spare endif;

function set of float: compute_float_div_bounds(var float: x, var float: y) =
  if lb(y) <= 0.0 /\ ub(y) >= 0.0 \/ not (has_bounds(x) /\ has_bounds(y)) then
    int2float(-infinity)..int2float(infinity)
  else
    let { any: ends = [a / b | a in [lb(x), ub(x)], b in [lb(y), ub(y)]] } in min(ends)..max(ends)
  endif;

function float: pow(float: x, float: y);
function float: '^'(float: x, float: y);
function var float: '^'(var float: x, var float: y) :: uzn_inline = pow(x, y);
function var float: pow(var float: x, var float: y) =
  if is_fixed(y) /\ fix(y) = 1.0 then x
  elseif is_fixed(y) /\ fix(y) = 2.0 then x * x
  else uzn_float_pow(x, y) endif;
function float: log(float: x, float: y) = ln(y) / ln(x);

function float: sqrt(float: x);
function var float: sqrt(var float: x) = uzn_float_sqrt(uzn_safe(x, x >= 0.0, 0.0));
function any: sqrt(var opt float: x) = uzn_optional(occurs(x), sqrt(x default 0.0));
function var float: uzn_float_sqrt(var float: x);

function float: exp(float: x);
function var float: exp(var float: x) = uzn_float_exp(x);
function any: exp(var opt float: x) = uzn_optional(occurs(x), exp(uzn_held(x)));
function var float: uzn_float_exp(var float: x);

function float: ln(float: x);
function var float: ln(var float: x) = uzn_float_ln(uzn_safe(x, x > 0.0, 1.0));
function any: ln(var opt float: x) = uzn_optional(occurs(x), ln(x default 1.0));
function var float: uzn_float_ln(var float: x);

function float: log2(float: x);
function var float: log2(var float: x) = uzn_float_log2(uzn_safe(x, x > 0.0, 1.0));
function any: log2(var opt float: x) = uzn_optional(occurs(x), log2(x default 1.0));
function var float: uzn_float_log2(var float: x);

function float: log10(float: x);
function var float: log10(var float: x) = uzn_float_log10(uzn_safe(x, x > 0.0, 1.0));
function any: log10(var opt float: x) = uzn_optional(occurs(x), log10(x default 1.0));
function var float: uzn_float_log10(var float: x);

function float: sin(float: x);
function var float: sin(var float: x) = uzn_float_sin(x);
function any: sin(var opt float: x) = uzn_optional(occurs(x), sin(uzn_held(x)));
function var float: uzn_float_sin(var float: x);

function float: cos(float: x);
function var float: cos(var float: x) = uzn_float_cos(x);
function any: cos(var opt float: x) = uzn_optional(occurs(x), cos(uzn_held(x)));
function var float: uzn_float_cos(var float: x);

function float: tan(float: x);
function var float: tan(var float: x) = uzn_float_tan(x);
function any: tan(var opt float: x) = uzn_optional(occurs(x), tan(uzn_held(x)));
function var float: uzn_float_tan(var float: x);

function float: asin(float: x);
function var float: asin(var float: x) = uzn_float_asin(uzn_safe(x, x in -1.0..1.0, 0.0));
function any: asin(var opt float: x) = uzn_optional(occurs(x), asin(x default 0.0));
function var float: uzn_float_asin(var float: x);

function float: acos(float: x);
function var float: acos(var float: x) = uzn_float_acos(uzn_safe(x, x in -1.0..1.0, 0.0));
function any: acos(var opt float: x) = uzn_optional(occurs(x), acos(x default 0.0));
function var float: uzn_float_acos(var float: x);

function float: atan(float: x);
function var float: atan(var float: x) = uzn_float_atan(x);
function any: atan(var opt float: x) = uzn_optional(occurs(x), atan(uzn_held(x)));
function var float: uzn_float_atan(var float: x);

function float: sinh(float: x);
function var float: sinh(var float: x) = uzn_float_sinh(x);
function any: sinh(var opt float: x) = uzn_optional(occurs(x), sinh(uzn_held(x)));
function var float: uzn_float_sinh(var float: x);

function float: cosh(float: x);
function var float: cosh(var float: x) = uzn_float_cosh(x);
function any: cosh(var opt float: x) = uzn_optional(occurs(x), cosh(uzn_held(x)));
function var float: uzn_float_cosh(var float: x);

function float: tanh(float: x);
function var float: tanh(var float: x) = uzn_float_tanh(x);
function any: tanh(var opt float: x) = uzn_optional(occurs(x), tanh(uzn_held(x)));
function var float: uzn_float_tanh(var float: x);

function float: asinh(float: x);
function var float: asinh(var float: x) = uzn_float_asinh(x);
function any: asinh(var opt float: x) = uzn_optional(occurs(x), asinh(uzn_held(x)));
function var float: uzn_float_asinh(var float: x);

function float: acosh(float: x);
function var float: acosh(var float: x) = uzn_float_acosh(uzn_safe(x, x >= 1.0, 1.0));
function any: acosh(var opt float: x) = uzn_optional(occurs(x), acosh(x default 1.0));
function var float: uzn_float_acosh(var float: x);

function float: atanh(float: x);
function var float: atanh(var float: x) = uzn_float_atanh(uzn_safe(x, -1.0 < x /\ x < 1.0, 0.0));
function any: atanh(var opt float: x) = uzn_optional(occurs(x), atanh(x default 0.0));
function var float: uzn_float_atanh(var float: x);

function var float: uzn_float_abs(var float: x);
function var float: uzn_float_div(var float: x, var float: y);
function var float: uzn_float_pow(var float: x, var float: y);
