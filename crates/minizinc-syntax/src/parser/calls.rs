//! Calls and generators.

use super::errors::error;
use super::{Gathered, Parser, Result};
use crate::Op;
use crate::ast::{Call, Comprehension, Expr, ExprKind, Generator, Name};
use crate::token::{Keyword, Kind};

impl<'a> Parser<'a> {
    pub(super) fn name_or_call(&mut self) -> Result<ExprKind<'a>> {
        let is_anonymous = self.at(Kind::Underscore);
        let name = self.word();
        let is_inverse = self.eat_inverse();
        if !self.eat(Kind::Open) {
            return Ok(match is_anonymous {
                true => ExprKind::Anonymous,
                false => ExprKind::Name(name.text),
            });
        }
        if self.at_generators() {
            return self.generator_call(name);
        }
        let mut labels = Gathered::new();
        let arguments = self.separated(Kind::Close, |parser| parser.argument(&mut labels))?;
        Ok(ExprKind::Call(self.arena.alloc(Call {
            name,
            is_inverse,
            arguments,
            labels: self.keep(&labels),
        })))
    }

    pub(super) fn plain_call(&self, name: Name<'a>, arguments: &[Expr<'a>]) -> ExprKind<'a> {
        ExprKind::Call(self.arena.alloc(Call {
            name,
            is_inverse: false,
            arguments: self.keep(arguments),
            labels: &[],
        }))
    }

    /// `⁻¹` or `^-1`, if a call's bracket follows it.
    fn eat_inverse(&mut self) -> bool {
        let rest: &[Kind] = match self.token.kind {
            Kind::Inverse => &[Kind::Open],
            Kind::Op(Op::Power) if self.text[self.token.start..].starts_with("^-1") => {
                &[Kind::Op(Op::Minus), Kind::Int, Kind::Open]
            }
            _ => return false,
        };
        let is_inverse = self.ahead().take(rest.len()).eq(rest.iter().copied());
        while is_inverse && !self.at(Kind::Open) {
            self.advance();
        }
        is_inverse
    }

    fn argument(&mut self, labels: &mut Gathered<Name<'a>>) -> Result<Expr<'a>> {
        if self.at_name_before(Kind::Colon) {
            labels.push(self.word());
            self.advance();
        } else if !labels.is_empty() {
            let title = "an argument without a name cannot follow one that has a name";
            return Err(error(title, self.span_of(self.token)));
        }
        self.expr()
    }

    /// Whether the brackets just opened start as generators do, and another pair follows them.
    fn at_generators(&self) -> bool {
        let is_name = |kind| matches!(kind, Kind::Name | Kind::Quoted | Kind::Underscore);
        if !is_name(self.token.kind) {
            return false;
        }
        let mut ahead = self.ahead();
        let after_names = ahead.find(|&kind| kind != Kind::Comma && !is_name(kind));
        if !matches!(after_names, Some(Kind::Op(Op::In | Op::Eq))) {
            return false;
        }
        let mut open = 1_usize;
        let is_closed = ahead.any(|kind| {
            open += usize::from(kind == Kind::Open);
            open -= usize::from(kind == Kind::Close);
            open == 0
        });
        is_closed && ahead.next() == Some(Kind::Open)
    }

    fn generator_call(&mut self, name: Name<'a>) -> Result<ExprKind<'a>> {
        let start = self.token.start;
        let generators = self.separated(Kind::Close, Self::generator)?;
        self.expect(Kind::Open, "`(`")?;
        let body = self.expr()?;
        self.expect(Kind::Close, "`)`")?;
        let members = ExprKind::Comprehension(self.arena.alloc(Comprehension {
            is_set: false,
            key: None,
            body,
            generators,
        }));
        Ok(self.plain_call(name, &[self.finish(start, members)]))
    }

    pub(super) fn generator(&mut self) -> Result<Generator<'a>> {
        let mut names = Gathered::new();
        while names.is_empty() || self.eat(Kind::Comma) {
            names.push(self.binder()?);
        }
        let is_assignment = names.len() == 1 && self.eat(Op::Eq);
        if !is_assignment {
            self.expect(Op::In, "`in`")?;
        }
        Ok(Generator {
            names: self.keep(&names),
            is_assignment,
            source: self.expr()?,
            filter: self.after(Keyword::Where, Self::expr)?,
        })
    }
}
