//! Clauses: the Boolean built-ins, gates, and membership of a fixed set.

use microzinc_flatzinc::Arg;
use microzinc_flatzinc::Builtin::{self, *};
use microzinc_values::ranges::{self, Range};

use super::encoder::{Encoder, Int, Lit};

/// A gap in a set is excluded value by value up to this width, which propagates better.
const NARROW_GAP: i128 = 16;

/// When a relation must hold, and when it must not.
#[derive(Clone, Copy)]
pub struct Guard {
    pub holds: Lit,
    pub fails: Lit,
}

impl Guard {
    pub fn always() -> Self {
        Self::if_true(true.into())
    }

    pub fn if_true(holds: Lit) -> Self {
        let fails = false.into();
        Self { holds, fails }
    }

    pub fn exactly_if(holds: Lit) -> Self {
        let fails = !holds;
        Self { holds, fails }
    }

    /// The guard of the opposite relation.
    pub fn opposite(self) -> Self {
        Self {
            holds: self.fails,
            fails: self.holds,
        }
    }
}

impl Encoder<'_> {
    /// Answers whether it knows the built-in.
    pub(super) fn post_logic(&mut self, builtin: Builtin, args: &[Arg<'_>], guard: Guard) -> bool {
        let lit = |this: &mut Self, position: usize| this.lit(args[position].terms()[0]);
        match builtin {
            BoolEq | BoolNe | BoolNot | BoolLe | BoolLt => {
                let (a, b) = (lit(self, 0), lit(self, 1));
                match builtin {
                    BoolEq => self.equivalence(a, b, guard),
                    BoolLe => self.disjunction(&[!a, b], guard),
                    BoolLt => self.disjunction(&[a, !b], guard.opposite()),
                    _ => self.equivalence(a, !b, guard),
                }
            }
            BoolClause => {
                let mut literals = self.lits(args[0].terms());
                literals.extend(negated(&self.lits(args[1].terms())));
                self.disjunction(&literals, guard);
            }
            BoolOr | ArrayBoolOr | BoolAnd | ArrayBoolAnd => {
                let lists = args.iter().flat_map(|argument| self.lits(argument.terms()));
                let mut literals: Vec<_> = lists.collect();
                if matches!(builtin, BoolAnd | ArrayBoolAnd) {
                    literals = negated(&literals);
                }
                let result = literals.pop().expect("the result comes last");
                self.disjunction(&literals, Guard::exactly_if(result));
            }
            ArrayBoolXor => {
                let literals = self.lits(args[0].terms()).into_iter();
                let is_odd = literals.fold(false.into(), |odd, next| !self.same(odd, next));
                self.clause([is_odd]);
            }
            ArrayBoolElement | ArrayVarBoolElement => {
                let (index, members) = (self.int(args[0].terms()[0]), self.lits(args[1].terms()));
                let result = lit(self, 2);
                self.choose(index, &members, result);
            }
            _ => return false,
        }
        true
    }

    pub fn disjunction(&mut self, literals: &[Lit], guard: Guard) {
        self.clause(literals.iter().copied().chain([!guard.holds]));
        if guard.fails != false.into() {
            for &literal in literals {
                self.clause([!guard.fails, !literal]);
            }
        }
    }

    pub fn equivalence(&mut self, a: Lit, b: Lit, guard: Guard) {
        for (condition, b) in [(guard.holds, b), (guard.fails, !b)] {
            self.clause([!condition, !a, b]);
            self.clause([!condition, a, !b]);
        }
    }

    pub fn or(&mut self, literals: &[Lit]) -> Lit {
        let open = literals.iter().filter(|&&literal| literal != false.into());
        match *open.copied().collect::<Vec<_>>() {
            [] => false.into(),
            [only] => only,
            ref open if open.contains(&true.into()) => true.into(),
            ref open => {
                let result = self.new_lit();
                self.disjunction(open, Guard::exactly_if(result));
                result
            }
        }
    }

    pub fn and(&mut self, literals: &[Lit]) -> Lit {
        !self.or(&negated(literals))
    }

    pub fn same(&mut self, a: Lit, b: Lit) -> Lit {
        for (constant, other) in [(a, b), (!a, !b), (b, a), (!b, !a)] {
            if constant == true.into() {
                return other;
            }
        }
        let result = self.new_lit();
        self.equivalence(a, b, Guard::exactly_if(result));
        result
    }

    /// Keeps an index within `1..=length`, and gives the literal of each position.
    pub fn positions(&mut self, index: Int, length: usize) -> Vec<Lit> {
        let valid = ranges::normalise(vec![[1, length as i64]]);
        self.confine(index, &valid, true.into());
        // Huub keeps lazy literals in a list, which it walks from the least.
        let mut positions: Vec<_> = (1..=length as i128)
            .rev()
            .map(|at| self.is(index, at))
            .collect();
        positions.reverse();
        positions
    }

    /// `members[index] = result`
    pub fn choose(&mut self, index: Int, members: &[Lit], result: Lit) {
        let positions = self.positions(index, members.len());
        for (&is_chosen, &member) in positions.iter().zip(members) {
            self.equivalence(member, result, Guard::if_true(is_chosen));
        }
        self.disjunction(members, Guard::if_true(result));
        self.disjunction(&negated(members), Guard::if_true(!result));
    }

    /// If the condition is true, `x` is in the set.
    pub fn confine(&mut self, x: Int, set: &[Range], condition: Lit) {
        if condition == false.into() {
            return;
        }
        let [least, most] = self.bounds(x);
        let gaps = ranges::difference(&[[least as i64, most as i64]], set);
        for [low, high] in gaps.into_iter().rev() {
            let (low, high) = (i128::from(low), i128::from(high));
            if least < low && high < most && high - low < NARROW_GAP {
                for value in low..=high {
                    let is_value = self.is(x, value);
                    self.clause([!condition, !is_value]);
                }
            } else {
                let outside = [self.at_most(x, low - 1), self.at_least(x, high + 1)];
                self.disjunction(&outside, Guard::if_true(condition));
            }
        }
    }
}

fn negated(literals: &[Lit]) -> Vec<Lit> {
    literals.iter().map(|&literal| !literal).collect()
}
