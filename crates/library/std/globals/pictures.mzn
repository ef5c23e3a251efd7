% Pictures for MiniZinc's IDE. There is none to draw them here, so each is accepted and is nothing.

%@ ! ide/vis

function ann: vis_server(string: file) = empty_annotation;
function ann: vis_server(string: file, any $T: user_data) = empty_annotation;

function ann: vis_line(any $A: x, string: label = "") = empty_annotation;
function ann: vis_line(any $A: x, array[int] of string: series_labels) = empty_annotation;
function ann: vis_line(any $A: x, any $B: y, string: x_label, string: y_label) = empty_annotation;
function ann: vis_scatter(
  any $A: x, any $B: y, string: x_label, string: y_label
) = empty_annotation;
function ann: vis_scatter_cumulative(
  any $A: x, any $B: y, string: x_label, string: y_label, string: series_label = ""
) = empty_annotation;
function ann: vis_scatter_cumulative(
  any $A: x, any $B: y, string: x_label, string: y_label, array[int] of string: series_labels
) = empty_annotation;

function ann: vis_bar(
  any $A: x, array[int] of string: series_labels = [], array[int] of string: data_labels = []
) = empty_annotation;
function ann: vis_column(
  any $A: x, array[int] of string: series_labels = [], array[int] of string: data_labels = []
) = empty_annotation;
function ann: vis_gantt(
  any $A: start, any $B: dur, array[int] of string: labels = [], array[int] of string: colors = []
) = empty_annotation;

function ann: vis_graph(any $A: from, any $B: to, any $C: ns, any $D: es) = empty_annotation;
function ann: vis_graph(
  any $A: from, any $B: to, any $E: edge_labels, any $C: ns, any $D: es
) = empty_annotation;
function ann: vis_graph(
  any $N: node_labels, any $A: from, any $B: to, any $E: edge_labels, any $C: ns, any $D: es
) = empty_annotation;

function ann: vis_graph_highlight(
  any $A: from, any $B: to, any $C: ns, any $D: es
) = empty_annotation;
function ann: vis_graph_highlight(
  any $A: from, any $B: to, any $E: edge_labels, any $C: ns, any $D: es
) = empty_annotation;
function ann: vis_graph_highlight(
  any $N: node_labels, any $A: from, any $B: to, any $E: edge_labels, any $C: ns, any $D: es
) = empty_annotation;

function ann: vis_digraph(any $A: from, any $B: to, any $C: ns, any $D: es) = empty_annotation;
function ann: vis_digraph(
  any $A: from, any $B: to, any $E: edge_labels, any $C: ns, any $D: es
) = empty_annotation;
function ann: vis_digraph(
  any $N: node_labels, any $A: from, any $B: to, any $E: edge_labels, any $C: ns, any $D: es
) = empty_annotation;

function ann: vis_digraph_highlight(
  any $A: from, any $B: to, any $C: ns, any $D: es
) = empty_annotation;
function ann: vis_digraph_highlight(
  any $A: from, any $B: to, any $E: edge_labels, any $C: ns, any $D: es
) = empty_annotation;
function ann: vis_digraph_highlight(
  any $N: node_labels, any $A: from, any $B: to, any $E: edge_labels, any $C: ns, any $D: es
) = empty_annotation;

function ann: vis_geost_2d(
  any $A: rect_size, any $B: rect_offset, any $S: shape, any $X: x, any $K: kind
) = empty_annotation;
function ann: vis_geost_2d(
  any $A: rect_x, any $B: rect_y, any $C: rect_dx, any $D: rect_dy,
  any $S: shape, any $X: x, any $Y: y, any $K: kind
) = empty_annotation;
