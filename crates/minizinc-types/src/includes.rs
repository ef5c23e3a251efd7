//! Gathers the items of a model, of the files that it includes, and of its solver's library.
//!
//! An `include` means the first of: a file in an include folder, sections of the standard library,
//! a file of the solver's library, and a file beside the one that includes. A file is read once,
//! so cycles end.

use std::collections::VecDeque;
use std::path::{Component, Path, PathBuf};

use bumpalo::Bump;
use microzinc_diagnostics::{Diagnostic, FileId, SourceFile, Sources};
use microzinc_library::{self as library, Section};
use microzinc_minizinc_syntax::ast::{Item, Name};
use microzinc_minizinc_syntax::parse;
use rustc_hash::FxHashSet;

use crate::Origin;

/// Files of MiniZinc's library that only reach into a solver's own search or propagation.
const NEED_A_SOLVER: [&str; 2] = ["experimental/blackbox.mzn", "experimental/on_restart.mzn"];

/// How included files are read: this crate does no I/O.
pub trait Files {
    /// The decoded text of a file, or `None` if there is no such file.
    fn read(&self, path: &Path) -> Option<String>;
    /// The names of the files in a folder.
    fn list(&self, folder: &Path) -> Vec<String>;
}

/// The library that says which constraints a solver has.
#[derive(Clone, Debug, Default)]
pub enum SolverLibrary {
    #[default]
    None,
    /// One that is embedded, by its name.
    Embedded(String),
    Folder(PathBuf),
}

#[derive(Clone, Copy)]
pub struct Options<'s> {
    pub files: &'s dyn Files,
    /// Searched before the libraries and the folder of the file that includes.
    pub include_folders: &'s [PathBuf],
    pub solver_library: &'s SolverLibrary,
}

#[derive(Default)]
pub(crate) struct Gathered<'a> {
    /// The items of each file.
    pub files: Vec<(Origin, Vec<Item<'a>>)>,
    /// The sections of the standard library that the model has included.
    pub sections: FxHashSet<Section>,
}

pub(crate) fn gather<'a>(
    arena: &'a Bump,
    sources: &mut Sources,
    models: &[FileId],
    options: Options,
) -> Result<Gathered<'a>, Vec<Diagnostic>> {
    let paths = models.iter().filter_map(|&file| sources.get(file));
    let mut gatherer = Gatherer {
        seen: paths.map(|file| normal(Path::new(&file.name))).collect(),
        waiting: models.iter().map(|&file| (file, Origin::Model)).collect(),
        gathered: Gathered::default(),
        errors: Vec::new(),
        sources,
        options,
    };
    gatherer.open_solver_library();
    while let Some((file, origin)) = gatherer.waiting.pop_front() {
        let text = arena.alloc_str(gatherer.sources.text(file));
        match parse(arena, text, file, 0..text.len()) {
            Ok(items) => gatherer.add(items, origin),
            Err(error) => gatherer.errors.push(*error),
        }
    }
    match gatherer.errors.is_empty() {
        true => Ok(gatherer.gathered),
        false => Err(gatherer.errors),
    }
}

struct Gatherer<'a, 's> {
    sources: &'s mut Sources,
    options: Options<'s>,
    seen: FxHashSet<PathBuf>,
    waiting: VecDeque<(FileId, Origin)>,
    gathered: Gathered<'a>,
    errors: Vec<Diagnostic>,
}

impl<'a> Gatherer<'a, '_> {
    fn open_solver_library(&mut self) {
        match self.options.solver_library {
            SolverLibrary::None => {}
            SolverLibrary::Embedded(name) => {
                for file in library::solver_library(name).unwrap_or_default() {
                    let file = self.sources.add(SourceFile::library(file.path, file.text));
                    self.waiting.push_back((file, Origin::Solver));
                }
            }
            SolverLibrary::Folder(folder) => {
                let mut names = self.options.files.list(folder);
                names.sort();
                for name in names.iter().filter(|name| is_standard(name)) {
                    self.open(&folder.join(name), Origin::Solver);
                }
            }
        }
    }

    fn add(&mut self, items: Vec<Item<'a>>, origin: Origin) {
        for item in &items {
            if let Item::Include(name) = *item
                && let Err(error) = self.include(name, origin)
            {
                self.errors.push(*error);
            }
        }
        self.gathered.files.push((origin, items));
    }

    fn include(&mut self, name: Name, origin: Origin) -> Result<(), Box<Diagnostic>> {
        let includer = self.sources.get(name.span.file).map(|file| &file.name);
        let includer = normal(Path::new(includer.map_or("", |name| name)));
        let beside = normal(&includer.with_file_name(name.text));
        let mut folders = self.options.include_folders.iter();
        if folders.any(|folder| self.open(&folder.join(name.text), origin)) {
            return Ok(());
        }
        let mut sections = library::sections_of(stem(name.text)).peekable();
        if sections.peek().is_some() {
            let sections = sections.filter(|_| origin == Origin::Model);
            self.gathered.sections.extend(sections);
            return Ok(());
        }
        if let SolverLibrary::Folder(folder) = self.options.solver_library
            && self.open(&folder.join(name.text), Origin::Solver)
        {
            return Ok(());
        }
        if NEED_A_SOLVER.contains(&name.text) && origin == Origin::Model {
            let error = Diagnostic::error(format!("`{}` is not supported", name.text));
            return Err(error.at(name.span).into());
        }
        if beside == includer && origin == Origin::Model {
            return Err(Diagnostic::error("this file includes itself")
                .at(name.span)
                .into());
        }
        // A solver's library may name the parts of MiniZinc's own, which ours does not have.
        if self.open(&beside, origin) || is_standard(name.text) || origin == Origin::Solver {
            return Ok(());
        }
        let known: Vec<_> = library::includes()
            .map(|row| format!("{}.mzn", row.0))
            .collect();
        let error = Diagnostic::error(format!("cannot find the included file `{}`", name.text));
        Err(error
            .at(name.span)
            .suggest(name.text, known.iter().map(String::as_str))
            .into())
    }

    /// Queues a file unless it has been, and says whether it exists.
    fn open(&mut self, path: &Path, origin: Origin) -> bool {
        let path = normal(path);
        if self.seen.contains(&path) {
            return true;
        }
        let Some(text) = self.options.files.read(&path) else {
            return false;
        };
        let mut file = SourceFile::new(path.to_string_lossy(), text);
        file.is_library = origin != Origin::Model;
        self.waiting.push_back((self.sources.add(file), origin));
        self.seen.insert(path)
    }
}

fn stem(name: &str) -> &str {
    name.strip_suffix(".mzn").unwrap_or_default()
}

/// Whether MiniZinc's standard library has a file of this name, which a solver's may replace.
fn is_standard(name: &str) -> bool {
    let stem = stem(name);
    let prefixes = ["fzn_", "redefinitions", "solver_redefinitions", "stdlib"];
    prefixes.iter().any(|prefix| stem.starts_with(prefix))
        || library::sections_of(stem).next().is_some()
}

/// The path without `.` and `name/..`, so that a file has one name.
fn normal(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() => _ = normal.pop(),
            _ => normal.push(component),
        }
    }
    normal
}
