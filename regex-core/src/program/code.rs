//! The code of an attempt: structured steps on a position, some variables and the groups.
//!
//! Nothing is implicit. A failure is a jump, and each save and restore of a group, first-byte
//! switch, skip and charge of work is a step. Every step can be reached and every label is used.

use std::ops::{Add, Div, Sub};

use regex_aot_engine::automata::dfa::AroundId;

use super::{ClassId, DfaId, NfaId, PrefilterId, TrieId};
use crate::syntax::{ByteSet, Direction, Fold, GroupId, Look, PatternId};

/// An index into [`Code::functions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FunctionId(pub usize);

/// An index into the engine's `UNITS`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnitId(pub usize);

/// A variable of one function. No two functions use the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LocalId(pub usize);

/// A variable that all the functions share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RegisterId(pub usize);

/// A stack of one function, which forgets its oldest words when it is full.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TrailId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label(pub usize);

#[derive(Debug, Default)]
pub struct Code {
    pub main: Function,
    /// Each calls only earlier ones.
    pub functions: Vec<Function>,
    /// For the first few functions, the codegen unit that each goes to. The rest stay with the caller.
    pub units: Vec<UnitId>,
    pub locals: usize,
    pub registers: usize,
    pub trails: usize,
}

/// Steps that end by returning.
pub type Function = Vec<Step>;

/// In a step, `otherwise` runs if it fails, and ends in a jump.
#[derive(Clone, Debug)]
pub enum Step {
    Let(LocalId, Value),
    Set(Place, Value),
    SetGroup(GroupId, Value, Value),
    Accept(PatternId),
    /// Moves the position over something.
    Read {
        read: Read,
        otherwise: Vec<Step>,
    },
    /// Moves over up to `max` members, and declares `count` as their number.
    Take {
        class: ClassId,
        max: Value,
        count: LocalId,
    },
    /// Moves over the preferred word of those whose rank is at least `rank`, which then goes past it.
    Word {
        trie: TrieId,
        fold: Fold,
        rank: LocalId,
        otherwise: Vec<Step>,
    },
    /// Moves to the end of the callee's match. If the callee is unsure, so is the caller.
    Call {
        function: FunctionId,
        otherwise: Vec<Step>,
    },
    /// The same with an anchored DFA as the callee.
    RunDfa {
        dfa: DfaId,
        is_metered: bool,
        otherwise: Vec<Step>,
    },
    /// The same for the preferred match of a branch, whose groups the NFA then sets.
    RunBranch {
        dfa: DfaId,
        nfa: Option<NfaId>,
        otherwise: Vec<Step>,
    },
    /// The same for a DFA of a look-around, which leaves the position as it is.
    LookAround {
        dfa: DfaId,
        around: AroundId,
        direction: Direction,
        otherwise: Vec<Step>,
    },
    /// Sets the groups of the match from `start` to the position.
    FindGroups {
        nfa: NfaId,
        start: LocalId,
    },
    /// Counts work, and returns unsure if the account is in debt.
    Burn(Value),
    /// The same for `work`, and one more for each `bytes_per_work` from `start` to the position. rustc
    /// checks one call sooner than the three operators of that sum, and most runs have it.
    BurnSince {
        start: LocalId,
        bytes_per_work: usize,
        work: usize,
    },
    NewTrail(TrailId),
    Push(TrailId, Value),
    /// Declares `local` as the trail's last word. It fails if that has been forgotten.
    Pop {
        trail: TrailId,
        local: LocalId,
        otherwise: Vec<Step>,
    },
    If(Test, Vec<Step>),
    /// Runs the arm, if any, that has the next byte. No two have the same.
    Switch(Vec<Arm>),
    Block(Label, Vec<Step>),
    Loop(Label, Vec<Step>),
    Break(Label),
    Continue(Label),
    /// Returns the position as the end of a match.
    Match,
    Fail,
    Unsure,
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub bytes: ByteSet,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub enum Read {
    Literal(Vec<u8>),
    /// `len <= 8` bytes that equal the little-endian `value`, once the bits of `fold` are set.
    Folded {
        len: usize,
        fold: u64,
        value: u64,
    },
    /// A member of a class of single bytes.
    Byte(ClassId),
    One(ClassId),
    OneBack(ClassId),
    Exactly(ClassId, usize),
    BackBytes(usize),
    BackChars(usize),
    Look(Look),
    Backref(GroupId, Fold),
}

#[derive(Clone, Copy, Debug)]
pub enum Place {
    Position,
    Local(LocalId),
    Register(RegisterId),
    /// A slot of a group that every match sets anew, so failure need not undo it.
    Slot(usize),
    /// No match starts before this position, if the attempt fails.
    Resume,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Number(usize),
    /// A count that is never reached.
    Unlimited,
    Unset,
    Position,
    TextLen,
    SearchStart,
    Local(LocalId),
    Register(RegisterId),
    Slot(usize),
    Sum(Box<[Value; 2]>),
    Difference(Box<[Value; 2]>),
    Quotient(Box<Value>, usize),
    /// The end of the run of a class from the position.
    RunEnd(ClassId),
    /// The end of as many copies of a group as come at the position.
    CopiesEnd(GroupId, Fold),
    /// The end of the member at the position, or else the position.
    OptionalEnd(ClassId),
    /// The start of the run of a class of bytes that ends at the position, but not before the value.
    RunStart(ClassId, Box<Value>),
    /// The position or a later one, with no candidate between.
    TowardCandidate(PrefilterId),
    /// The position or an earlier one down to the value, with no candidate between.
    AfterCandidate(PrefilterId, Box<Value>),
    /// The number of characters between two positions of valid UTF-8. No more start there in any text.
    Chars(Box<[Value; 2]>),
}

#[derive(Clone, Debug)]
pub enum Test {
    Equal(Value, Value),
    Differ(Value, Value),
    Less(Value, Value),
    AtLeast(Value, Value),
    /// The position is not inside a character.
    AtBoundary,
    /// Any match will do.
    WantsAny,
    /// The caller or the pattern reads the groups.
    WantsGroups,
}

impl From<usize> for Value {
    fn from(number: usize) -> Value {
        Value::Number(number)
    }
}

impl From<Option<usize>> for Value {
    fn from(max: Option<usize>) -> Value {
        max.map_or(Value::Unlimited, Value::Number)
    }
}

impl From<LocalId> for Value {
    fn from(local: LocalId) -> Value {
        Value::Local(local)
    }
}

impl<T: Into<Value>> Add<T> for Value {
    type Output = Value;
    fn add(self, other: T) -> Value {
        Value::Sum(Box::new([self, other.into()]))
    }
}

impl<T: Into<Value>> Sub<T> for Value {
    type Output = Value;
    fn sub(self, other: T) -> Value {
        Value::Difference(Box::new([self, other.into()]))
    }
}

impl Div<usize> for Value {
    type Output = Value;
    fn div(self, divisor: usize) -> Value {
        Value::Quotient(Box::new(self), divisor)
    }
}
