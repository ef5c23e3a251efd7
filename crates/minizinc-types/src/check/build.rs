//! Short ways to make nodes of the tree.

use microzinc_diagnostics::Span;

use super::{Checker, Few};
use crate::{
    Binding, Comprehension, Declaration, Domain, Expr, ExprKind, Generator, LetItem, Operator,
    Term, Ty, Type,
};

impl<'a> Expr<'a> {
    pub(super) fn new(kind: ExprKind<'a>, ty: Ty<'a>, span: Span) -> Self {
        Self { kind, ty, span }
    }

    pub(super) fn int(value: i64, span: Span) -> Self {
        Self::new(ExprKind::Int(value), Type::INT, span)
    }

    pub(super) fn bool(value: bool, span: Span) -> Self {
        Self::new(ExprKind::Bool(value), Type::BOOL, span)
    }

    pub(super) fn local(binding: &'a Binding<'a>, span: Span) -> Self {
        Self::new(ExprKind::Local(binding), binding.ty, span)
    }

    /// The same value as one of another enum.
    pub(super) fn typed(self, ty: Ty<'a>) -> Self {
        Self { ty, ..self }
    }

    /// Whether it costs nothing to evaluate again.
    pub(super) fn is_atom(&self) -> bool {
        match self.kind {
            ExprKind::Fix(inner) => inner.is_atom(),
            kind => matches!(
                kind,
                ExprKind::Local(_) | ExprKind::Global(_) | ExprKind::Int(_)
            ),
        }
    }
}

impl<'a> Generator<'a> {
    pub(super) fn over(binding: &'a Binding<'a>, source: Expr<'a>) -> Self {
        Self {
            binding,
            is_assignment: false,
            source,
            filter: None,
        }
    }

    pub(super) fn assigning(binding: &'a Binding<'a>, source: Expr<'a>) -> Self {
        Self {
            is_assignment: true,
            ..Self::over(binding, source)
        }
    }
}

