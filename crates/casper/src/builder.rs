//! Makes MicroZinc that points at one place in the source.

use bumpalo::Bump;
use microzinc_diagnostics::Span;
use microzinc_ir::ast::{
    Declaration, Expr, ExprKind, Function, Generator, Item, LetItem, Name, TypeInst, TypeInstKind,
};
use microzinc_types::Type;

use crate::Question;
use crate::ty::Ty;

#[derive(Clone, Copy)]
pub struct Builder<'a> {
    pub arena: &'a Bump,
    pub span: Span,
}

impl<'a> Builder<'a> {
    pub fn expr(self, kind: ExprKind<'a>) -> Expr<'a> {
        let span = self.span;
        Expr { kind, span }
    }

    fn name(self, text: &'a str) -> Name<'a> {
        let span = self.span;
        Name { text, span }
    }

    pub fn slice<T: Copy>(self, members: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(members)
    }

    pub fn int(self, value: i64) -> Expr<'a> {
        self.expr(ExprKind::Int(value))
    }

    pub fn bool(self, value: bool) -> Expr<'a> {
        self.expr(ExprKind::Bool(value))
    }

    pub fn string(self, text: &str) -> Expr<'a> {
        self.expr(ExprKind::String(self.arena.alloc_str(text)))
    }

    pub fn reference(self, name: &'a str) -> Expr<'a> {
        self.expr(ExprKind::Name(name))
    }

    pub fn list(self, members: &[Expr<'a>]) -> Expr<'a> {
        self.expr(ExprKind::List(self.slice(members)))
    }

    pub fn tuple(self, fields: &[Expr<'a>]) -> Expr<'a> {
        self.expr(ExprKind::Tuple(self.slice(fields)))
    }

    /// Counting from 1.
    pub fn field(self, tuple: Expr<'a>, position: u32) -> Expr<'a> {
        self.expr(ExprKind::Field(self.arena.alloc(tuple), position))
    }

    pub fn range(self, low: Expr<'a>, high: Expr<'a>) -> Expr<'a> {
        self.expr(ExprKind::Range(
            self.arena.alloc(low),
            self.arena.alloc(high),
        ))
    }

    /// Counting from 1.
    pub fn index(self, list: Expr<'a>, index: Expr<'a>) -> Expr<'a> {
        self.expr(ExprKind::Index(
            self.arena.alloc(list),
            self.slice(&[index]),
        ))
    }

    pub fn call(self, name: &'a str, arguments: &[Expr<'a>]) -> Expr<'a> {
        self.expr(ExprKind::Call(self.name(name), self.slice(arguments)))
    }

    /// The annotation that says how data of a type is read and shown.
    pub fn shape(self, ty: &Ty<'_>) -> Expr<'a> {
        self.call("shape", &[self.string(&ty.shape().to_string())])
    }

    /// The host's whole answer.
    pub fn ask(self, question: Question<'_>, arguments: &[Expr<'a>]) -> Expr<'a> {
        self.call("ask", &[self.string(question.word()), self.list(arguments)])
    }

    /// The host's answer of one integer.
    pub fn ask_int(self, question: Question<'_>, arguments: &[Expr<'a>]) -> Expr<'a> {
        self.index(self.ask(question, arguments), self.int(1))
    }

    pub fn branch(self, cases: &[(Expr<'a>, Expr<'a>)], otherwise: Expr<'a>) -> Expr<'a> {
        self.expr(ExprKind::If(self.slice(cases), self.arena.alloc(otherwise)))
    }

    /// The alternative that has a number, from 1. No other is evaluated.
    pub fn select(self, number: Expr<'a>, alternatives: &[Expr<'a>]) -> Expr<'a> {
        let (&last, others) = alternatives.split_last().expect("there is one");
        let case = |(&expr, own)| (self.call("eq", &[number, self.int(own)]), expr);
        match others {
            [] => last,
            _ => self.branch(&Vec::from_iter(others.iter().zip(1..).map(case)), last),
        }
    }

    pub fn comprehension(self, name: &'a str, source: Expr<'a>, body: Expr<'a>) -> Expr<'a> {
        let generator = Generator {
            name: self.name(name),
            is_assignment: false,
            source,
            filter: None,
        };
        self.expr(ExprKind::Comprehension {
            indices: &[],
            body: self.arena.alloc(body),
            generators: self.slice(&[generator]),
        })
    }

    pub fn let_in(self, items: &[LetItem<'a>], body: Expr<'a>) -> Expr<'a> {
        match items {
            [] => body,
            _ => self.expr(ExprKind::Let(self.slice(items), self.arena.alloc(body))),
        }
    }

    /// A predicate that posts each of these in turn.
    pub fn sequence(self, steps: &[Expr<'a>]) -> Expr<'a> {
        let annotations = &[];
        let items = steps
            .iter()
            .map(|&expr| LetItem::Constraint { expr, annotations });
        self.let_in(&items.collect::<Vec<_>>(), self.expr(ExprKind::Root))
    }

    /// Without a type, it has that of its definition.
    pub fn declaration(
        self,
        name: &'a str,
        ty: Option<Type>,
        definition: Option<Expr<'a>>,
    ) -> Declaration<'a> {
        Declaration {
            ty: self.type_inst(ty),
            name: self.name(name),
            annotations: &[],
            definition,
        }
    }

    pub fn function(
        self,
        name: &'a str,
        parameters: &[Declaration<'a>],
        result: Type,
        body: Expr<'a>,
    ) -> Item<'a> {
        Item::Function(self.arena.alloc(Function {
            name: self.name(name),
            parameters: self.slice(parameters),
            result: self.type_inst(Some(result)),
            annotations: &[],
            body: Some(body),
        }))
    }

    fn type_inst(self, ty: Option<Type>) -> TypeInst<'a> {
        let plain = |ty| TypeInstKind::Plain(self.arena.alloc(ty));
        let (kind, span) = (ty.map_or(TypeInstKind::Inferred, plain), self.span);
        TypeInst { kind, span }
    }
}
