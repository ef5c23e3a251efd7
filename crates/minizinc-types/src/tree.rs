//! The typed and specialised tree.
//!
//! Names are resolved, overloads chosen, and every function is an instance for the types that it
//! is called with. An expression stands where its type is wanted, except that `par` may stand for
//! `var`, and one enum or `int` for another: every other change of type is an
//! [`ExprKind::Coerce`]. What has no node of its own is a call into the library.

use microzinc_diagnostics::Span;

use crate::Ty;

/// A position in [`Program::globals`](crate::Program::globals).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GlobalId(pub u32);

/// An instance of a function: see [`Program::function`](crate::Program::function).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionId(pub u32);

/// A name that a declaration, a parameter or a generator binds.
#[derive(Clone, Copy, Debug)]
pub struct Binding<'a> {
    /// As written, without quotes. Names hide each other, and those made up here repeat.
    pub name: &'a str,
    /// Differs between any two bindings of a program.
    pub id: u32,
    pub ty: Ty<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Declaration<'a> {
    pub binding: &'a Binding<'a>,
    pub domain: Domain<'a>,
    /// Without `output`, `add_to_output`, `no_output` and `output_only`: see [`Global`].
    pub annotations: &'a [Expr<'a>],
    pub definition: Option<&'a Expr<'a>>,
}

/// What a type-inst asks of a value beyond its type. It has the shape of that type.
#[derive(Clone, Copy, Debug)]
pub enum Domain<'a> {
    Any,
    /// A `par` set that holds the number or Boolean, or all the members of the set. An enum's
    /// name is such a set. An absent value is in every domain.
    Within(&'a Expr<'a>),
    Array(&'a [IndexSet<'a>], &'a Domain<'a>),
    Fields(&'a [Domain<'a>]),
}

#[derive(Clone, Copy, Debug)]
pub enum IndexSet<'a> {
    Any,
    /// `list of`, or `1..infinity`: it is an error if the indices start elsewhere.
    FromOne,
    Exactly(&'a Expr<'a>),
}

/// A top-level declaration, with its assignment item if it has one. Without a definition, it is
/// data if it is `par`, and otherwise a decision.
#[derive(Clone, Copy, Debug)]
pub struct Global<'a> {
    pub declaration: Declaration<'a>,
    /// Whether the default, `dzn` and `json` outputs show it.
    pub is_output: bool,
    /// Whether it is evaluated for each solution, and sees variables as fixed.
    pub is_output_only: bool,
    /// Whether the library declares it, or this crate made it up; then its name is not the model's.
    pub is_internal: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Enum<'a> {
    pub name: &'a str,
    /// The set `1..n` of its members: data, or already defined from the parts. Members and
    /// constructors have become arithmetic, so the parts serve only to read and show values.
    pub members: GlobalId,
    /// `None` if the data defines it.
    pub parts: Option<&'a [EnumPart<'a>]>,
}

#[derive(Clone, Copy, Debug)]
pub enum EnumPart<'a> {
    Names(&'a [&'a str]),
    /// `Name(set)`, with the global that holds the set; no name for `_(set)` and `anon_enum(n)`.
    Constructor(Option<&'a str>, GlobalId),
}

/// A function, predicate, test or annotation, for one list of argument types.
///
/// With a body, a parameter that is declared `var` is `par` here if its argument is. In the standard
/// library so is the result, if all parameters are and the body needs no variable. Without a body,
/// the types are those declared, with type-inst variables bound.
#[derive(Clone, Copy, Debug)]
pub struct Function<'a> {
    /// As declared, so instances share it. An operator has its ASCII spelling: `+`, `default`.
    pub name: &'a str,
    pub span: Span,
    /// A domain may speak of the parameters before it. Of their annotations, the promises are kept.
    pub parameters: &'a [Declaration<'a>],
    pub result: Ty<'a>,
    pub result_domain: Domain<'a>,
    /// The names of its annotations, such as `promise_total`, which nothing needs to declare.
    pub markers: &'a [&'a str],
    /// `None` for a built-in, a solver's own predicate, or (if the result is `ann`) an annotation.
    pub body: Option<&'a Expr<'a>>,
    pub origin: Origin,
}

/// Whose text something is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Origin {
    Standard,
    Solver,
    Model,
}

#[derive(Clone, Copy, Debug)]
pub struct Solve<'a> {
    pub goal: Goal<'a>,
    pub annotations: &'a [Expr<'a>],
    pub span: Span,
}

