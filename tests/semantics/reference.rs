//! The operational semantics, read straight off the checked tree, with no thought for speed.

use std::collections::{BTreeMap, BTreeSet};

use microzinc_ir::checked::{
    Comprehension, Connective, Declaration, Domain, Expr, ExprKind, FunctionId, Generator, LetItem,
    Program,
};
use microzinc_types::Builtin;
use microzinc_values::Datum;

use crate::value::{Fault, Outcome, Value, apply};

const STEPS: usize = 50_000;

type Locals = BTreeMap<u32, Value>;

pub struct Posted {
    pub name: String,
    pub arguments: Vec<Value>,
    /// The variable that it belongs to, or `None` for the root.
    owner: Option<usize>,
}

pub struct Reference<'a> {
    program: &'a Program,
    /// Values to take for the first variables. The others stay open.
    assignment: Vec<Value>,
    globals: BTreeMap<u32, Value>,
    cache: Vec<((FunctionId, Vec<Value>), Value)>,
    variables: usize,
    posted: Vec<Posted>,
    steps: usize,
    pub trace: String,
}

impl<'a> Reference<'a> {
    pub fn new(program: &'a Program, assignment: Vec<Value>) -> Self {
        Self {
            program,
            assignment,
            globals: BTreeMap::new(),
            cache: Vec::new(),
            variables: 0,
            posted: Vec::new(),
            steps: 0,
            trace: String::new(),
        }
    }

    pub fn run(&mut self) -> Outcome {
        for (global, id) in self.program.globals.iter().zip(0..) {
            let value = self.declare(&global.declaration, &mut Locals::new())?;
            self.globals.insert(id, value);
        }
        self.call(self.program.main.unwrap(), Vec::new())
    }

    /// The constraints of the root, and of the variables that those need.
    pub fn needed(&self) -> Vec<&Posted> {
        let mut variables = BTreeSet::new();
        let mut needed = Vec::new();
        for posted in self.posted.iter().rev() {
            if posted.owner.is_none_or(|owner| variables.contains(&owner)) {
                posted
                    .arguments
                    .iter()
                    .for_each(|each| add_variables(each, &mut variables));
                needed.insert(0, posted);
            }
        }
        needed
    }

    fn call(&mut self, id: FunctionId, arguments: Vec<Value>) -> Outcome {
        let (function, key) = (&self.program.functions[id.0 as usize], (id, arguments));
        if let Some((_, result)) = self.cache.iter().find(|(known, _)| *known == key) {
            return Ok(result.clone());
        }
        let mut locals: Locals = (0..).zip(key.1.clone()).collect();
        for (parameter, argument) in function.parameters.iter().zip(&key.1) {
            self.within(&parameter.domain, argument.clone(), &mut locals)?;
        }
        let result = self.eval(&function.body, &mut locals)?;
        let result = self.within(&function.result_domain, result, &mut locals)?;
        if function.is_cached {
            self.cache.push((key, result.clone()));
        }
        Ok(result)
    }

    fn all(&mut self, exprs: &[Expr], locals: &mut Locals) -> Outcome<Vec<Value>> {
        exprs.iter().map(|expr| self.eval(expr, locals)).collect()
    }

    fn eval(&mut self, expr: &Expr, locals: &mut Locals) -> Outcome {
        let value = self.step(expr, locals)?;
        self.steps += value.size();
        let is_too_large = matches!(value, Value::Int(n) if n.unsigned_abs() > 10_000);
        if self.steps > STEPS || is_too_large && !self.assignment.is_empty() {
            return Err(Fault::Abandoned);
        }
        Ok(value)
    }

