//! The encoding of plain values in a `.uzb`: LEB128 numbers, and lists after their length.

use std::sync::Arc;

/// What was found in place of a well-formed program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Malformed(pub &'static str);

pub(crate) trait Encode {
    fn encode(&self, bytes: &mut Vec<u8>);
}

pub(crate) trait Decode: Sized {
    fn decode(reader: &mut Reader<'_>) -> Result<Self, Malformed>;
}

/// How deep lists, types and constants may nest.
const MAX_DEPTH: u32 = 256;

pub(crate) struct Reader<'a> {
    rest: &'a [u8],
    depth: u32,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self {
            rest: bytes,
            depth: 0,
        }
    }

    pub fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn read<T: Decode>(&mut self) -> Result<T, Malformed> {
        T::decode(self)
    }

    fn nested<T: Decode>(&mut self) -> Result<T, Malformed> {
        if self.depth == MAX_DEPTH {
            return Err(Malformed("nesting that is too deep"));
        }
        self.depth += 1;
        let value = self.read();
        self.depth -= 1;
        value
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8], Malformed> {
        self.rest
            .split_off(..count)
            .ok_or(Malformed("an early end"))
    }
}

impl Encode for u64 {
    fn encode(&self, bytes: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            bytes.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        bytes.push(rest as u8);
    }
}

impl Decode for u64 {
    fn decode(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let byte = reader.take(1)?[0];
            value |= u64::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err(Malformed("a number that is too long"))
    }
}

/// Encodes a type as another, given the conversions to it and, fallibly, back.
macro_rules! encode_as {
    ($($ty:ty => $stored:ty: $to:expr, $back:expr;)*) => {$(
        impl Encode for $ty {
            fn encode(&self, bytes: &mut Vec<u8>) {
                let to: fn(&$ty) -> $stored = $to;
                to(self).encode(bytes);
            }
        }

        impl Decode for $ty {
            fn decode(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
                let back: fn($stored) -> Option<$ty> = $back;
                back(reader.read()?).ok_or(Malformed(concat!("a bad ", stringify!($ty))))
            }
        }
    )*};
}

/// Encodes a struct as its fields in order.
macro_rules! encode_fields {
    ($($ty:ty { $($field:tt),* })*) => {$(
        impl Encode for $ty {
            fn encode(&self, bytes: &mut Vec<u8>) {
                $(self.$field.encode(bytes);)*
            }
        }

        impl Decode for $ty {
            fn decode(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
                Ok(Self { $($field: reader.read()?),* })
            }
        }
    )*};
}

/// Encodes an enum as a variant's tag, and then its fields.
macro_rules! encode_variants {
    ($($ty:ty { $($tag:literal $variant:ident $(($($field:ident),*))?,)* })*) => {$(
        impl Encode for $ty {
            fn encode(&self, bytes: &mut Vec<u8>) {
                match self {
                    $(Self::$variant $(($($field),*))? => {
                        bytes.push($tag);
                        $($($field.encode(bytes);)*)?
                    })*
                }
            }
        }

        impl Decode for $ty {
            fn decode(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
                match reader.read::<u8>()? {
                    $($tag => {
                        $($(let $field = reader.read()?;)*)?
                        Ok(Self::$variant $(($($field),*))?)
                    })*
                    _ => Err(Malformed(concat!("a bad ", stringify!($ty)))),
                }
            }
        }
    )*};
}

pub(crate) use {encode_as, encode_fields, encode_variants};

encode_as! {
    bool => u64: |&flag| flag.into(), |n| (n <= 1).then_some(n == 1);
    u8 => u64: |&n| n.into(), |n| n.try_into().ok();
    u16 => u64: |&n| n.into(), |n| n.try_into().ok();
    u32 => u64: |&n| n.into(), |n| n.try_into().ok();
    usize => u64: |&n| n as u64, |n| n.try_into().ok();
    i64 => u64: |&n| ((n << 1) ^ (n >> 63)) as u64, |n| Some((n >> 1) as i64 ^ -((n & 1) as i64));
    i32 => i64: |&n| n.into(), |n| n.try_into().ok();
    f64 => u64: |x| x.to_bits(), |bits| Some(f64::from_bits(bits)).filter(|x| !x.is_nan());
}

impl Encode for str {
    fn encode(&self, bytes: &mut Vec<u8>) {
        self.len().encode(bytes);
        bytes.extend_from_slice(self.as_bytes());
    }
}

impl Encode for String {
    fn encode(&self, bytes: &mut Vec<u8>) {
        self.as_str().encode(bytes);
    }
}

impl Decode for String {
    fn decode(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
        let length = reader.read()?;
        let text = str::from_utf8(reader.take(length)?);
        text.map(Self::from)
            .map_err(|_| Malformed("text that is not UTF-8"))
    }
}

impl<T: Encode> Encode for [T] {
    fn encode(&self, bytes: &mut Vec<u8>) {
        self.len().encode(bytes);
        self.iter().for_each(|item| item.encode(bytes));
    }
}

impl<T: Encode> Encode for Vec<T> {
    fn encode(&self, bytes: &mut Vec<u8>) {
        self.as_slice().encode(bytes);
    }
}

impl<T: Decode> Decode for Vec<T> {
    fn decode(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
        (0..reader.read::<usize>()?)
            .map(|_| reader.nested())
            .collect()
    }
}

impl<T: Encode> Encode for [T; 2] {
    fn encode(&self, bytes: &mut Vec<u8>) {
        self.iter().for_each(|item| item.encode(bytes));
    }
}

impl<T: Decode> Decode for [T; 2] {
    fn decode(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
        Ok([reader.read()?, reader.read()?])
    }
}

impl<T: Encode> Encode for Option<T> {
    fn encode(&self, bytes: &mut Vec<u8>) {
        self.as_slice().encode(bytes);
    }
}

impl<T: Decode> Decode for Option<T> {
    fn decode(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
        reader.read::<bool>()?.then(|| reader.read()).transpose()
    }
}

impl<T: Decode> Decode for Box<T> {
    fn decode(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
        reader.nested().map(Self::new)
    }
}

impl<T: Decode> Decode for Arc<T> {
    fn decode(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
        reader.nested().map(Self::new)
    }
}

impl<T: Decode> Decode for Arc<[T]> {
    fn decode(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
        reader.read::<Vec<T>>().map(Self::from)
    }
}
