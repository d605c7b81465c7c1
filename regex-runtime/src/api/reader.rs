//! Finding and replacing in what a reader gives.

use alloc::collections::VecDeque;
use core::iter::FusedIterator;
use core::ops::Range;
use std::io::{self, Read, Write};

use super::{Owned, Piece, Regex, RegexSet, Replacer, Scanner, SetReplacer, append, raw};

/// What each read is offered.
const READ_LEN: usize = 64 << 10;
/// Text of this length is written as it stands. Shorter pieces are gathered first.
const LONG_PIECE: usize = 8 << 10;
/// So many matches of one pass wait in an iterator's queue.
const QUEUE_LEN: usize = 1 << 16;

impl Regex {
    /// The spans of [`find_iter`](Self::find_iter) on all that `reader` gives, which may be far larger than memory.
    ///
    /// An error ends it: the reader's own, or a [`ScanError`](crate::ScanError).
    ///
    /// ```
    /// let log: &[u8] = b"took 25 ms, then 340 ms";
    /// let spans: Vec<_> = regex_aot::regex!(r"\d+ ms").stream_find_iter(log).collect::<Result<_, _>>()?;
    /// assert_eq!(spans, [5..10, 17..23]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn stream_find_iter<R: Read>(&self, reader: R) -> StreamFindIter<'_, R> {
        StreamFindIter(self.scanner().stream_find_iter(reader))
    }

    /// Writes what [`replace_all`](Self::replace_all) makes of all that `reader` gives, and returns the number of matches.
    ///
    /// What is settled is written and flushed before each read. After an error, nothing else has been written.
    ///
    /// ```
    /// let (log, mut clean) = (&b"user=ada pin=1234"[..], Vec::new());
    /// assert_eq!(regex_aot::regex!(r"(pin)=\d+").stream_replace_all(log, &mut clean, "[$1]")?, 1);
    /// assert_eq!(clean, b"user=ada [pin]");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn stream_replace_all<R: Read, W: Write, P: Replacer>(
        &self,
        reader: R,
        writer: W,
        mut rep: P,
    ) -> io::Result<u64> {
        if let Some(fixed) = rep.no_expansion() {
            return self
                .scanner()
                .copy(reader, writer, |_, output| append(output, &fixed));
        }
        self.scanner().copy(reader, writer, |piece, output| {
            if let Some(captures) = piece.captures() {
                rep.replace_append(&captures, output);
            }
        })
    }
}

impl RegexSet {
    /// [`Regex::stream_find_iter`] for the matches of [`find_iter`](Self::find_iter), each with its pattern's index.
    ///
    /// ```
    /// let set = regex_aot::regex_set!(["cat", "dog"]);
    /// assert_eq!(set.stream_find_iter(&b"a dog"[..]).next().unwrap()?, (1, 2..5));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn stream_find_iter<R: Read>(&self, reader: R) -> SetStreamFindIter<'_, R> {
        self.scanner().stream_find_iter(reader)
    }

    /// [`Regex::stream_replace_all`] for what [`replace_all`](Self::replace_all) replaces.
    ///
    /// ```
    /// use regex_aot::{Captures, regex_set};
    ///
    /// let (set, mut clean) = (regex_set!(["cat", "dog"]), Vec::new());
    /// set.stream_replace_all(&b"a dog"[..], &mut clean, |index: usize, _: &Captures| format!("<{index}>"))?;
    /// assert_eq!(clean, b"a <1>");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn stream_replace_all<R: Read, W: Write, P: SetReplacer>(
        &self,
        reader: R,
        writer: W,
        rep: P,
    ) -> io::Result<u64> {
        self.scanner().stream_replace_all(reader, writer, rep)
    }
}

