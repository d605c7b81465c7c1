//! Searching an input that arrives in chunks, without any I/O.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use regex_aot_engine::search::outline::{Extent, Frontier};

use super::{Captures, Haystack, IS_TEXT, Regex, RegexSet, decode, raw};
use crate::ScanError;
use crate::engine::{Cursor, Outline, Span};
use crate::support::{Held, Progress, Settled};

/// What a scanner searches for.
#[derive(Clone, Copy, Debug)]
enum Source<'r> {
    Regex(&'r Regex),
    Set(&'r RegexSet),
}

impl Regex {
    /// A search of an input of any size, which the caller hands over in chunks.
    ///
    /// ```
    /// let mut scanner = regex_aot::regex!(r"\d+").scanner();
    ///
    /// assert_eq!(scanner.push("a 12").filter_map(|piece| piece.unwrap().span()).next(), None);
    /// assert_eq!(scanner.push("3 b").filter_map(|piece| piece.unwrap().span()).next(), Some(2..5));
    /// ```
    pub fn scanner(&self) -> Scanner<'_> {
        #[cfg(feature = "dynamic")]
        if let Some(own) = &self.dynamic {
            let extent = crate::support::run_time_extent(&own.pattern, own.is_from_builder);
            return Scanner::new(Source::Regex(self), Frontier::within(extent));
        }
        Scanner::new(
            Source::Regex(self),
            Frontier::new(self.program.outline, self.program.main.searcher),
        )
    }
}

impl RegexSet {
    /// A search for the matches of [`find_iter`](Self::find_iter) in an input of any size, which the caller hands over in
    /// chunks.
    ///
    /// ```
    /// let mut scanner = regex_aot::regex_set!(["cat", "dog"]).scanner();
    ///
    /// assert_eq!(scanner.push("a do").count(), 1);
    /// assert_eq!(scanner.push("g").next().unwrap().unwrap().pattern(), Some(1));
    /// ```
    pub fn scanner(&self) -> Scanner<'_> {
        let frontier = match self.is_empty() {
            true => Frontier::within(Extent::NOTHING),
            false => Frontier::new(
                Outline::Parts(self.program.outline),
                self.program.first.searcher,
            ),
        };
        Scanner::new(Source::Set(self), frontier)
    }
}

/// Finds the matches in an input that arrives in chunks, which may end anywhere.
///
/// It hands the input back in [`Piece`]s as soon as no later chunk can change them. Their matches are those of
/// `find_iter` on the whole input. It holds back only what could still be part of a match, or be read by one.
///
/// ```
/// use regex_aot::{Pieces, ScanError, regex};
///
/// fn redact(pieces: Pieces, output: &mut String) -> Result<(), ScanError> {
///     for piece in pieces {
///         let piece = piece?;
///         output.push_str(piece.text());
///         if let Some(captures) = piece.captures() {
///             captures.expand("$1=***", output);
///         }
///     }
///     Ok(())
/// }
///
/// let (mut scanner, mut output) = (regex!(r"(pin)=\d+").scanner(), String::new());
/// redact(scanner.push("my pin=12"), &mut output)?;
/// assert_eq!(output, "my ");
/// redact(scanner.push("34"), &mut output)?;
/// redact(scanner.finish(), &mut output)?;
/// assert_eq!(output, "my pin=***");
/// # Ok::<(), ScanError>(())
/// ```
#[derive(Clone)]
pub struct Scanner<'r> {
    source: Source<'r>,
    pub(super) held: Held<'r>,
}

impl<'r> Scanner<'r> {
    fn new(source: Source<'r>, frontier: Frontier<'r>) -> Self {
        Scanner {
            source,
            held: Held::new(frontier, IS_TEXT),
        }
    }

    /// Sets the most bytes that it holds back. The default is 16 MiB.
    ///
    /// ```
    /// let mut scanner = regex_aot::regex!(r"\w+").scanner().with_limit(4);
    /// assert!(scanner.push("lengthy").any(|piece| piece.is_err()));
    /// ```
    #[must_use]
    pub fn with_limit(mut self, bytes: usize) -> Self {
        self.held.set_limit(bytes);
        self
    }

    /// Takes the next chunk, and gives what is settled. Pieces that the caller leaves come with the next chunk.
    ///
    /// After an error, each call gives that error again.
    ///
    /// ```
    /// let mut scanner = regex_aot::regex!("secret").scanner();
    /// assert_eq!(scanner.push("no sec").next().unwrap().unwrap().text(), "no ");
    /// ```
    pub fn push(&mut self, chunk: impl AsRef<[u8]>) -> Pieces<'_, 'r> {
        let chunk = chunk.as_ref();
        self.held.room(chunk.len()).copy_from_slice(chunk);
        self.held.fill(chunk.len());
        self.pieces()
    }

