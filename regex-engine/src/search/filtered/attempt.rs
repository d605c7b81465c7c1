//! Tries a member at some starts: by the backtracker, or by what stands behind that.

use core::ops::Range;

use super::members::{Backup, Filtered, Member};
use crate::account::Account;
use crate::automata::alphabet::Alphabet;
use crate::automata::lazy::LazyDfa;
use crate::automata::nfa::{Groups, Nfa};
use crate::automata::scan::{Backward, Stop, Until};
use crate::automata::space::with_space;
use crate::backtrack::{Backtracker, InlineFrames, Run, Tried};
use crate::search::span::Span;
use crate::table::{Fields, UNSET, tail};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Match(Span),
    Fail,
    /// The attempt at this start ran into debt or out of frames. Those before it failed.
    Unsure(usize),
}

/// How far attempts go.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    /// To the preferred match. What they read earns them more.
    Patient,
    /// The same, but nothing after this position earns, since the match may not be the one taken.
    PaidUpTo(usize),
    /// To the earliest end of a match at the first start that has one.
    Earliest,
    /// To the preferred match, with a memo, so they are never unsure.
    Memoizing,
}

impl Filtered<'_> {
    /// The match of `member` at the first of `starts` that has one. It sets the slots of the groups
    /// that take part.
    #[inline]
    pub(super) fn attempts(
        &self,
        haystack: &[u8],
        member: &Member,
        starts: Range<usize>,
        effort: Effort,
        account: &mut Account,
        slots: &mut [usize],
    ) -> Verdict {
        let guard = self.byte_set(member.guard);
        let Some(first) = starts.clone().find(|&start| guard.allows(haystack, start)) else {
            // The walk back to these starts may have left a debt.
            let is_solvent = member.backup == Backup::None || account.burn(0, starts.end);
            return if is_solvent {
                Verdict::Fail
            } else {
                Verdict::Unsure(haystack.len())
            };
        };
        let mut unlimited = Account::UNLIMITED;
        let account = if member.backup == Backup::None {
            &mut unlimited
        } else {
            account
        };
        if member.cells == 0 {
            return self.backtrack(haystack, member, first..starts.end, effort, account, slots);
        }
        with_space(member.cells, false, |cells| {
            let cells = cells.get_mut(..member.cells)?;
            cells.fill(UNSET);
            let verdict =
                self.backtrack(haystack, member, first..starts.end, effort, account, cells);
            slots
                .iter_mut()
                .zip(cells)
                .for_each(|(slot, cell)| *slot = *cell);
            Some(verdict)
        })
    }

    #[inline(never)]
    fn backtrack(
        &self,
        haystack: &[u8],
        member: &Member,
        starts: Range<usize>,
        effort: Effort,
        account: &mut Account,
        cells: &mut [usize],
    ) -> Verdict {
        let table = Backtracker::new(self.classes, tail(self.pool, member.steps));
        let (frames, guard) = (&mut InlineFrames::new(), self.byte_set(member.guard));
        let mut run = Run::new(&table, haystack, cells, frames, account, 0);
        match effort {
            Effort::PaidUpTo(horizon) => run.horizon = horizon,
            Effort::Memoizing => run.allow_heap(starts.start),
            Effort::Patient | Effort::Earliest => {}
        }
        for start in starts.filter(|&start| guard.allows(haystack, start)) {
            let (mut tried, mut least) = (run.attempt(start), UNSET);
            while let Tried::Match { end, .. } = tried {
                least = least.min(end);
                tried = if effort == Effort::Earliest {
                    run.next_match()
                } else {
                    Tried::Fail
                };
            }
            match (tried, Span::found(start, least)) {
                (Tried::Unsure, _) => return Verdict::Unsure(start),
                (_, Some(span)) => return Verdict::Match(span),
                (_, None) => {}
            }
        }
        Verdict::Fail
    }

    /// The first match of `member` that has one of `starts`, with its groups, and how far that has read.
    /// With [`Until::Earliest`] only the end counts, which is the earliest if the member is regular.
    #[cold]
    pub(super) fn by_backup(
        &self,
        haystack: &[u8],
        member: &Member,
        starts: Range<usize>,
        until: Until,
        slots: &mut [usize],
    ) -> (Option<Span>, usize) {
        let Backup::Nfa(tables) = member.backup else {
            let mut account = Account::UNLIMITED;
            let starts = starts.start..starts.end.min(haystack.len() + 1);
            return match self.attempts(
                haystack,
                member,
                starts.clone(),
                Effort::Memoizing,
                &mut account,
                slots,
            ) {
                Verdict::Match(span) => (Some(span), span.end()),
                _ => (None, starts.start.saturating_add(account.spent() as usize)),
            };
        };
        let mut fields = Fields(tail(self.pool, tables));
        let alphabet = Alphabet::new(fields.bytes());
        let nfa = Nfa::new(&alphabet, fields.bytes());
        let (stop, read) =
            LazyDfa::new(&nfa, None).find_among(haystack, starts.clone(), usize::MAX, until);
        let Stop::Match { end, .. } = stop else {
            return (None, read.end);
        };
        let is_known = until == Until::Earliest || read.start + 1 >= starts.end;
        let start = (!is_known).then(|| nfa.find_start(haystack, read.start..end, until));
        let start = start.flatten().unwrap_or(read.start);
        if slots.len() > 2 {
            nfa.find_groups(haystack, start..end, slots);
        }
        (Some(Span::new(start, end)), read.end)
    }
}
