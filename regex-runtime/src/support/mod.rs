//! The parts of the public types that do not depend on the kind of haystack.

mod buffer;
mod groups;
#[cfg(feature = "alloc")]
mod held;
mod names;
#[cfg(feature = "dynamic")]
mod run_time_extent;
#[cfg(feature = "alloc")]
mod scan_error;
#[cfg(feature = "alloc")]
pub(crate) mod template;
mod walk;

pub(crate) use buffer::Buffer;
pub(crate) use groups::GroupOffsets;
#[cfg(feature = "alloc")]
pub(crate) use held::{Held, Progress, Settled};
#[cfg(feature = "dynamic")]
pub(crate) use names::SharedNames;
pub(crate) use names::{Names, latest};
#[cfg(feature = "dynamic")]
pub(crate) use run_time_extent::run_time_extent;
#[cfg(feature = "alloc")]
pub use scan_error::ScanError;
pub(crate) use walk::{Boundaries, Walk, first_position};

use core::fmt;

/// Shows itself by calling `show`. It stands in for `fmt::from_fn`, which needs Rust 1.93.
pub(crate) fn from_fn(show: impl Fn(&mut fmt::Formatter<'_>) -> fmt::Result) -> impl fmt::Debug {
    struct Shown<F>(F);
    impl<F: Fn(&mut fmt::Formatter<'_>) -> fmt::Result> fmt::Debug for Shown<F> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.0(f)
        }
    }
    Shown(show)
}

/// No type implements it.
#[cfg(not(feature = "dynamic"))]
#[diagnostic::on_unimplemented(
    message = "`Regex::new` needs the `dynamic` feature of regex-aot",
    label = "this pattern would be compiled at run time",
    note = "for a fixed pattern, write `regex!(r\"...\")`, which needs no feature"
)]
pub trait NeedsTheDynamicFeature {}

/// The error of a search that used all the steps that `with_budget` gave it.
///
/// It says nothing about whether the haystack matches.
///
/// ```
/// use regex_aot::{BudgetExceeded, regex};
///
/// let re = regex!(r"^(\w*)(\w*)(\w*)\3\2\1!").with_budget(100);
/// assert_eq!(re.is_match(&format!("{}b!", "a".repeat(500))), Err(BudgetExceeded));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BudgetExceeded;

impl fmt::Display for BudgetExceeded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the search exceeded its budget of backtracking steps")
    }
}

impl core::error::Error for BudgetExceeded {}
