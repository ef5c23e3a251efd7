% Options that a model or its data may set, and facts about the flattener.

opt bool: mzn_ignore_redundant_constraints;
opt bool: mzn_ignore_symmetry_breaking_constraints;
test mzn_check_ignore_redundant_constraints() :: uzn_inline =
  mzn_ignore_redundant_constraints default false;
test mzn_check_ignore_symmetry_breaking_constraints() :: uzn_inline =
  mzn_ignore_symmetry_breaking_constraints default false;

% These are accepted, and change nothing.
opt bool: mzn_opt_only_range_domains;
opt bool: mzn_opt_annotate_defines_var;
opt bool: mzn_opt_annotate_computed_domains;
opt bool: mzn_absent_zero;
opt bool: mzn_half_reify_clause;
test mzn_check_only_range_domains() = mzn_opt_only_range_domains default false;
test mzn_check_annotate_defines_var() = mzn_opt_annotate_defines_var default true;
test mzn_check_annotate_computed_domains() = mzn_opt_annotate_computed_domains default false;
test mzn_check_absent_zero() = mzn_absent_zero default true;
test mzn_check_half_reify_clause() = mzn_half_reify_clause default true;
opt int: mzn_min_version_required;
opt int: mzn_max_version_required;

function int: mzn_compiler_version() = 30000;
function string: mzn_version_to_string(int: v) =
  "\(v div 10000).\(v mod 10000 div 1000).\(v mod 1000)";

% Whether the solver's library or the model declares a name.
test uzn_is_redefined(string: name);
