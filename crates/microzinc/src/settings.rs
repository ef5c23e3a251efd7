//! What a run of a program is given.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::{Data, Message, OutputMode, Prompt};

/// The data of an instance, and how it is flattened.
#[derive(Clone)]
#[non_exhaustive]
pub struct Settings {
    /// The values of the parameters, from any number of sources in any order.
    pub data: Vec<Data>,
    /// On by default. Without it, every constraint is collected as it is posted.
    pub simplify: bool,
    /// How solutions are shown, and so which variables are marked for output.
    pub output_mode: OutputMode,
    /// Whether solutions show the objective's value in `dzn` and `json` mode.
    pub output_objective: bool,
    /// Raise it from another thread to end flattening or solving soon.
    pub stop: Arc<AtomicBool>,
    /// Asked for the parameters of a Casper program that the data leaves out.
    pub prompt: Option<Arc<Prompt>>,
    /// Hears traces and warnings. By default they are dropped.
    pub listener: Arc<dyn Fn(Message) + Send + Sync>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            data: Vec::new(),
            simplify: true,
            output_mode: OutputMode::Item,
            output_objective: false,
            stop: Arc::default(),
            prompt: None,
            listener: Arc::new(drop),
        }
    }
}

impl Settings {
    /// The defaults, with data in the syntax of a `.dzn` file.
    pub fn with_text(data: impl Into<String>) -> Self {
        Self {
            data: vec![Data::Text(data.into())],
            ..Self::default()
        }
    }
}
