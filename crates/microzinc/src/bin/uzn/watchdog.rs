//! Watches a run from outside: raises its stop flag on a signal or at a limit, and shows progress.

use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::arguments::{Arguments, Command};
use crate::memory::{default_limit, resident_mebibytes};
use crate::solve::give_up;

const TICK: Duration = Duration::from_millis(10);

/// A run that is over sooner shows no progress.
const PATIENCE: Duration = Duration::from_secs(1);

/// How long a run has to stop by itself at a limit.
const GRACE: Duration = Duration::from_secs(2);

const ERASE_LINE: &str = "\r\x1B[K";

#[derive(Clone)]
pub struct Watchdog {
    pub stop: Arc<AtomicBool>,
    pub start: Instant,
    pub time_limit: Option<Duration>,
    /// In MiB.
    memory_limit: Option<u64>,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
struct State {
    stage: Stage,
    /// What the progress line says, while it is on the screen.
    progress: Option<String>,
    reached: Option<Limit>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    /// The compiler does not heed the stop flag.
    #[default]
    Compiling,
    Flattening,
    Over,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Limit {
    Time,
    /// In MiB.
    Memory(u64),
}

impl std::fmt::Display for Limit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Time => f.write_str("the time limit was reached"),
            Self::Memory(limit) => write!(
                f,
                "the memory limit of {limit} MiB was reached; `--memory-limit` sets it"
            ),
        }
    }
}

impl State {
    fn say(&mut self, text: &str) {
        let erase = self.progress.take().map_or("", |_| ERASE_LINE);
        let _ = write!(std::io::stderr(), "{erase}{text}");
    }
}

impl Watchdog {
    pub fn start(arguments: &Arguments) -> Self {
        let watchdog = Self {
            stop: Arc::default(),
            start: Instant::now(),
            time_limit: arguments
                .time_limit
                .filter(|&limit| limit > 0)
                .map(Duration::from_millis),
            memory_limit: arguments.memory_limit.or(default_limit()),
            state: Arc::default(),
        };
        let shows_progress = std::io::stderr().is_terminal();
        let watching = watchdog.clone();
        let solves = arguments.command == Some(Command::Solve);
        let output = arguments.output.clone();
        std::thread::spawn(move || {
            watching.watch(shows_progress);
            watching.enforce(|limit| match limit {
                Limit::Time if solves => give_up(output.as_deref()).is_ok(),
                _ => false,
            });
        });
        watchdog
    }

    /// From here on a signal raises the stop flag. Until now it ended the process, which had nothing
    /// to report or to clean up; and so it still does if there can be no handler.
    pub fn begin_flattening(&self) {
        self.state().stage = Stage::Flattening;
        for signal in [SIGINT, SIGTERM] {
            let _ = signal_hook::flag::register(signal, Arc::clone(&self.stop));
        }
    }

    pub fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    /// The limit that raised the stop flag, if one did.
    pub fn reached(&self) -> Option<Limit> {
        self.state().reached
    }

    /// Writes to standard error, where the progress line may be.
    pub fn say(&self, text: &str) {
        self.state().say(text);
    }

    /// Asks the user for a line. The watch waits meanwhile.
    pub fn ask(&self, question: &str) -> Option<String> {
        self.say(question);
        let _paused = self.state();
        let line = std::io::stdin().lines().next()?.ok()?;
        Some(line.trim().to_owned()).filter(|line| !line.is_empty())
    }

    /// Ends the watch. From here on the solver keeps to the time limit by itself.
    pub fn end_flattening(&self) {
        self.state().stage = Stage::Over;
        self.say("");
    }

    fn watch(&self, shows_progress: bool) {
        std::thread::sleep(TICK);
        while self.look(shows_progress) {
            std::thread::sleep(TICK);
        }
    }

    /// Checks the limits once, and says whether to go on watching.
    fn look(&self, shows_progress: bool) -> bool {
        let mut state = self.state();
        if state.stage == Stage::Over {
            return false;
        }
        let (elapsed, memory) = (self.start.elapsed(), resident_mebibytes());
        if self.time_limit.is_some_and(|limit| elapsed >= limit) {
            state.reached = Some(Limit::Time);
        } else if let Some(limit) = self.memory_limit.filter(|&limit| memory > limit) {
            state.reached = Some(Limit::Memory(limit));
        } else if shows_progress && elapsed > PATIENCE {
            let line = format!("Flattening: {:.1} s, {memory} MiB", elapsed.as_secs_f64());
            if state.progress.as_ref() != Some(&line) {
                let _ = write!(std::io::stderr(), "{ERASE_LINE}{line}");
                state.progress = Some(line);
            }
        }
        self.stop
            .fetch_or(state.reached.is_some(), Ordering::Relaxed);
        state.reached.is_none()
    }

    /// Ends the process if a limit has been reached and the stop flag is not heeded. `answer` may
    /// give an answer all the same, and says whether it has.
    fn enforce(&self, answer: impl FnOnce(Limit) -> bool) {
        if self.state().stage != Stage::Compiling {
            std::thread::sleep(GRACE);
        }
        let mut state = self.state();
        let (stage, limit) = match (state.stage, state.reached) {
            (Stage::Compiling, Some(limit)) => ("compiling", limit),
            (Stage::Flattening, Some(limit)) => ("flattening", limit),
            _ => return,
        };
        state.say(&format!("error: {stage} was stopped\n{limit}\n"));
        std::process::exit(if answer(limit) { 0 } else { 1 });
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
