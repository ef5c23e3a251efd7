//! Makes the variables of the model. One that a constraint defines as a literal or an offset of
//! another is only a view, and that constraint costs nothing.

use microzinc_flatzinc::{Constraint, Kind, Predicate, Term};
use microzinc_values::ranges;

use super::encoder::{Encoder, Slot};
use crate::linear::{Control, Linear, Relation, uncontrolled};

/// A view keeps the bounds of what it is a view of, so it is made only of modest integers.
const MODEST: i64 = 1 << 32;

enum View {
    /// Whether a relation on one variable holds.
    Truth(Linear),
    /// `sign · source + offset`
    Offset {
        sign: i128,
        source: Term,
        offset: i64,
    },
}

/// A variable can become a view until it has been used in one, so views form no cycle.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Open,
    Source,
    View,
}

impl<'a> Encoder<'a> {
    /// Gives the constraints that are still to be posted.
    pub(super) fn make_variables(&mut self) -> Vec<Constraint<'a>> {
        let mut roles = vec![Role::Open; self.model.variables.len()];
        let (mut views, mut others) = (Vec::new(), Vec::new());
        for constraint in self.model.constraints() {
            let mut offers = self.views_in(constraint).into_iter();
            match offers.find(|&(id, source, _)| roles[id] == Role::Open && id != source) {
                Some((id, source, view)) => {
                    roles[id] = Role::View;
                    if roles[source] == Role::Open {
                        roles[source] = Role::Source;
                    }
                    views.push((id, view));
                }
                None => others.push(constraint),
            }
        }
        for (id, role) in roles.into_iter().enumerate() {
            let slot = match role {
                Role::View => Slot::Bool(false.into()),
                Role::Open | Role::Source => self.new_slot(id),
            };
            self.slots.push(slot);
        }
        for (id, view) in views {
            self.slots[id] = self.view_slot(id, view);
        }
        others
    }

    /// Each way to read a constraint as a view: the variable, its source, and how it follows.
    fn views_in(&self, constraint: Constraint<'_>) -> Vec<(usize, usize, View)> {
        let Predicate::Builtin(builtin) = constraint.predicate else {
            return Vec::new();
        };
        let arguments: Vec<_> = constraint.arguments().collect();
        let (relation, control) = uncontrolled(builtin);
        let Some(linear) = Linear::of(self.model, relation, &arguments) else {
            return Vec::new();
        };
        let id = |term: Term| term.as_variable().expect("constants are set apart") as usize;
        let last = arguments[arguments.len() - 1].terms()[0];
        match (control, linear.relation, linear.terms.as_slice()) {
            (Control::Reified, _, &[(_, x)]) if last.is_variable() => {
                vec![(id(last), id(x), View::Truth(linear))]
            }
            (Control::None, Relation::Eq, &[(a @ (1 | -1), x), (b @ (1 | -1), y)])
                if linear.constant.abs() <= MODEST.into() =>
            {
                let solve_for = |coefficient: i128, target, source| {
                    let (sign, offset) = (-a * b, (-coefficient * linear.constant) as i64);
                    (
                        id(target),
                        id(source),
                        View::Offset {
                            sign,
                            source,
                            offset,
                        },
                    )
                };
                let is_modest = |term| {
                    ranges::is_subset(self.domains.get(id(term) as u32), &[[-MODEST, MODEST]])
                };
                match is_modest(x) && is_modest(y) {
                    true => vec![solve_for(b, y, x), solve_for(a, x, y)],
                    false => Vec::new(),
                }
            }
            _ => Vec::new(),
        }
    }

    fn new_slot(&mut self, id: usize) -> Slot {
        let domain = self.domains.get(id as u32).to_vec();
        match self.model.variables[id].kind {
            Kind::Bool => {
                let literal = self.new_lit();
                self.confine(literal.into(), &domain, true.into());
                Slot::Bool(literal)
            }
            Kind::Int => Slot::Int(self.new_int(&domain)),
            _ => Slot::Set(
                ranges::members(&domain)
                    .map(|it| (it, self.new_lit()))
                    .collect(),
            ),
        }
    }

    fn view_slot(&mut self, id: usize, view: View) -> Slot {
        let int = match view {
            View::Truth(linear) => self.literal_of(&linear).into(),
            View::Offset {
                sign: 1,
                source,
                offset,
            } => self.int(source) + offset,
            View::Offset { source, offset, .. } => -self.int(source) + offset,
        };
        let domain = self.domains.get(id as u32).to_vec();
        self.confine(int, &domain, true.into());
        match self.model.variables[id].kind {
            Kind::Bool => Slot::Bool(self.at_least(int, 1)),
            _ => Slot::Int(int),
        }
    }
}
