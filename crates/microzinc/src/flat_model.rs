//! The result of flattening.

use std::io;

use microzinc_flatzinc::Model;
use microzinc_solve::Cnf;
use microzinc_store::Statistics;

/// The variables and constraints that a solver takes.
#[derive(Debug)]
pub struct FlatModel {
    pub(crate) model: Model,
    /// Whether the search tree, if the program has one, is still to be explored.
    pub(crate) lacks_tree: bool,
    pub(crate) statistics: Statistics,
}

/// How a flat model is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// FlatZinc, one item a line.
    #[default]
    FlatZinc,
    /// FlatZinc's JSON form.
    Json,
    /// FlatZinc with each definition under its variable, for people to read.
    NanoZinc,
    /// DIMACS CNF, for a model of Booleans. Writing any other fails.
    Dimacs,
}

impl FlatModel {
    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.model.variables.len()
    }

    /// The number of constraints.
    pub fn constraints(&self) -> usize {
        self.model.constraints().len()
    }

    /// Whether flattening alone showed that there is no solution.
    pub fn is_inconsistent(&self) -> bool {
        self.model.inconsistency.is_some()
    }

    /// Its size and what simplification did, by name.
    pub fn statistics(&self) -> impl Iterator<Item = (&'static str, u64)> + use<> {
        let size = [
            ("flatVariables", self.variables() as u64),
            ("flatConstraints", self.constraints() as u64),
        ];
        size.into_iter().chain(self.statistics.entries())
    }

    /// Writes it in large blocks, so `out` needs no buffer.
    pub fn write(&self, format: Format, mut out: impl io::Write) -> io::Result<()> {
        let format = match format {
            Format::FlatZinc => microzinc_flatzinc::Format::FlatZinc,
            Format::Json => microzinc_flatzinc::Format::Json,
            Format::NanoZinc => microzinc_flatzinc::Format::NanoZinc,
            Format::Dimacs => {
                let refusal = |why| io::Error::other(format!("the model is no CNF, as {why}"));
                return Cnf::of(&self.model).map_err(refusal)?.write(out);
            }
        };
        self.model.write(format, &mut out)
    }
}
