% Assertions and traces. Every trace goes to standard error.

function bool: assert(bool: b, string: msg);
function any $T: assert(bool: b, string: msg, any $T: x);
function bool: abort(string: msg);

function bool: trace(string: msg);
function any $T: trace(string: msg, any $T: x);
function any $T: trace_exp(any $T: x) :: uzn_inline = trace(show(x) ++ "\n", x);
function bool: trace_stdout(string: msg) = trace(msg);
function any $T: trace_stdout(string: msg, any $T: x) :: uzn_inline = trace(msg, x);
function bool: trace_to_section(string: section, string: msg) = trace(msg);
function any $T: trace_to_section(string: section, string: msg, any $T: x) = trace(msg, x);
function bool: trace_to_json_section(string: section, any $T: x) = trace(showJSON(x) ++ "\n");

% Nothing can read the log stream, so nothing is kept.
function bool: trace_logstream(string: msg) = true;
function any $T: trace_logstream(string: msg, any $T: x) :: uzn_inline = x;
function string: logstream_to_string();

bool: debug_mode = false;
function bool: assert_dbg(bool: b, string: msg);
function bool: trace_dbg(string: msg);
function any $T: mzn_deprecate(string: name, string: version, string: msg, any $T: x) = x;

% Undefined for a reason, at any type.
function $T: uzn_undefined(string: reason);
