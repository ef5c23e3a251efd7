//! Solves subtyping constraints, as a graph with an edge from each type to its supertypes.
//!
//! What is known of a type spreads along the edges until nothing changes:
//!
//! - its [`Form`] both ways, as a subtype has the form of its supertype;
//! - the fields that are read of it backwards, so a record may have more than those;
//! - a scalar's [`Trait`]s forwards, and a ban on one backwards. Where they meet is an error.
//!
//! An edge between two lists, functions or records gives edges between their parts. Each vertex
//! has parts of its own, so the work is linear in the program times the size of its types.

mod origin;

use std::collections::BTreeMap;
use std::rc::Rc;

use microzinc_diagnostics::{Diagnostic, Span};
use microzinc_types::Inst;
use rustc_hash::FxHashSet;

use crate::Result;
use crate::ty::Ty;
use origin::Origin;

/// How deep a type may nest. Only one that contains itself comes near.
const DEPTH_LIMIT: u8 = 100;

/// How many parts all types together may have.
const SIZE_LIMIT: usize = 2_000_000;

/// The fields of a goal, which is a scalar all the same.
pub const GOAL_FIELDS: [&str; 2] = ["constraints", "search"];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Type(usize);

#[derive(Clone)]
pub enum Form {
    /// A Boolean, an integer, a cell or a goal.
    Scalar,
    Text,
    List(Type),
    Record,
    Function(Rc<[Type]>, Type),
}

/// What a scalar has that its subtypes may lack.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Trait {
    /// It may be other than 0 and 1.
    Integer,
    Variable,
    /// It is not a cell.
    Immutable,
}

const TRAITS: [Trait; 3] = [Trait::Integer, Trait::Variable, Trait::Immutable];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Field<'a> {
    pub name: &'a str,
    pub is_optional: bool,
}

#[derive(Default)]
struct Vertex<'a> {
    form: Option<(Form, Origin)>,
    /// The fields of a record literal, which can have no others.
    written: Option<BTreeMap<&'a str, Type>>,
    read: BTreeMap<Field<'a>, (Type, Origin)>,
    traits: [Option<Origin>; 3],
    bans: [Option<Origin>; 3],
    is_parameter: bool,
    /// How far within another type it lies.
    depth: u8,
    edges: Vec<Edge>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Edge {
    from: Type,
    to: Type,
    /// If there is one, the edge carries nothing else.
    only: Option<Trait>,
}

#[derive(Default)]
pub struct Graph<'a> {
    vertices: Vec<Vertex<'a>>,
    edges: FxHashSet<Edge>,
    /// The edges whose ends may disagree.
    pending: Vec<Edge>,
    parts: usize,
    /// The expression that is being checked, which any conflict is blamed on.
    span: Span,
}

impl<'a> Graph<'a> {
    pub fn unknown(&mut self) -> Type {
        self.add(Vertex::default())
    }

    /// An unknown type that all calls of a function share.
    pub fn parameter(&mut self) -> Type {
        self.add(Vertex {
            is_parameter: true,
            ..Vertex::default()
        })
    }

    pub fn with_form(&mut self, form: Form, span: Span) -> Type {
        self.add(Vertex {
            form: Some((form, Origin::at(span))),
            ..Vertex::default()
        })
    }

    pub fn scalar(&mut self, traits: &[Trait], span: Span) -> Type {
        let ty = self.with_form(Form::Scalar, span);
        for &own in traits {
            self.give(ty, own, span);
        }
        ty
    }

    /// The supertype of the scalars that have none of these traits.
    pub fn scalar_without(&mut self, bans: &[Trait], span: Span) -> Type {
        let ty = self.with_form(Form::Scalar, span);
        for &ban in bans {
            self.vertices[ty.0].bans[ban as usize] = Some(Origin::at(span));
        }
        ty
    }

    /// Gives a trait to a type that has no edges yet.
    pub fn give(&mut self, ty: Type, own: Trait, span: Span) {
        self.vertices[ty.0].traits[own as usize] = Some(Origin::at(span));
    }

