//! The kinds of operand. The verifier and the disassembler know an instruction only by these.

use std::fmt;

macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident($width:ty);)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub $width);

        impl $name {
            #[inline(always)]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl From<$name> for Operand {
            fn from(index: $name) -> Self {
                Self::$name(index)
            }
        }
    )*};
}

indices! {
    /// A register of the current frame.
    Reg(u16);
    /// A place in the program's code, within the current function.
    Target(u32);
    FunctionId(u32);
    GlobalId(u32);
    ConstantId(u32);
    /// An entry of [`crate::Program::sites`].
    SiteId(u32);
    /// An entry of [`crate::Program::layouts`].
    LayoutId(u32);
}

impl Reg {
    /// The register `distance` places after this one.
    #[inline(always)]
    #[must_use]
    pub fn offset(self, distance: u16) -> Self {
        Self(self.0.wrapping_add(distance))
    }
}

/// How a linear expression is compared with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Eq,
    Ne,
    Le,
    Lt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    Reg(Reg),
    Target(Target),
    FunctionId(FunctionId),
    GlobalId(GlobalId),
    ConstantId(ConstantId),
    SiteId(SiteId),
    LayoutId(LayoutId),
    Comparison(Comparison),
    Immediate(i32),
    Flag(bool),
}

impl From<Comparison> for Operand {
    fn from(comparison: Comparison) -> Self {
        Self::Comparison(comparison)
    }
}

impl From<i32> for Operand {
    fn from(value: i32) -> Self {
        Self::Immediate(value)
    }
}

impl From<u16> for Operand {
    fn from(count: u16) -> Self {
        Self::Immediate(count.into())
    }
}

impl From<bool> for Operand {
    fn from(flag: bool) -> Self {
        Self::Flag(flag)
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Eq => "=",
            Self::Ne => "!=",
            Self::Le => "<=",
            Self::Lt => "<",
        })
    }
}
