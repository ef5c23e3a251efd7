//! Arithmetic on fixed numbers that reports what it cannot represent.

use microzinc_values::ranges::is_infinite;

use crate::fault::{Outcome, error, overflow, undefined};
use crate::value::Value;

#[inline(always)]
pub(crate) fn exact(result: Option<i64>) -> Outcome<Value> {
    result.map(Value::from).ok_or_else(overflow)
}

#[inline(always)]
pub(crate) fn div(a: i64, b: i64) -> Outcome<Value> {
    if b == 0 {
        Err(undefined("division by zero"))
    } else {
        exact(a.checked_div(b))
    }
}

#[inline(always)]
pub(crate) fn rem(a: i64, b: i64) -> Outcome<Value> {
    if b == 0 {
        Err(undefined("division by zero"))
    } else {
        Ok(a.wrapping_rem(b).into())
    }
}

pub(crate) fn pow(base: i64, exponent: i64) -> Outcome<Value> {
    match (base, exponent) {
        (0, ..0) => Err(undefined("0 has no negative power")),
        (_, 0) | (1, _) => Ok(1.into()),
        (-1, _) => Ok((1 - 2 * (exponent & 1)).into()),
        (0, _) | (_, ..0) => Ok(0.into()),
        _ => exact(
            exponent
                .try_into()
                .ok()
                .and_then(|exponent| base.checked_pow(exponent)),
        ),
    }
}

/// The result of an operation on floats, which may be infinite only if an operand is.
#[inline(always)]
pub(crate) fn real(result: f64, operands: [f64; 2]) -> Outcome<Value> {
    if result.is_finite() || !result.is_nan() && operands.iter().any(|x| x.is_infinite()) {
        Ok(result.into())
    } else {
        Err(error("float overflow: the result is not a finite number"))
    }
}

/// An integer as a float, `infinity` included.
#[inline(always)]
pub(crate) fn to_float(value: i64) -> f64 {
    if is_infinite(value) {
        f64::INFINITY.copysign(value as f64)
    } else {
        value as f64
    }
}

/// A whole float as an integer.
pub(crate) fn to_int(whole: f64) -> Outcome<Value> {
    let fits = (i64::MIN as f64..i64::MAX as f64).contains(&whole);
    exact(fits.then_some(whole as i64))
}
