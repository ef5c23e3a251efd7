//! Short ways of building a syntax tree.

use bumpalo::Bump;
use microzinc_diagnostics::Span;
use microzinc_ir::ast::{
    Declaration, Expr, ExprKind, Function, Item, LetItem, Name, TypeInst, TypeInstKind,
};
use microzinc_types::Type;

#[derive(Clone, Copy)]
pub struct Tree<'a>(pub &'a Bump);

pub fn node(kind: ExprKind) -> Expr {
    Expr {
        kind,
        span: Span::default(),
    }
}

pub fn int<'a>(value: i64) -> Expr<'a> {
    node(ExprKind::Int(value))
}

pub fn name(text: &str) -> Name<'_> {
    Name {
        text,
        span: Span::default(),
    }
}

pub fn named(text: &str) -> Expr<'_> {
    node(ExprKind::Name(text))
}

pub fn constraint(expr: Expr) -> LetItem {
    LetItem::Constraint {
        expr,
        annotations: &[],
    }
}

pub fn declaration<'a>(
    kind: TypeInstKind<'a>,
    text: &'a str,
    definition: Option<Expr<'a>>,
) -> Declaration<'a> {
    let ty = TypeInst {
        kind,
        span: Span::default(),
    };
    Declaration {
        ty,
        name: name(text),
        annotations: &[],
        definition,
    }
}

impl<'a> Tree<'a> {
    pub fn one<T>(self, part: T) -> &'a T {
        self.0.alloc(part)
    }

    pub fn many<T: Copy>(self, parts: &[T]) -> &'a [T] {
        self.0.alloc_slice_copy(parts)
    }

    pub fn plain(self, ty: &Type) -> TypeInstKind<'a> {
        TypeInstKind::Plain(self.one(ty.clone()))
    }

    pub fn variable(self, text: &'a str, low: i64, high: i64) -> &'a Declaration<'a> {
        let domain = self.one(self.range(int(low), int(high)));
        self.one(declaration(
            TypeInstKind::In {
                is_var: true,
                domain,
            },
            text,
            None,
        ))
    }

    pub fn call(self, callee: &'a str, arguments: &[Expr<'a>]) -> Expr<'a> {
        node(ExprKind::Call(name(callee), self.many(arguments)))
    }

    pub fn range(self, low: Expr<'a>, high: Expr<'a>) -> Expr<'a> {
        node(ExprKind::Range(self.one(low), self.one(high)))
    }

    pub fn conditional(self, condition: Expr<'a>, then: Expr<'a>, otherwise: Expr<'a>) -> Expr<'a> {
        node(ExprKind::If(
            self.many(&[(condition, then)]),
            self.one(otherwise),
        ))
    }

    pub fn let_in(self, items: &[LetItem<'a>], body: Expr<'a>) -> Expr<'a> {
        node(ExprKind::Let(self.many(items), self.one(body)))
    }

    pub fn function(
        self,
        text: &'a str,
        parameters: &[(&'a str, Type)],
        result: &Type,
        body: Option<Expr<'a>>,
    ) -> Item<'a> {
        let parameters = parameters
            .iter()
            .map(|(text, ty)| declaration(self.plain(ty), text, None));
        Item::Function(self.one(Function {
            name: name(text),
            parameters: self.0.alloc_slice_fill_iter(parameters),
            result: TypeInst {
                kind: self.plain(result),
                span: Span::default(),
            },
            annotations: &[],
            body,
        }))
    }
}
