//! Makes MicroZinc's nodes, each with the place in the model that it comes from.

use std::cell::Cell;

use bumpalo::Bump;
use microzinc_diagnostics::Span;
use microzinc_ir::ast::{
    Declaration, Expr, ExprKind, Generator, LetItem, Name, TypeInst, TypeInstKind,
};
use microzinc_types::Type;

#[derive(Clone, Copy)]
pub struct Builder<'a> {
    pub arena: &'a Bump,
    pub span: Span,
    /// The last number that was put on a name.
    numbered: &'a Cell<u64>,
}

impl<'a> Builder<'a> {
    /// A builder whose own names differ from all of `taken`.
    pub fn new<'t>(arena: &'a Bump, taken: impl Iterator<Item = &'t str>) -> Self {
        let numbers = taken.filter_map(|name| name.rsplit_once('_')?.1.parse::<u32>().ok());
        Self {
            arena,
            span: Span::default(),
            numbered: arena.alloc(Cell::new(numbers.max().map_or(0, u64::from))),
        }
    }

    pub fn at(self, span: Span) -> Self {
        Self { span, ..self }
    }

    /// A name that nothing else in the program has, and that hides no built-in.
    pub fn fresh(self, stem: &str) -> Name<'a> {
        self.numbered.set(self.numbered.get() + 1);
        let stem = if stem.contains('\'') { "t" } else { stem };
        let text = bumpalo::format!(in self.arena, "{stem}_{}", self.numbered.get());
        self.name(text.into_bump_str())
    }

    pub fn name(self, text: &'a str) -> Name<'a> {
        let span = self.span;
        Name { text, span }
    }

    pub fn slice<T: Copy>(self, members: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(members)
    }

    pub fn expr(self, kind: ExprKind<'a>) -> Expr<'a> {
        let span = self.span;
        Expr { kind, span }
    }

    pub fn root(self) -> Expr<'a> {
        self.expr(ExprKind::Root)
    }

    pub fn bool(self, value: bool) -> Expr<'a> {
        self.expr(ExprKind::Bool(value))
    }

    pub fn int(self, value: i64) -> Expr<'a> {
        self.expr(ExprKind::Int(value))
    }

    pub fn string(self, text: &str) -> Expr<'a> {
        self.expr(ExprKind::String(self.arena.alloc_str(text)))
    }

    pub fn reference(self, name: &'a str) -> Expr<'a> {
        self.expr(ExprKind::Name(name))
    }

    pub fn range(self, first: Expr<'a>, last: Expr<'a>) -> Expr<'a> {
        let [first, last] = &*self.arena.alloc([first, last]);
        self.expr(ExprKind::Range(first, last))
    }

    pub fn set(self, members: &[Expr<'a>]) -> Expr<'a> {
        self.expr(ExprKind::Set(self.slice(members)))
    }

    pub fn list(self, members: &[Expr<'a>]) -> Expr<'a> {
        self.expr(ExprKind::List(self.slice(members)))
    }

    pub fn tuple(self, fields: &[Expr<'a>]) -> Expr<'a> {
        self.expr(ExprKind::Tuple(self.slice(fields)))
    }

    /// A tuple's field, counted from 0.
    pub fn field(self, tuple: Expr<'a>, at: usize) -> Expr<'a> {
        self.expr(ExprKind::Field(self.arena.alloc(tuple), at as u32 + 1))
    }

    pub fn index(self, array: Expr<'a>, indices: &[Expr<'a>]) -> Expr<'a> {
        let array = self.arena.alloc(array);
        self.expr(ExprKind::Index(array, self.slice(indices)))
    }

    pub fn reshape(self, index_sets: &[Expr<'a>], members: Expr<'a>) -> Expr<'a> {
        self.expr(ExprKind::Reshape {
            index_sets: self.slice(index_sets),
            members: self.arena.alloc(members),
        })
    }

    /// `members` under the index sets of `model`, which is a name.
    pub fn reshape_like(self, model: Expr<'a>, dimensions: usize, members: Expr<'a>) -> Expr<'a> {
        let index_set = |dimension| self.call("index_set", &[model, self.int(dimension as i64)]);
        let index_sets: Vec<_> = (1..=dimensions).map(index_set).collect();
        self.reshape(&index_sets, members)
    }

    pub fn call(self, name: &'a str, arguments: &[Expr<'a>]) -> Expr<'a> {
        self.expr(ExprKind::Call(self.name(name), self.slice(arguments)))
    }

    pub fn not(self, operand: Expr<'a>) -> Expr<'a> {
        match operand.kind {
            ExprKind::Bool(value) => self.bool(!value),
            _ => self.call("not", &[operand]),
        }
    }

    /// The operand if `truth`, and otherwise its negation.
    pub fn signed(self, operand: Expr<'a>, truth: bool) -> Expr<'a> {
        if truth { operand } else { self.not(operand) }
    }

    /// The lazy conjunction of Booleans.
    pub fn and(self, operands: &[Expr<'a>]) -> Expr<'a> {
        match operands {
            [] => self.bool(true),
            [only] => *only,
            _ => self.call("and_then", operands),
        }
    }

    /// The lazy disjunction of Booleans.
    pub fn or(self, operands: &[Expr<'a>]) -> Expr<'a> {
        match operands {
            [] => self.bool(false),
            [only] => *only,
            _ => self.call("or_else", operands),
        }
    }

    pub fn otherwise(self, attempt: Expr<'a>, fallback: Expr<'a>) -> Expr<'a> {
        self.call("otherwise", &[attempt, fallback])
    }

    pub fn abort(self, message: &str) -> Expr<'a> {
        self.call("abort", &[self.string(message)])
    }

    pub fn undefined(self, reason: &str) -> Expr<'a> {
        self.call("undefined", &[self.string(reason)])
    }

    pub fn branch(self, condition: Expr<'a>, then: Expr<'a>, otherwise: Expr<'a>) -> Expr<'a> {
        self.cases(&[(condition, then)], otherwise)
    }

    pub fn cases(self, cases: &[(Expr<'a>, Expr<'a>)], otherwise: Expr<'a>) -> Expr<'a> {
        if cases.is_empty() {
            return otherwise;
        }
        self.expr(ExprKind::If(self.slice(cases), self.arena.alloc(otherwise)))
    }

    pub fn let_in(self, items: &[LetItem<'a>], body: Expr<'a>) -> Expr<'a> {
        if items.is_empty() {
            return body;
        }
        self.expr(ExprKind::Let(self.slice(items), self.arena.alloc(body)))
    }

    /// `body` of a value that it may use many times, but that is evaluated once.
    pub fn with(self, value: Expr<'a>, body: impl FnOnce(Expr<'a>) -> Expr<'a>) -> Expr<'a> {
        if is_atom(value) {
            return body(value);
        }
        let (item, name) = self.declare("t", self.inferred(), Some(value));
        self.let_in(&[item], body(name))
    }

    /// The value with exactly this type, of which its own is a subtype.
    pub fn cast(self, value: Expr<'a>, ty: Type) -> Expr<'a> {
        let (item, name) = self.declare("t", self.plain(ty), Some(value));
        self.let_in(&[item], name)
    }

    /// A predicate that posts each of these.
    pub fn all(self, constraints: &[Expr<'a>]) -> Expr<'a> {
        if let [only] = constraints {
            return *only;
        }
        let items: Vec<_> = constraints.iter().map(|&c| constraint(c)).collect();
        self.let_in(&items, self.root())
    }

    /// `[body(x) | x in source]`.
    pub fn each(self, source: Expr<'a>, body: impl FnOnce(Expr<'a>) -> Expr<'a>) -> Expr<'a> {
        let generator = Generator {
            name: self.fresh("x"),
            is_assignment: false,
            source,
            filter: None,
        };
        let body = body(self.reference(generator.name.text));
        self.comprehension(&[], body, &[generator])
    }

    /// An array like `array`, with `body` of each member.
    pub fn map(
        self,
        array: Expr<'a>,
        dimensions: usize,
        body: impl FnOnce(Expr<'a>) -> Expr<'a>,
    ) -> Expr<'a> {
        self.with(array, |array| {
            self.reshape_like(array, dimensions, self.each(array, body))
        })
    }

    pub fn comprehension(
        self,
        indices: &[Expr<'a>],
        body: Expr<'a>,
        generators: &[Generator<'a>],
    ) -> Expr<'a> {
        self.expr(ExprKind::Comprehension {
            indices: self.slice(indices),
            body: self.arena.alloc(body),
            generators: self.slice(generators),
        })
    }

    pub fn type_inst(self, kind: TypeInstKind<'a>) -> TypeInst<'a> {
        let span = self.span;
        TypeInst { kind, span }
    }

    pub fn inferred(self) -> TypeInst<'a> {
        self.type_inst(TypeInstKind::Inferred)
    }

    /// A type without domains. The arena drops nothing, so only types that own nothing go in it.
    pub fn plain(self, ty: Type) -> TypeInst<'a> {
        self.type_inst(match &ty {
            Type::Array(dimensions, member) => TypeInstKind::Array {
                index_sets: (self.arena).alloc_slice_fill_copy(usize::from(*dimensions), None),
                member: self.arena.alloc(self.plain((**member).clone())),
            },
            Type::Tuple(fields) => {
                let fields = fields.iter().map(|field| self.plain(field.clone()));
                TypeInstKind::Tuple(self.arena.alloc_slice_fill_iter(fields))
            }
            _ => TypeInstKind::Plain(self.arena.alloc(ty)),
        })
    }

    /// A declaration under a fresh name, and a reference to it.
    pub fn declare(
        self,
        stem: &str,
        ty: TypeInst<'a>,
        definition: Option<Expr<'a>>,
    ) -> (LetItem<'a>, Expr<'a>) {
        let name = self.fresh(stem);
        let declaration = self.arena.alloc(declaration(name, ty, definition));
        (LetItem::Declaration(declaration), self.reference(name.text))
    }
}

pub fn declaration<'a>(
    name: Name<'a>,
    ty: TypeInst<'a>,
    definition: Option<Expr<'a>>,
) -> Declaration<'a> {
    Declaration {
        ty,
        name,
        annotations: &[],
        definition,
    }
}

pub fn constraint(expr: Expr<'_>) -> LetItem<'_> {
    let annotations = &[];
    LetItem::Constraint { expr, annotations }
}

/// Whether evaluating it again costs nothing.
pub fn is_atom(expr: Expr<'_>) -> bool {
    use ExprKind::{Bool, Float, Int, Name, String};
    matches!(expr.kind, Bool(_) | Int(_) | Float(_) | String(_) | Name(_))
}
