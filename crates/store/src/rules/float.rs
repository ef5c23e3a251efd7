//! Functions of floats that are not linear.

use std::f64::consts::PI;

use microzinc_flatzinc::Builtin::{self, *};
use microzinc_flatzinc::Term;
use microzinc_values::ranges::is_infinite;

use crate::constraint::{Image, Op, Sink};
use crate::domain::Values;
use crate::{Error, Result, Store, interval};

const INFINITY: f64 = f64::INFINITY;
const ALL: [f64; 2] = [-INFINITY, INFINITY];

/// A function of one float.
struct Function {
    evaluate: fn(f64) -> f64,
    /// The closure of its domain. At an end it may be infinite, and then has no value there.
    domain: [f64; 2],
    /// Bounds of all its values.
    range: [f64; 2],
    is_monotone: bool,
}

fn function(builtin: Builtin) -> Option<Function> {
    let (evaluate, domain, range): (fn(f64) -> f64, _, _) = match builtin {
        FloatSqrt => (f64::sqrt, [0.0, INFINITY], [0.0, INFINITY]),
        FloatExp => (f64::exp, ALL, [0.0, INFINITY]),
        FloatLn => (f64::ln, [0.0, INFINITY], ALL),
        FloatLog2 => (f64::log2, [0.0, INFINITY], ALL),
        FloatLog10 => (f64::log10, [0.0, INFINITY], ALL),
        FloatSin => (f64::sin, ALL, [-1.0, 1.0]),
        FloatCos => (f64::cos, ALL, [-1.0, 1.0]),
        FloatTan => (f64::tan, ALL, ALL),
        FloatAsin => (f64::asin, [-1.0, 1.0], ALL),
        FloatAcos => (f64::acos, [-1.0, 1.0], [0.0, 2.0 * PI]),
        FloatAtan => (f64::atan, ALL, ALL),
        FloatSinh => (f64::sinh, ALL, ALL),
        FloatCosh => (f64::cosh, ALL, [1.0, INFINITY]),
        FloatTanh => (f64::tanh, ALL, [-1.0, 1.0]),
        FloatAsinh => (f64::asinh, ALL, ALL),
        FloatAcosh => (f64::acosh, [1.0, INFINITY], [0.0, INFINITY]),
        FloatAtanh => (f64::atanh, [-1.0, 1.0], ALL),
        _ => return None,
    };
    Some(Function {
        evaluate,
        domain,
        range,
        is_monotone: !matches!(builtin, FloatSin | FloatCos | FloatTan),
    })
}

/// The closure of the domain of a function of one float, if it is not defined everywhere.
pub(crate) fn float_domain_of(builtin: Builtin) -> Option<[f64; 2]> {
    function(builtin)
        .map(|function| function.domain)
        .filter(|&domain| domain != ALL)
}

fn bounded(bounds: [f64; 2]) -> Image {
    Image::total(Values::Float(bounds))
}

impl Store {
    /// Whether a partial function has a value wherever its arguments can be.
    pub(crate) fn is_float_total(&self, builtin: Builtin, arguments: &[Term]) -> bool {
        let [x, y] =
            [0, arguments.len() - 1].map(|position| self.float_bounds(arguments[position]));
        let avoids_zero = |[low, high]: [f64; 2]| low > 0.0 || high < 0.0;
        match (builtin, function(builtin)) {
            (
                _,
                Some(Function {
                    evaluate, domain, ..
                }),
            ) => {
                let is_inside = |x: f64| {
                    (domain[0]..=domain[1]).contains(&x)
                        && (x.is_infinite() || !domain.contains(&x) || evaluate(x).is_finite())
                };
                x.into_iter().all(is_inside)
            }
            (FloatDiv, _) => avoids_zero(y),
            _ => {
                (x[0] >= 0.0 || y[0] == y[1] && y[0].fract() == 0.0)
                    && (avoids_zero(x) || y[0] >= 0.0)
            }
        }
    }

    /// Ends a rule on constants.
    fn evaluated(&mut self, value: f64, is_defined: bool, sink: Sink) -> Result<Term> {
        match sink {
            _ if !is_defined => self.undefined(Term::float(0.0)),
            _ if !value.is_finite() => Err(Error::FloatOverflow),
            _ => self.float_sum([(1.0, Term::float(value))], sink),
        }
    }

