//! Cases, generators and oracles for the tests and fuzz targets of regex-aot.
//!
//! Nothing here depends on regex-aot, so a build script can use it to write macro calls.

pub mod cases;
mod compare;
pub mod generate;
pub mod oracle;
mod report;

pub use compare::{Expected, Searcher};
pub use report::Report;

/// The start and end of a match or group.
pub type Span = (usize, usize);

/// The groups of one match, starting with the whole match.
pub type Groups = Vec<Option<Span>>;

/// What a pattern searches. Haystacks are always held as bytes, which for `Text` are UTF-8.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Text,
    Bytes,
}

impl Kind {
    /// The first offset at or after `at` where a match may start.
    pub fn boundary_from(self, haystack: &[u8], at: usize) -> usize {
        let inside = |byte: &&u8| self == Kind::Text && **byte & 0xC0 == 0x80;
        at + haystack.iter().skip(at).take_while(inside).count()
    }
}

/// A haystack of kind `Text` as a string.
pub fn text(haystack: &[u8]) -> &str {
    str::from_utf8(haystack).expect("a text haystack is UTF-8")
}

/// The span of the whole match.
pub fn whole(groups: &Groups) -> Span {
    groups[0].expect("group 0 is always set")
}

/// Repeats `search` along the haystack, stepping over empty matches as the regex crate does.
pub fn all_matches<T>(
    kind: Kind,
    haystack: &[u8],
    mut search: impl FnMut(usize) -> Option<T>,
    span: impl Fn(&T) -> Span,
) -> Vec<T> {
    let mut matches = Vec::new();
    let (mut at, mut last_end) = (0, None);
    while at <= haystack.len()
        && let Some(found) = search(at)
    {
        let (start, end) = span(&found);
        if start == end && last_end == Some(end) {
            at = kind.boundary_from(haystack, at + 1);
        } else {
            (at, last_end) = (end, Some(end));
            matches.push(found);
        }
    }
    matches
}