impl<'a> Checker<'a, '_> {
    pub(super) fn boxed(&self, expr: Expr<'a>) -> &'a Expr<'a> {
        self.arena.alloc(expr)
    }

    pub(super) fn keep<T: Copy>(&self, values: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(values)
    }

    /// `expr` as something that may be mentioned twice, which takes a `let` item unless it is an atom.
    pub(super) fn share(
        &mut self,
        name: &'a str,
        expr: Expr<'a>,
        items: &mut Few<LetItem<'a>>,
    ) -> Expr<'a> {
        if expr.is_atom() {
            return expr;
        }
        let binding = self.binding(name, expr.ty, expr.span);
        items.push(LetItem::Declaration(self.arena.alloc(Declaration {
            binding,
            domain: Domain::Any,
            annotations: &[],
            definition: Some(self.boxed(expr)),
        })));
        Expr::local(binding, expr.span)
    }

    pub(super) fn with_items(&self, items: &[LetItem<'a>], body: Expr<'a>) -> Expr<'a> {
        if items.is_empty() {
            return body;
        }
        Expr::new(
            ExprKind::Let(self.keep(items), self.boxed(body)),
            body.ty,
            body.span,
        )
    }

    /// An operation whose result is of type `ty`, but `var` if an operand is.
    pub(super) fn operation(
        &self,
        operator: Operator,
        operands: [Expr<'a>; 2],
        ty: Ty<'a>,
        span: Span,
    ) -> Expr<'a> {
        let [left, right] = &*self.arena.alloc(operands);
        let ty = self.types.with_var(ty, left.ty.is_var || right.ty.is_var);
        Expr::new(ExprKind::Binary(operator, left, right), ty, span)
    }

    /// The set of integers from `low` to `high`.
    pub(super) fn int_range(&self, low: Expr<'a>, high: Expr<'a>) -> Expr<'a> {
        self.operation(
            Operator::Range,
            [low, high],
            self.types.set(low.ty),
            high.span,
        )
    }

    /// An integer, or a member of an enum, moved by a constant.
    pub(super) fn shifted(&self, expr: Expr<'a>, by: i64) -> Expr<'a> {
        match expr.kind {
            ExprKind::Int(value) if value.unsigned_abs() == i64::MAX as u64 => expr,
            _ if by == 0 => expr,
            _ => self.added(expr, Expr::int(by, expr.span)).typed(expr.ty),
        }
    }

    /// The sum of two integers, of which the second is `par`.
    pub(super) fn added(&self, left: Expr<'a>, right: Expr<'a>) -> Expr<'a> {
        let terms = [left, right].map(|expr| Term {
            is_negated: false,
            expr,
        });
        let ty = self.types.with_var(Type::INT, left.ty.is_var);
        Expr::new(ExprKind::Sum(self.keep(&terms)), ty, left.span)
    }

    pub(super) fn conjunction(&self, parts: &[Expr<'a>], span: Span) -> Expr<'a> {
        self.connective(ExprKind::And, parts, span)
    }

    pub(super) fn disjunction(&self, parts: &[Expr<'a>], span: Span) -> Expr<'a> {
        self.connective(ExprKind::Or, parts, span)
    }

    fn connective(
        &self,
        kind: fn(&'a [Expr<'a>]) -> ExprKind<'a>,
        parts: &[Expr<'a>],
        span: Span,
    ) -> Expr<'a> {
        if let [only] = parts {
            return *only;
        }
        let ty = self
            .types
            .with_var(Type::BOOL, parts.iter().any(|part| part.ty.is_var));
        Expr::new(kind(self.keep(parts)), ty, span)
    }

    /// A comprehension, which is indexed if there are `indices`.
    pub(super) fn collected(
        &self,
        indices: &[Expr<'a>],
        body: Expr<'a>,
        generators: &[Generator<'a>],
        span: Span,
    ) -> Expr<'a> {
        let ty = match indices {
            [] => self.types.list(body.ty),
            _ => self
                .types
                .array(indices.iter().map(|index| index.ty), body.ty),
        };
        let comprehension = self.arena.alloc(Comprehension {
            indices: self.keep(indices),
            body,
            generators: self.keep(generators),
        });
        Expr::new(ExprKind::Comprehension(comprehension), ty, span)
    }

    /// The members of an array under new index sets.
    pub(super) fn reshaped(
        &self,
        index_sets: &[Expr<'a>],
        members: Expr<'a>,
        span: Span,
    ) -> Expr<'a> {
        let index = |set: &Expr<'a>| set.ty.member().filter(|ty| ty.is_integer());
        let indices = index_sets.iter().map(|set| index(set).unwrap_or(Type::INT));
        let ty = self
            .types
            .array(indices, members.ty.member().unwrap_or(Type::BOTTOM));
        Expr::new(
            ExprKind::Reshape(self.keep(index_sets), self.boxed(members)),
            ty,
            span,
        )
    }

    /// The fields of a tuple or record, each as an expression.
    pub(super) fn fields_of(&self, structure: Expr<'a>) -> Few<Expr<'a>> {
        let structure = self.boxed(structure);
        let fields = (0..).zip(structure.ty.fields().unwrap_or_default());
        (fields.map(|(at, ty)| Expr::new(ExprKind::Field(structure, at), ty, structure.span)))
            .collect()
    }

    pub(super) fn absent(&self, span: Span) -> Expr<'a> {
        Expr::new(
            ExprKind::Absent,
            self.types.with_opt(Type::BOTTOM, true),
            span,
        )
    }

    /// In an output, a variable's value in place of the variable.
    pub(super) fn as_seen(&self, expr: Expr<'a>) -> Expr<'a> {
        if !self.scope.is_output || !expr.ty.has_var() {
            return expr;
        }
        Expr::new(
            ExprKind::Fix(self.boxed(expr)),
            self.types.fixed(expr.ty),
            expr.span,
        )
    }
}
