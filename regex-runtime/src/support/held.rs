//! The input that a scanner holds, and how far it has been searched.
//!
//! Each new chunk starts a *pass*: an ordinary search of what is held, up to the first start that is still open.
//! The text before that is then dropped, apart from what an assertion can look back at.

use alloc::vec::Vec;
use core::ops::Range;

use regex_aot_engine::search::outline::Frontier;
use regex_aot_engine::table::utf8;

use super::{Boundaries, ScanError, Walk};
use crate::engine::{Cursor, Span};

const DEFAULT_LIMIT: usize = 16 << 20;
/// The most bytes of a character.
const WIDEST: usize = 4;
/// A pass may read so much settled text again. After more, the next waits for a quarter as much new text.
const FREE_REREADING: usize = 4096;

#[derive(Clone)]
pub(crate) struct Held<'r> {
    /// `buffer[front..filled]` is the input from the offset `progress.base` on. The rest is room.
    buffer: Vec<u8>,
    front: usize,
    filled: usize,
    /// So many bytes of the input that is held have been looked at.
    seen: usize,
    is_text: bool,
    /// No character is searched until all its bytes are here.
    waits_for_characters: bool,
    has_ended: bool,
    progress: Progress<'r>,
}

/// Its positions count from the start of the input that is held.
#[derive(Clone)]
pub(crate) struct Progress<'r> {
    frontier: Frontier<'r>,
    pub base: u64,
    limit: usize,
    walk: Walk,
    cursor: Cursor,
    /// The offset at which a search of the whole input would have begun the current search.
    began: u64,
    /// The text before this has been handed out.
    given: usize,
    /// A look-behind can read from here on.
    needed: usize,
    /// The length of the input that is held.
    len: usize,
    /// The next pass waits for this many bytes.
    owed: usize,
    phase: Phase,
    error: Option<ScanError>,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// Between two passes.
    Waiting,
    Searching,
    /// In the pass after the end of the input, when no start is open.
    Finishing,
    Over,
}

/// Text that no match has, and perhaps the match after it.
#[derive(Clone)]
pub(crate) struct Settled {
    pub text: Range<usize>,
    pub found: Option<Span>,
    /// A search finds the match again from here, with this start for `\G`.
    pub from: usize,
    pub began: Option<usize>,
}

impl<'r> Held<'r> {
    pub fn new(frontier: Frontier<'r>, is_text: bool) -> Self {
        Held {
            buffer: Vec::new(),
            front: 0,
            filled: 0,
            seen: 0,
            is_text,
            waits_for_characters: is_text || frontier.decodes(),
            has_ended: false,
            progress: Progress {
                frontier,
                base: 0,
                limit: DEFAULT_LIMIT,
                walk: Walk::START,
                cursor: Cursor::NEW,
                began: 0,
                given: 0,
                needed: 0,
                len: 0,
                owed: 0,
                phase: Phase::Waiting,
                error: None,
            },
        }
    }

    pub fn set_limit(&mut self, limit: usize) {
        self.progress.limit = limit;
    }

    /// Whether the last pass has more to give.
    #[cfg(feature = "std")]
    pub fn is_in_pass(&self) -> bool {
        matches!(self.progress.phase, Phase::Searching | Phase::Finishing)
    }

    /// Whether it has nothing more to give, whatever comes.
    #[cfg(feature = "std")]
    pub fn is_over(&self) -> bool {
        self.progress.phase == Phase::Over
    }

    /// Room for `len` more bytes, of which the caller then says how many it has [`filled`](Self::fill).
    pub fn room(&mut self, len: usize) -> &mut [u8] {
        if self.progress.phase == Phase::Waiting {
            self.drop_settled();
        }
        // Each byte that is moved is paid for by one that was dropped.
        if self.front >= self.filled - self.front {
            self.buffer.copy_within(self.front..self.filled, 0);
            (self.front, self.filled) = (0, self.filled - self.front);
        }
        self.buffer
            .resize(self.buffer.len().max(self.filled + len), 0);
        &mut self.buffer[self.filled..][..len]
    }

