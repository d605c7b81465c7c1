//! Other implementations that say what the right answer is.

mod pcre;
mod regex_crate;

pub use pcre::{Pcre2, has_empty_loop};
pub use regex_crate::{EarliestEnd, RegexCrate};

use crate::{Groups, Kind, all_matches, whole};

/// The oracle hit a limit of its own.
#[derive(Debug, PartialEq, Eq)]
pub struct GaveUp;

pub trait Oracle {
    fn kind(&self) -> Kind;

    /// The first match at or after `at`, which for text is on a character boundary.
    fn captures_at(&self, haystack: &[u8], at: usize) -> Result<Option<Groups>, GaveUp>;

    /// Whether a match can report a later start than that of its attempt, as with `\K`.
    fn moves_start(&self) -> bool {
        false
    }

    /// Whether the start offset changes more than which starts are tried, as with `\G`.
    fn sees_offset(&self) -> bool {
        false
    }

    fn matches(&self, haystack: &[u8]) -> Result<Vec<Groups>, GaveUp> {
        let mut outcome = Ok(());
        let search = |at| {
            let found = self.captures_at(haystack, at);
            found.map_err(|gave_up| outcome = Err(gave_up)).ok()?
        };
        let matches = all_matches(self.kind(), haystack, search, whole);
        outcome.map(|()| matches)
    }
}

/// Parses a regular pattern as the regex crate does for this kind of haystack.
pub(crate) fn parse(pattern: &str, kind: Kind) -> Option<regex_syntax::hir::Hir> {
    let mut parser = regex_syntax::ParserBuilder::new();
    parser.utf8(kind == Kind::Text).build().parse(pattern).ok()
}
