//! Why a solver could not be found or gave no answer.

use std::path::PathBuf;
use std::{fmt, io};

#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// No `.msc` file fits the name. These ids and folders were seen.
    NotFound {
        name: String,
        known: Vec<String>,
        folders: Vec<PathBuf>,
    },
    /// An `.msc` file cannot be read, or describes no FlatZinc solver.
    Config { path: PathBuf, reason: String },
    /// The solver's input could not be written.
    Input(io::Error),
    /// The solver's executable could not be started.
    Start { program: PathBuf, cause: io::Error },
    /// The solver crashed, reported an error, or gave an answer that makes no sense.
    Failed { solver: String, reason: String },
    /// The embedded solver does not take a constraint or a variable with this origin.
    Unsupported { what: String, origin: u32 },
    /// The crate was built without its `embedded` feature.
    NoEmbeddedSolver,
}

const ADVICE: &str = "choose another solver with `--solver`";

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotFound {
                name,
                known,
                folders,
            } => {
                let folders: Vec<_> = folders.iter().map(|it| it.to_string_lossy()).collect();
                let (folders, known) = (folders.join(", "), known.join(", "));
                write!(
                    f,
                    "there is no solver `{name}`; the solvers are {known} \
                     (`.msc` files are looked for in {folders})"
                )
            }
            Self::Config { path, reason } => {
                write!(f, "solver configuration {}: {reason}", path.display())
            }
            Self::Input(cause) => write!(f, "cannot write the solver's input: {cause}"),
            Self::Start { program, cause } => {
                write!(f, "cannot start the solver {}: {cause}", program.display())
            }
            Self::Failed { solver, reason } => write!(f, "the solver `{solver}` {reason}"),
            Self::Unsupported { what, .. } => {
                write!(f, "the embedded solver does not take {what}; {ADVICE}")
            }
            Self::NoEmbeddedSolver => write!(f, "this build has no embedded solver; {ADVICE}"),
        }
    }
}

impl std::error::Error for Error {}
