//! Writes a checked model, and the instances of its own functions, much as MiniZinc.

use std::cell::RefCell;

use microzinc_minizinc_types::*;

pub fn program(program: &Program) -> String {
    let printer = Printer {
        program,
        reached: RefCell::default(),
    };
    let mut lines = Vec::new();
    for global in program.globals() {
        let shown = if global.is_output { "shown " } else { "" };
        lines.push(format!(
            "{shown}{}",
            printer.declaration(&global.declaration)
        ));
    }
    lines.extend(
        program
            .constraints()
            .iter()
            .map(|it| format!("constraint {}", printer.expr(it))),
    );
    if let Goal::Minimize(objective) | Goal::Maximize(objective) = program.solve().goal {
        lines.push(format!("objective {}", printer.expr(objective)));
    }
    lines.extend(
        program
            .outputs()
            .iter()
            .map(|it| format!("output {}", printer.expr(it.text))),
    );
    let reached = (0..).map_while(|at| printer.reached.borrow().get(at).copied());
    lines.extend(reached.map(|id| printer.function(program.function(id))));
    lines.join("\n")
}

struct Printer<'p, 'a, 's> {
    program: &'p Program<'a, 's>,
    reached: RefCell<Vec<FunctionId>>,
}

fn join<T>(parts: &[T], separator: &str, print: impl Fn(&T) -> String) -> String {
    parts.iter().map(print).collect::<Vec<_>>().join(separator)
}

