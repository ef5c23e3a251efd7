//! Calls of enum constructors, and the members and constructors that only the data defines.

use microzinc_diagnostics::Span;
use microzinc_minizinc_syntax::ast;

use super::enums::Constructor;
use super::{Checker, Result};
use crate::types::Rules;
use crate::{EnumId, Expr, ExprKind, Kind, Origin, Ty, Type};

impl<'a> Checker<'a, '_> {
    pub(super) fn constructor(&self, name: &str) -> Option<Constructor> {
        let constructor = self.enums.constructors.get(name);
        constructor
            .filter(|_| self.scope.origin == Origin::Model)
            .copied()
    }

    /// `C(x)` or `C⁻¹(x)`, of a value, a set or an array. `C()` is all that `C` makes.
    pub(super) fn construct(
        &mut self,
        constructor: Constructor,
        is_inverse: bool,
        arguments: &[Expr<'a>],
        span: Span,
    ) -> Result<Expr<'a>> {
        let offset = self.offset(constructor.part, 0, span)?;
        let source = self.global(constructor.source, span)?;
        let inner = source.ty.member().unwrap_or(Type::INT);
        let outer = self.enum_type(constructor.part.of);
        let (helper, from, to) = match is_inverse {
            true => ("uzn_deconstruct", outer, inner),
            false => ("uzn_construct", inner, outer),
        };
        let argument = match arguments {
            [] if !is_inverse => source,
            [argument] => *argument,
            _ => return self.fail(span, "a constructor takes one argument"),
        };
        if argument.ty.contains(&|ty| ty.fields().is_some()) {
            return self.mismatch(argument.span, format!("`{}`", self.show(from)), argument.ty);
        }
        let argument = self.coerce(argument, self.with_member(argument.ty, from))?;
        let result = self.library_call(helper, &[offset, source, argument], span)?;
        Ok(result.typed(self.with_member(result.ty, to)))
    }

    /// A value, set or array like `ty`, but of this enum or `int`.
    fn with_member(&self, ty: Ty<'a>, member: Ty<'a>) -> Ty<'a> {
        self.types.map_leaves(ty, &|leaf| {
            let kind = if leaf.is_set() {
                Kind::Set(member)
            } else {
                member.kind
            };
            self.types.make(Type { kind, ..*leaf })
        })
    }

    /// The type of a name that only the data can define, if the model leaves it an enum to do so.
    /// If it leaves several, nothing around the name can be held to an enum.
    fn data_enum_type(&mut self) -> Option<Ty<'a>> {
        let mut open = (0..).zip(self.enums()).filter(|(_, it)| it.parts.is_none());
        let (first, _) = open.next().filter(|_| self.scope.origin == Origin::Model)?;
        if open.next().is_none() {
            return Some(self.enum_type(EnumId(first)));
        }
        self.scope.rules = Rules::Lenient;
        Some(Type::INT)
    }

    pub(super) fn data_member(&mut self, name: &'a str, span: Span) -> Option<Expr<'a>> {
        Some(Expr::new(
            ExprKind::DataMember(name),
            self.data_enum_type()?,
            span,
        ))
    }

    /// The call of an unknown function, if it may be a constructor that the data defines.
    pub(super) fn data_construct(
        &mut self,
        call: &ast::Call<'a>,
        arguments: &[Expr<'a>],
        span: Span,
    ) -> Option<Result<Expr<'a>>> {
        let (&[argument], Some(mut ty)) = (arguments, self.data_enum_type()) else {
            return None;
        };
        // Only the data knows which enum, if any, the constructor takes.
        if call.is_inverse {
            (ty, self.scope.rules) = (Type::INT, Rules::Lenient);
        }
        let name = Expr::new(ExprKind::String(call.name.text), Type::STRING, span);
        let arguments = [name, Expr::bool(call.is_inverse, span), argument];
        let result = self
            .requested_call("uzn_data_construct", &arguments, span)
            .transpose()?;
        Some(result.map(|result| result.typed(self.with_member(result.ty, ty))))
    }
}
