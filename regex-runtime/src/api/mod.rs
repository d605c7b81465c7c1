//! The public types. This folder is compiled twice, inside `text` and inside `bytes`, so that each
//! gets concrete types of its own. The parent supplies what differs.

mod budget;
mod captures;
#[cfg(feature = "dynamic")]
mod dynamic;
mod found;
mod iter;
mod operation;
#[cfg(feature = "std")]
mod reader;
mod regex;
#[cfg(feature = "alloc")]
mod replace;
#[cfg(feature = "alloc")]
mod scanner;
mod set;
#[cfg(feature = "alloc")]
mod set_all;
#[cfg(feature = "alloc")]
mod set_captures;
mod set_matches;

#[cfg(feature = "dynamic")]
use super::regex_crate;
use super::{Haystack, MATCH_TEXT_FIELD, quoted};
#[cfg(feature = "alloc")]
use super::{IS_TEXT, Owned, append, decode};

pub use budget::{Budgeted, BudgetedCaptureMatches, BudgetedMatches};
pub use captures::{CaptureLocations, CaptureNames, Captures, SubCaptureMatches};
pub use found::Match;
pub use iter::{CaptureMatches, Matches, Split, SplitN};
#[cfg(feature = "std")]
pub use reader::{SetStreamFindIter, StreamFindIter};
pub use regex::Regex;
#[cfg(feature = "alloc")]
pub use replace::{NoExpand, Replacer, ReplacerRef};
#[cfg(feature = "alloc")]
pub use scanner::{Piece, Pieces, Scanner};
pub use set::{RegexSet, SetFindIter};
#[cfg(feature = "alloc")]
pub use set_all::SetFindAll;
#[cfg(feature = "alloc")]
pub use set_captures::{SetCaptureMatches, SetReplacer};
pub use set_matches::{SetMatches, SetMatchesIntoIter, SetMatchesIter};

#[inline(always)]
fn raw(haystack: &Haystack) -> &[u8] {
    AsRef::as_ref(haystack)
}
