//! Searches with a limit on backtracking.

use core::iter::FusedIterator;

use super::{Captures, Haystack, Match, Regex, raw};
use crate::BudgetExceeded;
use crate::engine::{Cursor, OutOfSteps, Span};
use crate::support::Walk;

/// A pattern whose searches give up after a number of steps. [`Regex::with_budget`] makes one.
///
/// An `Ok` answer is always the answer of the ordinary method.
///
/// ```
/// let re = regex_aot::regex!(r"(\w)\1").with_budget(10_000);
/// assert_eq!(re.find("letter")?.unwrap().range(), 2..4);
/// assert_eq!(&re.captures("letter")?.unwrap()[1], "t");
/// assert_eq!(re.find_iter("coffee").collect::<Result<Vec<_>, _>>()?.len(), 2);
/// # Ok::<(), regex_aot::BudgetExceeded>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Budgeted<'r> {
    regex: &'r Regex,
    steps: u64,
}

impl<'r> Budgeted<'r> {
    #[inline]
    pub(super) const fn new(regex: &'r Regex, steps: u64) -> Self {
        Budgeted { regex, steps }
    }

    /// [`Regex::is_match`] within the budget.
    #[inline]
    pub fn is_match(&self, haystack: &Haystack) -> Result<bool, BudgetExceeded> {
        self.search(haystack, 0, &mut [], |_| self.regex.is_match(haystack))
    }

    /// [`Regex::find`] within the budget.
    #[inline]
    pub fn find<'h>(&self, haystack: &'h Haystack) -> Result<Option<Match<'h>>, BudgetExceeded> {
        self.find_iter(haystack).next().transpose()
    }

    /// [`Regex::captures`] within the budget.
    #[inline]
    pub fn captures<'h>(
        &self,
        haystack: &'h Haystack,
    ) -> Result<Option<Captures<'h>>, BudgetExceeded> {
        self.captures_iter(haystack).next().transpose()
    }

    /// [`Regex::find_iter`] with the budget for each search. It ends after an error.
    #[inline]
    pub fn find_iter<'h>(&self, haystack: &'h Haystack) -> BudgetedMatches<'r, 'h> {
        BudgetedMatches(Searches::new(*self, haystack))
    }

    /// [`Regex::captures_iter`] with the budget for each search. It ends after an error.
    #[inline]
    pub fn captures_iter<'h>(&self, haystack: &'h Haystack) -> BudgetedCaptureMatches<'r, 'h> {
        BudgetedCaptureMatches(Searches::new(*self, haystack))
    }

    /// Runs the budgeted search, or `regular` for a pattern that has none.
    #[inline]
    fn search(
        &self,
        haystack: &Haystack,
        at: usize,
        slots: &mut [usize],
        regular: impl FnOnce(&mut [usize]) -> bool,
    ) -> Result<bool, BudgetExceeded> {
        let program = self.regex.program();
        match program.is_budgeted {
            true => program
                .main
                .budgeted(raw(haystack), at, slots, self.steps)
                .map_err(|OutOfSteps| BudgetExceeded),
            false => Ok(regular(slots)),
        }
    }
}

/// What the two iterators share.
#[derive(Clone, Debug)]
struct Searches<'r, 'h> {
    budgeted: Budgeted<'r>,
    haystack: &'h Haystack,
    walk: Walk,
    cursor: Cursor,
}

impl<'r, 'h> Searches<'r, 'h> {
    #[inline]
    fn new(budgeted: Budgeted<'r>, haystack: &'h Haystack) -> Self {
        Searches {
            budgeted,
            haystack,
            walk: Walk::START,
            cursor: Cursor::fresh(),
        }
    }

    /// Fills `slots` with the next match. The walk takes an error for a miss, and so ends.
    #[inline]
    fn advance(
        &mut self,
        slots: &mut [usize],
        regular: impl Fn(&Haystack, usize, &mut Cursor, &mut [usize]) -> bool,
    ) -> Option<Result<Span, BudgetExceeded>> {
        let haystack = self.haystack;
        let mut outcome = Ok(false);
        let found = self.walk.next(haystack, |at| {
            outcome = self.budgeted.search(haystack, at, slots, |slots| {
                regular(haystack, at, &mut self.cursor, slots)
            });
            (outcome == Ok(true)).then(|| Span::new(slots[0], slots[1]))
        });
        outcome.map(|_| found).transpose()
    }
}

/// The iterator of [`Budgeted::find_iter`].
#[derive(Clone, Debug)]
pub struct BudgetedMatches<'r, 'h>(Searches<'r, 'h>);

impl<'h> Iterator for BudgetedMatches<'_, 'h> {
    type Item = Result<Match<'h>, BudgetExceeded>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let search = self.0.budgeted.regex.iteration();
        let outcome = self.0.advance(&mut [0; 2], |haystack, at, cursor, slots| {
            let found = search.find(haystack, at, cursor);
            found.is_some_and(|span| {
                slots.copy_from_slice(&[span.start(), span.end()]);
                true
            })
        })?;
        Some(outcome.map(|span| Match::at(self.0.haystack, span)))
    }
}

impl FusedIterator for BudgetedMatches<'_, '_> {}

/// The iterator of [`Budgeted::captures_iter`].
#[derive(Clone, Debug)]
pub struct BudgetedCaptureMatches<'r, 'h>(Searches<'r, 'h>);

impl<'h> Iterator for BudgetedCaptureMatches<'_, 'h> {
    type Item = Result<Captures<'h>, BudgetExceeded>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let regex = self.0.budgeted.regex;
        let mut captures = Captures::blank(regex, self.0.haystack);
        let slots = captures.offsets.slots();
        let search = regex.iteration();
        let outcome = self.0.advance(slots, |haystack, at, cursor, slots| {
            search.captures(haystack, at, cursor, slots)
        })?;
        Some(outcome.map(|_| captures))
    }
}

impl FusedIterator for BudgetedCaptureMatches<'_, '_> {}
