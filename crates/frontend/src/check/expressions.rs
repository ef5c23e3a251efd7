//! Names, literals, accesses, conditionals and comprehensions.

use std::sync::Arc;

use microzinc_diagnostics::{Diagnostic, Span};
use microzinc_ir::ast;
use microzinc_ir::checked::{Comprehension, Expr, ExprKind, Generator};
use microzinc_types::{Inst, Type};
use microzinc_values::Datum;
use microzinc_values::ranges::INFINITY;

use super::annotations::standard_atoms;
use super::coerce::mismatch;
use super::declarations::Position;
use super::{Checker, typed};

type Source<'a> = &'a ast::Expr<'a>;

impl<'a> Checker<'a> {
    pub(super) fn expr(&mut self, source: Source<'a>) -> Expr {
        use ast::ExprKind as Kind;
        let span = source.span;
        let constant = |datum, ty| typed(ExprKind::Constant(Arc::new(datum)), ty, span);
        match source.kind {
            Kind::Root => typed(ExprKind::Root, Type::Pred, span),
            Kind::Bool(value) => typed(ExprKind::Bool(value), Type::BOOL, span),
            Kind::Int(value) => typed(ExprKind::Int(value), Type::INT, span),
            Kind::Float(value) => typed(ExprKind::Float(value), Type::FLOAT, span),
            Kind::String(text) => constant(Datum::String(text.into()), Type::String),
            Kind::Constant(datum, ty) => constant(datum.clone(), ty.clone()),
            Kind::Name(text) => self.name(ast::Name { text, span }),
            Kind::Range(low, high) => self.range(low, high, span),
            Kind::Set(members) => self.set(members, span),
            Kind::Tuple(fields) => {
                let fields = self.exprs(fields);
                let ty = self.tuple_of(fields.iter().map(|field| field.ty.clone()), span);
                typed(ExprKind::Tuple(fields), ty, span)
            }
            Kind::List(members) => {
                let mut members = self.exprs(members);
                let member = self.unify(&mut members, "the members of an array");
                typed(
                    ExprKind::List(members),
                    self.array_of(1, member, span),
                    span,
                )
            }
            Kind::Reshape {
                index_sets,
                members,
            } => self.reshape(index_sets, members, span),
            Kind::Field(tuple, field) => self.field(tuple, field, span),
            Kind::Index(array, indices) => self.index(array, indices, span),
            Kind::Call(name, arguments) => self.call(name, arguments, span),
            Kind::If(branches, last) => self.conditional(branches, last, span),
            Kind::Let(items, body) => self.let_in(items, body, Position::Inner, span),
            Kind::Comprehension {
                indices,
                body,
                generators,
            } => self.comprehension(indices, body, generators, span),
        }
    }

    pub(super) fn expr_of(&mut self, source: Source<'a>, ty: &Type) -> Expr {
        let expr = self.expr(source);
        self.coerce(expr, ty)
    }

