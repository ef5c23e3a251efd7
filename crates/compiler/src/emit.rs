//! Turns one function's tree into instructions.
//!
//! An expression is emitted for a [`Use`]: not only into a register, but straight into a branch, a
//! linear constraint or a clause. A use passes through `if`, `let` and comprehensions down to the
//! leaves, so that what stands between a constraint and its terms builds nothing.

mod boolean;
mod branch;
mod call;
mod declaration;
mod kept;
mod linear;
mod loops;
mod registers;
mod value;

use microzinc_bytecode::{Instruction, LayoutId, Reg, Target};
use microzinc_diagnostics::{Diagnostic, Span};
use microzinc_ir::checked::{Domain, Expr, ExprKind, LetItem};
use microzinc_types::{Builtin, Type};

use self::kept::Kept;
use self::linear::Factor;
use self::registers::Registers;
use crate::assembler::Assembly;
use crate::recursion::Cycles;
use crate::regions::Region;
use crate::tables::Tables;
use crate::unit::{Role, Unit, owns_constraints};

/// What becomes of an expression's value.
#[derive(Clone, Copy)]
enum Use {
    /// A register that the expression does not read.
    Into(Reg),
    Return,
    /// Jump if the fixed Boolean is `when`.
    Branch {
        when: bool,
        target: Target,
    },
    /// Push it on the gathering stack.
    Gather,
    /// Add the fixed integer to a register.
    AddTo(Reg),
    /// Gather it, times a factor, as terms of a linear expression.
    Terms(Factor),
    /// Gather it as literals of a clause, or jump if one is known to be true.
    Literals {
        negated: bool,
        satisfied: Target,
    },
    /// Post the Boolean, or its negation.
    Require {
        negated: bool,
    },
}

struct Emitter<'a> {
    unit: &'a Unit,
    cycles: &'a Cycles,
    tables: &'a mut Tables,
    assembly: Assembly,
    registers: Registers,
    kept: Kept,
    /// Of the expression that is being emitted.
    span: Span,
    loop_depth: u32,
    /// The positions of the `Sweep` instructions that end a recursive call.
    sweeps: Vec<usize>,
}

pub(crate) fn emit(
    unit: &Unit,
    cycles: &Cycles,
    tables: &mut Tables,
) -> Result<Assembly, Diagnostic> {
    let mut emitter = Emitter {
        unit,
        cycles,
        tables,
        assembly: Assembly::default(),
        registers: Registers::new(unit.uses()),
        kept: Kept::of(&unit.function),
        span: unit.function.span,
        loop_depth: 0,
        sweeps: Vec::new(),
    };
    emitter.function();
    let Emitter {
        mut assembly,
        registers,
        sweeps,
        ..
    } = emitter;
    if !sweeps.is_empty() {
        assembly.regions.push(Region {
            covers: 0..assembly.code.len(),
            guards: sweeps,
        });
    }
    assembly.registers = registers.needed().ok_or_else(|| {
        Diagnostic::error(format!(
            "`{}` needs more than {} values at once",
            unit.function.name,
            u16::MAX
        ))
        .at(unit.function.span)
        .hint("declare them at the top level, or put them in an array")
    })?;
    Ok(assembly)
}

