% Enums. A value that would leave the enum is undefined.

function var $$E: to_enum(set of $$E: X, var int: x) :: uzn_inline = let { constraint x in X } in x;
function var opt $$E: to_enum(set of $$E: X, var opt int: x) =
  let { constraint absent(x) \/ uzn_held(x) in X } in x;
function var set of $$E: to_enum(set of $$E: X, var set of int: x) =
  let { constraint x subset X } in x;
function any: to_enum(set of $$E: X, array[$X] of any $T: x) = arrayXd(x, [to_enum(X, v) | v in x]);

function var $$E: enum_next(var $$E: x) :: uzn_inline = to_enum(enum_of(x), x + 1);
function var $$E: enum_prev(var $$E: x) :: uzn_inline = to_enum(enum_of(x), x - 1);
function var $$E: enum_next(set of $$E: e, var $$E: x) :: uzn_inline = to_enum(e, x + 1);
function var $$E: enum_prev(set of $$E: e, var $$E: x) :: uzn_inline = to_enum(e, x - 1);
function var opt $$E: enum_next(var opt $$E: x) = to_enum(enum_of(x), x ~+ 1);
function var opt $$E: enum_prev(var opt $$E: x) = to_enum(enum_of(x), x ~- 1);
function var opt $$E: enum_next(set of $$E: e, var opt $$E: x) = to_enum(e, x ~+ 1);
function var opt $$E: enum_prev(set of $$E: e, var opt $$E: x) = to_enum(e, x ~- 1);
