//! The MiniZinc library that is embedded in the binary.
//!
//! The standard library is indexed when the crate is built, so that a front end parses only the
//! items whose names a model reaches. Its files have no `include` items. Instead a line
//! `%@ name …` starts a *section*, which a model sees by including `name.mzn`, or `globals.mzn`
//! unless the first word is `!`. Every model sees the items before the first such line, and those
//! after a bare `%@`.

use std::ops::Range;

include!(concat!(env!("OUT_DIR"), "/embedded.rs"));

#[derive(Clone, Copy, Debug)]
pub struct File {
    /// With the library's own folder: `std/stdlib/sets.mzn`.
    pub path: &'static str,
    pub text: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Section(u16);

impl Section {
    /// What needs no `include`.
    pub const COMMON: Self = Self(0);
}

/// A range of `NAMES`.
#[derive(Clone, Copy, Debug)]
struct Name(u32, u32);

impl Name {
    fn text(self) -> &'static str {
        &NAMES[self.0 as usize..self.1 as usize]
    }
}

/// A declaration in the standard library.
#[derive(Clone, Copy, Debug)]
pub struct Item {
    name: Name,
    file: u16,
    section: Section,
    start: u32,
    end: u32,
}

impl Item {
    pub fn name(&self) -> &'static str {
        self.name.text()
    }

    pub fn file(&self) -> File {
        STANDARD[usize::from(self.file)]
    }

    /// Where it is in its file's text.
    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn section(&self) -> Section {
        self.section
    }
}

/// The files of the standard library.
pub fn files() -> &'static [File] {
    STANDARD
}

/// Every declaration in the standard library, sorted by name.
pub fn items() -> &'static [Item] {
    ITEMS
}

/// The declarations of one name, in the order of their text.
pub fn items_named(name: &str) -> &'static [Item] {
    run_named(ITEMS, name, |item| item.name)
}

/// The sections that including `stem.mzn` shows.
pub fn sections_of(stem: &str) -> impl Iterator<Item = Section> + use<> {
    let rows = run_named(INCLUDES, stem, |row| row.0);
    rows.iter().map(|row| row.1)
}

/// Each section, with the stem of a file name that shows it.
pub fn includes() -> impl Iterator<Item = (&'static str, Section)> {
    INCLUDES.iter().map(|row| (row.0.text(), row.1))
}

/// The files of the solver library of this name, if it is embedded.
pub fn solver_library(name: &str) -> Option<&'static [File]> {
    SOLVERS.iter().find(|row| row.0 == name).map(|row| row.1)
}

fn run_named<T>(sorted: &'static [T], name: &str, name_of: impl Fn(&T) -> Name) -> &'static [T] {
    let rest = &sorted[sorted.partition_point(|row| name_of(row).text() < name)..];
    let run = rest.iter().take_while(|row| name_of(row).text() == name);
    &rest[..run.count()]
}