impl Emitter<'_> {
    fn function(&mut self) {
        let Unit { id, function, role } = self.unit;
        for parameter in &function.parameters {
            let register = self.registers.take(1);
            self.registers.bind(parameter.local, register);
        }
        if function.is_cached {
            self.put(Instruction::Recall { function: *id });
        }
        for parameter in &function.parameters {
            self.parameter(parameter);
        }
        let has_epilogue = function.is_cached
            || !function.annotations.is_empty()
            || !matches!(function.result_domain, Domain::Any)
            || matches!(role, Role::Initialiser(_));
        if !has_epilogue {
            return self.emit(&function.body, Use::Return);
        }
        let value = self.registers.take(1);
        self.annotated(&function.annotations, |this| {
            this.emit(&function.body, Use::Into(value))
        });
        self.check_result(value);
        if function.is_cached {
            self.put(Instruction::Remember {
                value,
                function: *id,
            });
        }
        if let Role::Initialiser(global) = *role {
            let layout = self.layout_of(&function.result);
            self.put(Instruction::Sweep {
                first: value,
                layout,
            });
            self.put(Instruction::StoreGlobal {
                global,
                from: value,
            });
        }
        self.return_value(value);
    }

    fn emit(&mut self, expr: &Expr, to: Use) {
        self.at(expr.span, |this| match &expr.kind {
            _ if let Some(cell) = this.kept.claim(expr) => this.evaluate_once(expr, &cell, to),
            ExprKind::If {
                condition,
                then,
                otherwise,
            } => {
                this.conditional(condition, [then, otherwise], to, Self::emit);
            }
            ExprKind::Let(items, body)
                if matches!(to, Use::Require { .. }) || !owns_constraints(items, body) =>
            {
                this.items(items, false);
                this.emit(body, to);
            }
            ExprKind::Otherwise { attempt, fallback } if passes_into(fallback, to) => {
                this.attempt(attempt, fallback, to);
            }
            _ => match to {
                Use::Into(register) => this.value(expr, register),
                Use::Return => this.tail(expr),
                Use::Branch { when, target } => this.branch(expr, when, target),
                Use::Gather => this.gather(expr),
                Use::AddTo(total) => this.add_to(expr, total),
                Use::Terms(factor) => this.terms(expr, factor),
                Use::Literals { negated, satisfied } => this.literals(expr, negated, satisfied),
                Use::Require { negated } => this.require(expr, negated),
            },
        });
    }

    /// Puts each member of an array to a use, without building the array where it is written out.
    fn emit_members(&mut self, array: &Expr, to: Use) {
        self.at(array.span, |this| match &array.kind {
            ExprKind::List(members) => members.iter().for_each(|member| this.emit(member, to)),
            ExprKind::Comprehension(comprehension) if comprehension.indices.is_empty() => {
                this.iterate(&comprehension.generators, None, &mut |this| {
                    this.emit(&comprehension.body, to);
                });
            }
            ExprKind::Builtin(Builtin::Append | Builtin::Flatten, parts) => {
                parts.iter().for_each(|part| this.emit_members(part, to));
            }
            ExprKind::If {
                condition,
                then,
                otherwise,
            } => {
                this.conditional(condition, [then, otherwise], to, Self::emit_members);
            }
            ExprKind::Let(items, body) if !owns_constraints(items, body) => {
                this.items(items, false);
                this.emit_members(body, to);
            }
            _ => {
                let member_type = array.ty.member().unwrap_or(&Type::Never);
                let array = this.operand(array);
                this.for_each_member(array, None, &mut |this, member| {
                    this.consume(member, member_type, to);
                });
            }
        });
    }

    /// Puts a value that is already in a register to a use.
    fn consume(&mut self, value: Reg, ty: &Type, to: Use) {
        match to {
            Use::Into(to) => self.copy(to, value),
            Use::Return => self.return_value(value),
            Use::Branch { when: true, target } => self.put(Instruction::JumpNeImm {
                a: value,
                b: 0,
                target,
            }),
            Use::Branch {
                when: false,
                target,
            } => self.put(Instruction::JumpEqImm {
                a: value,
                b: 0,
                target,
            }),
            Use::Gather => self.put(Instruction::Push { value }),
            Use::AddTo(total) => self.put(Instruction::Add {
                to: total,
                a: total,
                b: value,
            }),
            Use::Terms(factor) => self.term(value, ty, factor),
            Use::Literals { negated, satisfied } => {
                self.put(Instruction::Literal {
                    term: value,
                    negated,
                    target: satisfied,
                });
            }
            Use::Require { negated } => self.post_clause(|this, satisfied| {
                this.consume(value, ty, Use::Literals { negated, satisfied });
            }),
        }
    }

    /// Evaluates an expression whole, and then puts it to a use.
    fn evaluate_for(&mut self, expr: &Expr, to: Use) {
        let value = self.operand(expr);
        self.consume(value, &expr.ty, to);
    }

    fn conditional(
        &mut self,
        condition: &Expr,
        [then, otherwise]: [&Expr; 2],
        to: Use,
        emit: fn(&mut Self, &Expr, Use),
    ) {
        let [second, end] = self.labels();
        // A branch that only returns a local goes last, where the test can be fused with its return.
        let when = matches!((to, &then.kind), (Use::Return, ExprKind::Local(_)));
        let (then, otherwise) = if when {
            (otherwise, then)
        } else {
            (then, otherwise)
        };
        self.emit(
            condition,
            Use::Branch {
                when,
                target: second,
            },
        );
        emit(self, then, to);
        if !matches!(to, Use::Return) {
            self.put(Instruction::Jump { target: end });
        }
        self.assembly.place(second);
        emit(self, otherwise, to);
        self.assembly.place(end);
    }

    /// The use must be one that jumps nowhere, since the attempt has to reach its `Commit`.
    fn attempt(&mut self, attempt: &Expr, fallback: &Expr, to: Use) {
        let [undefined, end] = self.labels();
        self.put(Instruction::Attempt { target: undefined });
        self.emit(attempt, to);
        self.put(Instruction::Commit { target: end });
        self.assembly.place(undefined);
        self.emit(fallback, to);
        self.assembly.place(end);
    }

    /// Emits a `let`'s items. Their registers stay taken, but for those that are read no more.
    fn items(&mut self, items: &[LetItem], is_scope: bool) {
        let mut block = self.registers.block();
        for item in items {
            match item {
                LetItem::Declaration(declaration) => self.declare(declaration, &mut block),
                LetItem::Constraint(constraint) => {
                    let escapes = is_scope && constraint.is_binding;
                    if escapes {
                        self.put(Instruction::LeaveScope {});
                    }
                    let post = |this: &mut Self| {
                        this.annotated(&constraint.annotations, |this| {
                            this.effect(&constraint.expr)
                        });
                    };
                    let runs_once = self.loop_depth == 0 && matches!(self.unit.role, Role::Main(_));
                    if runs_once {
                        self.at(constraint.expr.span, |this| this.region(None, post));
                    } else {
                        post(self);
                    }
                    if escapes {
                        self.put(Instruction::End {});
                    }
                }
            }
            self.registers.reclaim(&mut block);
        }
    }

    /// Evaluates a `pred`.
    fn effect(&mut self, expr: &Expr) {
        self.at(expr.span, |this| {
            let unused = this.registers.take(1);
            this.emit(expr, Use::Into(unused));
        });
    }

    fn annotated(&mut self, annotations: &[Expr], body: impl FnOnce(&mut Self)) {
        for annotation in annotations {
            self.at(annotation.span, |this| {
                let annotation = this.operand(annotation);
                this.put(Instruction::PushAnnotation { annotation });
            });
        }
        body(self);
        annotations
            .iter()
            .for_each(|_| self.put(Instruction::End {}));
    }

    /// Emits some code for a place in the source, and then frees the registers that it took.
    fn at<T>(&mut self, span: Span, body: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.span, span);
        let height = self.registers.height();
        let result = body(self);
        self.registers.free_to(height);
        self.span = outer;
        result
    }

    fn put(&mut self, instruction: Instruction) {
        self.assembly.push(instruction, self.span);
    }

    fn copy(&mut self, to: Reg, from: Reg) {
        if to != from {
            self.put(Instruction::Move { to, from });
        }
    }

    /// Starts to gather.
    fn mark(&mut self) -> Reg {
        let to = self.registers.take(1);
        self.put(Instruction::Mark { to });
        to
    }

    fn labels<const N: usize>(&mut self) -> [Target; N] {
        std::array::from_fn(|_| self.assembly.label())
    }

    fn layout_of(&mut self, ty: &Type) -> LayoutId {
        self.tables.layout(vec![ty.clone()])
    }
}

/// Whether an attempt with this fallback can itself be put to a use. A Boolean that is required is
/// posted piece by piece, which is right only if the model fails where a later piece is undefined.
fn passes_into(fallback: &Expr, to: Use) -> bool {
    match (to, &fallback.kind) {
        (Use::Into(_) | Use::Terms(_), _) => true,
        (Use::Require { .. }, ExprKind::Coerce(operand)) => passes_into(operand, to),
        (Use::Require { negated }, &ExprKind::Bool(truth)) => truth == negated,
        (Use::Require { .. }, _) => fallback.ty == Type::Pred,
        _ => false,
    }
}
