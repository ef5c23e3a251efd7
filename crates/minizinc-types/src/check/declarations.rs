//! Declarations, at the top level and in a `let`.

use microzinc_diagnostics::Span;
use microzinc_minizinc_syntax::Op;
use microzinc_minizinc_syntax::ast::{self, Dimension, Name, TypeInst, TypeKind};

use super::described::{Described, Sizes};
use super::type_insts::is_inferred;
use super::{Checker, Few, Result};
use crate::{Declaration, Domain, Expr, ExprKind, Generator, IndexSet, Kind, LetItem, Ty, Type};

/// A declaration's type, which is all that a mention of it needs.
#[derive(Clone, Copy)]
pub(super) struct Head<'a> {
    pub ty: Ty<'a>,
    pub domain: Domain<'a>,
    sizes: Sizes<'a>,
    /// The definition, if it was needed to find the type.
    definition: Option<&'a Expr<'a>>,
}

impl<'a> Head<'a> {
    pub fn unrestricted(ty: Ty<'a>) -> Self {
        Self {
            ty,
            domain: Domain::Any,
            sizes: Sizes::Any,
            definition: None,
        }
    }
}

impl<'a> Checker<'a, '_> {
    pub(super) fn head(&mut self, syntax: &ast::Declaration<'a>) -> Result<Head<'a>> {
        let (
            Described {
                mut ty,
                domain,
                sizes,
            },
            definition,
        ) = match (syntax.ty.kind, syntax.definition) {
            (TypeKind::Array(dimensions, member), _)
                if dimensions.iter().any(|it| it.name.is_some()) =>
            {
                self.enclosed(|checker| checker.dependent_array(syntax, dimensions, member))?
            }
            (_, Some(definition)) if is_inferred(&syntax.ty) => {
                let definition = self.expr(definition)?;
                let definition = self.settle(definition);
                (
                    self.type_inst(&syntax.ty, Some(definition.ty))?,
                    Some(definition),
                )
            }
            _ => (self.type_inst(&syntax.ty, None)?, None),
        };
        if self.scope.is_output && syntax.definition.is_some() {
            ty = self.types.fixed(ty);
        }
        let definition = definition.map(|definition| self.boxed(definition));
        Ok(Head {
            ty,
            domain,
            sizes,
            definition,
        })
    }

    pub(super) fn definition(
        &mut self,
        syntax: &ast::Declaration<'a>,
        head: &Head<'a>,
    ) -> Result<Option<&'a Expr<'a>>> {
        let definition = match (head.definition, syntax.definition) {
            (Some(checked), _) => *checked,
            (None, Some(written)) => {
                let member = head.ty.member().filter(|member| member.is_var);
                let anonymous = member.unwrap_or(self.scope.anonymous);
                let outer = std::mem::replace(&mut self.scope.anonymous, anonymous);
                let definition = self.expr(written);
                self.scope.anonymous = outer;
                definition?
            }
            (None, None) => return Ok(None),
        };
        let definition = self.coerce(definition, head.ty)?;
        Ok(Some(self.boxed(definition)))
    }

    /// `array[i in S] of var 1..i: x`, defined as `[i: let { var 1..i: x } in x | i in S]`.
    fn dependent_array(
        &mut self,
        syntax: &ast::Declaration<'a>,
        dimensions: &[Dimension<'a>],
        member: &TypeInst<'a>,
    ) -> Result<(Described<'a>, Option<Expr<'a>>)> {
        let Name { text, span } = syntax.name;
        let mut shared = Few::new();
        let whole = syntax
            .definition
            .map(|whole| self.expr(whole))
            .transpose()?;
        let whole = whole.map(|whole| self.share(text, whole, &mut shared));
        let (generators, index_sets) = self.named_dimensions(dimensions)?;
        let indices: Few<_> = generators
            .iter()
            .map(|it| Expr::local(it.binding, span))
            .collect();
        let index_types: Few<_> = indices.iter().map(|index| index.ty).collect();

        let Described { ty, domain, sizes } = self.type_inst(member, None)?;
        let free = Described {
            ty,
            domain: Domain::Any,
            sizes: Sizes::Any,
        };
        let described = self.array_of(&index_types, &index_sets, free);
        let definition = match whole {
            Some(whole) => {
                let whole = self.coerce(whole, described.ty)?;
                let value = self.element(whole, &indices, span)?;
                Some(self.boxed(value))
            }
            None if ty.has_var() => None,
            None => return Ok((described, None)),
        };
        let binding = self.binding(text, ty, span);
        let declaration = self.arena.alloc(Declaration {
            binding,
            domain,
            annotations: &[],
            definition,
        });
        let value = Expr::local(binding, span);
        let mut items = vec![LetItem::Declaration(declaration)];
        items.extend(
            self.sizes(sizes, value)?
                .map(|it| LetItem::Constraint(self.boxed(it))),
        );
        let members = self.collected(&indices, self.with_items(&items, value), &generators, span);
        Ok((described, Some(self.with_items(&shared, members))))
    }

    /// Brings the names of the indices into scope.
    fn named_dimensions(
        &mut self,
        dimensions: &[Dimension<'a>],
    ) -> Result<(Few<Generator<'a>>, Few<IndexSet<'a>>)> {
        let (mut generators, mut index_sets) = (Few::new(), Few::new());
        for &Dimension { name, ty } in dimensions {
            let (index, index_set) = self.dimension(&Dimension { name: None, ty }, Type::INT)?;
            let IndexSet::Exactly(set) = index_set else {
                return self.fail(
                    ty.span,
                    "an array that names an index needs a finite set for each",
                );
            };
            generators.push((
                name.unwrap_or(Name {
                    text: "_",
                    span: ty.span,
                }),
                index,
                *set,
            ));
            index_sets.push(index_set);
        }
        let bind = |(name, index, set)| Generator::over(self.bind(name, index), set);
        Ok((generators.into_iter().map(bind).collect(), index_sets))
    }

    /// What `set(cardinality) of` asks of a declared value, if anything.
    pub(super) fn cardinalities(
        &mut self,
        head: &Head<'a>,
        value: Expr<'a>,
    ) -> Result<Option<Expr<'a>>> {
        self.sizes(head.sizes, value)
    }

    fn sizes(&mut self, sizes: Sizes<'a>, value: Expr<'a>) -> Result<Option<Expr<'a>>> {
        let span = value.span;
        Ok(Some(match sizes {
            Sizes::Any => return Ok(None),
            Sizes::Set(size) => {
                let card = self.library_call("card", &[value], span)?;
                self.binary(
                    if size.ty.is_set() { Op::In } else { Op::Eq },
                    card,
                    *size,
                    size.span,
                )?
            }
            Sizes::Members(sizes) => {
                let member =
                    self.binding("member", value.ty.member().unwrap_or(Type::BOTTOM), span);
                let each = self.sizes(*sizes, Expr::local(member, span))?;
                let each = each.unwrap_or(Expr::bool(true, span));
                let all = self.collected(&[], each, &[Generator::over(member, value)], span);
                self.library_call("forall", &[all], span)?
            }
            Sizes::Fields(sizes) => {
                let mut parts = Few::new();
                for (&sizes, field) in sizes.iter().zip(self.fields_of(value)) {
                    parts.extend(self.sizes(sizes, field)?);
                }
                self.conjunction(&parts, span)
            }
        }))
    }

    /// A Boolean `let` is `var` if any of its items is, as that item may falsify it.
    pub(super) fn let_in(
        &mut self,
        syntax: &[ast::LetItem<'a>],
        body: &ast::Expr<'a>,
        span: Span,
    ) -> Result<Expr<'a>> {
        self.note_opaque();
        let outer = self.scope.locals.len();
        let mut items = Few::new();
        for item in syntax {
            match item {
                ast::LetItem::Constraint(syntax) => {
                    let constraint = self.constraint(syntax)?;
                    items.push(LetItem::Constraint(self.boxed(constraint)));
                }
                ast::LetItem::Declaration(syntax) => {
                    self.forbid_repeat(syntax.name, outer)?;
                    self.local_declaration(syntax, &mut items)?;
                }
            }
        }
        let body = self.expr(body)?;
        let is_var = |item: &LetItem| match item {
            LetItem::Constraint(constraint) => constraint.ty.is_var,
            LetItem::Declaration(declaration) => declaration.binding.ty.has_var(),
        };
        let ty = match body.ty.kind {
            Kind::Bool if items.iter().any(is_var) => self.types.with_var(body.ty, true),
            _ => body.ty,
        };
        Ok(self.as_seen(Expr::new(
            ExprKind::Let(self.keep(&items), self.boxed(body)),
            ty,
            span,
        )))
    }

    fn local_declaration(
        &mut self,
        syntax: &ast::Declaration<'a>,
        items: &mut Few<LetItem<'a>>,
    ) -> Result<()> {
        let Name { text, span } = syntax.name;
        let head = self.head(syntax)?;
        let definition = self.definition(syntax, &head)?;
        if definition.is_none() && !head.ty.has_var() {
            return self.fail(
                span,
                format!("`{text}` is not `var`, so it needs a definition"),
            );
        }
        let binding = self.bind(syntax.name, head.ty);
        let value = Expr::local(binding, span);
        items.push(LetItem::Declaration(self.arena.alloc(Declaration {
            binding,
            domain: head.domain,
            annotations: self.annotations(syntax.annotations, Some(value))?,
            definition,
        })));
        let cardinalities = self.cardinalities(&head, value)?;
        items.extend(cardinalities.map(|it| LetItem::Constraint(self.boxed(it))));
        Ok(())
    }
}