    pub fn record(&mut self, fields: BTreeMap<&'a str, Type>, span: Span) -> Type {
        let ty = self.with_form(Form::Record, span);
        self.vertices[ty.0].written = Some(fields);
        ty
    }

    /// The supertype of whatever has a field of that type.
    pub fn having(&mut self, field: Field<'a>, ty: Type, span: Span) -> Type {
        let owner = match GOAL_FIELDS.contains(&field.name) {
            true => self.unknown(),
            false => self.with_form(Form::Record, span),
        };
        self.vertices[owner.0]
            .read
            .insert(field, (ty, Origin::at(span)));
        owner
    }

    pub fn form(&self, ty: Type) -> Option<&Form> {
        self.vertices[ty.0].form.as_ref().map(|(form, _)| form)
    }

    /// Makes `from` a subtype of `to`.
    pub fn flow(&mut self, from: Type, to: Type, span: Span) -> Result<()> {
        self.connect(from, to, None);
        self.settle(span)
    }

    /// Lets one scalar have a trait if another has it.
    pub fn inherit(&mut self, from: Type, to: Type, only: Trait, span: Span) -> Result<()> {
        self.connect(from, to, Some(only));
        self.settle(span)
    }

    pub fn is_boolean(&self, ty: Type) -> bool {
        self.vertices[ty.0].bans[Trait::Integer as usize].is_some()
    }

