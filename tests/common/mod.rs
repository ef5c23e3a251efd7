//! What the tests of the `uzn` command share.

#![allow(dead_code, reason = "each test binary uses a part")]

use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

/// A folder of files, in which `uzn` runs.
pub struct Folder(TempDir);

#[derive(Debug)]
pub struct Ran {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        for (name, text) in files {
            std::fs::write(folder.path(name), text).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = std::fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// The arguments are split at spaces. Temporary files go to this folder too.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_uzn"));
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path())
            .env("TMPDIR", self.0.path());
        command
    }

    pub fn uzn(&self, arguments: &str) -> Ran {
        self.command(arguments).output().unwrap().into()
    }

    /// The standard output of a call that must succeed.
    #[track_caller]
    pub fn output(&self, arguments: &str) -> String {
        let ran = self.uzn(arguments);
        assert_eq!(ran.code, Some(0), "{}", ran.err);
        ran.out
    }

    /// The standard error of a call that must fail with status 1.
    #[track_caller]
    pub fn error(&self, arguments: &str) -> String {
        let ran = self.uzn(arguments);
        assert_eq!(ran.code, Some(1), "{ran:?}");
        ran.err
    }
}

impl From<std::process::Output> for Ran {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self {
            code: output.status.code(),
            out: text(&output.stdout),
            err: text(&output.stderr),
        }
    }
}

/// Whether Gecode is installed. In CI it has to be.
pub fn has_gecode() -> bool {
    let found = microzinc::Solver::find("gecode").is_ok();
    assert!(
        found || std::env::var_os("CI").is_none(),
        "Gecode is not installed"
    );
    if !found {
        eprintln!("skipped: Gecode is not installed");
    }
    found
}
