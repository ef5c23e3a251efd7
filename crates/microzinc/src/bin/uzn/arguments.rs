//! The command line.

use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, ValueEnum};
use microzinc::Report;

const EXAMPLES: &str = "\
Examples:
  uzn solve queens.mzn -D n=8 -a             every solution, on the embedded solver
  uzn solve shop.mzn shop.dzn --solver gecode
  uzn run shop.mzn shop.dzn -o shop.fzn      flatten to FlatZinc
  uzn compile shop.mzn -o shop.uzb           compile once, for any data
  uzn profile shop.uzb shop.dzn              find out where flattening spends its time";

/// Compiles, flattens and solves MiniZinc, MicroZinc and Casper models.
#[derive(Parser)]
#[command(name = "uzn", version, after_help = EXAMPLES, arg_required_else_help = true, args_override_self = true)]
pub struct Arguments {
    #[arg(required_unless_present = "completions")]
    pub command: Option<Command>,

    /// The model (.mzn, .uzn, .csp or .uzb) and its data (.dzn, .json)
    #[arg(value_name = "FILE", required_unless_present = "completions")]
    pub files: Vec<PathBuf>,

    /// A data file, whatever its name ends in
    #[arg(short, long, value_name = "FILE")]
    pub data: Vec<PathBuf>,

    /// Data, such as 'n = 8; m = n + 1'
    #[arg(short = 'D', long = "cmdline-data", value_name = "DATA")]
    pub definitions: Vec<String>,

    /// Write here, and not to standard output
    #[arg(short, long = "output-to-file", value_name = "OUT")]
    pub output: Option<PathBuf>,

    /// What `compile` writes [default: uzb]
    #[arg(long)]
    pub emit: Option<Emit>,

    /// What `run` or `profile` writes [default: fzn, table]
    #[arg(long)]
    pub format: Option<Format>,

    /// What `profile` ranks lines by, and draws flames of [default: time]
    #[arg(long)]
    pub weight: Option<Weight>,

    /// A FlatZinc solver: the id, tag or path of its .msc file
    #[arg(long, value_name = "ID")]
    pub solver: Option<String>,

    /// Further arguments for that solver, with spaces between them
    #[arg(long, value_name = "FLAGS", allow_hyphen_values = true)]
    fzn_flags: Vec<String>,

    /// One further argument for that solver, which may hold spaces
    #[arg(long, value_name = "FLAG", allow_hyphen_values = true)]
    fzn_flag: Vec<String>,

    /// The solver's library; `std` is portable
    #[arg(short = 'G', long = "globals-dir", value_name = "LIB")]
    pub library: Option<String>,

    /// Look for included files here too
    #[arg(short = 'I', long = "search-dir", value_name = "DIR")]
    pub include_folders: Vec<PathBuf>,

