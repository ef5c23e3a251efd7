//! Linear constraints, in the shortest built-in that says them.

use microzinc_flatzinc::Builtin::{self, *};
use microzinc_flatzinc::{Kind, Term};

use super::Emitter;
use super::constraints::{Call, Written};
use crate::Store;
use crate::constraint::{Constraint, Op};

const ONE: Term = Term(1);
const MINUS_ONE: Term = Term(u64::MAX);

impl Store {
    /// Whether a linear constraint is written with `bool_lin_le` or `bool_lin_eq`, which saves a
    /// `bool2int` for each Boolean. The latter has room for one integer, as its total.
    #[inline]
    pub(super) fn is_on_booleans(&self, constraint: &Constraint, result: Term) -> bool {
        let mut room = match constraint.op {
            Op::Le if !result.is_variable() => 0,
            Op::Eq if result == Term::TRUE => 1,
            Op::Sum => 0,
            _ => return false,
        };
        let mut pairs = self.words_of(constraint)[1..].chunks_exact(2);
        let fits = |pair: &[Term]| {
            self.is_boolean(pair[1])
                || self.constants.int(pair[0]).abs() == 1 && std::mem::take(&mut room) == 1
        };
        pairs.len() > 1
            && self.simplifies
            && pairs.all(fits)
            && self.target.takes(BoolLinLe)
            && self.target.takes(BoolLinEq)
    }

    /// Gecode 6.2 gets the reified opposite of this wrong, if the weights of the Booleans that it has
    /// not fixed have a common factor.
    #[inline]
    pub(super) fn equates_weighted_booleans(&self, constraint: &Constraint) -> bool {
        let pairs = || self.words_of(constraint)[1..].chunks_exact(2);
        constraint.op == Op::Eq
            && pairs().any(|pair| self.constants.int(pair[0]).abs() != 1)
            && pairs().all(|pair| self.is_boolean(pair[1]))
    }
}