    pub(super) fn convert(&mut self, term: Term, sink: Sink) -> Result<Term> {
        let [low, high] = self.int_bounds(term);
        if low == high {
            return self.evaluated(low as f64, true, sink);
        }
        let bounds = [low, high].map(|bound| {
            if is_infinite(bound) {
                bound as f64 * INFINITY
            } else {
                bound as f64
            }
        });
        self.share(Op::Apply(IntToFloat), &[term], bounded(bounds), sink)
    }

    pub(super) fn float_times(&mut self, a: Term, b: Term, sink: Sink) -> Result<Term> {
        if self.may_simplify(&[a, b]) && !(a.is_variable() && b.is_variable()) {
            let pair = if a.is_variable() {
                (b.to_float(), a)
            } else {
                (a.to_float(), b)
            };
            return self.float_sum([pair], sink);
        }
        let [x, y] = [a, b].map(|term| self.float_bounds(term));
        let [x, y] = if a == b {
            [interval::float_abs(x); 2]
        } else {
            [x, y]
        };
        self.share(
            Op::Apply(FloatTimes),
            &[a.min(b), a.max(b)],
            bounded(interval::float_times(x, y)),
            sink,
        )
    }

    pub(super) fn float_div(&mut self, a: Term, b: Term, sink: Sink) -> Result<Term> {
        let [x, y] = [a, b].map(|term| self.float_bounds(term));
        let is_total = self.is_float_total(FloatDiv, &[a, b]);
        if !b.is_variable() && (!a.is_variable() || !is_total) {
            return self.evaluated(x[0] / y[0], is_total, sink);
        }
        if !b.is_variable() && self.simplifies {
            return self.float_sum([(1.0 / y[0], a)], sink);
        }
        let image = Image {
            values: Values::Float(interval::float_div(x, y)),
            is_total,
        };
        self.share(Op::Apply(FloatDiv), &[a, b], image, sink)
    }

    pub(super) fn float_pow(&mut self, a: Term, b: Term, sink: Sink) -> Result<Term> {
        let [x, y] = [a, b].map(|term| self.float_bounds(term));
        let is_total = self.is_float_total(FloatPow, &[a, b]);
        if !a.is_variable() && !b.is_variable() {
            return self.evaluated(x[0].powf(y[0]), is_total, sink);
        }
        if y[0] == y[1] && y[0].fract() == 0.0 && (0.0..=16.0).contains(&y[0]) {
            let mut power = Term::float(1.0);
            for _ in 0..y[0] as u32 {
                power = self.apply(FloatTimes, &[power, a], None)?;
            }
            return self.float_sum([(1.0, power)], sink);
        }
        let corners = x.into_iter().flat_map(|x| y.map(|y| [x.powf(y); 2]));
        let [low, high] = interval::widen(interval::float_hull(corners));
        let bounds = if x[0] >= 0.0 {
            [low.max(0.0), high]
        } else {
            ALL
        };
        self.share(
            Op::Apply(FloatPow),
            &[a, b],
            Image {
                values: Values::Float(bounds),
                is_total,
            },
            sink,
        )
    }

    pub(super) fn float_abs(&mut self, term: Term, sink: Sink) -> Result<Term> {
        let [low, high] = self.float_bounds(term);
        if self.may_simplify(&[term]) && (low >= 0.0 || high <= 0.0) {
            return self.float_sum([(if low >= 0.0 { 1.0 } else { -1.0 }, term)], sink);
        }
        self.share(
            Op::Apply(FloatAbs),
            &[term],
            bounded(interval::float_abs([low, high])),
            sink,
        )
    }

    pub(super) fn float_function(
        &mut self,
        builtin: Builtin,
        term: Term,
        sink: Sink,
    ) -> Result<Term> {
        let Function {
            evaluate,
            domain,
            range,
            is_monotone,
        } = function(builtin).ok_or(Error::WrongArguments)?;
        self.narrow_float(term, domain);
        let term = self.find(term);
        let (bounds, is_total) = (
            self.float_bounds(term),
            self.is_float_total(builtin, &[term]),
        );
        if !term.is_variable() || self.inconsistency.is_some() && !is_total {
            return self.evaluated(evaluate(bounds[0]), is_total, sink);
        }
        let ends = if builtin == FloatCosh {
            interval::float_abs(bounds)
        } else {
            bounds
        };
        let [low, high] = if is_monotone {
            interval::widen(interval::float_hull(ends.map(|end| [evaluate(end); 2])))
        } else {
            ALL
        };
        let values = Values::Float([low.max(range[0]), high.min(range[1])]);
        self.share(
            Op::Apply(builtin),
            &[term],
            Image { values, is_total },
            sink,
        )
    }
}
