//! Where a command's result goes. A file is replaced only once all of it has been written.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::Failure;

pub struct Destination {
    name: String,
    sink: Sink,
}

enum Sink {
    Standard(io::StdoutLock<'static>),
    /// A device or a pipe, which cannot be replaced.
    Special(File),
    Pending(NamedTempFile, PathBuf),
}

impl Destination {
    /// Standard output if there is no path, or it is `-`.
    pub fn open(path: Option<&Path>) -> Result<Self, Failure> {
        let Some(path) = path.filter(|&path| path != "-") else {
            return Ok(Self {
                name: "standard output".into(),
                sink: Sink::Standard(io::stdout().lock()),
            });
        };
        let name = format!("`{}`", path.display());
        let sink = Sink::at(path).map_err(|error| cannot_write(&name, &error))?;
        Ok(Self { name, sink })
    }

    /// Writes a part of the result, and sends it on at once.
    pub fn write(
        &mut self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let out: &mut dyn Write = match &mut self.sink {
            Sink::Standard(out) => out,
            Sink::Special(file) => file,
            Sink::Pending(file, _) => file.as_file_mut(),
        };
        write(out)
            .and_then(|()| out.flush())
            .map_err(|error| cannot_write(&self.name, &error))
    }

    pub fn write_text(&mut self, text: &str) -> Result<(), Failure> {
        self.write(|out| out.write_all(text.as_bytes()))
    }

    /// Puts the file in its place. Without this, an earlier file stays as it was.
    pub fn commit(self) -> Result<(), Failure> {
        let Sink::Pending(file, path) = self.sink else {
            return Ok(());
        };
        file.persist(path)
            .map(drop)
            .map_err(|failure| cannot_write(&self.name, &failure.error))
    }
}

impl Sink {
    fn at(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing
            .as_ref()
            .is_some_and(|existing| !existing.is_file())
            || path.starts_with("/dev") && path.is_symlink()
        {
            return File::options().append(true).open(path).map(Self::Special);
        }
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = path.parent().unwrap_or(&path);
        let file = tempfile::Builder::new()
            .prefix(".uzn-")
            .make_in(folder, |name| File::create_new(name))?;
        if let Some(existing) = existing {
            file.as_file().set_permissions(existing.permissions())?;
        }
        Ok(Self::Pending(file, path))
    }
}

fn cannot_write(name: &str, error: &io::Error) -> Failure {
    Failure::new(format!("cannot write to {name}: {error}"))
}
