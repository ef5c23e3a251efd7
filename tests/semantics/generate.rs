//! Random well-typed programs, grown downwards from the type that each place wants.
//!
//! Every function takes a fuel that each call lessens, so all recursion ends.

mod operations;

use bumpalo::Bump;
use fastrand::Rng;
use microzinc_ir::ast::{
    Expr, ExprKind, Generator, Item, LetItem, Program, TypeInst, TypeInstKind,
};
use microzinc_types::Type;

use crate::tree::{Tree, constraint, declaration, int, name, named, node};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// `main` gives a fixed value, or fails.
    Value,
    /// `main` posts constraints that only a solver knows, on variables that it makes as it goes.
    Natives,
    /// `main` constrains the globals `x`, `y` and `b` with arithmetic and logic. Nothing is
    /// undefined, since what is evaluated depends on what the store knows.
    Arithmetic,
}

pub const DOMAIN: [i64; 2] = [-1, 2];

const EXTREME_INTS: [i64; 10] = [
    i64::MAX - 1,
    i64::MIN + 2,
    1 << 62,
    3_037_000_500,
    0x7FF9_0000_0000_0001,
    1 << 31,
    -32_769,
    32_767,
    128,
    -129,
];
const FLOATS: [f64; 7] = [0.0, 0.5, -1.5, 0.1, 3.0, 1e308, 5e-324];

struct Callee<'a> {
    name: &'a str,
    /// The first is the fuel.
    parameters: Vec<(&'a str, Type)>,
    result: Type,
}

struct Grower<'a> {
    tree: Tree<'a>,
    rng: Rng,
    kind: Kind,
    callees: Vec<Callee<'a>>,
    scope: Vec<(&'a str, Type)>,
    /// What a call passes as fuel; `None` where there may be no call.
    fuel: Option<Expr<'a>>,
}

pub fn program(arena: &Bump, seed: u64, kind: Kind) -> Program<'_> {
    let mut grower = Grower {
        tree: Tree(arena),
        rng: Rng::with_seed(seed),
        kind,
        callees: Vec::new(),
        scope: Vec::new(),
        fuel: None,
    };
    let mut items = grower.preamble();
    for name in ["f", "g", "h"] {
        let mut parameters = vec![("fuel", Type::INT)];
        let count = grower.rng.usize(..4);
        parameters.extend(
            ["p", "q", "r"][..count]
                .iter()
                .map(|&name| (name, grower.any_type(2))),
        );
        let result = match kind != Kind::Value && grower.rng.bool() {
            true => Type::Pred,
            false => grower.any_type(2),
        };
        grower.callees.push(Callee {
            name,
            parameters,
            result,
        });
    }
    items.extend((0..grower.callees.len()).map(|index| grower.function(index)));
    items.push(grower.main());
    Program { items }
}

fn list(member: Type) -> Type {
    Type::array(1, member)
}

