% Strings, and values as text.

function string: show(any $T: x);
function string: showDzn(any $T: x);
function string: showJSON(any $T: x);
function string: showDznId(string: x) = uzn_identifier(x);
function array[int] of string: outputJSON();
function array[int] of string: outputJSON(bool: b);
function array[int] of string: outputJSONParameters();

function string: concat(array[$X] of string: s);
function string: join(string: d, array[$X] of string: s);
function int: string_length(string: s);
function array[int] of string: string_split(string: s, string: sep) = uzn_split(s, sep);
function string: file_path();

% A text is padded on the left to a width, or on the right if the width is negative. A precision
% is the number of a float's decimals, and the most characters of anything else but an integer.
function string: format_justify_string(int: w, string: x) :: uzn_inline = uzn_justify(w, x);
function string: format_justify_string(int: w, int: p, string: x) =
  uzn_justify(w, uzn_prefix(p, x));
function string: show_int(int: w, var int: x) =
  uzn_justify(w, if is_fixed(x) then show(enum2int(fix(x))) else show(x) endif);
function string: show_float(int: w, int: p, var float: x) =
  uzn_justify(w, if is_fixed(x) then uzn_decimals(p, fix(x)) else show(x) endif);
function string: format(any $T: x) = show(x);
function string: format(int: w, any $T: x) = uzn_justify(w, show(x));
function string: format(int: w, var bool: x) = uzn_justify(w, show(x));
function string: format(int: w, var $$E: x) = uzn_justify(w, show(x));
function string: format(int: w, var float: x) = show_float(w, 17, x);
function string: format(int: w, int: p, any $T: x) = format_justify_string(w, p, show(x));
function string: format(int: w, int: p, var bool: x) = format_justify_string(w, p, show(x));
function string: format(int: w, int: p, var $$E: x) = uzn_justify(w, show(x));
function string: format(int: w, int: p, var float: x) = show_float(w, p, x);

function string: show_index_sets(array[$X] of any $T: x) = show(uzn_index_sets(x));
function string: show_indexed(array[int] of string: idx, array[int] of string: x) =
  "[" ++ join(", ", [idx[i] ++ ": " ++ x[i] | i in index_set(x)]) ++ "]";

function string: show2d(array[$$E, $$F] of any $T: x) = show2d_indexed(
  uzn_headings(index_set_1of2(x)), uzn_headings(index_set_2of2(x)),
  array2d(1..card(index_set_1of2(x)), 1..card(index_set_2of2(x)), [show(v) | v in x]));

% Indices are left out if they are 1, 2 and so on.
function array[int] of string: uzn_headings(set of $$E: indices) =
  let { any: names = [show(i) | i in indices] } in
  if names = [show(i) | i in 1..card(indices)] then [] else names endif;

function string: show2d_indexed(
  array[int] of string: row_hdr, array[int] of string: col_hdr, array[int, int] of string: vs
) = if length(vs) = 0 then "[| |]" else
  let {
    any: columns = index_set_2of2(vs);
    int: margin = max([string_length(name) + 2 | name in row_hdr] ++ [0]);
    any: width =
      [c: max([string_length(v) | v in col(vs, c)] ++ [string_length(col_hdr[c]) default 0])
      | c in columns];
    any: heading = [
      uzn_justify(margin, "") ++ concat(c in columns)(uzn_justify(width[c], col_hdr[c]) ++ ": ")
      | _ in 1..1 where length(col_hdr) > 0];
    any: rows = [
      (uzn_justify(margin, row_hdr[r] ++ ": ") default "") ++
      join(", ", [uzn_justify(width[c], vs[r, c]) | c in columns]) | r in index_set_1of2(vs)];
  } in "[| " ++ join("\n | ", heading ++ rows) ++ "\n |]"
  endif;

function string: show3d(array[int, int, int] of any $T: x) =
  if length(x) = 0 then "[| |]" else
    let { int: width = max(v in x)(string_length(show(v))) } in
    "[| | " ++ join(" |,\n\n   | ", [
      join(" |\n     ", [
        join(", ", [uzn_justify(width, show(x[i, j, k])) | k in index_set_3of3(x)])
        | j in index_set_2of3(x)])
      | i in index_set_1of3(x)]) ++ " | |]\n"
  endif;

function string: json_array(array[int] of string: arr) = "[" ++ join(",", arr) ++ "]";
function string: json_object(array[int, 1..2] of string: obj) =
  "{" ++ join(",", [showJSON(obj[i, 1]) ++ ":" ++ obj[i, 2] | i in index_set_1of2(obj)]) ++ "}";

% The texts of the output items, section by section.
function string: uzn_by_section(array[int] of string: sections, array[int] of string: texts) =
  concat(first, i in index_set(texts)
    where uzn_index_of(sections, sections[first]) = first /\
      sections[i] = sections[first])(texts[i]);

function string: uzn_justify(int: width, string: text);
function string: uzn_prefix(int: length, string: text);
function string: uzn_decimals(int: decimals, float: x);
function string: uzn_identifier(string: name);
function array[int] of string: uzn_split(string: text, string: separator);

% The states, transitions and accepting states of the least automaton for a regular expression.
% The first state is the start, and a transition to 0 rejects.
function tuple(int, array[int, int] of int, set of int): uzn_regex_dfa(
  string: regexp, set of int: alphabet);
