//! The solver's own constraints and annotations: their arguments go to the store as terms.

use microzinc_bytecode::{Callee, SiteId};
use microzinc_flatzinc::{Annotation, Arg, Kind, Parameter, Predicate, Term};
use microzinc_store::Store;
use microzinc_types::Type;
use smallvec::SmallVec;

use crate::fault::{Outcome, error, malformed};
use crate::runtime::Runtime;
use crate::terms::kind_of;
use crate::value::Value;

/// How deep annotations may nest in one another.
const MAX_ANNOTATION_DEPTH: usize = 1000;

/// What each site has been resolved to.
#[derive(Default)]
pub(crate) struct Natives {
    predicates: Vec<Option<Predicate>>,
    /// The annotations without arguments, so that each is made once.
    atoms: Vec<Option<Value>>,
    /// The running call's arrays whose members are not terms as they stand.
    terms: Vec<Term>,
}

/// Where an argument's terms are.
enum Held {
    Scalar(Term),
    /// An array on the heap.
    InPlace(Value),
    /// Among [`Natives::terms`].
    Converted(std::ops::Range<usize>),
}

fn slot<T>(table: &mut Vec<Option<T>>, site: SiteId) -> &mut Option<T> {
    if table.len() <= site.index() {
        table.resize_with(site.index() + 1, || None);
    }
    &mut table[site.index()]
}

fn parameter(name: &str, ty: &Type) -> Outcome<Parameter> {
    let scalar = ty.member().unwrap_or(ty);
    let kind = kind_of(scalar).or((*scalar == Type::Never).then_some(Kind::Int));
    let kind = kind.ok_or_else(|| {
        error(format!(
            "`{name}` cannot be passed to a solver: FlatZinc has no `{ty}`"
        ))
    })?;
    Ok(Parameter {
        kind,
        is_var: scalar.is_var(),
        is_array: ty.member().is_some(),
    })
}

fn depth(annotation: &Annotation) -> usize {
    match annotation {
        Annotation::Call(_, parts) | Annotation::Array(parts) => {
            1 + parts.iter().map(depth).max().unwrap_or(0)
        }
        Annotation::Term(..) => 0,
    }
}

