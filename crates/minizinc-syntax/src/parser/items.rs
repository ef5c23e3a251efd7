//! Items and declarations.

use super::errors::error;
use super::{Parser, Result};
use crate::Op;
use crate::ast::{
    Declaration, Expr, ExprKind, Function, Goal, Inst, Item, Name, Solve, TypeInst, TypeKind,
};
use crate::token::{Keyword, Kind};

impl<'a> Parser<'a> {
    pub(super) fn items(&mut self) -> Result<Vec<Item<'a>>> {
        let mut items = Vec::new();
        while !self.at(Kind::End) {
            items.push(self.item()?);
            if !self.at(Kind::End) {
                self.expect(Kind::Semicolon, "`;`")?;
            }
        }
        Ok(items)
    }

    fn item(&mut self) -> Result<Item<'a>> {
        let Kind::Keyword(keyword) = self.token.kind else {
            return self.assignment_or_declaration();
        };
        match keyword {
            Keyword::Include => self.include(),
            Keyword::Constraint => self.constraint().map(Item::Constraint),
            Keyword::Solve => self.solve(),
            Keyword::Output => self.output(),
            Keyword::Predicate => self.operation(TypeKind::Bool, Inst::Var),
            Keyword::Test => self.operation(TypeKind::Bool, Inst::Par),
            Keyword::Annotation => self.operation(TypeKind::Ann, Inst::Par),
            Keyword::Function => {
                self.advance();
                let (result, name) = self.typed_name()?;
                self.function(result, name)
            }
            Keyword::Enum => {
                let (ty, name) = (self.keyword_type(TypeKind::Inferred), self.name()?);
                Ok(Item::Enum(self.arena.alloc(self.declaration(ty, name)?)))
            }
            Keyword::Type => self.synonym(),
            _ => self.assignment_or_declaration(),
        }
    }

    fn assignment_or_declaration(&mut self) -> Result<Item<'a>> {
        if self.at_name_before(Op::Eq) {
            let name = self.word();
            self.advance();
            return Ok(Item::Assignment(name, self.boxed_expr()?));
        }
        let (ty, name) = self.typed_name()?;
        if self.at(Kind::Open) {
            return self.function(ty, name);
        }
        Ok(Item::Declaration(
            self.arena.alloc(self.declaration(ty, name)?),
        ))
    }

    fn include(&mut self) -> Result<Item<'a>> {
        self.advance();
        if !self.at(Kind::String) {
            return Err(self.unexpected("a file name in quotes"));
        }
        let Expr { kind, span } = self.string()?;
        match kind {
            ExprKind::String(text) => Ok(Item::Include(Name { text, span })),
            _ => Err(error("a file name cannot hold an expression", span)),
        }
    }

    fn synonym(&mut self) -> Result<Item<'a>> {
        self.advance();
        let name = self.name()?;
        self.annotations()?;
        self.expect(Op::Eq, "`=`")?;
        Ok(Item::Synonym(name, self.arena.alloc(self.type_inst()?)))
    }

    /// `constraint :: "name" condition`, as the condition with that annotation.
    pub(super) fn constraint(&mut self) -> Result<&'a Expr<'a>> {
        self.advance();
        let name = self.after(Kind::Colons, Self::primary)?;
        let condition = self.boxed_expr()?;
        Ok(name.map_or(condition, |name| {
            self.arena.alloc(Expr {
                kind: ExprKind::Annotated(condition, self.keep(&[name])),
                span: condition.span,
            })
        }))
    }

    fn solve(&mut self) -> Result<Item<'a>> {
        let start = self.advance().start;
        let annotations = self.annotations()?;
        let goal = if self.eat(Keyword::Minimize) {
            Goal::Minimize(self.expr()?)
        } else if self.eat(Keyword::Maximize) {
            Goal::Maximize(self.expr()?)
        } else {
            self.expect(Keyword::Satisfy, "`satisfy`, `minimize` or `maximize`")?;
            Goal::Satisfy
        };
        Ok(Item::Solve(self.arena.alloc(Solve {
            goal,
            annotations,
            span: self.span_from(start),
        })))
    }

    fn output(&mut self) -> Result<Item<'a>> {
        self.advance();
        let section = self.after(Kind::Colons, Self::primary)?;
        Ok(Item::Output {
            section: section.map(|section| &*self.arena.alloc(section)),
            text: self.boxed_expr()?,
        })
    }

    /// A predicate, test or annotation, whose keyword gives its result.
    fn operation(&mut self, kind: TypeKind<'a>, inst: Inst) -> Result<Item<'a>> {
        let result = TypeInst {
            inst,
            ..self.keyword_type(kind)
        };
        let name = self.name()?;
        self.function(result, name)
    }

    fn function(&mut self, result: TypeInst<'a>, name: Name<'a>) -> Result<Item<'a>> {
        let parameters = self.after(Kind::Open, |p| p.separated(Kind::Close, Self::parameter))?;
        let capture = self.after(Keyword::Ann, |parser| {
            parser.expect(Kind::Colon, "`:`")?;
            parser.name()
        })?;
        Ok(Item::Function(self.arena.alloc(Function {
            name,
            parameters: parameters.unwrap_or_default(),
            capture,
            result,
            annotations: self.annotations()?,
            body: self.after(Op::Eq, Self::boxed_expr)?,
        })))
    }

    fn parameter(&mut self) -> Result<Declaration<'a>> {
        let ty = self.type_inst()?;
        let name = self.after(Kind::Colon, Self::binder)?;
        let unnamed = Name {
            text: "_",
            span: ty.span,
        };
        self.declaration(ty, name.unwrap_or(unnamed))
    }

    /// A name, or `_` for a value that nothing uses.
    pub(super) fn binder(&mut self) -> Result<Name<'a>> {
        if self.at(Kind::Underscore) {
            return Ok(self.word());
        }
        self.name()
    }

    pub(super) fn typed_name(&mut self) -> Result<(TypeInst<'a>, Name<'a>)> {
        let ty = self.type_inst()?;
        self.expect(Kind::Colon, "`:` and a name")?;
        Ok((ty, self.name()?))
    }

    /// The rest of a declaration, after its name.
    pub(super) fn declaration(
        &mut self,
        ty: TypeInst<'a>,
        name: Name<'a>,
    ) -> Result<Declaration<'a>> {
        Ok(Declaration {
            ty,
            name,
            annotations: self.annotations()?,
            definition: self.after(Op::Eq, Self::boxed_expr)?,
        })
    }
}
