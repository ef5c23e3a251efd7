//! Arithmetic over variables: sums, differences and fixed multiples are gathered as the terms of
//! one linear expression, however they nest.

use microzinc_bytecode::{Comparison, Instruction as I, Reg};
use microzinc_ir::checked::{Expr, ExprKind as K};
use microzinc_types::{Builtin as B, Type};
use microzinc_values::Datum;

use super::value::immediate;
use super::{Emitter, Use};

/// What the enclosing expressions multiply a term by: a constant, times a register if there is one.
#[derive(Clone, Copy)]
pub(super) struct Factor {
    constant: i32,
    register: Option<Reg>,
    float: bool,
}

impl Factor {
    fn one(ty: &Type) -> Self {
        Self {
            constant: 1,
            register: None,
            float: *ty == Type::VAR_FLOAT,
        }
    }

    /// The constant is never the least `i32`, so this cannot overflow.
    fn negated(self) -> Self {
        Self {
            constant: -self.constant,
            ..self
        }
    }
}

/// The `par` expression that a `var` one was coerced from.
fn fixed(expr: &Expr) -> Option<&Expr> {
    match &expr.kind {
        K::Coerce(operand) if !operand.ty.is_var() => Some(operand),
        _ => None,
    }
}

/// How `a - b` compares with 0 where a built-in holds of `a` and `b`, or `b - a` if the flag is set.
fn comparison(builtin: B, negated: bool) -> Option<(Comparison, bool)> {
    use Comparison::{Eq, Le, Lt, Ne};
    let (comparison, is_reversed) = match builtin {
        B::EqVarInt | B::EqVarFloat => (Eq, false),
        B::NeVarInt | B::NeVarFloat => (Ne, false),
        B::LtVarInt | B::LtVarFloat => (Lt, false),
        B::LeVarInt | B::LeVarFloat => (Le, false),
        B::GtVarInt | B::GtVarFloat => (Lt, true),
        B::GeVarInt | B::GeVarFloat => (Le, true),
        _ => return None,
    };
    Some(match comparison {
        _ if !negated => (comparison, is_reversed),
        Eq => (Ne, is_reversed),
        Ne => (Eq, is_reversed),
        Lt => (Le, !is_reversed),
        Le => (Lt, !is_reversed),
    })
}

fn is_linear(builtin: B, operands: &[Expr]) -> bool {
    match builtin {
        B::MulVarInt | B::MulVarFloat => operands.iter().any(|operand| fixed(operand).is_some()),
        B::AddVarInt | B::SubVarInt | B::NegVarInt | B::SumVarInt => true,
        B::AddVarFloat | B::SubVarFloat | B::NegVarFloat | B::SumVarFloat => true,
        _ => false,
    }
}

impl Emitter<'_> {
    /// Emits a linear expression or comparison into a register, and says whether it is one.
    pub(super) fn variable_arithmetic(&mut self, expr: &Expr, to: Reg) -> bool {
        if let Some((mark, comparison, float)) = self.difference(expr, false) {
            self.put(I::ReifyLinear {
                to,
                mark,
                comparison,
                float,
            });
            return true;
        }
        if !matches!(&expr.kind, K::Builtin(builtin, operands) if is_linear(*builtin, operands)) {
            return false;
        }
        let (mark, one) = (self.mark(), Factor::one(&expr.ty));
        self.terms(expr, one);
        self.put(I::EndSum {
            to,
            mark,
            float: one.float,
        });
        true
    }

    /// Posts a linear comparison or its negation, and says whether the expression is one.
    pub(super) fn post_comparison(&mut self, expr: &Expr, negated: bool) -> bool {
        let Some((mark, comparison, float)) = self.difference(expr, negated) else {
            return false;
        };
        self.put(I::PostLinear {
            mark,
            comparison,
            float,
        });
        true
    }

    /// Gathers the difference of a comparison's sides.
    fn difference(&mut self, expr: &Expr, negated: bool) -> Option<(Reg, Comparison, bool)> {
        let K::Builtin(builtin, sides) = &expr.kind else {
            return None;
        };
        let (comparison, is_reversed) = comparison(*builtin, negated)?;
        let one = Factor::one(&sides[0].ty);
        let left = if is_reversed { one.negated() } else { one };
        let mark = self.mark();
        self.emit(&sides[0], Use::Terms(left));
        self.emit(&sides[1], Use::Terms(left.negated()));
        Some((mark, comparison, one.float))
    }

    pub(super) fn terms(&mut self, expr: &Expr, factor: Factor) {
        let (plus, minus) = (Use::Terms(factor), Use::Terms(factor.negated()));
        match &expr.kind {
            K::Builtin(builtin, operands) if is_linear(*builtin, operands) => match builtin {
                B::NegVarInt | B::NegVarFloat => self.emit(&operands[0], minus),
                B::SumVarInt | B::SumVarFloat => self.emit_members(&operands[0], plus),
                B::MulVarInt | B::MulVarFloat => self.multiple(operands, factor),
                _ => {
                    let adds = matches!(builtin, B::AddVarInt | B::AddVarFloat);
                    self.emit(&operands[0], plus);
                    self.emit(&operands[1], if adds { plus } else { minus });
                }
            },
            _ if immediate(expr) == Some(0) => {}
            _ if let Some(number) = fixed(expr).filter(|_| !factor.float) => {
                self.evaluate_for(number, plus)
            }
            _ => self.evaluate_for(expr, plus),
        }
    }

    /// Gathers a product of which one operand is fixed.
    fn multiple(&mut self, operands: &[Expr], factor: Factor) {
        let scale_at = usize::from(fixed(&operands[0]).is_none());
        let (scale, rest) = (&operands[scale_at], &operands[1 - scale_at]);
        let product = immediate(scale).and_then(|scale| factor.constant.checked_mul(scale));
        if let Some(constant) = product.filter(|&constant| constant > i32::MIN) {
            return self.emit(rest, Use::Terms(Factor { constant, ..factor }));
        }
        let scale = self.operand(fixed(scale).filter(|_| !factor.float).unwrap_or(scale));
        let register = Some(self.times(scale, factor.register, factor.float));
        self.emit(rest, Use::Terms(Factor { register, ..factor }));
    }

    /// Gathers one term, which is a number if its type is `par`.
    pub(super) fn term(&mut self, term: Reg, ty: &Type, factor: Factor) {
        let instruction = match factor {
            Factor {
                float: false,
                constant,
                register,
            } if !ty.is_var() => I::Offset {
                factor: constant,
                value: self.times(term, register, false),
            },
            Factor {
                float: false,
                constant,
                register: None,
            } => I::TermImm {
                factor: constant,
                term,
            },
            Factor {
                constant: 1,
                register: Some(factor),
                ..
            } => I::Term { factor, term },
            Factor {
                float: false,
                constant,
                register: Some(a),
            } => {
                let to = self.registers.take(1);
                self.put(I::MulImm { to, a, b: constant });
                I::Term { factor: to, term }
            }
            Factor {
                float: true,
                constant,
                register,
            } => {
                let to = self.registers.take(1);
                self.constant(to, &Type::FLOAT, Datum::Float(constant.into()));
                I::Term {
                    factor: self.times(to, register, true),
                    term,
                }
            }
        };
        self.put(instruction);
    }

    /// A register that holds `a * b`, or `a` if there is no `b`.
    fn times(&mut self, a: Reg, b: Option<Reg>, float: bool) -> Reg {
        let Some(b) = b else { return a };
        let to = self.registers.take(1);
        self.put(if float {
            I::MulFloat { to, a, b }
        } else {
            I::Mul { to, a, b }
        });
        to
    }
}