impl<'r> Scanner<'r> {
    /// [`RegexSet::stream_find_iter`] under this scanner's limit. A regex has the index 0.
    ///
    /// ```
    /// let scanner = regex_aot::regex!(r"\w+").scanner().with_limit(4);
    /// assert!(scanner.stream_find_iter(&b"lengthy"[..]).next().unwrap().is_err());
    /// ```
    pub fn stream_find_iter<R: Read>(self, reader: R) -> SetStreamFindIter<'r, R> {
        SetStreamFindIter {
            scanner: self,
            reader,
            queue: VecDeque::new(),
            error: None,
            has_failed: false,
        }
    }

    /// [`RegexSet::stream_replace_all`] under this scanner's limit. A regex has the index 0.
    ///
    /// ```
    /// let (scanner, mut clean) = (regex_aot::regex!(r"\d+").scanner().with_limit(1 << 30), Vec::new());
    /// scanner.stream_replace_all(&b"pin 1234"[..], &mut clean, "***")?;
    /// assert_eq!(clean, b"pin ***");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn stream_replace_all<R: Read, W: Write, P: SetReplacer>(
        self,
        reader: R,
        writer: W,
        mut rep: P,
    ) -> io::Result<u64> {
        self.copy(reader, writer, |piece, output| {
            if let (Some(index), Some(captures)) = (piece.pattern(), piece.captures()) {
                rep.replace_member(index, &captures, output);
            }
        })
    }

    /// Copies the input, with what `replace` appends in place of each match.
    fn copy(
        mut self,
        mut reader: impl Read,
        mut writer: impl Write,
        mut replace: impl FnMut(&Piece<'_>, &mut Owned),
    ) -> io::Result<u64> {
        let (mut output, mut count) = (Owned::new(), 0);
        while !self.held.is_over() {
            self.read_from(&mut reader)?;
            let mut outcome = Ok(());
            for piece in self.pieces() {
                let Ok(piece) = piece.map_err(|error| outcome = Err(error)) else {
                    break;
                };
                if piece.text().len() >= LONG_PIECE || output.len() >= READ_LEN {
                    writer.write_all(raw(&output))?;
                    output.clear();
                    writer.write_all(raw(piece.text()))?;
                } else {
                    append(&mut output, piece.text());
                }
                if piece.span().is_some() {
                    replace(&piece, &mut output);
                    count += 1;
                }
            }
            writer.write_all(raw(&output))?;
            output.clear();
            writer.flush()?;
            outcome?;
        }
        Ok(count)
    }

    fn read_from(&mut self, reader: &mut dyn Read) -> io::Result<()> {
        loop {
            match reader.read(self.held.room(READ_LEN)) {
                Ok(0) => self.held.end(),
                Ok(len) => self.held.fill(len.min(READ_LEN)),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(error),
            }
            return Ok(());
        }
    }

    /// Queues the next matches of the current pass.
    fn queue_matches(&mut self, queue: &mut VecDeque<(usize, Range<u64>)>) -> io::Result<()> {
        for piece in self.pieces().take(QUEUE_LEN) {
            let piece = piece?;
            if let (Some(index), Some(span)) = (piece.pattern(), piece.span()) {
                queue.push_back((index, span));
            }
        }
        Ok(())
    }
}

/// The iterator of [`RegexSet::stream_find_iter`] and [`Scanner::stream_find_iter`].
///
/// ```
/// assert_eq!(regex_aot::regex_set!(["a", "b"]).stream_find_iter(&b"abc"[..]).count(), 2);
/// ```
#[derive(Debug)]
pub struct SetStreamFindIter<'r, R> {
    scanner: Scanner<'r>,
    reader: R,
    queue: VecDeque<(usize, Range<u64>)>,
    /// It comes after the matches in the queue.
    error: Option<io::Error>,
    has_failed: bool,
}

impl<R: Read> SetStreamFindIter<'_, R> {
    #[inline(never)]
    fn refill(&mut self) {
        while self.queue.is_empty() && !self.has_failed && !self.scanner.held.is_over() {
            let read = match self.scanner.held.is_in_pass() {
                true => Ok(()),
                false => self.scanner.read_from(&mut self.reader),
            };
            self.error = read
                .and_then(|()| self.scanner.queue_matches(&mut self.queue))
                .err();
            self.has_failed = self.error.is_some();
        }
    }
}

impl<R: Read> Iterator for SetStreamFindIter<'_, R> {
    type Item = io::Result<(usize, Range<u64>)>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.queue.is_empty() {
            self.refill();
        }
        self.queue
            .pop_front()
            .map(Ok)
            .or_else(|| self.error.take().map(Err))
    }
}

impl<R: Read> FusedIterator for SetStreamFindIter<'_, R> {}

/// The iterator of [`Regex::stream_find_iter`].
///
/// ```
/// assert_eq!(regex_aot::regex!("a").stream_find_iter(&b"banana"[..]).count(), 3);
/// ```
#[derive(Debug)]
pub struct StreamFindIter<'r, R>(SetStreamFindIter<'r, R>);

impl<R: Read> Iterator for StreamFindIter<'_, R> {
    type Item = io::Result<Range<u64>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next()?.map(|(_, span)| span))
    }
}

impl<R: Read> FusedIterator for StreamFindIter<'_, R> {}
