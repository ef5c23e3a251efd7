//! Reads the built-ins that compare a weighted sum with zero, whatever their spelling.

use microzinc_flatzinc::Builtin::{self, *};
use microzinc_flatzinc::{Arg, Model, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Eq,
    Ne,
    Le,
}

/// `Σ coefficient · variable + constant`, related to zero. A Boolean counts as 0 or 1.
pub struct Linear {
    pub terms: Vec<(i128, Term)>,
    pub constant: i128,
    pub relation: Relation,
}

impl Linear {
    /// The reading of a plain built-in on integers or Booleans. Further arguments are not read.
    pub fn of(model: &Model, builtin: Builtin, arguments: &[Arg<'_>]) -> Option<Self> {
        let (relation, constant) = match builtin {
            IntEq | BoolEq | BoolToInt | IntPlus | IntLinEq | BoolLinEq => (Relation::Eq, 0),
            IntNe | IntLinNe => (Relation::Ne, 0),
            IntLe | BoolLe | IntLinLe | BoolLinLe => (Relation::Le, 0),
            IntLt | BoolLt => (Relation::Le, 1),
            BoolNot | BoolNe => (Relation::Eq, -1),
            _ => return None,
        };
        let mut linear = Self {
            terms: Vec::new(),
            constant,
            relation,
        };
        let int = |term| i128::from(model.constants.int(term));
        let mut add = |coefficient: i128, term: Term| {
            if term.is_variable() {
                linear.terms.push((coefficient, term));
            } else {
                linear.constant = linear.constant.saturating_add(coefficient * int(term));
            }
        };
        if let [Arg::Array(coefficients), Arg::Array(terms), total, ..] = arguments {
            let products = coefficients.iter().zip(*terms);
            products.for_each(|(&coefficient, &term)| add(int(coefficient), term));
            add(-1, total.terms()[0]);
        } else {
            let signs: &[i128] = match builtin {
                IntPlus => &[1, 1, -1],
                BoolNot | BoolNe => &[1, 1],
                _ => &[1, -1],
            };
            let products = signs.iter().zip(arguments);
            products.for_each(|(&sign, argument)| add(sign, argument.terms()[0]));
        }
        Some(linear)
    }
}

/// How a constraint's last argument controls its relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// The relation holds.
    None,
    /// It holds exactly if the argument is true.
    Reified,
    /// It holds if the argument is true.
    #[cfg(feature = "embedded")]
    Implied,
}

/// The relation within a reified built-in, or else the built-in itself.
pub fn uncontrolled(builtin: Builtin) -> (Builtin, Control) {
    match builtin.unreified() {
        Some(relation) => (relation, Control::Reified),
        None => (builtin, Control::None),
    }
}
