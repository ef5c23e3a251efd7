//! Data on its way into a program, and solutions on their way out. Each program goes through its
//! `.uzb`, which must be all that data and output need.
#![cfg(feature = "embedded")]

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use microzinc::{
    Compiler, Data, Error, Event, Format, Message, OutputMode, Program, Settings, Solution,
    SolveOptions, Solver, Source,
};

fn compile(model: &str) -> Program {
    let program = Compiler::default().compile([Source::new("m.mzn", model)]);
    Program::from_bytes(&program.unwrap().to_bytes()).unwrap()
}

/// The last solution.
fn solve(model: &str, settings: Settings) -> Result<Solution, Error> {
    let program = compile(model);
    let mut instance = program.run(settings)?;
    let (flat, mut last) = (instance.flatten()?, Solution::default());
    instance.solve(
        &flat,
        &Solver::default(),
        &SolveOptions::default(),
        |event| {
            if let Event::Solution(solution) = event {
                last = solution;
            }
            ControlFlow::Continue(())
        },
    )?;
    Ok(last)
}

fn with(data: impl IntoIterator<Item = Data>) -> Settings {
    let mut settings = Settings::default();
    settings.data.extend(data);
    settings
}

fn text(model: &str, data: &str) -> String {
    let solution = solve(model, Settings::with_text(data));
    solution.unwrap().text().to_owned()
}

#[track_caller]
fn assert_error(model: &str, data: &str, expected: &[&str]) {
    let error = solve(model, Settings::with_text(data))
        .unwrap_err()
        .to_string();
    for part in expected {
        assert!(error.contains(part), "no {part:?} in:\n{error}");
    }
}

#[test]
fn data_names_later_data_and_what_the_model_derives() {
    let model = "int: n; set of int: rows = 2..n; array[rows] of int: a; int: s :: output = a[n];";
    assert_eq!(text(model, "a = array1d(rows, [7, n]); n = 3"), "s = 3;\n");
}

#[test]
fn expressions_see_parameters_and_the_library() {
    let model = "int: i :: output; array[int] of int: a; string: s :: output; opt int: o;";
    let data = r#"i = sum(i in a)(i) + (o default 10); a = [k * k | k in 1..3]; s = "\(i)!""#;
    assert_eq!(text(model, data), "i = 24;\ns = \"24!\";\n");
}

#[test]
fn the_model_calls_a_constructor_that_the_data_defines() {
    let model = "enum E; var 1..3: i; var E: e :: output = K(i); constraint K^-1(e) > 1;
        constraint e != K(3); set of E: s :: output = K(2..3);";
    let expected = "i = 2;\ne = K(2);\ns = {K(2), K(3)};\n";
    assert_eq!(text(model, "E = {Z} ++ K(1..3)"), expected);
    assert_error(model, "E = {Z}", &["`K` is defined neither"]);
}

#[test]
fn the_objective_is_shown_as_its_type() {
    let mut settings = Settings::default();
    settings.output_objective = true;
    let solution = solve("enum E = {a, b}; var E: e; solve maximize e;", settings);
    assert_eq!(solution.unwrap().text(), "e = b;\n_objective = b;\n");
}

#[test]
fn enums_are_defined_in_any_order() {
    let model =
        "enum Node; enum Color; enum Own = Wrap(Node); Own: x :: output; set of Node: s :: output;";
    let data = "x = Wrap(Leaf(B)); s = Leaf({R}) union {enum_next(Node, Leaf(B))};
        Node = Leaf(Color diff {G}) ++ {Root}; Color = {R, G, B}";
    assert_eq!(
        text(model, data),
        "x = Wrap(Leaf(B));\ns = {Leaf(R), Root};\n"
    );
    let data = "Node = Leaf(G..B); Color = {R, G, B}; x = Wrap(Leaf(Leaf⁻¹(min(Node)))); s = {}";
    assert_eq!(text(model, data), "x = Wrap(Leaf(G));\ns = {};\n");
}

#[test]
fn the_model_names_members_that_the_data_defines() {
    let model = "enum Color; var Color: c; constraint c != Red;";
    assert_eq!(text(model, "Color = {Red, Blue}"), "c = Blue;\n");
    assert_error(model, "Color = {Rad, Blue}", &["`Red`", "m.mzn:1:"]);
}

