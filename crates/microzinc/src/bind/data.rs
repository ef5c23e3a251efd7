//! The sources of data.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use microzinc_data::{Assignment, Input, read_dzn, read_json};
use microzinc_diagnostics::Diagnostic;
use serde::Serialize;

use super::Globals;
use crate::Error;

/// Is given the name of a parameter that has no value, and may give the text of one.
pub type Prompt = dyn Fn(&str) -> Option<String> + Send + Sync;

/// A source of data.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Data {
    /// JSON if its name ends in `.json`, and otherwise `.dzn`.
    File(PathBuf),
    /// Assignments as in a `.dzn` file, such as `n = 8; m = n + 1`.
    Text(String),
    /// An object as in a `.json` file.
    Json(String),
}

impl Data {
    /// A Rust value for one parameter.
    ///
    /// | The parameter | takes |
    /// |---|---|
    /// | a number, a Boolean, a string | the same |
    /// | an array | a sequence, flat or with one level for each dimension |
    /// | a set | a sequence of its members |
    /// | an enum's member | its name, or a unit variant of that name |
    /// | an enum | a sequence of names |
    /// | a tuple, a record, `opt T` | a tuple, a struct, an `Option` |
    ///
    /// ```
    /// let distances = microzinc::Data::value("distance", &[[0, 4], [4, 0]])?;
    /// # Ok::<(), microzinc::Error>(())
    /// ```
    pub fn value(name: &str, value: &(impl Serialize + ?Sized)) -> Result<Self, Error> {
        to_json(name, value).map(Self::Json)
    }

    pub(super) fn is_json(&self) -> bool {
        match self {
            Self::File(path) => {
                (path.extension()).is_some_and(|it| it.eq_ignore_ascii_case("json"))
            }
            Self::Text(_) => false,
            Self::Json(_) => true,
        }
    }

    pub(super) fn read(&self, globals: &Globals) -> microzinc_data::Result<Vec<Assignment>> {
        let input = match self {
            Self::File(path) => open(path)?,
            Self::Text(text) => Input::from_text("-D", text),
            Self::Json(text) => Input::from_text("JSON", text),
        };
        if self.is_json() {
            read_json(&input, |name| {
                globals.find(name).map(|id| globals.shape(id))
            })
        } else {
            read_dzn(&input)
        }
    }
}

/// An object with one member.
pub(super) fn to_json(name: &str, value: &(impl Serialize + ?Sized)) -> Result<String, Error> {
    serde_json::to_string(&BTreeMap::from([(name, value)]))
        .map_err(|error| Error::new(format!("the value for `{name}` is not data: {error}")))
}

/// A pipe cannot be read twice, so it is held in memory.
fn open(path: &Path) -> microzinc_data::Result<Input> {
    let name = path.display().to_string();
    let unreadable = |error: io::Error| Diagnostic::error(format!("cannot read `{name}`: {error}"));
    let mut file = File::open(path).map_err(unreadable)?;
    if file.metadata().map_err(unreadable)?.is_file() {
        return Input::new(&name, file);
    }
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes).map_err(unreadable)?;
    Input::new(&name, Cursor::new(bytes))
}
