//! From source files to bytecode: the choice of front end, and the stages after it.

use std::path::{Path, PathBuf};

use bumpalo::Bump;
use microzinc_bytecode::Library;
use microzinc_diagnostics::{Diagnostic, FileId, SourceFile, Sources, decode};
use microzinc_ir::{ast, checked};

use crate::{Error, Message, Program, Target, minizinc};

/// The stages recurse on the program's tree, whose nesting the parsers limit to what fits in this.
const STACK_BYTES: usize = 256 << 20;

/// Compiles models, without their data.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Compiler {
    /// Where included files are looked for, after the folder of the file that includes them.
    pub include_folders: Vec<PathBuf>,
    /// Which constraints the solver takes. The default is portable.
    pub target: Target,
}

/// A named text. The name's extension tells its language; without one, the sources before it do.
#[derive(Clone, Debug)]
pub struct Source(SourceFile);

/// What a front end makes of some sources.
pub(crate) struct Translation<'a> {
    pub program: ast::Program<'a>,
    /// The optional and half-reified built-ins that the solver takes.
    pub predicates: Vec<String>,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Language {
    MicroZinc,
    MiniZinc,
    Casper,
}

impl Source {
    /// A text that is in no file.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self(SourceFile::new(name, text.into()))
    }

    /// Reads a file in UTF-8, UTF-16 or Latin-1, with any kind of line break.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Ok(Self::new(path.to_string_lossy(), decode(read(path)?)))
    }

    fn language(&self, earlier: Option<Language>) -> Result<Language, Error> {
        let name = &self.0.name;
        let extension = Path::new(name)
            .extension()
            .unwrap_or_default()
            .to_ascii_lowercase();
        match extension.to_str() {
            Some("uzn") => Ok(Language::MicroZinc),
            Some("mzn" | "dzn" | "fzn") => Ok(Language::MiniZinc),
            Some("csp") => Ok(Language::Casper),
            Some("") if let Some(language) = earlier => Ok(language),
            _ => Err(
                Diagnostic::error(format!("the language of `{name}` is not known"))
                    .hint("a model's name ends in `.uzn`, `.mzn` or `.csp`")
                    .into(),
            ),
        }
    }
}

pub(crate) fn read(path: &Path) -> Result<Vec<u8>, Error> {
    std::fs::read(path)
        .map_err(|error| Error::new(format!("cannot read `{}`: {error}", path.display())))
}

impl Compiler {
    /// Compiles the model that some sources of one language make together.
    pub fn compile(&self, model: impl IntoIterator<Item = Source>) -> Result<Program, Error> {
        self.with_checked(model, |checked, sources, predicates, warnings| {
            let warnings = warnings
                .iter()
                .map(|warning| Message::warning(warning, &sources))
                .collect();
            let library = Library {
                solver: self.target.solver.clone(),
                predicates,
            };
            match microzinc_compiler::compile(checked, sources, library) {
                Ok(bytecode) => Ok(Program { bytecode, warnings }),
                Err(failure) => Err(Error::report(&[failure.0], &failure.1)),
            }
        })
    }

    /// The model as MicroZinc text.
    pub fn to_microzinc(&self, model: impl IntoIterator<Item = Source>) -> Result<String, Error> {
        self.with_checked(model, |checked, _, _, _| {
            Ok(microzinc_frontend::print(&checked))
        })
    }

    fn with_checked<T>(
        &self,
        model: impl IntoIterator<Item = Source>,
        finish: impl FnOnce(checked::Program, Sources, Vec<String>, Vec<Diagnostic>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (mut sources, mut files, mut language) = (Sources::default(), Vec::new(), None);
        for source in model {
            let own = source.language(language)?;
            if *language.get_or_insert(own) != own {
                return Err(Error::new("the files of a model must be in one language"));
            }
            files.push(sources.add(source.0));
        }
        let language = language.ok_or_else(|| Error::new("there is no model to compile"))?;
        check_room_for_stack()?;
        stacker::grow(STACK_BYTES, || {
            let arena = Bump::new();
            let translation = match language {
                Language::MicroZinc => parse_microzinc(&arena, &sources, &files),
                Language::Casper => lower_casper(&arena, &mut sources, &files),
                Language::MiniZinc => minizinc::translate(&arena, &mut sources, &files, self),
            };
            let report = |errors: Vec<Diagnostic>| Error::report(&errors, &sources);
            let Translation {
                program,
                predicates,
                warnings,
            } = translation.map_err(report)?;
            let checked = microzinc_frontend::check(&program).map_err(report)?;
            drop(arena);
            finish(checked, sources, predicates, warnings)
        })
    }
}

/// `stacker` panics where it finds no room, as under a cap on the address space.
fn check_room_for_stack() -> Result<(), Error> {
    let mut room = Vec::<u8>::new();
    let reserved = room.try_reserve_exact(STACK_BYTES);
    std::hint::black_box(&room);
    reserved.map_err(|_| {
        let mebibytes = STACK_BYTES >> 20;
        Error::new(format!(
            "out of memory: compiling needs {mebibytes} MiB of address space"
        ))
    })
}

fn lower_casper<'a>(
    arena: &'a Bump,
    sources: &mut Sources,
    files: &[FileId],
) -> Result<Translation<'a>, Vec<Diagnostic>> {
    let &[file] = files else {
        let error = Diagnostic::error("a Casper program is one file");
        return Err(vec![error.hint("it reads the others with `import`")]);
    };
    let read = |path: &Path| std::fs::read(path).ok().map(decode);
    Ok(Translation {
        program: microzinc_casper::compile(arena, sources, file, &read)?,
        predicates: Vec::new(),
        warnings: Vec::new(),
    })
}

fn parse_microzinc<'a>(
    arena: &'a Bump,
    sources: &Sources,
    files: &[FileId],
) -> Result<Translation<'a>, Vec<Diagnostic>> {
    let mut program = ast::Program::default();
    for &file in files {
        let text = arena.alloc_str(sources.text(file));
        program
            .items
            .extend(microzinc_frontend::parse(arena, file, text)?.items);
    }
    Ok(Translation {
        program,
        predicates: Vec::new(),
        warnings: Vec::new(),
    })
}