#[test]
fn data_leaves_out_dispensable_constraints() {
    let model = "var 1..3: x; solve minimize x;
        constraint symmetry_breaking_constraint(x > 2) /\\ redundant_constraint(x > 1);";
    let symmetry = "mzn_ignore_symmetry_breaking_constraints = true;";
    let both = format!("{symmetry} mzn_ignore_redundant_constraints = true");
    assert_eq!(text(model, ""), "x = 3;\n");
    assert_eq!(text(model, symmetry), "x = 2;\n");
    assert_eq!(text(model, &both), "x = 1;\n");
}

#[test]
fn data_fixes_variables() {
    let model = "array[1..2] of var 1..3: x; var opt 1..2: o; constraint x[1] < x[2];";
    assert_eq!(text(model, "x = [2, _]; o = <>"), "x = [2, 3];\no = <>;\n");
    let model = "array[int] of var 1..3: x; constraint x[1] < x[2];";
    assert_eq!(text(model, "x = [2, _]"), "x = [2, 3];\n");
}

#[test]
fn json_takes_the_declared_index_sets() {
    let model = "array[0..1, 5..6] of int: a; array[int, 0..1] of int: b;
        int: s :: output = a[1, 5] + b[2, 0];";
    let json = r#"{"a": [[1, 2], [3, 4]], "b": [10, 20, 30, 40], "note": [{}, null]}"#;
    let solution = solve(model, with([Data::Json(json.into())]));
    assert_eq!(solution.unwrap().text(), "s = 33;\n");
}