    fn step(&mut self, expr: &Expr, locals: &mut Locals) -> Outcome {
        Ok(match &expr.kind {
            ExprKind::Root => Value::Root,
            ExprKind::Bool(value) => Value::Bool(*value),
            ExprKind::Int(value) => Value::Int(*value),
            ExprKind::Float(value) => Value::Float(*value),
            ExprKind::Constant(datum) => match &**datum {
                Datum::String(text) => Value::String(text.clone()),
                _ => unimplemented!("only strings are generated as constants"),
            },
            ExprKind::Local(local) => locals[&local.0].clone(),
            ExprKind::Global(global) => self.globals[&global.0].clone(),
            ExprKind::Coerce(operand) => self.eval(operand, locals)?.coerce(&expr.ty),
            ExprKind::Range(low, high) => {
                let (low, high) = (
                    self.eval(low, locals)?.int(),
                    self.eval(high, locals)?.int(),
                );
                if high.saturating_sub(low) > 100 {
                    return Err(Fault::Abandoned);
                }
                Value::Set((low..=high).collect())
            }
            ExprKind::Set(members) => {
                Value::Set(self.all(members, locals)?.iter().map(Value::int).collect())
            }
            ExprKind::Tuple(fields) => Value::Tuple(self.all(fields, locals)?),
            ExprKind::List(members) => Value::list(self.all(members, locals)?),
            ExprKind::Reshape {
                index_sets,
                members,
            } => reshape(
                &self.all(index_sets, locals)?,
                self.eval(members, locals)?.members(),
            )?,
            ExprKind::Field(tuple, field) => match self.eval(tuple, locals)? {
                Value::Tuple(mut fields) => fields.swap_remove(*field as usize),
                other => panic!("{other:?} is no tuple"),
            },
            ExprKind::Index(array, indices) => {
                index(self.eval(array, locals)?, &self.all(indices, locals)?)?
            }
            ExprKind::Call(function, arguments) => {
                let arguments = self.all(arguments, locals)?;
                self.call(*function, arguments)?
            }
            ExprKind::Builtin(builtin, arguments) => {
                match (builtin, &self.all(arguments, locals)?[..]) {
                    (Builtin::TraceThen, [Value::String(text), value]) => {
                        self.trace += text;
                        value.clone()
                    }
                    (_, arguments) => apply(*builtin, arguments)?,
                }
            }
            ExprKind::Native(native, arguments) => {
                let arguments = self.all(arguments, locals)?;
                self.native(&native.name, arguments)?
            }
            ExprKind::Annotation(..) => unimplemented!("annotations are not generated"),
            ExprKind::If {
                condition,
                then,
                otherwise,
            } => match self.eval(condition, locals)? {
                Value::Bool(true) => self.eval(then, locals)?,
                _ => self.eval(otherwise, locals)?,
            },
            ExprKind::Let(items, body) => self.let_in(items, body, locals)?,
            ExprKind::Comprehension(all) => self.comprehension(all, locals)?,
            ExprKind::ForallRoot(all) => self.comprehension(all, locals).map(|_| Value::Root)?,
            ExprKind::Require(operand) => match self.eval(operand, locals)? {
                Value::Bool(true) => Value::Root,
                _ => return Err(Fault::Failure),
            },
            ExprKind::Lazy(connective, operands) => {
                let decisive = *connective == Connective::Or;
                Value::Bool(self.finds(decisive, operands, locals)? == decisive)
            }
            ExprKind::Otherwise { attempt, fallback } => match self.eval(attempt, locals) {
                Err(Fault::Undefined) => self.eval(fallback, locals)?,
                outcome => outcome?,
            },
        })
    }

    /// FlatZinc's built-ins are met only under an assignment. The program's own are collected.
    fn native(&mut self, name: &str, arguments: Vec<Value>) -> Outcome {
        let meaning = match name {
            "int_max" => Builtin::MaxInt,
            "int_abs" => Builtin::AbsInt,
            "int_le" => Builtin::LeInt,
            "bool_xor" => Builtin::NeInt,
            "set_in" => {
                return apply(
                    Builtin::Contains,
                    &[arguments[1].clone(), arguments[0].clone()],
                );
            }
            _ => {
                self.posted.push(Posted {
                    name: name.into(),
                    arguments,
                    owner: None,
                });
                return Ok(Value::Root);
            }
        };
        apply(meaning, &arguments)
    }

    fn let_in(&mut self, items: &[LetItem], body: &Expr, locals: &mut Locals) -> Outcome {
        let mut own = Vec::new();
        for item in items {
            match item {
                LetItem::Declaration(declaration) => {
                    let value = self.declare(declaration, locals)?;
                    locals.insert(declaration.local.0, value);
                }
                LetItem::Constraint(constraint) => {
                    let first = self.posted.len();
                    self.eval(&constraint.expr, locals)?;
                    own.extend(first..self.posted.len());
                }
            }
        }
        let result = self.eval(body, locals)?;
        if let Value::Variable(variable) = result {
            for position in own {
                self.posted[position].owner.get_or_insert(variable);
            }
        }
        Ok(result)
    }

    fn declare(&mut self, declaration: &Declaration, locals: &mut Locals) -> Outcome {
        let Some(definition) = &declaration.definition else {
            let (variable, assigned) = (self.variables, self.assignment.get(self.variables));
            self.variables += 1;
            return Ok(assigned.cloned().unwrap_or(Value::Variable(variable)));
        };
        let value = self.eval(definition, locals)?;
        self.within(&declaration.domain, value, locals)
    }

