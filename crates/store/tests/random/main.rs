//! Random programs over all built-ins, against brute force.
//!
//! `UZN_CASES` sets how many, and `UZN_FIRST_CASE` the first seed.

mod generate;
mod meaning;
mod program;
mod search;

use generate::{Generator, cases};
use microzinc_flatzinc::{Builtin, Format, Model, Predicate};
use microzinc_store::{Options, Target};
use program::Run;

fn text(model: &Model, format: Format) -> String {
    let mut bytes = Vec::new();
    model.write(format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// A solver with every optional built-in and every half-reified form.
fn rich_target() -> Target {
    let mut target = Target::default();
    for &builtin in Builtin::ALL {
        target.add(builtin.name());
        if builtin.reified().is_some() {
            target.add(&format!("{}_imp", builtin.name()));
        }
    }
    target
}

fn settings() -> [Options; 3] {
    [
        Options::default(),
        Options {
            simplify: false,
            ..Options::default()
        },
        Options {
            simplify: true,
            target: rich_target(),
        },
    ]
}

/// Each variable is defined once if it says so, and the definitions can be put in order.
fn definitions_are_sound(model: &Model) -> bool {
    let mut is_known: Vec<_> = model
        .variables
        .iter()
        .map(|variable| !variable.is_defined)
        .collect();
    let mut waiting: Vec<_> = model
        .constraints()
        .filter(|constraint| constraint.defines.is_some())
        .collect();
    if waiting.len() != is_known.iter().filter(|known| !**known).count() {
        return false;
    }
    while let Some(ready) = waiting.iter().position(|constraint| {
        let terms = constraint
            .arguments()
            .flat_map(|argument| argument.terms().to_vec());
        let unknown = terms
            .filter_map(|term| term.as_variable())
            .filter(|&id| !is_known[id as usize]);
        unknown.eq(constraint.defines)
    }) {
        is_known[waiting.swap_remove(ready).defines.unwrap() as usize] = true;
    }
    waiting.is_empty()
}

#[test]
fn flat_models_have_their_programs_solutions() {
    let mut solvable = 0;
    for seed in cases(1500) {
        let program = Generator::new(seed, |_| true).program();
        let expected = meaning::solutions(&program);
        solvable += u64::from(!expected.is_empty());
        for (setting, options) in settings().into_iter().enumerate() {
            let model = program.flatten(options);
            let case = || {
                format!(
                    "case {seed}, setting {setting}: {program:?}\n{}",
                    text(&model, Format::NanoZinc)
                )
            };
            assert_eq!(search::solutions(&model), expected, "{}", case());
            assert!(definitions_are_sound(&model), "{}", case());
            let is_portable = |predicate| matches!(predicate, Predicate::Builtin(builtin) if !builtin.is_optional());
            assert!(
                setting == 2
                    || model
                        .constraints()
                        .all(|constraint| is_portable(constraint.predicate)),
                "{}",
                case()
            );
        }
    }
    assert!(
        solvable >= cases(1500).count() as u64 / 3,
        "too few programs have a solution"
    );
}

#[test]
fn rollback_leaves_what_a_fresh_run_makes() {
    for seed in cases(1500) {
        let mut generator = Generator::new(seed, |_| true);
        let before = [generator.variables(), generator.steps(5)].concat();
        let mut detour = generator.clone();
        detour.rng.seed(!seed);
        let after = generator.steps(4);
        let outputs = generator.outputs();
        let options = &settings()[seed as usize % 3];

        let mut fresh = Run::new(options.clone());
        fresh.steps(&before);
        fresh.steps(&after);

        let mut run = Run::new(options.clone());
        run.steps(&before);
        let (outer, known) = (run.store.checkpoint(), run.values.len());
        run.steps(&detour.steps(3));
        let (inner, inner_known) = (run.store.checkpoint(), run.values.len());
        run.steps(&detour.clone().steps(3));
        run.store.rollback(inner);
        run.values.truncate(inner_known);
        run.store.finish().unwrap();
        run.steps(&detour.steps(2));
        run.finish(&detour.outputs());
        run.store.rollback(outer);
        run.values.truncate(known);

        run.steps(&after);

        let [got, expected] =
            [run, fresh].map(|mut run| text(&run.finish(&outputs), Format::FlatZinc));
        assert_eq!(got, expected, "case {seed}");
    }
}

#[test]
fn json_has_every_variable_and_constraint() {
    for seed in cases(200) {
        let model = Generator::new(seed, |_| true)
            .program()
            .flatten(Options::default());
        let json: serde_json::Value = serde_json::from_str(&text(&model, Format::Json)).unwrap();
        let flatzinc = text(&model, Format::FlatZinc);
        assert_eq!(
            json["constraints"].as_array().unwrap().len(),
            flatzinc.matches("constraint ").count(),
            "case {seed}"
        );
        assert!(json["variables"].as_object().unwrap().len() >= model.variables.len());
        for name in json["output"]
            .as_array()
            .unwrap()
            .iter()
            .map(|name| name.as_str().unwrap())
        {
            assert!(
                json["variables"]
                    .get(name)
                    .or(json["arrays"].get(name))
                    .is_some(),
                "case {seed}"
            );
        }
    }
}