    /// 0 turns simplification off
    #[arg(
        short = 'O',
        value_name = "LEVEL",
        default_value_t = 1,
        hide_default_value = true
    )]
    pub level: u8,

    /// Print all solutions, or all improving ones
    #[arg(short, long)]
    pub all_solutions: bool,

    /// Stop after this many solutions
    #[arg(short, long, value_name = "N")]
    pub num_solutions: Option<u64>,

    /// Stop after this many milliseconds, flattening included
    #[arg(short, long, value_name = "MS")]
    pub time_limit: Option<u64>,

    /// Stop flattening when the process holds this many MiB
    #[arg(long, value_name = "MIB")]
    pub memory_limit: Option<u64>,

    /// Let the solver ignore the search annotations
    #[arg(short, long)]
    pub free_search: bool,

    /// The solver's random seed
    #[arg(short, long, value_name = "SEED")]
    pub random_seed: Option<u64>,

    /// The solver's number of threads
    #[arg(short, long, value_name = "N")]
    pub parallel: Option<u32>,

    /// Print statistics
    #[arg(short, long)]
    pub statistics: bool,

    /// How solutions are shown, and so which variables are marked for output
    #[arg(long, value_name = "MODE", default_value = "item")]
    pub output_mode: OutputMode,

    /// Show the objective's value in dzn and json mode
    #[arg(long)]
    pub output_objective: bool,

    /// Print the completion script for a shell
    #[arg(long, value_name = "SHELL", exclusive = true)]
    pub completions: Option<clap_complete::Shell>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Command {
    /// Parse and type-check a model, or verify bytecode
    Check,
    /// Write bytecode, without reading any data
    Compile,
    /// Write the flat model, or the value of a `par` main
    Run,
    /// Flatten, solve, and print solutions
    Solve,
    /// Print the bytecode beside its source lines
    Disasm,
    /// Report where time, instructions and constraints come from
    Profile,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Emit {
    Uzb,
    Uzn,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// run: FlatZinc
    Fzn,
    /// run: FlatZinc JSON; profile: every figure
    Json,
    /// run: each definition under its variable
    Nanozinc,
    /// run: DIMACS CNF, for a model of Booleans
    Dimacs,
    /// profile: the heaviest lines and functions
    Table,
    /// profile: opcodes, and pairs of them
    Opcodes,
    /// profile: the bytecode with its counts
    Disasm,
    /// profile: folded stacks
    Folded,
    /// profile: a flame graph
    Svg,
}

impl Format {
    /// As a format of `run`, if it is one.
    pub fn of_model(self) -> Option<microzinc::Format> {
        match self {
            Self::Fzn => Some(microzinc::Format::FlatZinc),
            Self::Json => Some(microzinc::Format::Json),
            Self::Dimacs => Some(microzinc::Format::Dimacs),
            Self::Nanozinc => Some(microzinc::Format::NanoZinc),
            _ => None,
        }
    }

    /// As a format of `profile`, if it is one.
    pub fn of_profile(self) -> Option<Report> {
        match self {
            Self::Json => Some(Report::Json),
            Self::Table => Some(Report::Table),
            Self::Opcodes => Some(Report::Opcodes),
            Self::Disasm => Some(Report::Disassembly),
            Self::Folded => Some(Report::Folded),
            Self::Svg => Some(Report::Svg),
            Self::Fzn | Self::Nanozinc | Self::Dimacs => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Weight {
    Time,
    Instructions,
    Constraints,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum OutputMode {
    Item,
    Dzn,
    Json,
}

/// Whether a file's name ends in one of these, in either case.
pub fn has_extension(path: &std::path::Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| {
        extensions
            .iter()
            .any(|other| own.eq_ignore_ascii_case(other))
    })
}

impl Arguments {
    /// Reads the command line. A wrong call ends the process with status 2.
    pub fn read() -> Self {
        let arguments = Self::parse();
        if let Some(complaint) = arguments
            .command
            .and_then(|command| arguments.complaint(command))
        {
            Self::command()
                .error(ErrorKind::ArgumentConflict, complaint)
                .exit();
        }
        arguments
    }

    pub fn models(&self) -> impl Iterator<Item = &PathBuf> {
        self.files
            .iter()
            .filter(|file| !has_extension(file, &["dzn", "json"]))
    }

    pub fn data_files(&self) -> impl Iterator<Item = &PathBuf> {
        self.files
            .iter()
            .filter(|file| has_extension(file, &["dzn", "json"]))
            .chain(&self.data)
    }

    pub fn solver_flags(&self) -> Vec<String> {
        let words = self.fzn_flags.iter().flat_map(|it| it.split_whitespace());
        words
            .map(str::to_owned)
            .chain(self.fzn_flag.clone())
            .collect()
    }

    fn overwrites_input(&self) -> bool {
        let real = |path: &PathBuf| path.canonicalize().ok().filter(|real| real.is_file());
        let mut inputs = self.files.iter().chain(&self.data).filter_map(real);
        let output = self.output.as_ref().and_then(real);
        output.is_some_and(|output| inputs.any(|input| input == output))
    }

    /// The model, if it is already compiled.
    pub fn bytecode(&self) -> Option<&PathBuf> {
        self.models().find(|file| has_extension(file, &["uzb"]))
    }

    fn complaint(&self, command: Command) -> Option<&'static str> {
        let has_data = self.data_files().next().is_some() || !self.definitions.is_empty();
        Some(match command {
            _ if self.models().next().is_none() => "no model is given",
            _ if self.bytecode().is_some() && self.models().count() > 1 => {
                "a .uzb is a whole model, and takes no other"
            }
            _ if self.overwrites_input() => "`-o` names a file that is also an input",
            Command::Compile if has_data => "`compile` reads no data: give it to `run` or `solve`",
            Command::Compile if self.bytecode().is_some() => "a .uzb is already compiled",
            _ if self.emit.is_some() && command != Command::Compile => {
                "`--emit` goes with `compile`"
            }
            _ if self.weight.is_some() && command != Command::Profile => {
                "`--weight` goes with `profile`"
            }
            Command::Run if self.format?.of_model().is_none() => {
                "`run` writes fzn, json, nanozinc or dimacs"
            }
            Command::Profile if self.format?.of_profile().is_none() => {
                "`profile` writes no flat model"
            }
            Command::Run | Command::Profile => return None,
            _ if self.format.is_some() => "`--format` goes with `run` or `profile`",
            _ => return None,
        })
    }
}
