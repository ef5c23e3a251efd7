//! Large-neighbourhood search: the model is compiled and run once, and each round adds a few
//! constraints, solves, and takes them back.
//!
//! `cargo run --release --example lns [SOLVER]`

use std::ops::ControlFlow;

use microzinc::{Compiler, Data, Error, Event, Instance, Settings, SolveOptions, Solver, Source};

const FACILITIES: usize = 30;
/// How many facilities may move in a round.
const FREED: usize = 6;
const ROUNDS: usize = 100;

struct Layout {
    place: Vec<usize>,
    cost: i64,
}

fn main() -> Result<(), Error> {
    let solver = match std::env::args().nth(1) {
        Some(name) => Solver::find(&name)?,
        None => Solver::default(),
    };
    let mut random = fastrand::Rng::with_seed(1);
    let source = Source::new("lns.mzn", include_str!("lns.mzn"));
    let program = Compiler::default().compile([source])?;
    let mut settings = Settings::default();
    settings.data.push(Data::value("n", &FACILITIES)?);
    settings
        .data
        .push(Data::value("flow", &flows(&mut random))?);
    let mut instance = program.run(settings)?;

    let mut facilities = Vec::from_iter(1..=FACILITIES);
    let mut place = facilities.clone();
    for round in 0..ROUNDS {
        random.shuffle(&mut facilities);
        let checkpoint = instance.checkpoint();
        instance.call("keep", &(&facilities[FREED..], &place))?;
        let better = best(&mut instance, &solver)?;
        instance.rollback(checkpoint);
        if let Some(layout) = better {
            println!("round {round}: cost {}", layout.cost);
            // Outside the checkpoint, so it holds for all later rounds.
            instance.call("improve", &(layout.cost,))?;
            place = layout.place;
        }
    }
    println!("place = {place:?};");
    Ok(())
}

/// One pair of facilities in ten exchanges something.
fn flows(random: &mut fastrand::Rng) -> Vec<i64> {
    let flow = |_| {
        if random.u8(..10) == 0 {
            random.i64(1..10)
        } else {
            0
        }
    };
    (0..FACILITIES * FACILITIES).map(flow).collect()
}

/// The best layout that the instance allows as it stands.
fn best(instance: &mut Instance, solver: &Solver) -> Result<Option<Layout>, Error> {
    let (model, mut last) = (instance.flatten()?, None);
    instance.solve(&model, solver, &SolveOptions::default(), |event| {
        if let Event::Solution(solution) = event {
            last = Some(solution);
        }
        ControlFlow::Continue(())
    })?;
    let Some(solution) = last else {
        return Ok(None);
    };
    let (place, cost) = (solution.get("place")?, solution.get("cost")?);
    Ok(Some(Layout { place, cost }))
}
