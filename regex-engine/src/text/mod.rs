//! What a pattern asks of the text at one position: classes, assertions and comparisons.

pub mod class;
mod compare;
pub mod look;
pub mod unicode;

pub use compare::{Fold, back_chars, backref, copies, folded, literal};
