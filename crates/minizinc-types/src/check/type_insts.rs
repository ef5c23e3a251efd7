//! Splits a written type-inst into a type and a domain.

use microzinc_minizinc_syntax::ast::{self, Dimension, Inst, TypeInst, TypeKind};

use super::described::{Described, Sizes};
use super::names::Symbol;
use super::{Checker, Few, Result};
use crate::{Domain, Expr, ExprKind, IndexSet, Kind, Operator, Ty, Type};

impl<'a> Checker<'a, '_> {
    /// `given` is the type of the definition, which `any` and `_` stand for.
    pub(super) fn type_inst(
        &mut self,
        syntax: &TypeInst<'a>,
        given: Option<Ty<'a>>,
    ) -> Result<Described<'a>> {
        let described = self.deeper(syntax.span, |checker| checker.base_type(syntax, given))?;
        let mut ty = described.ty;
        let is_generic = !self.scope.variables.is_empty();
        if syntax.is_opt {
            if ty.is_array() && !is_generic {
                return self.fail(syntax.span, "an array cannot be optional");
            }
            ty = self.types.with_opt(ty, !ty.is_array());
        }
        ty = match syntax.inst {
            Inst::Var if !is_generic && !holds_only_varifiable(ty) => {
                return self.fail(syntax.span, format!("`{}` cannot be `var`", self.show(ty)));
            }
            Inst::Var => self.types.varified(ty),
            Inst::Par => self.types.fixed(ty),
            Inst::Any | Inst::Unstated => ty,
        };
        Ok(Described { ty, ..described })
    }

    fn base_type(&mut self, syntax: &TypeInst<'a>, given: Option<Ty<'a>>) -> Result<Described<'a>> {
        let ty = match syntax.kind {
            TypeKind::Bool => Type::BOOL,
            TypeKind::Int => Type::INT,
            TypeKind::Float => Type::FLOAT,
            TypeKind::String => Type::STRING,
            TypeKind::Ann => Type::ANN,
            TypeKind::Inferred => match given {
                Some(ty) => ty,
                None => {
                    return self.fail(
                        syntax.span,
                        "there is no definition to infer this type from",
                    );
                }
            },
            TypeKind::Variable(name) if self.scope.instance.is_none() => {
                return self.fail(
                    syntax.span,
                    format!("`{name}` means nothing outside a function"),
                );
            }
            TypeKind::Variable(name) => {
                self.scope.variables.variable(self.types, name, syntax.inst)
            }
            TypeKind::Domain(set) => return self.domain(set),
            TypeKind::Set {
                member,
                cardinality,
            } => return self.set_type(member, cardinality),
            TypeKind::Array(dimensions, member) => {
                return self.enclosed(|checker| checker.array_type(dimensions, member, given));
            }
            TypeKind::List(member) => {
                let member = self.type_inst(member, given.and_then(Type::member))?;
                return Ok(self.array_of(&[Type::INT], &[IndexSet::FromOne], member));
            }
            TypeKind::Tuple(fields) => return self.structure_type(None, fields, given),
            TypeKind::Record(fields) => {
                let (names, fields) = self.sorted_fields(fields)?;
                return self.structure_type(Some(names), &fields, given);
            }
            TypeKind::Concat(parts) => return self.concatenated_type(parts),
        };
        Ok(Described::plain(ty))
    }

    fn domain(&mut self, syntax: &ast::Expr<'a>) -> Result<Described<'a>> {
        if let ast::ExprKind::Name(name) = syntax.kind
            && !self.scope.positions.contains_key(name)
            && let Some(Symbol::Synonym(meaning, origin)) = self.symbol(name)?
        {
            if self.names.expanding.contains(&name) {
                return self.fail(
                    syntax.span,
                    format!("the type `{name}` is defined in terms of itself"),
                );
            }
            self.names.expanding.push(name);
            let described = self.within(self.scope.borrowing(origin), |checker| {
                checker.type_inst(meaning, None)
            });
            self.names.expanding.pop();
            return described;
        }
        let mut set = self.expr(syntax)?;
        if set.ty.member() == Some(Type::BOTTOM) && set.ty.is_set() {
            set = self.convert(set, Type::INT_SET);
        }
        match *set.ty {
            Type {
                kind: Kind::Set(member),
                is_var: false,
                is_opt: false,
            } => Ok(Described {
                domain: Domain::Within(self.boxed(set)),
                ..Described::plain(member)
            }),
            _ if set.ty == Type::INT => self.fail_with_hint(
                set.span,
                "expected a set, found `int`",
                "the set from 1 to `n` is written `1..n`",
            ),
            _ => self.mismatch(set.span, "a type or a fixed set", set.ty),
        }
    }

    fn set_type(
        &mut self,
        member: &TypeInst<'a>,
        cardinality: Option<&ast::Expr<'a>>,
    ) -> Result<Described<'a>> {
        let Described { ty, domain, .. } = self.type_inst(member, None)?;
        if !ty.is_numeric() || ty.is_var {
            return self.fail(
                member.span,
                format!("a set cannot hold `{}`", self.show(ty)),
            );
        }
        let mut sizes = Sizes::Any;
        if let Some(cardinality) = cardinality {
            let size = self.expr(cardinality)?;
            let size = self.coerce(
                size,
                if size.ty.is_set() {
                    Type::VAR_INT_SET
                } else {
                    Type::VAR_INT
                },
            )?;
            sizes = Sizes::Set(self.boxed(size));
        }
        Ok(Described {
            ty: self.types.set(ty),
            domain,
            sizes,
        })
    }

    fn array_type(
        &mut self,
        dimensions: &[Dimension<'a>],
        member: &TypeInst<'a>,
        given: Option<Ty<'a>>,
    ) -> Result<Described<'a>> {
        let (mut indices, mut index_sets) = (Few::new(), Few::new());
        if let Some(name) = any_dimensions(dimensions) {
            indices.extend_from_slice(self.scope.variables.indices(name));
            index_sets.resize(indices.len(), IndexSet::Any);
        } else {
            for (at, dimension) in dimensions.iter().enumerate() {
                let inferred = match given.map(|given| given.kind) {
                    Some(Kind::Array(indices, _)) => indices.get(at).copied(),
                    _ => None,
                };
                let (index, index_set) =
                    self.dimension(dimension, inferred.unwrap_or(Type::INT))?;
                indices.push(index);
                index_sets.push(index_set);
            }
        }
        let member = self.type_inst(member, given.and_then(Type::member))?;
        Ok(self.array_of(&indices, &index_sets, member))
    }

    pub(super) fn dimension(
        &mut self,
        syntax: &Dimension<'a>,
        inferred: Ty<'a>,
    ) -> Result<(Ty<'a>, IndexSet<'a>)> {
        if let Some(name) = syntax.name {
            return self.fail(
                name.span,
                "only the outermost array of a declaration can name its indices",
            );
        }
        let Described { mut ty, domain, .. } = self.type_inst(&syntax.ty, Some(inferred))?;
        if ty == Type::BOTTOM {
            ty = Type::INT;
        } else if !ty.is_integer() || ty.is_var || ty.is_opt {
            return self.mismatch(syntax.ty.span, "an index set of integers or an enum", ty);
        }
        let Domain::Within(set) = domain else {
            return Ok((ty, IndexSet::Any));
        };
        match set.kind {
            ExprKind::Binary(
                Operator::Range,
                low,
                Expr {
                    kind: ExprKind::Int(i64::MAX),
                    ..
                },
            ) => match low.kind {
                ExprKind::Int(1) => Ok((ty, IndexSet::FromOne)),
                _ => self.fail(
                    set.span,
                    "an index set without an upper bound must start at 1",
                ),
            },
            _ => Ok((ty, IndexSet::Exactly(set))),
        }
    }

    pub(super) fn array_of(
        &self,
        indices: &[Ty<'a>],
        index_sets: &[IndexSet<'a>],
        member: Described<'a>,
    ) -> Described<'a> {
        let is_free = index_sets.iter().all(|set| matches!(set, IndexSet::Any));
        Described {
            ty: self.types.array(indices.iter().copied(), member.ty),
            domain: match member.domain {
                Domain::Any if is_free => Domain::Any,
                domain => Domain::Array(self.keep(index_sets), self.arena.alloc(domain)),
            },
            sizes: match member.sizes {
                Sizes::Any => Sizes::Any,
                sizes => Sizes::Members(self.arena.alloc(sizes)),
            },
        }
    }
}