    pub(super) fn exprs(&mut self, sources: &'a [ast::Expr<'a>]) -> Vec<Expr> {
        sources.iter().map(|source| self.expr(source)).collect()
    }

    fn exprs_of(&mut self, sources: &'a [ast::Expr<'a>], ty: &Type) -> Vec<Expr> {
        sources.iter().map(|each| self.expr_of(each, ty)).collect()
    }

    fn name(&mut self, name: ast::Name) -> Expr {
        let ast::Name { text, span } = name;
        if let Some(local) = self.scope.find(text) {
            return typed(
                ExprKind::Local(local),
                self.scope.get(local).ty.clone(),
                span,
            );
        }
        if let Some(&global) = self.global_names.get(text) {
            let ty = self.global_type(global.0 as usize);
            return typed(ExprKind::Global(global), ty, span);
        }
        match text {
            "root" => typed(ExprKind::Root, Type::Pred, span),
            "infinity" => typed(ExprKind::Int(INFINITY), Type::INT, span),
            _ => match self.annotation_call(name, Vec::new(), span) {
                Ok(annotation) => annotation,
                Err(_) => self.fail(self.unknown_name(name)),
            },
        }
    }

    fn unknown_name(&self, ast::Name { text, span }: ast::Name) -> Diagnostic {
        let error = Diagnostic::error(format!("there is no value named `{text}` here")).at(span);
        if !self.is_worth_suggesting() {
            return error;
        }
        if let Some(ended) = self.scope.locals.iter().rfind(|local| local.name == text) {
            return error.label(ended.span, "the scope of this one has ended");
        }
        if self.function_names.contains_key(text) {
            return error.hint(format!("`{text}` is a function: call it with `{text}(…)`"));
        }
        let values = self.scope.names().chain(self.global_names.keys().copied());
        error.suggest(text, values.chain(standard_atoms()))
    }

    fn range(&mut self, low: Source<'a>, high: Source<'a>, span: Span) -> Expr {
        let (low, high) = (self.expr(low), self.expr(high));
        let (member, ty) = set_type([&low, &high]);
        let (low, high) = (self.coerce(low, &member), self.coerce(high, &member));
        typed(ExprKind::Range(Box::new(low), Box::new(high)), ty, span)
    }

    fn set(&mut self, members: &'a [ast::Expr<'a>], span: Span) -> Expr {
        let members = self.exprs(members);
        let (member, ty) = set_type(&members);
        let members = members.into_iter().map(|each| self.coerce(each, &member));
        typed(ExprKind::Set(members.collect()), ty, span)
    }

    fn reshape(&mut self, sets: &'a [ast::Expr<'a>], members: Source<'a>, span: Span) -> Expr {
        let index_sets = self.exprs_of(sets, &Type::INT_SET);
        let members = Box::new(self.expr(members));
        let ty = match &members.ty {
            Type::Array(_, member) => self.array_of(sets.len(), Type::clone(member), span),
            Type::Never => return *members,
            _ => return self.fail(mismatch("an array", &members)),
        };
        let kind = ExprKind::Reshape {
            index_sets,
            members,
        };
        typed(kind, ty, span)
    }

    fn field(&mut self, tuple: Source<'a>, field: u32, span: Span) -> Expr {
        let tuple = self.expr(tuple);
        let fields = match &tuple.ty {
            Type::Tuple(fields) => fields,
            Type::Never => return tuple,
            _ => return self.fail(mismatch("a tuple", &tuple)),
        };
        match fields.get((field as usize).wrapping_sub(1)).cloned() {
            Some(ty) => typed(ExprKind::Field(Box::new(tuple), field - 1), ty, span),
            None => {
                let error = Diagnostic::error(format!("`{}` has no such field", tuple.ty));
                let label = format!("expected a field from 1 to {}", fields.len());
                self.fail(error.label(span, label))
            }
        }
    }

    fn index(&mut self, array: Source<'a>, indices: &'a [ast::Expr<'a>], span: Span) -> Expr {
        let array = self.expr(array);
        let hint = "a variable index is a constraint, such as `array_var_int_element(i, xs)`";
        let indices = indices
            .iter()
            .map(|index| self.fixed(index, &Type::INT, hint));
        let indices: Vec<Expr> = indices.collect();
        match &array.ty {
            Type::Array(dimensions, member) if usize::from(*dimensions) == indices.len() => {
                let ty = Type::clone(member);
                typed(ExprKind::Index(Box::new(array), indices), ty, span)
            }
            Type::Array(dimensions, _) => {
                let title = format!("wrong number of indices for `{}`", array.ty);
                let label = format!("expected {dimensions}, found {}", indices.len());
                self.fail(Diagnostic::error(title).label(span, label))
            }
            Type::Never => array,
            _ => self.fail(mismatch("an array", &array)),
        }
    }

    /// Like `expr_of`, with a hint for when a variable stands there.
    fn fixed(&mut self, source: Source<'a>, ty: &Type, hint: &str) -> Expr {
        let expr = self.expr(source);
        if expr.ty == ty.with_inst(Inst::Var) {
            return self.fail(mismatch(&format!("`{ty}`"), &expr).hint(hint));
        }
        self.coerce(expr, ty)
    }

    fn condition(&mut self, source: Source<'a>) -> Expr {
        let hint = "a condition is decided while flattening; to choose by a variable, use \
                    `or_else` or an element constraint";
        self.fixed(source, &Type::BOOL, hint)
    }

    fn conditional(
        &mut self,
        branches: &'a [(ast::Expr<'a>, ast::Expr<'a>)],
        last: Source<'a>,
        span: Span,
    ) -> Expr {
        let (conditions, mut results): (Vec<_>, Vec<_>) = branches
            .iter()
            .map(|(condition, result)| (self.condition(condition), self.expr(result)))
            .unzip();
        results.push(self.expr(last));
        let ty = self.unify(&mut results, "the branches of an `if`");
        let last = results.pop().expect("it was just pushed");
        let branches = conditions.into_iter().zip(results);
        branches.rfold(last, |otherwise, (condition, then)| {
            let kind = ExprKind::If {
                condition: Box::new(condition),
                then: Box::new(then),
                otherwise: Box::new(otherwise),
            };
            typed(kind, ty.clone(), span)
        })
    }

    fn comprehension(
        &mut self,
        indices: &'a [ast::Expr<'a>],
        body: Source<'a>,
        sources: &'a [ast::Generator<'a>],
        span: Span,
    ) -> Expr {
        let mark = self.scope.mark();
        let mut generators = Vec::with_capacity(sources.len());
        for source in sources {
            generators.push(self.generator(source));
            if let Some(filter) = &source.filter {
                generators.push(Generator::Where(self.condition(filter)));
            }
        }
        let comprehension = Comprehension {
            generators,
            indices: self.exprs_of(indices, &Type::INT),
            body: self.expr(body),
        };
        self.scope.release(mark);
        let ty = self.array_of(indices.len().max(1), comprehension.body.ty.clone(), span);
        typed(ExprKind::Comprehension(Box::new(comprehension)), ty, span)
    }

    fn generator(&mut self, generator: &'a ast::Generator<'a>) -> Generator {
        let mut source = self.expr(&generator.source);
        if generator.is_assignment {
            return Generator::Assign(self.scope.bind(generator.name, source.ty.clone()), source);
        }
        let member = match &source.ty {
            &Type::INT_SET => Type::INT,
            Type::Array(_, member) => Type::clone(member),
            Type::Never => {
                source = self.coerce(source, &Type::array(1, Type::Never));
                Type::Never
            }
            _ => {
                self.fail(mismatch("a `par set of int` or an array", &source))
                    .ty
            }
        };
        Generator::In(self.scope.bind(generator.name, member), source)
    }
}

/// The type of a set literal's members, and its own.
fn set_type<'e>(members: impl IntoIterator<Item = &'e Expr>) -> (Type, Type) {
    if members
        .into_iter()
        .any(|member| matches!(member.ty, Type::Float(_)))
    {
        (Type::FLOAT, Type::FloatSet)
    } else {
        (Type::INT, Type::INT_SET)
    }
}
