//! Random MiniZinc constraints nest partial functions, variable conditionals, option types and
//! `let` under every Boolean connective. Their solutions must be those found by brute force.

#![cfg(feature = "embedded")]

mod generate;
#[path = "../property/mod.rs"]
mod property;

use std::collections::BTreeSet;

use microzinc::{Compiler, Source};

use generate::{ABSENT, DEFINITIONS, Expr, Grower};

const VARIABLES: &str = "var -1..2: x; var 0..3: y; var bool: b; var opt 0..1: o;";

fn brute_force(constraint: &Expr) -> BTreeSet<String> {
    let mut solutions = BTreeSet::new();
    for (x, y) in (-1..=2).flat_map(|x| (0..=3).map(move |y| (x, y))) {
        for (b, o) in [false, true]
            .into_iter()
            .flat_map(|b| [ABSENT, 0, 1].map(|o| (b, o)))
        {
            if constraint.holds(&[x, y, b.into(), o]) {
                let o = if o == ABSENT {
                    "<>".into()
                } else {
                    o.to_string()
                };
                solutions.insert(format!("x = {x}; y = {y}; b = {b}; o = {o};"));
            }
        }
    }
    solutions
}

#[test]
fn undefinedness_falsifies_only_the_nearest_boolean() {
    property::for_seeds(0..300, |seed| {
        let constraint = Grower::new(seed).boolean(2 + (seed % 3) as u8);
        let item = format!("constraint {};", constraint.text);
        let model = Source::new("contexts.mzn", format!("{VARIABLES}\n{DEFINITIONS}{item}"));
        let program = Compiler::default()
            .compile([model])
            .map_err(|error| error.to_string());
        program
            .and_then(|program| property::expect_solutions(&program, &brute_force(&constraint)))
            .map_err(|fault| format!("{item}\n{fault}"))?;
        Ok(true)
    });
}
