//! Reads what a solver prints, line by line. An error is the end of a sentence about the solver.

use std::borrow::Cow;

use microzinc_flatzinc::{Assignment, Kind, Model, Output, identifier};
use microzinc_values::Datum;
use microzinc_values::ranges::{self, Range};
use rustc_hash::FxHashMap;

use crate::{Event, Solution, Status};

pub enum Line {
    /// Nothing whole yet.
    Part,
    Event(Event),
    Status(Status),
}

pub struct Reader<'a> {
    model: &'a Model,
    positions: FxHashMap<Cow<'a, str>, usize>,
    /// What has been read of the next solution, for each output.
    values: Vec<Option<Vec<Datum>>>,
    /// An assignment whose `;` is still to come.
    pending: String,
}

impl<'a> Reader<'a> {
    pub fn new(model: &'a Model) -> Self {
        let names = model.outputs.iter().map(|output| identifier(&output.name));
        Self {
            model,
            positions: names.zip(0..).collect(),
            values: vec![None; model.outputs.len()],
            pending: String::new(),
        }
    }

    pub fn read(&mut self, line: String) -> Result<Line, String> {
        match line.trim() {
            "----------" => Ok(Line::Event(Event::Solution(self.take_solution()?))),
            "=====ERROR=====" => Err("reported an error".to_owned()),
            text if text.starts_with('%') => Ok(Line::Event(Event::Comment(line))),
            text => match Status::of_marker(text) {
                Some(status) => self.finish().map(|()| Line::Status(status)),
                None => self.read_assignments(text).map(|()| Line::Part),
            },
        }
    }

    /// Checks that no solution is under way.
    pub fn finish(&self) -> Result<(), String> {
        self.expect_no_pending()?;
        if self.values.iter().any(Option::is_some) {
            return Err("stopped in the middle of a solution".to_owned());
        }
        Ok(())
    }

    fn expect_no_pending(&self) -> Result<(), String> {
        match self.pending.as_str() {
            "" => Ok(()),
            text => Err(rubbish(text)),
        }
    }

    fn read_assignments(&mut self, line: &str) -> Result<(), String> {
        let code = line.split('%').next().unwrap_or(line);
        for piece in code.trim_end().split_inclusive(';') {
            if self.pending.is_empty() && !starts_assignment(piece) {
                return Err(rubbish(line));
            }
            self.pending.extend([" ", piece]);
            if piece.ends_with(';') {
                let text = std::mem::take(&mut self.pending);
                self.assign(&text).ok_or_else(|| rubbish(&text))?;
            }
        }
        Ok(())
    }

    /// Some solvers show variables of their own as well. Those are passed over.
    fn assign(&mut self, text: &str) -> Option<()> {
        let (name, value) = text.strip_suffix(';')?.split_once('=')?;
        if let Some(&position) = self.positions.get(name.trim()) {
            self.values[position] = Some(parse_output(&self.model.outputs[position], value)?);
        }
        Some(())
    }

    fn take_solution(&mut self) -> Result<Solution, String> {
        self.expect_no_pending()?;
        let model = self.model;
        let outputs = model.outputs.iter().zip(&mut self.values);
        let outputs = outputs.map(|(output, values)| {
            let values = values.take().or_else(|| constant_values(model, output));
            values.ok_or_else(|| format!("left `{}` out of a solution", output.name))
        });
        Ok(Solution::of_outputs(
            model,
            outputs.collect::<Result<_, _>>()?,
        ))
    }
}

fn rubbish(text: &str) -> String {
    const SHOWN: usize = 80;
    let start: String = text.trim().chars().take(SHOWN).collect();
    format!("printed something that is no part of a solution: {start:?}")
}

fn starts_assignment(text: &str) -> bool {
    let name = text.split('=').next().unwrap_or(text).trim();
    !name.is_empty() && name.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_')
}

fn constant_values(model: &Model, output: &Output) -> Option<Vec<Datum>> {
    let nothing = Assignment { model, values: &[] };
    let value = |term| nothing.value(output.kind, term).into_owned();
    let terms = output.terms.iter();
    terms
        .map(|&term| (!term.is_variable()).then(|| value(term)))
        .collect()
}

/// An array is a list, alone or as the last argument of `arrayNd`.
fn parse_output(output: &Output, text: &str) -> Option<Vec<Datum>> {
    if output.index_sets.is_empty() {
        return Some(vec![parse_value(output.kind, text.trim())?]);
    }
    let list = text.split_once('[')?.1.rsplit_once(']')?.0;
    let values = members(list).map(|member| parse_value(output.kind, member));
    let values: Vec<_> = values.collect::<Option<_>>()?;
    (values.len() == output.terms.len()).then_some(values)
}

/// Splits at the commas that are not within a set.
fn members(list: &str) -> impl Iterator<Item = &str> {
    let mut is_in_set = false;
    let parts = list.split(move |character| {
        is_in_set = character == '{' || is_in_set && character != '}';
        character == ',' && !is_in_set
    });
    parts.map(str::trim).filter(|part| !part.is_empty())
}

fn parse_value(kind: Kind, text: &str) -> Option<Datum> {
    match kind {
        Kind::Bool => match text {
            "true" | "1" => Some(Datum::Bool(true)),
            "false" | "0" => Some(Datum::Bool(false)),
            _ => None,
        },
        Kind::Int => text.parse().ok().map(Datum::Int),
        Kind::Float => parse_float(text).map(Datum::Float),
        Kind::Set => parse_set(text).map(Datum::IntSet),
        Kind::FloatSet | Kind::String => None,
    }
}

/// An interval solver may print the bounds that it has narrowed a float to.
fn parse_float(text: &str) -> Option<f64> {
    let number = |text: &str| text.trim().parse().ok().filter(|x: &f64| x.is_finite());
    match text.split_once("..") {
        Some((low, high)) => Some(number(low)?.midpoint(number(high)?)),
        None => number(text),
    }
}

fn parse_set(text: &str) -> Option<Vec<Range>> {
    let listed = text.split("union").flat_map(|part| {
        let part = part.trim();
        let inside = part.strip_prefix('{').and_then(|it| it.strip_suffix('}'));
        members(inside.unwrap_or(part))
    });
    let runs = listed.map(|run| {
        let (low, high) = run.split_once("..").unwrap_or((run, run));
        Some([low.trim().parse().ok()?, high.trim().parse().ok()?])
    });
    runs.collect::<Option<_>>().map(ranges::normalise)
}
