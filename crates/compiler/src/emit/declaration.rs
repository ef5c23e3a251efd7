//! Declarations: new variables, and the checks that a declared type asks for.

use microzinc_bytecode::{Callee, Instruction as I, Reg, SiteId};
use microzinc_ir::checked::{Declaration, Domain, ExprKind, Local};
use microzinc_types::{Builtin, Type};

use super::registers::Block;
use super::{Emitter, Use};
use crate::unit::Role;

/// A [`Domain`] whose sets have been evaluated.
enum Bounds {
    Any,
    Within(Reg, Type),
    /// The index sets are in consecutive registers, each filled only if it is `given`.
    Array {
        first: Reg,
        given: Vec<bool>,
        member: Box<Bounds>,
    },
    Tuple(Vec<Bounds>),
}

impl Bounds {
    fn has_index_sets(&self) -> bool {
        match self {
            Self::Any | Self::Within(..) => false,
            Self::Array { given, member, .. } => given.contains(&true) || member.has_index_sets(),
            Self::Tuple(fields) => fields.iter().any(Self::has_index_sets),
        }
    }
}

/// A value in a register, or a part of it, and the name that it is declared under.
#[derive(Clone, Copy)]
struct Subject<'a> {
    name: &'a str,
    register: Reg,
    ty: &'a Type,
}

impl<'a> Emitter<'a> {
    pub(super) fn declare(&mut self, declaration: &Declaration, block: &mut Block) {
        let definition = declaration.definition.as_ref();
        let is_call = definition.is_some_and(|expr| matches!(expr.kind, ExprKind::Call(..)));
        let register = self.registers.declare(declaration.local, block, is_call);
        let Local { name, ty, span } = self.local(declaration);
        let subject = Subject { name, register, ty };
        self.at(*span, |this| {
            if let Some(definition) = definition {
                this.emit(definition, Use::Into(register));
            }
            let bounds = this.bounds(&declaration.domain);
            match definition {
                Some(_) => this.conform(subject, &bounds),
                None => this.fresh(subject, &bounds),
            }
            this.annotate(subject, declaration);
            if let Role::Main(outputs) = &this.unit.role
                && let Ok(at) =
                    outputs.binary_search_by_key(&declaration.local.0, |(local, _)| local.0)
            {
                this.put(I::StoreGlobal {
                    global: outputs[at].1,
                    from: register,
                });
            }
        });
    }

    pub(super) fn parameter(&mut self, declaration: &Declaration) {
        let Local { name, ty, span } = self.local(declaration);
        let subject = Subject {
            name,
            register: self.registers.home(declaration.local),
            ty,
        };
        self.at(*span, |this| {
            let bounds = this.bounds(&declaration.domain);
            if let Role::Initialiser(_) = this.unit.role {
                this.adopt(subject, &bounds);
            }
            this.conform(subject, &bounds);
            this.annotate(subject, declaration);
        });
    }

    pub(super) fn check_result(&mut self, register: Reg) {
        let function = &self.unit.function;
        let name = function.source_name.as_ref().unwrap_or(&function.name);
        let bounds = self.bounds(&function.result_domain);
        self.conform(
            Subject {
                name,
                register,
                ty: &function.result,
            },
            &bounds,
        );
    }

