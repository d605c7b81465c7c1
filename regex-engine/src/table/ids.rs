//! The numbers and sizes that the compiler, the engines and the runtime agree on.

/// The value of a slot whose group took no part in the match.
pub const UNSET: usize = usize::MAX;

/// The groups that the runtime's `Captures` holds without the heap, group 0 included.
pub const INLINE_GROUPS: usize = 16;

/// The number of a capturing group. Group 0 is the whole match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GroupId(pub u32);

impl GroupId {
    /// The slot that holds where the group starts.
    pub const fn start_slot(self) -> usize {
        2 * self.0 as usize
    }

    /// The slot that holds where the group ends.
    pub const fn end_slot(self) -> usize {
        self.start_slot() + 1
    }
}

/// The index of a pattern in a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PatternId(pub u32);

/// The words of state that a stream has unless its NFA needs more. It is the default parameter of
/// the runtime's public type, so it cannot change.
pub const STREAM_WORDS: usize = 8;

/// The words of an attempt's trail. A kilobyte of stack holds the last 128 iterations of a simple
/// loop, which is more than a line of text has.
pub const TRAIL_WORDS: usize = 128;
