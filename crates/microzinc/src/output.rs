//! What a solution shows, and its text.
//!
//! Before solving, the variables that the text depends on are marked in the flat model. For each
//! solution, the globals that hold them are replaced by fixed copies, and the machine computes
//! the rest: `output_only` globals, and the output item.

mod marks;
mod needs;

use microzinc_bytecode::{FunctionId, GlobalId};
use microzinc_values::{Datum, Enums, Printer, Shape, Style};
use microzinc_vm::{Machine, Observer, Stop};

use crate::bind::shape_of;
use marks::{Mark, Marker, OBJECTIVE};

/// How solutions are printed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum OutputMode {
    /// By the model's output item, or as `Dzn` if it has none.
    #[default]
    Item,
    /// As assignments in a `.dzn` file.
    Dzn,
    /// As a JSON object.
    Json,
}

/// The way from the flat model's outputs back to the model's own.
pub(crate) struct Output {
    form: Form,
    marks: Vec<Mark>,
}

enum Form {
    Item(FunctionId),
    Values {
        is_json: bool,
        shown: Vec<(GlobalId, Shape)>,
        /// Its position among the flat model's outputs, if it is shown.
        objective: Option<usize>,
    },
}

impl Output {
    /// Marks the outputs in the store of a machine that has run.
    pub fn mark<O: Observer>(
        machine: &mut Machine<O>,
        mode: OutputMode,
        with_objective: bool,
    ) -> Result<Self, Stop> {
        let program = machine.program();
        let mut marker = Marker::new(machine);
        if let (OutputMode::Item, Some(item)) = (mode, program.output_item) {
            let marks = marker.globals(needs::variables(program, &[], Some(item)))?;
            if with_objective {
                marker.objective();
            }
            let form = Form::Item(item);
            return Ok(Self { form, marks });
        }
        let ids = Vec::from_iter(
            program
                .global_ids()
                .filter(|&id| program.global(id).is_output),
        );
        let marks = marker.globals(needs::variables(program, &ids, None))?;
        let shown = ids
            .into_iter()
            .map(|id| Ok((id, shape_of(program.global(id))?)));
        let form = Form::Values {
            is_json: mode == OutputMode::Json,
            shown: shown.collect::<Result<_, _>>().map_err(Stop::Error)?,
            objective: with_objective.then(|| marker.objective()).flatten(),
        };
        Ok(Self { form, marks })
    }

    /// The text of a solution, which has the values of each of the flat model's outputs. Unless it
    /// is empty, it ends with a line break.
    pub fn text<O: Observer>(
        &self,
        machine: &mut Machine<O>,
        solution: &[Vec<Datum>],
    ) -> Result<String, Stop> {
        let fixed = self.marks.iter().map(|mark| mark.fix(machine, solution));
        let fixed = fixed.collect::<Result<Vec<_>, _>>()?;
        machine.with_solution(fixed, |machine| match &self.form {
            Form::Item(item) => Ok(match machine.invoke(*item, Vec::new())? {
                Some(Datum::String(text)) if text.is_empty() || text.ends_with('\n') => text,
                Some(Datum::String(text)) => text + "\n",
                _ => String::new(),
            }),
            Form::Values {
                is_json,
                shown,
                objective,
            } => {
                let mut entries = Vec::new();
                for (id, shape) in shown {
                    let name = machine.program().global(*id).name.as_str();
                    entries.push((name, machine.value(*id)?, shape));
                }
                let objective = objective.and_then(|at| solution.get(at)?.first());
                entries.extend(objective.map(|value| (OBJECTIVE, value.clone(), &Shape::Any)));
                let write = if *is_json { json } else { dzn };
                Ok(write(&entries, machine.enums()))
            }
        })
    }
}

type Entry<'a> = (&'a str, Datum, &'a Shape);

fn dzn(entries: &[Entry], enums: &Enums) -> String {
    let line = |(name, value, shape): &Entry| {
        Printer::new(enums, Style::Dzn).assignment(name, value, shape)
    };
    entries.iter().map(line).collect()
}

fn json(entries: &[Entry], enums: &Enums) -> String {
    let show = |value: &Datum, shape: &Shape| Printer::new(enums, Style::Json).show(value, shape);
    let line = |(name, value, shape): &Entry| {
        let key = show(&Datum::String((*name).to_owned()), &Shape::String);
        format!("  {key} : {}", show(value, shape))
    };
    format!(
        "{{\n{}\n}}\n",
        Vec::from_iter(entries.iter().map(line)).join(",\n")
    )
}
