//! The go-between of a solver and its caller.
//!
//! Solvers always report improving solutions, so that the best one survives an early end. When
//! only the best is wanted, the relay holds each back until it is known to be the last.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use microzinc_flatzinc::Goal;

use crate::{Event, Options, Solution, Status};

/// How often to ask [`Relay::wants_end`] while a solver is silent.
pub const POLL: Duration = Duration::from_millis(10);

/// How long a solver that is asked to end has for its last words.
pub const GRACE: Duration = Duration::from_millis(500);

pub struct Relay<'a> {
    on_event: &'a mut dyn FnMut(Event) -> ControlFlow<()>,
    stop: &'a AtomicBool,
    deadline: Option<Instant>,
    limit: Option<u64>,
    wants_only_best: bool,
    held: Option<Solution>,
    solutions: u64,
    /// The caller has broken off, or the solver has gone past the limit.
    is_done: bool,
    status: Status,
}

impl<'a> Relay<'a> {
    pub fn new(
        goal: Goal,
        options: &Options,
        stop: &'a AtomicBool,
        on_event: &'a mut dyn FnMut(Event) -> ControlFlow<()>,
    ) -> Self {
        Self {
            on_event,
            stop,
            deadline: options.deadline,
            limit: options.limit(goal),
            wants_only_best: goal != Goal::Satisfy && !options.asks_for_several(),
            held: None,
            solutions: 0,
            is_done: false,
            status: Status::Unknown,
        }
    }

    pub fn pass(&mut self, event: Event) {
        let Event::Solution(solution) = event else {
            return self.deliver(event);
        };
        if self.has_enough() {
            self.is_done = true;
            return;
        }
        self.solutions += 1;
        self.status = Status::Satisfied;
        if self.wants_only_best {
            self.held = Some(solution);
        } else {
            self.deliver(Event::Solution(solution));
        }
    }

    /// Takes the solver's last word, unless the caller has missed solutions that it covers.
    pub fn conclude(&mut self, status: Status) {
        match status {
            _ if self.is_done => {}
            Status::Unknown | Status::Satisfied => {}
            Status::Complete if self.solutions == 0 => self.status = Status::Unsatisfiable,
            Status::Unsatisfiable if self.solutions > 0 => self.status = Status::Complete,
            _ => self.status = status,
        }
        self.release();
    }

    pub fn has_enough(&self) -> bool {
        self.limit.is_some_and(|limit| self.solutions >= limit)
    }

    pub fn wants_end(&self) -> bool {
        self.is_done
            || self.stop.load(Ordering::Relaxed)
            || self.deadline.is_some_and(|end| Instant::now() >= end)
    }

    pub fn finish(mut self) -> Status {
        self.release();
        self.status
    }

    fn release(&mut self) {
        if let Some(solution) = self.held.take() {
            self.deliver(Event::Solution(solution));
        }
    }

    fn deliver(&mut self, event: Event) {
        self.is_done = self.is_done || (self.on_event)(event).is_break();
    }
}
