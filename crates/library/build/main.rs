//! Embeds every folder of `.mzn` files, and indexes the standard one.

mod scan;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use scan::{Entry, scan};

const STANDARD: &str = "std";
const NOT_LIBRARIES: [&str; 3] = ["build", "src", "tests"];

fn main() -> io::Result<()> {
    let root = env::current_dir()?;
    let mut solvers = String::new();
    // A new library is a new folder, so the whole crate is watched.
    println!("cargo::rerun-if-changed=.");
    for folder in entries(&root)? {
        let name = relative(&root, &folder);
        let is_solver = name != STANDARD && !NOT_LIBRARIES.contains(&&*name) && folder.is_dir();
        if is_solver && let files @ [_, ..] = &models(&folder)?[..] {
            solvers += &format!("({name:?}, {}),\n", file_table(&root, files));
        }
    }
    let files = models(&root.join(STANDARD))?;
    let code = format!(
        "static SOLVERS: &[(&str, &[File])] = &[{solvers}];\nstatic STANDARD: &[File] = {};\n{}",
        file_table(&root, &files),
        index(&files)?,
    );
    let out = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("OUT_DIR is not set"))?;
    fs::write(Path::new(&out).join("embedded.rs"), code)
}

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

/// The `.mzn` files in and below a folder.
fn models(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for path in entries(folder)? {
        if path.is_dir() {
            found.extend(models(&path)?);
        } else if path.extension().is_some_and(|extension| extension == "mzn") {
            found.push(path);
        }
    }
    Ok(found)
}

fn relative(root: &Path, path: &Path) -> String {
    let path = path.strip_prefix(root).unwrap_or(path);
    path.to_string_lossy().replace('\\', "/")
}

fn file_table(root: &Path, files: &[PathBuf]) -> String {
    let rows = files.iter().map(|file| {
        let path = relative(root, file);
        format!("File {{ path: {path:?}, text: include_str!({file:?}) }},\n")
    });
    format!("&[{}]", rows.collect::<String>())
}

/// The tables `NAMES`, `ITEMS` and `INCLUDES`. They hold offsets rather than references, so that
/// loading the binary has nothing to relocate.
fn index(files: &[PathBuf]) -> io::Result<String> {
    let mut items = BTreeMap::<String, Vec<String>>::new();
    let mut includes = BTreeMap::<String, Vec<usize>>::new();
    let mut sections = 0;
    for (file, path) in files.iter().enumerate() {
        let mut section = 0;
        for entry in scan(&fs::read_to_string(path)?) {
            match entry {
                Entry::Marker(names) if names.is_empty() => section = 0,
                Entry::Marker(names) => {
                    sections += 1;
                    section = sections;
                    let all = (names[0] != "!").then_some("globals");
                    for name in names.into_iter().filter(|&name| name != "!").chain(all) {
                        includes.entry(name.into()).or_default().push(section);
                    }
                }
                Entry::Item(name, range) => items.entry(name.into()).or_default().push(format!(
                    "file: {file}, section: Section({section}), start: {}, end: {}",
                    range.start, range.end
                )),
            }
        }
    }
    let mut names = String::new();
    let mut intern = |name: &str| {
        names += name;
        format!("Name({}, {})", names.len() - name.len(), names.len())
    };
    let mut code = String::from("static ITEMS: &[Item] = &[\n");
    for (name, overloads) in items {
        let name = intern(&name);
        code.extend((overloads.iter()).map(|rest| format!("Item {{ name: {name}, {rest} }},\n")));
    }
    code += "];\nstatic INCLUDES: &[(Name, Section)] = &[\n";
    for (name, sections) in includes {
        let name = intern(&name);
        code.extend((sections.iter()).map(|section| format!("({name}, Section({section})),\n")));
    }
    Ok(format!("{code}];\nstatic NAMES: &str = {names:?};\n"))
}
