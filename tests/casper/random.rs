//! Random and/or trees over Booleans, on each back end, against a walk of the tree for each
//! assignment.

use fastrand::Rng;

use crate::{Folder, has, on_minisat, solutions};

const VARIABLES: usize = 4;

enum Tree {
    /// `Σ coefficient · b[i]`, compared with a total.
    Sum([i64; VARIABLES], &'static str, i64),
    And(Box<[Tree; 2]>),
    Or(Box<[Tree; 2]>),
}

impl Tree {
    fn new(random: &mut Rng, depth: u32) -> Self {
        if depth == 0 {
            let coefficients = [(); VARIABLES].map(|()| random.i64(-2..=2));
            let operator = ["<=", "<=", "!=", "="][random.usize(0..4)];
            return Self::Sum(coefficients, operator, random.i64(-1..=2));
        }
        let parts = Box::new([(); 2].map(|()| Self::new(random, depth - 1)));
        if random.bool() {
            Self::And(parts)
        } else {
            Self::Or(parts)
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Sum(coefficients, operator, total) => {
                let terms = coefficients
                    .iter()
                    .zip(0..)
                    .map(|(c, i)| format!("{c} * b[{i}]"));
                format!("{} {operator} {total}", Vec::from_iter(terms).join(" + "))
            }
            Self::And(parts) => format!(r"({} /\ {})", parts[0].text(), parts[1].text()),
            Self::Or(parts) => format!(r"({} \/ {})", parts[0].text(), parts[1].text()),
        }
    }

    /// The branches to the first leaf that admits an assignment.
    fn first_leaf(&self, values: &[bool]) -> Option<Vec<usize>> {
        match self {
            Self::Sum(coefficients, operator, total) => {
                let sum: i64 = coefficients
                    .iter()
                    .zip(values)
                    .map(|(c, &b)| c * i64::from(b))
                    .sum();
                let holds = match *operator {
                    "<=" => sum <= *total,
                    other => (sum == *total) == (other == "="),
                };
                holds.then(Vec::new)
            }
            Self::And(parts) => {
                Some([parts[0].first_leaf(values)?, parts[1].first_leaf(values)?].concat())
            }
            Self::Or(parts) => {
                (0..2).find_map(|at| Some([vec![at], parts[at].first_leaf(values)?].concat()))
            }
        }
    }
}

#[test]
fn every_back_end_gives_the_solutions_of_the_tree() {
    let (has_gecode, has_minisat) = (has("fzn-gecode"), has("minisat"));
    for seed in 0..12 {
        let random = &mut Rng::with_seed(seed);
        let (constraint, search) = (Tree::new(random, 1), Tree::new(random, 3));
        let text = format!(
            r"let b := [_ | i in 1 .. {VARIABLES}] in
              solve({{constraints: (forall x in b, x \/ true) /\ {},
                      search: {} /\ forall x in b, x <- [0, 1]}})",
            constraint.text(),
            search.text(),
        );
        let all = (0..1 << VARIABLES)
            .map(|bits| Vec::from_iter((0..VARIABLES).map(|i| bits >> i & 1 == 1)));
        let admitted = all.filter(|values| constraint.first_leaf(values).is_some());
        let mut leaves =
            Vec::from_iter(admitted.filter_map(|it| Some((search.first_leaf(&it)?, it))));
        leaves.sort();
        let mut expected = Vec::from_iter(leaves.into_iter().map(|leaf| leaf.1));

        let folder = Folder::with(&[("a.csp", &text)]);
        for solver in ["embedded", "gecode"]
            .iter()
            .take(1 + usize::from(has_gecode))
        {
            let found = solutions(&folder, &format!("-a a.csp -G std --solver {solver}"));
            let found = found
                .into_iter()
                .map(|it| serde_json::from_value(it["b"].clone()).unwrap());
            assert_eq!(
                found.collect::<Vec<Vec<bool>>>(),
                expected,
                "{solver}: {text}"
            );
        }
        if has_minisat {
            expected.sort();
            assert_eq!(on_minisat(&folder, "a.csp"), expected, "{text}");
        }
    }
}
