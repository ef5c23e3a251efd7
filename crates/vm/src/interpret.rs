//! The interpreter loop.
//!
//! [`Machine::interpret`] holds what is hot and short. An instruction that does real work is handed
//! to [`Runtime::perform`], where a call costs little beside the work and keeps the loop small.

use std::sync::atomic::Ordering;

use microzinc_bytecode::{Instruction as I, Reg};
use microzinc_values::ranges;

use crate::arithmetic::{self, exact, real};
use crate::control::{Frame, Handler, Position, Registers, Stack, code_from};
use crate::fault::{Fault, Outcome, error, malformed};
use crate::machine::Machine;
use crate::observer::{Observer, Step};
use crate::value::Value;

/// A fault, and the instruction that raised it.
pub(crate) type Raised = (Box<Fault>, u32);

impl<O: Observer> Machine<'_, O> {
    /// Runs until the outermost call returns, or an instruction faults.
    pub(crate) fn interpret(&mut self, stack: &mut Stack, start: Position) -> Result<(), Raised> {
        let mut next = Some(start);
        while let Some(position) = next {
            stack
                .reach(position.base as usize)
                .map_err(|fault| (fault, position.pc))?;
            next = self.interpret_within(stack.values(), position)?;
        }
        Ok(())
    }

    /// Likewise, but gives up at a position for which the stack has to grow.
    #[inline(never)]
    fn interpret_within(
        &mut self,
        stack: &mut [Value],
        start: Position,
    ) -> Result<Option<Position>, Raised> {
        let program = self.runtime.program;
        let code = &program.code[..];
        let mut base = start.base;
        let Some(mut r) = Registers::at(stack, base) else {
            return Ok(Some(start));
        };
        let mut next = code_from(program, start.pc);

        macro_rules! pc {
            () => {
                (code.len() - next.len() - 1) as u32
            };
        }
        macro_rules! here {
            ($pc:expr) => {
                Position { pc: $pc, base }
            };
        }
        macro_rules! check {
            ($outcome:expr) => {
                match $outcome {
                    Ok(value) => value,
                    Err(fault) => return Err((fault, pc!())),
                }
            };
        }
        macro_rules! jump {
            ($pc:expr) => {{
                let Some(rest) = code.get($pc as usize..) else {
                    break;
                };
                next = rest.iter();
                continue;
            }};
        }
        macro_rules! jump_if {
            ($condition:expr, $target:expr) => {
                if $condition {
                    jump!($target.0)
                }
            };
        }
        macro_rules! go_to {
            ($code:expr, $base:expr) => {{
                (next, base) = ($code, $base);
                let Some(registers) = Registers::at(stack, base) else {
                    return Ok(Some(here!((code.len() - next.len()) as u32)));
                };
                r = registers;
                continue;
            }};
        }
        macro_rules! heed_stop {
            () => {
                if self.stop.load(Ordering::Relaxed) {
                    return Err((interrupted(), pc!()));
                }
            };
        }
        macro_rules! call {
            ($function:ident, $window:ident) => {{
                heed_stop!();
                let mark = self.runtime.heap.height();
                check!(self.control.enter(next.clone(), base, mark));
                let entry = self.entries[$function.index()].clone();
                go_to!(entry, base + u32::from($window.0))
            }};
        }
        macro_rules! tail_call {
            ($function:ident) => {{
                heed_stop!();
                next = self.entries[$function.index()].clone();
            }};
        }
        macro_rules! leave {
            ($value:expr) => {{
                r[Reg(0)] = $value;
                let Some(frame) = self.control.frames.pop() else {
                    break;
                };
                go_to!(frame.resume, frame.base)
            }};
        }
        macro_rules! leave_if {
            ($condition:expr, $value:ident) => {
                if $condition {
                    leave!(r[$value])
                }
            };
        }
        macro_rules! float {
            ($a:ident $operator:tt $b:ident) => {{
                let (a, b) = (r[$a].float(), r[$b].float());
                check!(real(a $operator b, [a, b]))
            }};
        }

        while let Some(instruction) = next.next() {
            if O::WATCHES {
                self.observe(here!(pc!()));
            }
            let heap = &mut self.runtime.heap;
            match *instruction {
                I::Move { to, from } => r[to] = r[from],
                I::LoadInt { to, value } => r[to] = value.into(),
                I::LoadConstant { to, constant } => r[to] = self.constants[constant.index()],
                I::LoadGlobal { to, global } => match self.globals.get(global) {
                    Some(value) => r[to] = value,
                    None => {
                        let start = check!(self.demand(global, here!(pc!())));
                        go_to!(code_from(program, start.pc), start.base)
                    }
                },
                I::StoreGlobal { global, from } => check!(self.store_global(global, r[from])),

                I::Add { to, a, b } => r[to] = check!(exact(r[a].int().checked_add(r[b].int()))),
                I::AddImm { to, a, b } => r[to] = check!(exact(r[a].int().checked_add(b.into()))),
                I::Sub { to, a, b } => r[to] = check!(exact(r[a].int().checked_sub(r[b].int()))),
                I::Mul { to, a, b } => r[to] = check!(exact(r[a].int().checked_mul(r[b].int()))),
                I::MulImm { to, a, b } => r[to] = check!(exact(r[a].int().checked_mul(b.into()))),
                I::MulAdd { to, a, b } => {
                    let product = check!(exact(r[a].int().checked_mul(r[b].int())));
                    r[to] = check!(exact(r[to].int().checked_add(product.int())));
                }
                I::Div { to, a, b } => r[to] = check!(arithmetic::div(r[a].int(), r[b].int())),
                I::Mod { to, a, b } => r[to] = check!(arithmetic::rem(r[a].int(), r[b].int())),
                I::Abs { to, a } => r[to] = check!(exact(r[a].int().checked_abs())),
                I::Min { to, a, b } => r[to] = r[a].int().min(r[b].int()).into(),
                I::Max { to, a, b } => r[to] = r[a].int().max(r[b].int()).into(),
                I::Eq { to, a, b } => r[to] = (r[a] == r[b]).into(),
                I::Ne { to, a, b } => r[to] = (r[a] != r[b]).into(),
                I::Lt { to, a, b } => r[to] = (r[a].int() < r[b].int()).into(),
                I::Le { to, a, b } => r[to] = (r[a].int() <= r[b].int()).into(),
                I::Not { to, a } => r[to] = (!r[a].bool()).into(),

                I::ToFloat { to, a } => r[to] = arithmetic::to_float(r[a].int()).into(),
                I::AddFloat { to, a, b } => r[to] = float!(a + b),
                I::SubFloat { to, a, b } => r[to] = float!(a - b),
                I::MulFloat { to, a, b } => r[to] = float!(a * b),
                I::EqFloat { to, a, b } => r[to] = (r[a].float() == r[b].float()).into(),
                I::LtFloat { to, a, b } => r[to] = (r[a].float() < r[b].float()).into(),
                I::LeFloat { to, a, b } => r[to] = (r[a].float() <= r[b].float()).into(),

                I::Jump { target } => jump!(target.0),
                I::JumpEq { a, b, target } => jump_if!(r[a] == r[b], target),
                I::JumpNe { a, b, target } => jump_if!(r[a] != r[b], target),
                I::JumpLt { a, b, target } => jump_if!(r[a].int() < r[b].int(), target),
                I::JumpLe { a, b, target } => jump_if!(r[a].int() <= r[b].int(), target),
                I::JumpEqImm { a, b, target } => jump_if!(r[a].int() == i64::from(b), target),
                I::JumpNeImm { a, b, target } => jump_if!(r[a].int() != i64::from(b), target),
                I::JumpLeImm { a, b, target } => jump_if!(r[a].int() <= i64::from(b), target),
                I::JumpGtImm { a, b, target } => jump_if!(r[a].int() > i64::from(b), target),

                I::EnterRange { counter, target } => {
                    let range = [r[counter].int(), r[counter.offset(1)].int()];
                    jump_if!(range[0] > range[1], target);
                    check!(finite(range));
                }
                I::EnterRun {
                    counter,
                    set,
                    target,
                } => {
                    heed_stop!();
                    let run = r[counter.offset(2)].low();
                    let Some(&range) = check!(heap.set(r[set])).get(run) else {
                        jump!(target.0)
                    };
                    check!(finite(range));
                    r.set_three(
                        counter,
                        [range[0].into(), range[1].into(), (run + 1).into()],
                    );
                }
                I::EnterArray {
                    counter,
                    array,
                    target,
                } => {
                    let addresses = check!(heap.member_addresses(r[array]));
                    jump_if!(addresses.is_empty(), target);
                    r[counter] = addresses.start.into();
                    r[counter.offset(1)] = (addresses.end - 1).into();
                }
                I::Member { to, address } => r[to] = check!(heap.word(r[address].low())),
                I::Loop { counter, target } => {
                    let value = r[counter].int();
                    if value < r[counter.offset(1)].int() {
                        r[counter] = (value + 1).into();
                        heed_stop!();
                        jump!(target.0);
                    }
                }

                I::Call { window, function } => call!(function, window),
                I::CallWith {
                    window,
                    a,
                    b,
                    c,
                    function,
                } => {
                    r.set_three(window, [r[a], r[b], r[c]]);
                    call!(function, window)
                }
                I::TailCall { function } => tail_call!(function),
                I::TailCallWith { a, b, c, function } => {
                    r.set_three(Reg(0), [r[a], r[b], r[c]]);
                    tail_call!(function)
                }
                I::Return { value } => leave!(r[value]),
                I::ReturnSum { a, b } => leave!(check!(exact(r[a].int().checked_add(r[b].int())))),
                I::ReturnSumImm { a, b } => leave!(check!(exact(r[a].int().checked_add(b.into())))),
                I::ReturnIfEq { a, b, value } => leave_if!(r[a] == r[b], value),
                I::ReturnIfLe { a, b, value } => leave_if!(r[a].int() <= r[b].int(), value),
                I::ReturnIfEqImm { a, b, value } => leave_if!(r[a].int() == i64::from(b), value),
                I::ReturnIfLeImm { a, b, value } => leave_if!(r[a].int() <= i64::from(b), value),
                I::Recall { function } => {
                    if let Some(value) = check!(self.runtime.recall(function, r.lend())) {
                        leave!(value);
                    }
                }
                I::Attempt { target } => self.attempt(here!(target.0)),
                I::Commit { target } => {
                    self.control.handlers.pop();
                    jump!(target.0);
                }

                I::Field { to, tuple, index } => r[to] = check!(heap.field(r[tuple], index.into())),
                I::Contains { to, set, member } => {
                    r[to] = ranges::contains(check!(heap.set(r[set])), r[member].int()).into();
                }
                I::Length { to, array } => r[to] = check!(heap.word(r[array].low())).high().into(),
                I::Index1 { to, array, i } => r[to] = check!(heap.index1(r[array], r[i])),
                I::Index2 { to, array, i, j } => r[to] = check!(heap.index2(r[array], r[i], r[j])),

                I::Mark { to } => r[to] = Value::pack(heap.height(), self.runtime.gathered.len()),
                I::Release { mark } => heap.release(r[mark].low()),
                I::Sweep { first, layout } => {
                    let layout = &program.layouts[layout.index()];
                    check!(self.sweep(r.run(first, layout.len()), layout));
                }
                I::Push { value } => self.runtime.gathered.push(r[value]),
                I::Drop { mark } => self.runtime.gathered.truncate(r[mark].high()),
                I::Term { factor, term } => self.runtime.gather_term(r[factor], r[term]),
                I::TermImm { factor, term } => self.runtime.gather_term(factor.into(), r[term]),
                I::Offset { factor, value } => self.runtime.gather_term(r[value], factor.into()),
                I::IntTerm { to, from } => {
                    r[to] = self.runtime.store.constant_int(r[from].int()).into()
                }
                I::Literal {
                    term,
                    negated,
                    target,
                } => {
                    jump_if!(
                        check!(self.runtime.gather_literal(r[term].term(), negated)),
                        target
                    );
                }

                // Listed in full, since a wildcard would cost every dispatch a range check.
                I::Remember { .. }
                | I::Builtin { .. }
                | I::Tuple { .. }
                | I::Range { .. }
                | I::List { .. }
                | I::Reshape { .. }
                | I::Index { .. }
                | I::Keep { .. }
                | I::EndList { .. }
                | I::EndIndexed { .. }
                | I::PostLinear { .. }
                | I::ReifyLinear { .. }
                | I::EndSum { .. }
                | I::PostClause { .. }
                | I::EndClause { .. }
                | I::Post { .. }
                | I::Equate { .. }
                | I::Fail { .. }
                | I::Lift { .. }
                | I::Fresh { .. }
                | I::Conform { .. }
                | I::CheckIndexSet { .. }
                | I::Adopt { .. }
                | I::Extent { .. }
                | I::OpenScope { .. }
                | I::CloseScope { .. }
                | I::LeaveScope { .. }
                | I::PushAnnotation { .. }
                | I::End { .. } => check!(self.delegate(instruction, r.lend(), pc!())),
            }
        }
        Ok(None)
    }

    fn observe(&mut self, at: Position) {
        self.observer.step(Step {
            pc: at.pc,
            depth: self.control.frames.len(),
            base: at.base as usize,
            heap_words: self.runtime.heap.height() + self.runtime.gathered.len(),
            store: &self.runtime.store,
        });
    }

    #[inline(never)]
    fn delegate(&mut self, instruction: &I, registers: Registers<'_>, pc: u32) -> Outcome<()> {
        self.runtime.store.set_origin(self.observer.origin(pc));
        self.runtime.perform(*instruction, registers)?;
        if !self.runtime.messages.is_empty() {
            self.deliver_messages(pc);
        }
        self.runtime.check_store()
    }

    #[inline(always)]
    fn attempt(&mut self, fallback: Position) {
        self.control.handlers.push(Handler {
            fallback,
            frames: self.control.frames.len(),
            gathered: self.runtime.gathered.len(),
            brackets: self.runtime.brackets.len(),
        });
    }

    /// A chain of tail calls is swept again only once its region has doubled, as it may carry a
    /// large value all the way.
    #[inline(never)]
    fn sweep(&mut self, roots: &mut [Value], layout: &[microzinc_types::Type]) -> Outcome<()> {
        let Frame {
            mark, next_sweep, ..
        } = self.control.frames.last_mut().ok_or_else(malformed)?;
        let heap = &mut self.runtime.heap;
        if heap.height() >= *next_sweep as usize {
            heap.keep(*mark as usize, roots, layout);
            *next_sweep = (2 * heap.height()).saturating_sub(*mark as usize) as u32;
        }
        Ok(())
    }
}

#[cold]
#[inline(never)]
fn interrupted() -> Box<Fault> {
    Fault::Interrupted.into()
}

/// Refuses a loop that is meant to have no end.
#[inline(always)]
fn finite([low, high]: ranges::Range) -> Outcome<()> {
    if high.abs_diff(low) > u32::MAX.into()
        && (ranges::is_infinite(low) || ranges::is_infinite(high))
    {
        return Err(error("a generator cannot run over an infinite set"));
    }
    Ok(())
}
