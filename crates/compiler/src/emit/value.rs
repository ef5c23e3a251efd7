//! Evaluates an expression into a register.

use std::sync::Arc;

use microzinc_bytecode::{Callee, GlobalId, Instruction as I, Reg};
use microzinc_ir::checked::{Expr, ExprKind as K};
use microzinc_types::{Builtin as B, Type};
use microzinc_values::Datum;

use super::{Emitter, Use};
use crate::purity::is_free;

/// A longer list is gathered member by member, so that it takes few registers.
const SHORT_LIST: usize = 16;

/// The value of an integer or Boolean constant that fits an instruction.
pub(super) fn immediate(expr: &Expr) -> Option<i32> {
    match &expr.kind {
        &K::Bool(value) => Some(value.into()),
        &K::Int(value) => value.try_into().ok(),
        K::Coerce(operand) if matches!(expr.ty, Type::Bool(_) | Type::Int(_)) => immediate(operand),
        _ => None,
    }
}

impl Emitter<'_> {
    /// A register that holds the expression's value, and must not be written.
    pub(super) fn operand(&mut self, expr: &Expr) -> Reg {
        match &expr.kind {
            &K::Local(local) => self.registers.read(local),
            K::Coerce(operand) if is_free(&operand.ty, &expr.ty) => self.operand(operand),
            _ => {
                let register = self.registers.take(1);
                self.emit(expr, Use::Into(register));
                register
            }
        }
    }

    pub(super) fn pair(&mut self, operands: &[Expr]) -> (Reg, Reg) {
        (self.operand(&operands[0]), self.operand(&operands[1]))
    }

    /// The first of some consecutive registers that hold these values.
    pub(super) fn run_of(&mut self, exprs: &[Expr]) -> Reg {
        if let [only] = exprs {
            return self.operand(only);
        }
        self.new_run_of(exprs)
    }

    /// Like [`Self::run_of`], in new registers at the top of the frame.
    pub(super) fn new_run_of(&mut self, exprs: &[Expr]) -> Reg {
        let first = self.registers.take(0);
        for expr in exprs {
            let register = self.registers.take(1);
            self.emit(expr, Use::Into(register));
        }
        first
    }

    pub(super) fn value(&mut self, expr: &Expr, to: Reg) {
        if let Some(value) = immediate(expr) {
            return self.put(I::LoadInt { to, value });
        }
        match &expr.kind {
            K::Root => {}
            &K::Bool(value) => self.constant(to, &expr.ty, Datum::Bool(value)),
            &K::Int(value) => self.constant(to, &expr.ty, Datum::Int(value)),
            &K::Float(value) => self.constant(to, &expr.ty, Datum::Float(value)),
            K::Constant(value) => self.constant(to, &expr.ty, Arc::clone(value)),
            K::Local(_) => self.evaluate_for(expr, Use::Into(to)),
            K::Global(global) => self.put(I::LoadGlobal {
                to,
                global: GlobalId(global.0),
            }),
            K::Coerce(operand) => self.coerce(operand, &expr.ty, to),
            K::Range(low, high) => self.range(low, high, &expr.ty, to),
            K::Set(members) => self.set(members, &expr.ty, to),
            K::Tuple(fields) => {
                let first = self.run_of(fields);
                self.put(I::Tuple {
                    to,
                    first,
                    count: fields.len() as u16,
                });
            }
            K::List(members) => self.list(members, to),
            K::Reshape {
                index_sets,
                members,
            } => {
                let first = self.run_of(index_sets);
                let array = self.operand(members);
                self.put(I::Reshape {
                    to,
                    array,
                    first,
                    count: index_sets.len() as u16,
                });
            }
            K::Field(tuple, index) => {
                let tuple = self.operand(tuple);
                self.put(I::Field {
                    to,
                    tuple,
                    index: *index as u16,
                });
            }
            K::Index(array, indices) => self.index(array, indices, to),
            K::Call(function, arguments) => self.call(*function, arguments, to),
            K::Builtin(builtin, operands) => self.builtin(expr, *builtin, operands, to),
            K::Native(native, arguments) => self.native(native, arguments, to),
            K::Annotation(name, arguments) => {
                self.call_site(Callee::Annotation(name.clone()), arguments, &expr.ty, to);
            }
            K::Let(items, body) => {
                self.put(I::OpenScope {});
                self.items(items, true);
                self.emit(body, Use::Into(to));
                let layout = self.layout_of(&body.ty);
                self.put(I::CloseScope { result: to, layout });
            }
            K::Comprehension(comprehension) => self.comprehension(comprehension, to),
            K::ForallRoot(comprehension) => {
                self.iterate(&comprehension.generators, None, &mut |this| {
                    this.effect(&comprehension.body)
                });
            }
            K::Require(condition) => self.emit(condition, Use::Require { negated: false }),
            K::Lazy(connective, operands) if expr.ty.is_var() => {
                self.connect(*connective, operands, to)
            }
            K::Lazy(..) => self.value_by_branch(expr, to),
            K::If { .. } | K::Otherwise { .. } => self.emit(expr, Use::Into(to)),
        }
    }

    pub(super) fn constant(&mut self, to: Reg, ty: &Type, value: impl Into<Arc<Datum>>) {
        let constant = self.tables.constant(ty, value.into());
        self.put(I::LoadConstant { to, constant });
    }

    fn coerce(&mut self, operand: &Expr, ty: &Type, to: Reg) {
        if is_free(&operand.ty, ty) {
            return self.emit(operand, Use::Into(to));
        }
        let from = self.operand(operand);
        match (&operand.ty, ty) {
            (&Type::BOOL | &Type::INT, Type::Float(_)) => {
                return self.put(I::ToFloat { to, a: from });
            }
            (&Type::INT, &Type::VAR_INT) => return self.put(I::IntTerm { to, from }),
            _ => {}
        }
        let site = self
            .tables
            .site(Callee::Coercion, vec![operand.ty.clone()], ty.clone());
        self.put(I::Lift { to, from, site });
    }

    fn range(&mut self, low: &Expr, high: &Expr, ty: &Type, to: Reg) {
        if *ty == Type::FloatSet {
            let first = self.registers.take(2);
            self.emit(low, Use::Into(first));
            self.emit(high, Use::Into(first.offset(1)));
            return self.apply(B::FloatRange, &[Type::FLOAT, Type::FLOAT], first, to);
        }
        let (low, high) = (self.operand(low), self.operand(high));
        self.put(I::Range { to, low, high });
    }

    fn set(&mut self, members: &[Expr], ty: &Type, to: Reg) {
        let (builtin, member) = match ty {
            Type::FloatSet => (B::FloatSetOf, Type::FLOAT),
            _ => (B::SetOf, Type::INT),
        };
        self.list(members, to);
        self.apply(builtin, &[Type::array(1, member)], to, to);
    }

    fn list(&mut self, members: &[Expr], to: Reg) {
        if members.len() <= SHORT_LIST {
            let first = self.run_of(members);
            return self.put(I::List {
                to,
                first,
                count: members.len() as u16,
            });
        }
        let mark = self.mark();
        members
            .iter()
            .for_each(|member| self.emit(member, Use::Gather));
        self.put(I::EndList { to, mark });
    }

    fn index(&mut self, array: &Expr, indices: &[Expr], to: Reg) {
        let array = self.operand(array);
        let instruction = match indices {
            [i] => I::Index1 {
                to,
                array,
                i: self.operand(i),
            },
            [i, j] => I::Index2 {
                to,
                array,
                i: self.operand(i),
                j: self.operand(j),
            },
            _ => I::Index {
                to,
                array,
                first: self.run_of(indices),
                count: indices.len() as u16,
            },
        };
        self.put(instruction);
    }

    fn builtin(&mut self, expr: &Expr, builtin: B, operands: &[Expr], to: Reg) {
        if self.variable_arithmetic(expr, to) {
            return;
        }
        if let Some(instruction) = self.with_immediate(builtin, operands, to) {
            return self.put(instruction);
        }
        if let Some(binary) = binary_instruction(builtin) {
            let (a, b) = self.pair(operands);
            return self.put(binary(to, a, b));
        }
        let instruction = match (builtin, operands) {
            (B::NegInt, [a]) => I::MulImm {
                to,
                a: self.operand(a),
                b: -1,
            },
            (B::AbsInt, [a]) => I::Abs {
                to,
                a: self.operand(a),
            },
            (B::Not, [a]) => I::Not {
                to,
                a: self.operand(a),
            },
            (B::Length, [array]) => I::Length {
                to,
                array: self.operand(array),
            },
            (
                B::Contains,
                [
                    Expr {
                        kind: K::Range(..), ..
                    },
                    _,
                ],
            ) => return self.value_by_branch(expr, to),
            (B::Contains, [set, member]) => I::Contains {
                to,
                set: self.operand(set),
                member: self.operand(member),
            },
            (
                B::SumInt,
                [
                    array @ Expr {
                        kind: K::Comprehension(_) | K::List(_),
                        ..
                    },
                ],
            ) => {
                self.put(I::LoadInt { to, value: 0 });
                return self.emit_members(array, Use::AddTo(to));
            }
            _ => return self.call_site(Callee::Builtin(builtin), operands, &expr.ty, to),
        };
        self.put(instruction);
    }

    fn with_immediate(&mut self, builtin: B, operands: &[Expr], to: Reg) -> Option<I> {
        let [first, second] = operands else {
            return None;
        };
        let (a, b) = match (builtin, immediate(first), immediate(second)) {
            (B::SubInt, _, Some(b)) => (first, b.checked_neg()?),
            (B::AddInt | B::MulInt, _, Some(b)) => (first, b),
            (B::AddInt | B::MulInt, Some(b), _) => (second, b),
            _ => return None,
        };
        let a = self.operand(a);
        Some(if builtin == B::MulInt {
            I::MulImm { to, a, b }
        } else {
            I::AddImm { to, a, b }
        })
    }

    pub(super) fn add_to(&mut self, expr: &Expr, total: Reg) {
        match &expr.kind {
            K::Builtin(B::MulInt, factors) => {
                let (a, b) = self.pair(factors);
                self.put(I::MulAdd { to: total, a, b });
            }
            _ => match immediate(expr) {
                Some(0) => {}
                Some(b) => self.put(I::AddImm {
                    to: total,
                    a: total,
                    b,
                }),
                None => self.evaluate_for(expr, Use::AddTo(total)),
            },
        }
    }
}

