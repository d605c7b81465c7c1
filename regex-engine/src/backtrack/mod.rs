//! The backtracker: a table of steps with an explicit stack and a memo, for every pattern.
//!
//! It takes over from an irregular pattern's direct code, and makes the attempts of the members of
//! sets and wide alternations. It follows PCRE2's rule for loops: an
//! iteration that matches nothing is kept, and ends the loop. A *scope* is an atomic group or a
//! look-around: once it has matched, its choices are dropped.

#[cfg(feature = "search")]
mod calls;
#[cfg(all(feature = "search", feature = "alloc"))]
mod memo;
#[cfg(feature = "search")]
mod repeats;
#[cfg(feature = "search")]
mod run;
#[cfg(feature = "search")]
mod stack;
#[cfg(feature = "search")]
mod visits;
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
mod write;

#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
pub use write::{add_trie, write};
#[cfg(feature = "search")]
pub use {
    run::{Run, Tried},
    stack::InlineFrames,
};

use crate::table::GroupId;
use crate::table::PatternId;
use crate::table::{Fields, read_u32};
use crate::text::Fold;
use crate::text::class::ClassTable;
use crate::text::look::Look;

/// The frames that the stack holds without the heap, in two kilobytes.
pub const INLINE_FRAMES: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StepId(pub u32);

/// A group's slot or a register, which failure restores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellId(pub u32);

/// An index into a program's classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ClassId(pub u32);

