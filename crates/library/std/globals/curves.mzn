% Functions of floats that are given by data.

%@ piecewise_linear

% `x, y` lies on the line through the points `x_knot[i], y_knot[i]`.
predicate piecewise_linear(
  var float: x, var float: y, array[int] of float: x_knot, array[int] of float: y_knot
) = assert(index_set(x_knot) = index_set(y_knot) /\ length(x_knot) > 1,
  "piecewise_linear: there must be two points or more, each with both coordinates",
  fzn_piecewise_linear(x, y, array1d(x_knot), array1d(y_knot)));
function var float: piecewise_linear(
  var float: x, array[int] of float: x_knot, array[int] of float: y_knot
) :: promise_total =
  let {
    var min(y_knot)..max(y_knot): y;
    constraint piecewise_linear(x, y, x_knot, y_knot);
  } in y;

%@ piecewise_linear_non_continuous

% `x, y` lies on one of the segments from `x_start[i], y_start[i]` to `x_end[i], y_end[i]`.
predicate piecewise_linear(
  var float: x, var float: y, array[int] of float: x_start, array[int] of float: x_end,
  array[int] of float: y_start, array[int] of float: y_end
) = assert(
  forall(indices in [index_set(x_end), index_set(y_start), index_set(y_end)])(
    indices = index_set(x_start)
  ),
  "piecewise_linear: the segments' coordinates need the same index set",
  fzn_piecewise_linear_non_continuous(x, y, x_start, x_end, y_start, y_end));
function var float: piecewise_linear(
  var float: x, array[int] of float: x_start, array[int] of float: x_end,
  array[int] of float: y_start, array[int] of float: y_end
) :: promise_total =
  let {
    var min(min(y_start), min(y_end))..max(max(y_start), max(y_end)): y;
    constraint piecewise_linear(x, y, x_start, x_end, y_start, y_end);
  } in y;

%@ neural_net

enum NEURON_TYPE = {NT_RELU, NT_STEP, NT_LINEAR, NT_SOFTPLUS};

% The outputs are what the net makes of the inputs. The edges into neuron `v` are those from
% `first_edge[v]` to just before `first_edge[v + 1]`, and each comes from its `edge_parent`.
predicate neural_net(
  array[int] of var float: inputs, array[int] of int: input_id,
  array[int] of var float: outputs, array[int] of int: output_id,
  array[int] of float: bias, array[int] of float: edge_weight, array[int] of int: edge_parent,
  array[int] of int: first_edge, NEURON_TYPE: neuron_type
) = assert(index_set(inputs) = index_set(input_id) /\ index_set(outputs) = index_set(output_id),
    "neural_net: each input and output needs one neuron")
  /\ assert(index_set(edge_weight) = index_set(edge_parent), "neural_net: each edge needs a weight")
  /\ assert(index_set(bias) subset index_set(first_edge),
    "neural_net: each neuron needs a first edge")
  /\ assert(
    array2set(input_id) union array2set(output_id) union array2set(edge_parent)
      subset index_set(bias),
    "neural_net: a neuron has no bias")
  /\ fzn_neural_net(inputs, input_id, outputs, output_id, bias, edge_weight, edge_parent,
    first_edge, neuron_type);
predicate neural_net(
  array[int] of var float: inputs, array[int] of int: input_id,
  array[int] of var float: outputs, array[int] of int: output_id,
  array[int] of float: bias, array[int] of float: edge_weight, array[int] of int: edge_parent,
  array[int] of int: first_edge
) = neural_net(inputs, input_id, outputs, output_id, bias, edge_weight, edge_parent, first_edge,
  NT_RELU);

%@

predicate fzn_piecewise_linear(
  var float: x, var float: y, array[int] of float: x_knot, array[int] of float: y_knot
) =
  let { int: n = length(x_knot) } in
  fzn_piecewise_linear_non_continuous(
    x, y, x_knot[1..n - 1], array1d(x_knot[2..n]), y_knot[1..n - 1], array1d(y_knot[2..n]));

% Chooses one segment and how far along it to go, by linear constraints alone.
predicate fzn_piecewise_linear_non_continuous(
  var float: x, var float: y, array[int] of float: x_start, array[int] of float: x_end,
  array[int] of float: y_start, array[int] of float: y_end
) =
  let {
    set of int: segments = index_set(x_start);
    array[segments] of var 0..1: chosen;
    array[segments] of var 0.0..1.0: along;
  } in
  sum(chosen) = 1
  /\ forall(i in segments)(along[i] <= chosen[i])
  /\ x = sum(i in segments)(x_start[i] * chosen[i] + (x_end[i] - x_start[i]) * along[i])
  /\ y = sum(i in segments)(y_start[i] * chosen[i] + (y_end[i] - y_start[i]) * along[i]);

predicate fzn_piecewise_linear_non_continuous_reif(
  var float: x, var float: y, array[int] of float: x_start, array[int] of float: x_end,
  array[int] of float: y_start, array[int] of float: y_end, var bool: b
) =
  b <-> exists(i in index_set(x_start))(
    min(x_start[i], x_end[i]) <= x /\ x <= max(x_start[i], x_end[i])
    /\ min(y_start[i], y_end[i]) <= y /\ y <= max(y_start[i], y_end[i])
    /\ (x_end[i] - x_start[i]) * (y - y_start[i]) = (y_end[i] - y_start[i]) * (x - x_start[i])
  );

predicate fzn_neural_net(
  array[int] of var float: inputs, array[int] of int: input_id,
  array[int] of var float: outputs, array[int] of int: output_id,
  array[int] of float: bias, array[int] of float: edge_weight, array[int] of int: edge_parent,
  array[int] of int: first_edge, NEURON_TYPE: neuron_type
) =
  let {
    array[int] of var float: level =
      uzn_neuron_levels(inputs, input_id, bias, edge_weight, edge_parent, first_edge, neuron_type);
  } in forall(i in index_set(outputs))(outputs[i] = level[output_id[i]]);

function array[int] of var float: uzn_neuron_levels(
  array[int] of var float: inputs, array[int] of int: input_id, array[int] of float: bias,
  array[int] of float: weight, array[int] of int: parent, array[int] of int: first_edge,
  NEURON_TYPE: neuron_type
) :: promise_total =
  let {
    array[index_set(bias)] of var float: level;
    constraint forall(i in index_set(inputs))(level[input_id[i]] = inputs[i]);
    constraint forall(v in index_set(bias) diff array2set(input_id))(
      let {
        int: last =
          if v + 1 in index_set(first_edge) then first_edge[v + 1] - 1 else length(weight) endif;
        var float: input = bias[v] + sum(e in first_edge[v]..last)(weight[e] * level[parent[e]]);
      } in level[v] = uzn_activation(neuron_type, input)
    );
  } in level;

function var float: uzn_activation(NEURON_TYPE: neuron_type, var float: input) =
  if neuron_type = NT_RELU then max(0.0, input)
  elseif neuron_type = NT_STEP then bool2float(input >= 0.0)
  elseif neuron_type = NT_LINEAR then input
  else ln(1.0 + exp(input)) endif;
