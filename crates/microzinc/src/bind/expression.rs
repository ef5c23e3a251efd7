//! Expressions in data.
//!
//! There is one evaluator, the VM, so an expression becomes a small MiniZinc model. That model
//! declares each name that the expression may be using as a parameter of the same shape, and gets
//! the value of one only when it asks. It needs nothing of the real model but its globals, so it
//! works for a `.uzb` as for source.

use std::ops::Range;

use bumpalo::Bump;
use microzinc_bytecode::{GlobalId, Library, Program};
use microzinc_data::{Error, Place, Result, Scope, Target};
use microzinc_diagnostics::{Diagnostic, FileId, SourceFile, Sources};
use microzinc_store::Store;
use microzinc_values::{Datum, Shape};
use microzinc_vm::{Machine, Observer, Stop};

use super::declarations::declarations;
use super::{Binder, Refusal, shape_of};
use crate::{Compiler, minizinc};

/// The global that holds the value. Its name shows in type errors.
const RESULT: &str = "this value";

/// The model's only file.
const FILE: FileId = FileId(0);

/// An expression, and the model around it.
struct Model<'a> {
    parameter: &'a str,
    place: &'a Place,
    text: String,
    /// Where the expression is in the text.
    expression: Range<usize>,
}

impl<O: Observer> Binder<'_, '_, O> {
    pub(super) fn run_expression(
        &mut self,
        parameter: &str,
        place: &Place,
        shape: &Shape,
    ) -> Result<(Datum, Shape)> {
        let expression = place.text()?;
        let declarations = declarations(&expression, shape, self.globals, self.machine.enums());
        let head = format!("{declarations}{shape}: '{RESULT}' =\n");
        let model = Model {
            parameter,
            place,
            text: format!("{head}{expression}\n;"),
            expression: head.len()..head.len() + expression.len(),
        };
        let program = model.compile();
        self.progress.has_bad_expression = program.is_err();
        self.run(&program?, place).map_err(|refusal| match refusal {
            Refusal::Own(Stop::Error(diagnostic)) => model.blame(*diagnostic),
            Refusal::Own(Stop::Interrupted(diagnostic)) => self.stopped(
                Stop::Interrupted(Diagnostic::error(diagnostic.title).into()),
                None,
            ),
            Refusal::Own(_) => model.blame(Diagnostic::error("the expression has no value")),
            Refusal::Needed(error) => error,
        })
    }

    fn run(
        &mut self,
        program: &Program,
        place: &Place,
    ) -> std::result::Result<(Datum, Shape), Refusal> {
        let store = Store::new(Default::default());
        let mut machine = Machine::new(program, store, self.machine.stop_flag(), (), |_| {})?;
        machine.enums_mut().clone_from(self.machine.enums());
        let is_result = |&id: &GlobalId| program.global(id).name == RESULT;
        let result = program
            .global_ids()
            .find(is_result)
            .ok_or(Stop::Unbound(GlobalId(0)))?;
        loop {
            match machine.value(result) {
                Err(Stop::Unbound(needed)) => self.pass_on(&mut machine, needed, place)?,
                value => {
                    let shape = shape_of(program.global(result));
                    return Ok((value?, shape.map_err(|error| Stop::Error(error.into()))?));
                }
            }
        }
    }

    /// Gives a parameter of the small model the value that its name has in the real one. The
    /// library's own options are absent.
    fn pass_on(
        &mut self,
        machine: &mut Machine,
        id: GlobalId,
        place: &Place,
    ) -> std::result::Result<(), Refusal> {
        let global = machine.program().global(id);
        let found = self.lookup(&global.name, place).map_err(Refusal::Needed)?;
        let (shape, ty) = (&Shape::Any, &global.ty);
        let datum = found.map_or_else(|| Target { shape, ty }.absent(), |found| found.0);
        machine.enums_mut().clone_from(self.machine.enums());
        machine.bind(id, datum, |machine, needed| {
            self.pass_on(machine, needed, place)
        })
    }
}

impl Model<'_> {
    fn compile(&self) -> Result<Program> {
        let mut sources = Sources::default();
        sources.add(SourceFile::new("data.mzn", self.text.clone()));
        let blame = |errors: Vec<Diagnostic>| {
            let first = errors.into_iter().next();
            self.blame(first.unwrap_or_else(|| Diagnostic::error("this is no expression")))
        };
        let arena = Bump::new();
        let translation = minizinc::translate(&arena, &mut sources, &[FILE], &Compiler::default());
        let checked =
            microzinc_frontend::check(&translation.map_err(blame)?.program).map_err(blame)?;
        microzinc_compiler::compile(checked, sources, Library::default())
            .map_err(|failure| self.blame(failure.0))
    }

    /// Moves a report from the small model to the data.
    fn blame(&self, mut diagnostic: Diagnostic) -> Error {
        let Range { start, end } = self.expression;
        let within = diagnostic.labels.drain(..).find(|label| {
            label.span.file == FILE && (start..=end).contains(&(label.span.start as usize))
        });
        diagnostic.notes.clear();
        let part = within.and_then(|label| {
            diagnostic
                .notes
                .extend(Some(label.text).filter(|text| !text.is_empty()));
            let [from, to] = [label.span.start, label.span.end].map(|at| at as usize - start);
            self.place.part(from..to).ok()
        });
        diagnostic.title = format!("in the data for `{}`: {}", self.parameter, diagnostic.title);
        Error::new(diagnostic, part.unwrap_or_else(|| self.place.clone()))
    }
}
