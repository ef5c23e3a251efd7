//! Finds and parses each file once.

use std::path::{Path, PathBuf};

use bumpalo::Bump;
use microzinc_diagnostics::{Diagnostic, FileId, SourceFile, Sources, Span};
use microzinc_ir::ast;
use rustc_hash::FxHashMap;

use crate::Failure;
use crate::parse::parse;
use crate::syntax::Node;

const PRELUDE: &str = include_str!("../library/prelude.uzn");

const LIBRARY: [(&str, &str); 4] = [
    (
        "enumeration.csp",
        include_str!("../library/enumeration.csp"),
    ),
    (
        "optimization.csp",
        include_str!("../library/optimization.csp"),
    ),
    ("packing.csp", include_str!("../library/packing.csp")),
    ("sbml.csp", include_str!("../library/sbml.csp")),
];

pub struct Modules<'a, 's> {
    arena: &'a Bump,
    sources: &'s mut Sources,
    read: &'s dyn Fn(&Path) -> Option<String>,
    /// By the folder of the importer, which is none for the library, and the name that it gives.
    parsed: FxHashMap<(Option<PathBuf>, &'a str), &'a Node<'a>>,
}

impl<'a, 's> Modules<'a, 's> {
    pub fn new(
        arena: &'a Bump,
        sources: &'s mut Sources,
        read: &'s dyn Fn(&Path) -> Option<String>,
    ) -> Self {
        Self {
            arena,
            sources,
            read,
            parsed: FxHashMap::default(),
        }
    }

    pub fn prelude(&mut self) -> Result<ast::Program<'a>, Vec<Diagnostic>> {
        let file = self
            .sources
            .add(SourceFile::library("casper/prelude.uzn", PRELUDE));
        microzinc_frontend::parse(self.arena, file, PRELUDE)
    }

    pub fn parse(&self, file: FileId) -> Result<&'a Node<'a>, Failure> {
        parse(
            self.arena,
            file,
            self.arena.alloc_str(self.sources.text(file)),
        )
    }

    /// The file beside the importer, or else the library's.
    pub fn import(&mut self, name: &'a str, span: Span) -> Result<&'a Node<'a>, Failure> {
        let importer = self.sources.get(span.file).filter(|file| !file.is_library);
        let folder = importer.and_then(|file| Some(Path::new(&file.name).parent()?.to_owned()));
        let key = (folder, name);
        if let Some(&module) = self.parsed.get(&key) {
            return Ok(module);
        }
        let own = key.0.as_ref().map(|folder| folder.join(name));
        let own =
            own.and_then(|path| Some(SourceFile::new(path.to_string_lossy(), (self.read)(&path)?)));
        let standard = LIBRARY.iter().find(|row| row.0 == name);
        let standard = standard.map(|row| SourceFile::library(format!("casper/{name}"), row.1));
        let source = own.or(standard).ok_or_else(|| {
            let error = Diagnostic::error(format!("there is no module `{name}`")).at(span);
            error.suggest(name, LIBRARY.map(|row| row.0))
        })?;
        let file = self.sources.add(source);
        let module = self.parse(file)?;
        self.parsed.insert(key, module);
        Ok(module)
    }
}
