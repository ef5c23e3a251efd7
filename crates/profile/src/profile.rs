//! A finished profile, and the ways to write it.

use std::io;
use std::time::Duration;

use microzinc_bytecode::Program;

use crate::tally::Tally;
use crate::tree::{Costs, Tree};
use crate::{flame, json, opcodes, table};

/// Where a run spent its time, instructions and constraints.
pub struct Profile<'p> {
    pub(crate) program: &'p Program,
    pub(crate) tree: Tree,
    pub(crate) pairs: Vec<u64>,
    pub(crate) peaks: Peaks,
    pub(crate) stages: Vec<(&'static str, Duration)>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Peaks {
    pub heap_bytes: usize,
    pub register_bytes: usize,
    pub call_depth: usize,
    pub store_bytes: usize,
}

/// A way to write a profile.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Report {
    /// The heaviest source lines and functions.
    #[default]
    Table,
    /// The commonest opcodes and pairs of opcodes.
    Opcodes,
    /// The disassembly, with a count and a time before each instruction.
    Disassembly,
    /// Every figure, for programs to read.
    Json,
    /// One line for each stack of calls, as flame graph tools take them.
    Folded,
    /// A flame graph.
    Svg,
}

/// What makes a line heavy: what tables are ranked by, and flames are as wide as.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Weight {
    /// Sampled time.
    #[default]
    Time,
    /// Instructions run.
    Instructions,
    /// Constraints made.
    Constraints,
}

impl Weight {
    pub(crate) fn of(self, costs: &Costs) -> u64 {
        match self {
            Self::Time => costs.nanoseconds / 1000,
            Self::Instructions => costs.instructions,
            Self::Constraints => costs.constraints.made,
        }
    }

    pub(crate) fn unit(self) -> &'static str {
        match self {
            Self::Time => "µs",
            Self::Instructions => "instructions",
            Self::Constraints => "constraints",
        }
    }
}

/// With less sampled time than this, instructions rank more truly.
const LEAST_TIME: Duration = Duration::from_millis(5);

impl Profile<'_> {
    /// Writes a report. A run that is too short for its time to be told is weighed by instructions.
    pub fn write(&self, report: Report, weight: Weight, mut out: impl io::Write) -> io::Result<()> {
        let tally = Tally::of(self);
        let is_brief = Duration::from_nanos(tally.total.nanoseconds) < LEAST_TIME;
        let weight = if weight == Weight::Time && is_brief {
            Weight::Instructions
        } else {
            weight
        };
        let text = match report {
            Report::Table => table::overview(self, tally, weight),
            Report::Opcodes => opcodes::table(self, &tally),
            Report::Disassembly => opcodes::disassembly(self, &tally),
            Report::Json => format!("{:#}\n", json::document(self, tally)),
            Report::Folded => flame::folded(self, weight),
            Report::Svg => flame::svg(self, weight)?,
        };
        out.write_all(text.as_bytes())
    }
}
