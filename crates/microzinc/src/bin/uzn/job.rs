//! What the commands share: the way from the arguments to a program, its settings and its output.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use microzinc::{Compiler, Data, FlatModel, Message, Program, Settings, Solver, Source, Target};

use crate::Failure;
use crate::arguments::{Arguments, Command, OutputMode, has_extension};
use crate::destination::Destination;
use crate::watchdog::Watchdog;

/// One call of `uzn`.
pub struct Job<'a> {
    pub arguments: &'a Arguments,
    pub watchdog: Watchdog,
    /// The one that is named, or else the embedded one if there is solving to do.
    pub solver: Option<Solver>,
    /// Whether `.dzn` files and `-D` are compiled with the model.
    has_data_in_model: bool,
}

impl<'a> Job<'a> {
    pub fn new(arguments: &'a Arguments) -> Result<Self, Failure> {
        let watchdog = Watchdog::start(arguments);
        let named = arguments.solver.as_deref().map(Solver::find).transpose()?;
        let solver =
            named.or_else(|| (arguments.command == Some(Command::Solve)).then(Solver::default));
        Ok(Self {
            arguments,
            watchdog,
            solver,
            has_data_in_model: false,
        })
    }

    /// Says whether it can, which takes the source of a MiniZinc model.
    pub fn move_data_into_model(&mut self) -> bool {
        let is_minizinc = |model: &PathBuf| has_extension(model, &["mzn"]);
        self.has_data_in_model = self.arguments.models().all(is_minizinc);
        self.has_data_in_model
    }

    /// The figures of flattening, if they are asked for.
    pub fn statistics(&self, model: &FlatModel) -> Option<String> {
        self.arguments.statistics.then(|| {
            let lines = model
                .statistics()
                .map(|(name, value)| format!("%%%mzn-stat: {name}={value}\n"));
            let seconds = self.watchdog.start.elapsed().as_secs_f64();
            format!(
                "{}%%%mzn-stat: flatTime={seconds:.6}\n%%%mzn-stat-end\n",
                lines.collect::<String>()
            )
        })
    }

    pub fn program(&self) -> Result<Program, Failure> {
        let program = match self.arguments.bytecode() {
            Some(path) => Program::load(path)?,
            None => self.compiler()?.compile(self.sources()?)?,
        };
        // The first try, without the data, has told them.
        if !self.has_data_in_model {
            for warning in program.warnings() {
                tell(&self.watchdog, warning);
            }
        }
        self.watchdog.begin_flattening();
        Ok(program)
    }

    pub fn sources(&self) -> Result<Vec<Source>, Failure> {
        let arguments = self.arguments;
        let data = arguments.data_files().filter(|file| self.is_in_model(file));
        let files = arguments.models().chain(data).map(Source::read);
        let texts = arguments
            .definitions
            .iter()
            .filter(|_| self.has_data_in_model);
        let texts = texts.map(|text| Ok(Source::new("-D", text)));
        Ok(files.chain(texts).collect::<Result<_, _>>()?)
    }

    fn is_in_model(&self, data: &Path) -> bool {
        self.has_data_in_model && has_extension(data, &["dzn"])
    }

    pub fn compiler(&self) -> Result<Compiler, Failure> {
        let mut compiler = Compiler::default();
        compiler
            .include_folders
            .clone_from(&self.arguments.include_folders);
        let library = self.arguments.library.as_deref();
        compiler.target = match (&self.solver, library) {
            (Some(solver), _) => Target::solver(solver, library)?,
            (None, Some(library)) => Target::library(library)?,
            (None, None) => Target::default(),
        };
        Ok(compiler)
    }

    pub fn settings(&self) -> Settings {
        let arguments = self.arguments;
        let files = arguments
            .data_files()
            .filter(|file| !self.is_in_model(file));
        let texts = arguments
            .definitions
            .iter()
            .filter(|_| !self.has_data_in_model);
        let watchdog = self.watchdog.clone();
        let mut settings = Settings::default();
        settings.data = files
            .cloned()
            .map(Data::File)
            .chain(texts.cloned().map(Data::Text))
            .collect();
        settings.simplify = arguments.level > 0;
        settings.output_mode = match arguments.output_mode {
            OutputMode::Item => microzinc::OutputMode::Item,
            OutputMode::Dzn => microzinc::OutputMode::Dzn,
            OutputMode::Json => microzinc::OutputMode::Json,
        };
        settings.output_objective = arguments.output_objective;
        settings.stop = Arc::clone(&self.watchdog.stop);
        if std::io::stdin().is_terminal() {
            let watchdog = watchdog.clone();
            settings.prompt = Some(Arc::new(move |name| watchdog.ask(&format!("{name} = "))));
        }
        settings.listener = Arc::new(move |message| tell(&watchdog, &message));
        settings
    }

    /// Adds which limit stopped a run, if one did.
    pub fn explain(&self, error: microzinc::Error) -> Failure {
        match self.watchdog.reached().filter(|_| error.is_interruption()) {
            Some(limit) => Failure::of(format!("{error}\n{limit}")),
            None => error.into(),
        }
    }

    pub fn destination(&self) -> Result<Destination, Failure> {
        self.watchdog.end_flattening();
        Destination::open(self.arguments.output.as_deref())
    }

    pub fn deliver(&self, bytes: &[u8]) -> Result<(), Failure> {
        let mut destination = self.destination()?;
        destination.write(|out| out.write_all(bytes))?;
        self.commit(destination)
    }

    pub fn commit(&self, destination: Destination) -> Result<(), Failure> {
        if self.watchdog.is_stopped() && self.watchdog.reached().is_none() {
            return Err(Failure::new("interrupted"));
        }
        destination.commit()
    }
}

fn tell(watchdog: &Watchdog, message: &Message) {
    match message {
        Message::Trace(text) => watchdog.say(text),
        Message::Warning(text) => watchdog.say(&format!("{text}\n")),
        _ => {}
    }
}
