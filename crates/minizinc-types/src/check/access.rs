//! Indices, slices and fields.

use std::iter::zip;

use microzinc_diagnostics::{Diagnostic, Span};
use microzinc_minizinc_syntax::ast::{self, Name};

use super::{Checker, Few, Result};
use crate::{Expr, ExprKind, Generator, Kind, LetItem, Ty, Type};

impl<'a> Checker<'a, '_> {
    pub(super) fn index(
        &mut self,
        array: &ast::Expr<'a>,
        syntax: &[ast::Expr<'a>],
        span: Span,
    ) -> Result<Expr<'a>> {
        let mut array = self.expr(array)?;
        if let Some(member) = array.ty.member().filter(|_| array.ty.is_listable()) {
            array = self.convert(array, self.types.list(member));
        }
        let Kind::Array(index_types, _) = array.ty.kind else {
            return self.mismatch(array.span, "an array", array.ty);
        };
        if index_types.len() != syntax.len() {
            let title = format!(
                "`{}` takes {}, not {}",
                self.show(array.ty),
                indices_text(index_types.len()),
                syntax.len()
            );
            return self.fail(span, title);
        }
        let mut shared = Few::new();
        let mut indices = Few::new();
        for (at, index) in syntax.iter().enumerate() {
            indices.push(match index.kind {
                ast::ExprKind::Range(op, low, high) if low.is_none() || high.is_none() => {
                    array = self.share("array", array, &mut shared);
                    let whole = self.index_set(array, at)?;
                    self.range_within(op, [low, high], whole, index.span)?
                }
                _ => self.expr(index)?,
            });
        }
        let value = if indices.iter().any(|index| index.ty.is_set()) {
            self.slice(array, syntax, &indices, &mut shared, span)?
        } else if indices.iter().any(|index| index.ty.is_opt) {
            self.optional_element(array, &mut indices, &mut shared, span)?
        } else {
            self.element(array, &indices, span)?
        };
        Ok(self.with_items(&shared, value))
    }

    fn index_set(&mut self, array: Expr<'a>, at: usize) -> Result<Expr<'a>> {
        let (index_types, _) = parts(array.ty);
        let name = match index_types.len() {
            1 => "index_set".into(),
            count => format!("index_set_{}of{count}", at + 1),
        };
        Ok(self
            .library_call(&name, &[array], array.span)?
            .typed(self.types.set(index_types[at])))
    }

    pub(super) fn element(
        &mut self,
        array: Expr<'a>,
        indices: &[Expr<'a>],
        span: Span,
    ) -> Result<Expr<'a>> {
        let (index_types, mut ty) = parts(array.ty);
        let mut integers = Few::new();
        for (&index, wanted) in zip(indices, index_types) {
            integers.push(self.coerce(index, self.types.with_var(wanted, index.ty.is_var))?);
            if index.ty.is_var {
                ty = self.chosen_by_variable(ty, "index", index.span)?;
            }
        }
        Ok(Expr::new(
            ExprKind::Index(self.boxed(array), self.keep(&integers)),
            ty,
            span,
        ))
    }

    /// The member is absent if an index is.
    fn optional_element(
        &mut self,
        array: Expr<'a>,
        indices: &mut [Expr<'a>],
        shared: &mut Few<LetItem<'a>>,
        span: Span,
    ) -> Result<Expr<'a>> {
        let (_, member) = parts(array.ty);
        if member.is_array() || member.fields().is_some() {
            return self.fail(
                span,
                format!(
                    "an index that is optional cannot pick `{}`",
                    self.show(member)
                ),
            );
        }
        let mut optionals = Few::new();
        for index in indices.iter_mut().filter(|index| index.ty.is_opt) {
            let optional = self.share("index", *index, shared);
            *index = self.library_call("uzn_held", &[optional], optional.span)?;
            optionals.push(optional);
        }
        let value = self.element(array, indices, span)?;
        self.if_occurs(&optionals, value)
    }

    /// `a[i, S]` is `array1d(S, uzn_slice(a, [i..i, S]))`. Only a whole dimension, `..`, keeps its
    /// enum.
    fn slice(
        &mut self,
        array: Expr<'a>,
        syntax: &[ast::Expr<'a>],
        given: &[Expr<'a>],
        shared: &mut Few<LetItem<'a>>,
        span: Span,
    ) -> Result<Expr<'a>> {
        let (mut index_sets, mut ranges) = (Few::new(), Few::new());
        for ((written, &part), &index_type) in zip(zip(syntax, given), parts(array.ty).0) {
            let is_set = part.ty.is_set();
            let wanted = if is_set {
                self.types.set(index_type)
            } else {
                index_type
            };
            let part = self.coerce(part, wanted)?.typed(wanted);
            let part = self.share("index", part, shared);
            index_sets.extend(is_set.then(|| match written.kind {
                ast::ExprKind::Range(_, None, None) => part,
                _ => part.typed(Type::INT_SET),
            }));
            ranges.push(if is_set {
                part
            } else {
                self.int_range(part, part)
            });
        }
        let ranges = Expr::new(
            ExprKind::List(self.keep(&ranges)),
            self.types.list(Type::INT_SET),
            span,
        );
        let members = self.library_call("uzn_slice", &[array, ranges], span)?;
        Ok(self.reshaped(&index_sets, members, span))
    }

    /// A field of an array is the array of its members' fields.
    pub(super) fn field(
        &mut self,
        whole: Expr<'a>,
        name: &Name<'a>,
        span: Span,
    ) -> Result<Expr<'a>> {
        let mut shared = Few::new();
        let value = match whole.ty.kind {
            Kind::Array(_, member) => {
                let array = self.share("array", whole, &mut shared);
                let binding = self.binding("member", member, whole.span);
                let field = self.field(Expr::local(binding, whole.span), name, span)?;
                let fields = self.collected(&[], field, &[Generator::over(binding, array)], span);
                self.library_call("arrayXd", &[array, fields], span)?
            }
            Kind::Tuple(_) | Kind::Record(..) if whole.ty.is_opt => {
                let optional = self.share("whole", whole, &mut shared);
                let present = self.library_call("uzn_held", &[optional], span)?;
                let field = self.field(present, name, span)?;
                self.if_occurs(&[optional], field)?
            }
            _ => {
                let (at, ty) = self.find_field(whole, name)?;
                Expr::new(ExprKind::Field(self.boxed(whole), at as u32), ty, span)
            }
        };
        Ok(self.with_items(&shared, value))
    }

    fn find_field(&mut self, whole: Expr<'a>, name: &Name<'a>) -> Result<(usize, Ty<'a>)> {
        let (at, names, fields) = match whole.ty.kind {
            Kind::Tuple(fields) => (
                name.text
                    .parse::<usize>()
                    .ok()
                    .and_then(|at| at.checked_sub(1)),
                &[][..],
                fields,
            ),
            Kind::Record(names, fields) => (names.binary_search(&name.text).ok(), names, fields),
            _ => return self.mismatch(whole.span, "a tuple or a record", whole.ty),
        };
        at.and_then(|at| Some((at, *fields.get(at)?)))
            .ok_or_else(|| {
                let title = format!("`{}` has no field `{}`", self.show(whole.ty), name.text);
                self.report(
                    Diagnostic::error(title)
                        .at(name.span)
                        .suggest(name.text, names.iter().copied()),
                )
            })
    }
}

/// The types of an array's indices and members.
fn parts(array: Ty<'_>) -> (&[Ty<'_>], Ty<'_>) {
    match array.kind {
        Kind::Array(indices, member) => (indices, member),
        _ => (&[], Type::BOTTOM),
    }
}

fn indices_text(count: usize) -> String {
    format!("{count} {}", if count == 1 { "index" } else { "indices" })
}
