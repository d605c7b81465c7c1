//! What generated code calls. It changes with the compiler, whose version this crate pins.
//!
//! `kernels` holds all the `unsafe` code. `class`, `look` and `text` are the steps of generated
//! functions, `tables` runs automata, `backtrack` supports the backtracker, and `search` joins a
//! pattern's parts into a search.

mod backtrack;
mod class;
#[allow(unsafe_code)]
mod kernels;
mod look;
mod meter;
mod program;
mod search;
mod starts;
pub(crate) mod tables;
mod text;
mod unicode;
pub(crate) mod utf8;

// Generated modules import these by glob, so that they need no prelude.
pub use core::option::Option::{self, None, Some};

pub use crate::Stream;
pub use backtrack::{Backtracker, FAILED, MATCHED, Machine, Visit, backtrack};
pub use class::{Bytes, Chars, Class, Wide, WideSet};
pub use kernels::{
    Block, ByteSet, Fixed, Flexible, Mix, Probe, Scan, VectorLevel, compact_scan,
    limit_vector_level, scan, vector_level,
};
pub use look::look;
pub use meter::{FAIL, State, UNSURE};
pub use program::{Cursor, OutOfSteps, Program, SetProgram, Span, UNSET};
pub use search::Plan;
pub use starts::Starts;
pub use tables::{Alphabet, Dfa, Nfa, Recognizer, WideMap};
pub use text::{back_chars, backref, backref_ascii, backref_unicode, folded, literal};
