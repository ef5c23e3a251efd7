//! What a declaration cannot say of a domain, as constraints.

use microzinc_values::ranges::{Range, is_infinite};

use super::literals::hull;
use crate::Builtin::{self, FloatLe, IntLe, IntNe, SetInReif};
use crate::Domain;

#[derive(Clone, Copy)]
pub enum Operand {
    Variable,
    Int(i64),
    Float(f64),
    Range(Range),
    False,
}

/// Constraints for a bound without its fellow, and for the gaps of a domain.
pub fn rest_of_domain(domain: Domain<'_>) -> Vec<(Builtin, Vec<Operand>)> {
    use Operand::{False, Float, Int, Range, Variable};
    match domain {
        Domain::Float(bounds) => match bounds.map(f64::is_finite) {
            [true, false] => vec![(FloatLe, vec![Float(bounds[0]), Variable])],
            [false, true] => vec![(FloatLe, vec![Variable, Float(bounds[1])])],
            _ => Vec::new(),
        },
        Domain::Int(set) => {
            let [low, high] = hull(set);
            let bound = match [low, high].map(is_infinite) {
                [false, true] => Some((IntLe, vec![Int(low), Variable])),
                [true, false] => Some((IntLe, vec![Variable, Int(high)])),
                _ => None,
            };
            let gaps = set.windows(2).map(|pair| [pair[0][1] + 1, pair[1][0] - 1]);
            let gaps = gaps.map(|[first, last]| match first == last {
                true => (IntNe, vec![Variable, Int(first)]),
                false => (SetInReif, vec![Variable, Range([first, last]), False]),
            });
            bound.into_iter().chain(gaps).collect()
        }
        Domain::Bool | Domain::Set(_) => Vec::new(),
    }
}
