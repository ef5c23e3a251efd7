//! Each paragraph of a `.txt` file here is a model, and its snapshot shows the tree or the errors.

mod includes;
mod library;
mod limits;
mod print;

use std::path::{Path, PathBuf};

use bumpalo::Bump;
use microzinc_diagnostics::{SourceFile, Sources};
use microzinc_minizinc_types::{Files, Options, Program, SolverLibrary, check};

/// Paths and their texts. `extra` is an include folder, and `solver` the solver's library.
struct Disk<'t>(&'t [(&'t str, &'t str)]);

impl Files for Disk<'_> {
    fn read(&self, path: &Path) -> Option<String> {
        let file = self.0.iter().find(|file| Path::new(file.0) == path)?;
        Some(file.1.into())
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let inside = self
            .0
            .iter()
            .filter_map(|file| Path::new(file.0).strip_prefix(folder).ok());
        inside.map(|name| name.display().to_string()).collect()
    }
}

/// What `look` makes of the model in the first file, or its errors.
fn checked<T>(
    files: &[(&str, &str)],
    look: impl for<'a> FnOnce(&'a Bump, &mut Program<'a, '_>) -> T,
) -> Result<T, String> {
    let (arena, mut sources) = (Bump::new(), Sources::default());
    let model = sources.add(SourceFile::new(files[0].0, files[0].1.to_owned()));
    let options = Options {
        files: &Disk(files),
        include_folders: &[PathBuf::from("extra")],
        solver_library: &SolverLibrary::Folder("solver".into()),
    };
    let outcome = check(&arena, &mut sources, &[model], options)
        .map(|mut program| look(&arena, &mut program));
    outcome.map_err(|errors| {
        let errors: Vec<_> = errors
            .iter()
            .map(|error| error.render(&sources, false))
            .collect();
        errors.join("\n")
    })
}

fn tree(model: &str) -> Result<String, String> {
    checked(&[("model.mzn", model)], |_, program| {
        print::program(program)
    })
}

fn trees(models: &str) -> String {
    let each = models.trim().split("\n\n").map(|model| {
        let tree = tree(model).unwrap_or_else(|errors| panic!("{errors}"));
        format!("{model}\n    {}\n\n", tree.replace('\n', "\n    "))
    });
    each.collect()
}

#[test]
fn expressions() {
    insta::assert_snapshot!(trees(include_str!("expressions.txt")));
}

#[test]
fn declarations() {
    insta::assert_snapshot!(trees(include_str!("declarations.txt")));
}

#[test]
fn functions() {
    insta::assert_snapshot!(trees(include_str!("functions.txt")));
}

#[test]
fn errors() {
    let errors = include_str!("errors.txt")
        .lines()
        .map(|model| tree(model).expect_err(model));
    insta::assert_snapshot!(errors.collect::<Vec<_>>().join("\n\n"));
}
