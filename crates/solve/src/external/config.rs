//! A solver's `.msc` file.

use std::path::{Path, PathBuf};
use std::process::Command;

use microzinc_flatzinc::Format;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::Error;

#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Config {
    pub id: String,
    #[serde(default)]
    pub version: String,
    #[serde(default)]
    pub tags: Vec<String>,
    #[serde(default, rename = "isGUIApplication")]
    pub has_window: bool,
    #[serde(default)]
    pub needs_stdlib_dir: bool,
    #[serde(default)]
    pub needs_mzn_executable: bool,
    executable: Option<Executable>,
    #[serde(default)]
    mznlib: String,
    #[serde(default)]
    std_flags: Vec<String>,
    input_type: Option<String>,
    supports_fzn: Option<bool>,
    #[serde(skip)]
    path: PathBuf,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(
    untagged,
    expecting = "`executable` must be a string or a list of strings"
)]
enum Executable {
    Alone(String),
    WithArguments(Vec<String>),
}

impl Config {
    pub fn load(path: &Path) -> Result<Self, Error> {
        let mut config: Self = read_settings(path).map_err(|reason| Error::Config {
            path: path.to_owned(),
            reason,
        })?;
        config.path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        if !config.mznlib.is_empty() && !config.mznlib.starts_with("-G") {
            config.mznlib = config.beside(&config.mznlib).display().to_string();
        }
        Ok(config)
    }

    /// The same, if it describes something that can be run on a flat model.
    pub fn runnable(self) -> Result<Self, Error> {
        let takes_flat_models = match self.input_type.as_deref() {
            Some(input) => matches!(input, "FZN" | "JSON"),
            None => self.supports_fzn != Some(false),
        };
        let reason = if self.words().first().is_none_or(String::is_empty) {
            "it names no `executable`"
        } else if !takes_flat_models {
            "the solver takes neither FlatZinc nor FlatZinc JSON"
        } else {
            return Ok(self);
        };
        let (path, reason) = (self.path, reason.to_owned());
        Err(Error::Config { path, reason })
    }

    pub fn library(&self) -> &str {
        match self.mznlib.strip_prefix("-G").unwrap_or(&self.mznlib) {
            "" => "std",
            library => library,
        }
    }

    pub fn format(&self) -> Format {
        match self.input_type.as_deref() {
            Some("JSON") => Format::Json,
            _ => Format::FlatZinc,
        }
    }

    pub fn takes(&self, flag: &str) -> bool {
        self.std_flags.iter().any(|taken| taken == flag)
    }

    /// A bare name is looked for beside the file, and then on the `PATH`.
    pub fn command(&self) -> Command {
        let (program, arguments) = self.words().split_first().expect("it is runnable");
        let beside = self.beside(program);
        let mut command = if beside.is_file() || program.contains(std::path::is_separator) {
            Command::new(beside)
        } else {
            Command::new(program)
        };
        command.args(arguments);
        command
    }

    fn words(&self) -> &[String] {
        match &self.executable {
            None => &[],
            Some(Executable::Alone(program)) => std::slice::from_ref(program),
            Some(Executable::WithArguments(words)) => words,
        }
    }

    fn beside(&self, relative: &str) -> PathBuf {
        self.path.parent().unwrap_or(&self.path).join(relative)
    }
}

/// Reads what MiniZinc allows in its settings: JSON with trailing commas, or `.dzn` assignments.
pub fn read_settings<T: DeserializeOwned>(path: &Path) -> Result<T, String> {
    let bytes = std::fs::read(path).map_err(|cause| cause.to_string())?;
    let text = String::from_utf8_lossy(&bytes);
    let json = to_json(text.trim_start_matches('\u{feff}'));
    serde_json::from_str(&json).map_err(|cause| cause.to_string())
}

/// Keeps every line in its place, for the sake of error messages.
fn to_json(mut text: &str) -> String {
    let mut json = String::new();
    while let Some(token) = next_token(&mut text) {
        match token {
            _ if token.starts_with('%') => {}
            "=" => json.push(':'),
            ";" => json.push(','),
            "]" | "}" => close(&mut json, token),
            _ if token.starts_with(is_in_word) && text.trim_start().starts_with('=') => {
                json.extend(["\"", token, "\""]);
            }
            _ => json.push_str(token),
        }
    }
    if !json.trim_start().starts_with('{') {
        json.insert(0, '{');
        close(&mut json, "}");
    }
    json
}

fn close(json: &mut String, bracket: &str) {
    if let Some(before) = json.trim_end().strip_suffix(',') {
        json.remove(before.len());
    }
    json.push_str(bracket);
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn next_token<'a>(text: &mut &'a str) -> Option<&'a str> {
    let end = match text.chars().next()? {
        '"' => {
            let mut is_escaped = false;
            let length = text[1..].find(|character| {
                let ends = character == '"' && !is_escaped;
                is_escaped = character == '\\' && !is_escaped;
                ends
            });
            length.map(|length| length + 2)
        }
        '%' => text.find('\n'),
        first if is_in_word(first) => text.find(|next| !is_in_word(next)),
        first => Some(first.len_utf8()),
    };
    let (token, rest) = text.split_at(end.unwrap_or(text.len()));
    *text = rest;
    Some(token)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lenient_forms_become_json() {
        assert_eq!(
            to_json(r#"{"a": ["x,]\"", ], "b": "%;=",}"#),
            r#"{"a": ["x,]\"" ], "b": "%;="}"#
        );
        assert_eq!(
            to_json("% note\nid = \"a\";\nb_1 = [true];"),
            "{\n\"id\" : \"a\",\n\"b_1\" : [true]}"
        );
    }
}
