//! An interpreted pattern, as the oracles' checks take it.

use regex_aot_core::Options;
use regex_aot_core::analysis::{referenced_groups, subroutines};
use regex_aot_core::interpret::{self, Arena, Cursor, OutOfSteps, Regex};
use regex_aot_core::plan::Plan;
use regex_aot_core::syntax::{Haystack, Pattern, parse};
use regex_aot_test_support::{Groups, Kind, Searcher, Span, all_matches, whole};

/// The steps after which a search that may be exponential is given up: under a second's work.
const PATIENCE: u64 = 1 << 24;

pub struct Subject<'a> {
    pub regex: Regex<'a>,
    kind: Kind,
    groups: usize,
    budget: u64,
}

pub fn haystack_of(kind: Kind) -> Haystack {
    match kind {
        Kind::Text => Haystack::Text,
        Kind::Bytes => Haystack::Bytes,
    }
}

pub fn pattern(source: &str, kind: Kind) -> Pattern {
    parse(source, haystack_of(kind)).unwrap_or_else(|error| panic!("{}", error.render(source)))
}

pub fn options(tuning: &str) -> Options {
    Options {
        cache_lasts: true,
        tuning: tuning.parse().unwrap(),
        ..Options::default()
    }
}

pub fn span(span: interpret::Span) -> Span {
    (span.start(), span.end())
}

pub fn with_subject<T>(
    source: &str,
    kind: Kind,
    options: &Options,
    task: impl FnOnce(&Subject<'_>) -> T,
) -> T {
    let pattern = pattern(source, kind);
    let plan =
        Plan::new(&pattern, options).unwrap_or_else(|error| panic!("{}", error.render(source)));
    let (program, arena) = (plan.lower(), Arena::new());
    let may_be_exponential =
        !referenced_groups(&pattern.root).is_empty() || !subroutines(&pattern.root).is_empty();
    task(&Subject {
        regex: Regex::new(&program, &arena),
        kind,
        groups: pattern.group_names.len(),
        budget: if may_be_exponential {
            PATIENCE
        } else {
            u64::MAX
        },
    })
}

impl Subject<'_> {
    fn groups(&self, search: impl FnOnce(&mut [usize]) -> bool) -> Option<Groups> {
        // A search may not rely on what its slots hold.
        let mut slots = vec![1; 2 * self.groups];
        let group = |group: &[usize]| interpret::Span::found(group[0], group[1]).map(span);
        search(&mut slots).then(|| slots.chunks(2).map(group).collect())
    }

    /// The first match from `at` on under a budget, if the pattern takes steps. Only a backreference or
    /// recursion can make it run out.
    pub fn budgeted(
        &self,
        haystack: &[u8],
        at: usize,
    ) -> Option<Result<Option<Groups>, OutOfSteps>> {
        let search = self.regex.budgeted?;
        let mut ran_out = false;
        let found = self.groups(|slots| {
            let outcome = search.budgeted(haystack, at, slots, self.budget);
            ran_out = outcome.is_err();
            outcome.unwrap_or(false)
        });
        Some(if ran_out { Err(OutOfSteps) } else { Ok(found) })
    }

    /// Whether a search from one of the `offsets` might never end without a budget.
    pub fn is_too_slow(&self, haystack: &[u8], offsets: impl IntoIterator<Item = usize>) -> bool {
        let runs_out = |at| matches!(self.budgeted(haystack, at), Some(Err(_)));
        self.budget == PATIENCE && offsets.into_iter().any(runs_out)
    }
}

impl Searcher for Subject<'_> {
    fn kind(&self) -> Kind {
        self.kind
    }

    fn captures_at(&self, haystack: &[u8], at: usize) -> Option<Groups> {
        self.groups(|slots| self.regex.main.first_captures(haystack, at, slots))
    }

    fn find_at(&self, haystack: &[u8], at: usize) -> Option<Span> {
        let entered = self.regex.main.enter(haystack, at)?;
        self.regex
            .main
            .find(
                haystack,
                entered.at,
                &mut entered.cursor(interpret::Goal::Preferred),
            )
            .map(span)
    }

    fn is_match_at(&self, haystack: &[u8], at: usize) -> bool {
        self.regex.is_match.is_match(haystack, at)
    }

    fn shortest_match(&self, haystack: &[u8]) -> Option<usize> {
        self.regex.main.shortest_match(haystack, 0)
    }

    fn find_iter(&self, haystack: &[u8]) -> Vec<Span> {
        let mut cursor = Cursor::NEW;
        let search = |at| self.regex.main.find(haystack, at, &mut cursor).map(span);
        all_matches(self.kind, haystack, search, |&span| span)
    }

    fn count(&self, haystack: &[u8]) -> usize {
        let mut cursor = Cursor::NEW;
        cursor.want_only_ends();
        let search = |at| self.regex.main.find(haystack, at, &mut cursor).map(span);
        all_matches(self.kind, haystack, search, |&span| span).len()
    }

    fn captures_iter(&self, haystack: &[u8]) -> Vec<Groups> {
        let mut cursor = Cursor::NEW;
        let search =
            |at| self.groups(|slots| self.regex.main.captures(haystack, at, &mut cursor, slots));
        all_matches(self.kind, haystack, search, whole)
    }
}