impl Runtime<'_> {
    pub fn post(&mut self, site: SiteId, arguments: &[Value], negated: bool) -> Outcome<()> {
        self.apply(
            site,
            arguments,
            if negated {
                Store::post_negated
            } else {
                Store::post
            },
        )
    }

    pub fn reify(&mut self, site: SiteId, arguments: &[Value]) -> Outcome<Value> {
        self.apply(site, arguments, Store::reify).map(Value::from)
    }

    pub fn define(&mut self, site: SiteId, arguments: &[Value]) -> Outcome<Value> {
        self.apply(site, arguments, Store::define).map(Value::from)
    }

    #[inline]
    fn apply<T>(
        &mut self,
        site: SiteId,
        arguments: &[Value],
        operation: fn(&mut Store, Predicate, &[Arg<'_>]) -> Result<T, microzinc_store::Error>,
    ) -> Outcome<T> {
        let predicate = match *slot(&mut self.natives.predicates, site) {
            Some(predicate) => predicate,
            None => self.resolve(site)?,
        };
        let types = &self.program.sites[site.index()].signature.parameters;
        self.natives.terms.clear();
        let mut held: SmallVec<[Held; 8]> = SmallVec::new();
        for (&value, ty) in arguments.iter().zip(types) {
            held.push(match ty.member() {
                None => Held::Scalar(self.make_term(value, ty)?),
                Some(member) => self.hold_array(value, member)?,
            });
        }
        let mut arguments: SmallVec<[Arg<'_>; 8]> = SmallVec::new();
        for argument in &held {
            arguments.push(match argument {
                Held::Scalar(term) => Arg::Term(*term),
                Held::InPlace(array) => {
                    Arg::Array(bytemuck::cast_slice(self.heap.members(*array)?))
                }
                Held::Converted(range) => Arg::Array(&self.natives.terms[range.clone()]),
            });
        }
        Ok(operation(&mut self.store, predicate, &arguments)?)
    }

    #[inline]
    fn hold_array(&mut self, array: Value, member: &Type) -> Outcome<Held> {
        let is_ready = match kind_of(member) {
            _ if *member == Type::INT => self.holds_only_terms(array)?,
            Some(kind) if !member.is_on_heap() => self
                .heap
                .members(array)?
                .iter()
                .all(|member| self.store.is_valid(member.term(), kind)),
            _ => false,
        };
        if is_ready {
            return Ok(Held::InPlace(array));
        }
        let start = self.natives.terms.len();
        for address in self.heap.member_addresses(array)? {
            let term = self.make_term(self.heap.word(address)?, member)?;
            self.natives.terms.push(term);
        }
        Ok(Held::Converted(start..self.natives.terms.len()))
    }

    #[cold]
    fn resolve(&mut self, id: SiteId) -> Outcome<Predicate> {
        let site = &self.program.sites[id.index()];
        let (name, result) = match &site.callee {
            Callee::Relation(name) => (name, None),
            Callee::Definition(name) => (name, Some(&site.signature.result)),
            _ => return Err(malformed()),
        };
        let types = site.signature.parameters.iter().chain(result);
        let parameters = types
            .map(|ty| parameter(name, ty))
            .collect::<Outcome<Vec<_>>>()?;
        let predicate = self.store.declare(name, &parameters);
        *slot(&mut self.natives.predicates, id) = Some(predicate);
        Ok(predicate)
    }

    pub fn annotation(&self, value: Value) -> Outcome<&Annotation> {
        self.annotations.get(value.low()).ok_or_else(malformed)
    }

    pub fn hold_annotation(&mut self, annotation: Annotation) -> Value {
        self.annotations.push(annotation);
        (self.annotations.len() - 1).into()
    }

    pub fn new_annotation(
        &mut self,
        site: SiteId,
        name: &str,
        arguments: &[Value],
    ) -> Outcome<Value> {
        if let Some(atom) = *slot(&mut self.natives.atoms, site) {
            return Ok(atom);
        }
        let types = &self.program.sites[site.index()].signature.parameters;
        let parts = arguments
            .iter()
            .zip(types)
            .map(|(&value, ty)| self.as_annotation(value, ty));
        let annotation = Annotation::Call(name.into(), parts.collect::<Outcome<_>>()?);
        if depth(&annotation) > MAX_ANNOTATION_DEPTH {
            return Err(error(format!(
                "annotations nest deeper than the limit of {MAX_ANNOTATION_DEPTH}"
            )));
        }
        let value = self.hold_annotation(annotation);
        *slot(&mut self.natives.atoms, site) = arguments.is_empty().then_some(value);
        Ok(value)
    }

    /// A value as an annotation's argument. FlatZinc has no tuples, so they become arrays.
    pub fn as_annotation(&mut self, value: Value, ty: &Type) -> Outcome<Annotation> {
        match ty {
            Type::Ann => self.annotation(value).cloned(),
            Type::Array(_, member) => {
                let addresses = self.heap.member_addresses(value)?;
                let members =
                    addresses.map(|address| self.as_annotation(self.heap.word(address)?, member));
                members.collect::<Outcome<_>>().map(Annotation::Array)
            }
            Type::Tuple(types) => {
                let fields = types.iter().enumerate();
                let fields =
                    fields.map(|(at, ty)| self.as_annotation(self.heap.field(value, at)?, ty));
                fields.collect::<Outcome<_>>().map(Annotation::Array)
            }
            _ => Ok(Annotation::Term(
                kind_of(ty).ok_or_else(malformed)?,
                self.make_term(value, ty)?,
            )),
        }
    }
}
