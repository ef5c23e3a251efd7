//! The value of each form of expression.

use std::rc::Rc;

use microzinc_diagnostics::Span;
use microzinc_ir::ast::Expr;
use microzinc_types::Inst;

use super::data::mismatch;
use super::value::{Closure, Data, Formula, OneOf, Scope, Value};
use super::{Lowerer, Result, error};
use crate::infer::GOAL_FIELDS;
use crate::syntax::{Definition, Fold, Kind, Loop, Node};
use crate::ty::Ty;

/// Each `let` can double a record, and whatever walks it must end.
const MOST_PARTS: usize = 10_000;

type Tagged<'a> = &'a [(&'a str, Node<'a>)];

impl<'a> Lowerer<'a, '_> {
    pub(super) fn value(&mut self, node: &'a Node<'a>, scope: &Scope<'a>) -> Result<Value<'a>> {
        self.nested(node.span, |this| this.evaluate(node, scope))
    }

    fn evaluate(&mut self, node: &'a Node<'a>, scope: &Scope<'a>) -> Result<Value<'a>> {
        let (span, b) = (node.span, self.at(node.span));
        let (expr, ty) = match node.kind {
            Kind::All(_)
            | Kind::Any(_)
            | Kind::Implies(_)
            | Kind::Label(_)
            | Kind::Assign(_)
            | Kind::Loop(Fold::Forall | Fold::Exists, _) => {
                return Ok(Formula::Written(node, scope.clone()).into());
            }
            Kind::Name(name) => return self.named(name, scope, span),
            Kind::Record(fields) => return self.record(fields, scope, span),
            Kind::Field(record, name) => return self.field(record, name, scope, span),
            Kind::Call(function, arguments) => return self.call(node, function, arguments, scope),
            Kind::List(members) => return self.listed(members, scope, span),
            Kind::Loop(Fold::List, repetition) => {
                return self.comprehension(repetition, scope, span);
            }
            Kind::Index([list, index]) => return self.member(list, index, scope, span),
            Kind::Let(definition, body) => {
                let scope = self.define(definition, scope)?;
                return self.value(body, &scope);
            }
            Kind::Fresh => {
                let ty = match self.inferred.booleans.contains(&span) {
                    true => Ty::Bool(Inst::Var),
                    false => Ty::Int(Inst::Var),
                };
                return Ok(self.declare("variable", ty, None, span).into());
            }
            Kind::Int(value) => (b.int(value), Ty::INT),
            Kind::Text(text) => (b.string(text), Ty::Text),
            Kind::Sum(terms) => self.sum(terms, scope, span)?,
            Kind::Product(factors) => self.product(factors, scope, span)?,
            Kind::Comparison(operands) => self.comparison(operands, scope, span)?,
            Kind::Loop(fold, repetition) => self.fold(fold, repetition, scope, span)?,
            Kind::Range(_) => {
                let (range, name) = (self.source(node, scope)?.expr, self.fresh_name("i"));
                (
                    b.comprehension(name, range, b.reference(name)),
                    Ty::INT.list(),
                )
            }
        };
        Ok(Data { expr, ty }.into())
    }

    /// A value that is given a name, or put in a record.
    pub(super) fn bound(
        &mut self,
        stem: &str,
        node: &'a Node<'a>,
        scope: &Scope<'a>,
    ) -> Result<Value<'a>> {
        let value = self.postponed(node, scope)?;
        Ok(self.shared(stem, value))
    }

    /// A value that is kept for later. A search that reads bounds or cells must do so at its own
    /// node, so it is not evaluated yet.
    pub(super) fn postponed(&mut self, node: &'a Node<'a>, scope: &Scope<'a>) -> Result<Value<'a>> {
        let (declared, readings) = (self.block.len(), self.counts.readings);
        let in_scope = self.locals.as_ref().map_or(0, Vec::len);
        let value = self.value(node, scope)?;
        let is_search = match &value {
            Value::Data(data) => data.ty == Ty::Bool(Inst::Var),
            other => matches!(other, Value::Formula(_)),
        };
        if is_search && self.counts.readings > readings {
            self.block.truncate(declared);
            self.locals.iter_mut().for_each(|it| it.truncate(in_scope));
            self.counts.readings = readings;
            return Ok(Formula::Deferred(node, scope.clone()).into());
        }
        Ok(value)
    }

    pub(super) fn define(
        &mut self,
        definition: &'a Definition<'a>,
        scope: &Scope<'a>,
    ) -> Result<Scope<'a>> {
        let (name, is_function) = (definition.name, definition.parameters.is_some());
        let is_recursive = definition.is_recursive(scope.get(name).is_some());
        let value = if is_function || is_recursive {
            let scope = scope.clone();
            Value::Function(Rc::new(Closure {
                definition,
                scope,
                is_recursive,
            }))
        } else {
            self.bound(name, &definition.body, scope)?
        };
        Ok(scope.with(name, value))
    }

    fn named(&mut self, name: &str, scope: &Scope<'a>, span: Span) -> Result<Value<'a>> {
        match scope.get(name) {
            Some(Value::Function(closure)) if closure.definition.parameters.is_none() => {
                self.apply(closure, Vec::new(), span)
            }
            Some(value) => Ok(value.clone()),
            // Inference lets no other name be free than `true` and `false`.
            None => Ok(self.constant(name == "true", span).into()),
        }
    }

    fn record(&mut self, fields: Tagged<'a>, scope: &Scope<'a>, span: Span) -> Result<Value<'a>> {
        let values =
            (fields.iter()).map(|(name, node)| Ok((*name, self.bound(name, node, scope)?)));
        let mut values: Vec<_> = values.collect::<Result<_>>()?;
        values.sort_by_key(|field| field.0);
        let record = Value::Record(values.into());
        if record.parts() > MOST_PARTS {
            return error(
                format!("this record's type has more than {MOST_PARTS} parts"),
                span,
            );
        }
        Ok(record)
    }

    fn field(
        &mut self,
        record: &'a Node<'a>,
        name: &str,
        scope: &Scope<'a>,
        span: Span,
    ) -> Result<Value<'a>> {
        let value = self.value(record, scope)?;
        if value.is_nothing() {
            return Ok(value);
        }
        let fields = self.fields(&value, record.span)?;
        match fields.into_iter().find(|field| field.0 == name) {
            Some((_, field)) => Ok(field),
            None => error(format!("the record has no field `{name}`"), span),
        }
    }

    /// The fields of a record, or the two parts of a goal.
    pub(super) fn fields(
        &self,
        value: &Value<'a>,
        span: Span,
    ) -> Result<Vec<(&'a str, Value<'a>)>> {
        match value {
            Value::Record(fields) => Ok(fields.to_vec()),
            Value::Data(Data {
                expr,
                ty: Ty::Record(fields),
            }) => {
                let fields = fields
                    .iter()
                    .cloned()
                    .zip(1..)
                    .map(|((name, ty), position)| {
                        let expr = self.at(span).field(*expr, position);
                        (name, Data { expr, ty }.into())
                    });
                Ok(fields.collect())
            }
            _ => Ok(GOAL_FIELDS
                .into_iter()
                .zip(self.parts_of_goal(value, span)?)
                .collect()),
        }
    }

    /// The constraints and the search. A Boolean is a goal without constraints.
    fn parts_of_goal(&self, goal: &Value<'a>, span: Span) -> Result<[Value<'a>; 2]> {
        let formula = match goal {
            Value::Formula(formula) => Some(&**formula),
            Value::Data(data) if data.ty.inst().is_some() => None,
            _ => return mismatch("a record", goal, span),
        };
        match formula {
            Some(Formula::Goal {
                constraints,
                search,
            }) => Ok([constraints.clone(), search.clone()]),
            Some(Formula::OneOf(OneOf {
                number,
                alternatives,
            })) => {
                let parts = alternatives
                    .iter()
                    .map(|it| self.parts_of_goal(it, span).map(Into::into));
                let parts: (Vec<_>, Vec<_>) = parts.collect::<Result<_>>()?;
                let number = *number;
                Ok(<[_; 2]>::from(parts).map(|alternatives| {
                    Formula::OneOf(OneOf {
                        number,
                        alternatives,
                    })
                    .into()
                }))
            }
            _ => Ok([self.constant(true, span).into(), goal.clone()]),
        }
    }

    fn sum(
        &mut self,
        terms: Tagged<'a>,
        scope: &Scope<'a>,
        span: Span,
    ) -> Result<(Expr<'a>, Ty<'a>)> {
        let (b, mut exprs, mut inst) = (self.at(span), Vec::new(), Inst::Par);
        for (sign, node) in terms {
            let (term, own) = self.number(node, scope)?;
            exprs.push(if *sign == "-" {
                b.call("neg", &[term])
            } else {
                term
            });
            inst = inst.max(own);
        }
        let expr = match exprs[..] {
            [only] => only,
            [_, _] => b.call("add", &exprs),
            _ => b.call("sum", &[b.list(&exprs)]),
        };
        Ok((expr, Ty::Int(inst)))
    }

    fn product(
        &mut self,
        factors: Tagged<'a>,
        scope: &Scope<'a>,
        span: Span,
    ) -> Result<(Expr<'a>, Ty<'a>)> {
        let (mut product, mut inst) = self.number(&factors[0].1, scope)?;
        for (operator, node) in &factors[1..] {
            let (factor, own) = self.number(node, scope)?;
            inst = inst.max(own);
            let function = match (*operator, inst) {
                ("*", _) => "mul",
                (_, Inst::Par) => "casper_divide",
                (_, Inst::Var) => "casper_divide_variables",
            };
            product = self.at(span).call(function, &[product, factor]);
        }
        Ok((product, Ty::Int(inst)))
    }

    fn comparison(
        &mut self,
        operands: Tagged<'a>,
        scope: &Scope<'a>,
        span: Span,
    ) -> Result<(Expr<'a>, Ty<'a>)> {
        let (b, mut links) = (self.at(span), Vec::new());
        let (mut left, mut inst) = self.number(&operands[0].1, scope)?;
        for (position, (operator, node)) in operands.iter().enumerate().skip(1) {
            let (right, own) = match position + 1 < operands.len() {
                true => self.shared_number(node, scope)?,
                false => self.number(node, scope)?,
            };
            let function = match *operator {
                "=" => "eq",
                "!=" => "ne",
                "<" => "lt",
                "<=" => "le",
                ">" => "gt",
                _ => "ge",
            };
            links.push(b.call(function, &[left, right]));
            (left, inst) = (right, inst.max(own));
        }
        Ok((b.call("and_then", &links), Ty::Bool(inst)))
    }

    fn fold(
        &mut self,
        fold: Fold,
        repetition: &'a Loop<'a>,
        scope: &Scope<'a>,
        span: Span,
    ) -> Result<(Expr<'a>, Ty<'a>)> {
        let (list, inst) = self.repeat(repetition, scope, Self::number)?;
        let b = self.at(span);
        let expr = match (fold, inst) {
            (Fold::Sum, _) => b.call("sum", &[list]),
            (_, Inst::Par) => b.call("product", &[list]),
            (_, Inst::Var) => b.call("casper_product", &[list, b.int(1)]),
        };
        Ok((expr, Ty::Int(inst)))
    }
}
