% Seats guests at tables, so that rivals are apart and as many friends as possible are together.
include "globals.mzn";

enum Guest;
int: tables;
int: seats;
array[int] of tuple(Guest, Guest): friends;
array[int] of tuple(Guest, Guest): rivals;

array[Guest] of var 1..tables: place;
var int: happy = count(pair in friends)(place[pair.1] = place[pair.2]);

constraint forall(t in 1..tables)(count(place, t) <= seats);
constraint forall(pair in rivals)(place[pair.1] != place[pair.2]);
constraint symmetry_breaking_constraint(seq_precede_chain(place));

solve maximize happy;

output ["Table \(t): \([g | g in Guest where place[g] = t])\n" | t in 1..tables];
output ["\(happy) pairs of friends sit together.\n"];
