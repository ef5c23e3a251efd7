//! The kinds of token.

use crate::Op;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Name,
    /// `'a name'`.
    Quoted,
    /// `` `name` ``.
    Backquoted,
    /// `$T` or `$$E`.
    TypeVariable,
    Int,
    Float,
    /// With the expressions that it interpolates.
    String,
    Op(Op),
    /// `⁻¹`.
    Inverse,
    Absent,
    Underscore,
    Keyword(Keyword),

    Open,
    Close,
    OpenSquare,
    CloseSquare,
    OpenCurly,
    CloseCurly,
    OpenMatrix,
    CloseMatrix,
    Bar,
    Comma,
    Colon,
    Colons,
    Semicolon,
    Dot,

    End,
    Stray,
    UnclosedString,
    UnclosedName,
    UnclosedComment,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keyword {
    Ann,
    Annotation,
    Any,
    Array,
    Bool,
    Constraint,
    Else,
    Elseif,
    Endif,
    Enum,
    False,
    Float,
    Function,
    If,
    Include,
    Infinity,
    Int,
    Let,
    List,
    Maximize,
    Minimize,
    Of,
    Opt,
    Output,
    Par,
    Predicate,
    Record,
    Satisfy,
    Set,
    Solve,
    String,
    Test,
    Then,
    True,
    Tuple,
    Type,
    Var,
    Where,
}

impl From<Keyword> for Kind {
    fn from(keyword: Keyword) -> Self {
        Self::Keyword(keyword)
    }
}

impl From<Op> for Kind {
    fn from(op: Op) -> Self {
        Self::Op(op)
    }
}

impl Kind {
    /// The token that a run of letters, digits and underscores is.
    pub(crate) fn of_word(word: &[u8]) -> Self {
        match word {
            b"_" => Self::Underscore,
            b"ann" => Keyword::Ann.into(),
            b"annotation" => Keyword::Annotation.into(),
            b"any" => Keyword::Any.into(),
            b"array" => Keyword::Array.into(),
            b"bool" => Keyword::Bool.into(),
            b"constraint" => Keyword::Constraint.into(),
            b"default" => Op::Default.into(),
            b"diff" => Op::Diff.into(),
            b"div" => Op::Div.into(),
            b"else" => Keyword::Else.into(),
            b"elseif" => Keyword::Elseif.into(),
            b"endif" => Keyword::Endif.into(),
            b"enum" => Keyword::Enum.into(),
            b"false" => Keyword::False.into(),
            b"float" => Keyword::Float.into(),
            b"function" => Keyword::Function.into(),
            b"if" => Keyword::If.into(),
            b"in" => Op::In.into(),
            b"include" => Keyword::Include.into(),
            b"infinity" => Keyword::Infinity.into(),
            b"int" => Keyword::Int.into(),
            b"intersect" => Op::Intersect.into(),
            b"let" => Keyword::Let.into(),
            b"list" => Keyword::List.into(),
            b"maximize" => Keyword::Maximize.into(),
            b"minimize" => Keyword::Minimize.into(),
            b"mod" => Op::Mod.into(),
            b"not" => Op::Not.into(),
            b"of" => Keyword::Of.into(),
            b"opt" => Keyword::Opt.into(),
            b"output" => Keyword::Output.into(),
            b"par" => Keyword::Par.into(),
            b"predicate" => Keyword::Predicate.into(),
            b"record" => Keyword::Record.into(),
            b"satisfy" => Keyword::Satisfy.into(),
            b"set" => Keyword::Set.into(),
            b"solve" => Keyword::Solve.into(),
            b"string" => Keyword::String.into(),
            b"subset" => Op::Subset.into(),
            b"superset" => Op::Superset.into(),
            b"symdiff" => Op::Symdiff.into(),
            b"test" => Keyword::Test.into(),
            b"then" => Keyword::Then.into(),
            b"true" => Keyword::True.into(),
            b"tuple" => Keyword::Tuple.into(),
            b"type" => Keyword::Type.into(),
            b"union" => Op::Union.into(),
            b"var" => Keyword::Var.into(),
            b"where" => Keyword::Where.into(),
            b"xor" => Op::Xor.into(),
            _ => Self::Name,
        }
    }

    /// The token that a character beyond ASCII is.
    pub(crate) fn of_symbol(symbol: char) -> Self {
        match symbol {
            '↔' | '⟷' | '⇔' => Op::Equivalent.into(),
            '→' | '⇒' => Op::Implies.into(),
            '←' | '⇐' => Op::ImpliedBy.into(),
            '∨' => Op::Or.into(),
            '⊻' => Op::Xor.into(),
            '∧' => Op::And.into(),
            '¬' => Op::Not.into(),
            '≠' => Op::Ne.into(),
            '≤' => Op::Le.into(),
            '≥' => Op::Ge.into(),
            '∈' => Op::In.into(),
            '⊆' => Op::Subset.into(),
            '⊇' => Op::Superset.into(),
            '∪' => Op::Union.into(),
            '∩' => Op::Intersect.into(),
            '∖' => Op::Diff.into(),
            '∀' | '∃' => Self::Name,
            '∞' => Keyword::Infinity.into(),
            _ => Self::Stray,
        }
    }
}
