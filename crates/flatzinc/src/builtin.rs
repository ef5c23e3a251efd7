//! The table of FlatZinc's built-in predicates.

use crate::{Kind, Parameter};
use Builtin::*;
use Role::{Function, Relation};

const B: Parameter = Parameter::var(Kind::Bool);
const I: Parameter = Parameter::var(Kind::Int);
const F: Parameter = Parameter::var(Kind::Float);
const S: Parameter = Parameter::var(Kind::Set);
const BS: Parameter = B.array();
const IS: Parameter = I.array();
const FS: Parameter = F.array();
const SS: Parameter = S.array();
const PAR_I: Parameter = Parameter::par(Kind::Int);
const PAR_F: Parameter = Parameter::par(Kind::Float);
const PAR_BS: Parameter = Parameter::par(Kind::Bool).array();
const PAR_IS: Parameter = PAR_I.array();
const PAR_FS: Parameter = PAR_F.array();
const PAR_SS: Parameter = Parameter::par(Kind::Set).array();

#[derive(Clone, Copy)]
enum Role {
    /// The other arguments determine the last.
    Function,
    /// Any other predicate, with its reified form.
    Relation(Option<Builtin>),
}

struct Row {
    name: &'static str,
    parameters: &'static [Parameter],
    role: Role,
}

macro_rules! builtins {
    ($($variant:ident $name:literal ($($parameter:ident),*) $role:expr;)*) => {
        /// A predicate that FlatZinc defines.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Builtin {
            $($variant,)*
        }

        static ROWS: &[Row] = &[$(Row { name: $name, parameters: &[$($parameter),*], role: $role }),*];

        impl Builtin {
            /// Every built-in, in the order of their discriminants.
            pub const ALL: &[Self] = &[$($variant),*];

            /// The built-in of that name which has `arity` parameters.
            pub fn find(name: &str, arity: usize) -> Option<Self> {
                match name {
                    $($name if arity == [$($parameter),*].len() => Some($variant),)*
                    _ => None,
                }
            }
        }
    };
}

