//! Searches by the table that `write` has made.

use core::ops::Range;

use super::{BackKind, StartKind};
use crate::account::{DFA_STEP, Rate};
use crate::automata::alphabet::Alphabet;
use crate::automata::lazy::LazyDfa;
use crate::automata::nfa::{Groups, Nfa};
use crate::automata::scan::{Backward, Until};
use crate::kernels::Prefilter;
use crate::prefilter::stretches::Stretches;
use crate::search::attempt::{Outcome, State};
use crate::search::cursor::Cursor;
use crate::search::entry::Searcher;
use crate::search::factors::Factor;
use crate::search::fallback::Fallback;
use crate::search::hand_over::{HandOver, LONG_TEXT};
use crate::search::landmark::BeforeLandmark;
use crate::search::policy::{Lead, MAX_FACTORS, Policy, WayBack};
use crate::search::run::Search;
use crate::search::span::Span;
use crate::search::starts::{AtPrefilter, Starts, StartsCursor};
use crate::table::{Fields, corrupt, utf8};
use crate::text::class::Bytes;

/// A DFA has read a shorter text before the factors could be made ready.
const LEAST_FOR_FACTORS: usize = 256;

/// A search in the form of tables.
pub struct TableSearch<'a>(pub &'a [u8]);

/// The first fields of the table, which find the starts.
struct Head<'a> {
    starts: u8,
    on_boundaries: bool,
    back: u8,
    has_groups: bool,
    has_dense_starts: bool,
    min_len: usize,
    first: Option<Point<'a>>,
    rest: &'a [u8],
}

/// A [`Factor`] that owns its prefilter.
#[derive(Clone, Copy)]
struct Point<'a> {
    prefilter: Prefilter<'a>,
    lead: usize,
    prefix: Stretches<'a>,
}

impl<'a> Point<'a> {
    #[inline(always)]
    fn read(fields: &mut Fields<'a>) -> Self {
        Point {
            prefilter: Prefilter::on_shared_kernel(fields.bytes()),
            lead: fields.number(),
            prefix: Stretches(fields.bytes()),
        }
    }
}

impl<'a> Head<'a> {
    #[inline(always)]
    fn read(table: &'a [u8]) -> Self {
        let &[
            starts,
            on_boundaries,
            back,
            has_groups,
            has_dense_starts,
            ref rest @ ..,
        ] = table
        else {
            corrupt()
        };
        let mut fields = Fields(rest);
        Head {
            starts,
            on_boundaries: on_boundaries != 0,
            back,
            has_groups: has_groups != 0,
            has_dense_starts: has_dense_starts != 0,
            min_len: fields.number(),
            first: match starts >= StartKind::AtPoint as u8 {
                true => Some(Point::read(&mut fields)),
                false => None,
            },
            rest: fields.0,
        }
    }

    /// Goes on from `from`, where the starts have not ruled out a match.
    #[inline(never)]
    fn search(
        &self,
        haystack: &[u8],
        from: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
    ) -> Option<Span> {
        let mut fields = Fields(self.rest);
        let (attempt_work, least_leg, match_len) =
            (fields.number(), fields.number(), fields.number());
        let alphabet = &Alphabet::new(fields.bytes());
        let (nfa, reverse) = (
            Nfa::new(alphabet, fields.bytes()),
            Reverse(alphabet, fields.bytes()),
        );
        let forward = &LazyDfa::new(&nfa, None);
        let fallback = |back| Fallback::Dfas { forward, back };
        let hand_over = HandOver {
            policy: Policy {
                lead: Lead::Fallback,
                rate: Rate::PerByte(DFA_STEP),
                attempt_work,
                head_start: 0,
                head_start_for_groups: 0,
                least_leg,
                has_dense_starts: self.has_dense_starts,
                group_rate: None,
            },
            factors: &[],
            fallback: match self.back {
                kind if kind == BackKind::None as u8 => fallback(WayBack::None),
                kind if kind == BackKind::Bytes as u8 => fallback(WayBack::Bytes(match_len)),
                kind if kind == BackKind::Chars as u8 => fallback(WayBack::Chars(match_len)),
                kind if kind == BackKind::Reverse as u8 => fallback(WayBack::Reverse(&reverse)),
                _ => Fallback::FromEnd(&reverse),
            },
            groups: if self.has_groups {
                Some(&nfa as &dyn Groups)
            } else {
                None
            },
        };
        if fields.0.is_empty() || haystack.len() - from < LEAST_FOR_FACTORS {
            return self.run(&hand_over, haystack, from, cursor, slots);
        }

        let (mut points, mut count) = ([Point::read(&mut fields); MAX_FACTORS], 1);
        while !fields.0.is_empty() {
            (points[count], count) = (Point::read(&mut fields), count + 1);
        }
        let factors = points.each_ref().map(|own| Factor {
            prefilter: &own.prefilter,
            lead: own.lead,
            prefix: own.prefix,
        });
        self.run(
            &HandOver {
                factors: &factors[..count],
                ..hand_over
            },
            haystack,
            from,
            cursor,
            slots,
        )
    }

    #[inline(never)]
    fn run(
        &self,
        hand_over: &HandOver<'_>,
        haystack: &[u8],
        from: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
    ) -> Option<Span> {
        let attempt = |_: &[u8], _, _: &mut State<'_, ()>| Outcome::Unsure;
        Search {
            starts: self,
            attempt,
            registers: (),
            clears_slots: false,
            resets_start: false,
        }
        .run(hand_over, haystack, from, cursor, slots)
    }
}

impl Starts for Head<'_> {
    #[inline(always)]
    fn next(&self, haystack: &[u8], mut from: usize, cursor: &mut StartsCursor) -> Option<usize> {
        loop {
            let at =
                match &self.first {
                    None if from + self.min_len > haystack.len() => return None,
                    None if from > 0 && self.starts == StartKind::TextStart as u8 => return None,
                    None => from,
                    Some(first) if self.starts == StartKind::AtPoint as u8 => first
                        .prefilter
                        .next(haystack, from, &mut cursor.candidates)?,
                    Some(Point {
                        prefilter,
                        lead,
                        prefix,
                    }) => BeforeLandmark {
                        landmark: AtPrefilter {
                            quick: prefilter,
                            thorough: None,
                        },
                        lead: *lead,
                        prefix,
                        // The DFA passes over them.
                        others: Bytes::<0>,
                        min_len: self.min_len,
                    }
                    .next(haystack, from, cursor)?,
                };
            if !self.on_boundaries || !utf8::splits_character(haystack, at) {
                return Some(at);
            }
            from = at + 1;
        }
    }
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
        // In a long text the factors look first.
        if haystack.len() < LONG_TEXT && !head.has_dense_starts {
            from = head.next(haystack, from, &mut cursor.starts)?;
        }
        head.search(haystack, from, cursor, slots)
    }

    // A default would be compiled in each crate that has a pattern.
    fn is_match(&self, haystack: &[u8], start: usize, cursor: &mut Cursor) -> bool {
        self.search(haystack, start, cursor, &mut []).is_some()
    }
}

impl Starts for TableSearch<'_> {
    fn next(&self, haystack: &[u8], from: usize, cursor: &mut StartsCursor) -> Option<usize> {
        Head::read(self.0).next(haystack, from, cursor)
    }
}