/// The instruction for a built-in of two operands, given the result's register and theirs.
fn binary_instruction(builtin: B) -> Option<fn(Reg, Reg, Reg) -> I> {
    Some(match builtin {
        B::AddInt => |to, a, b| I::Add { to, a, b },
        B::SubInt => |to, a, b| I::Sub { to, a, b },
        B::MulInt => |to, a, b| I::Mul { to, a, b },
        B::DivInt => |to, a, b| I::Div { to, a, b },
        B::ModInt => |to, a, b| I::Mod { to, a, b },
        B::MinInt => |to, a, b| I::Min { to, a, b },
        B::MaxInt => |to, a, b| I::Max { to, a, b },
        B::EqInt => |to, a, b| I::Eq { to, a, b },
        B::NeInt => |to, a, b| I::Ne { to, a, b },
        B::LtInt => |to, a, b| I::Lt { to, a, b },
        B::LeInt => |to, a, b| I::Le { to, a, b },
        B::GtInt => |to, b, a| I::Lt { to, a, b },
        B::GeInt => |to, b, a| I::Le { to, a, b },
        B::AddFloat => |to, a, b| I::AddFloat { to, a, b },
        B::SubFloat => |to, a, b| I::SubFloat { to, a, b },
        B::MulFloat => |to, a, b| I::MulFloat { to, a, b },
        B::EqFloat => |to, a, b| I::EqFloat { to, a, b },
        B::LtFloat => |to, a, b| I::LtFloat { to, a, b },
        B::LeFloat => |to, a, b| I::LeFloat { to, a, b },
        B::GtFloat => |to, b, a| I::LtFloat { to, a, b },
        B::GeFloat => |to, b, a| I::LeFloat { to, a, b },
        _ => return None,
    })
}
