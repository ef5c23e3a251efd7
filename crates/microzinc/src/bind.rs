//! Gives a program its data.
//!
//! Every source is read before anything is bound, as data may name what comes later. A parameter
//! is then bound when it is first needed: by other data, by a declaration or by a definition of
//! the model's. So the order is that of the dependencies, and nobody has to compute it.

mod arguments;
mod assignments;
mod data;
mod declarations;
mod expression;
mod globals;
mod scope;

use microzinc_bytecode::{GlobalId, GlobalKind};
use microzinc_data::{Assignment, Error, Place, Result, Target};
use microzinc_diagnostics::{Diagnostic, Sources};
use microzinc_values::{Datum, Members, Shape, ranges};
use microzinc_vm::{Machine, Observer, Stop};

pub(crate) use arguments::arguments;
pub use data::{Data, Prompt};
use globals::Globals;
pub(crate) use globals::shape_of;

/// How many parameters may wait for each other. Each takes some of the native stack.
const MAX_CHAIN: usize = 200;

pub(crate) enum Failure {
    /// The model is inconsistent with its data, or the machine was told to stop.
    Stop(Stop),
    Errors(Vec<Diagnostic>),
    /// An expression did not compile, or names a variable.
    Expression(Diagnostic),
}

/// Binds every parameter, and fixes the variables that the data assigns. The lines of data that
/// errors and warnings point at are added to `sources`.
pub(crate) fn bind<O: Observer>(
    machine: &mut Machine<O>,
    data: &[Data],
    prompt: Option<&Prompt>,
    sources: &mut Sources,
    warnings: &mut Vec<Diagnostic>,
) -> std::result::Result<(), Failure> {
    let globals = Globals::new(machine.program()).map_err(|error| Failure::Errors(vec![error]))?;
    let pending =
        assignments::gather(&globals, data, prompt, sources, warnings).map_err(Failure::Errors)?;
    let mut progress = Progress {
        pending,
        chain: Vec::new(),
        is_tentative: false,
        halt: None,
        has_bad_expression: false,
    };
    let mut binder = Binder {
        machine,
        globals: &globals,
        progress: &mut progress,
    };
    binder.bind_all().map_err(|error| match progress.halt {
        Some(stop) => Failure::Stop(stop),
        None if progress.has_bad_expression => Failure::Expression(error.report(sources)),
        None => Failure::Errors(vec![error.report(sources)]),
    })
}

struct Binder<'a, 'p, O> {
    machine: &'a mut Machine<'p, O>,
    globals: &'a Globals<'p>,
    progress: &'a mut Progress,
}

struct Progress {
    /// For each global, the data that has not been used yet.
    pending: Vec<Option<Assignment>>,
    /// The globals that are being bound, each waiting for the next, and where their data is.
    chain: Vec<(GlobalId, Option<Place>)>,
    /// Whether a failure may be followed by another try, which needs the data again.
    is_tentative: bool,
    /// Why the machine stopped, if that was no error.
    halt: Option<Stop>,
    has_bad_expression: bool,
}

/// Why the machine did not take a value.
enum Refusal {
    Own(Stop),
    /// Another parameter, which its declaration names, could not be bound.
    Needed(Error),
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Self {
        Self::Own(stop)
    }
}

impl<O: Observer> Binder<'_, '_, O> {
    fn bind_all(&mut self) -> Result<()> {
        self.define_enums()?;
        for id in self.globals.of_kind(GlobalKind::Parameter) {
            self.supply(id)?;
        }
        for id in self.globals.of_kind(GlobalKind::Decision) {
            if let Some(assignment) = self.progress.pending[id.index()].take() {
                let place = assignment.place();
                let datum = assignment.resolve(self.globals.target(id), self)?;
                let outcome = self.machine.assign(id, &datum);
                outcome.map_err(|stop| self.stopped(stop, Some(place)))?;
            }
        }
        Ok(())
    }

    /// The name of a member does not say which enum to ask for, so enums come first. One that
    /// needs the members of a later one fails, and succeeds in the next round.
    fn define_enums(&mut self) -> Result<()> {
        let mut undefined = self.globals.enums();
        self.progress.is_tentative = true;
        loop {
            let before = undefined.len();
            undefined.retain(|&id| self.evaluate(id).is_err());
            if undefined.len() == before {
                break;
            }
        }
        self.progress.is_tentative = false;
        undefined.into_iter().try_for_each(|id| self.evaluate(id))
    }

