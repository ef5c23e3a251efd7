% The model that the data targets give their input to.
enum Colour;
enum Tint = Light(Colour) ++ {plain};
int: n;
set of int: S = 1..n;
float: f;
string: s;
opt int: o;
set of Colour: shades;
set of float: interval;
array[S, Colour] of 0..9: table;
array[int] of record(Tint: tint, tuple(bool, set of int): pair): rows;
array[S] of var 0..9: x;
constraint sum(x) >= sum(table) /\ trace_stdout(show((f, s, o, shades, interval, rows)));
