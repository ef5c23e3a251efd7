//! Runs a program under the profiler.

use std::time::Instant;

use microzinc_profile::Collector;
pub use microzinc_profile::{Profile, Report, Weight};

use crate::casper::Tree;
use crate::output::Output;
use crate::run::{self, Ending};
use crate::{Error, Program, Settings};

impl Program {
    /// Runs the program on some data, and tells where its time, instructions and constraints went.
    ///
    /// A run that is stopped gives its profile so far, beside the error that says where it was.
    pub fn profile(&self, settings: &Settings) -> Result<(Profile<'_>, Option<Error>), Error> {
        let start = Instant::now();
        let mut machine = run::machine(self, settings, Collector::new(&self.bytecode))?;
        Tree::attach(&mut machine);
        let ending = match run::evaluate(&mut machine, settings) {
            Err(error) if !error.is_interruption() => return Err(error),
            ending => ending,
        };
        let mut stages = vec![("with data and profiler", start.elapsed())];
        let mut model = None;
        if let Ok(Ending::Model) = ending {
            let start = Instant::now();
            Output::mark(
                &mut machine,
                settings.output_mode,
                settings.output_objective,
            )
            .map_err(|stop| Error::of_stop(stop, &self.bytecode, &self.bytecode.sources))?;
            model = Some(
                machine
                    .store_mut()
                    .finish()
                    .map_err(|error| Error::new(error.to_string()))?,
            );
            stages.push(("final simplification", start.elapsed()));
        }
        let store_bytes = machine.store().bytes();
        Ok((
            machine
                .into_observer()
                .finish(model.as_ref(), store_bytes, stages),
            ending.err(),
        ))
    }
}
