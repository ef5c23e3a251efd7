//! Which constraints a model is flattened to.

use microzinc_minizinc::SolverLibrary;

use crate::{Error, Solver};

/// A solver's library: the constraints that are kept whole, and not decomposed.
///
/// The default is portable: standard FlatZinc, besides the model's own native predicates.
#[derive(Clone, Debug, Default)]
pub struct Target {
    pub(crate) library: SolverLibrary,
    /// The id of the one solver that takes the result.
    pub(crate) solver: Option<String>,
}

impl Target {
    /// A library by its name, as `-G` gives it: `std`, `embedded`, a folder of MiniZinc's
    /// installation, or a path.
    pub fn library(name: &str) -> Result<Self, Error> {
        let library = match name {
            "std" => SolverLibrary::None,
            "embedded" => SolverLibrary::Embedded(name.to_owned()),
            _ => SolverLibrary::Folder(
                microzinc_solve::find_library(name)
                    .ok_or_else(|| Error::new(format!("there is no solver library `{name}`")))?,
            ),
        };
        Ok(Self {
            library,
            solver: None,
        })
    }

    /// For one solver, with its own library unless another is named.
    pub fn solver(solver: &Solver, library: Option<&str>) -> Result<Self, Error> {
        let Self { library, .. } = Self::library(library.unwrap_or(solver.0.library()))?;
        let is_portable = matches!(library, SolverLibrary::None);
        Ok(Self {
            library,
            solver: (!is_portable).then(|| solver.0.id().to_owned()),
        })
    }
}
