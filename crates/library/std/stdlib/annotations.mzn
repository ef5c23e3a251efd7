% Annotations: search, restarts, warm starts, and those that speak to the flattener.

annotation seq_search(array[int] of ann: s);

annotation int_search(array[$X] of var int: x, ann: select, ann: choice, ann: explore);
annotation bool_search(array[$X] of var bool: x, ann: select, ann: choice, ann: explore);
annotation set_search(array[$X] of var set of int: x, ann: select, ann: choice, ann: explore);
annotation float_search(
  array[$X] of var float: x, float: prec, ann: select, ann: choice, ann: explore);

function ann: int_search(array[$X] of any $T: x, ann: select, ann: choice) :: uzn_inline =
  int_search(x, select, choice, complete);
function ann: bool_search(array[$X] of any $T: x, ann: select, ann: choice) :: uzn_inline =
  bool_search(x, select, choice, complete);
function ann: set_search(array[$X] of var set of int: x, ann: select, ann: choice) =
  set_search(x, select, choice, complete);
function ann: float_search(array[$X] of any $T: x, float: prec, ann: select, ann: choice) =
  float_search(x, prec, select, choice, complete);

% An absent value is searched as 0, and absence is decided first where that is not enough.
function ann: int_search(array[$X] of var opt int: x, ann: select, ann: choice, ann: explore) =
  seq_search([int_search([v default 0 | v in x], select, choice, explore), uzn_occurrence(x)]);
function ann: bool_search(array[$X] of var opt bool: x, ann: select, ann: choice, ann: explore) =
  seq_search([bool_search([v default false | v in x], select, choice, explore), uzn_occurrence(x)]);
function ann: float_search(
  array[$X] of var opt float: x, float: prec, ann: select, ann: choice, ann: explore
) = seq_search([
  uzn_occurrence(x), float_search([uzn_held(v) | v in x], prec, select, choice, explore)]);
function ann: uzn_occurrence(array[$X] of var opt $T: x) =
  bool_search([occurs(v) | v in x], input_order, indomain_min, complete);

annotation complete;

annotation input_order;
annotation first_fail;
annotation anti_first_fail;
annotation smallest;
annotation largest;
annotation occurrence;
annotation most_constrained;
annotation max_regret;
annotation dom_w_deg;
annotation impact;

annotation indomain;
annotation indomain_min;
annotation indomain_max;
annotation indomain_middle;
annotation indomain_median;
annotation indomain_random;
annotation indomain_split;
annotation indomain_split_random;
annotation indomain_reverse_split;
annotation indomain_interval;
annotation outdomain_min;
annotation outdomain_max;
annotation outdomain_median;
annotation outdomain_random;

annotation restart_none;
annotation restart_constant(int: scale);
annotation restart_linear(int: scale);
annotation restart_luby(int: scale);
annotation restart_geometric(float: base, int: scale);
annotation relax_and_reconstruct(array[int] of var int: x, int: p);

annotation warm_start_array(array[int] of ann: w);
annotation warm_start(array[$X] of var bool: x, array[$X] of bool: v);
annotation warm_start(array[$X] of var int: x, array[$X] of int: v);
annotation warm_start(array[$X] of var float: x, array[$X] of float: v);
annotation warm_start(array[$X] of var set of int: x, array[$X] of set of int: v);
function ann: warm_start(array[int] of any $T: x, array[int] of opt $U: v) = warm_start(
  [x[i] | i in index_set(x) where occurs(v[i])], [uzn_held(w) | w in v where occurs(w)]);

% Strengths of propagation.
annotation domain;
annotation bounds;
annotation value_propagation;
function ann: domain_propagation() = domain;
function ann: bounds_propagation() = bounds;

% Names for constraints and expressions.
annotation constraint_name(string: s);
annotation expression_name(string: s);
annotation mzn_constraint_name(string: n);
annotation mzn_expression_name(string: n);
annotation mzn_path(string: s);
function ann: expression_name_dbg(string: s) = empty_annotation;

% For the flattener. None of these reaches a solver.
annotation empty_annotation;
annotation add_to_output;
annotation no_output;
annotation output_only;
annotation annotated_expression;
annotation promise_total;
annotation promise_commutative;
annotation promise_ctx_monotone;
annotation promise_ctx_antitone;
annotation maybe_partial;
annotation cache_result;
annotation no_cse;
annotation ctx_root;
annotation ctx_pos;
annotation ctx_neg;
annotation ctx_mix;
annotation doc_comment(string: s);
annotation mzn_break_here;
annotation mzn_check_var;
annotation mzn_check_enum_var(array[int] of set of int: x);
annotation mzn_deprecated(string: version, string: explanation);
annotation is_defined_var;
annotation is_reverse_map;
annotation var_is_introduced;
annotation computed_domain;
annotation defines_var(any $T: c);
annotation domain_change_constraint;
annotation mzn_rhs_from_assignment;
annotation output_var;
annotation output_array(array[$U] of set of int: a);

function bool: annotate(any $T: x, ann: a) :: uzn_inline = uzn_annotate(x, a);
function bool: uzn_annotate(any $T: x, ann: a);
function bool: has_ann(any $T: x, ann: a);

% Constraints that an option may leave out.
predicate redundant_constraint(var bool: b);
predicate implied_constraint(var bool: b);
predicate symmetry_breaking_constraint(var bool: b);
