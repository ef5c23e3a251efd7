//! What a solution shows, and its text.
//!
//! Before solving, the variables that the text depends on are marked in the flat model. For each
//! solution, the globals that hold them are replaced by fixed copies, and the machine computes
//! the rest: `output_only` globals, and the output item.

mod marks;
mod solution;

use std::sync::{Arc, OnceLock};

use microzinc_bytecode::{FunctionId, GlobalId, Program};
use microzinc_values::{Datum, Enums, Printer, Shape, Style};
use microzinc_vm::{Machine, Observer, Stop};

use crate::bind::shape_of;
use marks::{Mark, Marker, OBJECTIVE};
use solution::Legend;
pub use solution::Solution;

/// How solutions are printed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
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
    /// The position of the objective among the flat model's outputs, if it is asked for.
    objective: Option<usize>,
    objective_shape: Shape,
    /// The positions of the variables that the program has noted for its output item.
    noted: Vec<usize>,
    legend: OnceLock<Arc<Legend>>,
}

enum Form {
    Item(FunctionId),
    /// The globals that are shown, and how they are written.
    Values(Vec<(GlobalId, Shape)>, fn(&[Entry], &Enums) -> String),
}

impl Output {
    /// Marks the outputs in the store of a machine that has run.
    pub fn mark<O: Observer>(
        machine: &mut Machine<O>,
        mode: OutputMode,
        with_objective: bool,
    ) -> Result<Self, Stop> {
        let program = machine.program();
        let item = program.output_item.filter(|_| mode == OutputMode::Item);
        let is_shown = |&id: &GlobalId| item.is_none() && program.global(id).is_output;
        let shown = Vec::from_iter(program.global_ids().filter(is_shown));
        let mut marker = Marker::new(machine);
        let marks = marker.globals(program.read_by_output(item.is_some(), &shown))?;
        let objective = with_objective.then(|| marker.objective()).flatten();
        let noted = item.map(|_| marker.noted()).unwrap_or_default();

        let shown = shown
            .into_iter()
            .map(|id| Ok((id, shape_of(program.global(id))?)));
        let shown = shown.collect::<Result<_, _>>().map_err(Stop::Error)?;
        let write = if mode == OutputMode::Json { json } else { dzn };
        Ok(Self {
            form: item.map_or(Form::Values(shown, write), Form::Item),
            marks,
            objective,
            objective_shape: objective_shape(program),
            noted,
            legend: OnceLock::new(),
        })
    }

    /// The solution in which the flat model's outputs have these values.
    pub fn solution<O: Observer>(
        &self,
        machine: &mut Machine<O>,
        outputs: &[Vec<Datum>],
    ) -> Result<Solution, Stop> {
        let values = self.marks.iter().map(|mark| mark.fix(machine, outputs));
        let mut values = values.collect::<Result<Vec<_>, _>>()?;
        let objective = self.objective.and_then(|at| outputs.get(at)?.first());
        let noted = self.noted.iter().filter_map(|&at| outputs.get(at)?.first());
        machine.fix_noted(noted.cloned().collect());
        let fixed = self
            .marks
            .iter()
            .map(|mark| mark.global)
            .zip(values.clone());
        let text = machine.with_solution(fixed, |machine| self.text(machine, objective))?;
        values.extend(objective.cloned());
        let legend = self.legend.get_or_init(|| self.describe(machine).into());
        let legend = Arc::clone(legend);
        Ok(Solution {
            text,
            values,
            legend,
        })
    }

    fn text<O: Observer>(
        &self,
        machine: &mut Machine<O>,
        objective: Option<&Datum>,
    ) -> Result<String, Stop> {
        match &self.form {
            Form::Item(item) => Ok(match machine.invoke(*item, Vec::new())? {
                Some(Datum::String(text)) if text.is_empty() || text.ends_with('\n') => text,
                Some(Datum::String(text)) => text + "\n",
                _ => String::new(),
            }),
            Form::Values(shown, write) => {
                let mut entries = Vec::new();
                for (id, shape) in shown {
                    let name = machine.program().global(*id).name.as_str();
                    entries.push((name, machine.value(*id)?, shape));
                }
                let shape = &self.objective_shape;
                entries.extend(objective.map(|value| (OBJECTIVE, value.clone(), shape)));
                Ok(write(&entries, machine.enums()))
            }
        }
    }

    fn describe<O: Observer>(&self, machine: &Machine<O>) -> Legend {
        let globals = self
            .marks
            .iter()
            .map(|mark| machine.program().global(mark.global));
        let variables =
            globals.map(|global| (global.name.clone(), shape_of(global).unwrap_or(Shape::Any)));
        Legend {
            variables: variables
                .chain([(OBJECTIVE.to_owned(), Shape::Int)])
                .collect(),
            enums: machine.enums().clone(),
        }
    }
}

/// A MiniZinc model declares its objective, which may be a Boolean or of an enum.
fn objective_shape(program: &Program) -> Shape {
    let global = program.globals.iter().find(|it| it.name == OBJECTIVE);
    (global.and_then(|it| shape_of(it).ok())).unwrap_or(Shape::Any)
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
