//! Sends each constraint of the model to its encoding.

use microzinc_flatzinc::Builtin::{self, *};
use microzinc_flatzinc::{Arg, Constraint, Kind, Meaning};

use super::domains::LIMIT;
use super::encoder::Encoder;
use super::logic::Guard;
use crate::Error;
use crate::embedded::{ground_truth, unsupported};
use crate::linear::{Control, Linear, uncontrolled};

impl Encoder<'_> {
    pub(super) fn post(&mut self, constraint: Constraint<'_>) -> Result<(), Error> {
        let model = self.model;
        if let Some(truth) = ground_truth(model, constraint) {
            self.clause([truth.into()]);
            return Ok(());
        }
        let arguments: Vec<_> = constraint.arguments().collect();
        let refusal = |circumstance| unsupported(model, constraint, circumstance);
        let meaning = Meaning::of(model, constraint.predicate).ok_or_else(|| refusal(""))?;
        let (relation, control) = match meaning {
            Meaning::Builtin(builtin) => uncontrolled(builtin),
            Meaning::Implied(builtin) if builtin.reified().is_some() => (builtin, Control::Implied),
            Meaning::Implied(_) => return Err(refusal("")),
            Meaning::Global(_) if self.is_too_large(constraint) => return Err(refusal(TOO_LARGE)),
            Meaning::Global(global) => {
                self.post_global(global, &arguments);
                return Ok(());
            }
        };
        let guard = self.guard(control, &arguments);
        if self.post_logic(relation, &arguments, guard)
            || self.post_set(relation, &arguments, guard)
        {
            return Ok(());
        }
        if let Some(linear) = Linear::of(model, relation, &arguments) {
            self.post_linear(&linear, guard);
        } else if self.is_too_large(constraint) {
            return Err(refusal(TOO_LARGE));
        } else if !self.post_arithmetic(relation, &arguments) {
            return Err(refusal(""));
        }
        Ok(())
    }

    fn guard(&mut self, control: Control, arguments: &[Arg<'_>]) -> Guard {
        let mut last = || self.lit(arguments[arguments.len() - 1].terms()[0]);
        match control {
            Control::None => Guard::always(),
            Control::Reified => Guard::exactly_if(last()),
            Control::Implied => Guard::if_true(last()),
        }
    }

    fn is_too_large(&self, constraint: Constraint<'_>) -> bool {
        let parameters = self.model.parameters(constraint.predicate).iter();
        let mut pairs = parameters.zip(constraint.arguments());
        pairs.any(|(parameter, argument)| {
            let mut constants = argument.terms().iter().filter(|term| !term.is_variable());
            parameter.kind == Kind::Int
                && constants.any(|&it| !(-LIMIT..=LIMIT).contains(&self.model.constants.int(it)))
        })
    }

    /// Answers whether it knows the built-in.
    fn post_arithmetic(&mut self, builtin: Builtin, arguments: &[Arg<'_>]) -> bool {
        let parameters = builtin.parameters();
        if parameters.iter().any(|it| it.kind != Kind::Int) {
            return false;
        }
        let lists: Vec<_> = arguments.iter().map(|it| self.ints(it.terms())).collect();
        let int = |position: usize| lists[position][0];
        let negated = |position: usize| lists[position].iter().map(|&x| -x).collect();
        match builtin {
            IntTimes => self.product(int(0), int(1), int(2)),
            IntDiv => self.division(int(0), int(1), Some(int(2)), None),
            IntMod => self.division(int(0), int(1), None, Some(int(2))),
            IntPow | IntPowFixed => self.power(int(0), int(1), int(2)),
            IntAbs => self.absolute(int(0), int(1)),
            IntMin => self.minimum(vec![int(0), int(1)], int(2)),
            IntMax => self.minimum(vec![-int(0), -int(1)], -int(2)),
            ArrayIntMinimum => self.minimum(lists[1].clone(), int(0)),
            ArrayIntMaximum => self.minimum(negated(1), -int(0)),
            ArrayIntElement | ArrayVarIntElement => self.element(int(0), &lists[1], int(2)),
            _ => return false,
        }
        true
    }
}

const TOO_LARGE: &str = " on integers of more than 61 bits";
