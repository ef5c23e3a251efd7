//! Casper as it is written. `inf`, `solve`, `import` and their like are calls of names that the
//! program has not bound.

use microzinc_diagnostics::Span;

#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Kind<'a> {
    Int(i64),
    Text(&'a str),
    Name(&'a str),
    /// `_`
    Fresh,
    /// Terms, each with its operator. That of the first is `+`, or `-` for a negation.
    Sum(&'a [(&'a str, Node<'a>)]),
    /// Factors, each with its operator. That of the first is `*`.
    Product(&'a [(&'a str, Node<'a>)]),
    /// Operands, each but the first with the operator that compares the one before with it.
    Comparison(&'a [(&'a str, Node<'a>)]),
    All(&'a [Node<'a>]),
    Any(&'a [Node<'a>]),
    Implies(&'a [Node<'a>; 2]),
    /// `x <- list`
    Label(&'a [Node<'a>; 2]),
    /// `cell := value`
    Assign(&'a [Node<'a>; 2]),
    Range(&'a [Node<'a>; 2]),
    Index(&'a [Node<'a>; 2]),
    List(&'a [Node<'a>]),
    Loop(Fold, &'a Loop<'a>),
    Record(&'a [(&'a str, Node<'a>)]),
    Field(&'a Node<'a>, &'a str),
    Let(&'a Definition<'a>, &'a Node<'a>),
    Call(&'a Node<'a>, &'a [Node<'a>]),
}

/// What a loop makes of the values of its body.
#[derive(Clone, Copy, PartialEq)]
pub enum Fold {
    List,
    Forall,
    Exists,
    Sum,
    Product,
}

pub struct Loop<'a> {
    pub name: &'a str,
    pub source: Node<'a>,
    pub body: Node<'a>,
}

pub struct Definition<'a> {
    pub name: &'a str,
    pub span: Span,
    /// `None` for a value.
    pub parameters: Option<&'a [&'a str]>,
    pub body: Node<'a>,
}

/// A function that needs no definition.
#[derive(Clone, Copy, PartialEq)]
pub enum Builtin {
    Every,
    Import,
    Inf,
    Length,
    Not,
    Once,
    Parameter,
    Ref,
    Sbml,
    Solve,
    Sup,
}

pub const BUILTINS: [(&str, Builtin); 11] = [
    ("every", Builtin::Every),
    ("import", Builtin::Import),
    ("inf", Builtin::Inf),
    ("length", Builtin::Length),
    ("not", Builtin::Not),
    ("once", Builtin::Once),
    ("parameter", Builtin::Parameter),
    ("ref", Builtin::Ref),
    ("sbml", Builtin::Sbml),
    ("solve", Builtin::Solve),
    ("sup", Builtin::Sup),
];

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        BUILTINS.iter().find(|row| row.0 == name).map(|row| row.1)
    }

    /// The one that a call's function is, unless the program has bound its name.
    pub fn called(function: &Node<'_>, is_bound: impl Fn(&str) -> bool) -> Option<Self> {
        match function.kind {
            Kind::Name(name) => Self::named(name).filter(|_| !is_bound(name)),
            _ => None,
        }
    }
}

impl<'a> Node<'a> {
    pub fn children(&self) -> Vec<&'a Self> {
        use Kind::*;
        match self.kind {
            Int(_) | Text(_) | Name(_) | Fresh => Vec::new(),
            Sum(parts) | Product(parts) | Comparison(parts) | Record(parts) => {
                parts.iter().map(|part| &part.1).collect()
            }
            All(parts) | Any(parts) | List(parts) => parts.iter().collect(),
            Implies(pair) | Label(pair) | Assign(pair) | Range(pair) | Index(pair) => {
                pair.iter().collect()
            }
            Loop(_, it) => vec![&it.source, &it.body],
            Field(record, _) => vec![record],
            Let(definition, body) => vec![&definition.body, body],
            Call(function, arguments) => [function].into_iter().chain(arguments).collect(),
        }
    }

    pub fn is_name(&self, name: &str) -> bool {
        matches!(self.kind, Kind::Name(own) if own == name)
    }

    /// Whether the name occurs in it, other than where it binds that name itself.
    pub fn mentions(&self, name: &str) -> bool {
        match self.kind {
            Kind::Name(own) => own == name,
            Kind::Loop(_, it) => {
                it.source.mentions(name) || it.name != name && it.body.mentions(name)
            }
            Kind::Let(definition, body) => {
                definition.mentions(name) || definition.name != name && body.mentions(name)
            }
            _ => self.children().iter().any(|child| child.mentions(name)),
        }
    }

    /// The argument, if this is a call of that name with one.
    pub fn argument_of(&self, name: &str) -> Option<&'a Self> {
        match self.kind {
            Kind::Call(function, [argument]) if function.is_name(name) => Some(argument),
            _ => None,
        }
    }

    /// Whether both are the same name, with the same fields and indices after it.
    pub fn is_same(&self, other: &Self) -> bool {
        match (self.kind, other.kind) {
            (Kind::Int(a), Kind::Int(b)) => a == b,
            (Kind::Name(a), Kind::Name(b)) => a == b,
            (Kind::Field(a, field), Kind::Field(b, same)) => field == same && a.is_same(b),
            (Kind::Index(a), Kind::Index(b)) => a[0].is_same(&b[0]) && a[1].is_same(&b[1]),
            _ => false,
        }
    }

    /// Whether it is `inf(x)` or `sup(x)`, as `bound` says.
    pub fn is_bound(&self, bound: &str, x: &Self) -> bool {
        self.argument_of(bound).is_some_and(|it| it.is_same(x))
    }

    /// Whether its form alone shows that it is a Boolean or a goal.
    pub fn is_boolean(&self) -> bool {
        use Kind::*;
        match self.kind {
            Let(_, body) => body.is_boolean(),
            All(_) | Any(_) | Implies(_) | Label(_) | Assign(_) | Comparison(_) => true,
            Loop(fold, _) => matches!(fold, Fold::Forall | Fold::Exists),
            _ => ["once", "every", "not", "solve"]
                .iter()
                .any(|name| self.argument_of(name).is_some()),
        }
    }
}

impl Definition<'_> {
    /// In a value's definition its own name means an outer one or a built-in, if there is one.
    pub fn is_recursive(&self, has_outer: bool) -> bool {
        let is_taken = has_outer || Builtin::named(self.name).is_some();
        (self.parameters.is_some() || !is_taken) && self.mentions(self.name)
    }

    fn mentions(&self, name: &str) -> bool {
        !self.parameters.unwrap_or_default().contains(&name) && self.body.mentions(name)
    }
}
