//! The regex crate, for regular patterns.

use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::{Input, util::syntax};

use super::{GaveUp, Oracle};
use crate::{Groups, Kind, text};

pub enum RegexCrate {
    Text(regex::Regex),
    Bytes(regex::bytes::Regex),
}

impl RegexCrate {
    /// Panics if the regex crate refuses the pattern.
    pub fn new(pattern: &str, kind: Kind) -> RegexCrate {
        // Nested counts of Unicode classes pass the default.
        const SIZE_LIMIT: usize = 1 << 28;
        let built = match kind {
            Kind::Text => regex::RegexBuilder::new(pattern)
                .size_limit(SIZE_LIMIT)
                .build()
                .map(RegexCrate::Text),
            Kind::Bytes => regex::bytes::RegexBuilder::new(pattern)
                .size_limit(SIZE_LIMIT)
                .build()
                .map(RegexCrate::Bytes),
        };
        built.unwrap_or_else(|error| panic!("the regex crate refuses {pattern:?}: {error}"))
    }
}

impl Oracle for RegexCrate {
    fn kind(&self) -> Kind {
        match self {
            RegexCrate::Text(_) => Kind::Text,
            RegexCrate::Bytes(_) => Kind::Bytes,
        }
    }

    fn captures_at(&self, haystack: &[u8], at: usize) -> Result<Option<Groups>, GaveUp> {
        Ok(match self {
            RegexCrate::Text(re) => re.captures_at(text(haystack), at).map(crate::groups!()),
            RegexCrate::Bytes(re) => re.captures_at(haystack, at).map(crate::groups!()),
        })
    }
}

/// A closure from any `Captures` with the regex crate's API to [`Groups`].
#[macro_export]
macro_rules! groups {
    () => {
        |captures| -> $crate::Groups {
            let groups = captures.iter();
            groups
                .map(|group| group.map(|group| (group.start(), group.end())))
                .collect()
        }
    };
}

/// Finds the least offset at which any match ends, which is what a stream reports.
///
/// `Regex::shortest_match` does not promise that. The plain NFA simulation beneath it does.
pub struct EarliestEnd(PikeVM);

impl EarliestEnd {
    pub fn new(pattern: &str, kind: Kind) -> EarliestEnd {
        let utf8 = kind == Kind::Text;
        let simulation = PikeVM::builder()
            .syntax(syntax::Config::new().utf8(utf8))
            .thompson(thompson::Config::new().utf8(utf8))
            .build(pattern);
        EarliestEnd(simulation.expect("the pattern is regular"))
    }

    pub fn of(&self, haystack: &[u8]) -> Option<usize> {
        let input = Input::new(haystack).earliest(true);
        let found = self.0.find(&mut self.0.create_cache(), input);
        found.map(|found| found.end())
    }
}
