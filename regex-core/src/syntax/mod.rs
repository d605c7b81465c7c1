//! From the text of a pattern to its tree.

mod byte_set;
mod class;
mod look;
mod tree;

pub use byte_set::ByteSet;
pub use class::{Class, MAX_CHAR, Unit};
pub use look::{Look, Side, Sides};
pub use tree::{
    Around, Automaton, AutomatonState, AutomatonStateId, Backref, Boolean, Condition, Conditional,
    Direction, Fold, GroupId, Haystack, Node, Operator, Pattern, PatternId, Repeat,
};
