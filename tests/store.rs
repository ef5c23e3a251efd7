//! The store's random programs, on real solvers.
//!
//! `UZN_CASES` sets how many, and `UZN_FIRST_CASE` the first seed.

#[path = "../crates/store/tests/random/generate.rs"]
mod generate;
#[path = "../crates/store/tests/random/meaning.rs"]
mod meaning;
#[path = "../crates/store/tests/random/program.rs"]
mod program;

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;

use generate::{Generator, cases};
use meaning::Solutions;
use microzinc_flatzinc::{Builtin, Format, Kind, Model};
use microzinc_solve::{Event, Solver, Status};
use microzinc_store::Options;

fn solutions(solver: &Solver, model: &Model) -> Result<Solutions, String> {
    let mut options = microzinc_solve::Options::default();
    options.all_solutions = true;
    let mut found = Solutions::new();
    let status = solver.solve(model, &options, &AtomicBool::new(false), |event| {
        if let Event::Solution(solution) = event {
            found.insert(
                solution
                    .outputs
                    .concat()
                    .iter()
                    .map(meaning::show)
                    .collect(),
            );
        }
        ControlFlow::Continue(())
    });
    match status {
        Ok(Status::Complete | Status::Unsatisfiable) => Ok(found),
        Ok(status) => Err(format!("{status:?}")),
        Err(error) => Err(error.to_string()),
    }
}

/// Compares each program with brute force. Every fourth is not simplified.
fn compare(solver: &Solver, seeds: impl Iterator<Item = u64>, is_allowed: fn(Builtin) -> bool) {
    let mut failures = Vec::new();
    for seed in seeds {
        let program = Generator::new(seed, is_allowed).program();
        let model = program.flatten(Options {
            simplify: seed % 4 != 0,
            ..Options::default()
        });
        let (found, expected) = (solutions(solver, &model), meaning::solutions(&program));
        if found.as_ref() != Ok(&expected) {
            let mut text = Vec::new();
            model.write(Format::FlatZinc, &mut text).unwrap();
            failures.push(format!(
                "case {seed}:\n{}found {found:?}\nexpected {expected:?}",
                String::from_utf8_lossy(&text)
            ));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

/// Solvers search floats by intervals, so their solutions cannot be listed.
fn is_discrete(builtin: Builtin) -> bool {
    builtin
        .parameters()
        .iter()
        .all(|parameter| parameter.kind != Kind::Float)
}

#[test]
#[cfg(feature = "embedded")]
fn the_embedded_solver_finds_every_solution() {
    compare(&Solver::embedded(), cases(400), is_discrete);
}

#[test]
fn gecode_finds_every_solution() {
    let Ok(gecode) = Solver::find("gecode") else {
        assert!(std::env::var_os("CI").is_none(), "Gecode is not installed");
        return eprintln!("skipped: Gecode is not installed");
    };
    // These come near its faults in `int_lin_ne_reif`, `int_mod` and `set_card`.
    let seeds = cases(200).chain([14660, 31872, 81148, 84136]);
    // Gecode 6.2 has no `int_pow`, and orders sets in a way of its own.
    compare(&gecode, seeds, |builtin| {
        let is_missing = ["int_pow", "set_le", "set_lt"]
            .iter()
            .any(|name| builtin.name().starts_with(name));
        is_discrete(builtin) && !is_missing
    });
}
