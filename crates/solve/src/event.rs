//! What a solver says while it runs, and how a run ends.

use microzinc_flatzinc::Model;
use microzinc_values::Datum;

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Solution(Solution),
    /// A line for standard output that starts with `%`, such as a statistic.
    Comment(String),
    /// A line that an external solver wrote to its standard error.
    Log(String),
    /// Something that the user should know about the run or its answer.
    Warning(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    /// For each output of the model, the value of each of its terms.
    pub outputs: Vec<Vec<Datum>>,
    /// An external solver tells it only if the objective is among the outputs.
    pub objective: Option<Datum>,
}

impl Solution {
    pub(crate) fn of_outputs(model: &Model, outputs: Vec<Vec<Datum>>) -> Self {
        let objective = model.goal.objective().and_then(|objective| {
            let terms = model.outputs.iter().flat_map(|output| &output.terms);
            let mut pairs = terms.zip(outputs.iter().flatten());
            Some(pairs.find(|pair| *pair.0 == objective)?.1.clone())
        });
        Self { outputs, objective }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// There was a solution, and there may be more or better ones.
    Satisfied,
    /// Every solution was given, or the last one is optimal.
    Complete,
    Unsatisfiable,
    Unbounded,
    UnsatisfiableOrUnbounded,
    /// The search ended early, without a solution.
    Unknown,
}

const MARKERS: [(Status, &str); 5] = [
    (Status::Complete, "=========="),
    (Status::Unsatisfiable, "=====UNSATISFIABLE====="),
    (Status::Unbounded, "=====UNBOUNDED====="),
    (
        Status::UnsatisfiableOrUnbounded,
        "=====UNSATorUNBOUNDED=====",
    ),
    (Status::Unknown, "=====UNKNOWN====="),
];

impl Status {
    /// The line that says so after the solutions. `Satisfied` has none.
    pub fn marker(self) -> Option<&'static str> {
        MARKERS.iter().find(|row| row.0 == self).map(|row| row.1)
    }

    pub(crate) fn of_marker(line: &str) -> Option<Self> {
        MARKERS.iter().find(|row| row.1 == line).map(|row| row.0)
    }
}
