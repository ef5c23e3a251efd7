//! Splits a written type-inst into a type and a domain.

use std::iter::zip;

use microzinc_diagnostics::Span;
use microzinc_minizinc_syntax::ast::{self, Dimension, Inst, Name, TypeInst, TypeKind};

use super::names::Symbol;
use super::{Checker, Few, Result};
use crate::{Domain, Expr, ExprKind, IndexSet, Kind, Operator, Ty, Type};

/// What a type-inst says.
#[derive(Clone, Copy)]
pub(super) struct Described<'a> {
    pub ty: Ty<'a>,
    pub domain: Domain<'a>,
    pub sizes: Sizes<'a>,
}

/// What `set(cardinality) of` asks of the sets in a value. It has the shape of the type.
#[derive(Clone, Copy)]
pub(super) enum Sizes<'a> {
    Any,
    /// An integer, or a set of them.
    Set(&'a Expr<'a>),
    Members(&'a Sizes<'a>),
    Fields(&'a [Sizes<'a>]),
}

impl<'a> Described<'a> {
    fn plain(ty: Ty<'a>) -> Self {
        Self {
            ty,
            domain: Domain::Any,
            sizes: Sizes::Any,
        }
    }

    fn field(&self, at: usize) -> Self {
        Self {
            ty: self.ty.fields().map_or(self.ty, |fields| fields[at]),
            domain: match self.domain {
                Domain::Fields(domains) => domains[at],
                _ => Domain::Any,
            },
            sizes: match self.sizes {
                Sizes::Fields(sizes) => sizes[at],
                _ => Sizes::Any,
            },
        }
    }
}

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

    /// A record's names and fields, in the order of the names.
    pub(super) fn sorted_fields<T: Copy>(
        &mut self,
        fields: &[(Name<'a>, T)],
    ) -> Result<(&'a [&'a str], Few<T>)> {
        let mut sorted = Few::from_slice(fields);
        sorted.sort_by_key(|(name, _)| name.text);
        if let Some([(first, _), (again, _)]) = sorted
            .windows(2)
            .find(|pair| pair[0].0.text == pair[1].0.text)
        {
            let title = format!("there are two fields named `{}`", first.text);
            return Err(self.repeated(&title, first.span, again.span));
        }
        let names = self
            .arena
            .alloc_slice_fill_iter(sorted.iter().map(|(name, _)| name.text));
        Ok((names, sorted.iter().map(|(_, field)| *field).collect()))
    }

    fn structure_type(
        &mut self,
        names: Option<&'a [&'a str]>,
        fields: &[TypeInst<'a>],
        given: Option<Ty<'a>>,
    ) -> Result<Described<'a>> {
        let given = given.and_then(Type::fields).unwrap_or_default();
        let fields = fields.iter().enumerate();
        let fields = fields.map(|(at, field)| self.type_inst(field, given.get(at).copied()));
        let fields = fields.collect::<Result<Few<_>>>()?;
        Ok(self.structure_of(names, &fields))
    }

    fn structure_of(
        &self,
        names: Option<&'a [&'a str]>,
        fields: &[Described<'a>],
    ) -> Described<'a> {
        let types: Few<_> = fields.iter().map(|field| field.ty).collect();
        let mut described = Described::plain(self.types.structure(names, &types));
        if fields
            .iter()
            .any(|field| !matches!(field.domain, Domain::Any))
        {
            described.domain = Domain::Fields(
                self.arena
                    .alloc_slice_fill_iter(fields.iter().map(|field| field.domain)),
            );
        }
        if fields
            .iter()
            .any(|field| !matches!(field.sizes, Sizes::Any))
        {
            described.sizes = Sizes::Fields(
                self.arena
                    .alloc_slice_fill_iter(fields.iter().map(|field| field.sizes)),
            );
        }
        described
    }

    fn concatenated_type(&mut self, parts: &[TypeInst<'a>]) -> Result<Described<'a>> {
        let (mut wholes, mut fields) = (Few::new(), Few::new());
        for part in parts {
            let described = self.type_inst(part, None)?;
            let count = described.ty.fields().unwrap_or_default().len();
            wholes.push((described.ty, part.span));
            fields.extend((0..count).map(|at| described.field(at)));
        }
        let (names, fields) = self.merged_fields(&wholes, fields)?;
        Ok(self.structure_of(names, &fields))
    }

    /// The names and the order of the `fields` of tuples or records that `++` joins.
    pub(super) fn merged_fields<T: Copy>(
        &mut self,
        wholes: &[(Ty<'a>, Span)],
        fields: Few<T>,
    ) -> Result<(Option<&'a [&'a str]>, Few<T>)> {
        let is_record = matches!(wholes[0].0.kind, Kind::Record(..));
        let mut names = Few::new();
        for &(ty, span) in wholes {
            match ty.kind {
                Kind::Record(own, _) if is_record && !ty.is_opt => {
                    names.extend(own.iter().map(|&text| Name { text, span }))
                }
                Kind::Tuple(_) if !is_record && !ty.is_opt => {}
                _ => {
                    return self.mismatch(span, if is_record { "a record" } else { "a tuple" }, ty);
                }
            }
        }
        if !is_record {
            return Ok((None, fields));
        }
        let (names, fields) = self.sorted_fields(&zip(names, fields).collect::<Few<_>>())?;
        Ok((Some(names), fields))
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
