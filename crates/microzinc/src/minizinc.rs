//! Gives the MiniZinc front end its files.

use std::path::Path;

use bumpalo::Bump;
use microzinc_diagnostics::{Diagnostic, FileId, Sources, decode};
use microzinc_minizinc::{Declared, Files, Lowered, Options};

use crate::Compiler;
use crate::compile::Translation;

struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> Option<String> {
        std::fs::read(path).ok().map(decode)
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
        entries
            .filter_map(|entry| entry.file_name().into_string().ok())
            .collect()
    }
}

pub(crate) fn translate<'a>(
    arena: &'a Bump,
    sources: &mut Sources,
    files: &[FileId],
    compiler: &Compiler,
) -> Result<Translation<'a>, Vec<Diagnostic>> {
    let options = Options {
        files: &Disk,
        include_folders: &compiler.include_folders,
        solver_library: &compiler.target.library,
    };
    let Lowered { program, declared } =
        microzinc_minizinc::compile(arena, sources, files, options)?;
    let Declared {
        native: mut predicates,
        redefined,
    } = declared;
    predicates.extend(redefined.iter().map(|name| format!("-{name}")));
    Ok(Translation {
        program,
        predicates,
        warnings: Vec::new(),
    })
}