/// An objective is an integer or a float, and not optional.
#[derive(Clone, Copy, Debug)]
pub enum Goal<'a> {
    Satisfy,
    Minimize(&'a Expr<'a>),
    Maximize(&'a Expr<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Output<'a> {
    /// The string of `output :: "section" …`.
    pub section: Option<&'a Expr<'a>>,
    /// A `par` list of strings.
    pub text: &'a Expr<'a>,
    /// Whether it is a `json_section`, which adds to the default output rather than replacing it.
    pub is_json: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    pub ty: Ty<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum ExprKind<'a> {
    Bool(bool),
    /// An integer or an enum's member. `infinity` is `i64::MAX`, and `-infinity` its negation.
    Int(i64),
    Float(f64),
    String(&'a str),
    /// `<>`.
    Absent,
    /// `_`: a new variable of this type, without a domain.
    Anonymous,
    Local(&'a Binding<'a>),
    Global(GlobalId),
    /// A member of an enum that the data defines, to be found by this name at run time.
    DataMember(&'a str),

    /// Indexed from 1, like the next two.
    List(&'a [Expr<'a>]),
    Ints(&'a [i64]),
    Floats(&'a [f64]),
    /// A `par` set of these members.
    Set(&'a [Expr<'a>]),
    /// A tuple, or a record with its fields sorted by name.
    Tuple(&'a [Expr<'a>]),
    /// The members of an array under these index sets; an error if the sizes differ.
    Reshape(&'a [Expr<'a>], &'a Expr<'a>),
    /// An array. Generators and filters are `par`: variable ones have moved into the body.
    Comprehension(&'a Comprehension<'a>),

    /// One integer for each dimension, `par` or `var`, and not optional. If any is `var`, the
    /// members hold no array, string, annotation or set of floats.
    Index(&'a Expr<'a>, &'a [Expr<'a>]),
    /// A field of a tuple or record that is not optional, counted from 0.
    Field(&'a Expr<'a>, u32),

    /// Integers or floats, none optional, each `par` or `var`. `-x` is a sum of one term.
    Sum(&'a [Term<'a>]),
    /// Booleans, none optional, like the next two.
    And(&'a [Expr<'a>]),
    Or(&'a [Expr<'a>]),
    Not(&'a Expr<'a>),
    /// `++` on strings, or on lists with members of one type.
    Concat(&'a [Expr<'a>]),
    Binary(Operator, &'a Expr<'a>, &'a Expr<'a>),

    /// One argument for each parameter. An annotation without arguments is a call too.
    Call(FunctionId, &'a [Expr<'a>]),
    /// Conditions with their branches, and the `else` branch, which is always there. If any
    /// condition is `var`, the type holds no array, string, annotation or set of floats.
    If(&'a [(Expr<'a>, Expr<'a>)], &'a Expr<'a>),
    Let(&'a [LetItem<'a>], &'a Expr<'a>),
    /// An expression and its annotations. A string has become `mzn_expression_name("…")`.
    Annotated(&'a Expr<'a>, &'a [Expr<'a>]),

    /// The value as one of this wider type: `bool` to `int` to `float`, to `opt`, a `par` set to
    /// the list of its members, `Bottom` to anything; through arrays, sets, tuples and records.
    Coerce(&'a Expr<'a>),
    /// The value in the solution, where an output sees variables as `par`.
    Fix(&'a Expr<'a>),
    /// True, and more for the output to show.
    Deferred(&'a Deferred<'a>),
}

/// `output_to_section(section, text)`.
#[derive(Clone, Copy, Debug)]
pub struct Deferred<'a> {
    pub section: Expr<'a>,
    /// A string, to be made for each solution like that of an output item.
    pub text: Expr<'a>,
    pub is_json: bool,
    /// The local names that the text uses.
    pub captured: &'a [&'a Binding<'a>],
}

#[derive(Clone, Copy, Debug)]
pub struct Term<'a> {
    pub is_negated: bool,
    pub expr: Expr<'a>,
}

/// Operands are of one type, each `par` or `var`, and not optional, unless a variant says more.
/// On all other operands, and for all other operators, there is a call of the library's function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    /// Integers or floats.
    Times,
    /// `div`, on integers.
    Div,
    Mod,
    /// `/`, on floats.
    Divide,
    /// `->`. `<-` is this with its operands exchanged; `<->` is `Eq`, and `xor` is `Ne`.
    Implies,
    /// Booleans, numbers and sets; or any two wholly `par` values, optional ones too.
    Eq,
    Ne,
    /// Booleans, numbers and sets; or any two wholly `par` values. `>` has become this.
    Lt,
    Le,
    /// An integer in a set of integers, or a float in a `par` set of floats.
    In,
    /// `..`, between `par` Booleans, integers or floats.
    Range,
}

#[derive(Clone, Copy, Debug)]
pub enum LetItem<'a> {
    Declaration(&'a Declaration<'a>),
    /// A Boolean that is not optional.
    Constraint(&'a Expr<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Comprehension<'a> {
    /// `par` integers; empty unless it is indexed.
    pub indices: &'a [Expr<'a>],
    pub body: Expr<'a>,
    pub generators: &'a [Generator<'a>],
}

#[derive(Clone, Copy, Debug)]
pub struct Generator<'a> {
    pub binding: &'a Binding<'a>,
    /// Whether it is `name = source` rather than `name in source`, a `par` set or any array.
    pub is_assignment: bool,
    pub source: Expr<'a>,
    /// Each part of a `where` stands at the first generator that binds all it needs.
    pub filter: Option<Expr<'a>>,
}