    pub fn fill(&mut self, len: usize) {
        if self.has_ended && len > 0 {
            self.progress.error.get_or_insert(ScanError::Finished);
        } else if self.progress.error.is_none() {
            self.filled += len;
            self.progress.owed = self.progress.owed.saturating_sub(len);
        }
    }

    pub fn end(&mut self) {
        self.has_ended = true;
    }

    /// One character stays before what is needed, so that no assertion takes the front for the start of the input.
    fn drop_settled(&mut self) {
        let progress = &mut self.progress;
        let mut len = progress.needed.saturating_sub(WIDEST);
        while self.is_text && utf8::splits_character(&self.buffer[self.front..self.filled], len) {
            len -= 1;
        }
        (self.front, self.seen) = (self.front + len, self.seen - len);
        (progress.given, progress.needed) = (progress.given - len, progress.needed - len);
        progress.base += len as u64;
        progress.walk.shift(len);
    }

    /// Begins a pass, or goes on with one that was left, and gives its text. `decode` checks the bytes. Its error is
    /// their valid start.
    pub fn pass<H: Boundaries + ?Sized>(
        &mut self,
        decode: impl for<'a> Fn(&'a [u8]) -> Result<&'a H, &'a H>,
    ) -> (&H, &mut Progress<'r>) {
        let (all, progress) = (&self.buffer[self.front..self.filled], &mut self.progress);
        let is_cut = self.waits_for_characters && !self.has_ended;
        let bytes = &all[..if is_cut {
            whole_characters(all)
        } else {
            all.len()
        }];
        let seen = core::mem::replace(&mut self.seen, bytes.len());
        progress.len = all.len();
        let is_idle = match progress.phase {
            Phase::Over => true,
            Phase::Waiting if !self.has_ended => {
                progress.can_wait(bytes, seen) && decode(&bytes[seen..]).is_ok()
            }
            _ => false,
        };
        if is_idle {
            return (decode(&[]).unwrap_or_else(|none| none), progress);
        }
        let checked = decode(bytes);
        let text = checked.unwrap_or_else(|valid| valid);
        if checked.is_err() {
            let offset = progress.base + text.as_ref().len() as u64;
            progress.error = Some(ScanError::InvalidUtf8 { offset });
        }
        let phase = if self.has_ended && checked.is_ok() {
            Phase::Finishing
        } else {
            Phase::Searching
        };
        if phase != progress.phase || seen != bytes.len() {
            progress.begin(text.as_ref(), phase);
        }
        (text, progress)
    }
}

/// The length of `bytes` without a last character that is not all there.
fn whole_characters(bytes: &[u8]) -> usize {
    let mut leads = (0..bytes.len()).rev().take(WIDEST - 1);
    let lead = leads.find(|&at| !utf8::is_continuation(bytes[at]));
    lead.filter(|&at| at + utf8::width_of(bytes[at]) > bytes.len())
        .unwrap_or(bytes.len())
}

