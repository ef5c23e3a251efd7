//! MicroZinc that has passed the type checker.
//!
//! Names are resolved, and every expression has exactly the type that its place asks for: where
//! a subtype was written, there is a [`ExprKind::Coerce`].

use std::sync::Arc;

use microzinc_diagnostics::Span;
use microzinc_types::{Builtin, Signature, Type};
use microzinc_values::Datum;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GlobalId(pub u32);

/// An index into the `locals` of the function or global that it stands in. Each is bound once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LocalId(pub u32);

#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The functions that have a body.
    pub functions: Vec<Function>,
    pub globals: Vec<Global>,
    /// `None` for a program that is only checked.
    pub main: Option<FunctionId>,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    /// The name in the model that it was made from, for call traces and profiles.
    pub source_name: Option<String>,
    pub span: Span,
    pub locals: Vec<Local>,
    /// The first locals, in order. Their domains may name any of them.
    pub parameters: Vec<Declaration>,
    pub result: Type,
    pub result_domain: Domain,
    /// `cache_result`: the body is evaluated once for equal arguments.
    pub is_cached: bool,
    /// `output_item`: it takes nothing, and gives the text of a solution. When it runs, the
    /// variables of the globals are fixed.
    pub is_output_item: bool,
    /// For the constraints that a call posts.
    pub annotations: Vec<Expr>,
    pub body: Expr,
}

/// A declaration at the top level. Its `local` holds its name and type.
#[derive(Clone, Debug)]
pub struct Global {
    pub locals: Vec<Local>,
    pub declaration: Declaration,
}

#[derive(Clone, Debug)]
pub struct Local {
    pub name: String,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Declaration {
    pub local: LocalId,
    pub domain: Domain,
    /// Without one, a declaration in a `let` makes variables: its type is all `var`, and its
    /// domain has every index set.
    pub definition: Option<Expr>,
    /// For the declared variables.
    pub annotations: Vec<Expr>,
    /// Shown in solutions: a global or a declaration directly in the `let` of the predicate
    /// `main` that is annotated `output`, or one in that `let` with no definition.
    pub is_output: bool,
    /// `output_only`: a global that is evaluated for each solution, with the variables fixed.
    pub is_output_only: bool,
    /// `shape("…")`: how data is read into it and how it is shown, where its type does not say.
    pub shape: Option<String>,
}

/// What a declared type says beyond the type itself.
///
/// A fixed value outside its domain is undefined, a variable is restricted to it, and an array
/// with other index sets is an error.
#[derive(Clone, Debug, Default)]
pub enum Domain {
    #[default]
    Any,
    /// A set that holds the number, or every member of the set.
    Within(Box<Expr>),
    Array {
        index_sets: Vec<Option<Expr>>,
        member: Box<Domain>,
    },
    Tuple(Vec<Domain>),
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Root,
    Bool(bool),
    Int(i64),
    Float(f64),
    /// A string, or a fixed set, array or tuple.
    Constant(Arc<Datum>),
    Local(LocalId),
    Global(GlobalId),
    /// From the operand's type to this expression's, a supertype.
    Coerce(Box<Expr>),
    Range(Box<Expr>, Box<Expr>),
    Set(Vec<Expr>),
    Tuple(Vec<Expr>),
    List(Vec<Expr>),
    Reshape {
        index_sets: Vec<Expr>,
        members: Box<Expr>,
    },
    /// A tuple's field, counted from 0.
    Field(Box<Expr>, u32),
    /// Undefined for an index out of range.
    Index(Box<Expr>, Vec<Expr>),
    Call(FunctionId, Vec<Expr>),
    Builtin(Builtin, Vec<Expr>),
    Native(Arc<Native>, Vec<Expr>),
    /// An annotation by the name that it has in FlatZinc.
    Annotation(String, Vec<Expr>),
    If {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    Let(Vec<LetItem>, Box<Expr>),
    Comprehension(Box<Comprehension>),
    /// `forall_root([…])`: a comprehension whose body is a `pred`.
    ForallRoot(Box<Comprehension>),
    /// A Boolean where a `pred` stands: it must be true.
    Require(Box<Expr>),
    /// `and_then(…)`, `or_else(…)`: any number of operands, each any expression that is a Boolean
    /// or an array of them, `par` or `var` as it was written. They are evaluated in order until
    /// one is known to decide the result, which is `var` if any of them is. The members of a
    /// literal or a comprehension are as lazy as the operands.
    Lazy(Connective, Vec<Expr>),
    /// `otherwise(attempt, fallback)`, of any two expressions: the fallback if the attempt, or
    /// anything that it calls, is undefined. What the attempt posted until then stays.
    Otherwise {
        attempt: Box<Expr>,
        fallback: Box<Expr>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
}

/// A constraint of the solver's: a FlatZinc built-in, or what the program declares without a body.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Native {
    pub name: String,
    /// The result is `pred`, `var bool` for a relation, or else the type of what it defines.
    pub signature: Signature,
    pub form: NativeForm,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NativeForm {
    /// Posted as it is.
    Predicate,
    /// Posted where it is required, and reified elsewhere.
    Relation,
    /// Gives the last argument, which the call leaves out.
    Function,
}

#[derive(Clone, Debug)]
pub enum LetItem {
    Declaration(Declaration),
    Constraint(Constraint),
}

#[derive(Clone, Debug)]
pub struct Constraint {
    /// Of type `pred`.
    pub expr: Expr,
    pub annotations: Vec<Expr>,
    /// `binding`: it belongs where the `let` itself does, and not to the `let`'s result.
    pub is_binding: bool,
}

#[derive(Clone, Debug)]
pub struct Comprehension {
    pub generators: Vec<Generator>,
    /// Empty unless the comprehension is indexed. Evaluated before the body.
    pub indices: Vec<Expr>,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub enum Generator {
    /// Over a `par set of int` or an array.
    In(LocalId, Expr),
    Assign(LocalId, Expr),
    Where(Expr),
}
