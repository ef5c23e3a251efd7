//! Runs external and embedded solvers on a flat model.
//!
//! Either kind works away from the caller's thread and reports to one [`relay`], which applies
//! the options. So they mean the same for every solver, and none can outstay a time limit.

mod dimacs;
#[cfg(feature = "embedded")]
mod embedded;
mod error;
mod event;
mod external;
mod linear;
mod options;
mod relay;

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;

use microzinc_flatzinc::Model;

pub use dimacs::Cnf;
pub use error::Error;
pub use event::{Event, Solution, Status};
use external::Config;
pub use external::find_library;
pub use options::Options;
use relay::Relay;

/// The id of the embedded solver, and the name of its MiniZinc library.
const EMBEDDED: &str = "embedded";

/// A solver that can be run any number of times. The default is the embedded one.
#[derive(Clone, Debug, Default)]
pub struct Solver {
    external: Option<Config>,
}

impl Solver {
    /// Huub and microlp, within this process.
    pub fn embedded() -> Self {
        Self::default()
    }

    /// A solver by the id, last part of the id or tag in its `.msc` file, with `@version` if that
    /// matters; or by the path of that file; or `embedded`.
    pub fn find(name: &str) -> Result<Self, Error> {
        let external = (name != EMBEDDED).then(|| external::find(name));
        let external = external.transpose()?;
        Ok(Self { external })
    }

    pub fn is_embedded(&self) -> bool {
        self.external.is_none()
    }

    pub fn id(&self) -> &str {
        self.external.as_ref().map_or(EMBEDDED, |config| &config.id)
    }

    /// Its MiniZinc library as `-G` would name it: `std`, `embedded`, or something that
    /// [`find_library`] finds.
    pub fn library(&self) -> &str {
        self.external.as_ref().map_or(EMBEDDED, Config::library)
    }

    /// Solves a model, and passes on what the solver says as it says it.
    ///
    /// The search ends early at the deadline, when `stop` is set, or when `on_event` breaks. Once
    /// this returns, no process or file of the solver's is left.
    pub fn solve(
        &self,
        model: &Model,
        options: &Options,
        stop: &AtomicBool,
        mut on_event: impl FnMut(Event) -> ControlFlow<()>,
    ) -> Result<Status, Error> {
        if model.inconsistency.is_some() {
            return Ok(Status::Unsatisfiable);
        }
        let mut relay = Relay::new(model.goal, options, stop, &mut on_event);
        let outcome = match &self.external {
            Some(config) => external::solve(config, model, options, &mut relay),
            #[cfg(feature = "embedded")]
            None => embedded::solve(model, options, &mut relay),
            #[cfg(not(feature = "embedded"))]
            None => Err(Error::NoEmbeddedSolver),
        };
        let status = relay.finish();
        outcome.map(|()| status)
    }
}
