//! Boolean structure over variables: what is required is posted directly, and nested disjunctions
//! become one clause. A conjunction is the negation of a clause of negations.

use microzinc_bytecode::{Instruction as I, Reg, Target};
use microzinc_ir::checked::{Connective, Expr, ExprKind as K, NativeForm};
use microzinc_types::{Builtin as B, Type};

use super::{Emitter, Use};

/// The fixed Boolean that an expression is, if it is one.
fn fixed(expr: &Expr) -> Option<&Expr> {
    match &expr.kind {
        _ if !expr.ty.is_var() => Some(expr),
        K::Coerce(operand) => fixed(operand),
        _ => None,
    }
}

/// Whether a connective, negated or not, is a disjunction of its operands, negated likewise.
fn is_clause(connective: Connective, negated: bool) -> bool {
    (connective == Connective::Or) != negated
}

impl Emitter<'_> {
    pub(super) fn require(&mut self, expr: &Expr, negated: bool) {
        if let Some(condition) = fixed(expr) {
            let [holds] = self.labels();
            self.emit(
                condition,
                Use::Branch {
                    when: !negated,
                    target: holds,
                },
            );
            self.put(I::Fail {});
            return self.assembly.place(holds);
        }
        match &expr.kind {
            K::Builtin(B::NotVar, operands) => {
                self.emit(&operands[0], Use::Require { negated: !negated })
            }
            K::Builtin(builtin @ (B::EqVarBool | B::NeVarBool), operands) => {
                self.require_equivalence(operands, (*builtin == B::NeVarBool) != negated);
            }
            K::Lazy(connective, operands) if is_clause(*connective, negated) => {
                self.require_one(operands, negated);
            }
            K::Lazy(_, operands) => self.operands(operands, Use::Require { negated }),
            K::Native(native, arguments) if native.form == NativeForm::Relation => {
                self.post_native(native, arguments, negated);
            }
            _ if self.post_comparison(expr, negated) => {}
            _ => self.evaluate_for(expr, Use::Require { negated }),
        }
    }

    fn require_equivalence(&mut self, operands: &[Expr], opposite: bool) {
        let (a, mut b) = self.pair(operands);
        if opposite {
            let negation = self.registers.take(1);
            self.apply(B::NotVar, &[Type::VAR_BOOL], b, negation);
            b = negation;
        }
        self.put(I::Equate { a, b });
    }

    /// Where only the last operand can be a variable, it is required itself and not reified.
    fn require_one(&mut self, operands: &[Expr], negated: bool) {
        if let Some((last, rest)) = operands.split_last()
            && last.ty.member().is_none()
            && let Some(guards) = rest.iter().map(fixed).collect::<Option<Vec<_>>>()
            && guards.iter().all(|guard| !guard.ty.has_var())
        {
            let [end] = self.labels();
            for guard in guards {
                self.operands(
                    std::slice::from_ref(guard),
                    Use::Branch {
                        when: !negated,
                        target: end,
                    },
                );
            }
            self.emit(last, Use::Require { negated });
            return self.assembly.place(end);
        }
        self.post_clause(|this, satisfied| {
            this.operands(operands, Use::Literals { negated, satisfied })
        });
    }

    /// Posts the clause that `gather` gathers, unless it jumps to the label that it is given.
    pub(super) fn post_clause(&mut self, gather: impl FnOnce(&mut Self, Target)) {
        let [satisfied] = self.labels();
        let mark = self.mark();
        gather(self, satisfied);
        self.put(I::PostClause { mark });
        self.assembly.place(satisfied);
        self.put(I::Drop { mark });
    }

    pub(super) fn literals(&mut self, expr: &Expr, negated: bool, satisfied: Target) {
        if let Some(condition) = fixed(expr) {
            return self.emit(
                condition,
                Use::Branch {
                    when: !negated,
                    target: satisfied,
                },
            );
        }
        match &expr.kind {
            K::Builtin(B::NotVar, operands) => {
                self.emit(
                    &operands[0],
                    Use::Literals {
                        negated: !negated,
                        satisfied,
                    },
                );
            }
            K::Lazy(connective, operands) if is_clause(*connective, negated) => {
                self.operands(operands, Use::Literals { negated, satisfied });
            }
            _ => self.evaluate_for(expr, Use::Literals { negated, satisfied }),
        }
    }

    /// The value of a lazy connective.
    pub(super) fn connect(&mut self, connective: Connective, operands: &[Expr], to: Reg) {
        let negated = connective == Connective::And;
        let [satisfied, end] = self.labels();
        let mark = self.mark();
        self.operands(operands, Use::Literals { negated, satisfied });
        self.put(I::EndClause { to, mark, negated });
        self.put(I::Jump { target: end });
        self.assembly.place(satisfied);
        self.put(I::Drop { mark });
        self.put(I::LoadInt {
            to,
            value: (!negated).into(),
        });
        self.assembly.place(end);
    }
}
