//! Searches by the table that `write` has made.

use core::ops::Range;

use super::{AT_POINT, BEFORE_POINT, BackKind, TEXT_START};
use crate::account::Account;
use crate::automata::alphabet::Alphabet;
use crate::automata::lazy::LazyDfa;
use crate::automata::nfa::{Groups, Nfa};
use crate::automata::scan::{Backward, Until};
use crate::kernels::Prefilter;
use crate::prefilter::ending::Ending;
use crate::prefilter::stretches::Stretches;
use crate::search::cursor::Cursor;
use crate::search::entry::Searcher;
use crate::search::factors::Factor;
use crate::search::fallback::{Fallback, Progress};
use crate::search::hand_over::{LONG_TEXT, leg_end};
use crate::search::landmark::BeforeLandmark;
use crate::search::policy::WayBack;
use crate::search::span::Span;
use crate::search::starts::{AtPrefilter, Starts, StartsCursor};
use crate::table::{Fields, corrupt, utf8};
use crate::text::class::Bytes;

/// A DFA reads so few bytes sooner than it could stop, ask for the next start and go on.
const SHORT_REST: usize = 32;

/// A search in the form of tables.
pub struct TableSearch<'a>(pub &'a [u8]);

/// The first fields of the table.
struct Head<'a> {
    kind: u8,
    on_boundaries: bool,
    has_dense_starts: bool,
    back: u8,
    has_groups: bool,
    min_len: usize,
    ending: &'a [u8],
    starts: &'a [u8],
    rest: &'a [u8],
}

impl<'a> Head<'a> {
    #[inline(always)]
    fn read(table: &'a [u8]) -> Self {
        let &[
            kind,
            on_boundaries,
            has_dense_starts,
            back,
            has_groups,
            ref rest @ ..,
        ] = table
        else {
            corrupt()
        };
        let mut fields = Fields(rest);
        Head {
            kind,
            on_boundaries: on_boundaries != 0,
            has_dense_starts: has_dense_starts != 0,
            back,
            has_groups: has_groups != 0,
            min_len: fields.number(),
            ending: fields.bytes(),
            starts: fields.bytes(),
            rest: fields.0,
        }
    }

    /// See [`Starts::next`].
    #[inline(always)]
    fn next_start(
        &self,
        haystack: &[u8],
        mut from: usize,
        cursor: &mut StartsCursor,
    ) -> Option<usize> {
        if !self.ending.is_empty() && !Ending::new(self.ending).allows(haystack) {
            return None;
        }
        loop {
            let at = match (self.kind, haystack) {
                _ if from + self.min_len > haystack.len() => return None,
                (TEXT_START, _) if from > 0 => return None,
                (TEXT_START, &[first, ..])
                    if self.starts[first as usize / 8] >> (first % 8) & 1 != 0 =>
                {
                    return None;
                }
                (AT_POINT, _) => Prefilter::on_shared_kernel(self.starts).next(
                    haystack,
                    from,
                    &mut cursor.candidates,
                )?,
                (BEFORE_POINT, _) => self.before_point(haystack, from, cursor)?,
                _ => from,
            };
            if !self.on_boundaries || !utf8::splits_character(haystack, at) {
                return Some(at);
            }
            from = at + 1;
        }
    }

    #[inline(never)]
    fn before_point(
        &self,
        haystack: &[u8],
        from: usize,
        cursor: &mut StartsCursor,
    ) -> Option<usize> {
        let mut fields = Fields(self.starts);
        let starts = BeforeLandmark {
            lead: fields.number(),
            landmark: AtPrefilter {
                quick: &Prefilter::on_shared_kernel(fields.bytes()),
                thorough: None,
            },
            prefix: Stretches(fields.bytes()),
            // The DFA passes over them.
            others: Bytes::<0>,
            min_len: self.min_len,
        };
        starts.next(haystack, from, cursor)
    }