impl Printer<'_, '_, '_> {
    fn ty(&self, ty: Ty, domain: Domain) -> String {
        let types = |types: &[Ty]| join(types, ", ", |ty| self.ty(ty, Domain::Any));
        let kind = match (ty.kind, domain) {
            (Kind::Set(member), _) => format!("set of {}", self.ty(member, domain)),
            (_, Domain::Within(set)) => self.expr(set),
            (Kind::Array(_, member), Domain::Array(sets, domain)) => {
                let index_set = |set: &IndexSet| match set {
                    IndexSet::Exactly(set) => self.expr(set),
                    other => format!("{other:?}"),
                };
                format!(
                    "array[{}] of {}",
                    join(sets, ", ", index_set),
                    self.ty(member, *domain)
                )
            }
            (Kind::Array(indices, member), _) => {
                format!("array[{}] of {}", types(indices), types(&[member]))
            }
            (Kind::Tuple(fields), _) => format!("tuple({})", types(fields)),
            (Kind::Record(names, fields), _) => format!("record{names:?}({})", types(fields)),
            (Kind::Enum(id), _) => self.program.enums()[id.0 as usize].name.into(),
            (plain, _) => format!("{plain:?}").to_lowercase(),
        };
        format!(
            "{}{}{kind}",
            if ty.is_var { "var " } else { "" },
            if ty.is_opt { "opt " } else { "" }
        )
    }

    fn declaration(&self, it: &Declaration) -> String {
        let annotations = join(it.annotations, "", |it| format!(" :: {}", self.expr(it)));
        let definition = it
            .definition
            .map_or(String::new(), |it| format!(" = {}", self.expr(it)));
        format!(
            "{}: {}{annotations}{definition}",
            self.ty(it.binding.ty, it.domain),
            it.binding.name
        )
    }

    fn function(&self, it: Function) -> String {
        let parameters = join(it.parameters, ", ", |it| self.declaration(it));
        let body = it
            .body
            .map_or(String::new(), |it| format!(" = {}", self.expr(it)));
        format!(
            "{:?} {}: {}({parameters}){body}",
            it.origin,
            self.ty(it.result, it.result_domain),
            it.name
        )
    }

    fn call(&self, id: FunctionId) -> &str {
        let function = self.program.function(id);
        let mut reached = self.reached.borrow_mut();
        if function.origin != Origin::Standard && !reached.contains(&id) {
            reached.push(id);
        }
        function.name
    }

    fn comprehension(&self, it: &Comprehension) -> String {
        let generators = join(it.generators, ", ", |it| {
            let filter = it
                .filter
                .map_or(String::new(), |it| format!(" where {}", self.expr(&it)));
            let word = if it.is_assignment { "=" } else { "in" };
            format!(
                "{} {word} {}{filter}",
                it.binding.name,
                self.expr(&it.source)
            )
        });
        let indices = join(it.indices, "", |it| self.expr(it) + ": ");
        format!("[{indices}{} | {generators}]", self.expr(&it.body))
    }

    fn expr(&self, whole: &Expr) -> String {
        let between = |parts, separator| join(parts, separator, |it| self.expr(it));
        let all = |parts| between(parts, ", ");
        match whole.kind {
            ExprKind::Bool(value) => value.to_string(),
            ExprKind::Int(value) => value.to_string(),
            ExprKind::Float(value) => format!("{value:?}"),
            ExprKind::String(text) => format!("{text:?}"),
            ExprKind::Absent => "<>".into(),
            ExprKind::Anonymous => format!("(_ as {})", self.ty(whole.ty, Domain::Any)),
            ExprKind::Local(binding) => binding.name.into(),
            ExprKind::Global(id) => self.program.globals()[id.0 as usize]
                .declaration
                .binding
                .name
                .into(),
            ExprKind::DataMember(name) => format!("data({name})"),
            ExprKind::List(members) => format!("[{}]", all(members)),
            ExprKind::Ints(members) => format!("{members:?}"),
            ExprKind::Floats(members) => format!("{members:?}"),
            ExprKind::Set(members) => format!("{{{}}}", all(members)),
            ExprKind::Tuple(fields) => format!("({},)", all(fields)),
            ExprKind::Reshape(sets, members) => {
                format!("reshape({}, {})", all(sets), self.expr(members))
            }
            ExprKind::Comprehension(it) => self.comprehension(it),
            ExprKind::Index(array, indices) => format!("{}[{}]", self.expr(array), all(indices)),
            ExprKind::Field(whole, at) => format!("{}.{at}", self.expr(whole)),
            ExprKind::Sum(terms) => {
                let term = |it: &Term| {
                    format!(
                        "{}{}",
                        if it.is_negated { '-' } else { '+' },
                        self.expr(&it.expr)
                    )
                };
                format!("({})", join(terms, " ", term))
            }
            ExprKind::And(parts) => format!("({})", between(parts, " /\\ ")),
            ExprKind::Or(parts) => format!("({})", between(parts, " \\/ ")),
            ExprKind::Not(operand) => format!("not {}", self.expr(operand)),
            ExprKind::Concat(parts) => format!("({})", between(parts, " ++ ")),
            ExprKind::Binary(Operator::Range, low, high) => {
                format!("{}..{}", self.expr(low), self.expr(high))
            }
            ExprKind::Binary(operator, left, right) => {
                format!("{operator:?}({}, {})", self.expr(left), self.expr(right))
            }
            ExprKind::Call(id, arguments) => format!("{}({})", self.call(id), all(arguments)),
            ExprKind::If(branches, otherwise) => {
                let branches = join(branches, " elseif ", |it| {
                    format!("{} then {}", self.expr(&it.0), self.expr(&it.1))
                });
                format!("if {branches} else {} endif", self.expr(otherwise))
            }
            ExprKind::Let(items, body) => {
                let items = join(items, "; ", |item| match item {
                    LetItem::Declaration(it) => self.declaration(it),
                    LetItem::Constraint(it) => format!("constraint {}", self.expr(it)),
                });
                format!("let {{{items}}} in {}", self.expr(body))
            }
            ExprKind::Annotated(subject, annotations) => {
                format!("{} :: {}", self.expr(subject), between(annotations, " :: "))
            }
            ExprKind::Coerce(inner) => format!(
                "({} as {})",
                self.expr(inner),
                self.ty(whole.ty, Domain::Any)
            ),
            ExprKind::Deferred(it) => format!(
                "defer({}; {})",
                self.expr(&it.text),
                join(it.captured, ", ", |it| it.name.into())
            ),
            ExprKind::Fix(inner) => format!("fix {}", self.expr(inner)),
        }
    }
}
