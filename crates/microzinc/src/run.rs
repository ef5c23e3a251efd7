//! One run of a program on its data, up to a full store.

use std::sync::Arc;

use microzinc_store::{Options, Store, Target};
use microzinc_values::Datum;
use microzinc_vm::{Machine, Observer, Stop};

use crate::bind::{self, Failure};
use crate::casper::Tree;
use crate::{Error, Message, Program, Settings};

/// How a run ends well.
pub(crate) enum Ending {
    /// `main` is a function, and gave this.
    Value(Datum),
    Model,
    /// The run was cut short, as the store says that there is no solution.
    Inconsistent,
}

pub(crate) fn machine<'p, O: Observer>(
    program: &'p Program,
    settings: &Settings,
    observer: O,
) -> Result<Machine<'p, O>, Error> {
    let bytecode = &program.bytecode;
    let mut target = Target::default();
    for name in &bytecode.library.predicates {
        match name.strip_prefix('-') {
            Some(lacking) => target.remove(lacking),
            None => target.add(name),
        }
    }
    let store = Store::new(Options {
        // A search tree reads its bounds from the store.
        simplify: settings.simplify || Tree::predicate_of(bytecode).is_some(),
        target,
    });
    let listener = Arc::clone(&settings.listener);
    let relay = move |message| {
        listener(match message {
            microzinc_vm::Message::Trace(text) => Message::Trace(text),
            microzinc_vm::Message::Warning(warning) => {
                Message::warning(&warning, &bytecode.sources)
            }
        });
    };
    let stop = Arc::clone(&settings.stop);
    Machine::new(bytecode, store, stop, observer, relay)
        .map_err(|stop| Error::of_stop(stop, bytecode, &bytecode.sources))
}

/// Binds the data, and runs the program.
pub(crate) fn evaluate<O: Observer>(
    machine: &mut Machine<'_, O>,
    settings: &Settings,
) -> Result<Ending, Error> {
    let program = machine.program();
    let (mut sources, mut warnings) = (program.sources.clone(), Vec::new());
    let prompt = settings
        .prompt
        .as_deref()
        .filter(|_| Tree::predicate_of(program).is_some());
    let bound = bind::bind(machine, &settings.data, prompt, &mut sources, &mut warnings);
    for warning in &warnings {
        (settings.listener)(Message::warning(warning, &sources));
    }
    let outcome = match bound {
        Ok(()) => machine.run(),
        Err(Failure::Stop(stop)) => Err(stop),
        Err(Failure::Errors(errors)) => return Err(Error::report(&errors, &sources)),
        Err(Failure::Expression(error)) => return Err(Error::of_data_expression(error, &sources)),
    };
    let gives_value = program
        .result()
        .is_some_and(|ty| *ty != microzinc_types::Type::Pred && !ty.has_var());
    match outcome {
        Ok(Some(value)) if gives_value => Ok(Ending::Value(value)),
        Ok(_) => Ok(Ending::Model),
        Err(Stop::Inconsistent(warning)) => {
            (settings.listener)(Message::warning(&warning, &sources));
            Ok(Ending::Inconsistent)
        }
        Err(stop) => Err(Error::of_stop(stop, program, &sources)),
    }
}
