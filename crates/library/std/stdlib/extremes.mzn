% Least and greatest values. Those of nothing are undefined.

function $$E: min($$E: x, $$E: y);
function float: min(float: x, float: y);
function $T: min($T: x, $T: y) = if y < x then y else x endif;
function var $$E: min(var $$E: x, var $$E: y) :: uzn_inline = uzn_int_min(x, y);
function var float: min(var float: x, var float: y) :: uzn_inline = uzn_float_min(x, y);

function $$E: min(set of $$E: s);
function float: min(set of float: s) = min(set_to_ranges(s));
function var $$E: min(var set of $$E: s) =
  let { constraint card(s) > 0; int: worst = max(ub(s)) } in
  min([if v in s then v else worst endif | v in ub(s)]);

function $$E: min(array[$X] of $$E: x);
function float: min(array[$X] of float: x);
function $T: min(array[$X] of $T: x) =
  array1d(x)[uzn_sort_order(array1d(x))[1]];
function var $$E: min(array[$X] of var $$E: x) =
  let { int: sure = min(v in x)(ub(v)); any: open = [v | v in x where lb(v) <= sure] } in
  if uzn_is_redefined("array_int_minimum") then uzn_native_min(open)
  else uzn_chain_min(open, 2, open[1]) endif;
function var int: min(array[$X] of var bool: x) = let { constraint length(x) > 0 } in forall(x);
function var float: min(array[$X] of var float: x) = uzn_chain_min(array1d(x), 2, array1d(x)[1]);

function any: min(array[$X] of var opt $T: x) =
  let { constraint exists(v in x)(occurs(v)) } in uzn_held(min_weak(x));
function any: min_weak(array[$X] of opt $T: x) =
  min([uzn_held(v) | v in x where occurs(v)]) default <>;
function any: min_weak(array[$X] of var opt $T: x) =
  if length(x) = 0 then <> else
    let {
      any: worst = if forall(v in x)(has_bounds(uzn_held(v))) then max(v in x)(ub(v))
        else max(v in x)(uzn_held(v)) endif;
    } in
    uzn_optional(exists(v in x)(occurs(v)), min(v in x)(v default worst))
  endif;

function $$E: arg_min(array[$$E] of bool: xs) = uzn_index_of(xs, min(xs));
function $$E: arg_min(array[$$E] of int: xs) = uzn_index_of(xs, min(xs));
function $$E: arg_min(array[$$E] of float: xs) = uzn_index_of(xs, min(xs));

function var $T: uzn_chain_min(array[int] of var $T: x, int: next, var $T: best) =
  if next > length(x) then best else uzn_chain_min(x, next + 1, min(best, x[next])) endif;
function var int: uzn_native_min(array[int] of var int: x) :: promise_total :: uzn_definition =
  if length(x) <= 2 \/ is_fixed(x) then uzn_chain_min(x, 2, x[1]) else
    let {
      var min(v in x)(lb(v))..min(v in x)(ub(v)): best;
      constraint array_int_minimum(best, x);
    } in best
  endif;
function var int: uzn_int_min(var int: x, var int: y);
function var float: uzn_float_min(var float: x, var float: y);

function $$E: max($$E: x, $$E: y);
function float: max(float: x, float: y);
function $T: max($T: x, $T: y) = if y > x then y else x endif;
function var $$E: max(var $$E: x, var $$E: y) :: uzn_inline = uzn_int_max(x, y);
function var float: max(var float: x, var float: y) :: uzn_inline = uzn_float_max(x, y);

function $$E: max(set of $$E: s);
function float: max(set of float: s) = max(set_to_ranges(s));
function var $$E: max(var set of $$E: s) =
  let { constraint card(s) > 0; int: worst = min(ub(s)) } in
  max([if v in s then v else worst endif | v in ub(s)]);

function $$E: max(array[$X] of $$E: x);
function float: max(array[$X] of float: x);
function $T: max(array[$X] of $T: x) =
  array1d(x)[uzn_sort_order(array1d(x))[length(x)]];
function var $$E: max(array[$X] of var $$E: x) =
  let { int: sure = max(v in x)(lb(v)); any: open = [v | v in x where ub(v) >= sure] } in
  if uzn_is_redefined("array_int_maximum") then uzn_native_max(open)
  else uzn_chain_max(open, 2, open[1]) endif;
function var int: max(array[$X] of var bool: x) = let { constraint length(x) > 0 } in exists(x);
function var float: max(array[$X] of var float: x) = uzn_chain_max(array1d(x), 2, array1d(x)[1]);

function any: max(array[$X] of var opt $T: x) =
  let { constraint exists(v in x)(occurs(v)) } in uzn_held(max_weak(x));
function any: max_weak(array[$X] of opt $T: x) =
  max([uzn_held(v) | v in x where occurs(v)]) default <>;
function any: max_weak(array[$X] of var opt $T: x) =
  if length(x) = 0 then <> else
    let {
      any: worst = if forall(v in x)(has_bounds(uzn_held(v))) then min(v in x)(lb(v))
        else min(v in x)(uzn_held(v)) endif;
    } in
    uzn_optional(exists(v in x)(occurs(v)), max(v in x)(v default worst))
  endif;

function $$E: arg_max(array[$$E] of bool: xs) = uzn_index_of(xs, max(xs));
function $$E: arg_max(array[$$E] of int: xs) = uzn_index_of(xs, max(xs));
function $$E: arg_max(array[$$E] of float: xs) = uzn_index_of(xs, max(xs));

function var $T: uzn_chain_max(array[int] of var $T: x, int: next, var $T: best) =
  if next > length(x) then best else uzn_chain_max(x, next + 1, max(best, x[next])) endif;
function var int: uzn_native_max(array[int] of var int: x) :: promise_total :: uzn_definition =
  if length(x) <= 2 \/ is_fixed(x) then uzn_chain_max(x, 2, x[1]) else
    let {
      var max(v in x)(lb(v))..max(v in x)(ub(v)): best;
      constraint array_int_maximum(best, x);
    } in best
  endif;
function var int: uzn_int_max(var int: x, var int: y);
function var float: uzn_float_max(var float: x, var float: y);

function int: uzn_index_of(array[int] of $T: xs, $T: x) =
  min(i in index_set(xs) where xs[i] = x)(i);
