//! The domains and index sets of type-insts.
//!
//! MicroZinc enforces a declared domain, which is right for a fixed value and in the root context.
//! Elsewhere a variable's domain is a condition. And MicroZinc knows no domain for a Boolean, nor
//! that an absent value is in every domain. Such domains are *tested* rather than declared.

use microzinc_ir::ast::{Expr, TypeInst, TypeInstKind};
use microzinc_minizinc_types::{self as mzn, Domain, IndexSet, Kind, Ty, Type};
use microzinc_types as uzn;

use crate::builder::Builder;
use crate::context::{Context, Place, Polarity};
use crate::erase::{dimensions, erased, present};
use crate::lowerer::Lowerer;

/// What a domain is applied to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    /// A value that is already there.
    Definition,
    /// Data, or new variables.
    Unknown,
}

/// A type-inst in MicroZinc, and what it leaves to be tested.
pub struct Split<'a> {
    pub declared: TypeInst<'a>,
    pub tests: Option<Tests<'a>>,
}

/// The parts of a domain that are tested, with their sets lowered.
pub enum Tests<'a> {
    Within(Expr<'a>, Ty<'a>),
    /// A new optional variable, which takes one value when absent so that it makes one solution.
    Settled(Expr<'a>, Ty<'a>),
    Members(Box<Tests<'a>>),
    Fields(Vec<(usize, Tests<'a>)>),
    /// Of a value that is optional.
    IfOccurs(Box<Tests<'a>>),
    /// That the indices of a dimension start at 1.
    FromOne(usize),
    All(Vec<Tests<'a>>),
}

impl<'a> Lowerer<'a, '_> {
    /// Splits a domain into what MicroZinc can declare, and the rest.
    pub fn split(
        &mut self,
        b: Builder<'a>,
        domain: Domain<'a>,
        ty: Ty<'a>,
        subject: Subject,
        cx: Context,
    ) -> Split<'a> {
        match (ty.kind, domain) {
            _ if ty.is_opt => self.split_optional(b, domain, ty, subject, cx),
            (Kind::Array(..), _) => self.split_array(b, domain, ty, subject, cx),
            (Kind::Tuple(fields) | Kind::Record(_, fields), _) => {
                let (mut declared, mut tests) = (Vec::new(), Vec::new());
                for (at, field) in fields.iter().enumerate() {
                    let split = self.split(b, field_domain(domain, at), field, subject, cx);
                    declared.push(split.declared);
                    tests.extend(split.tests.map(|tests| (at, tests)));
                }
                Split {
                    declared: b.type_inst(TypeInstKind::Tuple(b.slice(&declared))),
                    tests: (!tests.is_empty()).then_some(Tests::Fields(tests)),
                }
            }
            (_, Domain::Within(set)) if subject == Subject::Unknown || !self.is_whole(set, ty) => {
                let set = self.value(set, cx);
                let is_enforced = !ty.is_var || subject == Subject::Unknown || self.is_root(cx);
                if is_enforced && ty.kind != Kind::Bool {
                    self.body.effects.may_unwind |= subject == Subject::Definition;
                    return Split::declared(within(b, set, ty));
                }
                Split {
                    declared: b.plain(erased(ty)),
                    tests: Some(Tests::Within(set, ty)),
                }
            }
            _ => Split::declared(b.plain(erased(ty))),
        }
    }

    fn split_array(
        &mut self,
        b: Builder<'a>,
        domain: Domain<'a>,
        ty: Ty<'a>,
        subject: Subject,
        cx: Context,
    ) -> Split<'a> {
        let (wanted, members) = match domain {
            Domain::Array(index_sets, members) => (index_sets, *members),
            _ => (&[][..], Domain::Any),
        };
        let mut index_sets = vec![None; dimensions(ty)];
        let mut tests = Vec::new();
        for (dimension, wanted) in wanted.iter().enumerate() {
            match wanted {
                IndexSet::Any => {}
                IndexSet::FromOne => tests.push(Tests::FromOne(dimension + 1)),
                IndexSet::Exactly(set) => index_sets[dimension] = Some(self.value(set, cx)),
            }
        }
        let member = self.split(b, members, ty.member().unwrap_or(ty), subject, cx);
        tests.extend(member.tests.map(|tests| Tests::Members(tests.into())));
        Split {
            declared: b.type_inst(TypeInstKind::Array {
                index_sets: b.slice(&index_sets),
                member: b.arena.alloc(member.declared),
            }),
            tests: (!tests.is_empty()).then_some(Tests::All(tests)),
        }
    }

    fn split_optional(
        &mut self,
        b: Builder<'a>,
        domain: Domain<'a>,
        ty: Ty<'a>,
        subject: Subject,
        cx: Context,
    ) -> Split<'a> {
        let inner = present(b, ty);
        let plain = b.plain(erased(ty));
        if !ty.is_var || subject == Subject::Definition {
            let tests = self.all_tested(b, domain, inner, cx);
            return Split {
                declared: plain,
                tests: tests.map(|tests| Tests::IfOccurs(tests.into())),
            };
        }
        let (declared, set) = match domain {
            Domain::Within(set) => (None, self.value(set, cx)),
            _ if ty.kind == Kind::Bool => (Some(plain), b.range(b.int(0), b.int(1))),
            _ => {
                let number = erased(inner).with_inst(uzn::Inst::Par);
                let ends = [-i64::MAX, i64::MAX].map(|end| b.cast(b.int(end), number.clone()));
                (Some(plain), b.range(ends[0], ends[1]))
            }
        };
        let declared = declared.or((ty.kind == Kind::Bool).then_some(plain));
        let declared = declared.unwrap_or_else(|| {
            let values = self.helper(b, "uzn_inhabited", &[(set, set_of(b, inner))], cx);
            let fields = [b.plain(uzn::Type::VAR_BOOL), within(b, values, inner)];
            b.type_inst(TypeInstKind::Tuple(b.slice(&fields)))
        });
        let tests = Some(Tests::Settled(set, ty));
        Split { declared, tests }
    }

    /// The tests of a domain of which nothing is declared.
    fn all_tested(
        &mut self,
        b: Builder<'a>,
        domain: Domain<'a>,
        ty: Ty<'a>,
        cx: Context,
    ) -> Option<Tests<'a>> {
        if ty.is_opt {
            let tests = self.all_tested(b, domain, present(b, ty), cx)?;
            return Some(Tests::IfOccurs(tests.into()));
        }
        match domain {
            Domain::Any => None,
            Domain::Within(set) if self.is_whole(set, ty) => None,
            Domain::Within(set) => Some(Tests::Within(self.value(set, cx), ty)),
            Domain::Array(_, members) => {
                let tests = self.all_tested(b, *members, ty.member()?, cx)?;
                Some(Tests::Members(tests.into()))
            }
            Domain::Fields(domains) => {
                let fields = domains.iter().zip(ty.fields()?).enumerate();
                let tests = fields.filter_map(|(at, (&domain, ty))| {
                    Some((at, self.all_tested(b, domain, ty, cx)?))
                });
                Some(Tests::Fields(tests.collect()))
            }
        }
    }

    /// Whether a value passes the tests. A fixed part that fails is undefined instead.
    pub fn test(
        &mut self,
        b: Builder<'a>,
        tests: &Tests<'a>,
        value: Expr<'a>,
        name: &str,
    ) -> Expr<'a> {
        match *tests {
            Tests::Within(set, ty) => {
                let holds = match ty.kind {
                    Kind::Set(_) if ty.is_var => b.call("set_subset", &[value, set]),
                    Kind::Set(_) => b.call("subset", &[value, set]),
                    _ => self.membership(b, [(value, ty), (set, set_of(b, ty))]),
                };
                if ty.is_var {
                    return holds;
                }
                let failed = b.undefined(&format!("the value of `{name}` is outside its domain"));
                b.branch(holds, b.bool(true), self.unwinding(failed))
            }
            Tests::Settled(set, ty) => {
                let arguments = [(value, ty), (set, set_of(b, present(b, ty)))];
                let cx = Context::of(Place::Reified(Polarity::Positive));
                self.helper(b, "uzn_settled", &arguments, cx)
            }
            Tests::Members(ref tests) => {
                let members = b.each(value, |member| self.test(b, tests, member, name));
                b.call("and_then", &[members])
            }
            Tests::Fields(ref all) => {
                let test = |(at, tests): &(_, _)| self.test(b, tests, b.field(value, *at), name);
                b.and(&all.iter().map(test).collect::<Vec<_>>())
            }
            Tests::IfOccurs(ref tests) => {
                let passes = self.test(b, tests, b.field(value, 1), name);
                b.or(&[b.not(b.field(value, 0)), passes])
            }
            Tests::FromOne(dimension) => {
                let indices = b.call("index_set", &[value, b.int(dimension as i64)]);
                let expected = b.range(b.int(1), b.call("card", &[indices]));
                let message = b.string(&format!("the indices of `{name}` must start at 1"));
                b.call("assert", &[b.call("eq", &[indices, expected]), message])
            }
            Tests::All(ref all) => {
                let test = |tests| self.test(b, tests, value, name);
                b.and(&all.iter().map(test).collect::<Vec<_>>())
            }
        }
    }

    /// Whether a set is the whole of the enum that is a value's type, and so says nothing.
    fn is_whole(&self, set: &mzn::Expr<'a>, ty: Ty<'a>) -> bool {
        match (set.kind, ty.member().unwrap_or(ty).kind) {
            (mzn::ExprKind::Global(global), Kind::Enum(id)) => {
                (self.model.enums().get(id.0 as usize)).is_some_and(|it| it.members == global)
            }
            _ => false,
        }
    }
}

impl<'a> Split<'a> {
    fn declared(declared: TypeInst<'a>) -> Self {
        let tests = None;
        Self { declared, tests }
    }
}

fn field_domain(domain: Domain<'_>, at: usize) -> Domain<'_> {
    match domain {
        Domain::Fields(domains) => domains[at],
        _ => Domain::Any,
    }
}

/// The type of a domain for a number.
fn set_of<'a>(b: Builder<'a>, number: Ty<'a>) -> Ty<'a> {
    match number.kind {
        Kind::Float => b.arena.alloc(Type::par(Kind::Set(Type::FLOAT))),
        _ => Type::INT_SET,
    }
}

fn within<'a>(b: Builder<'a>, set: Expr<'a>, ty: Ty<'a>) -> TypeInst<'a> {
    let (is_var, domain) = (ty.is_var, &*b.arena.alloc(set));
    b.type_inst(match ty.kind {
        Kind::Set(_) => TypeInstKind::SubsetOf { is_var, domain },
        _ => TypeInstKind::In { is_var, domain },
    })
}
