//! Calls of functions, built-ins and natives, and the ways out of a function.

use microzinc_bytecode::{Callee, FunctionId, Instruction as I, Reg};
use microzinc_ir::checked::{self, Expr, ExprKind as K, Native, NativeForm};
use microzinc_types::{Builtin, Type};

use super::{Emitter, Use};
use crate::purity::is_atom;

fn types(exprs: &[Expr]) -> Vec<Type> {
    exprs.iter().map(|expr| expr.ty.clone()).collect()
}

/// A copy between registers that is still to be made.
struct Move {
    to: Reg,
    from: Reg,
}

impl Emitter<'_> {
    pub(super) fn call(&mut self, function: checked::FunctionId, arguments: &[Expr], to: Reg) {
        if self.registers.is_top(to) {
            self.registers.free_to(to.index());
        }
        let (window, function) = (self.registers.take(0), FunctionId(function.0));
        if let Some([a, b, c]) = self.few_arguments(arguments) {
            self.registers.free_to(window.index());
            self.registers.take(3);
            self.put(I::CallWith {
                window,
                a,
                b,
                c,
                function,
            });
        } else {
            self.new_run_of(arguments);
            self.put(I::Call { window, function });
        }
        self.copy(to, window);
    }

    /// Evaluates up to three arguments wherever they are, if that saves copying one of them.
    fn few_arguments(&mut self, arguments: &[Expr]) -> Option<[Reg; 3]> {
        if arguments.len() > 3
            || !arguments
                .iter()
                .any(|argument| matches!(argument.kind, K::Local(_)))
        {
            return None;
        }
        let mut registers = [Reg(0); 3];
        for (register, argument) in registers.iter_mut().zip(arguments) {
            *register = self.operand(argument);
        }
        Some(registers)
    }

    pub(super) fn call_site(&mut self, callee: Callee, arguments: &[Expr], result: &Type, to: Reg) {
        let first = self.run_of(arguments);
        match callee {
            Callee::Builtin(builtin) => self.apply(builtin, &types(arguments), first, to),
            _ => {
                let site = self.tables.site(callee, types(arguments), result.clone());
                self.put(I::Builtin { to, first, site });
            }
        }
    }

    /// Calls a built-in on registers that hold values of these types.
    pub(super) fn apply(&mut self, builtin: Builtin, arguments: &[Type], first: Reg, to: Reg) {
        let signature = builtin
            .fit(arguments)
            .expect("the checker resolved this overload");
        let site = self.tables.site(
            Callee::Builtin(builtin),
            signature.parameters,
            signature.result,
        );
        self.put(I::Builtin { to, first, site });
    }

    pub(super) fn native(&mut self, native: &Native, arguments: &[Expr], to: Reg) {
        let callee = match native.form {
            NativeForm::Predicate => return self.post_native(native, arguments, false),
            NativeForm::Relation => Callee::Relation(native.name.clone()),
            NativeForm::Function => Callee::Definition(native.name.clone()),
        };
        self.call_site(callee, arguments, &native.signature.result, to);
    }

    pub(super) fn post_native(&mut self, native: &Native, arguments: &[Expr], negated: bool) {
        let first = self.run_of(arguments);
        let callee = Callee::Relation(native.name.clone());
        let site = self.tables.site(callee, types(arguments), Type::Pred);
        self.put(I::Post {
            first,
            site,
            negated,
        });
    }

    pub(super) fn tail(&mut self, expr: &Expr) {
        match &expr.kind {
            K::Call(callee, arguments)
                if self.cycles.leads_back(self.unit.id, FunctionId(callee.0)) =>
            {
                self.tail_call(FunctionId(callee.0), arguments);
            }
            _ => self.evaluate_for(expr, Use::Return),
        }
    }

    fn tail_call(&mut self, function: FunctionId, arguments: &[Expr]) {
        let are_scalars = !arguments.iter().any(|argument| argument.ty.is_on_heap());
        if are_scalars && let Some([a, b, c]) = self.few_arguments(arguments) {
            self.registers
                .take(3_usize.saturating_sub(self.registers.height()));
            self.sweep(Reg(0), Vec::new());
            return self.put(I::TailCallWith { a, b, c, function });
        }
        self.pass_in_place(arguments);
        self.sweep(Reg(0), types(arguments));
        self.put(I::TailCall { function });
    }

    pub(super) fn return_value(&mut self, value: Reg) {
        self.sweep(value, vec![self.unit.function.result.clone()]);
        self.put(I::Return { value });
    }

    /// In a recursive function, frees all but some registers' values from the heap.
    fn sweep(&mut self, first: Reg, types: Vec<Type>) {
        if self.cycles.is_recursive(self.unit.id) {
            let layout = self.tables.layout(types);
            self.sweeps
                .push(self.assembly.push(I::Sweep { first, layout }, self.span));
        }
    }

    /// Puts a tail call's arguments in the first registers. Each goes there directly unless that
    /// would overwrite a value that is still needed.
    fn pass_in_place(&mut self, arguments: &[Expr]) {
        self.registers
            .take(arguments.len().saturating_sub(self.registers.height()));
        let mut moves: Vec<Move> = Vec::new();
        for (position, argument) in arguments.iter().enumerate() {
            let to = Reg(position as u16);
            let is_needed = moves.iter().any(|pending| pending.from == to)
                || arguments[position + 1..]
                    .iter()
                    .any(|later| self.reads(later, to))
                || self.reads(argument, to) && !writes_last(argument);
            if is_needed {
                moves.push(Move {
                    to,
                    from: self.operand(argument),
                });
            } else {
                self.emit(argument, Use::Into(to));
            }
        }
        self.move_all(moves);
    }

    /// Whether an expression may read a register. A local that it binds itself has no register
    /// yet, and counts as the first.
    fn reads(&self, expr: &Expr, register: Reg) -> bool {
        let mut reads = false;
        expr.for_each_node(&mut |node| {
            reads |= matches!(node.kind, K::Local(local) if self.registers.home(local) == register);
        });
        reads
    }

    /// Makes the copies as if all at once.
    fn move_all(&mut self, mut moves: Vec<Move>) {
        moves.retain(|pending| pending.to != pending.from);
        while let Some(last) = moves.len().checked_sub(1) {
            let is_free = |to: Reg| moves.iter().all(|pending| pending.from != to);
            if let Some(ready) = moves.iter().position(|pending| is_free(pending.to)) {
                let Move { to, from } = moves.remove(ready);
                self.copy(to, from);
            } else {
                let spare = self.registers.take(1);
                self.copy(spare, std::mem::replace(&mut moves[last].from, spare));
            }
        }
    }
}

/// Whether an expression writes its result's register only once it has read all that it needs.
fn writes_last(expr: &Expr) -> bool {
    use Builtin::{AddInt, DivInt, ModInt, MulInt, SubInt};
    is_atom(expr)
        || matches!(
            expr.kind,
            K::Builtin(AddInt | SubInt | MulInt | DivInt | ModInt, _)
        )
}
