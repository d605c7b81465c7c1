//! Compiled patterns of either kind behind one type.

use regex_aot_test_support::oracle::{Oracle, Pcre2, RegexCrate, has_empty_loop};
use regex_aot_test_support::{Expected, Groups, Kind, Report, Searcher, Span, groups, text};

use super::at_each_vector_level;

#[derive(Clone, Copy)]
pub enum AnyRegex {
    Text(&'static regex_aot::Regex),
    Bytes(&'static regex_aot::bytes::Regex),
}

#[derive(Clone, Copy)]
pub enum AnySet {
    Text(&'static regex_aot::RegexSet),
    Bytes(&'static regex_aot::bytes::RegexSet),
}

/// Evaluates the same expression for either variant, with the haystack as that variant takes it.
macro_rules! either {
    ($any:expr, $haystack:ident, |$inner:ident| $body:expr) => {
        match *$any {
            Self::Text($inner) => {
                let $haystack = text($haystack);
                $body
            }
            Self::Bytes($inner) => $body,
        }
    };
}

impl AnyRegex {
    pub fn pattern(&self) -> &'static str {
        match *self {
            AnyRegex::Text(re) => re.as_str(),
            AnyRegex::Bytes(re) => re.as_str(),
        }
    }

    /// `is_match` and `captures_iter` under a budget that cannot run out.
    fn budgeted(&self, haystack: &[u8]) -> (bool, Vec<Groups>) {
        either!(self, haystack, |re| {
            let re = re.with_budget(u64::MAX);
            let matches = re.captures_iter(haystack).map(Result::unwrap);
            (
                re.is_match(haystack).unwrap(),
                matches.map(groups!()).collect(),
            )
        })
    }
}

impl Searcher for AnyRegex {
    fn kind(&self) -> Kind {
        match self {
            AnyRegex::Text(_) => Kind::Text,
            AnyRegex::Bytes(_) => Kind::Bytes,
        }
    }

    fn captures_at(&self, haystack: &[u8], at: usize) -> Option<Groups> {
        either!(self, haystack, |re| re
            .captures_at(haystack, at)
            .map(groups!()))
    }

    fn find_at(&self, haystack: &[u8], at: usize) -> Option<Span> {
        either!(self, haystack, |re| {
            let found = re.find_at(haystack, at)?;
            Some((found.start(), found.end()))
        })
    }

    fn is_match_at(&self, haystack: &[u8], at: usize) -> bool {
        either!(self, haystack, |re| re.is_match_at(haystack, at))
    }

    fn shortest_match(&self, haystack: &[u8]) -> Option<usize> {
        either!(self, haystack, |re| re.shortest_match(haystack))
    }

    fn find_iter(&self, haystack: &[u8]) -> Vec<Span> {
        either!(self, haystack, |re| {
            let matches = re.find_iter(haystack);
            matches.map(|found| (found.start(), found.end())).collect()
        })
    }

    fn count(&self, haystack: &[u8]) -> usize {
        either!(self, haystack, |re| re.find_iter(haystack).count())
    }

    fn captures_iter(&self, haystack: &[u8]) -> Vec<Groups> {
        either!(self, haystack, |re| re
            .captures_iter(haystack)
            .map(groups!())
            .collect())
    }
}

impl AnySet {
    /// `is_match_at`, and the indices of `matches_at`.
    pub fn matches_at(&self, haystack: &[u8], at: usize) -> (bool, Vec<usize>) {
        either!(self, haystack, |set| {
            let indices = set.matches_at(haystack, at).into_iter().collect();
            (set.is_match_at(haystack, at), indices)
        })
    }

    pub fn find_iter(&self, haystack: &[u8]) -> Vec<(usize, Span)> {
        either!(self, haystack, |set| {
            let matches = set.find_iter(haystack);
            matches
                .map(|(index, found)| (index, (found.start(), found.end())))
                .collect()
        })
    }
}

/// One row of a table of the build script.
pub struct Entry {
    /// The index of a case in the corpus, or the seed of a random pattern.
    pub key: u64,
    pub tuning: &'static str,
    pub regex: AnyRegex,
}

impl Entry {
    pub fn describe(&self) -> String {
        let (pattern, kind) = (self.regex.pattern(), self.regex.kind());
        format!(
            "pattern {pattern:?} ({kind:?}, tuning {:?}, key {})",
            self.tuning, self.key
        )
    }

    /// Checks every search at every vector level. `None` means that the oracle gave up.
    pub fn check(&self, expected: Option<Expected>, report: &mut Report) {
        let Some(expected) = expected else {
            return report.skip();
        };
        at_each_vector_level(|level| expected.check(&self.regex, level, report));
        let Expected {
            haystack, matches, ..
        } = expected;
        let want = (!matches.is_empty(), matches);
        report.check(format_args!("with_budget"), &haystack, &want, || {
            self.regex.budgeted(&haystack)
        });
    }

    /// Whether this regular pattern runs on the backtracker and so, having a loop that can match
    /// the empty string, must agree with PCRE2 rather than with the regex crate.
    pub fn follows_pcre2(&self) -> bool {
        self.tuning.contains("backtrack") && has_empty_loop(self.regex.pattern(), self.regex.kind())
    }

    /// Checks a regular pattern against the oracle whose rule for loops its engine follows.
    pub fn check_regular(&self, haystacks: &[Vec<u8>], report: &mut Report) {
        let (pattern, kind) = (self.regex.pattern(), self.regex.kind());
        let oracle: Box<dyn Oracle> = if !self.follows_pcre2() {
            Box::new(RegexCrate::new(pattern, kind))
        } else if kind == Kind::Text
            && let Some(pcre) = Pcre2::from_regular(pattern)
        {
            Box::new(pcre)
        } else {
            return self.check_is_match(haystacks, report);
        };
        for haystack in haystacks {
            self.check(Expected::from_every_offset(&*oracle, haystack), report);
        }
    }

    /// The two rules for loops agree on whether there is a match.
    fn check_is_match(&self, haystacks: &[Vec<u8>], report: &mut Report) {
        let oracle = RegexCrate::new(self.regex.pattern(), self.regex.kind());
        for haystack in haystacks {
            let want = matches!(oracle.captures_at(haystack, 0), Ok(Some(_)));
            report.check(format_args!("is_match"), haystack, &want, || {
                self.regex.is_match_at(haystack, 0)
            });
        }
    }
}
