//! The answers that led from the root of a search tree to the current node.

pub enum Step {
    Choice {
        /// From 1.
        taken: i64,
        count: i64,
        /// Whether the constraints at the choice are known to have a solution.
        is_viable: bool,
    },
    /// Anything else: given again, it has no second effect.
    Answer(Vec<i64>),
}

#[derive(Default)]
pub struct Path {
    steps: Vec<Step>,
    /// How many of them the current run has taken.
    position: usize,
}

impl Path {
    pub fn position(&self) -> usize {
        self.position
    }

    pub fn is_at_end(&self) -> bool {
        self.position == self.steps.len()
    }

    pub fn extend(&mut self, step: Step) {
        self.steps.push(step);
    }

    /// Takes the next step, which must be there.
    pub fn advance(&mut self) -> &Step {
        self.position += 1;
        &self.steps[self.position - 1]
    }

    /// Notes that the current node has a solution, and so have those above it.
    pub fn confirm(&mut self) {
        for step in &mut self.steps[..self.position] {
            if let Step::Choice { is_viable, .. } = step {
                *is_viable = true;
            }
        }
    }

    /// Gives up the other branches of the choices from a position on.
    pub fn cut(&mut self, from: usize) {
        for step in self.steps.iter_mut().skip(from) {
            if let Step::Choice { taken, count, .. } = step {
                *count = *taken;
            }
        }
    }

    /// Prepares the run to the next leaf, if there is one.
    pub fn backtrack(&mut self) -> bool {
        self.steps.truncate(std::mem::take(&mut self.position));
        while let Some(last) = self.steps.last_mut() {
            match last {
                Step::Choice { taken, count, .. } if *taken < *count => {
                    *taken += 1;
                    return true;
                }
                _ => self.steps.pop(),
            };
        }
        false
    }
}
