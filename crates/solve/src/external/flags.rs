//! Chooses a solver's command line from the flags that it takes.

use std::path::PathBuf;
use std::time::Instant;

use microzinc_flatzinc::Goal;

use super::{Config, registry};
use crate::Options;

#[derive(Default)]
pub struct Flags {
    pub arguments: Vec<String>,
    pub warnings: Vec<String>,
    /// Whether the solver will end by itself when it has given enough solutions.
    pub counts_solutions: bool,
}

impl Flags {
    pub fn choose(config: &Config, goal: Goal, options: &Options) -> Self {
        let mut flags = Self::default();
        flags.ask_for_solutions(config, goal, options);
        if let Some(deadline) = options.deadline.filter(|_| config.takes("-t")) {
            let left = deadline.saturating_duration_since(Instant::now());
            // Solvers read 0 as no limit, and many hold the number in 32 bits.
            let milliseconds = left.as_millis().clamp(1, i32::MAX as u128);
            flags.ask(config, "-t", Some(milliseconds as u64));
        }
        for (flag, is_set) in [("-f", options.free_search), ("-s", options.statistics)] {
            if is_set {
                flags.ask(config, flag, None);
            }
        }
        for (flag, value) in [("-r", options.seed), ("-p", options.threads.map(u64::from))] {
            if value.is_some() {
                flags.ask(config, flag, value);
            }
        }
        flags.arguments.extend_from_slice(&options.solver_flags);
        flags.locate(
            "--stdlib-dir",
            config.needs_stdlib_dir,
            registry::standard_library,
        );
        flags.locate(
            "--mzn-executable",
            config.needs_mzn_executable,
            registry::minizinc,
        );
        flags
    }

    /// Tells the solver where a part of MiniZinc is, if it asks and the caller has not.
    fn locate(&mut self, flag: &str, is_needed: bool, find: fn() -> Option<PathBuf>) {
        if !is_needed || self.arguments.iter().any(|argument| argument == flag) {
            return;
        }
        match find() {
            Some(path) => self
                .arguments
                .extend([flag.to_owned(), path.display().to_string()]),
            None => self.warnings.push(format!(
                "the solver asks for `{flag}`, but MiniZinc is not installed"
            )),
        }
    }

    fn ask_for_solutions(&mut self, config: &Config, goal: Goal, options: &Options) {
        if goal != Goal::Satisfy {
            if config.takes("-i") {
                self.ask(config, "-i", None);
            } else if config.takes("-a") || options.asks_for_several() {
                self.ask(config, "-a", None);
            }
            return;
        }
        match options.limit(goal) {
            Some(1) => self.counts_solutions = true,
            Some(limit) if config.takes("-n") => {
                self.counts_solutions = true;
                self.ask(config, "-n", Some(limit));
            }
            _ => self.ask(config, "-a", None),
        }
    }

    fn ask(&mut self, config: &Config, flag: &str, value: Option<u64>) {
        if config.takes(flag) {
            self.arguments.push(flag.to_owned());
            self.arguments.extend(value.map(|value| value.to_string()));
        } else {
            let warning = format!("the solver `{}` does not take `{flag}`", config.id);
            self.warnings.push(warning);
        }
    }
}
