//! What generated code calls. It changes with the compiler, whose version this crate pins.

mod program;

pub use program::{Cursor, OutOfSteps, Program, SetProgram, Span, UNSET};
