//! Writes a syntax tree with every bracket in it.

use microzinc_minizinc_syntax::ast::*;

fn join<T>(parts: &[T], print: impl Fn(&T) -> String) -> String {
    parts.iter().map(print).collect::<Vec<_>>().join(", ")
}

fn after(prefix: &str, part: Option<&Expr>) -> String {
    part.map_or(String::new(), |part| format!("{prefix}{}", expr(part)))
}

fn annotations(all: &[Expr]) -> String {
    all.iter().map(|it| after(" :: ", Some(it))).collect()
}

pub fn item(item: &Item) -> String {
    match *item {
        Item::Include(name) => format!("include {:?}", name.text),
        Item::Declaration(it) => declaration(it),
        Item::Enum(it) => format!("enum {}{}", it.name.text, after(" = ", it.definition)),
        Item::Synonym(name, ty) => format!("type {} = {}", name.text, type_inst(ty)),
        Item::Assignment(name, value) => format!("{} := {}", name.text, expr(value)),
        Item::Constraint(condition) => format!("constraint {}", expr(condition)),
        Item::Output { section, text } => {
            format!("output{} {}", after(" :: ", section), expr(text))
        }
        Item::Solve(it) => format!("solve{} {}", annotations(it.annotations), goal(&it.goal)),
        Item::Function(it) => format!(
            "function {}: {}({}){}{}{}",
            type_inst(&it.result),
            it.name.text,
            join(it.parameters, declaration),
            it.capture
                .map_or(String::new(), |name| format!(" ann: {}", name.text)),
            annotations(it.annotations),
            after(" = ", it.body),
        ),
    }
}

fn goal(goal: &Goal) -> String {
    match goal {
        Goal::Satisfy => "satisfy".into(),
        Goal::Minimize(objective) => after("minimize ", Some(objective)),
        Goal::Maximize(objective) => after("maximize ", Some(objective)),
    }
}

fn declaration(it: &Declaration) -> String {
    let (ty, annotations) = (type_inst(&it.ty), annotations(it.annotations));
    format!(
        "{ty}: {}{annotations}{}",
        it.name.text,
        after(" = ", it.definition)
    )
}

fn type_inst(ty: &TypeInst) -> String {
    let dimension = |it: &Dimension| {
        it.name
            .map_or(String::new(), |name| format!("{} in ", name.text))
            + &type_inst(&it.ty)
    };
    let kind = match ty.kind {
        TypeKind::Variable(name) => name.into(),
        TypeKind::Domain(set) => expr(set),
        TypeKind::Set {
            member,
            cardinality,
        } => format!("set{} of {}", after(" #", cardinality), type_inst(member)),
        TypeKind::Array(dimensions, member) => format!(
            "array[{}] of {}",
            join(dimensions, dimension),
            type_inst(member)
        ),
        TypeKind::List(member) => format!("list of {}", type_inst(member)),
        TypeKind::Tuple(fields) => format!("tuple({})", join(fields, type_inst)),
        TypeKind::Record(fields) => format!(
            "record({})",
            join(fields, |it| format!("{}: {}", type_inst(&it.1), it.0.text))
        ),
        TypeKind::Concat(parts) => format!("++({})", join(parts, type_inst)),
        plain => format!("{plain:?}").to_lowercase(),
    };
    let inst = format!("{:?} ", ty.inst)
        .to_lowercase()
        .replace("unstated ", "");
    format!("{inst}{}{kind}", if ty.is_opt { "opt " } else { "" })
}

fn generator(it: &Generator) -> String {
    let names = join(it.names, |name| name.text.into());
    let source = after(
        if it.is_assignment { " = " } else { " in " },
        Some(&it.source),
    );
    format!("{names}{source}{}", after(" where ", it.filter.as_ref()))
}

pub fn expr(whole: &Expr) -> String {
    let all = |parts| join(parts, expr);
    match whole.kind {
        ExprKind::Bool(value) => value.to_string(),
        ExprKind::Int(value) => value.to_string(),
        ExprKind::Float(value) => format!("{value:?}"),
        ExprKind::String(text) => format!("{text:?}"),
        ExprKind::Interpolation(parts) => format!("interpolation({})", all(parts)),
        ExprKind::Absent => "<>".into(),
        ExprKind::Anonymous => "_".into(),
        ExprKind::Name(name) => name.into(),
        ExprKind::List(members) => format!("[{}]", all(members)),
        ExprKind::Ints(members) => format!("ints{members:?}"),
        ExprKind::Floats(members) => format!("floats{members:?}"),
        ExprKind::Keyed(keys, members) => format!("keyed([{}], {})", all(keys), expr(members)),
        ExprKind::Matrix(it) => {
            format!(
                "matrix({:?}, [{}], [{}], {})",
                it.sizes,
                all(it.row_keys),
                all(it.column_keys),
                expr(&it.members)
            )
        }
        ExprKind::Set(members) => format!("{{{}}}", all(members)),
        ExprKind::Tuple(fields) => format!("tuple({})", all(fields)),
        ExprKind::Record(fields) => format!(
            "record({})",
            join(fields, |it| format!("{}: {}", it.0.text, expr(&it.1)))
        ),
        ExprKind::Comprehension(it) => {
            let key = it.key.map_or(String::new(), |key| expr(&key) + ": ");
            let inside = format!(
                "{key}{} | {}",
                expr(&it.body),
                join(it.generators, generator)
            );
            if it.is_set {
                format!("{{{inside}}}")
            } else {
                format!("[{inside}]")
            }
        }
        ExprKind::Index(array, indices) => format!("{}[{}]", expr(array), all(indices)),
        ExprKind::Field(whole, name) => format!("({}).{}", expr(whole), name.text),
        ExprKind::Unary(op, operand) => format!("({} {})", op.name(), expr(operand)),
        ExprKind::Chain(first, links) => {
            let links = links
                .iter()
                .map(|it| format!(" {} {}", it.op.name(), expr(&it.operand)));
            format!("({}{})", expr(first), links.collect::<String>())
        }
        ExprKind::Range(op, low, high) => {
            format!("({}{}{})", after("", low), op.name(), after("", high))
        }
        ExprKind::Call(it) => {
            let labels: String = it
                .labels
                .iter()
                .map(|label| format!("; {}:", label.text))
                .collect();
            format!(
                "{}{}({}{labels})",
                it.name.text,
                if it.is_inverse { "⁻¹" } else { "" },
                all(it.arguments)
            )
        }
        ExprKind::If(branches, otherwise) => {
            let branches = join(branches, |it| {
                format!("{} then {}", expr(&it.0), expr(&it.1))
            });
            format!("if({branches}{})", after(", else ", otherwise))
        }
        ExprKind::Let(items, body) => {
            let items = join(items, |item| match item {
                LetItem::Declaration(it) => declaration(it),
                LetItem::Constraint(condition) => after("constraint ", Some(condition)),
            });
            format!("(let {{{items}}} in {})", expr(body))
        }
        ExprKind::Annotated(subject, all) => format!("({}{})", expr(subject), annotations(all)),
    }
}
