//! The definition of each built-in.

use microzinc_values::ranges::{self, Range};

use super::{Call, is_at_most, is_close, is_within};
use crate::Builtin::{self, *};
use crate::Term;

impl Call<'_> {
    pub(super) fn holds(self, builtin: Builtin) -> bool {
        let (bool, int) = (|at| self.bool(at), |at| self.int(at));
        let (float, set) = (|at| self.float(at), |at| self.set(at));
        let unary = |function: fn(f64) -> f64| is_close(function(float(0)), float(1));
        let binary = |result: f64| is_close(result, float(2));
        let assignment = self.assignment;
        match builtin {
            IntEqReif | IntNeReif | IntLeReif | IntLtReif | IntLinEqReif | IntLinNeReif
            | IntLinLeReif | BoolEqReif | BoolLeReif | BoolLtReif | BoolXor | BoolClauseReif
            | FloatEqReif | FloatNeReif | FloatLeReif | FloatLtReif | FloatLinEqReif
            | FloatLinNeReif | FloatLinLeReif | FloatLinLtReif | FloatInReif | SetInReif
            | SetEqReif | SetNeReif | SetLeReif | SetLtReif | SetSubsetReif | SetSupersetReif => {
                let relation = builtin.unreified().expect("these are the reified forms");
                if bool(relation.parameters().len()) {
                    self.holds(relation)
                } else {
                    self.fails(relation)
                }
            }

            IntEq | BoolEq | BoolToInt => int(0) == int(1),
            IntNe | BoolNe | BoolNot => int(0) != int(1),
            IntLe | BoolLe => int(0) <= int(1),
            IntLt | BoolLt => int(0) < int(1),
            IntLinEq | BoolLinEq => self.int_sum().is_some_and(|sum| sum == int(2)),
            IntLinNe => self.int_sum().is_some_and(|sum| sum != int(2)),
            IntLinLe | BoolLinLe => self.int_sum().is_some_and(|sum| sum <= int(2)),
            IntPlus => int(0) + int(1) == int(2),
            IntTimes => int(0) * int(1) == int(2),
            IntDiv => int(0).checked_div(int(1)) == Some(int(2)),
            IntMod => int(0).checked_rem(int(1)) == Some(int(2)),
            IntPow | IntPowFixed => power(int(0), int(1)) == Some(int(2)),
            IntMin | BoolAnd => int(0).min(int(1)) == int(2),
            IntMax | BoolOr => int(0).max(int(1)) == int(2),
            IntAbs => int(0).abs() == int(1),
            ArrayIntMaximum => self.ints(1).max() == Some(int(0)),
            ArrayIntMinimum => self.ints(1).min() == Some(int(0)),

            BoolClause => self.ints(0).any(|b| b == 1) || self.ints(1).any(|b| b == 0),
            ArrayBoolAnd => self.ints(0).all(|b| b == 1) == bool(1),
            ArrayBoolOr => self.ints(0).any(|b| b == 1) == bool(1),
            ArrayBoolXor => self.ints(0).sum::<i128>() % 2 == 1,

            FloatEq => is_close(float(0), float(1)),
            FloatNe => float(0) != float(1),
            FloatLe => is_at_most(float(0), float(1)),
            FloatLt => float(0) < float(1),
            FloatLinEq => self.compare_sides(is_close),
            FloatLinNe => self.compare_sides(|left, right| left != right),
            FloatLinLe => self.compare_sides(is_at_most),
            FloatLinLt => self.compare_sides(|left, right| left < right),
            FloatIn => is_within(float(0), [float(1), float(2)]),
            FloatDom => {
                let bounds: Vec<_> = self.floats(1).collect();
                let mut intervals = bounds.as_chunks().0.iter();
                intervals.any(|&interval| is_within(float(0), interval))
            }
            FloatPlus => binary(float(0) + float(1)),
            FloatTimes => binary(float(0) * float(1)),
            FloatDiv => binary(float(0) / float(1)),
            FloatPow => binary(float(0).powf(float(1))),
            FloatMin => binary(float(0).min(float(1))),
            FloatMax => binary(float(0).max(float(1))),
            FloatAbs => unary(f64::abs),
            FloatSqrt => unary(f64::sqrt),
            FloatExp => unary(f64::exp),
            FloatLn => unary(f64::ln),
            FloatLog2 => unary(f64::log2),
            FloatLog10 => unary(f64::log10),
            FloatSin => unary(f64::sin),
            FloatCos => unary(f64::cos),
            FloatTan => unary(f64::tan),
            FloatAsin => unary(f64::asin),
            FloatAcos => unary(f64::acos),
            FloatAtan => unary(f64::atan),
            FloatSinh => unary(f64::sinh),
            FloatCosh => unary(f64::cosh),
            FloatTanh => unary(f64::tanh),
            FloatAsinh => unary(f64::asinh),
            FloatAcosh => unary(f64::acosh),
            FloatAtanh => unary(f64::atanh),
            IntToFloat => is_close(int(0) as f64, float(1)),
            ArrayFloatMaximum => is_close(self.floats(1).fold(f64::NAN, f64::max), float(0)),
            ArrayFloatMinimum => is_close(self.floats(1).fold(f64::NAN, f64::min), float(0)),

            SetIn => ranges::contains(set(1), int(0) as i64),
            SetEq => set(0) == set(1),
            SetNe => set(0) != set(1),
            SetLe => !precedes(set(1), set(0)),
            SetLt => precedes(set(0), set(1)),
            SetSubset => ranges::is_subset(set(0), set(1)),
            SetSuperset => ranges::is_subset(set(1), set(0)),
            SetUnion => ranges::union(set(0), set(1)) == set(2),
            SetIntersect => ranges::intersection(set(0), set(1)) == set(2),
            SetDiff => ranges::difference(set(0), set(1)) == set(2),
            SetSymdiff => ranges::symmetric_difference(set(0), set(1)) == set(2),
            SetCard => ranges::card(set(0)) == Some(int(1) as i64),

            ArrayBoolElement | ArrayVarBoolElement | ArrayIntElement | ArrayVarIntElement => {
                self.element_is(|member| assignment.int(member) == int(2))
            }
            ArrayFloatElement | ArrayVarFloatElement => {
                self.element_is(|member| binary(assignment.float(member)))
            }
            ArraySetElement | ArrayVarSetElement => {
                self.element_is(|member| assignment.set(member) == set(2))
            }
        }
    }

    /// Whether the opposite of a relation holds. Within the tolerance, both may.
    fn fails(self, relation: Builtin) -> bool {
        let float = |at| self.float(at);
        match relation {
            FloatEq => self.holds(FloatNe),
            FloatNe => self.holds(FloatEq),
            FloatLe => float(0) > float(1),
            FloatLt => is_at_most(float(1), float(0)),
            FloatLinEq => self.holds(FloatLinNe),
            FloatLinNe => self.holds(FloatLinEq),
            FloatLinLe => self.compare_sides(|left, right| left > right),
            FloatLinLt => self.compare_sides(|left, right| is_at_most(right, left)),
            FloatIn => float(0) < float(1) || float(0) > float(2),
            _ => !self.holds(relation),
        }
    }

    fn int_sum(self) -> Option<i128> {
        let mut products = self.ints(0).zip(self.ints(1)).map(|(a, x)| a * x);
        products.try_fold(0, i128::checked_add)
    }

    /// Compares the sides of a linear relation with its negative terms moved across, so that the
    /// tolerance follows the size of the terms and not that of their difference.
    fn compare_sides(self, compare: impl Fn(f64, f64) -> bool) -> bool {
        let products = self.floats(0).zip(self.floats(1)).map(|(a, x)| a * x);
        let terms = products.chain([-self.float(2)]);
        let (left, right) = terms.fold((0.0, 0.0), |(left, right), term: f64| {
            (left + term.max(0.0), right - term.min(0.0))
        });
        compare(left, right)
    }

    fn element_is(self, test: impl Fn(Term) -> bool) -> bool {
        let index = usize::try_from(self.int(0) - 1).ok();
        let member = index.and_then(|index| self.arguments[1].terms().get(index));
        member.is_some_and(|&member| test(member))
    }
}

/// A negative exponent gives `1 div base^-exponent`.
fn power(base: i128, exponent: i128) -> Option<i128> {
    match base {
        0 if exponent < 0 => None,
        0 => Some((exponent == 0).into()),
        1 | -1 => Some(if exponent % 2 == 0 { 1 } else { base }),
        _ if exponent < 0 => Some(0),
        _ => base.checked_pow(exponent.try_into().ok()?),
    }
}

/// Whether `a` comes first when both are read as ascending lists. They agree below the least
/// member of only one; its owner comes first unless the other has ended by then.
fn precedes(a: &[Range], b: &[Range]) -> bool {
    let Some([first, _]) = ranges::bounds(&ranges::symmetric_difference(a, b)) else {
        return false;
    };
    let goes_on = |set| ranges::bounds(set).is_some_and(|[_, last]| last > first);
    if ranges::contains(a, first) {
        goes_on(b)
    } else {
        !goes_on(a)
    }
}