    /// Ends the input, and gives all that was held back.
    ///
    /// ```
    /// let mut scanner = regex_aot::regex!("a$").scanner();
    /// assert_eq!(scanner.push("a").count(), 0);
    /// assert_eq!(scanner.finish().next().unwrap().unwrap().span(), Some(0..1));
    /// ```
    pub fn finish(&mut self) -> Pieces<'_, 'r> {
        self.held.end();
        self.pieces()
    }

    pub(super) fn pieces(&mut self) -> Pieces<'_, 'r> {
        let (haystack, progress) = self.held.pass(decode);
        Pieces {
            window: Window {
                source: self.source,
                haystack,
                base: progress.base,
                carries_over: progress.carries_over(),
            },
            progress,
            has_failed: false,
        }
    }
}

impl fmt::Debug for Scanner<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Scanner").field(&self.source).finish()
    }
}

/// The part of the input that one pass searches.
#[derive(Clone, Copy)]
struct Window<'s> {
    source: Source<'s>,
    haystack: &'s Haystack,
    base: u64,
    /// A search from a match's own start can miss it.
    carries_over: bool,
}

/// The iterator of [`Scanner::push`] and [`Scanner::finish`]. It ends after an error.
///
/// ```
/// assert_eq!(regex_aot::regex!(",").scanner().push("a,b,c").count(), 3);
/// ```
#[must_use = "nothing is searched until the pieces are taken"]
pub struct Pieces<'s, 'r> {
    window: Window<'s>,
    progress: &'s mut Progress<'r>,
    has_failed: bool,
}

impl<'s> Iterator for Pieces<'s, '_> {
    type Item = Result<Piece<'s>, ScanError>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let (window, mut pattern) = (self.window, 0);
        let mut search = |at, cursor: &mut Cursor| match window.source {
            Source::Regex(regex) => regex.iteration().find(window.haystack, at, cursor),
            Source::Set(set) => {
                set.program
                    .first
                    .find_in_set(raw(window.haystack), at, cursor, &mut pattern)
            }
        };
        let settled = loop {
            match self.progress.next(window.haystack, &mut search) {
                Ok(Some(settled)) if settled.found.is_none() && settled.text.is_empty() => {}
                Ok(settled) => break settled?,
                Err(error) => {
                    return (!core::mem::replace(&mut self.has_failed, true)).then_some(Err(error));
                }
            }
        };
        Some(Ok(Piece {
            window,
            settled,
            pattern,
        }))
    }
}

impl FusedIterator for Pieces<'_, '_> {}

impl fmt::Debug for Pieces<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pieces").field(&self.window.source).finish()
    }
}

/// Settled input: text that is in no match, and then perhaps one match.
///
/// ```
/// let mut scanner = regex_aot::regex!(r"(\d+)%").scanner();
/// let piece = scanner.push("up 15% today").next().unwrap().unwrap();
///
/// assert_eq!(piece.text(), "up ");
/// assert_eq!((piece.span(), piece.pattern()), (Some(3..6), Some(0)));
/// assert_eq!(&piece.captures().unwrap()[1], "15");
/// ```
#[derive(Clone)]
pub struct Piece<'s> {
    window: Window<'s>,
    settled: Settled,
    pattern: usize,
}

impl<'s> Piece<'s> {
    /// The text before the match, which may be empty. See [`Piece`] for an example.
    #[inline]
    pub fn text(&self) -> &'s Haystack {
        &self.window.haystack[self.settled.text.clone()]
    }

    /// The offsets of the match in the whole input. See [`Piece`] for an example.
    #[inline]
    pub fn span(&self) -> Option<Range<u64>> {
        let offsets = |span: Span| {
            self.window.base + span.start() as u64..self.window.base + span.end() as u64
        };
        self.settled.found.map(offsets)
    }

    /// The index of the match's pattern in a set, or 0 for a regex. See [`Piece`] for an example.
    #[inline]
    pub fn pattern(&self) -> Option<usize> {
        self.settled.found.map(|_| self.pattern)
    }

    /// Finds the groups of the match. Their offsets count from the start of the whole input, and wrap around if
    /// they do not fit a `usize`. See [`Piece`] for an example.
    pub fn captures(&self) -> Option<Captures<'s>> {
        let (
            Window {
                source,
                haystack,
                base,
                carries_over,
            },
            span,
        ) = (self.window, self.settled.found?);
        let from = if carries_over {
            self.settled.from
        } else {
            span.start()
        };
        let cursor = &mut Cursor::resumed(self.settled.began);
        let mut captures = match source {
            Source::Set(set) => set.captures_of(self.pattern, haystack, (span, from), cursor),
            Source::Regex(regex) => {
                let mut captures = Captures::blank(regex, haystack);
                match captures.offsets.slots() {
                    [start, end] => (*start, *end) = (span.start(), span.end()),
                    slots => _ = regex.iteration().captures(haystack, from, cursor, slots),
                }
                captures
            }
        };
        captures.base = base as usize;
        Some(captures)
    }
}

impl fmt::Debug for Piece<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Piece")
            .field("text", &super::quoted(self.text()))
            .field("span", &self.span())
            .field("pattern", &self.pattern())
            .finish()
    }
}
