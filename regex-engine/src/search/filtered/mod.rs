//! Many patterns that are searched by way of their literals.
//!
//! One automaton for independent patterns has the product of their states. Here each *member* stays
//! apart, and names literals of which every match has one. One pass finds those *hits*. A hit's
//! *trigger* bounds what the member has before the literal, which leaves a few starts to try. An
//! attempt runs the member's steps on the backtracker. If that costs more than the text has earned, the
//! member *retires*, and its lazy DFA takes over, or the backtracker with a memo. So time is linear.

#[cfg(feature = "search")]
mod alternation;
#[cfg(feature = "search")]
mod any;
#[cfg(feature = "search")]
mod attempt;
#[cfg(feature = "search")]
mod first;
#[cfg(feature = "search")]
mod members;
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
mod write;

#[cfg(feature = "search")]
pub use alternation::Alternation;
#[cfg(feature = "search")]
pub use members::Filtered;
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
pub use write::{Backup, MemberSpec, Stretch, TableBuilder, TriggerSpec};

const MEMBER_NUMBERS: usize = 6;
/// A count or a distance without a bound, as a table holds it.
const UNBOUNDED: usize = u32::MAX as usize;

/// Two values of a member's backup. Any other is the offset of its NFA's tables in the pool.
const NO_BACKUP: usize = 0;
const MEMO_BACKUP: usize = UNBOUNDED;