    /// Sees to it that a `par` global has its value.
    fn evaluate(&mut self, id: GlobalId) -> Result<()> {
        loop {
            match self.machine.evaluate(id) {
                Ok(()) => return Ok(()),
                Err(Stop::Unbound(needed)) => self.supply(needed)?,
                Err(stop) => return Err(self.stopped(stop, None)),
            }
        }
    }

    /// Binds a parameter unless it is bound.
    fn supply(&mut self, id: GlobalId) -> Result<()> {
        if self.machine.has_value(id) {
            return Ok(());
        }
        self.check_chain(id)?;
        let assignment = match &mut self.progress.pending[id.index()] {
            pending if self.progress.is_tentative => pending.clone(),
            pending => pending.take(),
        };
        let place = assignment.as_ref().map(Assignment::place);
        self.progress.chain.push((id, place.clone()));
        let datum = match assignment {
            Some(assignment) => self.resolve(assignment, self.globals.target(id)),
            None => Ok(self.globals.default(id).unwrap_or(Datum::Open)),
        };
        let outcome = datum.and_then(|datum| self.store(id, datum, place));
        self.progress.chain.pop();
        outcome
    }

    fn check_chain(&self, id: GlobalId) -> Result<()> {
        let chain = &self.progress.chain;
        let name = |id| format!("`{}`", self.globals.get(id).name);
        let (first, reason) = match chain.iter().position(|link| link.0 == id) {
            Some(first) if first + 1 == chain.len() => (first, "itself".to_owned()),
            Some(first) => {
                let others = Vec::from_iter(chain[first + 1..].iter().map(|link| name(link.0)));
                (first, format!("itself, through {}", others.join(", ")))
            }
            None if chain.len() < MAX_CHAIN => return Ok(()),
            None => (0, format!("a chain of {MAX_CHAIN} or more parameters")),
        };
        let (id, place) = chain[first].clone();
        let title = format!("the data for {} depends on {reason}", name(id));
        Err(Error::new(Diagnostic::error(title), place))
    }

    fn resolve(&mut self, assignment: Assignment, target: Target) -> Result<Datum> {
        let Shape::Definition(name) = target.shape else {
            return assignment.resolve(target, self);
        };
        let place = assignment.place();
        let parts = assignment.resolve_enum(self)?;
        let size = self
            .machine
            .enums_mut()
            .define(name, parts)
            .map_err(|error| {
                let title = format!("in the data for `{name}`: {error}");
                Error::new(Diagnostic::error(title), place)
            })?;
        Ok(Datum::IntSet(ranges::normalise(vec![[1, size]])))
    }

    /// Has the machine check a value against its declaration.
    fn store(&mut self, id: GlobalId, datum: Datum, place: Option<Place>) -> Result<()> {
        let is_suspect = may_have_decimal_commas(&datum);
        let outcome = self.machine.bind(id, datum, |machine, needed| {
            let mut binder = Binder {
                machine,
                globals: self.globals,
                progress: self.progress,
            };
            binder.supply(needed).map_err(Refusal::Needed)
        });
        outcome.map_err(|refusal| match refusal {
            Refusal::Own(Stop::Error(error)) if is_suspect && error.hint.is_none() => Error::new(
                error.hint("if `1,5` is meant as one number, write `1.5`"),
                place,
            ),
            Refusal::Own(stop) => self.stopped(stop, place),
            Refusal::Needed(error) => error,
        })
    }

    /// The error that unwinds the binder after the machine has stopped, over the data at `place`.
    fn stopped(&mut self, stop: Stop, place: Option<Place>) -> Error {
        if let Stop::Error(diagnostic) = stop {
            return Error::new(*diagnostic, place);
        }
        self.progress.halt = Some(stop);
        Diagnostic::error("binding was stopped").into()
    }
}

/// `[1,5, 2,5]` is a good list of floats, so its decimal commas show only in a wrong length.
fn may_have_decimal_commas(datum: &Datum) -> bool {
    let Datum::Array(array) = datum else {
        return false;
    };
    matches!(&array.members, Members::Floats(all) if all.len() > 1 && all.iter().all(|it| it.fract() == 0.0))
}
