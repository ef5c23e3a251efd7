//! The one table of instructions. The enum, the encoding, the verifier, the disassembler and the
//! reference in the manual all come from it.
//!
//! An opcode is a row's position, so after a release rows are only added at the end.

use crate::codec::{Decode, Encode, Malformed, Reader};
use crate::operand::{
    Comparison, ConstantId, FunctionId, GlobalId, LayoutId, Operand, Reg, SiteId, Target,
};

/// A row of the table.
#[derive(Debug)]
pub struct Opcode {
    pub name: &'static str,
    pub operands: &'static [&'static str],
    pub meaning: &'static str,
}

macro_rules! instructions {
    ($($name:ident { $($field:ident: $kind:ty),* } $meaning:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Instruction {
            $(#[doc = $meaning] $name { $($field: $kind),* },)*
        }

        enum Row {
            $($name,)*
        }

        pub static OPCODES: &[Opcode] = &[$(Opcode {
            name: stringify!($name),
            operands: &[$(stringify!($field)),*],
            meaning: $meaning,
        }),*];

        impl Instruction {
            /// The index into [`OPCODES`].
            pub fn opcode(self) -> u8 {
                match self {
                    $(Self::$name { .. } => Row::$name as u8,)*
                }
            }

            pub(crate) fn for_each_operand(self, mut visit: impl FnMut(Operand)) {
                match self {
                    $(Self::$name { $($field),* } => { $(visit($field.into());)* })*
                }
            }

            /// The place that it may jump to.
            pub fn target_mut(&mut self) -> Option<&mut Target> {
                match self {
                    $(Self::$name { $($field),* } => None$(.or($field.as_target()))*,)*
                }
            }
        }

        impl Encode for Instruction {
            fn encode(&self, bytes: &mut Vec<u8>) {
                self.opcode().encode(bytes);
                match self {
                    $(Self::$name { $($field),* } => { $($field.encode(bytes);)* })*
                }
            }
        }

        impl Decode for Instruction {
            fn decode(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
                let opcode: u8 = reader.read()?;
                $(if opcode == Row::$name as u8 {
                    return Ok(Self::$name { $($field: reader.read()?),* });
                })*
                Err(Malformed("an unknown instruction"))
            }
        }
    };
}

trait AsTarget {
    fn as_target(&mut self) -> Option<&mut Target>;
}

impl<T: 'static> AsTarget for T {
    fn as_target(&mut self) -> Option<&mut Target> {
        (self as &mut dyn std::any::Any).downcast_mut()
    }
}

instructions! {
    Move { to: Reg, from: Reg } "`to = from`";
    LoadInt { to: Reg, value: i32 } "`to = value`";
    LoadConstant { to: Reg, constant: ConstantId } "`to = constant`";
    LoadGlobal { to: Reg, global: GlobalId } "`to = global`, which is evaluated first if it has not been";
    StoreGlobal { global: GlobalId, from: Reg } "`global = from`; the heap so far is kept for good";

    Add { to: Reg, a: Reg, b: Reg } "`to = a + b`, on integers";
    AddImm { to: Reg, a: Reg, b: i32 } "`to = a + b`";
    Sub { to: Reg, a: Reg, b: Reg } "`to = a - b`";
    Mul { to: Reg, a: Reg, b: Reg } "`to = a * b`";
    MulImm { to: Reg, a: Reg, b: i32 } "`to = a * b`";
    MulAdd { to: Reg, a: Reg, b: Reg } "`to = to + a * b`";
    Div { to: Reg, a: Reg, b: Reg } "`to = a div b`";
    Mod { to: Reg, a: Reg, b: Reg } "`to = a mod b`";
    Abs { to: Reg, a: Reg } "`to = abs(a)`";
    Min { to: Reg, a: Reg, b: Reg } "`to = min(a, b)`";
    Max { to: Reg, a: Reg, b: Reg } "`to = max(a, b)`";
    Eq { to: Reg, a: Reg, b: Reg } "`to = (a = b)`";
    Ne { to: Reg, a: Reg, b: Reg } "`to = (a != b)`";
    Lt { to: Reg, a: Reg, b: Reg } "`to = (a < b)`";
    Le { to: Reg, a: Reg, b: Reg } "`to = (a <= b)`";
    Not { to: Reg, a: Reg } "`to = not a`";

    ToFloat { to: Reg, a: Reg } "`to` is the integer `a` as a float";
    AddFloat { to: Reg, a: Reg, b: Reg } "`to = a + b`, on floats";
    SubFloat { to: Reg, a: Reg, b: Reg } "`to = a - b`";
    MulFloat { to: Reg, a: Reg, b: Reg } "`to = a * b`";
    EqFloat { to: Reg, a: Reg, b: Reg } "`to = (a = b)`";
    LtFloat { to: Reg, a: Reg, b: Reg } "`to = (a < b)`";
    LeFloat { to: Reg, a: Reg, b: Reg } "`to = (a <= b)`";

    Jump { target: Target } "jump";
    JumpEq { a: Reg, b: Reg, target: Target } "jump if `a = b`, on integers";
    JumpNe { a: Reg, b: Reg, target: Target } "jump if `a != b`";
    JumpLt { a: Reg, b: Reg, target: Target } "jump if `a < b`";
    JumpLe { a: Reg, b: Reg, target: Target } "jump if `a <= b`";
    JumpEqImm { a: Reg, b: i32, target: Target } "jump if `a = b`";
    JumpNeImm { a: Reg, b: i32, target: Target } "jump if `a != b`";
    JumpLeImm { a: Reg, b: i32, target: Target } "jump if `a <= b`";
    JumpGtImm { a: Reg, b: i32, target: Target } "jump if `a > b`";

    EnterRange { counter: Reg, target: Target } "jump if the range from `counter` to the next register is empty";
    EnterRun { counter: Reg, set: Reg, target: Target } "put the next run of `set` in `counter` and the next register, counting runs in the third, or jump if there is none";
    EnterArray { counter: Reg, array: Reg, target: Target } "put the addresses of the first and last member in `counter` and the next register, or jump if there is none";
    Member { to: Reg, address: Reg } "`to` is the member at `address`";
    Loop { counter: Reg, target: Target } "if `counter` is less than the next register, add 1 to it and jump";

    Recall { function: FunctionId } "return the cached result for these arguments, if there is one";
    Remember { value: Reg, function: FunctionId } "cache `value` for these arguments";
    Builtin { to: Reg, first: Reg, site: SiteId } "`to` is the result of a built-in, native or annotation on the registers from `first` on";
    Attempt { target: Target } "until `Commit`, jump if anything is undefined";
    Commit { target: Target } "end the latest `Attempt`, and jump";

    Tuple { to: Reg, first: Reg, count: u16 } "`to` is the tuple of `count` registers";
    Field { to: Reg, tuple: Reg, index: u16 } "`to` is a field, counted from 0";
    Range { to: Reg, low: Reg, high: Reg } "`to = low..high`";
    Contains { to: Reg, set: Reg, member: Reg } "`to = (member in set)`";
    List { to: Reg, first: Reg, count: u16 } "`to` is the list of `count` registers";
    Reshape { to: Reg, array: Reg, first: Reg, count: u16 } "`to` is `array` under the `count` index sets from `first` on";
    Length { to: Reg, array: Reg } "`to` is the number of members";
    Index1 { to: Reg, array: Reg, i: Reg } "`to = array[i]`";
    Index2 { to: Reg, array: Reg, i: Reg, j: Reg } "`to = array[i, j]`";
    Index { to: Reg, array: Reg, first: Reg, count: u16 } "`to` is the member at the `count` indices from `first` on";

    Mark { to: Reg } "`to` marks the heights of the heap and of the gathering stack";
    Release { mark: Reg } "free the heap above `mark`";
    Keep { mark: Reg, layout: LayoutId } "free the heap above `mark`, but for what was gathered since";
    Sweep { first: Reg, layout: LayoutId } "free what this call put on the heap, but for the registers from `first` on";
    Push { value: Reg } "gather `value`";
    Drop { mark: Reg } "forget what was gathered since `mark`";
    EndList { to: Reg, mark: Reg } "`to` is the list of what was gathered";
    EndIndexed { to: Reg, mark: Reg, count: u16 } "`to` is the array of what was gathered, each member after its `count` indices";

    Term { factor: Reg, term: Reg } "gather the linear term `factor * term`";
    TermImm { factor: i32, term: Reg } "gather the linear term `factor * term`";
    Offset { factor: i32, value: Reg } "gather the fixed integer `factor * value`";
    PostLinear { mark: Reg, comparison: Comparison, float: bool } "post that the gathered sum compares so with 0";
    ReifyLinear { to: Reg, mark: Reg, comparison: Comparison, float: bool } "`to` is whether the gathered sum compares so with 0";
    EndSum { to: Reg, mark: Reg, float: bool } "`to` is the gathered sum";
    Literal { term: Reg, negated: bool, target: Target } "gather a literal of a clause, or jump if it is known to be true";
    PostClause { mark: Reg } "post that one of the gathered literals is true";
    EndClause { to: Reg, mark: Reg, negated: bool } "`to` is whether one of the gathered literals is true, or none if `negated`";
    Post { first: Reg, site: SiteId, negated: bool } "post a native on the registers from `first` on, or its negation";
    Equate { a: Reg, b: Reg } "post that two Booleans are equal";
    Fail { } "post false";

    IntTerm { to: Reg, from: Reg } "`to` is the fixed integer `from` as a `var int`";
    Lift { to: Reg, from: Reg, site: SiteId } "`to` is `from`, coerced to a supertype";
    Fresh { to: Reg, domain: Reg, site: SiteId } "`to` is a new variable within `domain`";
    Conform { value: Reg, domain: Reg, site: SiteId } "restrict a variable to `domain`, or check a fixed value against it";
    CheckIndexSet { array: Reg, set: Reg, dimension: u16, site: SiteId } "check that `set` is the array's index set there";
    Adopt { array: Reg, first: Reg, count: u16 } "put `array` under the `count` index sets from `first` on, if they fit, and it is empty or its data left them open";
    Extent { counter: Reg, set: Reg } "multiply `counter` by the size of the index set `set`";
    OpenScope { } "until `CloseScope`, constraints belong to a result";
    CloseScope { result: Reg, layout: LayoutId } "give the constraints since `OpenScope` to `result`";
    LeaveScope { } "until `End`, constraints belong where the current scope does";
    PushAnnotation { annotation: Reg } "until `End`, constraints carry `annotation`";
    End { } "end the latest `LeaveScope` or `PushAnnotation`";

    Call { window: Reg, function: FunctionId } "call with the registers from `window` on as the new frame; the result comes in `window`";
    CallWith { window: Reg, a: Reg, b: Reg, c: Reg, function: FunctionId } "copy `a`, `b` and `c` to the registers from `window` on, and call";
    TailCall { function: FunctionId } "continue in `function`, whose arguments are in the first registers";
    TailCallWith { a: Reg, b: Reg, c: Reg, function: FunctionId } "copy `a`, `b` and `c` to the first registers, and continue in `function`";
    Return { value: Reg } "return `value`";
    ReturnSum { a: Reg, b: Reg } "return `a + b`";
    ReturnSumImm { a: Reg, b: i32 } "return `a + b`";
    ReturnIfEq { a: Reg, b: Reg, value: Reg } "return `value` if `a = b`";
    ReturnIfLe { a: Reg, b: Reg, value: Reg } "return `value` if `a <= b`";
    ReturnIfEqImm { a: Reg, b: i32, value: Reg } "return `value` if `a = b`";
    ReturnIfLeImm { a: Reg, b: i32, value: Reg } "return `value` if `a <= b`";
}

const _: () = assert!(size_of::<Instruction>() == 16);

impl Instruction {
    /// The function that it calls, in tail position or not.
    pub fn callee(self) -> Option<FunctionId> {
        match self {
            Self::Call { function, .. }
            | Self::CallWith { function, .. }
            | Self::TailCall { function }
            | Self::TailCallWith { function, .. } => Some(function),
            _ => None,
        }
    }

    /// Whether the next instruction can run after this one.
    pub fn falls_through(self) -> bool {
        !matches!(
            self,
            Self::Jump { .. }
                | Self::Commit { .. }
                | Self::Return { .. }
                | Self::ReturnSum { .. }
                | Self::ReturnSumImm { .. }
                | Self::TailCall { .. }
                | Self::TailCallWith { .. }
        )
    }
}
