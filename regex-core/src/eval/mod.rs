//! Runs a plan as data, for patterns that are known only at run time.
//!
//! Each part gives the same answers, in the same order of time, as the code that `emit` writes
//! for it. So the tests can also try far more patterns here than rustc could compile.

mod dfa;
mod direct;
mod machine;
mod memo;
mod nfa;
mod search;
mod starts;
mod state;
mod symbols;
mod text;

use std::ops::Range;

pub use starts::{Block, Scanner, portable_scanner};

use crate::plan::scan::Scan;
use crate::plan::{Lines, Options, RegexPlan};
use crate::syntax::{Error, Pattern};
use search::{Goal, Searcher};
use state::UNSET;

/// A pattern that is ready to search.
///
/// A search takes the whole haystack and an offset that is at most its length. For a pattern on
/// text, the haystack is UTF-8 and the offset is on a character boundary.
pub struct Evaluator {
    main: Searcher,
    is_match: Option<Searcher>,
    lines: LineSearch,
    groups: usize,
}

enum LineSearch {
    Each,
    Shared,
    Own(Box<Searcher>),
}

impl Evaluator {
    /// Fails where the macro would. Its scans test one position at a time.
    pub fn new(pattern: &Pattern, options: &Options) -> Result<Evaluator, Error> {
        let plan = RegexPlan::new(pattern, options)?;
        Ok(Evaluator::from_plan(plan, portable_scanner))
    }

    /// Runs `plan`, with the scans that `scanner` makes.
    pub fn from_plan(plan: RegexPlan, scanner: fn(&Scan) -> Scanner) -> Evaluator {
        let searcher = |search| Searcher::new(search, scanner);
        Evaluator {
            groups: plan.main.groups,
            main: searcher(plan.main),
            is_match: plan.is_match.map(searcher),
            lines: match plan.lines {
                Lines::Each => LineSearch::Each,
                Lines::Shared => LineSearch::Shared,
                Lines::Own(search) => LineSearch::Own(Box::new(searcher(*search))),
            },
        }
    }

    pub fn is_match(&self, haystack: &[u8], start: usize) -> bool {
        self.any().search(haystack, start, Goal::Any).is_some()
    }

    pub fn find(&self, haystack: &[u8], start: usize) -> Option<Range<usize>> {
        Some(self.main.search(haystack, start, Goal::Span)?.span)
    }

    /// The span of each group, the whole match first.
    pub fn captures(&self, haystack: &[u8], start: usize) -> Option<Vec<Option<Range<usize>>>> {
        let found = self.main.search(haystack, start, Goal::Groups)?;
        let group = |index: usize| match found.slots[2 * index..] {
            [start, end, ..] if end != UNSET => Some(start..end),
            _ => None,
        };
        let groups = (1..self.groups).map(group);
        Some([Some(found.span)].into_iter().chain(groups).collect())
    }

    /// An offset in the first line, from the one at `start`, that might match by itself. The
    /// line's terminator counts as part of it. Without [`Options::lines`] it skips nothing.
    pub fn line_candidate(&self, lines: &[u8], start: usize) -> Option<usize> {
        let searcher = match &self.lines {
            LineSearch::Each => return Some(start),
            LineSearch::Shared => self.any(),
            LineSearch::Own(own) => own,
        };
        Some(searcher.search(lines, start, Goal::Any)?.span.end)
    }

    fn any(&self) -> &Searcher {
        self.is_match.as_ref().unwrap_or(&self.main)
    }
}
