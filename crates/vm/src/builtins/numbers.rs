//! Functions of fixed numbers.

use microzinc_types::Builtin as B;

use super::Call;
use crate::arithmetic::{pow, real, to_int};
use crate::fault::{Outcome, undefined};
use crate::runtime::Runtime;
use crate::value::Value;

impl Runtime<'_> {
    pub(super) fn number_builtin(&mut self, call: Call<'_>) -> Outcome<Option<Value>> {
        let float = |position: usize| call[position].float();
        Ok(Some(match call.builtin {
            B::PowInt => pow(call[0].int(), call[1].int())?,
            B::DivFloat if float(1) == 0.0 => return Err(undefined("division by zero")),
            B::DivFloat => real(float(0) / float(1), [float(0), float(1)])?,
            B::PowFloat if float(0) == 0.0 && float(1) < 0.0 => {
                return Err(undefined("0 has no negative power"));
            }
            B::PowFloat => partial(call, float(0).powf(float(1)))?,
            B::NegFloat => (-float(0)).into(),
            B::AbsFloat => float(0).abs().into(),
            B::MinFloat => float(0).min(float(1)).into(),
            B::MaxFloat => float(0).max(float(1)).into(),
            B::NeFloat => (float(0) != float(1)).into(),
            B::Random => self.random.f64().max(f64::MIN_POSITIVE).into(),
            B::Floor => to_int(float(0).floor())?,
            B::Ceil => to_int(float(0).ceil())?,
            B::Round => to_int(float(0).round())?,
            B::Ln | B::Log2 | B::Log10 if float(0) == 0.0 => partial(call, f64::NAN)?,
            B::Atanh if float(0).abs() == 1.0 => partial(call, f64::NAN)?,
            builtin => match elementary(builtin) {
                Some(function) => partial(call, function(float(0)))?,
                None => return Ok(None),
            },
        }))
    }
}

/// The result of a function on floats, which is undefined where it is no number.
fn partial(call: Call<'_>, result: f64) -> Outcome<Value> {
    let operands = [call[0].float(), call[call.arguments.len() - 1].float()];
    if result.is_nan() {
        return Err(undefined(format!(
            "`{}` is undefined for {:?}",
            call.builtin.name(),
            operands[0]
        )));
    }
    real(result, operands)
}

fn elementary(builtin: B) -> Option<fn(f64) -> f64> {
    Some(match builtin {
        B::Sqrt => f64::sqrt,
        B::Exp => f64::exp,
        B::Ln => f64::ln,
        B::Log2 => f64::log2,
        B::Log10 => f64::log10,
        B::Sin => f64::sin,
        B::Cos => f64::cos,
        B::Tan => f64::tan,
        B::Asin => f64::asin,
        B::Acos => f64::acos,
        B::Atan => f64::atan,
        B::Sinh => f64::sinh,
        B::Cosh => f64::cosh,
        B::Tanh => f64::tanh,
        B::Asinh => f64::asinh,
        B::Acosh => f64::acosh,
        B::Atanh => f64::atanh,
        _ => return None,
    })
}
