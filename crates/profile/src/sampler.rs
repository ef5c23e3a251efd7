//! Measures time by looking at the VM from another thread, so that the VM never reads a clock.
//!
//! The collector withdraws the VM's place while it does its own counting. Time that is sampled
//! there goes to nobody, so what is left is the program's own.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::tree::CellId;

const INTERVAL: Duration = Duration::from_micros(100);

const NOWHERE: CellId = CellId::MAX;

pub(crate) struct Sampler {
    shared: Arc<Shared>,
    thread: Option<JoinHandle<Vec<u64>>>,
}

struct Shared {
    place: AtomicUsize,
    is_over: AtomicBool,
}

impl Sampler {
    pub fn start() -> Self {
        let shared = Arc::new(Shared {
            place: NOWHERE.into(),
            is_over: false.into(),
        });
        let watched = Arc::clone(&shared);
        Self {
            shared,
            thread: thread::Builder::new().spawn(move || watched.sample()).ok(),
        }
    }

    #[inline(always)]
    pub fn show(&self, place: Option<CellId>) {
        self.shared
            .place
            .store(place.unwrap_or(NOWHERE), Ordering::Relaxed);
    }

    /// The nanoseconds spent in each cell, up to the last that has any.
    pub fn finish(&mut self) -> Vec<u64> {
        self.shared.is_over.store(true, Ordering::Relaxed);
        self.thread
            .take()
            .and_then(|thread| thread.join().ok())
            .unwrap_or_default()
    }
}

impl Drop for Sampler {
    fn drop(&mut self) {
        self.finish();
    }
}

impl Shared {
    fn sample(&self) -> Vec<u64> {
        let (mut times, mut last) = (Vec::new(), Instant::now());
        while !self.is_over.load(Ordering::Relaxed) {
            thread::sleep(INTERVAL);
            let (place, now) = (self.place.load(Ordering::Relaxed), Instant::now());
            if place != NOWHERE {
                times.resize(times.len().max(place + 1), 0);
                times[place] += (now - last).as_nanos() as u64;
            }
            last = now;
        }
        times
    }
}
