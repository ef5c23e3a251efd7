//! A FlatZinc variable for each wanted form, and the constraints that tie the forms together.

use microzinc_flatzinc::{self as flat, Builtin, Kind, Predicate, Tag, Term};
use microzinc_values::ranges::{self, ALL, Range};

use super::Emitter;
use super::demand::{BOOLEAN, BOOLEANS, FORMS, Needs, VALUE, VALUES, form_of};
use crate::constraint::Op;
use crate::variable::{Variable, is_far};

/// Gaps that follow from a definition are spelt out for no more values than this.
const FEW: i64 = 64;

fn each_form(forms: Needs) -> impl Iterator<Item = Needs> {
    let rests = std::iter::successors(Some(forms), |rest| Some(rest & rest.wrapping_sub(1)));
    rests
        .take_while(|&rest| rest != 0)
        .map(|rest| 1 << rest.trailing_zeros())
}

impl Emitter<'_> {
    pub(super) fn variables(&mut self) {
        let mut recent = ([0, 1], self.model.constants.add_set(&[[0, 1]]));
        for (id, variable) in (0..).zip(&self.store.variables) {
            self.first_forms.push(self.model.variables.len() as u32);
            let forms = self.demand.needs[id as usize] & FORMS;
            if forms == 0 {
                continue;
            }
            for form in each_form(forms) {
                let (kind, domain) = match variable.kind {
                    _ if form & BOOLEANS != 0 => (Kind::Bool, Term::FALSE),
                    Kind::Float => (Kind::Float, self.float_domain(variable)),
                    Kind::Set => (Kind::Set, Term(variable.bounds[1] as u64)),
                    _ => (Kind::Int, self.int_domain(variable, &mut recent)),
                };
                let origin = variable.origin;
                self.model.variables.push(flat::Variable {
                    kind,
                    domain,
                    is_introduced: true,
                    is_defined: false,
                    origin,
                });
            }
            if !forms.is_power_of_two() {
                self.link_forms(id, forms);
            } else if variable.kind == Kind::Set && !variable.is_implied {
                self.require_members(id, variable);
            }
        }
    }

    /// `recent` is the last range that was a domain, with its term.
    #[inline]
    fn int_domain(&mut self, variable: &Variable, recent: &mut (Range, Term)) -> Term {
        let is_unbounded =
            |bound: i64| ranges::is_infinite(bound) || is_far(bound) && !variable.keeps_far_bounds;
        let bounds = match variable.bounds.map(is_unbounded) {
            [false, false] => variable.bounds,
            _ if variable.is_implied => return self.model.constants.add_set(&[ALL]),
            unbounded => [0, 1].map(|side| {
                if unbounded[side] {
                    ALL[side]
                } else {
                    variable.bounds[side]
                }
            }),
        };
        if variable.has_holes() {
            let mut domain: Vec<_> = variable.domain().collect();
            let is_shifted = || {
                self.store.constraint(variable.definition).op == Op::Sum
                    && flat::is_compact(&domain)
            };
            if !variable.is_implied
                || ranges::card(&domain).is_some_and(|size| size <= FEW)
                || is_shifted()
            {
                let last = domain.len() - 1;
                [domain[0][0], domain[last][1]] = bounds;
                return self.model.constants.add_set(&domain);
            }
        }
        if recent.0 != bounds {
            *recent = (bounds, self.model.constants.add_set(&[bounds]));
        }
        recent.1
    }

    fn float_domain(&mut self, variable: &Variable) -> Term {
        let bounds: [f64; 2] = bytemuck::cast(variable.bounds);
        let is_needless = variable.is_implied && !bounds.iter().all(|bound| bound.is_finite());
        self.model.constants.add_float_set(&[if is_needless {
            [f64::NEG_INFINITY, f64::INFINITY]
        } else {
            bounds
        }])
    }

    fn require_members(&mut self, id: u32, variable: &Variable) {
        let lower = Term(variable.bounds[0] as u64);
        if !self.store.constants.set(lower).is_empty() {
            self.link(
                Builtin::SetSubset,
                &[lower, self.in_form(id, VALUE)],
                None,
                variable.origin,
            );
        }
    }

    fn link_forms(&mut self, id: u32, forms: Needs) {
        let (main, origin) = (self.demand.main_form(id), self.store.variable(id).origin);
        let source = self.in_form(id, main);
        for form in each_form(forms & !main) {
            let made = self.in_form(id, form);
            let defines = made.as_variable();
            match (main & VALUES != 0, form & VALUES != 0) {
                (false, false) => self.link(Builtin::BoolNot, &[source, made], defines, origin),
                (false, true) => self.link(
                    Builtin::BoolToInt,
                    &[self.in_form(id, form / VALUE), made],
                    defines,
                    origin,
                ),
                (true, false) => {
                    let is_same_sign = Term::bool(main / VALUE == form / BOOLEAN);
                    self.link(
                        Builtin::IntEqReif,
                        &[source, is_same_sign, made],
                        defines,
                        origin,
                    );
                }
                (true, true) => {
                    let ones = self.named_array(Kind::Int, &[Term(1); 2]);
                    self.link(
                        Builtin::IntLinEq,
                        &[ones, Term::tagged(Tag::Inline, 2), source, made, Term(1)],
                        defines,
                        origin,
                    );
                }
            }
        }
    }

    #[inline]
    fn link(&mut self, builtin: Builtin, words: &[Term], defines: Option<u32>, origin: u32) {
        words.iter().for_each(|&word| self.model.push_word(word));
        self.model
            .end_constraint(Predicate::Builtin(builtin), defines, None, origin);
    }

    #[inline(always)]
    fn in_form(&self, id: u32, form: Needs) -> Term {
        let forms = self.demand.needs[id as usize];
        debug_assert!(forms & form != 0, "a form that nothing asked for");
        const COUNTS: [u8; 8] = [0, 1, 1, 2, 1, 2, 2, 3];
        Term::variable(
            self.first_forms[id as usize] + u32::from(COUNTS[usize::from(forms & (form - 1) & 7)]),
        )
    }

    /// The model's term for a resolved one of the store's, where that kind is asked for.
    #[inline(always)]
    pub(super) fn form(&self, kind: Kind, term: Term) -> Term {
        term.as_variable()
            .map_or(term, |id| self.in_form(id, form_of(kind, term)))
    }

    /// The same for a term that is not among the words, and so may not be resolved.
    pub(super) fn outer_form(&self, kind: Kind, term: Term) -> Term {
        self.form(kind, self.store.resolve(term))
    }

    #[inline(always)]
    pub(super) fn has_form(&self, kind: Kind, term: Term) -> bool {
        term.as_variable()
            .is_none_or(|id| self.demand.needs[id as usize] & form_of(kind, term) != 0)
    }

    /// The model's term for one of the store's or for its complement, and whether it is the latter.
    #[inline(always)]
    pub(super) fn either_form(&self, kind: Kind, term: Term) -> (Term, bool) {
        match self.has_form(kind, term) {
            true => (self.form(kind, term), false),
            false => (self.form(kind, !term), true),
        }
    }

    /// The model's variable that stands best for a term, if there is one.
    pub(super) fn main_form(&self, term: Term) -> Option<u32> {
        let id = self.store.resolve(term).as_variable()?;
        let form = Some(self.demand.main_form(id)).filter(|&form| form != 0)?;
        self.in_form(id, form).as_variable()
    }
}