builtins! {
    IntEq "int_eq" (I, I) Relation(Some(IntEqReif));
    IntEqReif "int_eq_reif" (I, I, B) Function;
    IntNe "int_ne" (I, I) Relation(Some(IntNeReif));
    IntNeReif "int_ne_reif" (I, I, B) Function;
    IntLe "int_le" (I, I) Relation(Some(IntLeReif));
    IntLeReif "int_le_reif" (I, I, B) Function;
    IntLt "int_lt" (I, I) Relation(Some(IntLtReif));
    IntLtReif "int_lt_reif" (I, I, B) Function;
    IntLinEq "int_lin_eq" (PAR_IS, IS, PAR_I) Relation(Some(IntLinEqReif));
    IntLinEqReif "int_lin_eq_reif" (PAR_IS, IS, PAR_I, B) Function;
    IntLinNe "int_lin_ne" (PAR_IS, IS, PAR_I) Relation(Some(IntLinNeReif));
    IntLinNeReif "int_lin_ne_reif" (PAR_IS, IS, PAR_I, B) Function;
    IntLinLe "int_lin_le" (PAR_IS, IS, PAR_I) Relation(Some(IntLinLeReif));
    IntLinLeReif "int_lin_le_reif" (PAR_IS, IS, PAR_I, B) Function;
    IntPlus "int_plus" (I, I, I) Function;
    IntTimes "int_times" (I, I, I) Function;
    IntDiv "int_div" (I, I, I) Function;
    IntMod "int_mod" (I, I, I) Function;
    IntPow "int_pow" (I, I, I) Function;
    IntMin "int_min" (I, I, I) Function;
    IntMax "int_max" (I, I, I) Function;
    IntPowFixed "int_pow_fixed" (I, PAR_I, I) Function;
    IntAbs "int_abs" (I, I) Function;
    ArrayIntMaximum "array_int_maximum" (I, IS) Relation(None);
    ArrayIntMinimum "array_int_minimum" (I, IS) Relation(None);

    BoolEq "bool_eq" (B, B) Relation(Some(BoolEqReif));
    BoolEqReif "bool_eq_reif" (B, B, B) Function;
    BoolLe "bool_le" (B, B) Relation(Some(BoolLeReif));
    BoolLeReif "bool_le_reif" (B, B, B) Function;
    BoolLt "bool_lt" (B, B) Relation(Some(BoolLtReif));
    BoolLtReif "bool_lt_reif" (B, B, B) Function;
    BoolNe "bool_xor" (B, B) Relation(Some(BoolXor));
    BoolXor "bool_xor" (B, B, B) Function;
    BoolAnd "bool_and" (B, B, B) Function;
    BoolOr "bool_or" (B, B, B) Function;
    BoolNot "bool_not" (B, B) Function;
    BoolToInt "bool2int" (B, I) Function;
    BoolClause "bool_clause" (BS, BS) Relation(Some(BoolClauseReif));
    BoolClauseReif "bool_clause_reif" (BS, BS, B) Function;
    ArrayBoolAnd "array_bool_and" (BS, B) Function;
    ArrayBoolOr "array_bool_or" (BS, B) Function;
    ArrayBoolXor "array_bool_xor" (BS) Relation(None);
    BoolLinEq "bool_lin_eq" (PAR_IS, BS, I) Function;
    BoolLinLe "bool_lin_le" (PAR_IS, BS, PAR_I) Relation(None);

    FloatEq "float_eq" (F, F) Relation(Some(FloatEqReif));
    FloatEqReif "float_eq_reif" (F, F, B) Function;
    FloatNe "float_ne" (F, F) Relation(Some(FloatNeReif));
    FloatNeReif "float_ne_reif" (F, F, B) Function;
    FloatLe "float_le" (F, F) Relation(Some(FloatLeReif));
    FloatLeReif "float_le_reif" (F, F, B) Function;
    FloatLt "float_lt" (F, F) Relation(Some(FloatLtReif));
    FloatLtReif "float_lt_reif" (F, F, B) Function;
    FloatLinEq "float_lin_eq" (PAR_FS, FS, PAR_F) Relation(Some(FloatLinEqReif));
    FloatLinEqReif "float_lin_eq_reif" (PAR_FS, FS, PAR_F, B) Function;
    FloatLinNe "float_lin_ne" (PAR_FS, FS, PAR_F) Relation(Some(FloatLinNeReif));
    FloatLinNeReif "float_lin_ne_reif" (PAR_FS, FS, PAR_F, B) Function;
    FloatLinLe "float_lin_le" (PAR_FS, FS, PAR_F) Relation(Some(FloatLinLeReif));
    FloatLinLeReif "float_lin_le_reif" (PAR_FS, FS, PAR_F, B) Function;
    FloatLinLt "float_lin_lt" (PAR_FS, FS, PAR_F) Relation(Some(FloatLinLtReif));
    FloatLinLtReif "float_lin_lt_reif" (PAR_FS, FS, PAR_F, B) Function;
    FloatIn "float_in" (F, PAR_F, PAR_F) Relation(Some(FloatInReif));
    FloatInReif "float_in_reif" (F, PAR_F, PAR_F, B) Function;
    FloatDom "float_dom" (F, PAR_FS) Relation(None);
    FloatPlus "float_plus" (F, F, F) Function;
    FloatTimes "float_times" (F, F, F) Function;
    FloatDiv "float_div" (F, F, F) Function;
    FloatPow "float_pow" (F, F, F) Function;
    FloatMin "float_min" (F, F, F) Function;
    FloatMax "float_max" (F, F, F) Function;
    FloatAbs "float_abs" (F, F) Function;
    FloatSqrt "float_sqrt" (F, F) Function;
    FloatExp "float_exp" (F, F) Function;
    FloatLn "float_ln" (F, F) Function;
    FloatLog2 "float_log2" (F, F) Function;
    FloatLog10 "float_log10" (F, F) Function;
    FloatSin "float_sin" (F, F) Function;
    FloatCos "float_cos" (F, F) Function;
    FloatTan "float_tan" (F, F) Function;
    FloatAsin "float_asin" (F, F) Function;
    FloatAcos "float_acos" (F, F) Function;
    FloatAtan "float_atan" (F, F) Function;
    FloatSinh "float_sinh" (F, F) Function;
    FloatCosh "float_cosh" (F, F) Function;
    FloatTanh "float_tanh" (F, F) Function;
    FloatAsinh "float_asinh" (F, F) Function;
    FloatAcosh "float_acosh" (F, F) Function;
    FloatAtanh "float_atanh" (F, F) Function;
    IntToFloat "int2float" (I, F) Function;
    ArrayFloatMaximum "array_float_maximum" (F, FS) Relation(None);
    ArrayFloatMinimum "array_float_minimum" (F, FS) Relation(None);

    SetIn "set_in" (I, S) Relation(Some(SetInReif));
    SetInReif "set_in_reif" (I, S, B) Function;
    SetEq "set_eq" (S, S) Relation(Some(SetEqReif));
    SetEqReif "set_eq_reif" (S, S, B) Function;
    SetNe "set_ne" (S, S) Relation(Some(SetNeReif));
    SetNeReif "set_ne_reif" (S, S, B) Function;
    SetLe "set_le" (S, S) Relation(Some(SetLeReif));
    SetLeReif "set_le_reif" (S, S, B) Function;
    SetLt "set_lt" (S, S) Relation(Some(SetLtReif));
    SetLtReif "set_lt_reif" (S, S, B) Function;
    SetSubset "set_subset" (S, S) Relation(Some(SetSubsetReif));
    SetSubsetReif "set_subset_reif" (S, S, B) Function;
    SetSuperset "set_superset" (S, S) Relation(Some(SetSupersetReif));
    SetSupersetReif "set_superset_reif" (S, S, B) Function;
    SetUnion "set_union" (S, S, S) Function;
    SetIntersect "set_intersect" (S, S, S) Function;
    SetDiff "set_diff" (S, S, S) Function;
    SetSymdiff "set_symdiff" (S, S, S) Function;
    SetCard "set_card" (S, I) Function;

    ArrayBoolElement "array_bool_element" (I, PAR_BS, B) Function;
    ArrayVarBoolElement "array_var_bool_element" (I, BS, B) Function;
    ArrayIntElement "array_int_element" (I, PAR_IS, I) Function;
    ArrayVarIntElement "array_var_int_element" (I, IS, I) Function;
    ArrayFloatElement "array_float_element" (I, PAR_FS, F) Function;
    ArrayVarFloatElement "array_var_float_element" (I, FS, F) Function;
    ArraySetElement "array_set_element" (I, PAR_SS, S) Function;
    ArrayVarSetElement "array_var_set_element" (I, SS, S) Function;
}

