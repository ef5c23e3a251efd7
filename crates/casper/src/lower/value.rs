//! What an expression stands for while it is lowered.

use std::rc::Rc;

use microzinc_ir::ast::Expr;

use crate::syntax::{Definition, Node};
use crate::ty::Ty;

/// Something that the program computes.
#[derive(Clone)]
pub struct Data<'a> {
    pub expr: Expr<'a>,
    pub ty: Ty<'a>,
}

/// The data within a value has been evaluated, so it can be repeated anywhere in its block.
#[derive(Clone)]
pub enum Value<'a> {
    Data(Data<'a>),
    Record(Rc<[(&'a str, Value<'a>)]>),
    Table(Rc<Table<'a>>),
    Function(Rc<Closure<'a>>),
    Functions(Rc<OneOf<'a>>),
    Formula(Rc<Formula<'a>>),
}

/// A list whose members are not data of one type.
pub struct Table<'a> {
    pub length: Expr<'a>,
    /// The name by which `member` refers to its position, from 1. It is bound only on access.
    pub position: &'a str,
    pub member: Value<'a>,
}

pub struct OneOf<'a> {
    /// Which is meant, from 1.
    pub number: Expr<'a>,
    pub alternatives: Vec<Value<'a>>,
}

pub struct Closure<'a> {
    pub definition: &'a Definition<'a>,
    pub scope: Scope<'a>,
    pub is_recursive: bool,
}

/// A Boolean or a goal that is lowered where it is used.
pub enum Formula<'a> {
    /// A connective, a quantifier, a labelling, an assignment, `once` or `every`.
    Written(&'a Node<'a>, Scope<'a>),
    /// An expression that is evaluated only then, as it reads the state of the search.
    Deferred(&'a Node<'a>, Scope<'a>),
    /// A call of a recursive function.
    Call(Rc<Closure<'a>>, Vec<Value<'a>>),
    OneOf(OneOf<'a>),
    Goal {
        constraints: Value<'a>,
        search: Value<'a>,
    },
}

impl<'a> From<Data<'a>> for Value<'a> {
    fn from(data: Data<'a>) -> Self {
        Self::Data(data)
    }
}

impl<'a> From<Formula<'a>> for Value<'a> {
    fn from(formula: Formula<'a>) -> Self {
        Self::Formula(Rc::new(formula))
    }
}

impl Value<'_> {
    pub fn describe(&self) -> String {
        match self {
            Self::Data(data) => format!("`{}`", data.ty),
            Self::Record(_) => "a record".to_owned(),
            Self::Table(_) => "a list".to_owned(),
            Self::Function(_) | Self::Functions(_) => "a function".to_owned(),
            Self::Formula(_) => "a Boolean or a goal".to_owned(),
        }
    }

    /// The size of its type, in which a function or a formula is one part.
    pub fn parts(&self) -> usize {
        match self {
            Self::Data(data) => data.ty.parts(),
            Self::Record(fields) => 1 + fields.iter().map(|it| it.1.parts()).sum::<usize>(),
            Self::Table(table) => 1 + table.member.parts(),
            _ => 1,
        }
    }

    /// Whether it is data throughout.
    pub fn is_data(&self) -> bool {
        match self {
            Self::Data(_) => true,
            Self::Record(fields) => fields.iter().all(|field| field.1.is_data()),
            _ => false,
        }
    }

    /// Whether it is never computed, as a member of `[]` is not.
    pub fn is_nothing(&self) -> bool {
        matches!(self, Self::Data(data) if data.ty == Ty::Nothing)
    }

    /// Whether both are one value other than data, and not merely alike.
    pub fn is_identical(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Record(a), Self::Record(b)) => Rc::ptr_eq(a, b),
            (Self::Function(a), Self::Function(b)) => Rc::ptr_eq(a, b),
            (Self::Table(a), Self::Table(b)) => Rc::ptr_eq(a, b),
            (Self::Functions(a), Self::Functions(b)) => Rc::ptr_eq(a, b),
            (Self::Formula(a), Self::Formula(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}

/// The names that an expression sees, from the innermost.
#[derive(Clone, Default)]
pub struct Scope<'a>(Option<Rc<(&'a str, Value<'a>, Scope<'a>)>>);

impl<'a> Scope<'a> {
    pub fn with(&self, name: &'a str, value: Value<'a>) -> Self {
        Self(Some(Rc::new((name, value, self.clone()))))
    }

    /// The last name, its value, and the scope without it.
    pub fn innermost(&self) -> Option<&(&'a str, Value<'a>, Self)> {
        self.0.as_deref()
    }

    pub fn address(&self) -> usize {
        self.0.as_ref().map_or(0, |link| Rc::as_ptr(link).addr())
    }

    pub fn get(&self, name: &str) -> Option<&Value<'a>> {
        let mut links = std::iter::successors(self.innermost(), |link| link.2.innermost());
        links.find(|link| link.0 == name).map(|link| &link.1)
    }
}
