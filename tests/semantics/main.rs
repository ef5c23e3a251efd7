//! Random well-typed programs must mean the same to the VM as to a plain reference evaluator.
//!
//! Each reaches the VM twice: as a nested tree by way of a `.uzb`, and as the printer's text.

mod constraints;
mod generate;
#[path = "../property/mod.rs"]
mod property;
mod reference;
mod tree;
mod value;

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use bumpalo::Bump;
use microzinc::{Compiler, Error, Format, Message, Program, Settings, Source};
use microzinc_ir::checked;

use constraints::{canonical, constraints_in, spell};
use generate::{DOMAIN, Kind};
use reference::Reference;
use value::{Fault, Value};

/// Compares each form of a seed's program with what `expect` makes of it, if it makes anything.
fn compare<T>(
    usual: std::ops::Range<u64>,
    kind: Kind,
    expect: impl Fn(&checked::Program) -> Option<T> + Sync,
    judge: impl Fn(&Program, &T) -> Result<(), String> + Sync,
) {
    let trial = |seed| {
        let arena = Bump::new();
        let checked = microzinc_frontend::check(&generate::program(&arena, seed, kind));
        let checked = checked.map_err(|errors| format!("it is ill-typed: {errors:?}"))?;
        let Some(expected) = expect(&checked) else {
            return Ok(false);
        };
        let text = microzinc_frontend::print(&checked);
        let bytecode = microzinc_compiler::compile(checked, Default::default(), Default::default());
        let loaded = Program::from_bytes(&bytecode.unwrap().to_bytes());
        let printed = Compiler::default().compile([Source::new("random.uzn", &text)]);
        let mut flat = Vec::new();
        for (form, program) in [("text", printed), ("bytecode", loaded)] {
            let report = |fault| format!("as {form}: {fault}\n{text}");
            let program = program.map_err(|error| report(error.to_string()))?;
            judge(&program, &expected).map_err(report)?;
            flat.push(flatzinc(&program, Settings::default()).ok());
        }
        if flat[0] != flat[1] {
            return Err(format!("its text gives other FlatZinc\n{text}"));
        }
        Ok(true)
    };
    stacker::grow(256 << 20, || property::for_seeds(usual, trial));
}

fn flatzinc(program: &Program, settings: Settings) -> Result<String, Error> {
    let mut text = Vec::new();
    program
        .run(settings)?
        .flatten()?
        .write(Format::FlatZinc, &mut text)
        .unwrap();
    Ok(String::from_utf8(text).unwrap())
}

/// Runs without simplification, and checks the result, or that there is none, and the trace.
fn expect_run(
    (expected, expected_trace): &(Option<String>, String),
    run: impl FnOnce(Settings) -> Result<String, Error>,
) -> Result<(), String> {
    let trace = Arc::new(Mutex::new(String::new()));
    let heard = trace.clone();
    let mut settings = Settings::default();
    settings.simplify = false;
    settings.listener = Arc::new(move |message| {
        if let Message::Trace(text) = message {
            *heard.lock().unwrap() += &text;
        }
    });
    let (found, trace) = (run(settings), trace.lock().unwrap());
    let is_malformed = found
        .as_ref()
        .is_err_and(|error| error.to_string().contains("malformed"));
    if found.as_ref().ok() == expected.as_ref() && *trace == *expected_trace && !is_malformed {
        return Ok(());
    }
    Err(format!(
        "expected {expected:?} after {expected_trace:?}, found {found:?} after {trace:?}"
    ))
}

/// The reference's result in words, or `None` for an error, and its trace.
fn reference_run(
    program: &checked::Program,
    describe: impl Fn(&Reference, Value) -> String,
) -> Option<(Option<String>, String)> {
    let mut reference = Reference::new(program, Vec::new());
    match reference.run() {
        Err(Fault::Abandoned) => None,
        outcome => Some((
            outcome.ok().map(|value| describe(&reference, value)),
            reference.trace,
        )),
    }
}

#[test]
fn values_errors_and_traces_agree() {
    compare(
        0..500,
        Kind::Value,
        |program| {
            reference_run(program, |_, value| {
                microzinc_values::show(&value.to_datum())
            })
        },
        |program, expected| {
            expect_run(expected, |settings| {
                Ok(program.run(settings)?.value().unwrap().into())
            })
        },
    );
}

#[test]
fn the_same_constraints_are_collected() {
    let describe = |reference: &Reference, _| {
        let needed = reference.needed().into_iter();
        canonical(needed.map(|posted| format!("{}({})", posted.name, spell(&posted.arguments))))
    };
    compare(
        0..300,
        Kind::Natives,
        |program| reference_run(program, describe),
        |program, expected| {
            expect_run(expected, |settings| {
                Ok(canonical(constraints_in(&flatzinc(program, settings)?)))
            })
        },
    );
}

#[test]
#[cfg_attr(not(feature = "embedded"), ignore = "it needs the embedded solver")]
fn arithmetic_and_logic_have_the_same_solutions() {
    let brute_force = |program: &checked::Program| {
        let values = || DOMAIN[0]..=DOMAIN[1];
        let mut solutions = BTreeSet::new();
        for (x, y) in values().flat_map(|x| values().map(move |y| (x, y))) {
            for b in [false, true] {
                let assignment = vec![Value::Int(x), Value::Int(y), Value::Bool(b)];
                match Reference::new(program, assignment).run() {
                    Ok(_) => drop(solutions.insert(format!("x = {x}; y = {y}; b = {b};"))),
                    Err(Fault::Failure) => {}
                    Err(_) => return None,
                }
            }
        }
        Some(solutions)
    };
    compare(
        0..300,
        Kind::Arithmetic,
        brute_force,
        property::expect_solutions,
    );
}