    fn within(&mut self, domain: &Domain, value: Value, locals: &mut Locals) -> Outcome {
        match domain {
            Domain::Within(set) if !self.eval(set, locals)?.members().contains(&value) => {
                Err(Fault::Undefined)
            }
            _ => Ok(value),
        }
    }

    /// Runs `visit` under each binding of the generators, until it gives true.
    fn iterate(
        &mut self,
        generators: &[Generator],
        locals: &mut Locals,
        visit: &mut dyn FnMut(&mut Self, &mut Locals) -> Outcome<bool>,
    ) -> Outcome<bool> {
        let (local, values) = match generators.first() {
            None => return visit(self, locals),
            Some(Generator::In(local, source)) => (local, self.eval(source, locals)?.members()),
            Some(Generator::Assign(local, value)) => (local, vec![self.eval(value, locals)?]),
            Some(Generator::Where(filter)) => {
                let passes = self.eval(filter, locals)? == Value::Bool(true);
                return Ok(passes && self.iterate(&generators[1..], locals, visit)?);
            }
        };
        for value in values {
            locals.insert(local.0, value);
            if self.iterate(&generators[1..], locals, visit)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn comprehension(&mut self, all: &Comprehension, locals: &mut Locals) -> Outcome {
        let mut entries = Vec::new();
        self.iterate(&all.generators, locals, &mut |this, locals| {
            let indices: Vec<i64> = this
                .all(&all.indices, locals)?
                .iter()
                .map(Value::int)
                .collect();
            entries.push((indices, this.eval(&all.body, locals)?));
            Ok(false)
        })?;
        if all.indices.is_empty() {
            return Ok(Value::list(
                entries.into_iter().map(|(_, member)| member).collect(),
            ));
        }
        let count = entries.len();
        let entries: BTreeMap<_, _> = entries.into_iter().collect();
        let along = |dimension| {
            Value::Set(
                entries
                    .keys()
                    .map(|key: &Vec<i64>| key[dimension])
                    .collect(),
            )
        };
        let index_sets: Vec<Value> = (0..all.indices.len()).map(along).collect();
        if entries.len() < count {
            return Err(Fault::Error);
        }
        reshape(&index_sets, entries.into_values().collect())
    }

    /// Whether a lazy connective's operands have the Boolean that decides it.
    fn finds(&mut self, decisive: bool, operands: &[Expr], locals: &mut Locals) -> Outcome<bool> {
        for operand in operands {
            let is_found = match &operand.kind {
                ExprKind::List(members) => self.finds(decisive, members, locals)?,
                ExprKind::Comprehension(all) if all.indices.is_empty() => {
                    let body = std::slice::from_ref(&all.body);
                    self.iterate(&all.generators, locals, &mut |this, locals| {
                        this.finds(decisive, body, locals)
                    })?
                }
                _ => match self.eval(operand, locals)? {
                    Value::Array(_, members) => members.contains(&Value::Bool(decisive)),
                    value => value == Value::Bool(decisive),
                },
            };
            if is_found {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn add_variables(value: &Value, variables: &mut BTreeSet<usize>) {
    match value {
        Value::Variable(variable) => drop(variables.insert(*variable)),
        Value::Array(_, members) => members
            .iter()
            .for_each(|each| add_variables(each, variables)),
        _ => {}
    }
}

fn reshape(index_sets: &[Value], members: Vec<Value>) -> Outcome {
    let mut ranges = Vec::new();
    for set in index_sets.iter().map(Value::members) {
        let [low, high] = set
            .first()
            .zip(set.last())
            .map_or([1, 0], |(a, b)| [a.int(), b.int()]);
        if high.checked_sub(low) != Some(set.len() as i64 - 1) {
            return Err(Fault::Error);
        }
        ranges.push([low, high]);
    }
    let places: i64 = ranges.iter().map(|[low, high]| high - low + 1).product();
    (places == members.len() as i64)
        .then_some(Value::Array(ranges, members))
        .ok_or(Fault::Error)
}

fn index(array: Value, indices: &[Value]) -> Outcome {
    let Value::Array(index_sets, members) = array else {
        panic!("{array:?} is no array");
    };
    let mut place = 0;
    for ([low, high], index) in index_sets.into_iter().zip(indices) {
        if !(low..=high).contains(&index.int()) {
            return Err(Fault::Undefined);
        }
        place = place * (high - low + 1) + (index.int() - low);
    }
    Ok(members[place as usize].clone())
}
