//! Walks the direct subexpressions of checked MicroZinc, in the order of their evaluation.

use crate::checked::{Declaration, Domain, Expr, ExprKind, Function, Generator, LetItem};

/// Defines each walk once for shared and once for mutable access.
macro_rules! walks {
    ($walk:ident, $iter:ident $(, $mut:tt)?) => {
        impl Expr {
            pub fn $walk(&$($mut)? self, visit: &mut impl FnMut(&$($mut)? Expr)) {
                use ExprKind as K;
                match &$($mut)? self.kind {
                    K::Root | K::Bool(_) | K::Int(_) | K::Float(_) | K::Constant(_) => {}
                    K::Local(_) | K::Global(_) => {}
                    K::Coerce(operand) | K::Field(operand, _) | K::Require(operand) => visit(operand),
                    K::Range(first, second) | K::Otherwise { attempt: first, fallback: second } => {
                        visit(first);
                        visit(second);
                    }
                    K::Set(operands)
                    | K::Tuple(operands)
                    | K::List(operands)
                    | K::Call(_, operands)
                    | K::Builtin(_, operands)
                    | K::Native(_, operands)
                    | K::Annotation(_, operands)
                    | K::Lazy(_, operands) => operands.$iter().for_each(visit),
                    K::Reshape { index_sets, members } => {
                        index_sets.$iter().for_each(&mut *visit);
                        visit(members);
                    }
                    K::Index(array, indices) => {
                        visit(array);
                        indices.$iter().for_each(visit);
                    }
                    K::If { condition, then, otherwise } => {
                        visit(condition);
                        visit(then);
                        visit(otherwise);
                    }
                    K::Let(items, body) => {
                        items.$iter().for_each(|item| item.$walk(visit));
                        visit(body);
                    }
                    K::Comprehension(comprehension) | K::ForallRoot(comprehension) => {
                        for generator in comprehension.generators.$iter() {
                            let (Generator::In(_, expr)
                            | Generator::Assign(_, expr)
                            | Generator::Where(expr)) = generator;
                            visit(expr);
                        }
                        comprehension.indices.$iter().for_each(&mut *visit);
                        visit(&$($mut)? comprehension.body);
                    }
                }
            }
        }

        impl LetItem {
            pub fn $walk(&$($mut)? self, visit: &mut impl FnMut(&$($mut)? Expr)) {
                match self {
                    Self::Declaration(declaration) => declaration.$walk(visit),
                    Self::Constraint(constraint) => {
                        constraint.annotations.$iter().for_each(&mut *visit);
                        visit(&$($mut)? constraint.expr);
                    }
                }
            }
        }

        impl Declaration {
            pub fn $walk(&$($mut)? self, visit: &mut impl FnMut(&$($mut)? Expr)) {
                self.definition.$iter().for_each(&mut *visit);
                self.domain.$walk(visit);
                self.annotations.$iter().for_each(visit);
            }
        }

        impl Domain {
            pub fn $walk(&$($mut)? self, visit: &mut impl FnMut(&$($mut)? Expr)) {
                match self {
                    Self::Any => {}
                    Self::Within(set) => visit(set),
                    Self::Array { index_sets, member } => {
                        index_sets.$iter().flatten().for_each(&mut *visit);
                        member.$walk(visit);
                    }
                    Self::Tuple(fields) => fields.$iter().for_each(|field| field.$walk(visit)),
                }
            }
        }

        impl Function {
            pub fn $walk(&$($mut)? self, visit: &mut impl FnMut(&$($mut)? Expr)) {
                self.parameters.$iter().for_each(|parameter| parameter.$walk(visit));
                self.annotations.$iter().for_each(&mut *visit);
                visit(&$($mut)? self.body);
                self.result_domain.$walk(visit);
            }
        }
    };
}

walks!(for_each_child, iter);
walks!(for_each_child_mut, iter_mut, mut);

impl Expr {
    /// Visits this expression and all within it, each before its subexpressions.
    pub fn for_each_node(&self, visit: &mut impl FnMut(&Expr)) {
        visit(self);
        self.for_each_child(&mut |child| child.for_each_node(visit));
    }
}
