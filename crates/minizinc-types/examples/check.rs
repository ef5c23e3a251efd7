//! Type-checks each model that is named on the command line, after `-G FOLDER` if that is there.

use std::fs;
use std::path::Path;
use std::process::ExitCode;

use bumpalo::Bump;
use microzinc_diagnostics::{SourceFile, Sources, decode};
use microzinc_minizinc_types::{Files, Options, SolverLibrary, check};

struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> Option<String> {
        fs::read(path).ok().map(decode)
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        entries
            .filter_map(|entry| entry.file_name().into_string().ok())
            .collect()
    }
}

fn main() -> std::io::Result<ExitCode> {
    let words: Vec<_> = std::env::args().skip(1).collect();
    let (solver_library, paths) = match &words[..] {
        [flag, folder, paths @ ..] if flag == "-G" => {
            (&SolverLibrary::Folder(folder.into()), paths)
        }
        paths => (&SolverLibrary::None, paths),
    };
    let options = Options {
        files: &Disk,
        include_folders: &[],
        solver_library,
    };
    let mut status = ExitCode::SUCCESS;
    for path in paths {
        let mut sources = Sources::default();
        let file = sources.add(SourceFile::new(path, decode(fs::read(path)?)));
        let errors = check(&Bump::new(), &mut sources, &[file], options).err();
        for error in errors.into_iter().flatten() {
            eprintln!("{}", error.render(&sources, false));
            status = ExitCode::FAILURE;
        }
    }
    Ok(status)
}
