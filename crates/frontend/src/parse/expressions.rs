//! Builds expressions, and keeps calls out of the places where only a value may stand.

use microzinc_diagnostics::{Diagnostic, Span};
use microzinc_ir::ast::{Expr, ExprKind, Generator};
use microzinc_values::ranges::INFINITY;

use super::{
    Builder, Built, Pair, Rule, child, children, first_child, literals, optional,
    reshape_dimensions,
};

/// What may stand somewhere.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// Only a value. The text says what the place is, as in "an argument".
    Value(&'static str),
    Expression,
    /// Where a `pred` is wanted. The earlier revision allows `root` as a name, so only here is it
    /// sure to be the literal.
    Root,
    /// An operand of a form: any expression, as are the members of a list.
    Operand,
    /// After `::`, where everything may nest.
    Annotation,
}

impl Place {
    /// The place of a part that is normally a value.
    fn value(self, role: &'static str) -> Self {
        match self {
            Self::Annotation => self,
            _ => Self::Value(role),
        }
    }

    /// The place of a branch or a body.
    fn tail(self) -> Self {
        match self {
            Self::Value(_) => Self::Expression,
            _ => self,
        }
    }
}

impl<'a> Builder<'a> {
    pub(super) fn expr(&mut self, pair: Pair<'a>, place: Place) -> Built<Expr<'a>> {
        let span = self.span(&pair);
        let first = first_child(&pair);
        let kind = self.nested(1, span, |this| {
            match (first.as_rule(), children(&pair, Rule::term).nth(1)) {
                (Rule::let_in, _) => this.let_in(&first, place),
                (Rule::conditional, _) => this.conditional(&first, place),
                (_, Some(high)) => {
                    let place = place.value("the end of a range");
                    let (low, high) = (this.term(first, place)?, this.term(high, place)?);
                    Ok(ExprKind::Range(this.boxed(low), this.boxed(high)))
                }
                (_, None) => Ok(this.term(first, place)?.kind),
            }
        })?;
        Ok(Expr { kind, span })
    }

    fn exprs(&mut self, parent: &Pair<'a>, place: Place) -> Built<&'a [Expr<'a>]> {
        self.each(children(parent, Rule::expr), |this, pair| {
            this.expr(pair, place)
        })
    }

    fn boxed(&self, expr: Expr<'a>) -> &'a Expr<'a> {
        self.arena.alloc(expr)
    }

    fn let_in(&mut self, pair: &Pair<'a>, place: Place) -> Built<ExprKind<'a>> {
        self.errors.extend(self.not_a_value(pair, place, "a `let`"));
        let items = self.each(children(pair, Rule::let_item), Self::let_item)?;
        let body = self.expr(child(pair, Rule::expr), place.tail())?;
        Ok(ExprKind::Let(items, self.boxed(body)))
    }

    fn conditional(&mut self, pair: &Pair<'a>, place: Place) -> Built<ExprKind<'a>> {
        self.errors.extend(self.not_a_value(pair, place, "an `if`"));
        let mut parts = children(pair, Rule::expr);
        let mut branches = Vec::new();
        loop {
            let part = parts.next().expect("the grammar requires an `else`");
            let Some(branch) = parts.next() else {
                let last = self.expr(part, place.tail())?;
                let branches = self.arena.alloc_slice_copy(&branches);
                return Ok(ExprKind::If(branches, self.boxed(last)));
            };
            let condition = self.expr(part, place.value("a condition"))?;
            branches.push((condition, self.expr(branch, place.tail())?));
        }
    }

    /// An atom, with its indices and fields.
    fn term(&mut self, pair: Pair<'a>, place: Place) -> Built<Expr<'a>> {
        let atom = first_child(&pair);
        let mut accesses = pair.clone().into_inner().skip(1);
        let atom_place = match accesses.len() {
            0 => place,
            _ => place.value("what is accessed"),
        };
        self.nested(accesses.len(), self.span(&pair), |this| {
            let atom = Expr {
                span: this.span(&atom),
                kind: this.atom(&atom, atom_place)?,
            };
            accesses.try_fold(atom, |base, access| this.access(base, &access, place))
        })
    }

    fn access(&mut self, base: Expr<'a>, pair: &Pair<'a>, place: Place) -> Built<Expr<'a>> {
        let span = base.span.to(self.span(pair));
        let base = self.boxed(base);
        let kind = match pair.as_rule() {
            Rule::field => ExprKind::Field(base, pair.as_str()[1..].parse().unwrap_or(u32::MAX)),
            _ => ExprKind::Index(base, self.exprs(pair, place.value("an index"))?),
        };
        Ok(Expr { kind, span })
    }

    fn atom(&mut self, pair: &Pair<'a>, place: Place) -> Built<ExprKind<'a>> {
        let (text, span) = (pair.as_str(), self.span(pair));
        let member = place.value("a member of a literal");
        Ok(match pair.as_rule() {
            Rule::kw_true => ExprKind::Bool(true),
            Rule::kw_false => ExprKind::Bool(false),
            Rule::minus_infinity => ExprKind::Int(-INFINITY),
            Rule::integer => ExprKind::Int(literals::integer(text, span)?),
            Rule::float => ExprKind::Float(literals::float(text, span)?),
            Rule::string => ExprKind::String(literals::unquote(self.arena, text)),
            Rule::named => self.named(pair, place)?,
            Rule::set => ExprKind::Set(self.exprs(pair, member)?),
            Rule::parenthesised => {
                match (optional(pair, Rule::expr), optional(pair, Rule::comma)) {
                    (Some(inner), None) => self.expr(inner, place)?.kind,
                    _ => ExprKind::Tuple(self.exprs(pair, member)?),
                }
            }
            _ => match (optional(pair, Rule::generators), place) {
                (Some(generators), _) => self.comprehension(pair, &generators, place)?,
                (None, Place::Operand | Place::Root) => ExprKind::List(self.exprs(pair, place)?),
                (None, _) => ExprKind::List(self.exprs(pair, member)?),
            },
        })
    }

    fn named(&mut self, pair: &Pair<'a>, place: Place) -> Built<ExprKind<'a>> {
        let written = first_child(pair);
        let name = self.name(&written);
        let Some(arguments) = optional(pair, Rule::arguments) else {
            return Ok(match (written.as_str(), place) {
                ("root", Place::Root) => ExprKind::Root,
                _ => ExprKind::Name(name.text),
            });
        };
        let argument = match (name.text, place) {
            ("forall_root", _) => Place::Root,
            ("otherwise", Place::Root) => Place::Root,
            ("and_then" | "or_else" | "otherwise", _) => Place::Operand,
            _ => place.value("an argument"),
        };
        let arguments = self.exprs(&arguments, argument)?;
        if let Some(dimensions) = reshape_dimensions(written.as_str()) {
            return reshape(dimensions, arguments, self.span(pair));
        }
        let error = self.not_a_value(pair, place, "a call");
        self.nested_calls.extend(error.map(|e| (name.text, e)));
        Ok(ExprKind::Call(name, arguments))
    }

    fn comprehension(
        &mut self,
        pair: &Pair<'a>,
        generators: &Pair<'a>,
        place: Place,
    ) -> Built<ExprKind<'a>> {
        self.errors
            .extend(self.not_a_value(pair, place, "a comprehension"));
        let head = child(pair, Rule::expr);
        let (indices, body) = match children(pair, Rule::expr).nth(1) {
            None => (&[][..], head),
            Some(body) => match self.expr(head, place.value("an index"))? {
                Expr {
                    kind: ExprKind::Tuple(indices @ [_, ..]),
                    ..
                } => (indices, body),
                index => (std::slice::from_ref(self.boxed(index)), body),
            },
        };
        let body = self.expr(body, place.tail())?;
        Ok(ExprKind::Comprehension {
            indices,
            body: self.boxed(body),
            generators: self.each(children(generators, Rule::generator), Self::generator)?,
        })
    }

    fn generator(&mut self, pair: Pair<'a>) -> Built<Generator<'a>> {
        let parts = self.exprs(&pair, Place::Expression)?;
        Ok(Generator {
            name: self.name(&first_child(&pair)),
            is_assignment: optional(&pair, Rule::equals).is_some(),
            source: parts[0],
            filter: parts.get(1).copied(),
        })
    }

    /// The error for something that is no value, if its place takes only values.
    fn not_a_value(&self, pair: &Pair<'a>, place: Place, found: &str) -> Option<Diagnostic> {
        const LONGEST_QUOTED: usize = 50;
        let Place::Value(role) = place else {
            return None;
        };
        let text = match pair.as_str().trim_end() {
            text if text.len() <= LONGEST_QUOTED && !text.contains('\n') => text,
            _ => "…",
        };
        let error = Diagnostic::error(format!("{role} must be a value"))
            .label(self.span(pair), format!("expected a value, found {found}"))
            .hint(format!(
                "bind it first, and write its name here: `let {{ any: t = {text}; }} in …`"
            ));
        Some(error)
    }
}

fn reshape<'a>(dimensions: usize, arguments: &'a [Expr<'a>], span: Span) -> Built<ExprKind<'a>> {
    match arguments {
        [index_sets @ .., members] if index_sets.len() == dimensions => Ok(ExprKind::Reshape {
            index_sets,
            members,
        }),
        _ => {
            let (expected, found) = (dimensions.saturating_add(1), arguments.len());
            let error =
                Diagnostic::error(format!("wrong number of arguments to `array{dimensions}d`"))
                    .label(span, format!("expected {expected}, found {found}"))
                    .note("it takes an index set for each dimension, and then the members");
            Err(error.into())
        }
    }
}
