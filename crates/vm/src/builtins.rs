//! The built-ins that have no instruction of their own, by family.

mod arrays;
mod compare;
mod enums;
mod format;
mod numbers;
mod regex;
mod select;
mod sets;
mod text;
mod variables;

use microzinc_types::{Builtin as B, Signature, Type};

use crate::fault::{Outcome, malformed};
use crate::runtime::Runtime;
use crate::value::Value;

/// A call of a built-in. The verifier has shown that its signature is one that the table allows.
#[derive(Clone, Copy)]
struct Call<'a> {
    builtin: B,
    arguments: &'a [Value],
    signature: &'a Signature,
}

impl Call<'_> {
    fn ty(&self, position: usize) -> &Type {
        &self.signature.parameters[position]
    }
}

impl std::ops::Index<usize> for Call<'_> {
    type Output = Value;

    fn index(&self, position: usize) -> &Value {
        &self.arguments[position]
    }
}

impl Runtime<'_> {
    /// Each family gives `None` for a built-in that is not its own.
    #[inline]
    pub(crate) fn builtin(
        &mut self,
        builtin: B,
        arguments: &[Value],
        signature: &Signature,
    ) -> Outcome<Value> {
        let call = Call {
            builtin,
            arguments,
            signature,
        };
        let families = [
            Self::variable_builtin,
            Self::select_builtin,
            Self::array_builtin,
            Self::set_builtin,
            Self::number_builtin,
            Self::comparison_builtin,
            Self::text_builtin,
            Self::format_builtin,
            Self::enum_builtin,
            Self::regex_builtin,
        ];
        families
            .iter()
            .find_map(|family| family(self, call).transpose())
            .unwrap_or_else(|| Err(malformed()))
    }
}
