//! Compares every search of an implementation with an oracle's answers.

use std::collections::BTreeSet;

use crate::oracle::Oracle;
use crate::{Groups, Kind, Report, Span, all_matches, whole};

/// An implementation under test. It overrides the searches for which it has code of its own.
///
/// For text, `at` is always on a character boundary.
pub trait Searcher {
    fn kind(&self) -> Kind;

    fn captures_at(&self, haystack: &[u8], at: usize) -> Option<Groups>;

    fn find_at(&self, haystack: &[u8], at: usize) -> Option<Span> {
        self.captures_at(haystack, at).as_ref().map(whole)
    }

    fn is_match_at(&self, haystack: &[u8], at: usize) -> bool {
        self.find_at(haystack, at).is_some()
    }

    fn shortest_match(&self, haystack: &[u8]) -> Option<usize> {
        self.find_at(haystack, 0).map(|(_, end)| end)
    }

    fn find_iter(&self, haystack: &[u8]) -> Vec<Span> {
        let search = |at| self.find_at(haystack, at);
        all_matches(self.kind(), haystack, search, |&span| span)
    }

    fn count(&self, haystack: &[u8]) -> usize {
        self.find_iter(haystack).len()
    }

    fn captures_iter(&self, haystack: &[u8]) -> Vec<Groups> {
        let search = |at| self.captures_at(haystack, at);
        all_matches(self.kind(), haystack, search, whole)
    }
}

/// The right answers for one pattern on one haystack.
pub struct Expected {
    pub haystack: Vec<u8>,
    pub matches: Vec<Groups>,
    /// The first match from each of these start offsets.
    starts: Vec<(usize, Option<Groups>)>,
}

impl Expected {
    /// Answers that are already known.
    pub fn given(haystack: &[u8], matches: Vec<Groups>) -> Expected {
        Expected {
            haystack: haystack.to_vec(),
            starts: vec![(0, matches.first().cloned())],
            matches,
        }
    }

    /// The oracle's matches, or `None` if it gave up.
    pub fn from_start(oracle: &dyn Oracle, haystack: &[u8]) -> Option<Expected> {
        Some(Expected::given(haystack, oracle.matches(haystack).ok()?))
    }

    /// Like `from_start`, with the first match from every other offset too.
    pub fn from_every_offset(oracle: &dyn Oracle, haystack: &[u8]) -> Option<Expected> {
        let mut expected = Expected::from_start(oracle, haystack)?;
        let mut first = expected.matches.first().cloned();
        for at in 1..=haystack.len() {
            if oracle.kind().boundary_from(haystack, at) != at {
                continue;
            }
            // An answer holds until the offset passes the place where its attempt began.
            let passed = |groups: &Groups| oracle.moves_start() || whole(groups).0 < at;
            if oracle.sees_offset() || first.as_ref().is_some_and(passed) {
                first = oracle.captures_at(haystack, at).ok()?;
            }
            expected.starts.push((at, first.clone()));
        }
        Some(expected)
    }

    /// Where the searches of [`Expected::check`] start.
    pub fn offsets(&self, kind: Kind) -> BTreeSet<usize> {
        let ends = self.matches.iter().map(|groups| whole(groups).1);
        let after_empty = (ends.clone())
            .filter(|&end| end < self.haystack.len())
            .map(|end| kind.boundary_from(&self.haystack, end + 1));
        let starts = self.starts.iter().map(|start| start.0);
        starts.chain(ends).chain(after_empty).collect()
    }

    /// Runs each search. `setting` goes into the message of a failure.
    pub fn check(&self, searcher: &dyn Searcher, setting: &str, report: &mut Report) {
        let haystack = &self.haystack[..];
        macro_rules! check {
            ($operation:literal, $want:expr, $got:expr) => {
                let operation = format_args!($operation);
                report.check(
                    format_args!("{operation} {setting}"),
                    haystack,
                    $want,
                    || $got,
                );
            };
        }
        for (at, groups) in &self.starts {
            let span = groups.as_ref().map(whole);
            check!(
                "is_match_at({at})",
                &span.is_some(),
                searcher.is_match_at(haystack, *at)
            );
            check!("find_at({at})", &span, searcher.find_at(haystack, *at));
            check!(
                "captures_at({at})",
                groups,
                searcher.captures_at(haystack, *at)
            );
        }
        let spans: Vec<Span> = self.matches.iter().map(whole).collect();
        check!("find_iter", &spans, searcher.find_iter(haystack));
        check!("count", &spans.len(), searcher.count(haystack));
        check!(
            "captures_iter",
            &self.matches,
            searcher.captures_iter(haystack)
        );
        check!(
            "shortest_match is no later than the end of the first match",
            &spans.first().map(|_| true),
            searcher
                .shortest_match(haystack)
                .map(|end| spans.first().is_some_and(|first| end <= first.1))
        );
    }
}