/// The variable of `array[$X]`, which stands for any number of dimensions.
pub(super) fn any_dimensions<'a>(dimensions: &[Dimension<'a>]) -> Option<&'a str> {
    match dimensions {
        [
            Dimension {
                ty:
                    TypeInst {
                        kind: TypeKind::Variable(name),
                        ..
                    },
                ..
            },
        ] if !name.starts_with("$$") => Some(name),
        _ => None,
    }
}

/// Whether `var` before the type can reach every value in it.
fn holds_only_varifiable(ty: Ty) -> bool {
    match ty.kind {
        Kind::Array(_, member) => holds_only_varifiable(member),
        Kind::Tuple(fields) | Kind::Record(_, fields) => {
            !ty.is_opt && fields.iter().all(|field| holds_only_varifiable(field))
        }
        _ => ty.is_varifiable(),
    }
}

/// Whether `test` holds of a type-inst, or of one inside it.
pub(super) fn mentions(syntax: &TypeInst, test: fn(&TypeKind) -> bool) -> bool {
    let inside = |part: &TypeInst| mentions(part, test);
    test(&syntax.kind)
        || match syntax.kind {
            TypeKind::Set { member, .. } | TypeKind::List(member) => inside(member),
            TypeKind::Array(dimensions, member) => {
                inside(member) || dimensions.iter().any(|it| inside(&it.ty))
            }
            TypeKind::Tuple(parts) | TypeKind::Concat(parts) => parts.iter().any(inside),
            TypeKind::Record(fields) => fields.iter().any(|(_, field)| inside(field)),
            _ => false,
        }
}

pub(super) fn is_inferred(syntax: &TypeInst) -> bool {
    mentions(syntax, |kind| matches!(kind, TypeKind::Inferred))
}
