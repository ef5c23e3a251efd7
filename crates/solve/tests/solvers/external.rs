//! External solvers: shell scripts that behave well and badly, and Gecode.

use std::fs;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use microzinc_flatzinc::{Domain, Goal, Kind, Model, Output};
use microzinc_solve::{Event, Options, Solver, Status};
use microzinc_values::Datum;
use tempfile::TempDir;

use crate::{Run, all, shown};

struct Mock {
    folder: TempDir,
    solver: Solver,
}

impl Mock {
    /// The script runs in the mock's folder, and may call `give N` to print a solution.
    fn new(flags: &[&str], script: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let prelude = r#"cd "$0"; give() { echo "x = $1;"; echo ----------; }; "#;
        let config = serde_json::json!({
            "id": "org.example.mock",
            "executable": ["sh", "-c", prelude.to_owned() + script, folder.path()],
            "mznlib": "library",
            "stdFlags": flags,
        });
        let path = folder.path().join("mock.msc");
        fs::write(&path, config.to_string()).unwrap();
        let solver = Solver::find(path.to_str().unwrap()).unwrap();
        Self { folder, solver }
    }

    fn run(&self, options: &Options) -> Run {
        Run::new(&self.solver, &model(), options)
    }

    fn note(&self, name: &str) -> String {
        let text = fs::read_to_string(self.folder.path().join(name)).unwrap();
        text.trim().to_owned()
    }
}

fn model() -> Model {
    let mut model = Model::default();
    shown(&mut model, "x", Domain::Int(&[[1, 3]]));
    model
}

#[test]
fn only_flags_that_the_solver_takes_are_passed() {
    let mock = Mock::new(&["-a", "-r"], r#"echo "$@" > arguments; give 1"#);
    let mut options = all();
    options.seed = Some(7);
    options.free_search = true;
    options.solver_flags = vec!["-restart".into(), "luby".into()];
    let run = mock.run(&options);
    assert_eq!(run.summary(), (Status::Satisfied, vec![1]));
    assert!(
        mock.note("arguments")
            .starts_with("-a -r 7 -restart luby /")
    );
    let warning = "the solver `org.example.mock` does not take `-f`";
    assert_eq!(run.others, [Event::Warning(warning.into())]);
    let library = mock.folder.path().join("library");
    assert_eq!(Path::new(mock.solver.library()), library);
}

#[test]
fn comments_and_the_log_pass_through() {
    let script = "echo '%%%mzn-stat: nodes=1'; echo hello >&2; echo =====UNSATISFIABLE=====";
    let run = Mock::new(&[], script).run(&Options::default());
    assert_eq!(run.summary(), (Status::Unsatisfiable, vec![]));
    let comment = Event::Comment("%%%mzn-stat: nodes=1".into());
    assert!(run.others.contains(&comment) && run.others.contains(&Event::Log("hello".into())));
}

#[test]
fn a_limit_on_solutions_is_kept_for_a_solver_without_one() {
    let mock = Mock::new(&["-a"], "give 1; give 2; give 3; echo ==========; sleep 60");
    let mut options = Options::default();
    options.solution_limit = Some(2);
    assert_eq!(
        mock.run(&options).summary(),
        (Status::Satisfied, vec![1, 2])
    );
}

#[test]
fn only_the_best_solution_is_given_unless_all_are_wanted() {
    let mut model = model();
    model.goal = Goal::Maximize(model.outputs[0].terms[0]);
    let mock = Mock::new(&["-a"], "give 1; give 3; echo ==========");
    let summary = |options| Run::new(&mock.solver, &model, &options).summary();
    assert_eq!(summary(Options::default()), (Status::Complete, vec![3]));
    assert_eq!(summary(all()), (Status::Complete, vec![1, 3]));
}

#[test]
fn a_stop_leaves_no_process_and_no_file() {
    let script = r#"trap '' INT; echo "$2" > input; mkfifo alive
        (echo; exec sleep 600) > alive & give 1; wait"#;
    let mock = Mock::new(&["-a"], script);
    let (stop, mut alive) = (AtomicBool::new(false), None);
    let status = mock.solver.solve(&model(), &all(), &stop, |_| {
        assert!(Path::new(&mock.note("input")).exists());
        alive = fs::File::open(mock.folder.path().join("alive")).ok();
        stop.store(true, Ordering::Relaxed);
        ControlFlow::Continue(())
    });
    assert_eq!(status.unwrap(), Status::Satisfied);
    assert!(!Path::new(&mock.note("input")).exists());
    // The pipe ends only when the solver's own child has.
    assert_eq!(std::io::read_to_string(alive.unwrap()).unwrap(), "\n");
}

#[test]
fn a_deadline_ends_a_solver_that_knows_of_none() {
    let mut options = Options::default();
    options.deadline = Some(Instant::now() + Duration::from_millis(50));
    let run = Mock::new(&[], "printf 'x = '; sleep 600").run(&options);
    assert_eq!(run.summary(), (Status::Unknown, vec![]));
}

#[test]
fn a_solver_that_misbehaves_is_an_error() {
    for (script, complaint) in [
        ("exit 3", "failed (exit status: 3)"),
        ("give 1; kill -9 $$", "failed (signal: 9"),
        ("echo =====ERROR=====", "reported an error"),
        ("yes 'Hello, world'", r#"solution: "Hello, world""#),
        ("echo word", r#"solution: "word""#),
        ("give true", r#"solution: "x = true;""#),
        ("echo 'x = 1;'", "stopped in the middle of a solution"),
        ("echo ----------", "left `x` out of a solution"),
    ] {
        let error = Mock::new(&[], script).run(&Options::default()).error();
        assert!(error.contains(complaint), "{script}: {error}");
    }
}

#[test]
fn a_missing_executable_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("gone.msc");
    fs::write(&path, r#"{"id": "gone", "executable": "./fzn-gone"}"#).unwrap();
    let solver = Solver::find(path.to_str().unwrap()).unwrap();
    let error = Run::new(&solver, &model(), &all()).error();
    assert!(error.starts_with("cannot start the solver") && error.contains("fzn-gone"));
}

#[test]
fn values_are_read_in_every_form() {
    let mut model = Model::default();
    shown(&mut model, "f", Domain::Float([0.0, 9.0]));
    let set = model.add_variable(Domain::Set(&[[-1, 5]]));
    model.outputs.push(Output {
        name: "s".into(),
        kind: Kind::Set,
        index_sets: vec![[1, 2], [0, 1]],
        terms: vec![set; 4],
    });
    let script = r"printf 'own = 1; f = 1e0..2.0; %% so\r\n'
        printf 's = array2d(1..2, 0..1, [{}, {3, 1},\n-1..2, 1..1 union 4..5]);\n----------'";
    let run = Run::new(&Mock::new(&[], script).solver, &model, &Options::default());
    let sets = [
        vec![],
        vec![[1, 1], [3, 3]],
        vec![[-1, 2]],
        vec![[1, 1], [4, 5]],
    ];
    assert_eq!(run.solutions[0][0], Datum::Float(1.5));
    assert_eq!(run.solutions[0][1..], sets.map(Datum::IntSet));
}

#[test]
fn gecode_gives_all_solutions() {
    let Ok(gecode) = Solver::find("gecode") else {
        assert!(std::env::var_os("CI").is_none(), "Gecode is missing");
        return eprintln!("skipped: Gecode is missing");
    };
    let run = Run::new(&gecode, &model(), &all());
    assert_eq!(run.summary(), (Status::Complete, vec![1, 2, 3]));
}
