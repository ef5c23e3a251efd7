//! A thread for a solver, whose panics become errors.
//!
//! A panic hook reports them in place of printing them; panics on other threads go to the hook
//! that was there. Huub's propagators are called back from C++, which cannot be unwound: a panic
//! that gets there causes a second, and then an abort. So at a second panic the hook parks the
//! thread for good. The price is that the process can no longer change its panic hook.

use std::cell::{Cell, OnceCell};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::sync::{Arc, Once};
use std::time::Duration;
use std::{panic, thread};

use super::fault;
use crate::Error;

/// How many reports a solver may be ahead of its reader.
const BACKLOG: usize = 64;

type Mourner = Box<dyn Fn(Error)>;

thread_local! {
    static ON_PANIC: OnceCell<Mourner> = const { OnceCell::new() };
    static HAS_PANICKED: Cell<bool> = const { Cell::new(false) };
}

pub enum Heard<T> {
    Report(T),
    Nothing,
    End,
}

/// The caller's end. Dropping it cancels the work, without waiting.
pub struct Worker<T> {
    reports: Receiver<Result<T, Error>>,
    cancelled: Arc<AtomicBool>,
}

/// The solver's end.
pub struct Link<T> {
    reports: SyncSender<Result<T, Error>>,
    cancelled: Arc<AtomicBool>,
}

impl<T: Send + 'static> Worker<T> {
    pub fn start(
        work: impl FnOnce(&Link<T>) -> Result<(), Error> + Send + 'static,
    ) -> Result<Self, Error> {
        install_hook();
        let (sender, reports) = mpsc::sync_channel(BACKLOG);
        let cancelled = Arc::new(AtomicBool::new(false));
        let link = Link {
            reports: sender.clone(),
            cancelled: cancelled.clone(),
        };
        let run = move || {
            let fail = move |error| drop(sender.send(Err(error)));
            ON_PANIC.with(|on_panic| {
                let fail = on_panic.get_or_init(|| Box::new(fail));
                work(&link).unwrap_or_else(fail);
            });
        };
        thread::Builder::new().spawn(run).map_err(fault)?;
        Ok(Self { reports, cancelled })
    }
}

impl<T> Worker<T> {
    pub fn listen(&self, patience: Duration) -> Result<Heard<T>, Error> {
        match self.reports.recv_timeout(patience) {
            Ok(report) => report.map(Heard::Report),
            Err(RecvTimeoutError::Timeout) => Ok(Heard::Nothing),
            Err(RecvTimeoutError::Disconnected) => Ok(Heard::End),
        }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }
}

impl<T> Drop for Worker<T> {
    fn drop(&mut self) {
        self.cancel();
    }
}

impl<T> Link<T> {
    /// A report that nobody waits for any more is dropped.
    pub fn send(&self, report: T) {
        let _ = self.reports.send(Ok(report));
    }

    /// A test for whether the work should end.
    pub fn cancellation(&self) -> impl Fn() -> bool + use<T> {
        let cancelled = self.cancelled.clone();
        move || cancelled.load(Ordering::Relaxed)
    }
}

fn install_hook() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            let is_reported = ON_PANIC
                .try_with(|on_panic| on_panic.get().map(|fail| fail(fault(describe(panic)))));
            if is_reported != Ok(Some(())) {
                return earlier(panic);
            }
            while HAS_PANICKED.replace(true) {
                thread::park();
            }
        }));
    });
}

fn describe(panic: &panic::PanicHookInfo<'_>) -> String {
    let message = panic.payload_as_str().unwrap_or("a panic");
    let place = panic
        .location()
        .map(ToString::to_string)
        .unwrap_or_default();
    let place = place.rsplit("src/").next().unwrap_or_default();
    format!("{message} ({place})")
}

#[cfg(test)]
mod tests {
    use std::process::{self, Command};

    use super::*;

    fn error_of(work: fn()) -> String {
        let worker = Worker::<()>::start(move |_| {
            work();
            Ok(())
        });
        let worker = worker.unwrap();
        let errors = std::iter::from_fn(|| worker.listen(Duration::MAX).err());
        errors.take(2).map(|it| it.to_string()).collect()
    }

    #[test]
    fn a_panic_becomes_an_error() {
        assert!(error_of(|| panic!("no support")).contains("failed: no support"));
    }

    /// It runs itself again in a process that exits early, as the harness ends by changing hooks.
    #[test]
    fn a_panic_that_cannot_unwind_is_survived_in_silence() {
        extern "C" fn callback() {
            panic!("no support");
        }
        if std::env::var_os("UZN_INNER_TEST").is_some() {
            assert!(error_of(|| callback()).contains("failed: no support"));
            process::exit(7);
        }
        let mut again = Command::new(std::env::current_exe().unwrap());
        again.args(["cannot_unwind", "--nocapture"]);
        let output = again.env("UZN_INNER_TEST", "1").output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(7), vec![]));
    }
}
