//! Finds solvers and their libraries where MiniZinc keeps them.

use std::cmp::Reverse;
use std::env;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::config::{Config, read_settings};
use crate::{EMBEDDED, Error};

pub fn find(name: &str) -> Result<Config, Error> {
    let path = Path::new(name);
    let config = if is_config(path) {
        Config::load(path)
    } else {
        find_in(solver_folders(), name)
    };
    config?.runnable()
}

/// The folder of a solver's MiniZinc library: one of this name in MiniZinc's installation, or
/// else this path.
pub fn find_library(name: &str) -> Option<PathBuf> {
    let installed = installations().into_iter().map(|root| root.join(name));
    installed.chain([name.into()]).find(|it| it.is_dir())
}

fn is_config(path: &Path) -> bool {
    let extension = path.extension();
    extension.is_some_and(|extension| extension.eq_ignore_ascii_case("msc"))
}

/// An id counts for more than a tag, and then the newest version wins. A broken file matters only
/// if nothing fits and it is named like the solver.
fn find_in(folders: Vec<PathBuf>, name: &str) -> Result<Config, Error> {
    let (wanted, version) = name.split_once('@').unwrap_or((name, ""));
    let paths: Vec<_> = folders.iter().flat_map(|it| configs_in(it)).collect();
    let loaded = paths.iter().filter_map(|path| Config::load(path).ok());
    let configs: Vec<_> = loaded.collect();
    let fitting = configs.iter().filter(|config| {
        (version.is_empty() || config.version == version)
            && wanted
                .split(',')
                .all(|word| has_id(&config.id, word) || config.tags.iter().any(|tag| tag == word))
    });
    let best = fitting.min_by_key(|config| {
        let newest = Reverse(numbers(&config.version));
        (!has_id(&config.id, wanted), config.has_window, newest)
    });
    if let Some(config) = best {
        return Ok(config.clone());
    }
    for path in &paths {
        if has_id(
            &path.file_stem().unwrap_or_default().to_string_lossy(),
            wanted,
        ) {
            Config::load(path)?;
        }
    }
    let installed = configs.iter().map(|it| format!("{}@{}", it.id, it.version));
    Err(Error::NotFound {
        name: name.to_owned(),
        known: [EMBEDDED.to_owned()].into_iter().chain(installed).collect(),
        folders,
    })
}

fn has_id(id: &str, wanted: &str) -> bool {
    let last_part = id.rsplit('.').next().unwrap_or(id);
    id.eq_ignore_ascii_case(wanted) || last_part.eq_ignore_ascii_case(wanted)
}

fn numbers(version: &str) -> Vec<u64> {
    let parts = version.split(|character: char| !character.is_ascii_digit());
    parts.filter_map(|part| part.parse().ok()).collect()
}

fn configs_in(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut paths: Vec<_> = entries.map(|entry| entry.path()).collect();
    paths.retain(|path| is_config(path));
    paths.sort();
    paths
}

#[derive(Default, Deserialize)]
struct Preferences {
    mzn_solver_path: Vec<PathBuf>,
}

fn solver_folders() -> Vec<PathBuf> {
    let mut folders = paths_in("MZN_SOLVER_PATH");
    let user = if cfg!(windows) {
        env::var_os("APPDATA").map(|data| Path::new(&data).join("MiniZinc"))
    } else {
        env::home_dir().map(|home| home.join(".minizinc"))
    };
    for root in user.into_iter().chain(installations()) {
        let preferences = read_settings::<Preferences>(&root.join("Preferences.json"));
        folders.extend(preferences.unwrap_or_default().mzn_solver_path);
        folders.push(root.join("solvers"));
    }
    without_repeats(folders)
}

/// The `share/minizinc` folders that may exist: the one that the environment names, that of the
/// `minizinc` on the `PATH`, and the system's.
fn installations() -> Vec<PathBuf> {
    let mut roots = paths_in("MZN_STDLIB_DIR");
    if let Some(program) = minizinc() {
        let prefixes = program.ancestors().skip(1).take(2);
        let shares = prefixes.map(|prefix| prefix.join("share/minizinc"));
        roots.extend(shares.filter(|share| share.is_dir()));
    }
    if cfg!(unix) {
        roots.extend(["/usr/local/share/minizinc", "/usr/share/minizinc"].map(PathBuf::from));
    }
    without_repeats(roots)
}

/// The `minizinc` on the `PATH`.
pub fn minizinc() -> Option<PathBuf> {
    let program = format!("minizinc{}", env::consts::EXE_SUFFIX);
    let mut folders = paths_in("PATH").into_iter();
    folders.find_map(|folder| folder.join(&program).canonicalize().ok())
}

/// The folder that holds MiniZinc's own `std`.
pub fn standard_library() -> Option<PathBuf> {
    installations()
        .into_iter()
        .find(|root| root.join("std").is_dir())
}

fn paths_in(variable: &str) -> Vec<PathBuf> {
    let list = env::var_os(variable).unwrap_or_default();
    let paths = env::split_paths(&list);
    paths.filter(|path| !path.as_os_str().is_empty()).collect()
}

fn without_repeats(mut paths: Vec<PathBuf>) -> Vec<PathBuf> {
    let mut seen = rustc_hash::FxHashSet::default();
    paths.retain(|path| seen.insert(path.clone()));
    paths
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_solver_is_found_by_id_last_part_tag_and_version() {
        let folder = tempfile::tempdir().unwrap();
        for (file, text) in [
            (
                "a",
                r#"{"id": "org.a.other", "version": "20", "tags": ["one", "cp"]}"#,
            ),
            ("b", r#"{"id": "org.b.one", "version": "1.9",}"#),
            ("c", r#"id = "org.b.one"; version = "1.10";"#),
            ("broken", r#"{"id": "#),
        ] {
            std::fs::write(folder.path().join(format!("{file}.msc")), text).unwrap();
        }
        let find = |name| match find_in(vec![folder.path().into()], name) {
            Ok(config) => config.version,
            Err(error) => error.to_string(),
        };
        assert_eq!(find("org.b.one"), "1.10");
        assert_eq!(find("one"), "1.10");
        assert_eq!(find("one@1.9"), "1.9");
        assert_eq!(find("cp"), "20");
        assert_eq!(find("one,cp"), "20");
        assert!(find("broken").contains("broken.msc: EOF"));
        assert!(find("two").contains("the solvers are embedded, org.a.other@20, org.b.one@1.9"));
    }
}
