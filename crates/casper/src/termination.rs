//! Looks for a simple argument that a recursive search ends.
//!
//! Before each recursive call, in the same sequence, there must be a step that
//! - takes a value from the domain of a variable which the call passes on, or
//! - bounds a counter which the call moves towards that bound.

use microzinc_diagnostics::Diagnostic;

use crate::Failure;
use crate::syntax::{Definition, Kind, Node};

pub fn check(definition: &Definition<'_>) -> Result<(), Failure> {
    let mut walk = Walk {
        definition,
        facts: Vec::new(),
        locals: Vec::new(),
    };
    walk.visit(&definition.body)
}

/// What the steps so far have shown.
#[derive(Clone, Copy)]
enum Fact<'n> {
    /// This variable had more than one value.
    Open(&'n Node<'n>),
    /// This variable has lost a value.
    Shrunk(&'n Node<'n>),
    /// The first is at most the second.
    Ordered(&'n Node<'n>, &'n Node<'n>),
}

/// How an integer lies to the bounds of a variable, in ascending order of what is known.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Position {
    Unknown,
    /// From the lower to the upper bound.
    Within,
    /// From the lower bound to below the upper.
    BelowTop,
}

struct Walk<'n> {
    definition: &'n Definition<'n>,
    facts: Vec<Fact<'n>>,
    /// The names that the body has bound so far, with their values if they are known.
    locals: Vec<(&'n str, Option<&'n Node<'n>>)>,
}

impl<'n> Walk<'n> {
    fn visit(&mut self, node: &'n Node<'n>) -> Result<(), Failure> {
        let (facts, locals) = (self.facts.len(), self.locals.len());
        match node.kind {
            Kind::Call(function, arguments) if self.is_recursion(function) => {
                self.justify(node, arguments)?;
                arguments.iter().try_for_each(|it| self.visit(it))?;
            }
            Kind::Name(_) if self.is_recursion(node) => self.justify(node, &[])?,
            Kind::All(steps) => {
                for step in steps {
                    self.visit(step)?;
                    self.facts.extend(self.facts_of(step));
                }
            }
            Kind::Let(inner, body) => {
                let parameters = inner.parameters.unwrap_or_default().iter();
                self.locals.extend(parameters.map(|&name| (name, None)));
                self.visit(&inner.body)?;
                self.locals.truncate(locals);
                let value = inner.parameters.is_none().then_some(&inner.body);
                self.locals.push((inner.name, value));
                self.visit(body)?;
            }
            Kind::Loop(_, repetition) => {
                self.visit(&repetition.source)?;
                self.locals.push((repetition.name, None));
                self.visit(&repetition.body)?;
            }
            _ => node
                .children()
                .into_iter()
                .try_for_each(|it| self.visit(it))?,
        }
        self.facts.truncate(facts);
        self.locals.truncate(locals);
        Ok(())
    }

    fn is_local(&self, node: &Node<'_>) -> bool {
        self.locals.iter().any(|local| node.mentions(local.0))
    }

    fn is_recursion(&self, node: &Node<'_>) -> bool {
        node.is_name(self.definition.name) && !self.is_local(node)
    }

