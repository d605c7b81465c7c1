//! The public types. This folder is compiled twice, inside `text` and inside `bytes`, so that each
//! gets concrete types of its own. The parent supplies what differs.

mod budget;
mod captures;
#[cfg(feature = "dynamic")]
mod dynamic;
mod found;
mod iter;
mod operation;
mod regex;
#[cfg(feature = "alloc")]
mod replace;
mod set;
mod set_matches;

#[cfg(feature = "dynamic")]
use super::regex_crate;
use super::{Haystack, MATCH_TEXT_FIELD, quoted};
#[cfg(feature = "alloc")]
use super::{Owned, append};

pub use budget::{Budgeted, BudgetedCaptureMatches, BudgetedMatches};
pub use captures::{CaptureLocations, CaptureNames, Captures, SubCaptureMatches};
pub use found::Match;
pub use iter::{CaptureMatches, Matches, Split, SplitN};
pub use regex::Regex;
#[cfg(feature = "alloc")]
pub use replace::{NoExpand, Replacer, ReplacerRef};
pub use set::{RegexSet, SetFindIter};
pub use set_matches::{SetMatches, SetMatchesIntoIter, SetMatchesIter};

#[inline(always)]
fn raw(haystack: &Haystack) -> &[u8] {
    AsRef::as_ref(haystack)
}
