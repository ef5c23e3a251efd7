//! From a regular expression over integers to the least deterministic automaton that accepts it.

mod automaton;
mod syntax;

use microzinc_types::Builtin as B;
use microzinc_values::{Indexing, ranges};

use super::Call;
use crate::fault::{Outcome, error};
use crate::runtime::Runtime;
use crate::value::Value;

impl Runtime<'_> {
    pub(super) fn regex_builtin(&mut self, call: Call<'_>) -> Outcome<Option<Value>> {
        if call.builtin != B::RegexDfa {
            return Ok(None);
        }
        let refused = |reason| error(format!("in the regular expression: {reason}"));
        let regex = syntax::parse(self.heap.string(call[0])?, &self.enums).map_err(refused)?;
        let alphabet = ranges::bounds(self.heap.checked_set(call[1])?).unwrap_or([1, 0]);
        let dfa = automaton::minimal(&regex, alphabet).map_err(refused)?;

        let states = dfa.accepts.len() as i64;
        let table: Vec<Value> = dfa.next.iter().map(|&state| state.into()).collect();
        let table = self.heap.new_list(&table)?;
        let table = self
            .heap
            .reshape(table, &[[1, states], alphabet], Indexing::Exact)?;
        let accepting = (1..)
            .zip(&dfa.accepts)
            .filter_map(|(state, &accepts)| accepts.then_some(state));
        let accepting = self.heap.new_set(&ranges::from_members(accepting))?;
        self.heap
            .new_tuple(&[states.into(), table, accepting])
            .map(Some)
    }
}
