//! Linear equations and inequalities over integers.
//!
//! In normal form the coefficients have no common factor and the first is positive. So `x < y`
//! and `y <= x` are one constraint with opposite results, as are `x = y` and `x != y`.

use microzinc_flatzinc::{Kind, Term};
use microzinc_values::ranges::{INFINITY, Range};

use super::linear::{Extent, Linear, scaled};
use super::{negated, negated_if};
use crate::constraint::{Image, Op, Sink, Words};
use crate::variable::LIMIT;
use crate::{NONE, Relation, Result, Store};

impl Store {
    /// Whether a linear expression stands in that relation to 0.
    pub(crate) fn compare(
        &mut self,
        relation: Relation,
        linear: &mut Linear,
        sink: Sink,
    ) -> Result<Term> {
        linear.merge()?;
        linear.constant += i128::from(relation == Relation::Lt);
        let op = if matches!(relation, Relation::Eq | Relation::Ne) {
            Op::Eq
        } else {
            Op::Le
        };
        negated_if(relation == Relation::Ne, sink, |sink| {
            if self.simplifies && !self.is_joining(op, linear, sink) {
                self.expand(linear)?;
            }
            self.normalise(op, linear, sink, true)
        })
    }

    fn is_joining(&self, op: Op, linear: &Linear, sink: Sink) -> bool {
        matches!(linear.terms[..], [(_, a), (_, b)] if a == -b && op == Op::Eq && linear.constant == 0)
            && self.demanded(sink) == Some(true)
    }

    #[inline]
    fn normalise(
        &mut self,
        op: Op,
        linear: &mut Linear,
        sink: Sink,
        propagates: bool,
    ) -> Result<Term> {
        let Some(&(_, first)) = linear.terms.first() else {
            let holds = if op == Op::Eq {
                linear.constant == 0
            } else {
                linear.constant <= 0
            };
            return self.conclude(Term::bool(holds), sink);
        };
        if !self.simplifies {
            return self.share_linear(op, linear, sink);
        }
        if first.abs() != 1 && !divide_out(op, linear) {
            return self.conclude(Term::FALSE, sink);
        }
        let is_flipped = first < 0 && op == Op::Le;
        if first < 0 {
            linear.negate();
            linear.constant += i128::from(is_flipped);
        }
        negated_if(is_flipped, sink, |sink| match linear.terms[..] {
            [(id, _)] if op == Op::Eq => self.equals_constant(id, -linear.constant, sink),
            [(id, _)] => self.at_most_constant(id, -linear.constant, sink),
            _ => self.relate(op, linear, sink, propagates),
        })
    }

    #[inline]
    fn share_linear(&mut self, op: Op, linear: &Linear, sink: Sink) -> Result<Term> {
        let mut words = Words::new();
        self.pack(linear, -linear.constant, &mut words)?;
        self.share(op, &words, Image::BOOL, sink)
    }

    #[inline]
    fn share_unary(&mut self, op: Op, id: u32, value: i64, sink: Sink) -> Result<Term> {
        if value.abs() >= i64::MAX - 2 {
            return Err(crate::Error::IntegerOverflow);
        }
        let words = [self.constants.add_int(value), Term(1), Term::variable(id)];
        self.share(op, &words, Image::BOOL, sink)
    }

    pub(super) fn equals_constant(&mut self, id: u32, value: i128, sink: Sink) -> Result<Term> {
        let (variable, term) = (self.variable(id), Term::variable(id));
        let Some(value) = i64::try_from(value)
            .ok()
            .filter(|&value| variable.contains(value))
        else {
            return self.conclude(Term::FALSE, sink);
        };
        let [low, high] = variable.bounds;
        if variable.is_binary() {
            return self.conclude(term.negated_if(value == 0), sink);
        }
        let is_other_of_two =
            value == high && variable.bounds_within([low, high - 1]) == Some([low, low]);
        match self.demanded(sink) {
            Some(true) => {
                self.narrow(term, [value, value]);
                self.absorbed(Term::TRUE)
            }
            Some(false) if self.punch(id, value) => self.absorbed(Term::FALSE),
            _ if is_other_of_two => negated(sink, |sink| self.share_unary(Op::Eq, id, low, sink)),
            _ => self.share_unary(Op::Eq, id, value, sink),
        }
    }

