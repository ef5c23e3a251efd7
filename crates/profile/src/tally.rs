//! Sums the tree's cells by function, by source line and by instruction.
//!
//! The library's work counts for the user's line that asked for it.

use std::collections::BTreeMap;

use microzinc_bytecode::{FunctionId, Program};
use microzinc_diagnostics::{FileId, Span};

use crate::profile::Profile;
use crate::tree::Costs;

#[derive(Clone, Copy, Default)]
pub(crate) struct Row {
    /// How often a function was called, or how many calls a line made.
    pub calls: u64,
    pub own: Costs,
    /// With all that it called.
    pub total: Costs,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Line {
    file: FileId,
    pub number: usize,
}

/// A function as the user knows it. A MiniZinc function may have several versions in the bytecode.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Definition<'p> {
    pub line: Line,
    pub name: &'p str,
    pub is_synthetic: bool,
}

pub(crate) struct Tally<'p> {
    pub total: Costs,
    pub functions: BTreeMap<Definition<'p>, Row>,
    pub lines: BTreeMap<Line, Row>,
    pub instructions: Vec<Costs>,
}

impl Line {
    pub fn of(span: Span, program: &Program) -> Self {
        Self {
            file: span.file,
            number: program.sources.line_number(span),
        }
    }

    pub fn file(self, program: &Program) -> &str {
        program
            .sources
            .get(self.file)
            .map_or("?", |file| &file.name)
    }

    /// `name:line`, without the file's folder.
    pub fn label(self, program: &Program) -> String {
        let file = self.file(program);
        format!(
            "{}:{}",
            file.rsplit(['/', '\\']).next().unwrap_or(file),
            self.number
        )
    }

    pub fn text(self, program: &Program) -> &str {
        program
            .sources
            .get(self.file)
            .map_or("", |file| file.line(self.number).trim())
    }
}

impl<'p> Definition<'p> {
    pub fn of(id: FunctionId, program: &'p Program) -> Self {
        let function = program.function(id);
        Self {
            line: Line::of(function.span, program),
            name: &function.name,
            is_synthetic: function.is_synthetic,
        }
    }

    /// A global's definition is in angle brackets.
    pub fn label(self) -> String {
        if self.is_synthetic {
            format!("<{}>", self.name)
        } else {
            self.name.to_owned()
        }
    }
}

impl<'p> Tally<'p> {
    pub fn of(profile: &Profile<'p>) -> Self {
        let Profile { program, tree, .. } = profile;
        let mut tally = Self {
            total: Costs::default(),
            functions: BTreeMap::new(),
            lines: BTreeMap::new(),
            instructions: vec![Costs::default(); program.code.len()],
        };
        let is_written = |node: usize| Some(tree.nodes[node].function) != program.entry;
        let definition = |node: usize| Definition::of(tree.nodes[node].function, program);
        for node in (0..tree.nodes.len()).filter(|&node| is_written(node)) {
            tally.functions.entry(definition(node)).or_default().calls += tree.nodes[node].calls;
        }
        for (node, pc, costs) in tree.places(program) {
            tally.total += costs;
            tally.instructions[pc as usize] += costs;
            let path = || tree.path(node, pc).filter(|&(node, _)| is_written(node));
            add(
                &mut tally.functions,
                path().map(|(node, _)| definition(node)).collect(),
                costs,
            );
            let spans = path().map(|(_, pc)| program.spans[pc as usize]);
            let lines = spans
                .filter(|&span| !program.sources.is_library(span))
                .map(|span| Line::of(span, program));
            let is_call = program.code[pc as usize].callee().is_some();
            if let Some(row) = add(&mut tally.lines, lines.collect(), costs).filter(|_| is_call) {
                row.calls += costs.instructions;
            }
        }
        tally
    }
}

/// Adds costs to the total of each row on a path, once, and to the own of the first, which it gives.
fn add<K: Copy + Ord>(
    rows: &mut BTreeMap<K, Row>,
    mut path: Vec<K>,
    costs: Costs,
) -> Option<&mut Row> {
    let own = *path.first()?;
    path.sort_unstable();
    path.dedup();
    for key in path {
        rows.entry(key).or_default().total += costs;
    }
    let row = rows.get_mut(&own)?;
    row.own += costs;
    Some(row)
}