    fn justify(&self, call: &Node<'_>, arguments: &[Node<'_>]) -> Result<(), Failure> {
        let parameters = self.definition.parameters.unwrap_or_default();
        let passed = || parameters.iter().copied().zip(arguments);
        let is_kept = |node: &Node<'_>| {
            let mut changed = passed().filter(|(name, it)| !it.is_name(name) || self.is_local(it));
            !self.is_local(node) && !changed.any(|(name, _)| node.mentions(name))
        };
        let moves = |counter: &Node<'_>, direction: &str| {
            passed().any(|(name, argument)| match argument.kind {
                Kind::Sum(
                    [
                        ("+", old),
                        (
                            sign,
                            Node {
                                kind: Kind::Int(1..),
                                ..
                            },
                        ),
                    ],
                ) => {
                    *sign == direction
                        && old.is_name(name)
                        && counter.is_name(name)
                        && !self.is_local(old)
                }
                _ => false,
            })
        };
        let is_progress = |fact: &Fact<'_>| match *fact {
            Fact::Open(_) => false,
            Fact::Shrunk(x) => is_kept(x),
            Fact::Ordered(low, high) => {
                moves(low, "+") && is_kept(high) || moves(high, "-") && is_kept(low)
            }
        };
        if arguments.len() == parameters.len() && self.facts.iter().any(is_progress) {
            return Ok(());
        }
        let name = self.definition.name;
        let error = Diagnostic::error(format!("the search `{name}` may not terminate"));
        let hint = "before the call, narrow a variable that it passes on, as in `x > inf(x)`, or \
                    bound a counter that it moves, as in `i < n /\\ f(i + 1)`";
        Err(error
            .label(call.span, "nothing is known to decrease here")
            .hint(hint)
            .into())
    }

    fn facts_of(&self, step: &'n Node<'n>) -> Vec<Fact<'n>> {
        match step.kind {
            Kind::All(steps) => steps.iter().flat_map(|it| self.facts_of(it)).collect(),
            Kind::Any([first, others @ ..]) => {
                let shrinks = |x: &Node<'n>, branch| {
                    let mut facts = self.facts_of(branch).into_iter();
                    facts.any(|fact| matches!(fact, Fact::Shrunk(y) if y.is_same(x)))
                };
                let mut facts = self.facts_of(first);
                facts.retain(|fact| {
                    matches!(fact, Fact::Shrunk(x) if others.iter().all(|it| shrinks(x, it)))
                });
                facts
            }
            Kind::Label([x, _]) if self.is_open(x) => vec![Fact::Shrunk(x)],
            Kind::Comparison(operands) => {
                let pairs = operands.windows(2);
                let facts = pairs.flat_map(|pair| self.compared(&pair[0].1, pair[1].0, &pair[1].1));
                facts.collect()
            }
            _ => Vec::new(),
        }
    }

    fn compared(&self, left: &'n Node<'n>, operator: &str, right: &'n Node<'n>) -> Vec<Fact<'n>> {
        match operator {
            ">" => return self.compared(right, "<", left),
            ">=" => return self.compared(right, "<=", left),
            _ => {}
        }
        let mut facts = Vec::new();
        if matches!(operator, "<" | "<=") {
            facts.push(Fact::Ordered(left, right));
        }
        for (x, other, is_left) in [(left, right, true), (right, left, false)] {
            let variable = x.argument_of("inf").filter(|it| other.is_bound("sup", it));
            if let Some(variable) =
                variable.filter(|_| operator == "!=" || operator == "<" && is_left)
            {
                facts.push(Fact::Open(variable));
            }
            let shrinks = match (operator, other.kind) {
                ("<", _) => self.position(other, x, self.locals.len()) >= Position::Within,
                ("!=", _) => other.is_bound("inf", x) || other.is_bound("sup", x),
                ("=", _) => self.is_open(x),
                _ if is_left => self.position(other, x, self.locals.len()) == Position::BelowTop,
                (
                    _,
                    Kind::Sum(
                        [
                            ("+", base),
                            (
                                "+",
                                Node {
                                    kind: Kind::Int(1..),
                                    ..
                                },
                            ),
                        ],
                    ),
                ) => self.position(base, x, self.locals.len()) >= Position::Within,
                _ => false,
            };
            facts.extend(shrinks.then_some(Fact::Shrunk(x)));
        }
        facts
    }

    fn is_open(&self, x: &Node<'n>) -> bool {
        self.facts
            .iter()
            .any(|fact| matches!(fact, Fact::Open(y) if y.is_same(x)))
    }

    /// `node` sees so many of the locals.
    fn position(&self, node: &Node<'n>, x: &Node<'n>, locals: usize) -> Position {
        let is_pair = |node: &Node<'n>, first, sign, second| match node.kind {
            Kind::Sum([("+", a), (own, b)]) => {
                *own == sign && a.is_bound(first, x) && b.is_bound(second, x)
            }
            _ => false,
        };
        let is_part = |node: &Node<'n>| match node.kind {
            Kind::Product(
                [
                    (_, width),
                    (
                        "/",
                        Node {
                            kind: Kind::Int(2..),
                            ..
                        },
                    ),
                ],
            ) => is_pair(width, "sup", "-", "inf"),
            _ => false,
        };
        let is_low = match node.kind {
            Kind::Name(name) => return self.position_of_local(name, x, locals),
            Kind::Product(
                [
                    (_, total),
                    (
                        "/",
                        Node {
                            kind: Kind::Int(2), ..
                        },
                    ),
                ],
            ) => is_pair(total, "inf", "+", "sup") || is_pair(total, "sup", "+", "inf"),
            Kind::Sum([("+", low), ("+", part)]) => low.is_bound("inf", x) && is_part(part),
            _ => node.is_bound("inf", x),
        };
        match () {
            () if is_low && self.is_open(x) => Position::BelowTop,
            () if is_low || node.is_bound("sup", x) => Position::Within,
            () => Position::Unknown,
        }
    }

    /// A cell stays within the bounds if it is only given later, and so narrower, ones.
    fn position_of_local(&self, name: &str, x: &Node<'n>, locals: usize) -> Position {
        let Some(at) = self.locals[..locals]
            .iter()
            .rposition(|local| local.0 == name)
        else {
            return Position::Unknown;
        };
        let Some(value) = self.locals[at].1 else {
            return Position::Unknown;
        };
        let Some(first) = value.argument_of("ref") else {
            return self.position(value, x, at);
        };
        let starts_within = self.position(first, x, at) >= Position::Within;
        match starts_within && assigns_only_bounds(&self.definition.body, name, x) {
            true => Position::Within,
            false => Position::Unknown,
        }
    }
}

fn assigns_only_bounds<'n>(node: &Node<'n>, name: &str, x: &Node<'n>) -> bool {
    match node.kind {
        Kind::Assign([cell, value]) if cell.is_name(name) => {
            value.is_bound("inf", x) || value.is_bound("sup", x)
        }
        _ => node
            .children()
            .iter()
            .all(|it| assigns_only_bounds(it, name, x)),
    }
}