impl Emitter<'_> {
    pub(super) fn int_linear(&mut self, call: &Call<'_>, is_on_booleans: bool) -> Written {
        if is_on_booleans {
            return self.boolean_linear(call).into();
        }
        let is_reversed = call.op == Op::Le && call.is_opposite;
        let sign = if is_reversed { -1 } else { 1 };
        let mut limit = self.start_linear(call, sign) - i64::from(is_reversed);
        for pair in call.words[1..].chunks_exact(2) {
            limit -= self.add_term(Kind::Int, sign * self.store.constants.int(pair[0]), pair[1]);
        }
        let [short, general] = match call.op {
            Op::Le => [IntLe, IntLinLe],
            Op::Eq if call.is_opposite => [IntNe, IntLinNe],
            _ => [IntEq, IntLinEq],
        };
        if call.op == Op::Sum {
            self.coefficients.push(MINUS_ONE);
            self.terms.push(call.result);
        } else if let Some((builtin, sides)) = self
            .two_sides(short, limit)
            .filter(|short| self.takes(call, short.0))
        {
            sides
                .into_iter()
                .for_each(|side| self.model.push_word(side));
            return self.relation(call, builtin);
        }
        let limit = self.model.constants.add_int(limit);
        self.push_linear(Kind::Int, limit);
        if call.op == Op::Sum {
            general.into()
        } else {
            self.relation(call, general)
        }
    }

    /// Empties the buffers, and returns the constant on the right of the relation, times `sign`.
    #[inline]
    fn start_linear(&mut self, call: &Call<'_>, sign: i64) -> i64 {
        self.clear_buffers();
        self.store.constants.int(call.words[0]) * if call.op == Op::Sum { -sign } else { sign }
    }

    #[inline]
    fn clear_buffers(&mut self) {
        self.coefficients.clear();
        self.terms.clear();
    }

    /// Adds a multiple of a term, and returns the constant that is left over.
    #[inline(always)]
    fn add_term(&mut self, kind: Kind, coefficient: i64, term: Term) -> i64 {
        let (form, is_complement) = self.either_form(kind, term);
        self.coefficients
            .push(self.model.constants.add_int(if is_complement {
                -coefficient
            } else {
                coefficient
            }));
        self.terms.push(form);
        if is_complement { coefficient } else { 0 }
    }

    /// The buffered relation as one of two terms, if it is that simple.
    #[inline]
    fn two_sides(&mut self, builtin: Builtin, limit: i64) -> Option<(Builtin, [Term; 2])> {
        let sides = match (&self.coefficients[..], &self.terms[..]) {
            ([ONE], &[x]) => return Some((builtin, [x, self.model.constants.add_int(limit)])),
            ([MINUS_ONE], &[x]) => {
                return Some((builtin, [self.model.constants.add_int(-limit), x]));
            }
            ([ONE, MINUS_ONE], &[x, y]) | ([MINUS_ONE, ONE], &[y, x]) => [x, y],
            _ => return None,
        };
        match limit {
            0 => Some((builtin, sides)),
            -1 if builtin == IntLe => Some((IntLt, sides)),
            _ => None,
        }
    }

    #[inline]
    fn takes(&self, call: &Call<'_>, plain: Builtin) -> bool {
        self.store.target.takes(
            plain
                .reified()
                .filter(|_| call.result != Term::TRUE)
                .unwrap_or(plain),
        )
    }

    #[inline]
    fn push_linear(&mut self, kind: Kind, total: Term) {
        let coefficients = std::mem::take(&mut self.coefficients);
        let array = self.named_array(kind, &coefficients);
        self.coefficients = coefficients;
        self.model.push_word(array);
        self.model.push_array(&self.terms);
        self.model.push_word(total);
    }

    fn boolean_linear(&mut self, call: &Call<'_>) -> Builtin {
        let store = self.store;
        let pairs = call.words[1..]
            .chunks_exact(2)
            .map(|pair| (store.constants.int(pair[0]), pair[1]));
        let is_boolean = |pair: &(i64, Term)| store.is_boolean(pair.1);
        // The integer goes to the right, with a coefficient of 1.
        let (sign, total, left_over) = match pairs.clone().find(|pair| !is_boolean(pair)) {
            Some((coefficient, term)) => match self.either_form(Kind::Int, term) {
                (form, false) => (-coefficient, Some(form), 0),
                (form, true) => (coefficient, Some(form), 1),
            },
            None if call.op == Op::Sum => (1, Some(call.result), 0),
            None if call.op == Op::Le && call.is_opposite => (-1, None, 1),
            None => (1, None, 0),
        };
        let mut limit = self.start_linear(call, sign) - left_over;
        for (coefficient, term) in pairs.filter(is_boolean) {
            limit -= self.add_term(Kind::Bool, sign * coefficient, term);
        }
        if total.is_some() && limit != 0 {
            self.add_term(Kind::Bool, -limit, Term::TRUE);
        }
        let total = total.unwrap_or_else(|| self.model.constants.add_int(limit));
        self.push_linear(Kind::Int, total);
        if call.op == Op::Le {
            BoolLinLe
        } else {
            BoolLinEq
        }
    }

    pub(super) fn float_linear(&mut self, call: &Call<'_>) -> Written {
        let sign = if call.is_opposite { -1.0 } else { 1.0 };
        let limit = call.words[0].to_float() * if call.op == Op::FloatSum { -1.0 } else { sign };
        self.clear_buffers();
        for pair in call.words[1..].chunks_exact(2) {
            self.coefficients
                .push(Term::float(sign * pair[0].to_float()));
            self.terms.push(self.form(Kind::Float, pair[1]));
        }
        let [short, general] = match call.op {
            Op::FloatLe if call.is_opposite => [FloatLt, FloatLinLt],
            Op::FloatLe => [FloatLe, FloatLinLe],
            _ => [FloatEq, FloatLinEq],
        };
        if call.op == Op::FloatSum {
            self.coefficients.push(Term::float(-1.0));
            self.terms.push(call.result);
        } else if let Some(sides) = self.float_sides(limit).filter(|_| self.takes(call, short)) {
            sides
                .into_iter()
                .for_each(|side| self.model.push_word(side));
            return self.relation(call, short);
        }
        self.push_linear(Kind::Float, Term::float(limit + 0.0));
        if call.op == Op::FloatSum {
            general.into()
        } else {
            self.relation(call, general)
        }
    }

    fn float_sides(&self, limit: f64) -> Option<[Term; 2]> {
        let coefficient =
            |position: usize| self.coefficients.get(position).map(|word| word.to_float());
        match (coefficient(0)?, coefficient(1), &self.terms[..]) {
            (1.0, _, &[x]) => Some([x, Term::float(limit + 0.0)]),
            (-1.0, _, &[x]) => Some([Term::float(0.0 - limit), x]),
            (1.0, Some(-1.0), &[x, y]) | (-1.0, Some(1.0), &[y, x]) if limit == 0.0 => Some([x, y]),
            _ => None,
        }
    }
}
