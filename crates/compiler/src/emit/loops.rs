//! Generators as counted loops. Each iteration is a region: what it leaves on the heap is freed at
//! its end, but for what it has gathered.

use microzinc_bytecode::{Instruction as I, LayoutId, Reg, Target};
use microzinc_ir::checked::{Comprehension, Expr, ExprKind as K, Generator};
use microzinc_types::Type;
use microzinc_values::Datum;

use super::{Emitter, Use};
use crate::regions::Region;

/// The layout of what each iteration gathers, if that can point into the heap.
type Gathered = Option<LayoutId>;

impl Emitter<'_> {
    pub(super) fn comprehension(&mut self, comprehension: &Comprehension, to: Reg) {
        let Comprehension {
            generators,
            indices,
            body,
        } = comprehension;
        let entry = || indices.iter().chain([body]);
        let types = || entry().map(|expr| expr.ty.clone()).collect();
        let gathered = body.ty.is_on_heap().then(|| self.tables.layout(types()));
        let mark = self.mark();
        self.iterate(generators, gathered, &mut |this| {
            entry().for_each(|expr| this.emit(expr, Use::Gather));
        });
        self.put(match indices.len() as u16 {
            0 => I::EndList { to, mark },
            count => I::EndIndexed { to, mark, count },
        });
    }

    pub(super) fn gather(&mut self, expr: &Expr) {
        let value = self.operand(expr);
        if let K::Tuple(_) | K::Range(..) = expr.kind {
            self.assembly.products.push(self.assembly.code.len() - 1);
        }
        self.put(I::Push { value });
    }

    /// Runs `body` for each binding of the generators.
    pub(super) fn iterate(
        &mut self,
        generators: &[Generator],
        gathered: Gathered,
        body: &mut dyn FnMut(&mut Self),
    ) {
        let [next] = self.labels();
        let mut rest = generators.iter();
        loop {
            match rest.next() {
                None => break body(self),
                Some(Generator::Where(condition)) => {
                    self.emit(
                        condition,
                        Use::Branch {
                            when: false,
                            target: next,
                        },
                    );
                }
                Some(Generator::Assign(local, definition)) => {
                    let value = self.operand(definition);
                    self.registers.bind(*local, value);
                }
                Some(Generator::In(local, source)) => {
                    self.clear_cells(*local);
                    break self.for_each(source, gathered, &mut |this, member| {
                        this.registers.bind(*local, member);
                        this.iterate(rest.as_slice(), gathered, body);
                    });
                }
            }
        }
        self.assembly.place(next);
    }

    fn for_each(
        &mut self,
        source: &Expr,
        gathered: Gathered,
        body: &mut dyn FnMut(&mut Self, Reg),
    ) {
        self.at(source.span, |this| {
            if let Some(counter) = this.range_of(source) {
                return this.for_each_in_range(counter, gathered, body);
            }
            let collection = this.operand(source);
            match source.ty {
                Type::IntSet(_) => this.for_each_in_set(collection, gathered, body),
                _ => this.for_each_member(collection, gathered, body),
            }
        });
    }

    /// Puts the ends of a set in two new registers, if it is evidently one range.
    fn range_of(&mut self, set: &Expr) -> Option<Reg> {
        match &set.kind {
            K::Range(low, high) => {
                let counter = self.registers.take(1);
                self.emit(low, Use::Into(counter));
                let last = self.registers.take(1);
                self.emit(high, Use::Into(last));
                Some(counter)
            }
            K::Constant(set)
                if let Datum::IntSet(ranges) = &**set
                    && let [ends] = ranges[..] =>
            {
                let [low, high] = [ends[0].try_into().ok()?, ends[1].try_into().ok()?];
                let counter = self.registers.take(2);
                self.put(I::LoadInt {
                    to: counter,
                    value: low,
                });
                self.put(I::LoadInt {
                    to: counter.offset(1),
                    value: high,
                });
                Some(counter)
            }
            _ => None,
        }
    }

    /// Loops from `counter` to the register after it.
    pub(super) fn for_each_in_range(
        &mut self,
        counter: Reg,
        gathered: Gathered,
        body: &mut dyn FnMut(&mut Self, Reg),
    ) {
        let [end] = self.labels();
        self.put(I::EnterRange {
            counter,
            target: end,
        });
        self.repeat(counter, end, gathered, body);
    }

    fn for_each_in_set(
        &mut self,
        set: Reg,
        gathered: Gathered,
        body: &mut dyn FnMut(&mut Self, Reg),
    ) {
        let [next_run, run_done, end] = self.labels();
        let counter = self.registers.take(3);
        self.put(I::LoadInt {
            to: counter.offset(2),
            value: 0,
        });
        self.assembly.place(next_run);
        self.put(I::EnterRun {
            counter,
            set,
            target: end,
        });
        self.repeat(counter, run_done, gathered, body);
        self.put(I::Jump { target: next_run });
        self.assembly.place(end);
    }

    pub(super) fn for_each_member(
        &mut self,
        array: Reg,
        gathered: Gathered,
        body: &mut dyn FnMut(&mut Self, Reg),
    ) {
        let [end] = self.labels();
        let counter = self.registers.take(2);
        self.put(I::EnterArray {
            counter,
            array,
            target: end,
        });
        self.repeat(counter, end, gathered, &mut |this, address| {
            let to = this.registers.take(1);
            this.put(I::Member { to, address });
            body(this, to);
        });
    }

    /// The body and the back edge of a loop that has been entered.
    fn repeat(
        &mut self,
        counter: Reg,
        end: Target,
        gathered: Gathered,
        body: &mut dyn FnMut(&mut Self, Reg),
    ) {
        let [start] = self.labels();
        self.assembly.place(start);
        self.loop_depth += 1;
        self.at(self.span, |this| {
            this.region(gathered, |this| body(this, counter))
        });
        self.loop_depth -= 1;
        self.put(I::Loop {
            counter,
            target: start,
        });
        self.assembly.place(end);
    }

    pub(super) fn region(&mut self, gathered: Gathered, body: impl FnOnce(&mut Self)) {
        let start = self.assembly.code.len();
        let mark = self.mark();
        self.kept.regions.push(gathered.is_none().then_some(mark));
        body(self);
        self.kept.regions.pop();
        let free = gathered.map_or(I::Release { mark }, |layout| I::Keep { mark, layout });
        let end = self.assembly.push(free, self.span);
        self.assembly.regions.push(Region {
            covers: start..end,
            guards: vec![start, end],
        });
    }
}
