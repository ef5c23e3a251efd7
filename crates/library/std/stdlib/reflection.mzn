% What is known of variables while flattening.

function bool: lb(var bool: x);
function bool: ub(var bool: x);
function $$E: lb(var $$E: x);
function $$E: ub(var $$E: x);
function float: lb(var float: x);
function float: ub(var float: x);
function set of $$E: lb(var set of $$E: x);
function set of $$E: ub(var set of $$E: x);
function $T: lb(var opt $T: x) :: uzn_inline = lb(uzn_held(x));
function $T: ub(var opt $T: x) :: uzn_inline = ub(uzn_held(x));
function any: lb(array[$X] of any $T: x) = arrayXd(x, [lb(v) | v in x]);
function any: ub(array[$X] of any $T: x) = arrayXd(x, [ub(v) | v in x]);

function $$E: lb_array(array[$X] of var $$E: x);
function $$E: ub_array(array[$X] of var $$E: x);
function int: lb_array(array[$X] of var bool: x);
function int: ub_array(array[$X] of var bool: x);
function float: lb_array(array[$X] of var float: x) = min([lb(v) | v in x] ++ [infinity]);
function float: ub_array(array[$X] of var float: x) = max([ub(v) | v in x] ++ [-infinity]);
function set of $$E: lb_array(array[$X] of var set of $$E: x) =
  if length(x) = 0 then {} else array_intersect(v in x)(lb(v)) endif;
function set of $$E: ub_array(array[$X] of var set of $$E: x) = array_union(v in x)(ub(v));
function any: lb_array(array[$X] of var opt $T: x) = lb_array(uzn_occurring(x));
function any: ub_array(array[$X] of var opt $T: x) = ub_array(uzn_occurring(x));

function set of $$E: dom(var $$E: x);
function set of bool: dom(var bool: b) = {lb(b), ub(b)};
function set of $$E: dom(var opt $$E: x) = if ub(occurs(x)) then dom(uzn_held(x)) else {} endif;
function int: dom_size(var int: x) :: uzn_inline = card(dom(x));

function set of $$E: dom_array(array[$X] of var $$E: x);
function set of $$E: dom_array(array[$X] of var opt $$E: x) = dom_array(uzn_occurring(x));
function set of $$E: dom_array_occurring(array[$X] of var opt $$E: x) = dom_array(x);
function set of $$E: dom_bounds_array(array[$X] of var opt $$E: x) = lb_array(x)..ub_array(x);

% The values of those that may occur.
function any: uzn_occurring(array[$X] of var opt $T: x) =
  [uzn_held(v) | v in x where ub(occurs(v))];

test has_bounds(var int: x) :: uzn_inline = lb(x) > -infinity /\ ub(x) < infinity;
test has_bounds(var float: x) = lb(x) > -infinity /\ ub(x) < infinity;
test has_ub_set(var set of int: x) =
  ub(x) = {} \/ (min(ub(x)) > -infinity /\ max(ub(x)) < infinity);

function $T: fix(var $T: x);
function opt $T: fix(var opt $T: x);
function $T: fix($T: x) :: uzn_inline = x;
function opt $T: fix(opt $T: x) :: uzn_inline = x;
function array[$X] of $T: fix(array[$X] of var $T: x);
function array[$X] of opt $T: fix(array[$X] of var opt $T: x);
function bool: is_fixed(any $T: x);
function bool: is_same(any $T: x, any $U: y);

test mzn_in_root_context();
test mzn_in_root_context(any $T: x);
