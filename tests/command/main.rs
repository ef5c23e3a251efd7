//! The `uzn` command, as a user calls it.

#[path = "../common/mod.rs"]
mod common;
mod files;
mod limits;
#[cfg(all(unix, feature = "embedded"))]
mod manual;
mod profile;
mod solve;

use std::io::Read;
use std::process::{Command, Stdio};

use common::{Folder, Ran};

const PAIRS: &str = "\
predicate main(par int: n) = let {
  var 1..n: x;
  var 1..n: y;
  constraint int_lt(x, y);
} in root;
";

/// Says that it has started, and never ends.
const ENDLESS: &str = "\
predicate main() = let { constraint trace(\"started\\n\"); constraint spin(0); } in root;
predicate spin(par int: n) = let { par int: m = sub(1, n); constraint spin(m); } in root;
";

/// Runs a line of shell in a folder, with this build of `uzn` first on the path.
#[cfg(unix)]
fn shell(folder: &Folder, line: &str) -> Ran {
    let uzn = std::path::Path::new(env!("CARGO_BIN_EXE_uzn"));
    let mut command = Command::new("sh");
    command.args(["-c", &format!("PATH=\"$0:$PATH\"; {line}")]);
    command
        .arg(uzn.parent().unwrap())
        .current_dir(folder.path(""));
    command.output().unwrap().into()
}

/// Runs a command until it has traced a line, and then sends it Ctrl-C.
fn interrupted(mut command: Command) -> Ran {
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stderr
        .as_mut()
        .unwrap()
        .read_exact(&mut [0; "started\n".len()])
        .unwrap();
    Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();
    child.wait_with_output().unwrap().into()
}
