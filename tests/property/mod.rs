//! What the property tests share. `SEEDS=1000..9000` runs other seeds than the usual few,
//! and `SOLVER=gecode` another solver than the embedded one.

use std::collections::BTreeSet;
use std::ops::{ControlFlow, Range};

use microzinc::{Error, Event, Program, Settings, SolveOptions, Solver};

/// The most failures that one run reports. The shortest reports come first.
const REPORTED: usize = 3;

/// Tries each seed, and panics with what the failures say. A trial gives `Ok(false)` if its seed
/// made nothing that can be judged, which most must not.
pub fn for_seeds(usual: Range<u64>, mut trial: impl FnMut(u64) -> Result<bool, String>) {
    let seeds = std::env::var("SEEDS").map_or(usual, |seeds| {
        let (first, end) = seeds.split_once("..").expect("SEEDS is a range");
        first.parse().unwrap()..end.parse().unwrap()
    });
    let (mut judged, mut failures) = (0, Vec::new());
    for seed in seeds.clone() {
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| trial(seed)));
        match outcome.unwrap_or_else(|_| Err("it panicked".into())) {
            Ok(is_judged) => judged += usize::from(is_judged),
            Err(report) => failures.push(format!("seed {seed}: {report}")),
        }
    }
    failures.sort_by_key(String::len);
    let shown = failures[..failures.len().min(REPORTED)].join("\n\n");
    assert!(
        failures.is_empty(),
        "{} seeds failed\n\n{shown}",
        failures.len()
    );
    assert!(
        2 * judged >= seeds.count(),
        "only {judged} seeds could be judged"
    );
}

/// Whether the solver finds exactly these solutions, with and without simplification.
pub fn expect_solutions(program: &Program, expected: &BTreeSet<String>) -> Result<(), String> {
    for simplify in [true, false] {
        let found = solutions(program, simplify).map_err(|error| error.to_string())?;
        if found != *expected {
            let (lost, wrong) = (
                expected.difference(&found).next(),
                found.difference(expected).next(),
            );
            return Err(format!(
                "with simplify = {simplify}, it lost {lost:?} and admitted {wrong:?}"
            ));
        }
    }
    Ok(())
}

/// Each solution's text on one line.
fn solutions(program: &Program, simplify: bool) -> Result<BTreeSet<String>, Error> {
    let mut settings = Settings::default();
    settings.simplify = simplify;
    let mut instance = program.run(settings)?;
    let model = instance.flatten()?;
    let mut options = SolveOptions::default();
    options.all_solutions = true;
    let solver = std::env::var("SOLVER").map_or(Ok(Solver::default()), |id| Solver::find(&id))?;
    let mut found = BTreeSet::new();
    instance.solve(&model, &solver, &options, |event| {
        if let Event::Solution(solution) = event {
            found.insert(solution.text().trim().replace('\n', " "));
        }
        ControlFlow::Continue(())
    })?;
    Ok(found)
}
