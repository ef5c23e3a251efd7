//! Operators, and the expressions that start with a keyword or a round bracket.

use super::errors::error_with_hint;
use super::{Gathered, Parser, Result};
use crate::Op;
use crate::ast::{Expr, ExprKind, LetItem, Link, Name};
use crate::operator::Level;
use crate::token::{Keyword, Kind};

/// Which operators belong to the expression that is being read.
#[derive(Clone, Copy)]
struct Reach {
    /// Those that bind more tightly than this.
    above: Level,
    /// In a type, `++` joins types, and so is no part of a domain.
    is_domain: bool,
}

impl Reach {
    fn above(self, above: Level) -> Self {
        Self { above, ..self }
    }
}

impl<'a> Parser<'a> {
    pub(super) fn expr(&mut self) -> Result<Expr<'a>> {
        self.operators(Reach {
            above: Level::Loosest,
            is_domain: false,
        })
    }

    pub(super) fn boxed_expr(&mut self) -> Result<&'a Expr<'a>> {
        Ok(self.arena.alloc(self.expr()?))
    }

    /// The set in a type-inst.
    pub(super) fn domain(&mut self) -> Result<Expr<'a>> {
        self.operators(Reach {
            above: Level::Membership,
            is_domain: true,
        })
    }

    /// Whether an expression can start here.
    pub(super) fn at_expr(&self) -> bool {
        use Keyword::{False, If, Infinity, Let, True};
        match self.token.kind {
            Kind::Op(op) => matches!(op, Op::Plus | Op::Minus | Op::Not) || op.is_range(),
            Kind::Keyword(keyword) => matches!(keyword, True | False | Infinity | If | Let),
            Kind::Name | Kind::Quoted | Kind::Absent | Kind::Underscore => true,
            Kind::Int | Kind::Float | Kind::String => true,
            Kind::Open | Kind::OpenSquare | Kind::OpenCurly | Kind::OpenMatrix => true,
            _ => false,
        }
    }

    /// An expression of this kind, from `start` to the last token read.
    pub(super) fn finish(&self, start: usize, kind: ExprKind<'a>) -> Expr<'a> {
        let span = self.span_from(start);
        Expr { kind, span }
    }

    fn operators(&mut self, reach: Reach) -> Result<Expr<'a>> {
        let (start, depth) = (self.token.start, self.depth);
        self.descend()?;
        let mut left = self.prefixed(reach)?;
        while let Some(level) = self.infix_level(reach) {
            let kind = match self.token.kind {
                Kind::Op(op) if op.is_range() => self.range(op, Some(left), reach)?,
                Kind::Op(_) => self.chain(left, level, reach)?,
                _ => {
                    self.descend()?;
                    let name = self.word();
                    let right = self.operators(reach.above(level))?;
                    self.plain_call(name, &[left, right])
                }
            };
            left = self.finish(start, kind);
            if !level.chains() && self.infix_level(reach) == Some(level) {
                let title = "this operator cannot follow another of its kind";
                let hint = "add brackets, or write `a < b /\\ b < c` for `a < b < c`";
                return Err(error_with_hint(title, self.span_of(self.token), hint));
            }
        }
        self.depth = depth;
        Ok(left)
    }

    /// The level of the current token, if it is an infix operator within reach.
    fn infix_level(&self, reach: Reach) -> Option<Level> {
        let level = match self.token.kind {
            Kind::Op(Op::Not) => return None,
            Kind::Op(Op::Concat) if reach.is_domain => return None,
            Kind::Op(op) => op.level(),
            Kind::Backquoted => Level::Backquote,
            _ => return None,
        };
        (level > reach.above).then_some(level)
    }

    fn chain(&mut self, first: Expr<'a>, level: Level, reach: Reach) -> Result<ExprKind<'a>> {
        let mut links = Gathered::new();
        while let Kind::Op(op) = self.token.kind
            && op.level() == level
            && (links.is_empty() || level.chains())
        {
            self.advance();
            let operand = self.operators(reach.above(level))?;
            links.push(Link { op, operand });
        }
        Ok(ExprKind::Chain(self.arena.alloc(first), self.keep(&links)))
    }

    fn range(&mut self, op: Op, low: Option<Expr<'a>>, reach: Reach) -> Result<ExprKind<'a>> {
        self.advance();
        let high = (self.at_expr()).then(|| self.operators(reach.above(Level::Range)));
        let keep = |end| &*self.arena.alloc(end);
        Ok(ExprKind::Range(
            op,
            low.map(keep),
            high.transpose()?.map(keep),
        ))
    }

    fn prefixed(&mut self, reach: Reach) -> Result<Expr<'a>> {
        let start = self.token.start;
        let kind = match self.token.kind {
            Kind::Op(op) if op.is_range() => self.range(op, None, reach)?,
            Kind::Op(Op::Minus) if self.at_least_integer() => {
                self.advance();
                self.advance();
                ExprKind::Int(i64::MIN)
            }
            Kind::Op(op @ (Op::Plus | Op::Minus | Op::Not)) => {
                self.advance();
                let level = op.level().max(Level::Sign).max(reach.above);
                match (op, self.operators(reach.above(level))?) {
                    (
                        Op::Minus,
                        Expr {
                            kind: ExprKind::Int(value @ 0..),
                            ..
                        },
                    ) => ExprKind::Int(-value),
                    (
                        Op::Minus,
                        Expr {
                            kind: ExprKind::Float(value),
                            ..
                        },
                    ) => ExprKind::Float(-value),
                    (_, operand) => ExprKind::Unary(op, self.arena.alloc(operand)),
                }
            }
            _ => {
                let operand = self.postfixed()?;
                if !self.at(Kind::Colons) {
                    return Ok(operand);
                }
                ExprKind::Annotated(self.arena.alloc(operand), self.annotations()?)
            }
        };
        Ok(self.finish(start, kind))
    }

    pub(super) fn annotations(&mut self) -> Result<&'a [Expr<'a>]> {
        let mut annotations = Gathered::new();
        while self.eat(Kind::Colons) {
            annotations.push(if self.at(Keyword::Output) {
                let Name { text, span } = self.word();
                let kind = ExprKind::Name(text);
                Expr { kind, span }
            } else {
                self.postfixed()?
            });
        }
        Ok(self.keep(&annotations))
    }

    fn postfixed(&mut self) -> Result<Expr<'a>> {
        let (start, depth) = (self.token.start, self.depth);
        let mut operand = self.primary()?;
        while matches!(
            self.token.kind,
            Kind::OpenSquare | Kind::Dot | Kind::Inverse
        ) {
            self.descend()?;
            let inner = self.arena.alloc(operand);
            let token = self.advance();
            let kind = match token.kind {
                Kind::OpenSquare => {
                    ExprKind::Index(inner, self.separated(Kind::CloseSquare, Self::expr)?)
                }
                Kind::Dot if self.at(Kind::Int) => {
                    ExprKind::Field(inner, self.arena.alloc(self.word()))
                }
                Kind::Dot => ExprKind::Field(inner, self.arena.alloc(self.name()?)),
                _ => {
                    let (op, operand) = (Op::Power, self.finish(token.start, ExprKind::Int(-1)));
                    ExprKind::Chain(inner, self.keep(&[Link { op, operand }]))
                }
            };
            operand = self.finish(start, kind);
        }
        self.depth = depth;
        Ok(operand)
    }

    pub(super) fn primary(&mut self) -> Result<Expr<'a>> {
        let start = self.token.start;
        let kind = match self.token.kind {
            Kind::Name | Kind::Quoted | Kind::Underscore => self.name_or_call()?,
            Kind::Int => self.integer()?,
            Kind::Float => self.float()?,
            Kind::String => return self.string(),
            Kind::Open => return self.bracketed(),
            Kind::OpenSquare => self.array()?,
            Kind::OpenCurly => self.set()?,
            Kind::OpenMatrix => self.matrix()?,
            Kind::Keyword(Keyword::If) => self.conditional()?,
            Kind::Keyword(Keyword::Let) => self.let_in()?,
            _ => self.constant()?,
        };
        Ok(self.finish(start, kind))
    }

    /// An expression in brackets, a tuple or a record.
    fn bracketed(&mut self) -> Result<Expr<'a>> {
        let start = self.advance().start;
        if self.at_name_before(Kind::Colon) {
            let fields = self.separated(Kind::Close, |parser| {
                let name = parser.name()?;
                parser.expect(Kind::Colon, "`:`")?;
                Ok((name, parser.expr()?))
            })?;
            return Ok(self.finish(start, ExprKind::Record(fields)));
        }
        let first = self.expr()?;
        if !self.at(Kind::Comma) {
            self.expect(Kind::Close, "`)`")?;
            return Ok(first);
        }
        let fields = self.members_after(first, Kind::Close)?;
        Ok(self.finish(start, ExprKind::Tuple(self.keep(&fields))))
    }

    fn conditional(&mut self) -> Result<ExprKind<'a>> {
        self.advance();
        let mut branches = Gathered::new();
        while branches.is_empty() || self.eat(Keyword::Elseif) {
            let condition = self.expr()?;
            self.expect(Keyword::Then, "`then`")?;
            branches.push((condition, self.expr()?));
        }
        let otherwise = self.after(Keyword::Else, Self::boxed_expr)?;
        self.expect(Keyword::Endif, "`endif`")?;
        Ok(ExprKind::If(self.keep(&branches), otherwise))
    }

    fn let_in(&mut self) -> Result<ExprKind<'a>> {
        self.advance();
        self.expect(Kind::OpenCurly, "`{`")?;
        let mut items = Gathered::new();
        while !self.eat(Kind::CloseCurly) {
            items.push(if self.at(Keyword::Constraint) {
                LetItem::Constraint(self.constraint()?)
            } else {
                let (ty, name) = self.typed_name()?;
                LetItem::Declaration(self.arena.alloc(self.declaration(ty, name)?))
            });
            if !self.eat(Kind::Comma) && !self.at(Kind::CloseCurly) {
                self.expect(Kind::Semicolon, "`;` or `}`")?;
            }
        }
        self.expect(Op::In, "`in`")?;
        Ok(ExprKind::Let(self.keep(&items), self.boxed_expr()?))
    }
}
