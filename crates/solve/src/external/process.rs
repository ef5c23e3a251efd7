//! A solver's process, which never outlives its handle.

use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::Duration;

use group::Group;

/// How many lines a solver may be ahead of its reader.
const BACKLOG: usize = 1024;

pub struct Process {
    child: Child,
    group: Group,
    lines: Receiver<Heard>,
}

pub enum Heard {
    Output(String),
    Log(String),
    Nothing,
    /// It has ended, and all its lines have been heard.
    Exit(io::Result<ExitStatus>),
}

impl Process {
    pub fn start(command: &mut Command, input: &Path) -> io::Result<Self> {
        let group = Group::new(command, input)?;
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let child = command.stdin(Stdio::null()).spawn()?;
        let (sender, lines) = mpsc::sync_channel(BACKLOG);
        let mut process = Self {
            child,
            group,
            lines,
        };
        forward(process.child.stdout.take(), Heard::Output, sender.clone())?;
        forward(process.child.stderr.take(), Heard::Log, sender)?;
        Ok(process)
    }

    pub fn listen(&mut self, patience: Duration) -> Heard {
        let silence = match self.lines.recv_timeout(patience) {
            Ok(line) => return line,
            Err(silence) => silence,
        };
        match (silence, self.child.try_wait().transpose()) {
            (RecvTimeoutError::Disconnected, Some(exit)) => return Heard::Exit(exit),
            (RecvTimeoutError::Disconnected, None) => thread::sleep(patience / 20),
            // Something that it started keeps the pipes open.
            (RecvTimeoutError::Timeout, Some(_)) => self.group.kill(),
            (RecvTimeoutError::Timeout, None) => {}
        }
        Heard::Nothing
    }

    /// Asks it to end, as Ctrl-C would.
    pub fn interrupt(&self) {
        self.group.interrupt();
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Either fails only if the process has gone already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn forward(
    pipe: Option<impl Read + Send + 'static>,
    tag: fn(String) -> Heard,
    sender: SyncSender<Heard>,
) -> io::Result<()> {
    let lines = BufReader::new(pipe.expect("it is piped")).split(b'\n');
    let mut texts = lines.map_while(|line| {
        let line = line.ok()?;
        Some(String::from_utf8_lossy(&line).trim_end().to_owned())
    });
    thread::Builder::new().spawn(move || texts.try_for_each(|text| sender.send(tag(text)).ok()))?;
    Ok(())
}

/// A process group for the solver and whatever it starts. Its leader is a shell that waits on a
/// pipe from this process, and so clears up even after a `SIGKILL` here.
#[cfg(unix)]
mod group {
    use std::os::unix::process::CommandExt;

    use rustix::process::{Pid, Signal, kill_process_group};

    use super::*;

    const GUARD: &str = r#"trap '' INT TERM HUP; read _; command -p rm -f -- "$0"; kill -9 0"#;

    pub struct Group {
        leader: Child,
    }

    impl Group {
        pub fn new(member: &mut Command, input: &Path) -> io::Result<Self> {
            let mut guard = Command::new("/bin/sh");
            guard.args(["-c", GUARD]).arg(input).process_group(0);
            guard.stdout(Stdio::null()).stderr(Stdio::null());
            let leader = guard.stdin(Stdio::piped()).spawn()?;
            member.process_group(leader.id() as i32);
            Ok(Self { leader })
        }

        pub fn interrupt(&self) {
            self.signal(Signal::INT);
        }

        pub fn kill(&self) {
            self.signal(Signal::KILL);
        }

        /// The leader is not waited for until the end, so its id stays ours.
        fn signal(&self, signal: Signal) {
            let _ = kill_process_group(Pid::from_child(&self.leader), signal);
        }
    }

    impl Drop for Group {
        fn drop(&mut self) {
            self.kill();
            let _ = self.leader.wait();
        }
    }
}

/// Without process groups, only the solver itself can be ended, and only by force.
#[cfg(not(unix))]
mod group {
    use super::*;

    pub struct Group;

    impl Group {
        pub fn new(_: &mut Command, _: &Path) -> io::Result<Self> {
            Ok(Self)
        }

        pub fn interrupt(&self) {}

        pub fn kill(&self) {}
    }
}
