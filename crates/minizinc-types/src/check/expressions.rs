//! Each kind of expression goes to the module that knows it; conditionals are here.

use microzinc_diagnostics::Span;
use microzinc_minizinc_syntax::ast::{self, ExprKind as Syntax};

use super::{Checker, Few, Result};
use crate::{Expr, ExprKind, Kind, Ty, Type};

impl<'a> Checker<'a, '_> {
    pub(super) fn expr(&mut self, syntax: &ast::Expr<'a>) -> Result<Expr<'a>> {
        self.deeper(syntax.span, |checker| checker.dispatch(syntax))
    }

    /// Checks them all, even after an error in one.
    pub(super) fn exprs<'e>(
        &mut self,
        syntax: impl IntoIterator<Item = &'e ast::Expr<'a>>,
    ) -> Result<Few<Expr<'a>>>
    where
        'a: 'e,
    {
        let (mut exprs, mut outcome) = (Few::new(), Ok(()));
        for syntax in syntax {
            outcome = outcome.and(self.expr(syntax).map(|expr| exprs.push(expr)));
        }
        outcome.map(|()| exprs)
    }

    fn dispatch(&mut self, syntax: &ast::Expr<'a>) -> Result<Expr<'a>> {
        let span = syntax.span;
        let leaf = |kind, ty| Ok(Expr::new(kind, ty, span));
        match syntax.kind {
            Syntax::Bool(value) => leaf(ExprKind::Bool(value), Type::BOOL),
            Syntax::Int(value) => leaf(ExprKind::Int(value), Type::INT),
            Syntax::Float(value) => leaf(ExprKind::Float(value), Type::FLOAT),
            Syntax::String(text) => leaf(ExprKind::String(text), Type::STRING),
            Syntax::Ints(values) => leaf(ExprKind::Ints(values), self.types.list(Type::INT)),
            Syntax::Floats(values) => leaf(ExprKind::Floats(values), self.types.list(Type::FLOAT)),
            Syntax::Anonymous => {
                self.note_opaque();
                leaf(ExprKind::Anonymous, self.types.with_var(Type::BOTTOM, true))
            }
            Syntax::Absent => Ok(self.absent(span)),
            Syntax::Name(name) => self.name(name, span),
            Syntax::Interpolation(parts) => self.interpolation(parts, span),
            Syntax::List(members) => self.list(members, span),
            Syntax::Keyed(keys, members) => self.keyed(keys, members, span),
            Syntax::Matrix(matrix) => self.matrix(matrix, span),
            Syntax::Set(members) => self.set(members, span),
            Syntax::Tuple(fields) => self.tuple(fields, span),
            Syntax::Record(fields) => self.record(fields, span),
            Syntax::Comprehension(whole) => self.comprehension(whole, None, span),
            Syntax::Index(array, indices) => self.index(array, indices, span),
            Syntax::Field(whole, name) => self
                .expr(whole)
                .and_then(|whole| self.field(whole, name, span)),
            Syntax::Unary(op, operand) => self
                .expr(operand)
                .and_then(|operand| self.unary(op, operand, span)),
            Syntax::Chain(first, links) => self.chain(first, links, span),
            Syntax::Range(op, low, high) => self.written_range(op, low, high, span),
            Syntax::Call(call) => self.call(call, span),
            Syntax::If(branches, otherwise) => self.conditional(branches, otherwise, span),
            Syntax::Let(items, body) => self.enclosed(|checker| checker.let_in(items, body, span)),
            Syntax::Annotated(subject, annotations) => self.annotated(subject, annotations, span),
        }
    }

    fn conditional(
        &mut self,
        syntax: &[(ast::Expr<'a>, ast::Expr<'a>)],
        otherwise: Option<&ast::Expr<'a>>,
        span: Span,
    ) -> Result<Expr<'a>> {
        let mut branches = Few::new();
        for (condition, branch) in syntax {
            let (condition, branch) = (self.expr_as(condition, Type::VAR_BOOL), self.expr(branch));
            branches.push((condition?, branch?));
        }
        let otherwise = match otherwise {
            Some(otherwise) => self.expr(otherwise)?,
            None => {
                let ty = self.common_type(branches.iter().map(|branch| branch.1))?;
                self.neutral(ty, span)?
            }
        };
        self.choice(&branches, otherwise, span)
    }

    /// The `else` branch that is left out.
    fn neutral(&mut self, ty: Ty<'a>, span: Span) -> Result<Expr<'a>> {
        match ty.kind {
            Kind::Bool => Ok(Expr::bool(true, span)),
            Kind::String => Ok(Expr::new(ExprKind::String(""), Type::STRING, span)),
            Kind::Ann => self.library_call("empty_annotation", &[], span),
            Kind::Array(..) => Ok(Expr::new(
                ExprKind::List(&[]),
                self.types.list(Type::BOTTOM),
                span,
            )),
            _ => self.fail(
                span,
                format!("an `if` that gives `{}` needs an `else`", self.show(ty)),
            ),
        }
    }

    pub(super) fn choice(
        &mut self,
        branches: &[(Expr<'a>, Expr<'a>)],
        otherwise: Expr<'a>,
        span: Span,
    ) -> Result<Expr<'a>> {
        let mut ty = self.common_type(branches.iter().map(|branch| branch.1).chain([otherwise]))?;
        if let Some((condition, _)) = branches.iter().find(|(condition, _)| condition.ty.is_var) {
            ty = self.chosen_by_variable(ty, "condition", condition.span)?;
        }
        let branches: Few<_> = branches
            .iter()
            .map(|&(condition, branch)| (condition, self.convert(branch, ty)))
            .collect();
        let otherwise = self.convert(otherwise, ty);
        Ok(Expr::new(
            ExprKind::If(self.keep(&branches), self.boxed(otherwise)),
            ty,
            span,
        ))
    }

    /// The type of a value that a variable condition or index picks among values of type `ty`.
    pub(super) fn chosen_by_variable(
        &mut self,
        ty: Ty<'a>,
        chooser: &str,
        span: Span,
    ) -> Result<Ty<'a>> {
        if !ty.is_varifiable() {
            let title = format!("this {chooser} is `var`, but `{}` cannot be", self.show(ty));
            return self.fail(span, title);
        }
        Ok(self.types.varified(ty))
    }

    /// `if occurs(a) /\ … then value else <> endif`.
    pub(super) fn if_occurs(
        &mut self,
        optionals: &[Expr<'a>],
        value: Expr<'a>,
    ) -> Result<Expr<'a>> {
        let span = value.span;
        let conditions = optionals
            .iter()
            .map(|&it| self.library_call("occurs", &[it], span));
        let conditions = conditions.collect::<Result<Few<_>>>()?;
        self.choice(
            &[(self.conjunction(&conditions, span), value)],
            self.absent(span),
            span,
        )
    }
}
