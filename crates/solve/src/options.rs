//! What a caller can ask of any solver.

use std::time::Instant;

use microzinc_flatzinc::Goal;

/// By default a run gives one solution: the first, or the best if there is an objective.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// `-a`: every solution, or every improving one.
    pub all_solutions: bool,
    /// `-n`: like `all_solutions`, but no more than this many, unless it is 0.
    pub solution_limit: Option<u64>,
    /// `-t`: when to give up.
    pub deadline: Option<Instant>,
    /// `-f`: the solver need not follow the search annotations.
    pub free_search: bool,
    /// `-r`: the seed for random choices.
    pub seed: Option<u64>,
    /// `-p`: how many threads the solver may use.
    pub threads: Option<u32>,
    /// `-s`: statistics, as `%%%mzn-stat` comments.
    pub statistics: bool,
    /// `--fzn-flags`: further arguments for an external solver, such as its `extraFlags`.
    pub solver_flags: Vec<String>,
}

impl Options {
    pub(crate) fn asks_for_several(&self) -> bool {
        self.all_solutions || self.solution_limit.is_some()
    }

    /// After how many solutions the search should end.
    pub(crate) fn limit(&self, goal: Goal) -> Option<u64> {
        if self.asks_for_several() {
            self.solution_limit.filter(|&limit| limit > 0)
        } else {
            (goal == Goal::Satisfy).then_some(1)
        }
    }
}
