//! From the text of a pattern to its tree.

mod byte_set;
mod calls;
mod class;
mod encodings;
mod error;
pub mod kinds;
mod parser;
mod presence;
mod spelling;
mod tree;
pub mod unicode;
mod walk;

pub use byte_set::ByteSet;
pub use class::{Class, MAX_CHAR, Unit};
pub use error::Error;
pub use parser::{MAX_EXPANDED_SIZE, MAX_NESTING, parse};
pub use presence::{always_present, is_one_present, static_captures_len};
pub use regex_aot_engine::GroupId;
pub use regex_aot_engine::PatternId;
pub use regex_aot_engine::text::Fold;
pub use regex_aot_engine::text::look::{Context, Contexts, Look};
pub use spelling::closest;
pub use tree::{
    Around, Automaton, AutomatonState, AutomatonStateId, Backref, Boolean, Call, Condition,
    Conditional, Direction, Haystack, Node, Operator, Pattern, Repeat, Subroutine, SubroutineId,
};
