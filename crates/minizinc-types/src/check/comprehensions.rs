//! Comprehensions, whose generators and filters all become `par`.
//!
//! A generator over a `var` set runs over its upper bound instead. That it is in the set, like any
//! `var` part of a `where`, becomes a guard around the body.

use microzinc_diagnostics::Span;
use microzinc_minizinc_syntax::{Op, ast};

use super::{Checker, Few, Result};
use crate::{Expr, ExprKind, Generator, Kind, Operator, Origin, Ty, Type};

/// A function that ignores absent members, so that a neutral value can stand for them.
#[derive(Clone, Copy)]
pub(super) enum Reduction {
    All,
    /// `exists` and `count`, which look for true members.
    Some,
    Sum,
}

impl Reduction {
    pub fn named(function: &str) -> Option<Self> {
        match function {
            "forall" => Some(Self::All),
            "exists" | "count" => Some(Self::Some),
            "sum" => Some(Self::Sum),
            _ => None,
        }
    }
}

/// The generators of a comprehension so far.
#[derive(Default)]
struct Loops<'a> {
    generators: Few<Generator<'a>>,
    /// For each name that they have brought into scope, the position of its generator.
    named: Few<usize>,
    /// Each `par` part of a `where`, with the position of the generator that it goes to.
    filters: Few<(usize, Expr<'a>)>,
    guards: Few<Expr<'a>>,
}