impl Builtin {
    #[inline]
    pub fn name(self) -> &'static str {
        ROWS[self as usize].name
    }

    #[inline]
    pub fn parameters(self) -> &'static [Parameter] {
        ROWS[self as usize].parameters
    }

    /// Whether its last argument is a function of the others, where it has a value at all.
    #[inline]
    pub fn defines_last(self) -> bool {
        matches!(ROWS[self as usize].role, Function)
    }

    /// The built-in that takes a further Boolean, which says whether this one holds.
    #[inline]
    pub fn reified(self) -> Option<Self> {
        match ROWS[self as usize].role {
            Relation(reified) => reified,
            Function => None,
        }
    }

    /// The built-in of which this is the reified form.
    pub fn unreified(self) -> Option<Self> {
        let before = *Self::ALL.get((self as usize).checked_sub(1)?)?;
        (before.reified() == Some(self)).then_some(before)
    }

    /// Whether it came after FlatZinc 1.6, so that a solver takes it only if its library says so.
    pub fn is_optional(self) -> bool {
        matches!(
            self,
            ArrayIntMaximum
                | ArrayIntMinimum
                | ArrayFloatMaximum
                | ArrayFloatMinimum
                | BoolClauseReif
                | IntPowFixed
                | FloatIn
                | FloatInReif
                | FloatDom
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_is_found_by_name_and_arity() {
        for &builtin in Builtin::ALL {
            assert_eq!(
                Builtin::find(builtin.name(), builtin.parameters().len()),
                Some(builtin)
            );
        }
        assert_eq!(Builtin::find("int_eq", 3), None);
    }

    #[test]
    fn a_reified_form_follows_its_relation_and_adds_a_boolean() {
        for &builtin in Builtin::ALL {
            if let Some(reified) = builtin.reified() {
                assert_eq!(reified.unreified(), Some(builtin));
                assert_eq!(reified.parameters(), [builtin.parameters(), &[B]].concat());
            }
        }
    }
}