    /// Searches from the start `at` on.
    #[inline(never)]
    fn search(
        &self,
        haystack: &[u8],
        mut at: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
    ) -> Option<Span> {
        let mut fields = Fields(self.rest);
        let (factors, start_work, least_leg, match_len) = (
            fields.bytes(),
            fields.number(),
            fields.number(),
            fields.number(),
        );
        let alphabet = &Alphabet::new(fields.bytes());
        let (nfa, reverse) = (
            &Nfa::new(alphabet, fields.bytes()),
            &Reverse(alphabet, fields.0),
        );
        let forward = &LazyDfa::new(nfa, None);
        let fallback = match self.back {
            kind if kind == BackKind::FromEnd as u8 => Fallback::FromEnd(reverse),
            kind if kind == BackKind::Reverse as u8 => Fallback::Dfas {
                forward,
                back: WayBack::Reverse(reverse),
            },
            kind if kind == BackKind::Bytes as u8 => Fallback::Dfas {
                forward,
                back: WayBack::Bytes(match_len),
            },
            kind if kind == BackKind::Chars as u8 => Fallback::Dfas {
                forward,
                back: WayBack::Chars(match_len),
            },
            _ => Fallback::Dfas {
                forward,
                back: WayBack::None,
            },
        };
        let mut account = Account::UNLIMITED;
        loop {
            let idle_from = match haystack.len() - at <= SHORT_REST {
                true => usize::MAX,
                false => leg_end(&mut cursor.scan, at, start_work, least_leg),
            };
            match fallback.search(haystack, at, idle_from, cursor, slots, &mut account) {
                Progress::NoMatch => return None,
                Progress::NoneBefore(idle) => {
                    cursor.scan.until = idle;
                    let from = least_start(factors, haystack, idle, cursor)?;
                    at = self.next_start(haystack, from, &mut cursor.starts)?;
                }
                Progress::Match(span) => {
                    if !self.has_dense_starts {
                        cursor.scan.until = span.end();
                    }
                    if self.has_groups && slots.len() > 2 {
                        nfa.find_groups(haystack, span.start()..span.end(), slots);
                    }
                    return Some(span);
                }
            }
        }
    }
}

/// The least start from `from` on that the `factors` in a table allow, if they allow any. At the start of a
/// text it asks only those that are quickest to scan for.
#[inline(never)]
fn least_start(
    factors: &[u8],
    haystack: &[u8],
    mut from: usize,
    cursor: &mut Cursor,
) -> Option<usize> {
    let (mut fields, mut index, is_first_look) = (Fields(factors), 0, from == 0);
    while !fields.0.is_empty() {
        let (lead, prefilter, prefix) =
            (fields.number(), fields.bytes(), Stretches(fields.bytes()));
        let back_off = &mut cursor.factors[index];
        if from + lead >= back_off.until {
            let prefilter = &Prefilter::on_shared_kernel(prefilter);
            if !is_first_look || prefilter.has_only_bytes() {
                from = Factor {
                    prefilter,
                    lead,
                    prefix,
                }
                .least_start(haystack, from, back_off)?;
            }
        }
        index += 1;
    }
    Some(from)
}

/// The reverse automaton's table, which only a match makes worth reading.
struct Reverse<'a>(&'a Alphabet<'a>, &'a [u8]);

impl Backward for Reverse<'_> {
    fn find_start(&self, haystack: &[u8], range: Range<usize>, until: Until) -> Option<usize> {
        LazyDfa::new(&Nfa::new(self.0, self.1), None).find_start(haystack, range, until)
    }
}

impl Searcher for TableSearch<'_> {
    fn search(
        &self,
        haystack: &[u8],
        mut from: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
    ) -> Option<Span> {
        let head = Head::read(self.0);
        if from == 0 && haystack.len() >= LONG_TEXT {
            from = least_start(Fields(head.rest).bytes(), haystack, from, cursor)?;
        }
        // Dense starts have backed off, and no match is empty, so the DFA may begin anywhere.
        if !head.has_dense_starts || from >= cursor.scan.until {
            from = head.next_start(haystack, from, &mut cursor.starts)?;
        }
        head.search(haystack, from, cursor, slots)
    }

    fn nfa_tables(&self) -> Option<(&[u8], &[u8])> {
        let mut fields = Fields(Head::read(self.0).rest);
        let _before = (
            fields.bytes(),
            fields.number(),
            fields.number(),
            fields.number(),
        );
        Some((fields.bytes(), fields.bytes()))
    }

    // A default would be compiled in each crate that has a pattern.
    fn is_match(&self, haystack: &[u8], start: usize, cursor: &mut Cursor) -> bool {
        self.search(haystack, start, cursor, &mut []).is_some()
    }
}

impl Starts for TableSearch<'_> {
    fn next(&self, haystack: &[u8], from: usize, cursor: &mut StartsCursor) -> Option<usize> {
        Head::read(self.0).next_start(haystack, from, cursor)
    }
}
