//! Interval arithmetic. Every result holds all that the operation can give.

use microzinc_values::ranges::{INFINITY, Range, is_infinite};

use crate::{Error, Result};

/// Stands for a missing bound in sums of products, and is far beyond any that 64 bits hold.
pub const FAR: i128 = 1 << 90;

/// A range of 64 bits, in which what does not fit is unbounded.
pub fn clamp([low, high]: [i128; 2]) -> Result<Range> {
    let limit = i128::from(INFINITY);
    if low >= limit || high <= -limit {
        return Err(Error::IntegerOverflow);
    }
    Ok([low.max(-limit) as i64, high.min(limit) as i64])
}

fn hull(corners: impl IntoIterator<Item = i128>) -> Result<Range> {
    clamp(
        corners
            .into_iter()
            .fold([i128::MAX, i128::MIN], |[low, high], corner| {
                [low.min(corner), high.max(corner)]
            }),
    )
}

pub fn times(a: Range, b: Range) -> Result<Range> {
    hull(
        a.into_iter()
            .flat_map(|x| b.map(|y| i128::from(x) * i128::from(y))),
    )
}

pub fn abs([low, high]: Range) -> Range {
    [
        low.max(high.saturating_neg()).max(0),
        high.max(low.saturating_neg()),
    ]
}

/// The quotients by divisors other than 0, of which there is one.
pub fn div(a: Range, b: Range) -> Result<Range> {
    let divisors = [b[0], b[1], -1, 1]
        .into_iter()
        .filter(|&y| y != 0 && b[0] <= y && y <= b[1]);
    let quotient = |x: i64, y: i64| {
        if is_infinite(x) && a[0] < a[1] {
            FAR * i128::from(x.signum() * y.signum())
        } else {
            i128::from(x) / i128::from(y)
        }
    };
    hull(divisors.flat_map(|y| a.map(|x| quotient(x, y))))
}

pub fn rem(a: Range, b: Range) -> Range {
    let most = abs(b)[1];
    let most = if is_infinite(most) { most } else { most - 1 };
    [a[0].max(-most).min(0), a[1].min(most).max(0)]
}

/// The power, truncated, and no further from 0 than [`FAR`]. 0 has no negative power.
pub fn power(base: i64, exponent: i64) -> Option<i128> {
    let sign = if base < 0 && exponent % 2 != 0 { -1 } else { 1 };
    Some(match base {
        0 if exponent < 0 => return None,
        0 => i128::from(exponent == 0),
        -1 | 1 => sign,
        _ if exponent < 0 => 0,
        _ => {
            sign * i128::from(base)
                .abs()
                .saturating_pow(exponent.min(128) as u32)
                .min(FAR)
        }
    })
}

pub fn pow(a: Range, b: Range) -> Result<Range> {
    let within = |[low, high]: Range| {
        let near = [
            low,
            low.saturating_add(1),
            -2,
            -1,
            0,
            1,
            2,
            high.saturating_sub(1),
            high,
        ];
        near.into_iter()
            .filter(move |value| (low..=high).contains(value))
    };
    hull(within(a).flat_map(|x| within(b).filter_map(move |y| power(x, y))))
}

/// The floats on either side of `rounded + error`.
fn enclose(rounded: f64, error: f64) -> [f64; 2] {
    match rounded {
        f64::INFINITY => [f64::MAX, rounded],
        f64::NEG_INFINITY => [rounded, f64::MIN],
        _ if error < 0.0 => [rounded.next_down(), rounded],
        _ if error > 0.0 => [rounded, rounded.next_up()],
        _ => [rounded; 2],
    }
}

pub fn float_hull(parts: impl IntoIterator<Item = [f64; 2]>) -> [f64; 2] {
    let empty = [f64::INFINITY, f64::NEG_INFINITY];
    parts.into_iter().fold(empty, |[low, high], part| {
        [low.min(part[0]), high.max(part[1])]
    })
}

pub fn float_plus(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    let add = |x: f64, y: f64| {
        let sum = x + y;
        let part = sum - x;
        enclose(sum, (x - (sum - part)) + (y - part))
    };
    [add(a[0], b[0])[0], add(a[1], b[1])[1]]
}

pub fn float_times(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    let multiply = |x: f64, y: f64| {
        if x == 0.0 || y == 0.0 {
            [0.0; 2]
        } else {
            enclose(x * y, x.mul_add(y, -(x * y)))
        }
    };
    float_hull(a.into_iter().flat_map(|x| b.map(|y| multiply(x, y))))
}

pub fn float_div(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    if b[0] <= 0.0 && 0.0 <= b[1] {
        return [f64::NEG_INFINITY, f64::INFINITY];
    }
    let divide = |x: f64, y: f64| {
        if y.is_infinite() {
            [0.0; 2]
        } else {
            enclose(x / y, (-(x / y)).mul_add(y, x) * y.signum())
        }
    };
    float_hull(a.into_iter().flat_map(|x| b.map(|y| divide(x, y))))
}

pub fn float_abs([low, high]: [f64; 2]) -> [f64; 2] {
    [low.max(-high).max(0.0), high.max(-low)]
}

/// Makes room for the error of a function of the maths library.
pub fn widen([low, high]: [f64; 2]) -> [f64; 2] {
    [low.next_down().next_down(), high.next_up().next_up()]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn small_ranges() -> impl Iterator<Item = Range> {
        (-4..=4).flat_map(|low| (low..=4).map(move |high| [low, high]))
    }

    #[test]
    fn integer_results_lie_in_their_intervals() {
        for (a, b) in small_ranges().flat_map(|a| small_ranges().map(move |b| (a, b))) {
            for (x, y) in (a[0]..=a[1]).flat_map(|x| (b[0]..=b[1]).map(move |y| (x, y))) {
                let holds = |[low, high]: Range, value| (low..=high).contains(&value);
                assert!(holds(times(a, b).unwrap(), x * y) && holds(abs(a), x.abs()));
                assert!(y == 0 || holds(div(a, b).unwrap(), x / y) && holds(rem(a, b), x % y));
                assert!(power(x, y).is_none_or(|z| holds(pow(a, b).unwrap(), z as i64)));
            }
        }
    }

    #[test]
    fn an_unbounded_side_stays_unbounded() {
        assert_eq!(div([1, INFINITY], [2, 3]), Ok([0, INFINITY]));
        assert_eq!(times([1, INFINITY], [-2, 0]), Ok([-INFINITY, 0]));
    }

    #[test]
    fn floats_round_outwards_only_when_inexact() {
        assert_eq!(float_plus([1.0; 2], [2.0; 2]), [3.0; 2]);
        assert_eq!(float_plus([0.1; 2], [0.2; 2]), [0.3, 0.1 + 0.2]);
        assert_eq!(
            float_div([1.0; 2], [3.0; 2]),
            [1.0 / 3.0, (1.0_f64 / 3.0).next_up()]
        );
    }
}
