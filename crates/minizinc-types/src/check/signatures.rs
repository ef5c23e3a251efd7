//! The patterns that a function's parameters and result have.

use microzinc_minizinc_syntax::ast::{Dimension, Inst, TypeInst, TypeKind};

use super::described::Sizes;
use super::errors::Reported;
use super::functions::{Declared, Overload};
use super::scope::Scope;
use super::type_insts::{any_dimensions, is_inferred, mentions};
use super::{Checker, Few, Result};
use crate::Type;
use crate::types::{Indices, Pattern, Rules, Substitution};

#[derive(Clone, Copy)]
pub(super) struct Signature<'a> {
    pub parameters: &'a [Pattern<'a>],
    /// `None` if it is inferred from the body.
    pub result: Option<&'a Pattern<'a>>,
}

impl Signature<'_> {
    pub fn is_generic(&self) -> bool {
        !self
            .parameters
            .iter()
            .all(|pattern| matches!(pattern, Pattern::Exact(_)))
    }
}

#[derive(Clone, Copy)]
pub(super) enum Progress<'a> {
    Waiting,
    Started,
    Done(Signature<'a>),
    Failed,
}

impl<'a> Checker<'a, '_> {
    pub(super) fn signature(&mut self, overload: Overload) -> Result<Signature<'a>> {
        let Declared {
            syntax,
            origin,
            signature,
            ..
        } = *self.declared(overload);
        match signature {
            Progress::Done(signature) => Ok(signature),
            Progress::Failed => Err(Reported),
            Progress::Started => {
                let title = format!("the signature of `{}` depends on itself", syntax.name.text);
                self.fail(syntax.name.span, title)
            }
            Progress::Waiting => {
                self.functions.declared[overload.0].signature = Progress::Started;
                let scope = Scope {
                    rules: Rules::Lenient,
                    ..Scope::new(origin)
                };
                let signature = self.within(scope, |checker| checker.read_signature(overload));
                self.functions.declared[overload.0].signature =
                    signature.map_or(Progress::Failed, Progress::Done);
                signature
            }
        }
    }

    fn read_signature(&mut self, overload: Overload) -> Result<Signature<'a>> {
        let syntax = self.declared(overload).syntax;
        let is_domain = |kind: &TypeKind| matches!(kind, TypeKind::Domain(_));
        let mut written = syntax
            .parameters
            .iter()
            .map(|it| &it.ty)
            .chain([&syntax.result]);
        let has_domains = written.any(|ty| mentions(ty, is_domain));
        let mut parameters = Few::new();
        for parameter in syntax.parameters {
            let pattern = self.pattern(&parameter.ty)?;
            if has_domains {
                self.bind(
                    parameter.name,
                    Substitution::default().apply(self.types, &pattern),
                );
            }
            parameters.push(pattern);
        }
        let result = match is_inferred(&syntax.result) && syntax.body.is_some() {
            true => None,
            false => Some(self.boxed_pattern(&syntax.result)?),
        };
        Ok(Signature {
            parameters: self.keep(&parameters),
            result,
        })
    }

    fn boxed_pattern(&mut self, syntax: &TypeInst<'a>) -> Result<&'a Pattern<'a>> {
        Ok(self.arena.alloc(self.pattern(syntax)?))
    }

    fn patterns<'t>(
        &mut self,
        syntax: impl IntoIterator<Item = &'t TypeInst<'a>>,
    ) -> Result<&'a [Pattern<'a>]>
    where
        'a: 't,
    {
        let patterns = syntax
            .into_iter()
            .map(|it| self.pattern(it))
            .collect::<Result<Few<_>>>()?;
        Ok(self.keep(&patterns))
    }

    fn pattern(&mut self, syntax: &TypeInst<'a>) -> Result<Pattern<'a>> {
        let is_generic = mentions(syntax, |kind| matches!(kind, TypeKind::Variable(_)));
        let mut pattern = match syntax.kind {
            TypeKind::Variable(name) if syntax.inst == Inst::Any => {
                Pattern::Variable(name, Inst::Any)
            }
            TypeKind::Variable(name) => Pattern::Variable(name, Inst::Par),
            TypeKind::Set {
                member,
                cardinality: None,
            } if is_generic => Pattern::Set(self.boxed_pattern(member)?),
            TypeKind::List(member) if is_generic => Pattern::Array(
                Indices::Each(&[Pattern::Exact(Type::INT)]),
                self.boxed_pattern(member)?,
            ),
            TypeKind::Array(dimensions, member) if is_generic => {
                let indices = match any_dimensions(dimensions) {
                    Some(name) => Indices::All(name),
                    None => Indices::Each(self.index_patterns(dimensions)?),
                };
                Pattern::Array(indices, self.boxed_pattern(member)?)
            }
            TypeKind::Tuple(fields) if is_generic => {
                Pattern::Structure(None, self.patterns(fields)?)
            }
            TypeKind::Record(fields) if is_generic => {
                let (names, fields) = self.sorted_fields(fields)?;
                Pattern::Structure(Some(names), self.patterns(&fields)?)
            }
            _ => return self.exact_pattern(syntax),
        };
        if syntax.is_opt {
            pattern = Pattern::Opt(self.arena.alloc(pattern));
        }
        if syntax.inst == Inst::Var {
            pattern = Pattern::Var(self.arena.alloc(pattern));
        }
        Ok(pattern)
    }

    fn index_patterns(&mut self, dimensions: &[Dimension<'a>]) -> Result<&'a [Pattern<'a>]> {
        let patterns = dimensions.iter().map(|dimension| match dimension.ty.kind {
            TypeKind::Variable(name) => Ok(Pattern::Variable(name, Inst::Par)),
            _ => Ok(Pattern::Exact(self.dimension(dimension, Type::INT)?.0)),
        });
        let patterns = patterns.collect::<Result<Few<_>>>()?;
        Ok(self.keep(&patterns))
    }

    fn exact_pattern(&mut self, syntax: &TypeInst<'a>) -> Result<Pattern<'a>> {
        let described = self.type_inst(syntax, None)?;
        match described.sizes {
            Sizes::Any => Ok(Pattern::Exact(described.ty)),
            _ => self.fail(
                syntax.span,
                "only a declaration can give the cardinality of a set",
            ),
        }
    }
}
