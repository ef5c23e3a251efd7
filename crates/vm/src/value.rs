//! The VM's eight-byte value.
//!
//! The bytecode knows every value's type, so a fixed integer or float is just its 64 bits, a
//! Boolean is 0 or 1, and a set, string, array or tuple is an address on the heap. Only where a
//! type says `var` must a value tell what it is: there it is a NaN-boxed [`Term`].

use bytemuck::{Pod, Zeroable};
use microzinc_flatzinc::Term;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Value(pub u64);

impl Value {
    /// What a `pred` gives.
    pub const NOTHING: Self = Self(0);

    #[inline(always)]
    pub fn int(self) -> i64 {
        self.0.cast_signed()
    }

    #[inline(always)]
    pub fn float(self) -> f64 {
        f64::from_bits(self.0)
    }

    #[inline(always)]
    pub fn bool(self) -> bool {
        self.0 != 0
    }

    #[inline(always)]
    pub fn term(self) -> Term {
        Term(self.0)
    }

    /// As an address or a count. Whatever its bits are, adding a length to it cannot overflow.
    #[inline(always)]
    pub fn low(self) -> usize {
        self.0 as u32 as usize
    }

    #[inline(always)]
    pub fn high(self) -> usize {
        (self.0 >> 32) as usize
    }

    #[inline(always)]
    pub fn pack(low: usize, high: usize) -> Self {
        Self(low as u64 | (high as u64) << 32)
    }
}

macro_rules! conversions {
    ($($ty:ty: $bits:expr;)*) => {$(
        impl From<$ty> for Value {
            #[inline(always)]
            fn from(value: $ty) -> Self {
                Self($bits(value))
            }
        }
    )*};
}

conversions! {
    i64: i64::cast_unsigned;
    i32: |value| i64::from(value).cast_unsigned();
    usize: |value| value as u64;
    f64: f64::to_bits;
    bool: u64::from;
    Term: |Term(bits)| bits;
}
