//! Many patterns that are searched by way of their literals.
//!
//! One automaton for independent patterns has the product of their states. Here each *member* stays
//! apart, and names literals of which every match has one. One pass finds those *hits*. A hit's
//! *trigger* bounds what the member has before the literal, which leaves a few starts to try. An
//! attempt backtracks over the member's steps. If that costs more than the text's length allows,
//! the member's own NFA takes over, so time is linear. It is all one table: only a member that is
//! not regular can need generated code.

#[cfg(feature = "search")]
mod alternation;
#[cfg(feature = "search")]
mod any;
#[cfg(feature = "search")]
mod attempt;
#[cfg(feature = "search")]
mod first;
#[cfg(feature = "search")]
mod fuel;
#[cfg(feature = "search")]
mod members;
#[cfg(feature = "search")]
mod run;
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
mod write;

#[cfg(feature = "search")]
pub(crate) use alternation::Ahead;
#[cfg(feature = "search")]
pub use alternation::{Alternation, NoOthers};
#[cfg(feature = "search")]
pub(crate) use any::Wanted;
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
pub use write::{
    Backup, ByteSetId, Greed, MemberSpec, Step, StepId, Stretch, TableBuilder, TriggerSpec,
};

pub use crate::literals::Literal;
#[cfg(feature = "search")]
use crate::{literals::Literals, search::OwnSearch, table::Fields};

/// The most choices and groups that an attempt can remember.
pub const MAX_FRAMES: usize = 256;

const MEMBER_NUMBERS: usize = 6;
const STEP_NUMBERS: usize = 6;

/// A count or a distance without a bound, as a table holds it.
const UNBOUNDED: usize = u32::MAX as usize;

/// The operations, as the low byte of a step's first number. The second number is the next step.
/// [`write::Step`] has the meaning of each and of its arguments.
mod op {
    pub const MATCH: usize = 0;
    pub const BYTES: usize = 1;
    pub const GREEDY: usize = 2;
    pub const LAZY: usize = 3;
    pub const POSSESSIVE: usize = 4;
    pub const SPLIT: usize = 5;
    pub const LOOK: usize = 6;
    pub const SAVE: usize = 7;
    pub const WORDS: usize = 8;
    pub const ENTER: usize = 9;
    pub const LEAVE: usize = 10;
    pub const BACK: usize = 11;
}

/// The kinds of [`write::Backup`].
mod backup {
    pub const NONE: usize = 0;
    pub const NFA: usize = 1;
    pub const OWN_SEARCH: usize = 2;
    pub const CHECK: usize = 3;
}

/// A construct that takes the first way through its body, and never comes back for another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Atomic,
    Ahead,
    /// The body steps back first, and must end where the scope began.
    Behind,
}

#[cfg(feature = "search")]
#[derive(Clone, Copy)]
pub struct Filtered<'a> {
    /// For the members that an NFA cannot run.
    own_searches: &'a [OwnSearch<'a>],
    /// Their tags are indices of triggers.
    literals: Literals<'a>,
    /// These four are lists of records of 32-bit numbers. Members are in order of preference.
    members: &'a [u8],
    triggers: &'a [u8],
    stretches: &'a [u8],
    steps: &'a [u8],
    /// Each has a bit for each byte.
    byte_sets: &'a [u8],
    /// Tables that records point into: ranges of characters, tries and automata.
    pool: &'a [u8],
    /// No hit at or after this position matters, since all members are anchored. Or unbounded.
    hits_end: usize,
    /// The bytes that any match can have before its hit, and the most of them.
    prefix_bytes: usize,
    reach: usize,
    /// How far past a match it pays to look for the hits of matches that start earlier.
    look_ahead: usize,
    /// If a prefix could go on past that, the scan looks this far, and the triggers that reach
    /// further are tried without a hit.
    near: usize,
    far_triggers: &'a [u8],
    /// The work of attempts that a byte of progress pays for.
    rate: usize,
}

#[cfg(feature = "search")]
impl<'a> Filtered<'a> {
    pub const fn new(table: &'a [u8], own_searches: &'a [OwnSearch<'a>]) -> Self {
        let mut fields = Fields(table);
        Filtered {
            own_searches,
            literals: Literals::new(fields.bytes()),
            members: fields.bytes(),
            triggers: fields.bytes(),
            stretches: fields.bytes(),
            steps: fields.bytes(),
            byte_sets: fields.bytes(),
            pool: fields.bytes(),
            hits_end: fields.number(),
            prefix_bytes: fields.number(),
            reach: fields.number(),
            look_ahead: fields.number(),
            near: fields.number(),
            far_triggers: fields.bytes(),
            rate: fields.number(),
        }
    }
}
