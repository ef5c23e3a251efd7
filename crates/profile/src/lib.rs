//! Collects and reports where a run spends time, instructions and constraints.
//!
//! A [`Collector`] watches the VM and counts exactly, while another thread samples where it is.
//! What they gather is a [`Profile`], which can be written in several [`Report`]s.

mod collector;
mod flame;
mod json;
mod opcodes;
mod profile;
mod sampler;
mod table;
mod tally;
mod tree;

pub use collector::Collector;
pub use profile::{Profile, Report, Weight};
