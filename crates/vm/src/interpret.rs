//! The interpreter loop.
//!
//! [`Machine::interpret`] holds what is hot and short. An instruction that does real work is handed
//! to [`Runtime::perform`], where a call costs little beside the work and keeps the loop small.

use std::sync::atomic::Ordering;

use microzinc_bytecode::{Instruction as I, Reg};
use microzinc_values::ranges;

use crate::arithmetic::{self, exact, real};
use crate::control::{Frame, Handler, Position, Registers, Stack};
use crate::fault::{Fault, Outcome, error, malformed};
use crate::machine::Machine;
use crate::observer::{Observer, Step};
use crate::value::Value;

/// A fault, and the instruction that raised it.
pub(crate) type Raised = (Box<Fault>, u32);

impl<O: Observer> Machine<'_, O> {
    /// Runs until the outermost call returns, or an instruction faults.
    pub(crate) fn interpret(&mut self, stack: &mut Stack, start: Position) -> Result<(), Raised> {
        let program = self.runtime.program;
        let (code, functions) = (&program.code[..], &program.functions[..]);
        let (mut pc, mut base) = (start.pc as usize, start.base as usize);
        let mut r = stack.window(base).map_err(|fault| (fault, start.pc))?;

        macro_rules! check {
            ($outcome:expr) => {
                match $outcome {
                    Ok(value) => value,
                    Err(fault) => return Err((fault, pc as u32)),
                }
            };
        }
        macro_rules! jump {
            ($target:expr) => {{
                pc = $target.index();
                continue;
            }};
        }
        macro_rules! jump_if {
            ($condition:expr, $target:expr) => {
                if $condition {
                    jump!($target)
                }
            };
        }
        macro_rules! go_to {
            ($position:expr) => {{
                let position: Position = $position;
                (pc, base) = (position.pc as usize, position.base as usize);
                r = check!(stack.window(base));
                continue;
            }};
        }
        macro_rules! leave {
            ($value:expr) => {{
                r[Reg(0)] = $value;
                go_to!(
                    self.control
                        .frames
                        .pop()
                        .map_or(Position::HOST, |frame| frame.resume)
                )
            }};
        }
        macro_rules! heed_stop {
            () => {
                if self.stop.load(Ordering::Relaxed) {
                    check!(interrupted())
                }
            };
        }
        macro_rules! float {
            ($a:ident $operator:tt $b:ident) => {{
                let (a, b) = (r[$a].float(), r[$b].float());
                check!(real(a $operator b, [a, b]))
            }};
        }

        while let Some(instruction) = code.get(pc) {
            self.observer.step(Step {
                pc: pc as u32,
                depth: self.control.frames.len(),
                base,
                heap_words: self.runtime.heap.height() + self.runtime.gathered.len(),
                store: &self.runtime.store,
            });
            let here = |pc: usize| Position {
                pc: pc as u32,
                base: base as u32,
            };
            let heap = &mut self.runtime.heap;
            match *instruction {
                I::Move { to, from } => r[to] = r[from],
                I::LoadInt { to, value } => r[to] = value.into(),
                I::LoadConstant { to, constant } => r[to] = self.constants[constant.index()],
                I::LoadGlobal { to, global } => match self.globals.get(global) {
                    Some(value) => r[to] = value,
                    None => go_to!(check!(self.demand(global, here(pc)))),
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

                I::Jump { target } => jump!(target),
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
                    let run = r[counter.offset(2)].low();
                    let Some(&range) = check!(heap.set(r[set])).get(run) else {
                        jump!(target)
                    };
                    check!(finite(range));
                    r.run(counter, 3_u16).copy_from_slice(&[
                        range[0].into(),
                        range[1].into(),
                        (run + 1).into(),
                    ]);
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
                        jump!(target);
                    }
                }

                I::Call { window, function } => {
                    heed_stop!();
                    check!(self.control.enter(here(pc + 1), heap.height()));
                    let pc = functions[function.index()].code.start;
                    go_to!(Position {
                        pc,
                        base: (base + window.index()) as u32
                    });
                }
                I::TailCall { function } => {
                    heed_stop!();
                    pc = functions[function.index()].code.start as usize;
                    continue;
                }
                I::Return { value } => leave!(r[value]),
                I::Recall { function } => {
                    if let Some(value) = check!(self.runtime.recall(function, r.lend())) {
                        leave!(value);
                    }
                }
                I::Attempt { target } => self.attempt(here(target.index())),
                I::Commit { target } => {
                    self.control.handlers.pop();
                    jump!(target);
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

                _ => check!(self.delegate(instruction, r.lend(), pc as u32)),
            }
            pc += 1;
        }
        Ok(())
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
fn interrupted() -> Outcome<()> {
    Err(Fault::Interrupted.into())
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