    pub(super) fn at_most_constant(&mut self, id: u32, limit: i128, sink: Sink) -> Result<Term> {
        let variable = self.variable(id);
        let [low, high] = variable.bounds;
        if limit < i128::from(low) || limit >= i128::from(high) {
            return self.conclude(Term::bool(limit >= i128::from(high)), sink);
        }
        let limit = limit as i64;
        let below = variable
            .bounds_within([low, limit])
            .map_or(limit, |bounds| bounds[1]);
        let above = variable
            .bounds_within([limit + 1, high])
            .map_or(limit + 1, |bounds| bounds[0]);
        match self.demanded(sink) {
            Some(truth) => {
                self.narrow(
                    Term::variable(id),
                    if truth { [low, below] } else { [above, high] },
                );
                self.absorbed(Term::bool(truth))
            }
            None if below == low => self.equals_constant(id, low.into(), sink),
            None if above == high => {
                negated(sink, |sink| self.equals_constant(id, high.into(), sink))
            }
            None => self.share_unary(Op::Le, id, below, sink),
        }
    }

    /// A relation in normal form on two variables or more.
    fn relate(
        &mut self,
        op: Op,
        linear: &mut Linear,
        sink: Sink,
        propagates: bool,
    ) -> Result<Term> {
        let extent = self.extent(linear);
        let ([low, high], limit) = (extent.bounds(), -linear.constant);
        if limit < low || limit > high || op == Op::Le && limit == high {
            return self.conclude(Term::bool(op == Op::Le && limit >= high), sink);
        }
        let demanded = self.demanded(sink);
        if let (Op::Eq, &[(x, 1), (y, sign @ (1 | -1))]) = (op, &linear.terms[..])
            && let Some(result) = self.same_value(x, y, sign, limit, sink)
        {
            return result;
        }
        if linear
            .terms
            .iter()
            .all(|&(id, _)| self.variable(id).kind == Kind::Bool)
            && let Some(result) = self.as_clause(op, linear, [low, high], sink)
        {
            return result;
        }
        let allowed = match (op, demanded) {
            (Op::Eq, Some(true)) => [limit, limit],
            (Op::Le, Some(true)) => [low, limit],
            (Op::Le, Some(false)) => [limit + 1, high],
            _ => return self.share_linear(op, linear, sink),
        };
        if propagates && self.propagate(linear, &extent, allowed) {
            let mut rest = Linear {
                constant: linear.constant,
                ..Linear::default()
            };
            for &(id, coefficient) in &linear.terms {
                self.gather(&mut rest, coefficient, Term::variable(id))?;
            }
            return self.normalise_again(op, &mut rest, sink);
        }
        self.share_linear(op, linear, sink)
    }

    #[inline(never)]
    fn normalise_again(&mut self, op: Op, linear: &mut Linear, sink: Sink) -> Result<Term> {
        self.normalise(op, linear, sink, false)
    }

    /// What is special about `x + sign * y = limit`, if that says that two terms are equal.
    #[inline]
    fn same_value(
        &mut self,
        x: u32,
        y: u32,
        sign: i64,
        limit: i128,
        sink: Sink,
    ) -> Option<Result<Term>> {
        let (first, second) = (self.variable(x), self.variable(y));
        let are_binary = first.is_binary() && second.is_binary();
        let [a, b] = match (sign, limit) {
            (-1, 0) => [Term::variable(x), Term::variable(y)],
            (1, 1) if are_binary => [Term::variable(x), !Term::variable(y)],
            _ => return None,
        };
        let demanded = self.demanded(sink);
        if are_binary && (demanded.is_some() || self.is_boolean(a) && self.is_boolean(b)) {
            return Some(self.parity(&[!a, b], sink));
        }
        if demanded == Some(true) {
            self.join(a, b);
            return Some(Ok(Term::TRUE));
        }
        let are_apart = (first.holes.is_some() || second.holes.is_some())
            && first
                .domain()
                .all(|range| second.bounds_within(range).is_none());
        are_apart.then(|| self.conclude(Term::FALSE, sink))
    }

