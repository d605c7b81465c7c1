//! Runs the examples in `README.md` and `docs/` as doctests.
//!
//! It is a crate of its own so that editing a page does not rebuild the generated tests.

#[cfg(doctest)]
include!(concat!(env!("OUT_DIR"), "/pages.rs"));
