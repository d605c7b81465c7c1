//! From the text of a pattern to its tree.

mod byte_set;
mod class;
mod error;
pub mod kinds;
mod look;
mod parser;
mod presence;
mod spelling;
mod tree;
pub mod unicode;
mod walk;

pub use byte_set::ByteSet;
pub use class::{Class, MAX_CHAR, Unit};
pub use error::Error;
pub use look::{Look, Side, Sides};
pub use parser::{MAX_EXPANDED_SIZE, MAX_NESTING, parse};
pub use presence::{always_present, static_captures_len};
pub use spelling::closest;
pub use tree::{
    Around, Automaton, AutomatonState, AutomatonStateId, Backref, Boolean, Condition, Conditional,
    Direction, Fold, GroupId, Haystack, Node, Operator, Pattern, PatternId, Repeat,
};