impl Progress<'_> {
    /// Whether the next pass can wait, now that `bytes` have grown from `seen`.
    fn can_wait(&mut self, bytes: &[u8], seen: usize) -> bool {
        let settles_nothing = seen == bytes.len() || self.frontier.stays_open(bytes, seen);
        (settles_nothing || self.owed > 0) && self.len - self.needed <= self.limit
    }

    fn begin(&mut self, text: &[u8], phase: Phase) {
        (self.phase, self.cursor) = (phase, Cursor::resumed(self.position_of(self.began)));
        match phase {
            Phase::Searching => self.frontier.mark(text, self.walk.at()),
            _ => self.frontier.close(),
        }
    }

    #[inline]
    fn position_of(&self, offset: u64) -> Option<usize> {
        offset
            .checked_sub(self.base)
            .map(|position| position as usize)
    }

    /// The next of what this pass settles. After the last comes the error, if there is one.
    #[inline(always)]
    pub fn next<H: Boundaries + ?Sized>(
        &mut self,
        text: &H,
        mut search: impl FnMut(usize, &mut Cursor) -> Option<Span>,
    ) -> Result<Option<Settled>, ScanError> {
        if !matches!(self.phase, Phase::Searching | Phase::Finishing) {
            return self.stop();
        }
        let from = self.walk.at();
        let found = (from <= text.as_ref().len())
            .then(|| search(from, &mut self.cursor))
            .flatten();
        Ok(Some(match found {
            Some(span) if span.end() > from && self.frontier.is_plainly_settled(span.start()) => {
                self.walk = Walk::after(span);
                self.give(span, from)
            }
            _ => self.weigh(text, found, &mut search),
        }))
    }

    /// [`Progress::next`] where the `first` search has found nothing, an empty match, or one near the end.
    #[inline(never)]
    fn weigh<H: Boundaries + ?Sized>(
        &mut self,
        text: &H,
        first: Option<Span>,
        search: &mut dyn FnMut(usize, &mut Cursor) -> Option<Span>,
    ) -> Settled {
        let (bytes, mut from, mut open) = (text.as_ref(), self.walk.at(), None);
        let found = self.walk.next_or_pause(text, |at| {
            let mut found = first;
            if at > from {
                (from, self.began) = (at, self.base + at as u64);
                found = search(at, &mut self.cursor);
            }
            if self.phase == Phase::Finishing {
                return found.ok_or(bytes.len());
            }
            open = self.frontier.first_open(bytes, at, found.map(Span::start));
            let resumption = |open| {
                self.frontier
                    .resumption(bytes, at, text.boundary_from(open))
            };
            found
                .filter(|_| open.is_none())
                .ok_or_else(|| open.map_or(bytes.len(), resumption))
        });
        let Some(span) = found else {
            return self.end_pass(bytes, open.unwrap_or(0));
        };
        // A search that began earlier has made progress, even if its match is empty and comes at once.
        if self.began < self.base + from as u64 {
            self.walk = Walk::after(span);
        }
        self.give(span, from)
    }

    /// Hands out the match of a search from `from`, which the walk has passed.
    #[inline(always)]
    fn give(&mut self, span: Span, from: usize) -> Settled {
        let began = core::mem::replace(&mut self.began, self.base + self.walk.at() as u64);
        Settled {
            text: core::mem::replace(&mut self.given, span.end())..span.start(),
            found: Some(span),
            from,
            began: self.position_of(began),
        }
    }

    /// Whether a search from a match's own start can miss it.
    #[inline]
    pub fn carries_over(&self) -> bool {
        self.frontier.carries_over
    }

    fn end_pass(&mut self, text: &[u8], open: usize) -> Settled {
        let end = self.walk.at().min(text.len());
        if self.phase == Phase::Finishing {
            self.phase = Phase::Over;
        } else {
            (self.phase, self.needed) = (
                Phase::Waiting,
                self.frontier.look_behind_start(&text[..end]),
            );
            let reread = open.saturating_sub(self.needed);
            self.owed = if reread > FREE_REREADING {
                reread / 4
            } else {
                0
            };
            if self.len - self.needed > self.limit {
                let (limit, offset) = (self.limit, self.base + self.needed as u64);
                self.error
                    .get_or_insert(ScanError::LimitExceeded { limit, offset });
            }
        }
        Settled {
            text: core::mem::replace(&mut self.given, end)..end,
            found: None,
            from: end,
            began: None,
        }
    }

    fn stop(&mut self) -> Result<Option<Settled>, ScanError> {
        let Some(error) = self.error else {
            return Ok(None);
        };
        self.phase = Phase::Over;
        Err(error)
    }
}