impl<'a> Grower<'a> {
    fn preamble(&mut self) -> Vec<Item<'a>> {
        let (tree, [low, high]) = (self.tree, DOMAIN);
        let native = |name, first| {
            let parameters = [("a", first), ("b", list(Type::VAR_INT)), ("c", Type::INT)];
            tree.function(name, &parameters, &Type::Pred, None)
        };
        match self.kind {
            Kind::Value => ["first", "second"].map(|name| self.global(name)).into(),
            Kind::Natives => vec![
                native("defines", Type::VAR_INT),
                native("holds", Type::VAR_INT),
            ],
            Kind::Arithmetic => {
                self.scope = vec![
                    ("x", Type::VAR_INT),
                    ("y", Type::VAR_INT),
                    ("b", Type::VAR_BOOL),
                ];
                let b = tree.one(declaration(tree.plain(&Type::VAR_BOOL), "b", None));
                let globals = [
                    tree.variable("x", low, high),
                    tree.variable("y", low, high),
                    b,
                ];
                let shown = |global: &'a _| microzinc_ir::ast::Declaration {
                    annotations: tree.many(&[named("output")]),
                    ..*global
                };
                globals
                    .map(|global| Item::Global(tree.one(shown(global))))
                    .into()
            }
        }
    }

    /// A global is evaluated when the VM chooses, so it has a literal that cannot fail.
    fn global(&mut self, name: &'a str) -> Item<'a> {
        let ty = self.any_type(2);
        let definition = self.literal(&ty, 0);
        let global = declaration(self.tree.plain(&ty), name, Some(definition));
        self.scope.push((name, ty));
        Item::Global(self.tree.one(global))
    }

    /// Gives a function, now and then, `cache_result` or a domain for its integers.
    fn decorate(&mut self, item: Item<'a>) -> Item<'a> {
        let (Item::Function(&plain), Kind::Value) = (item, self.kind) else {
            return item;
        };
        let (tree, mut function) = (self.tree, plain);
        let mut parameters = function.parameters.to_vec();
        let types = parameters.iter_mut().map(|parameter| &mut parameter.ty);
        for ty in types.chain([&mut function.result]) {
            if matches!(ty.kind, TypeInstKind::Plain(&Type::INT)) && self.rng.u8(..8) == 0 {
                let domain = tree.one(tree.range(int(-1), int(12)));
                ty.kind = TypeInstKind::In {
                    is_var: false,
                    domain,
                };
            }
        }
        function.parameters = tree.many(&parameters);
        let is_int = |ty: &TypeInst| matches!(ty.kind, TypeInstKind::Plain(&Type::INT));
        if parameters.iter().all(|parameter| is_int(&parameter.ty)) && self.rng.bool() {
            function.annotations = tree.many(&[named("cache_result")]);
        }
        Item::Function(tree.one(function))
    }

    fn function(&mut self, index: usize) -> Item<'a> {
        let Callee {
            name,
            parameters,
            result,
        } = &self.callees[index];
        let (name, parameters, result, tree) =
            (*name, parameters.clone(), result.clone(), self.tree);
        let outer = self.scope.len();
        self.scope.extend(parameters.iter().cloned());
        self.fuel = None;
        let last = self.expr(&result, 2);
        self.fuel = Some(tree.call("sub", &[named("fuel"), int(1)]));
        let more = if self.rng.u8(..3) == 0 {
            self.call(index, 3)
        } else {
            self.expr(&result, 4)
        };
        self.scope.truncate(outer);
        let body = tree.conditional(tree.call("le", &[named("fuel"), int(0)]), last, more);
        self.decorate(tree.function(name, &parameters, &result, Some(body)))
    }

    fn main(&mut self) -> Item<'a> {
        self.fuel = Some(int(self.pick(&[1, 2, 3, 12])));
        let result = match self.kind {
            Kind::Value if self.rng.bool() => self.callees[0].result.clone(),
            Kind::Value => self.any_type(2),
            _ => Type::Pred,
        };
        let body = self.compound(&result, 4);
        let body = self.tree.let_in(&[], body);
        self.tree.function("main", &[], &result, Some(body))
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    fn is_total(&self) -> bool {
        self.kind == Kind::Arithmetic
    }

    fn any_type(&mut self, depth: u8) -> Type {
        match (self.rng.u8(..10), self.kind) {
            (0 | 1, _) if depth > 0 => list(self.any_type(depth - 1)),
            (2, _) if depth > 0 => {
                Type::Tuple([self.any_type(depth - 1), self.any_type(depth - 1)].into())
            }
            (3, Kind::Value) if depth > 0 => Type::array(2, self.any_type(depth - 1)),
            (_, Kind::Value) => {
                self.pick(&[Type::INT, Type::INT, Type::FLOAT, Type::BOOL, Type::INT_SET])
            }
            (_, Kind::Natives) => self.pick(&[Type::INT, Type::VAR_INT]),
            (_, Kind::Arithmetic) => self.pick(&[Type::INT, Type::VAR_INT, Type::VAR_BOOL]),
        }
    }

    fn exprs(&mut self, ty: &Type, count: std::ops::Range<usize>, depth: u8) -> &'a [Expr<'a>] {
        let exprs: Vec<_> = (0..self.rng.usize(count))
            .map(|_| self.expr(ty, depth))
            .collect();
        self.tree.many(&exprs)
    }

    fn apply(&mut self, names: &[&'a str], types: &[Type], depth: u8) -> Expr<'a> {
        let arguments: Vec<_> = types.iter().map(|ty| self.expr(ty, depth)).collect();
        self.tree.call(self.pick(names), &arguments)
    }

    fn expr(&mut self, ty: &Type, depth: u8) -> Expr<'a> {
        if depth > 0 && self.rng.u8(..6) > 0 {
            return self.compound(ty, depth - 1);
        }
        let is_visible =
            |at: usize, text| self.scope[at + 1..].iter().all(|(later, _)| *later != text);
        let fitting = self.scope.iter().enumerate();
        let fitting =
            fitting.filter(|&(at, (text, found))| found.is_subtype_of(ty) && is_visible(at, *text));
        let names: Vec<&str> = fitting.map(|(_, (text, _))| *text).collect();
        if !names.is_empty() && self.rng.u8(..5) > 0 {
            return named(self.pick(&names));
        }
        self.literal(ty, 0)
    }

    fn literal(&mut self, ty: &Type, depth: u8) -> Expr<'a> {
        let is_rare = self.kind == Kind::Value && self.rng.u8(..10) == 0;
        node(match ty {
            Type::Pred if self.kind == Kind::Natives => return self.operation(ty, 0),
            Type::Pred => ExprKind::Root,
            Type::Bool(_) => ExprKind::Bool(self.rng.bool()),
            Type::Int(_) if is_rare => ExprKind::Int(self.pick(&EXTREME_INTS)),
            Type::Int(_) => ExprKind::Int(self.rng.i64(-2..5)),
            Type::Float(_) => ExprKind::Float(self.pick(&FLOATS)),
            Type::IntSet(_) if is_rare => ExprKind::Set(self.exprs(&Type::INT, 0..4, depth)),
            Type::IntSet(_) => {
                return self
                    .tree
                    .range(int(self.rng.i64(-1..2)), int(self.rng.i64(0..5)));
            }
            Type::Array(1, member) => {
                ExprKind::List(self.exprs(member, usize::from(!is_rare)..4, depth))
            }
            Type::Array(_, member) => {
                let sets = [
                    self.tree.range(int(0), int(1)),
                    self.tree.range(int(1), int(2)),
                ];
                let members = self
                    .tree
                    .one(node(ExprKind::List(self.exprs(member, 4..5, depth))));
                ExprKind::Reshape {
                    index_sets: self.tree.many(&sets),
                    members,
                }
            }
            Type::Tuple(types) => {
                let fields: Vec<_> = types.iter().map(|ty| self.expr(ty, depth)).collect();
                ExprKind::Tuple(self.tree.many(&fields))
            }
            _ => unreachable!("`{ty}` is never wanted"),
        })
    }

    /// One of the constructs that can give any type, or else an operation of this type.
    fn compound(&mut self, ty: &Type, depth: u8) -> Expr<'a> {
        let tree = self.tree;
        let is_value = *ty != Type::Pred;
        let callees =
            (0..self.callees.len()).filter(|&at| self.callees[at].result.is_subtype_of(ty));
        let callees: Vec<usize> = callees.filter(|_| self.fuel.is_some()).collect();
        match self.rng.u8(..22) {
            0 | 1 => tree.conditional(
                self.expr(&Type::BOOL, depth),
                self.expr(ty, depth),
                self.expr(ty, depth),
            ),
            2..=4 => self.let_in(ty, depth),
            5..=7 if !callees.is_empty() => {
                let callee = self.pick(&callees);
                self.call(callee, depth)
            }
            8 if is_value => {
                let tuple = Type::Tuple([self.any_type(1), ty.clone()].into());
                node(ExprKind::Field(tree.one(self.expr(&tuple, depth)), 2))
            }
            9 if is_value && !self.is_total() => self.index(ty, depth),
            10 if !self.is_total() => {
                let attempt = if is_value && self.rng.bool() {
                    self.index(ty, depth)
                } else {
                    self.expr(ty, depth)
                };
                tree.call("otherwise", &[attempt, self.expr(ty, depth)])
            }
            11 if is_value && !self.is_total() => {
                let text = tree.0.alloc_str(&self.rng.alphabetic().to_string());
                tree.call(
                    "trace",
                    &[node(ExprKind::String(text)), self.expr(ty, depth)],
                )
            }
            _ => self.operation(ty, depth),
        }
    }

    fn call(&mut self, index: usize, depth: u8) -> Expr<'a> {
        let parameters = self.callees[index].parameters.clone();
        let mut arguments = Vec::from_iter(self.fuel);
        arguments.extend(parameters[1..].iter().map(|(_, ty)| self.expr(ty, depth)));
        self.tree.call(self.callees[index].name, &arguments)
    }

    fn index(&mut self, member: &Type, depth: u8) -> Expr<'a> {
        let dimensions = self.pick(&[1, 1, 2]);
        let array = self.expr(&Type::array(dimensions, member.clone()), depth);
        let index = |_| {
            if self.rng.bool() {
                int(1)
            } else {
                self.expr(&Type::INT, depth)
            }
        };
        let indices: Vec<_> = (0..dimensions).map(index).collect();
        node(ExprKind::Index(
            self.tree.one(array),
            self.tree.many(&indices),
        ))
    }

    /// There are few names, so that they often hide each other.
    fn bind(&mut self, ty: Type) -> &'a str {
        let name = self.pick(&["i", "j", "k", "l", "m", "p", "t"]);
        self.scope.push((name, ty));
        name
    }

    fn let_in(&mut self, ty: &Type, depth: u8) -> Expr<'a> {
        let outer = self.scope.len();
        let mut items = Vec::new();
        for _ in 0..self.rng.u8(1..4) {
            if *ty == Type::Pred && self.rng.u8(..3) == 0 {
                items.push(constraint(self.expr(ty, depth)));
                continue;
            }
            let bound = self.any_type(2);
            let definition = self.expr(&bound, depth);
            let written = match self.rng.u8(..12) {
                0 if bound == Type::INT && !self.is_total() => {
                    let domain = self.tree.one(self.expr(&Type::INT_SET, depth));
                    TypeInstKind::In {
                        is_var: false,
                        domain,
                    }
                }
                1..=3 => TypeInstKind::Inferred,
                _ => self.tree.plain(&bound),
            };
            let declaration = declaration(written, self.bind(bound), Some(definition));
            items.push(LetItem::Declaration(self.tree.one(declaration)));
        }
        let body = self.expr(ty, depth);
        self.scope.truncate(outer);
        self.tree.let_in(&items, body)
    }

    fn comprehension(&mut self, member: &Type, indexed_dimensions: u8, depth: u8) -> Expr<'a> {
        let outer = self.scope.len();
        let (mut generators, mut indices) = (Vec::new(), Vec::new());
        for &index in &["row", "column"][..indexed_dimensions.into()] {
            let source = self.expr(&Type::INT_SET, depth.min(1));
            generators.push(Generator {
                name: name(index),
                is_assignment: false,
                source,
                filter: None,
            });
            self.scope.push((index, Type::INT));
            indices.insert(self.rng.usize(..=indices.len()), named(index));
        }
        while generators.is_empty() || indices.is_empty() && self.rng.u8(..3) == 0 {
            generators.push(self.generator(depth));
        }
        let body = self.tree.one(self.expr(member, depth));
        self.scope.truncate(outer);
        let (indices, generators) = (self.tree.many(&indices), self.tree.many(&generators));
        node(ExprKind::Comprehension {
            indices,
            body,
            generators,
        })
    }

    fn generator(&mut self, depth: u8) -> Generator<'a> {
        let any = self.any_type(1);
        let (source, bound, is_assignment) = match self.rng.u8(..4) {
            0 => (any.clone(), any, true),
            1 => (list(any.clone()), any, false),
            _ => (Type::INT_SET, Type::INT, false),
        };
        let source = self.expr(&source, depth);
        let name = name(self.bind(bound));
        let filter = (self.rng.u8(..3) == 0).then(|| self.expr(&Type::BOOL, depth));
        Generator {
            name,
            is_assignment,
            source,
            filter,
        }
    }
}
