//! The embedded solver on what small random models do not reach.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};

use microzinc_flatzinc::Builtin::{self, *};
use microzinc_flatzinc::{Annotation, Arg, Domain, Goal, Kind, Model, Predicate, Term};
use microzinc_solve::{Event, Options, Solver, Status};
use microzinc_values::Datum;
use microzinc_values::ranges::ALL;

use crate::{Run, all, shown};

fn run(model: &Model, options: &Options) -> Run {
    Run::new(&Solver::embedded(), model, options)
}

fn int(value: i64) -> Term {
    Term::int(value).unwrap()
}

fn post<const N: usize>(model: &mut Model, builtin: Builtin, terms: [Term; N]) {
    model.add_constraint(Predicate::Builtin(builtin), &terms.map(Arg::Term));
}

fn post_sum(model: &mut Model, builtin: Builtin, factors: &[Term], terms: &[Term], total: Term) {
    let arguments = [Arg::Array(factors), Arg::Array(terms), Arg::Term(total)];
    model.add_constraint(Predicate::Builtin(builtin), &arguments);
}

fn label(model: &mut Model, x: Term, choice: &str) {
    let terms = Annotation::Array(vec![Annotation::Term(Kind::Int, x)]);
    let arguments = vec![
        terms,
        Annotation::atom("first_fail"),
        Annotation::atom(choice),
    ];
    model.search = vec![Annotation::Call("int_search".into(), arguments)];
}

fn warns(run: &Run, words: &str) -> bool {
    let mut events = run.others.iter();
    events.any(|event| matches!(event, Event::Warning(text) if text.contains(words)))
}

fn unbounded<const N: usize>(model: &mut Model) -> [Term; N] {
    std::array::from_fn(|at| shown(model, &format!("x{at}"), Domain::Int(&[ALL])))
}

#[test]
fn assumed_bounds_are_owned_up_to() {
    let mut model = Model::default();
    let xy: [_; 2] = unbounded(&mut model);
    post_sum(&mut model, IntLinEq, &[1, 1].map(int), &xy, int(10));
    post_sum(&mut model, IntLinEq, &[1, -1].map(int), &xy, int(2));
    let run = run(&model, &all());
    assert_eq!(run.summary(), (Status::Complete, vec![6]));
    assert!(warns(&run, "only up to about ±2147483647"));
}

#[test]
fn a_declared_bound_is_cut_no_more_than_it_must_be() {
    let mut model = Model::default();
    model.goal = Goal::Maximize(shown(&mut model, "x", Domain::Int(&[[0, 1 << 62]])));
    let run = run(&model, &Options::default());
    assert_eq!(run.summary(), (Status::Complete, vec![(1 << 61) - 1]));
    assert!(warns(&run, "only up to"));
}

#[test]
fn inferred_bounds_need_no_warning() {
    let mut model = Model::default();
    let [square, x] = unbounded(&mut model);
    post(&mut model, IntTimes, [x, x, square]);
    post(&mut model, IntLe, [int(-1_000_000), x]);
    post(&mut model, IntLt, [x, int(5)]);
    model.goal = Goal::Maximize(square);
    let run = run(&model, &Options::default());
    assert_eq!(run.summary(), (Status::Complete, vec![1_000_000_000_000]));
    assert_eq!(run.others, []);
}

#[test]
fn parity_refutes_a_sum_at_once() {
    let mut model = Model::default();
    let terms: [_; 3] = unbounded(&mut model);
    post_sum(&mut model, IntLinEq, &[int(2); 3], &terms, int(3));
    assert_eq!(run(&model, &all()).summary().0, Status::Unsatisfiable);
}

#[test]
fn search_annotations_give_the_order() {
    for (choice, order) in [
        ("indomain_min", [1, 2, 3, 8, 9]),
        ("indomain_reverse_split", [9, 8, 3, 2, 1]),
        ("indomain_median", [3, 2, 8, 1, 9]),
        ("indomain_novel", [1, 2, 3, 8, 9]),
    ] {
        let mut model = Model::default();
        let x = shown(&mut model, "x", Domain::Int(&[[1, 3], [8, 9]]));
        label(&mut model, x, choice);
        let run = run(&model, &all());
        assert_eq!(run.summary(), (Status::Complete, order.to_vec()));
        assert_eq!(warns(&run, choice), choice == "indomain_novel");
    }
}

#[test]
fn halving_a_wide_domain_keeps_the_order() {
    for (choice, order) in [
        ("indomain_min", [502, 1502, 2502]),
        ("indomain_max", [2502, 1502, 502]),
    ] {
        let mut model = Model::default();
        let x = shown(&mut model, "x", Domain::Int(&[[0, 3000]]));
        let [y, z] = [[0, 3000], [0, 3]].map(|it| model.add_variable(Domain::Int(&[it])));
        post_sum(
            &mut model,
            IntLinEq,
            &[1, -1000].map(int),
            &[x, z],
            int(502),
        );
        post_sum(&mut model, IntLinEq, &[1, 1].map(int), &[x, y], int(3000));
        label(&mut model, x, choice);
        assert_eq!(
            run(&model, &all()).summary(),
            (Status::Complete, order.to_vec())
        );
    }
}