impl<'a> Checker<'a, '_> {
    pub(super) fn comprehension(
        &mut self,
        syntax: &ast::Comprehension<'a>,
        reduction: Option<Reduction>,
        span: Span,
    ) -> Result<Expr<'a>> {
        let reduction = reduction.filter(|_| !syntax.is_set);
        let array =
            self.enclosed(|checker| checker.array_comprehension(syntax, reduction, span))?;
        if syntax.is_set {
            self.set_of(array)
        } else {
            Ok(array)
        }
    }

    fn array_comprehension(
        &mut self,
        syntax: &ast::Comprehension<'a>,
        reduction: Option<Reduction>,
        span: Span,
    ) -> Result<Expr<'a>> {
        let mut loops = Loops::default();
        let keeps_absent = reduction.is_none() && !syntax.is_set;
        for generator in syntax.generators {
            let narrowed_uses = self.scope.narrowed_uses;
            self.generator(generator, &mut loops)?;
            if let Some(filter) = &generator.filter {
                self.filter(filter, &mut loops)?;
            }
            self.scope.narrowing_shows |= keeps_absent && self.scope.narrowed_uses != narrowed_uses;
        }
        let Loops {
            mut generators,
            filters,
            guards,
            ..
        } = loops;
        for (at, generator) in generators.iter_mut().enumerate() {
            let parts: Few<_> = filters
                .iter()
                .filter(|it| it.0 == at)
                .map(|it| it.1)
                .collect();
            generator.filter = parts
                .first()
                .map(|first| self.conjunction(&parts, first.span));
        }
        let mut indices = Few::new();
        if let Some(key) = &syntax.key {
            let key = self.expr(key)?;
            indices = self.indices_of_key(key, &mut generators)?;
        }
        let mut body = self.expr(&syntax.body)?;
        if let Some(first) = guards.first() {
            body = self.guarded(self.conjunction(&guards, first.span), body, reduction)?;
        }
        Ok(self.collected(&indices, body, &generators, span))
    }

    fn generator(&mut self, syntax: &ast::Generator<'a>, loops: &mut Loops<'a>) -> Result<()> {
        let mut source = self.expr(&syntax.source)?;
        let span = source.span;
        let ty = if syntax.is_assignment {
            source.ty
        } else {
            self.generated_type(source)?
        };
        let is_var_set = source.ty.is_var && !syntax.is_assignment;
        if is_var_set && !source.is_atom() {
            let binding = self.binding("set", source.ty, span);
            loops.generators.push(Generator::assigning(binding, source));
            source = Expr::local(binding, span);
        }
        let candidates = match source.ty.kind {
            _ if syntax.is_assignment => source,
            Kind::Set(_) if is_var_set => self.library_call("ub", &[source], span)?,
            Kind::Set(member) if member == Type::BOOL => self.convert(source, self.types.list(ty)),
            Kind::Set(_) => self.convert(source, Type::INT_SET),
            _ => source,
        };
        for &name in syntax.names {
            if self.scope.origin == Origin::Model {
                self.forbid_repeat(name, self.scope.locals.len() - loops.named.len())?;
            }
            let binding = self.bind(name, ty);
            loops.named.push(loops.generators.len());
            loops.generators.push(Generator {
                is_assignment: syntax.is_assignment,
                ..Generator::over(binding, candidates)
            });
            if is_var_set {
                let operands = [Expr::local(binding, span), source];
                loops
                    .guards
                    .push(self.operation(Operator::In, operands, Type::BOOL, span));
            }
        }
        Ok(())
    }

    fn generated_type(&mut self, source: Expr<'a>) -> Result<Ty<'a>> {
        match source.ty.kind {
            Kind::Array(_, member) => Ok(member),
            Kind::Set(member) if member.kind != Kind::Float && !source.ty.is_opt => {
                Ok(if member == Type::BOTTOM {
                    Type::INT
                } else {
                    member
                })
            }
            _ => self.mismatch(source.span, "an array or a set of integers", source.ty),
        }
    }

    /// Each `par` part of a conjunction moves out to the last generator whose name it uses.
    fn filter(&mut self, syntax: &ast::Expr<'a>, loops: &mut Loops<'a>) -> Result<()> {
        if let ast::ExprKind::Chain(first, links) = syntax.kind
            && links[0].op == Op::And
            && !self.is_overloaded(Op::And)
        {
            self.filter(first, loops)?;
            return links
                .iter()
                .try_for_each(|link| self.filter(&link.operand, loops));
        }
        let first = self.scope.locals.len() - loops.named.len();
        let before: Few<_> = self.scope.locals[first..]
            .iter()
            .map(|local| local.uses)
            .collect();
        let condition = self.constraint(syntax)?;
        if condition.ty.is_var {
            loops.guards.push(condition);
        } else {
            let is_used = |at: &usize| self.scope.locals[first + at].uses != before[*at];
            let last = (0..before.len()).rfind(is_used).unwrap_or(0);
            loops.filters.push((loops.named[last], condition));
        }
        Ok(())
    }

    fn guarded(
        &mut self,
        guard: Expr<'a>,
        body: Expr<'a>,
        reduction: Option<Reduction>,
    ) -> Result<Expr<'a>> {
        let span = body.span;
        let is_logical = body.ty.is_logical() && body.ty.kind == Kind::Bool;
        match reduction {
            Some(Reduction::All) if is_logical => {
                Ok(self.operation(Operator::Implies, [guard, body], Type::BOOL, span))
            }
            Some(Reduction::Some | Reduction::Sum) if is_logical => {
                Ok(self.conjunction(&[guard, body], span))
            }
            Some(Reduction::Sum) if body.ty.is_numeric() => {
                self.choice(&[(guard, body)], Expr::int(0, span), span)
            }
            _ => self.choice(&[(guard, body)], self.absent(span), span),
        }
    }

    /// The indices that a key gives: itself, or the fields of a tuple.
    pub(super) fn indices_of_key(
        &mut self,
        key: Expr<'a>,
        generators: &mut Few<Generator<'a>>,
    ) -> Result<Few<Expr<'a>>> {
        let parts = match (key.kind, key.ty.kind) {
            (ExprKind::Tuple(parts), Kind::Tuple(_)) => Few::from_slice(parts),
            (_, Kind::Tuple(_)) if !key.ty.is_opt => {
                let binding = self.binding("key", key.ty, key.span);
                generators.push(Generator::assigning(binding, key));
                self.fields_of(Expr::local(binding, key.span))
            }
            _ => Few::from_slice(&[key]),
        };
        parts
            .into_iter()
            .map(|part| self.coerce(part, Type::INT))
            .collect()
    }
}
