//! The `.uzb` file: a header, and then the program's parts in the order given here.

use std::fmt;
use std::ops::Range;

use microzinc_diagnostics::{FileId, SourceFile, Sources, Span};
use microzinc_types::{Builtin, Inst, Signature, Type};
use microzinc_values::{Array, Datum, Indexing, Members};

use crate::codec::{Decode, Encode, Malformed, Reader, encode_as, encode_fields, encode_variants};
use crate::{
    Callee, Comparison, Constant, ConstantId, Function, FunctionId, Global, GlobalId, GlobalKind,
    LayoutId, Library, Program, Reg, Site, SiteId, Target,
};

/// Like PNG's, it shows a transfer that changed line breaks or high bits.
const MAGIC: &[u8; 8] = b"\x89UZB\r\n\x1A\n";

/// The version that this build writes, and the newest that it reads.
const FORMAT_VERSION: u32 = 1;

/// Why some bytes are not a program that can run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LoadError {
    NotBytecode,
    Newer { version: u32 },
    Truncated,
    Altered,
    Malformed(String),
}

impl Program {
    /// The contents of its `.uzb`.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut body = Vec::new();
        self.encode(&mut body);
        let version = FORMAT_VERSION.to_le_bytes();
        let checksum = crc32fast::hash(&body).to_le_bytes();
        let length = (body.len() as u64).to_le_bytes();
        [&MAGIC[..], &version, &checksum, &length, &body].concat()
    }

    /// Reads and verifies the contents of a `.uzb`.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, LoadError> {
        let mut reader = Reader::new(body(bytes)?);
        let program: Self = reader.read()?;
        if !reader.is_at_end() {
            return Err(Malformed("bytes after its end").into());
        }
        program.verify().map_err(LoadError::Malformed)?;
        Ok(program)
    }
}

/// Checks the header, and gives what follows it.
fn body(bytes: &[u8]) -> Result<&[u8], LoadError> {
    let Some(rest) = bytes.strip_prefix(MAGIC) else {
        return Err(if MAGIC.starts_with(bytes) {
            LoadError::Truncated
        } else {
            LoadError::NotBytecode
        });
    };
    let (&version, rest) = rest.split_first_chunk().ok_or(LoadError::Truncated)?;
    match u32::from_le_bytes(version) {
        0 => return Err(LoadError::Altered),
        FORMAT_VERSION => {}
        version => return Err(LoadError::Newer { version }),
    }
    let (&checksum, rest) = rest.split_first_chunk().ok_or(LoadError::Truncated)?;
    let (&length, body) = rest.split_first_chunk().ok_or(LoadError::Truncated)?;
    match u64::from_le_bytes(length) {
        length if length > body.len() as u64 => Err(LoadError::Truncated),
        length if length < body.len() as u64 => Err(LoadError::Altered),
        _ if crc32fast::hash(body) != u32::from_le_bytes(checksum) => Err(LoadError::Altered),
        _ => Ok(body),
    }
}

encode_fields! {
    Program {
        library, sources, constants, sites, layouts, globals, functions, entry, output_item, code,
        spans
    }
    Library { solver, predicates }
    Constant { ty, value }
    Site { callee, signature }
    Global { name, span, ty, kind, initialiser, is_output, shape }
    Function { name, span, signature, is_synthetic, registers, code }
    Signature { parameters, result }
    Array { index_sets, indexing, members }
    Span { file, start, end }
    Range<u32> { start, end }
    FileId { 0 } Reg { 0 } Target { 0 } FunctionId { 0 } GlobalId { 0 } ConstantId { 0 }
    SiteId { 0 } LayoutId { 0 }
}

encode_variants! {
    Type {
        0 Never, 1 Pred, 2 Bool(inst), 3 Int(inst), 4 Float(inst), 5 IntSet(inst), 6 FloatSet,
        7 String, 8 Ann, 9 Array(dimensions, member), 10 Tuple(fields),
    }
    Inst { 0 Par, 1 Var, }
    Datum {
        0 Bool(value), 1 Int(value), 2 Float(value), 3 String(text), 4 IntSet(ranges),
        5 FloatSet(ranges), 6 Array(array), 7 Tuple(fields), 8 Annotation(name, arguments), 9 Open,
    }
    Indexing { 0 Exact, 1 Sizes, 2 Length, }
    Members { 0 Ints(members), 1 Floats(members), 2 Mixed(members), }
    Callee {
        0 Builtin(builtin), 1 Relation(name), 2 Definition(name), 3 Annotation(name), 4 Coercion,
        5 Declaration(name),
    }
    GlobalKind { 0 Parameter, 1 Decision, 2 Defined, 3 OutputOnly, 4 Local, }
    Comparison { 0 Eq, 1 Ne, 2 Le, 3 Lt, }
}

encode_as! {
    Builtin => String: |builtin| builtin.variant().into(),
        |variant| Builtin::all().find(|builtin| builtin.variant() == variant);
}

impl Encode for SourceFile {
    fn encode(&self, bytes: &mut Vec<u8>) {
        self.name.encode(bytes);
        self.text.encode(bytes);
        self.is_library.encode(bytes);
    }
}

impl Decode for SourceFile {
    fn decode(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
        let mut file = Self::new(reader.read::<String>()?, reader.read::<String>()?);
        file.is_library = reader.read()?;
        Ok(file)
    }
}

impl Encode for Sources {
    fn encode(&self, bytes: &mut Vec<u8>) {
        self.files().encode(bytes);
    }
}

impl Decode for Sources {
    fn decode(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
        let mut sources = Self::default();
        for file in reader.read::<Vec<SourceFile>>()? {
            sources.add(file);
        }
        Ok(sources)
    }
}

impl From<Malformed> for LoadError {
    fn from(Malformed(found): Malformed) -> Self {
        Self::Malformed(format!("it has {found}"))
    }
}

/// Continues a sentence that starts with the file's name.
impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotBytecode => f.write_str("is not MicroZinc bytecode"),
            Self::Newer { version } => write!(
                f,
                "is from a newer release: it has format version {version}, and this one reads up to {FORMAT_VERSION}"
            ),
            Self::Truncated => f.write_str("is truncated"),
            Self::Altered => f.write_str("has been altered: its checksum does not match"),
            Self::Malformed(reason) => write!(f, "is malformed: {reason}"),
        }
    }
}

impl std::error::Error for LoadError {}