    /// A relation on Booleans that just one assignment meets, or just one breaks, is a clause.
    fn as_clause(
        &mut self,
        op: Op,
        linear: &Linear,
        [low, high]: [i128; 2],
        sink: Sink,
    ) -> Option<Result<Term>> {
        let limit = -linear.constant;
        let step = i128::from(linear.terms.iter().map(|term| term.1.abs()).min()?);
        let (leaves_top, negate) = match op {
            Op::Le if high - step <= limit => (true, false),
            Op::Le if low + step > limit => (false, true),
            Op::Eq if limit == low || limit == high => (limit == high, true),
            _ => return None,
        };
        let literals = linear
            .terms
            .iter()
            .map(|&(id, factor)| Term::variable(id).negated_if((factor > 0) == leaves_top));
        Some(negated_if(negate, sink, |sink| self.any_of(literals, sink)))
    }

    /// Narrows each variable to what keeps the sum inside `allowed`, and says whether any changed.
    /// A sum that may yet be inlined is left alone.
    fn propagate(&mut self, linear: &Linear, extent: &Extent, allowed: [i128; 2]) -> bool {
        let [low, high] = extent.bounds();
        if extent.widest <= (allowed[1] - low).min(high - allowed[0]) {
            return false;
        }
        let before = self.clock;
        for &(id, coefficient) in &linear.terms {
            let variable = self.variable(id);
            if let Some(bounds) = supported(coefficient, variable.bounds, extent, allowed)
                && !(variable.is_implied && self.constraint(variable.definition).op == Op::Sum)
            {
                self.narrow(Term::variable(id), bounds);
            }
        }
        self.clock != before
    }

    /// Gives the open scope's own variables the bounds that an equation will give them, so that
    /// they can be read before the scope is needed.
    pub(crate) fn preview(&mut self, literal: Term) {
        let definition = literal
            .as_variable()
            .map_or(NONE, |id| self.variable(id).definition);
        let Some(&equation) = self.constraints.get(definition as usize) else {
            return;
        };
        if equation.op != Op::Eq || self.resolve(equation.result) != literal {
            return;
        }
        let words = Words::from_slice(self.words_of(&equation));
        let mut linear = Linear::default();
        let mut pairs = words[1..].chunks_exact(2);
        if pairs.any(|pair| {
            self.gather(&mut linear, self.constants.int(pair[0]), pair[1])
                .is_err()
        }) {
            return;
        }
        let limit = i128::from(self.constants.int(words[0])) - linear.constant;
        let extent = self.extent(&linear);
        for &(id, coefficient) in &linear.terms {
            let variable = self.variable(id);
            let bounds = supported(coefficient, variable.bounds, &extent, [limit; 2])
                .and_then(|bounds| variable.bounds_within(bounds));
            if let Some(bounds) = bounds.filter(|[low, high]| low < high && self.is_local(id)) {
                self.narrow(Term::variable(id), bounds);
            }
        }
    }
}

/// The bounds that the other terms leave a variable, if they may be narrower than its own.
/// None lies beyond [`LIMIT`].
#[inline]
fn supported(
    coefficient: i64,
    bounds: Range,
    extent: &Extent,
    allowed: [i128; 2],
) -> Option<Range> {
    let own = scaled(coefficient, bounds);
    let others = extent.without(own);
    let [least, most] = [allowed[0] - others[1], allowed[1] - others[0]];
    if least <= own[0] && own[1] <= most {
        return None;
    }
    let [least, most] = if coefficient > 0 {
        [least, most]
    } else {
        [-most, -least]
    };
    let [low, high] = match i128::from(coefficient.abs()) {
        1 => [least, most],
        factor => [-(-least).div_euclid(factor), most.div_euclid(factor)],
    };
    let within_limit = |bound: i128, none: i64| {
        if bound.abs() <= LIMIT.into() {
            bound as i64
        } else {
            none
        }
    };
    Some([within_limit(low, -INFINITY), within_limit(high, INFINITY)])
}

/// Divides by the coefficients' common factor. False if an equation then has no solution.
fn divide_out(op: Op, linear: &mut Linear) -> bool {
    let mut divisor = 0;
    for &(_, coefficient) in &linear.terms {
        divisor = gcd(divisor, coefficient.abs());
        if divisor == 1 {
            return true;
        }
    }
    linear.terms.iter_mut().for_each(|term| term.1 /= divisor);
    let limit = -linear.constant;
    linear.constant = -limit.div_euclid(divisor.into());
    op == Op::Le || limit % i128::from(divisor) == 0
}

fn gcd(mut a: i64, mut b: i64) -> i64 {
    while a != 0 {
        (a, b) = (b % a, a);
    }
    b
}