#[test]
fn a_misspelt_key_for_an_optional_parameter_is_warned_of() {
    let messages = Arc::new(Mutex::new(Vec::new()));
    let mut settings = with([Data::Json(r#"{"limt": 1}"#.into())]);
    let heard = Arc::clone(&messages);
    settings.listener = Arc::new(move |message| heard.lock().unwrap().push(message));
    let solution = solve("opt int: limit :: output;", settings);
    assert_eq!(solution.unwrap().text(), "limit = <>;\n");
    let messages = messages.lock().unwrap();
    assert!(matches!(&messages[..], [Message::Warning(text)] if text.contains("`limit`")));
}

#[test]
fn faults_name_the_parameter_and_the_place() {
    let model = "int: size; 1..3: k; int: own = size; var 1..2: x;";
    for (data, expected) in [
        ("k = 1", ["`size` has no value", "m.mzn:1:6"]),
        ("k = 1; sise = 1", ["did you mean `size`", "-D:1:8"]),
        ("k = 1; size = 1; k = 1", ["`k` is given twice", "-D:1:18"]),
        (
            "k = 1; size = 1; own = 1",
            ["the model defines it", "-D:1:18"],
        ),
        ("size = 1; k = 5", ["`k` has the value 5", "-D:1:11"]),
        (
            "size = k + 1; k = own",
            ["`size` depends on itself, through `k`", "-D:1:1"],
        ),
        ("size = 1; k = x", ["cannot use `x`", "-D:1:15"]),
        (
            "size = 0; k = 1 +\r\n 1 div size",
            ["for `k`: division by zero", "-D:2:2"],
        ),
        ("size = 0; k = 1 + sze", ["`sze`", "-D:1:19"]),
    ] {
        assert_error(model, data, &expected);
    }
    assert_error("array[1..2] of float: a;", "a = [1,5, 2,5]", &["`1.5`"]);
    assert_error(
        "enum A; enum B;",
        "A = {x}; B = {x}",
        &["`x` is defined twice"],
    );
}

#[test]
fn a_chain_of_parameters_is_limited() {
    let model = |length| String::from_iter((0..=length).map(|at| format!("int: p{at};")));
    let data = |length| {
        let chain = (0..length).map(|at| format!("p{at} = p{} + 0;", at + 1));
        String::from_iter(chain) + &format!("p{length} = 1")
    };
    assert_eq!(text(&model(20), &data(20)), "");
    assert_error(
        &model(300),
        &data(300).replace(" + 0", ""),
        &["a chain of 200"],
    );
}

const SHOWN: &str = r#"
    enum Color = {R, G};
    array[Color] of var 1..1: 'a b';
    record(var opt Color: c, int: n): r :: output = (c: G, n: 2);
    var 1..3: x;
    var 1..1: hidden :: no_output;
    solve maximize x + 1;
    output ["x is \(x)"];"#;

fn in_mode(mode: OutputMode) -> Settings {
    let mut settings = Settings::default();
    (settings.output_mode, settings.output_objective) = (mode, true);
    settings
}

#[test]
fn each_mode_prints_as_minizinc_does() {
    let text = |mode| solve(SHOWN, in_mode(mode)).unwrap().text().to_owned();
    assert_eq!(text(OutputMode::Item), "x is 3\n");
    assert_eq!(
        text(OutputMode::Dzn),
        "'a b' = [R: 1, G: 1];\nr = (c: G, n: 2);\nx = 3;\n_objective = 4;\n"
    );
    assert_eq!(
        text(OutputMode::Json),
        r#"{
  "a b" : [1, 1],
  "r" : {"c": {"e":"G"}, "n": 2},
  "x" : 3,
  "_objective" : 4
}
"#
    );
}

#[test]
fn only_what_the_text_needs_is_marked() {
    let program =
        compile("var 1..2: x; var 1..2: y; int: z :: output_only = fix(y); output [show(z)];");
    let marked = |mode| {
        let (mut instance, mut bytes) = (program.run(in_mode(mode)).unwrap(), Vec::new());
        let flat = instance.flatten().unwrap();
        flat.write(Format::FlatZinc, &mut bytes).unwrap();
        let flatzinc = String::from_utf8(bytes).unwrap();
        [" x ::output_var", " y ::output_var"].map(|mark| flatzinc.contains(mark))
    };
    assert_eq!(marked(OutputMode::Item), [false, true]);
    assert_eq!(marked(OutputMode::Dzn), [true, true]);
}

#[test]
fn annotations_are_shown_with_their_arguments() {
    let model = r#"annotation tag(string: s); ann: a = tag("t"); output [show(a)];"#;
    assert_eq!(text(model, ""), "tag(\"t\")\n");
}

#[test]
fn a_solution_reads_back_as_data() {
    let model = "enum E = {a, 'b c'} ++ F(2..3) ++ _(1..1);
        array[E, 0..0] of var E: m; var set of E: s; tuple(var opt 1..2, var bool): t;";
    let fixed =
        format!("{model} constraint forall(e in E)(m[e, 0] = e) /\\ s = E /\\ t = (<>, true);");
    let expected = text(&fixed, "");
    assert_eq!(text(model, &expected), expected);
    let json = solve(&fixed, in_mode(OutputMode::Json)).unwrap();
    let again = solve(model, with([Data::Json(json.text().into())]));
    assert_eq!(again.unwrap().text(), expected);
}

#[test]
fn rust_values_go_in_and_come_out() {
    let model = "enum Color; array[Color, 0..1] of int: a; set of Color: s; record(opt int: n): r;
        array[Color, 0..1] of var int: b :: output = a; var set of Color: t :: output = s;
        record(var opt int: n): q :: output = r; var Color: c; solve maximize c;";
    let record = BTreeMap::from([("n".to_owned(), None::<i64>)]);
    let mut settings = in_mode(OutputMode::Dzn);
    settings.data = vec![
        Data::value("Color", &["R", "G"]).unwrap(),
        Data::value("a", &[[1, 2], [3, 4]]).unwrap(),
        Data::value("s", &BTreeSet::from(["G"])).unwrap(),
        Data::value("r", &record).unwrap(),
    ];
    let solution = solve(model, settings).unwrap();
    assert_eq!(
        solution.get::<[[i64; 2]; 2]>("b").unwrap(),
        [[1, 2], [3, 4]]
    );
    assert_eq!(solution.get::<Vec<String>>("t").unwrap(), ["G"]);
    assert_eq!(solution.get::<BTreeMap<_, _>>("q").unwrap(), record);
    assert_eq!(solution.get::<String>("c").unwrap(), "G");
    assert_eq!(solution.get::<i64>("c").unwrap(), 2);
    assert_eq!(solution.get::<i64>("_objective").unwrap(), 2);
    assert!(solution.get::<bool>("c").is_err() && solution.get::<i64>("a").is_err());
}
