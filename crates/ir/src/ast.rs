//! MicroZinc as it is written, in an arena.
//!
//! In text an argument is a value, but in this tree any expression may stand anywhere: a front
//! end nests as it likes, and the printer names what is nested. Evaluation is strict and from
//! left to right.

use microzinc_diagnostics::Span;
use microzinc_types::Type;
use microzinc_values::Datum;

#[derive(Clone, Debug, Default)]
pub struct Program<'a> {
    pub items: Vec<Item<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub enum Item<'a> {
    /// A function, or a predicate if its result is `pred`.
    Function(&'a Function<'a>),
    /// `annotation name(…);`, as a function to `ann` without a body.
    Annotation(&'a Function<'a>),
    /// A value that every function sees, evaluated once before `main`, after those that it
    /// needs. Without a definition it is data if it is `par`, and a decision if it is `var`.
    Global(&'a Declaration<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Function<'a> {
    pub name: Name<'a>,
    pub parameters: &'a [Declaration<'a>],
    pub result: TypeInst<'a>,
    /// `cache_result`, `output_item` and `source_name("…")` are for the compiler; the others go
    /// on the constraints that a call posts.
    pub annotations: &'a [Expr<'a>],
    pub body: Option<Expr<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Declaration<'a> {
    pub ty: TypeInst<'a>,
    pub name: Name<'a>,
    /// `output`, `output_only` and `shape("…")` are for the compiler; the others go on the
    /// declared variables.
    pub annotations: &'a [Expr<'a>],
    pub definition: Option<Expr<'a>>,
}

/// A type, with the domains and index sets that are checked at run time.
#[derive(Clone, Copy, Debug)]
pub struct TypeInst<'a> {
    pub kind: TypeInstKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum TypeInstKind<'a> {
    /// `any`: the type of the definition.
    Inferred,
    /// A type with no domain or index set in it.
    Plain(&'a Type),
    /// `var 1..n`, `par 0.0..1.0`: a member of a set.
    In {
        is_var: bool,
        domain: &'a Expr<'a>,
    },
    /// `var set of 1..n`: a subset of a set.
    SubsetOf {
        is_var: bool,
        domain: &'a Expr<'a>,
    },
    /// An index set of `None` is written `int`.
    Array {
        index_sets: &'a [Option<Expr<'a>>],
        member: &'a TypeInst<'a>,
    },
    Tuple(&'a [TypeInst<'a>]),
}

#[derive(Clone, Copy, Debug)]
pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum ExprKind<'a> {
    Root,
    Bool(bool),
    /// `infinity` is the greatest integer, and becomes the infinite float when it is coerced.
    Int(i64),
    Float(f64),
    String(&'a str),
    /// A large literal that a front end has read in one piece, with its type.
    Constant(&'a Datum, &'a Type),
    /// A local value, a global one, or an annotation without arguments.
    Name(&'a str),
    Range(&'a Expr<'a>, &'a Expr<'a>),
    Set(&'a [Expr<'a>]),
    Tuple(&'a [Expr<'a>]),
    /// `[a, b, c]`, indexed from 1.
    List(&'a [Expr<'a>]),
    /// `array2d(rows, columns, members)`: any array under new index sets, in constant time.
    Reshape {
        index_sets: &'a [Expr<'a>],
        members: &'a Expr<'a>,
    },
    /// A tuple's field, counted from 1.
    Field(&'a Expr<'a>, u32),
    Index(&'a Expr<'a>, &'a [Expr<'a>]),
    /// A call of the program's own function or annotation of that name, or else of a form, a
    /// built-in or a FlatZinc built-in.
    ///
    /// The forms are `forall_root`, `and_then`, `or_else` and `otherwise`: see
    /// [`crate::checked::ExprKind`]. A FlatZinc built-in needs no declaration. It is a `var bool`
    /// function, and if it defines its last argument, a call without that one gives it.
    Call(Name<'a>, &'a [Expr<'a>]),
    /// Conditions with their branches, and the `else` branch.
    If(&'a [(Expr<'a>, Expr<'a>)], &'a Expr<'a>),
    Let(&'a [LetItem<'a>], &'a Expr<'a>),
    /// `indices` is empty unless the comprehension is indexed.
    Comprehension {
        indices: &'a [Expr<'a>],
        body: &'a Expr<'a>,
        generators: &'a [Generator<'a>],
    },
}

#[derive(Clone, Copy, Debug)]
pub enum LetItem<'a> {
    Declaration(&'a Declaration<'a>),
    /// The expression is a `pred` or a Boolean. The annotation `binding` keeps the constraint
    /// even if the `let`'s result is unused; the others go on what it posts.
    Constraint {
        expr: Expr<'a>,
        annotations: &'a [Expr<'a>],
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Generator<'a> {
    pub name: Name<'a>,
    /// Whether it is `name = source` rather than `name in source`, a set or any array.
    pub is_assignment: bool,
    pub source: Expr<'a>,
    pub filter: Option<Expr<'a>>,
}
