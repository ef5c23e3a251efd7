//! Instances that a later stage asks for, which no call in the text names.

use std::iter::zip;

use microzinc_diagnostics::Span;

use super::calls::types_of;
use super::functions::{Declared, Overload};
use super::instances::Key;
use super::{Checker, Few, Result};
use crate::types::is_represented_as;
use crate::{Expr, FunctionId, Origin, Ty, Type};

impl<'a> Checker<'a, '_> {
    pub fn requested_call(
        &mut self,
        name: &str,
        arguments: &[Expr<'a>],
        span: Span,
    ) -> Result<Option<Expr<'a>>> {
        self.as_library(|checker| {
            let fit = checker.resolve(name, &types_of(arguments), &[])?;
            fit.map(|fit| checker.apply(fit, arguments, span))
                .transpose()
        })
    }

    pub fn requested_instance(
        &mut self,
        name: &str,
        arguments: &[Ty<'a>],
    ) -> Result<Option<FunctionId>> {
        let overloads = self.visible(name)?;
        self.instance_among(&overloads, arguments)
    }

    /// The twin of a model's predicate is the model's too. Among overloads that differ only in the
    /// names of their parameters, it is the one with the predicate's names.
    pub fn twin(&mut self, predicate: FunctionId, suffix: &str) -> Result<Option<FunctionId>> {
        let Key {
            overload,
            mut parameters,
            is_output,
        } = self.key_of(predicate).clone();
        let Declared { syntax, origin, .. } = *self.declared(overload);
        if is_output || syntax.capture.is_some() {
            return Ok(None);
        }
        let name = [syntax.name.text, suffix].concat();
        let mut twins = match origin {
            Origin::Model => self.of_origin(&name, Origin::Model),
            _ => self.visible(&name)?,
        };
        twins.sort_by_key(|&twin| {
            let mut pairs = zip(self.declared(twin).syntax.parameters, syntax.parameters);
            !pairs.all(|(a, b)| a.name.text == b.name.text)
        });
        parameters.push(Type::VAR_BOOL);
        let twin = self.instance_among(&twins, &parameters)?;
        Ok(twin.filter(|&twin| self.takes_as_they_are(twin, &parameters)))
    }

    pub fn standard(&mut self, function: FunctionId) -> Result<Option<FunctionId>> {
        let name = self.function(function).name;
        let parameters = self.key_of(function).parameters.clone();
        self.load(name)?;
        let standard = self.instance_among(&self.of_origin(name, Origin::Standard), &parameters)?;
        Ok(standard.filter(|&it| it != function && self.takes_as_they_are(it, &parameters)))
    }

    fn of_origin(&self, name: &str, origin: Origin) -> Few<Overload> {
        let all = self.namesakes(name).iter().copied();
        all.filter(|&it| self.declared(it).origin == origin)
            .collect()
    }

    fn instance_among(
        &mut self,
        overloads: &[Overload],
        arguments: &[Ty<'a>],
    ) -> Result<Option<FunctionId>> {
        let fit = self.best_fit(overloads, arguments, &[])?;
        let fit = fit.filter(|fit| fit.parameters.len() == arguments.len());
        fit.map(|fit| self.instantiate(fit.overload, fit.variables, arguments, None))
            .transpose()
    }

    fn takes_as_they_are(&self, function: FunctionId, arguments: &[Ty<'a>]) -> bool {
        zip(arguments, &self.key_of(function).parameters)
            .all(|(given, wanted)| is_represented_as(given, wanted))
    }
}