#[test]
fn a_square_bounds_its_root() {
    let mut model = Model::default();
    let [root] = unbounded(&mut model);
    let square = model.add_variable(Domain::Int(&[[998_002, 1_002_000]]));
    post(&mut model, IntTimes, [root, root, square]);
    label(&mut model, root, "indomain_min");
    let run = run(&model, &all());
    assert_eq!(run.summary(), (Status::Complete, vec![-1000, 1000]));
    assert_eq!(run.others, []);
}

#[test]
fn a_matrix_is_searched_by_row_and_column() {
    let mut model = Model::default();
    let [row, column, index] =
        [[1, 2], [1, 3], [1, 6]].map(|it| shown(&mut model, "x", Domain::Int(&[it])));
    let open = model.add_variable(Domain::Int(&[[6, 7]]));
    let cells = [int(0), int(0), int(7), open, int(0), int(0)];
    post_sum(
        &mut model,
        IntLinEq,
        &[3, 1, -1].map(int),
        &[row, column, index],
        int(3),
    );
    let arguments = [Arg::Term(index), Arg::Array(&cells), Arg::Term(int(7))];
    model.add_constraint(Predicate::Builtin(ArrayVarIntElement), &arguments);
    label(&mut model, row, "indomain_min");
    let found = [[1, 3, 3], [2, 1, 4]].map(|it| it.map(Datum::Int));
    assert_eq!(run(&model, &all()).solutions, found);
}

#[test]
fn a_long_sum_is_the_sum_of_its_parts() {
    let mut model = Model::default();
    let mut terms = vec![shown(&mut model, "total", Domain::Int(&[[-9999, -5996]]))];
    terms.extend((0..6000).map(|_| model.add_variable(Domain::Int(&[[0, 1]]))));
    post_sum(&mut model, IntLinEq, &[int(1); 6001], &terms, int(0));
    label(&mut model, terms[0], "indomain_min");
    let totals = (-6000..=-5996).collect();
    assert_eq!(run(&model, &all()).summary(), (Status::Complete, totals));
}

#[test]
fn a_stop_ends_an_endless_enumeration_with_statistics() {
    let mut model = Model::default();
    unbounded::<3>(&mut model);
    let mut options = all();
    options.statistics = true;
    let (stop, mut last) = (AtomicBool::new(false), None);
    let status = Solver::embedded().solve(&model, &options, &stop, |event| {
        stop.store(true, Ordering::Relaxed);
        last = Some(event);
        ControlFlow::Continue(())
    });
    assert_eq!(status.unwrap(), Status::Satisfied);
    assert_eq!(last, Some(Event::Comment("%%%mzn-stat-end".into())));
}

#[test]
fn a_mixed_program_is_optimised_or_called_unbounded() {
    let mut model = Model::default();
    let [profit, x, y] = ["profit", "x", "y"]
        .map(|name| shown(&mut model, name, Domain::Float([0.0, f64::INFINITY])));
    let whole = model.add_variable(Domain::Int(&[[0, 100]]));
    post(&mut model, IntToFloat, [whole, x]);
    let factors = [-1.0, 3.0, 1.0].map(Term::float);
    post_sum(
        &mut model,
        FloatLinEq,
        &factors,
        &[profit, x, y],
        Term::float(0.0),
    );
    model.goal = Goal::Maximize(profit);
    assert_eq!(run(&model, &all()).status.unwrap(), Status::Unbounded);

    post_sum(
        &mut model,
        FloatLinLe,
        &[2.0, 1.0].map(Term::float),
        &[x, y],
        Term::float(7.5),
    );
    let run = run(&model, &Options::default());
    assert_eq!(run.solutions, [[10.5, 3.0, 1.5].map(Datum::Float)]);
    assert_eq!(run.status.unwrap(), Status::Complete);
}

#[test]
fn a_nearly_whole_number_does_not_meet_a_strict_comparison() {
    let mut model = Model::default();
    let whole = shown(&mut model, "whole", Domain::Int(&[[-1, 4]]));
    let x = model.add_variable(Domain::Float([-8.0, 8.0]));
    post(&mut model, IntToFloat, [whole, x]);
    post(&mut model, FloatLt, [Term::float(0.0), x]);
    model.goal = Goal::Minimize(whole);
    assert_eq!(run(&model, &all()).summary(), (Status::Complete, vec![1]));
}

#[test]
fn what_is_not_taken_is_named() {
    let mut model = Model::default();
    let x = shown(&mut model, "x", Domain::Float([0.0, 1.0]));
    post(&mut model, FloatSin, [x, x]);
    let error = run(&model, &all()).error();
    assert!(error.contains("`float_sin`") && error.contains("--solver"));
}
