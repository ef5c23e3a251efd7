//! Watching a run, one instruction at a time.

use microzinc_store::Store;

/// Sees every instruction before it runs.
///
/// The interpreter loop is compiled once for each observer, so the one for `()` pays nothing.
pub trait Observer {
    /// Whether [`Self::step`] is called at all.
    const WATCHES: bool = true;

    fn step(&mut self, step: Step<'_>);

    /// The machine goes back to its host.
    fn leave(&mut self, _store: &Store) {}

    /// What the store records as the origin of whatever the instruction at `pc` makes.
    #[inline(always)]
    fn origin(&mut self, pc: u32) -> u32 {
        pc
    }
}

/// The machine's state before an instruction.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub pc: u32,
    /// The number of unfinished calls, this one included.
    pub depth: usize,
    /// How many registers the callers hold.
    pub base: usize,
    /// The words on the heap and on the gathering stack.
    pub heap_words: usize,
    pub store: &'a Store,
}

impl Observer for () {
    const WATCHES: bool = false;

    fn step(&mut self, _: Step<'_>) {}
}
