//! Type-insts.

use microzinc_diagnostics::Span;

use super::{Gathered, Parser, Result};
use crate::Op;
use crate::ast::{Dimension, Inst, TypeInst, TypeKind};
use crate::token::{Keyword, Kind};

impl<'a> Parser<'a> {
    pub(super) fn type_inst(&mut self) -> Result<TypeInst<'a>> {
        let first = self.prefixed_type()?;
        if !self.at(Op::Concat) {
            return Ok(first);
        }
        let mut parts = Gathered::from_slice(&[first]);
        while self.eat(Op::Concat) {
            parts.push(self.prefixed_type()?);
        }
        let span = self.span_from(first.span.start as usize);
        Ok(plain(TypeKind::Concat(self.keep(&parts)), span))
    }

    /// The type that the current token stands for.
    pub(super) fn keyword_type(&mut self, kind: TypeKind<'a>) -> TypeInst<'a> {
        let token = self.advance();
        plain(kind, self.span_of(token))
    }

    fn prefixed_type(&mut self) -> Result<TypeInst<'a>> {
        self.descend()?;
        let start = self.token.start;
        let inst = match self.token.kind {
            Kind::Keyword(Keyword::Var) => Inst::Var,
            Kind::Keyword(Keyword::Par) => Inst::Par,
            Kind::Keyword(Keyword::Any) => Inst::Any,
            _ => Inst::Unstated,
        };
        if inst != Inst::Unstated {
            self.advance();
        }
        let is_opt = self.eat(Keyword::Opt);
        let kind = if inst == Inst::Any && !self.at(Kind::TypeVariable) {
            TypeKind::Inferred
        } else {
            self.type_kind()?
        };
        self.depth -= 1;
        Ok(TypeInst {
            kind,
            inst,
            is_opt,
            span: self.span_from(start),
        })
    }

    fn type_kind(&mut self) -> Result<TypeKind<'a>> {
        let kind = match self.token.kind {
            Kind::Keyword(Keyword::Bool) => TypeKind::Bool,
            Kind::Keyword(Keyword::Int) => TypeKind::Int,
            Kind::Keyword(Keyword::Float) => TypeKind::Float,
            Kind::Keyword(Keyword::String) => TypeKind::String,
            Kind::Keyword(Keyword::Ann) => TypeKind::Ann,
            Kind::Underscore => TypeKind::Inferred,
            Kind::TypeVariable => TypeKind::Variable(self.text_of(self.token)),
            Kind::Keyword(
                keyword @ (Keyword::Set
                | Keyword::Array
                | Keyword::List
                | Keyword::Tuple
                | Keyword::Record),
            ) => return self.compound_type(keyword),
            _ if self.at_expr() => return Ok(TypeKind::Domain(self.arena.alloc(self.domain()?))),
            _ => return Err(self.unexpected("a type")),
        };
        self.advance();
        Ok(kind)
    }

    fn compound_type(&mut self, keyword: Keyword) -> Result<TypeKind<'a>> {
        self.advance();
        match keyword {
            Keyword::Set => self.set_type(),
            Keyword::Array => {
                self.expect(Kind::OpenSquare, "`[`")?;
                if self.at(Kind::CloseSquare) {
                    return Err(self.unexpected("an index set"));
                }
                let dimensions = self.separated(Kind::CloseSquare, Self::dimension)?;
                Ok(TypeKind::Array(dimensions, self.member_type()?))
            }
            Keyword::List => Ok(TypeKind::List(self.member_type()?)),
            Keyword::Tuple => self.field_types(Self::type_inst).map(TypeKind::Tuple),
            _ => self
                .field_types(|parser| parser.typed_name().map(|(ty, name)| (name, ty)))
                .map(TypeKind::Record),
        }
    }

    fn set_type(&mut self) -> Result<TypeKind<'a>> {
        let cardinality = self.after(Kind::Open, |parser| {
            let cardinality = parser.boxed_expr()?;
            parser.expect(Kind::Close, "`)`")?;
            Ok(cardinality)
        })?;
        self.expect(Keyword::Of, "`of`")?;
        Ok(TypeKind::Set {
            member: self.arena.alloc(self.prefixed_type()?),
            cardinality,
        })
    }

    fn dimension(&mut self) -> Result<Dimension<'a>> {
        let name = self.at_name_before(Op::In).then(|| self.word());
        if name.is_some() {
            self.advance();
        }
        let ty = self.type_inst()?;
        Ok(Dimension { name, ty })
    }

    fn member_type(&mut self) -> Result<&'a TypeInst<'a>> {
        self.expect(Keyword::Of, "`of`")?;
        Ok(self.arena.alloc(self.type_inst()?))
    }

    fn field_types<T: Copy>(
        &mut self,
        field: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<&'a [T]> {
        self.expect(Kind::Open, "`(`")?;
        if self.at(Kind::Close) {
            return Err(self.unexpected("a type"));
        }
        self.separated(Kind::Close, field)
    }
}

fn plain(kind: TypeKind<'_>, span: Span) -> TypeInst<'_> {
    TypeInst {
        kind,
        inst: Inst::Unstated,
        is_opt: false,
        span,
    }
}
