//! Rust values as the arguments of a call.

use microzinc_data::{Input, Place, Scope, Target, read_json};
use microzinc_diagnostics::{Diagnostic, Sources};
use microzinc_types::Type;
use microzinc_values::{Constructor, Datum, Shape};
use serde::Serialize;

use super::data::to_json;
use crate::Error;

/// Reads a tuple as data for parameters of these types.
pub(crate) fn arguments(
    callee: &str,
    values: &impl Serialize,
    parameters: &[Type],
) -> Result<Vec<Datum>, Error> {
    let ty = &Type::Tuple(parameters.into());
    // To serde, `()` is no empty tuple but the same as `None`.
    let shape = &match parameters {
        [] => Shape::Opt(Box::new(ty.into())),
        _ => ty.into(),
    };
    let input = Input::from_text("arguments", to_json(callee, values)?);
    let tuple = read_json(&input, |_| Some(shape))
        .and_then(|mut only| only.remove(0).resolve(Target { shape, ty }, &mut NoNames));
    match tuple {
        Ok(Datum::Tuple(values)) if !parameters.is_empty() => Ok(values),
        Ok(_) => Ok(Vec::new()),
        Err(error) => {
            let mut sources = Sources::default();
            Err(Error::report(&[error.report(&mut sources)], &sources))
        }
    }
}

struct NoNames;

impl Scope for NoNames {
    fn lookup(&mut self, _: &str, _: &Place) -> microzinc_data::Result<Option<(Datum, Shape)>> {
        Ok(None)
    }

    fn constructor(&self, _: &str) -> Option<&Constructor> {
        None
    }

    fn evaluate(
        &mut self,
        _: &str,
        _: &Place,
        _: &Shape,
    ) -> microzinc_data::Result<(Datum, Shape)> {
        Err(Diagnostic::error("an argument cannot be an expression").into())
    }

    fn names(&self) -> Vec<&str> {
        Vec::new()
    }
}
