//! Finds globals that are defined in terms of themselves.

use microzinc_diagnostics::Diagnostic;

use super::Checker;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    NotYet,
    Open,
    Closed,
}

impl Checker<'_, '_> {
    /// A depth-first search with its own stack, as a chain of definitions may be very long.
    pub(super) fn forbid_cycles(&mut self) {
        let mut needs = std::mem::take(&mut self.globals.needs);
        needs.sort_by_key(|(user, _)| user.0);
        let first_need =
            |global: usize| needs.partition_point(|(user, _)| (user.0 as usize) < global);
        let mut visits = vec![Visit::NotYet; self.globals().len()];
        // Each open global, and the position of its next need.
        let mut path = Vec::new();
        for root in 0..visits.len() {
            if visits[root] == Visit::NotYet {
                path.push((root, first_need(root)));
            }
            while let Some((global, next)) = path.last_mut() {
                visits[*global] = Visit::Open;
                let Some((_, needed)) = needs
                    .get(*next)
                    .filter(|(user, _)| user.0 as usize == *global)
                else {
                    visits[*global] = Visit::Closed;
                    path.pop();
                    continue;
                };
                *next += 1;
                let needed = needed.0 as usize;
                match visits[needed] {
                    Visit::NotYet => path.push((needed, first_need(needed))),
                    Visit::Open => {
                        let cycle = path
                            .iter()
                            .map(|step| step.0)
                            .skip_while(|&step| step != needed);
                        return self.report_cycle(&cycle.collect::<Vec<_>>());
                    }
                    Visit::Closed => {}
                }
            }
        }
    }

    fn report_cycle(&mut self, cycle: &[usize]) {
        const MOST_SHOWN: usize = 5;
        let binding = |global: usize| self.globals()[global].declaration.binding;
        let first = binding(cycle[0]);
        let title = format!("`{}` is defined in terms of itself", first.name);
        let error = (cycle[1..].iter().take(MOST_SHOWN))
            .fold(Diagnostic::error(title).at(first.span), |error, &global| {
                error.label(binding(global).span, "by way of this")
            });
        self.report(error);
    }
}
