% The optional built-ins and the half-reified forms that the embedded solver takes.

predicate array_int_maximum(var int: largest, array[int] of var int: xs);
predicate array_int_minimum(var int: least, array[int] of var int: xs);
predicate bool_clause_reif(array[int] of var bool: yes, array[int] of var bool: no, var bool: b);

predicate int_eq_imp(var int: x, var int: y, var bool: b);
predicate int_ne_imp(var int: x, var int: y, var bool: b);
predicate int_le_imp(var int: x, var int: y, var bool: b);
predicate int_lt_imp(var int: x, var int: y, var bool: b);
predicate int_lin_eq_imp(array[int] of int: as, array[int] of var int: xs, int: c, var bool: b);
predicate int_lin_ne_imp(array[int] of int: as, array[int] of var int: xs, int: c, var bool: b);
predicate int_lin_le_imp(array[int] of int: as, array[int] of var int: xs, int: c, var bool: b);

% Half of a comparison of floats needs one bound less, and no gap between true and false.
predicate float_eq_imp(var float: x, var float: y, var bool: b);
predicate float_le_imp(var float: x, var float: y, var bool: b);
predicate float_lin_eq_imp(
  array[int] of float: as, array[int] of var float: xs, float: c, var bool: b
);
predicate float_lin_le_imp(
  array[int] of float: as, array[int] of var float: xs, float: c, var bool: b
);