    /// The type of data that suits every use, with `int` for what is left open. `None` if that
    /// would hold a function.
    pub fn data_type(&self, ty: Type) -> Option<Ty<'a>> {
        let vertex = &self.vertices[ty.0];
        Some(match self.form(ty) {
            Some(Form::Function(..)) => return None,
            Some(Form::Text) => Ty::Text,
            Some(&Form::List(member)) => self.data_type(member)?.list(),
            Some(Form::Record) if !vertex.read.is_empty() => {
                let read = vertex.read.iter().filter(|(field, _)| !field.is_optional);
                let fields = read.map(|(field, part)| Some((field.name, self.data_type(part.0)?)));
                Ty::Record(fields.collect::<Option<_>>()?)
            }
            _ if self.is_boolean(ty) => Ty::Bool(Inst::Par),
            _ => Ty::Int(Inst::Par),
        })
    }

    fn add(&mut self, vertex: Vertex<'a>) -> Type {
        self.vertices.push(vertex);
        Type(self.vertices.len() - 1)
    }

    fn part_of(&mut self, whole: Type) -> Result<Type> {
        let depth = self.vertices[whole.0].depth + 1;
        self.parts += 1;
        let title = if depth > DEPTH_LIMIT {
            format!("the type contains itself, or is nested more than {DEPTH_LIMIT} deep")
        } else if self.parts > SIZE_LIMIT {
            "the program's types are too large".to_owned()
        } else {
            return Ok(self.add(Vertex {
                depth,
                ..Vertex::default()
            }));
        };
        Err(Diagnostic::error(title).at(self.span).into())
    }

    fn connect(&mut self, from: Type, to: Type, only: Option<Trait>) {
        let edge = Edge { from, to, only };
        if self.edges.insert(edge) {
            self.vertices[from.0].edges.push(edge);
            self.vertices[to.0].edges.push(edge);
            self.pending.push(edge);
        }
    }

    /// The vertex, to be changed: its edges are looked at again.
    fn revise(&mut self, ty: Type) -> &mut Vertex<'a> {
        let vertex = &mut self.vertices[ty.0];
        self.pending.extend(&vertex.edges);
        vertex
    }

    fn settle(&mut self, span: Span) -> Result<()> {
        self.span = span;
        while let Some(Edge { from, to, only }) = self.pending.pop() {
            if let Some(only) = only {
                self.spread_trait(from, to, only)?;
                continue;
            }
            self.spread_form(from, to)?;
            self.spread_fields(from, to)?;
            for own in TRAITS {
                self.spread_trait(from, to, own)?;
            }
        }
        Ok(())
    }

    fn spread_form(&mut self, from: Type, to: Type) -> Result<()> {
        let (found, wanted) = match (
            self.vertices[from.0].form.clone(),
            self.vertices[to.0].form.clone(),
        ) {
            (None, None) => return Ok(()),
            (Some(known), None) => return self.copy_form(known, to),
            (None, Some(known)) => return self.copy_form(known, from),
            (Some(found), Some(wanted)) => (found, wanted),
        };
        match (&found.0, &wanted.0) {
            (Form::Scalar, Form::Scalar)
            | (Form::Text, Form::Text)
            | (Form::Record, Form::Record) => {}
            (&Form::List(from), &Form::List(to)) => self.connect(from, to, None),
            (Form::Function(takes, gives), Form::Function(arguments, result))
                if takes.len() == arguments.len() =>
            {
                for (&argument, &parameter) in arguments.iter().zip(takes.iter()) {
                    self.connect(argument, parameter, None);
                }
                self.connect(*gives, *result, None);
            }
            _ => {
                let wanted_words = match wanted.0 {
                    Form::Scalar if self.is_boolean(to) => "a Boolean".to_owned(),
                    ref form => form.describe(),
                };
                return self.conflict((&wanted_words, wanted.1), (&found.0.describe(), found.1));
            }
        }
        Ok(())
    }

    fn copy_form(&mut self, (form, origin): (Form, Origin), ty: Type) -> Result<()> {
        let form = match form {
            Form::List(_) => Form::List(self.part_of(ty)?),
            Form::Function(parameters, _) => {
                let parameters = parameters.iter().map(|_| self.part_of(ty));
                Form::Function(parameters.collect::<Result<_>>()?, self.part_of(ty)?)
            }
            plain => plain,
        };
        self.revise(ty).form = Some((form, self.passed(origin, ty)));
        Ok(())
    }

    fn spread_fields(&mut self, from: Type, to: Type) -> Result<()> {
        for (field, (wanted, origin)) in self.vertices[to.0].read.clone() {
            if let Some(found) = self.field(from, field, origin)? {
                self.connect(found, wanted, None);
            }
        }
        Ok(())
    }

    /// The type of a field that is read at `origin`, unless it is optional and missing.
    fn field(&mut self, owner: Type, field: Field<'a>, origin: Origin) -> Result<Option<Type>> {
        if let Some(written) = &self.vertices[owner.0].written {
            let found = written.get(field.name).copied();
            if found.is_some() || field.is_optional {
                return Ok(found);
            }
            let title = format!("the record has no field `{}`", field.name);
            let error = self.blame(title, &[("it is read here".to_owned(), origin)]);
            return Err(error.suggest(field.name, written.keys().copied()).into());
        }
        let part = match (
            self.vertices[owner.0].read.get(&field),
            self.vertices[owner.0].form.clone(),
        ) {
            (_, Some((form @ (Form::Text | Form::List(_) | Form::Function(..)), source))) => {
                return self.conflict(("a goal or a record", origin), (&form.describe(), source));
            }
            (Some(&(known, _)), _) => return Ok(Some(known)),
            (None, _) => self.part_of(owner)?,
        };
        self.revise(owner).read.insert(field, (part, origin));
        Ok(Some(part))
    }

    fn spread_trait(&mut self, from: Type, to: Type, own: Trait) -> Result<()> {
        let at = own as usize;
        match (
            self.vertices[from.0].traits[at],
            self.vertices[to.0].bans[at],
        ) {
            (Some(source), Some(ban)) => {
                let (wanted, found) = match own {
                    Trait::Integer => ("a Boolean", "an integer"),
                    Trait::Variable => ("a fixed value", "a decision variable"),
                    Trait::Immutable => ("a `ref`", "a number"),
                };
                return self.conflict((wanted, ban), (found, source));
            }
            (Some(source), None) if self.vertices[to.0].traits[at].is_none() => {
                self.revise(to).traits[at] = Some(self.passed(source, to));
            }
            (None, Some(ban)) if self.vertices[from.0].bans[at].is_none() => {
                self.revise(from).bans[at] = Some(self.passed(ban, from));
            }
            _ => {}
        }
        Ok(())
    }
}
