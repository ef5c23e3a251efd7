% Pictures in text, for output items.

%@ ! output output/gantt output/array2d_bool

% Every model sees these, with or without an `include`.

%@

% A board with a block on each true cell. The column numbers read downwards.
function string: show_array2d_bool(array[int, int] of var bool: x) =
  let {
    set of int: rows = index_set_1of2(x);
    set of int: columns = index_set_2of2(x);
    int: margin = uzn_widest([show_int(0, i) | i in rows]);
    int: digits = uzn_widest([show_int(0, abs(j)) | j in columns]);
  } in
  concat(place in reverse([pow(10, k) | k in 0..digits - 1]))(
    uzn_repeated(" ", margin + 1)
    ++ concat(j in columns)(
      if abs(j) < place /\ place > 1 then " " else show_int(1, abs(j) div place mod 10) endif
    ) ++ "\n"
  )
  ++ concat(i in rows)(
    show_int(margin, i) ++ " "
    ++ concat(j in columns)(if fix(x[i, j]) then "█" else " " endif) ++ "\n"
  );

% A bar for each task, in order of start, with the whole schedule scaled to 80 columns.
function string: show_gantt(
  array[$$T] of var int: start, array[$$T] of var int: dur, array[$$T] of string: name
) =
  let {
    array[int] of int: s = fix(start);
    array[int] of int: end = array1d(index_set(s), [s[i] + fix(dur[i]) | i in index_set(s)]);
    int: first = if length(s) = 0 then 0 else min(s) endif;
    int: horizon = max([1] ++ [e - first | e in end]);
  } in
  concat(i in arg_sort(s))(
    let {
      int: left = 80 * (s[i] - first) div horizon;
      int: right = 80 * (end[i] - first) div horizon;
    } in
    uzn_repeated(" ", uzn_widest(name) - string_length(name[i])) ++ name[i] ++ " "
    ++ uzn_repeated(" ", left) ++ uzn_repeated("█", right - left) ++ " \(s[i]) - \(end[i])\n"
  );
function string: show_gantt(array[$$T] of var int: start, array[$$T] of var int: dur) =
  show_gantt(start, dur, array1d(index_set(start), [show(i) | i in index_set(start)]));

function string: uzn_repeated(string: text, int: times) = concat(k in 1..times)(text);
function int: uzn_widest(array[int] of string: texts) =
  max([0] ++ [string_length(text) | text in texts]);
