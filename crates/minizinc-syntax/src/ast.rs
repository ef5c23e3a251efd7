//! MiniZinc as it is written, in an arena.

use microzinc_diagnostics::Span;

use crate::Op;

/// An identifier without its quotes, or a quoted operator in its ASCII spelling.
#[derive(Clone, Copy, Debug)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum Item<'a> {
    Include(Name<'a>),
    Declaration(&'a Declaration<'a>),
    /// The definition is an expression such as `{A, B} ++ C(1..3)`.
    Enum(&'a Declaration<'a>),
    Synonym(Name<'a>, &'a TypeInst<'a>),
    Assignment(Name<'a>, &'a Expr<'a>),
    Constraint(&'a Expr<'a>),
    Function(&'a Function<'a>),
    Solve(&'a Solve<'a>),
    Output {
        section: Option<&'a Expr<'a>>,
        text: &'a Expr<'a>,
    },
}

/// A variable or a parameter. A parameter's definition is its default, and its name may be `_`.
#[derive(Clone, Copy, Debug)]
pub struct Declaration<'a> {
    pub ty: TypeInst<'a>,
    pub name: Name<'a>,
    pub annotations: &'a [Expr<'a>],
    pub definition: Option<&'a Expr<'a>>,
}

/// A function, predicate, test or annotation.
#[derive(Clone, Copy, Debug)]
pub struct Function<'a> {
    pub name: Name<'a>,
    pub parameters: &'a [Declaration<'a>],
    /// `ann: name` after the parameters, which receives the annotations of the call.
    pub capture: Option<Name<'a>>,
    pub result: TypeInst<'a>,
    pub annotations: &'a [Expr<'a>],
    pub body: Option<&'a Expr<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Solve<'a> {
    pub goal: Goal<'a>,
    pub annotations: &'a [Expr<'a>],
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum Goal<'a> {
    Satisfy,
    Minimize(Expr<'a>),
    Maximize(Expr<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct TypeInst<'a> {
    pub kind: TypeKind<'a>,
    pub inst: Inst,
    pub is_opt: bool,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inst {
    Unstated,
    Par,
    Var,
    /// `any $T`.
    Any,
}

#[derive(Clone, Copy, Debug)]
pub enum TypeKind<'a> {
    Bool,
    Int,
    Float,
    String,
    Ann,
    /// `any`, or `_` for an index: the type of the definition.
    Inferred,
    /// `$T` or `$$E`, with its dollars.
    Variable(&'a str),
    /// A set of values, or the name of a synonym.
    Domain(&'a Expr<'a>),
    Set {
        member: &'a TypeInst<'a>,
        cardinality: Option<&'a Expr<'a>>,
    },
    Array(&'a [Dimension<'a>], &'a TypeInst<'a>),
    List(&'a TypeInst<'a>),
    Tuple(&'a [TypeInst<'a>]),
    Record(&'a [(Name<'a>, TypeInst<'a>)]),
    /// `++` between tuple types or record types.
    Concat(&'a [TypeInst<'a>]),
}

/// An array's index type. With a name, as in `array[i in 1..n]`, the members' type can use it.
#[derive(Clone, Copy, Debug)]
pub struct Dimension<'a> {
    pub name: Option<Name<'a>>,
    pub ty: TypeInst<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum ExprKind<'a> {
    Bool(bool),
    /// `infinity` is `i64::MAX`.
    Int(i64),
    Float(f64),
    String(&'a str),
    /// Strings and the expressions between them, in turn.
    Interpolation(&'a [Expr<'a>]),
    Absent,
    Anonymous,
    Name(&'a str),

    List(&'a [Expr<'a>]),
    /// A list of integer literals alone.
    Ints(&'a [i64]),
    Floats(&'a [f64]),
    /// `[key: member, …]`: the keys, one for each member or for the first alone, and the list.
    Keyed(&'a [Expr<'a>], &'a Expr<'a>),
    Matrix(&'a Matrix<'a>),
    Set(&'a [Expr<'a>]),
    Tuple(&'a [Expr<'a>]),
    Record(&'a [(Name<'a>, Expr<'a>)]),
    Comprehension(&'a Comprehension<'a>),

    Index(&'a Expr<'a>, &'a [Expr<'a>]),
    /// A record's field, or a tuple's by its digits.
    Field(&'a Expr<'a>, &'a Name<'a>),
    Unary(Op, &'a Expr<'a>),
    /// Operators of one precedence, from left to right: a long sum is not a deep tree.
    Chain(&'a Expr<'a>, &'a [Link<'a>]),
    /// `..` or one of its open forms, with the ends that are written.
    Range(Op, Option<&'a Expr<'a>>, Option<&'a Expr<'a>>),
    Call(&'a Call<'a>),
    If(&'a [(Expr<'a>, Expr<'a>)], Option<&'a Expr<'a>>),
    Let(&'a [LetItem<'a>], &'a Expr<'a>),
    Annotated(&'a Expr<'a>, &'a [Expr<'a>]),
}

#[derive(Clone, Copy, Debug)]
pub struct Link<'a> {
    pub op: Op,
    pub operand: Expr<'a>,
}

/// `[| … |]`, in two dimensions or three.
#[derive(Clone, Copy, Debug)]
pub struct Matrix<'a> {
    pub sizes: &'a [usize],
    /// Empty unless the literal has them.
    pub row_keys: &'a [Expr<'a>],
    pub column_keys: &'a [Expr<'a>],
    pub members: Expr<'a>,
}

/// A generator call has become a call with one comprehension for its argument.
#[derive(Clone, Copy, Debug)]
pub struct Call<'a> {
    pub name: Name<'a>,
    /// Whether it is `name⁻¹(…)`.
    pub is_inverse: bool,
    pub arguments: &'a [Expr<'a>],
    /// The names of the last arguments, for those that have one.
    pub labels: &'a [Name<'a>],
}

#[derive(Clone, Copy, Debug)]
pub struct Comprehension<'a> {
    pub is_set: bool,
    pub key: Option<Expr<'a>>,
    pub body: Expr<'a>,
    pub generators: &'a [Generator<'a>],
}

#[derive(Clone, Copy, Debug)]
pub struct Generator<'a> {
    pub names: &'a [Name<'a>],
    /// Whether it is `name = source` rather than `names in source`.
    pub is_assignment: bool,
    pub source: Expr<'a>,
    pub filter: Option<Expr<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub enum LetItem<'a> {
    Declaration(&'a Declaration<'a>),
    Constraint(&'a Expr<'a>),
}
