% Include files that are no part of `globals.mzn`.

%@ ! nosets

% MiniZinc's file asks for set variables to be turned into Booleans. The solutions are the same
% without it, and the embedded solver does so by itself.

%@ ! experimental

% Objectives to optimise one after another, for solvers that can.
annotation goal_hierarchy(array[int] of ann: goals);
annotation min_goal(var int: x);
annotation min_goal(var float: x);
annotation max_goal(var int: x);
annotation max_goal(var float: x);
annotation int_min_goal(var int: x);
annotation int_max_goal(var int: x);
annotation float_min_goal(var float: x);
annotation float_max_goal(var float: x);
annotation sat_goal(var bool: b);