    fn local(&self, declaration: &Declaration) -> &'a Local {
        &self.unit.function.locals[declaration.local.0 as usize]
    }

    fn annotate(&mut self, subject: Subject<'_>, declaration: &Declaration) {
        for annotation in &declaration.annotations {
            self.at(annotation.span, |this| {
                let first = this.registers.take(2);
                this.copy(first, subject.register);
                this.emit(annotation, Use::Into(first.offset(1)));
                this.apply(
                    Builtin::Annotate,
                    &[subject.ty.clone(), Type::Ann],
                    first,
                    first,
                );
            });
        }
    }

    fn bounds(&mut self, domain: &Domain) -> Bounds {
        match domain {
            Domain::Any => Bounds::Any,
            Domain::Within(set) => Bounds::Within(self.operand(set), set.ty.clone()),
            Domain::Tuple(fields) => Bounds::Tuple(fields.iter().map(|f| self.bounds(f)).collect()),
            Domain::Array { index_sets, member } => {
                let first = self.registers.take(0);
                for index_set in index_sets {
                    let register = self.registers.take(1);
                    index_set
                        .iter()
                        .for_each(|set| self.emit(set, Use::Into(register)));
                }
                let given = index_sets.iter().map(Option::is_some).collect();
                Bounds::Array {
                    first,
                    given,
                    member: self.bounds(member).into(),
                }
            }
        }
    }

    fn site_of(&mut self, subject: Subject<'_>, domain: Option<&Type>) -> SiteId {
        let callee = Callee::Declaration(subject.name.to_owned());
        self.tables.site(
            callee,
            domain.into_iter().cloned().collect(),
            subject.ty.clone(),
        )
    }

    /// Makes the variables of a declaration without a definition.
    fn fresh(&mut self, subject: Subject<'_>, bounds: &Bounds) {
        let to = subject.register;
        self.at(self.span, |this| match (subject.ty, bounds) {
            (Type::Array(dimensions, ty), Bounds::Array { first, member, .. }) => {
                let count = u16::from(*dimensions);
                let mark = this.mark();
                let counter = this.registers.take(2);
                this.put(I::LoadInt {
                    to: counter,
                    value: 1,
                });
                this.put(I::LoadInt {
                    to: counter.offset(1),
                    value: 1,
                });
                for set in (0..count).map(|dimension| first.offset(dimension)) {
                    this.put(I::Extent {
                        counter: counter.offset(1),
                        set,
                    });
                }
                let gathered = ty.is_on_heap().then(|| this.layout_of(ty));
                this.for_each_in_range(counter, gathered, &mut |this, _| {
                    this.fresh(Subject { ty, ..subject }, member);
                    this.put(I::Push { value: to });
                });
                this.put(I::EndList { to, mark });
                this.put(I::Reshape {
                    to,
                    array: to,
                    first: *first,
                    count,
                });
            }
            (Type::Tuple(types), _) => {
                let first = this.registers.take(types.len());
                for (index, ty) in (0..).zip(types.iter()) {
                    let bounds = match bounds {
                        Bounds::Tuple(fields) => &fields[usize::from(index)],
                        _ => &Bounds::Any,
                    };
                    this.fresh(
                        Subject {
                            register: first.offset(index),
                            ty,
                            ..subject
                        },
                        bounds,
                    );
                }
                this.put(I::Tuple {
                    to,
                    first,
                    count: types.len() as u16,
                });
            }
            (_, Bounds::Within(domain, ty)) => {
                let site = this.site_of(subject, Some(ty));
                this.put(I::Fresh {
                    to,
                    domain: *domain,
                    site,
                });
            }
            _ => {
                let site = this.site_of(subject, None);
                this.put(I::Fresh {
                    to,
                    domain: to,
                    site,
                });
            }
        });
    }

    /// Checks or restricts a value that exists.
    fn conform(&mut self, subject: Subject<'_>, bounds: &Bounds) {
        let value = subject.register;
        self.at(self.span, |this| match (subject.ty, bounds) {
            (_, Bounds::Within(domain, ty)) => {
                let site = this.site_of(subject, Some(ty));
                this.put(I::Conform {
                    value,
                    domain: *domain,
                    site,
                });
            }
            (
                Type::Array(_, ty),
                Bounds::Array {
                    first,
                    given,
                    member,
                },
            ) => {
                if let count @ 2.. = given.len() as u16
                    && !given.contains(&false)
                {
                    this.put(I::Adopt {
                        array: value,
                        first: *first,
                        count,
                    });
                }
                let site = this.site_of(subject, None);
                for (dimension, _) in (0..).zip(given).filter(|&(_, &is_given)| is_given) {
                    let set = first.offset(dimension);
                    this.put(I::CheckIndexSet {
                        array: value,
                        set,
                        dimension,
                        site,
                    });
                }
                match **member {
                    Bounds::Any => {}
                    Bounds::Within(..) => this.conform(subject, member),
                    _ => this.for_each_member(value, None, &mut |this, register| {
                        this.conform(
                            Subject {
                                register,
                                ty,
                                ..subject
                            },
                            member,
                        );
                    }),
                }
            }
            (Type::Tuple(types), Bounds::Tuple(fields)) => {
                let register = this.registers.take(1);
                for (index, (ty, bounds)) in (0..).zip(types.iter().zip(fields)) {
                    this.put(I::Field {
                        to: register,
                        tuple: value,
                        index,
                    });
                    this.conform(
                        Subject {
                            register,
                            ty,
                            ..subject
                        },
                        bounds,
                    );
                }
            }
            _ => {}
        });
    }

    /// Gives the declared index sets to the arrays in some data that came without any.
    fn adopt(&mut self, subject: Subject<'_>, bounds: &Bounds) {
        let value = subject.register;
        self.at(self.span, |this| match (subject.ty, bounds) {
            _ if !bounds.has_index_sets() => {}
            (
                Type::Array(dimensions, ty),
                Bounds::Array {
                    first,
                    given,
                    member,
                },
            ) => {
                let count = u16::from(*dimensions);
                for (dimension, _) in (0..).zip(given).filter(|&(_, &is_given)| !is_given) {
                    this.own_index_set(subject, dimension, first.offset(dimension));
                }
                this.put(I::Adopt {
                    array: value,
                    first: *first,
                    count,
                });
                if member.has_index_sets() {
                    let first = this.registers.take(count.into());
                    (0..count).for_each(|at| this.own_index_set(subject, at, first.offset(at)));
                    let (mark, gathered) = (this.mark(), this.layout_of(ty));
                    this.for_each_member(value, Some(gathered), &mut |this, register| {
                        this.adopt(
                            Subject {
                                register,
                                ty,
                                ..subject
                            },
                            member,
                        );
                        this.put(I::Push { value: register });
                    });
                    this.put(I::EndList { to: value, mark });
                    this.put(I::Reshape {
                        to: value,
                        array: value,
                        first,
                        count,
                    });
                }
            }
            (Type::Tuple(types), Bounds::Tuple(fields)) => {
                let first = this.registers.take(types.len());
                for (index, (ty, bounds)) in (0..).zip(types.iter().zip(fields)) {
                    let register = first.offset(index);
                    this.put(I::Field {
                        to: register,
                        tuple: value,
                        index,
                    });
                    this.adopt(
                        Subject {
                            register,
                            ty,
                            ..subject
                        },
                        bounds,
                    );
                }
                this.put(I::Tuple {
                    to: value,
                    first,
                    count: types.len() as u16,
                });
            }
            _ => {}
        });
    }

    fn own_index_set(&mut self, array: Subject<'_>, dimension: u16, to: Reg) {
        let first = self.registers.take(2);
        self.copy(first, array.register);
        self.put(I::LoadInt {
            to: first.offset(1),
            value: i32::from(dimension) + 1,
        });
        self.apply(
            Builtin::IndexSetOf,
            &[array.ty.clone(), Type::INT],
            first,
            to,
        );
    }
}