/// Declares the operations, with the reader and the writer of their records.
macro_rules! operations {
    ($($(#[$doc:meta])* $name:ident $({ $($field:ident: $type:ty),* })?,)*) => {
        /// What a step does. Unless it fails or says otherwise, the step's `next` follows.
        #[derive(Clone, Copy, Debug)]
        pub enum Op {
            $($(#[$doc])* $name $({ $($field: $type),* })?,)*
        }

        enum Code {
            $($name,)*
        }

        impl Op {
            #[inline(always)]
            #[allow(non_upper_case_globals, reason = "each is named after its operation")]
            fn read(record: &Record) -> Op {
                $(const $name: usize = Code::$name as usize;)*
                let mut arguments = Arguments { record, index: FIRST_ARGUMENT };
                match read_u32(record, CODE) {
                    $($name => Op::$name $({ $($field: Argument::read(&mut arguments)),* })?,)*
                    _ => crate::table::corrupt(),
                }
            }

            /// The code, and then the arguments.
            #[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
            fn numbers(self) -> alloc::vec::Vec<u32> {
                let mut numbers = alloc::vec::Vec::new();
                match self {
                    $(Op::$name $({ $($field),* })? => {
                        numbers.push(Code::$name as u32);
                        $($($field.write(&mut numbers);)*)?
                    })*
                }
                numbers
            }
        }
    };
}

operations! {
    Fail,
    Match,
    /// Leaves the answer to an automaton.
    Unsure,
    Read { class: ClassId },
    /// Up to eight bytes, the first of them lowest. Only the bits of `mask` count.
    Bytes { value: u64, mask: u64 },
    /// One of the words in the trie at this offset.
    Words { trie: u32, fold: Fold },
    /// As many members as there are, up to `max`, which is `u32::MAX` for no limit. It gives none back.
    /// Like the next two, it is for tables without a memo, which would have to see each position.
    Possessive { class: ClassId, min: u32, max: u32 },
    /// The same, but it gives back. It never stops before a byte that is `barred`.
    Greedy { class: ClassId, min: u32, max: u32, barred: ClassId },
    Lazy { class: ClassId, min: u32, max: u32, barred: ClassId },
    ReadBack { class: ClassId },
    Look { look: Look },
    Backref { group: GroupId, fold: Fold },
    SetToPosition { cell: CellId },
    SetToZero { cell: CellId },
    Copy { cell: CellId, from: CellId },
    Increment { cell: CellId },
    Accept { pattern: PatternId },
    /// Goes on, and to `other` if that fails.
    Split { other: StepId },
    /// Takes a whole run and goes to `other`, unless the memo is on, which must see each position.
    Run { class: ClassId, other: StepId },
    /// Goes to `other` if the next byte is in `class`.
    GoIfNext { class: ClassId, other: StepId },
    /// Goes to `other` if the text ends or the next byte is not in `class`.
    GoUnlessNext { class: ClassId, other: StepId },
    GoUnlessSet { group: GroupId, other: StepId },
    GoUnlessAt { cell: CellId, other: StepId },
    GoUnlessBelow { cell: CellId, count: u32, other: StepId },
    /// Begins a scope, and goes to `other` if the scope fails.
    Enter { other: StepId },
    /// Ends a scope.
    Leave,
    /// Ends a scope, and goes back to where it began.
    LeaveAndRewind,
    /// Moves back by up to `max` bytes or characters, and fails if there are fewer than `min`.
    Rewind { min: u32, max: u32, in_chars: bool },
    RewindToStart,
    /// Moves on one byte, unless that comes within `gap` bytes or characters of the position in `cell`.
    Advance { cell: CellId, gap: u32, in_chars: bool },
    /// Fails unless the search began here.
    AtSearchStart,
    /// Runs the subroutine at `other`, and then goes on. `pointer` finds the current call's frames.
    /// The outcome of a pure call depends on nothing but the position.
    Call { pointer: CellId, other: StepId, is_pure: bool },
    /// Notes a cell for [`Op::Return`] to restore. A subroutine begins with these.
    Keep { cell: CellId },
    Return { pointer: CellId, kept: u32 },
    /// Goes on. If that fails, no choice since the last barrier of `owner` is tried, and `owner`
    /// gets the position. Without such a barrier, the search resumes at the position.
    Skip { owner: CellId },
    Barrier { owner: CellId },
    /// Fails before the position in `cell`, if that is set.
    FailBefore { cell: CellId },
    /// Counts work where paths join, and goes to `other` unless the memo is on. The steps between
    /// work out a key for all that the outcome depends on, and look it up.
    Join { other: StepId },
    /// Makes the key the distance to `reach` bytes before the position in `cell`.
    KeyByDistance { cell: CellId, reach: u32 },
    /// Appends a counter to the key, as a digit of base `values`.
    KeyByCount { cell: CellId, values: u32 },
    /// Appends a zero of base `values`.
    KeyByZero { values: u32 },
    /// Adds one to the last digit if `cell` holds the position.
    KeyByEmptiness { cell: CellId },
    /// Appends a digit of base two: whether the attempt began here.
    KeyByStart,
    /// Fails if this one of the `count` remembered steps has been here before with this key.
    Visit { number: u32, count: u32 },
    /// The same inside a scope. If the earlier visit succeeded, it repeats that up to `leave`.
    VisitInScope { number: u32, count: u32, leave: StepId },
}

impl Op {
    /// The step that it may go to in place of the next, if it is one that a pattern's graph has.
    pub fn other(self) -> Option<StepId> {
        match self {
            Op::Split { other }
            | Op::GoIfNext { other, .. }
            | Op::GoUnlessNext { other, .. }
            | Op::GoUnlessSet { other, .. }
            | Op::GoUnlessAt { other, .. }
            | Op::GoUnlessBelow { other, .. }
            | Op::Call { other, .. }
            | Op::Enter { other } => Some(other),
            _ => None,
        }
    }
}

/// A step: the next step, the operation's code, and up to four arguments, each in 32 bits.
type Record = [u8; 24];
const NEXT: usize = 0;
const CODE: usize = 1;
const FIRST_ARGUMENT: usize = 2;

struct Arguments<'r> {
    record: &'r Record,
    index: usize,
}

trait Argument {
    fn read(arguments: &mut Arguments<'_>) -> Self;
    #[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
    fn write(self, numbers: &mut alloc::vec::Vec<u32>);
}

macro_rules! arguments {
    ($($type:ty: |$number:ident| $read:expr, |$value:ident| $write:expr;)*) => {$(
        impl Argument for $type {
            #[inline(always)]
            fn read(arguments: &mut Arguments<'_>) -> Self {
                let mut $number = || {
                    arguments.index += 1;
                    read_u32(arguments.record, arguments.index - 1) as u32
                };
                $read
            }

            #[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
            fn write(self, numbers: &mut alloc::vec::Vec<u32>) {
                let $value = self;
                numbers.extend($write);
            }
        }
    )*};
}

arguments! {
    u32: |number| number(), |count| [count];
    u64: |number| u64::from(number()) | u64::from(number()) << 32, |word| [word as u32, (word >> 32) as u32];
    bool: |number| number() != 0, |flag| [u32::from(flag)];
    StepId: |number| StepId(number()), |id| [id.0];
    CellId: |number| CellId(number()), |id| [id.0];
    ClassId: |number| ClassId(number()), |id| [id.0];
    GroupId: |number| GroupId(number()), |id| [id.0];
    PatternId: |number| PatternId(number()), |id| [id.0];
    Fold: |number| [Fold::Exact, Fold::Ascii, Fold::Unicode][number() as usize], |fold| [fold as u32];
    Look: |number| Look(u64::from(number()) | u64::from(number()) << 32), |look| [look.0 as u32, (look.0 >> 32) as u32];
}

/// The table of a backtracker.
#[derive(Clone, Copy)]
pub struct Backtracker<'a> {
    classes: &'a [ClassTable<'a>],
    start: StepId,
    /// The first cells are the slots of the groups.
    slots: usize,
    /// The work allowed for each byte before the memo is switched on.
    rate: usize,
    records: &'a [u8],
    tries: &'a [u8],
}

impl<'a> Backtracker<'a> {
    #[inline]
    pub const fn new(classes: &'a [ClassTable<'a>], table: &'a [u8]) -> Self {
        let mut fields = Fields(table);
        Backtracker {
            classes,
            start: StepId(fields.number() as u32),
            slots: fields.number(),
            rate: fields.number(),
            records: fields.bytes(),
            tries: fields.bytes(),
        }
    }

    /// The operation of a step, and the step after it.
    #[inline(always)]
    fn step(&self, id: StepId) -> (Op, StepId) {
        let rest = self.records.get(id.0 as usize * size_of::<Record>()..);
        let Some(record) = rest.and_then(<[u8]>::first_chunk) else {
            crate::table::corrupt()
        };
        (Op::read(record), StepId(read_u32(record, NEXT) as u32))
    }
}
