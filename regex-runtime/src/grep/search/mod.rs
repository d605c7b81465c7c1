//! From a reader to a sink of lines.

mod audit;
mod buffer;
mod encoding;
mod finder;
mod scan;
#[cfg(unix)]
mod segments;
mod selector;
mod sink;

use std::fs::File;
use std::io::{self, Read};

use super::Matcher;
pub(super) use audit::{Audit, Notes, has_cr_lines};
use buffer::Buffer;
pub use encoding::{Encoding, UnknownEncoding};
use scan::Scan;
pub use sink::{Line, Sink};

/// What a [`Searcher`] does with the binary part of its input.
///
/// Input is binary from the line that holds its first NUL byte, or from its start if that byte
/// arrives with the first read (96 KiB of a file). Lines before the binary part are ordinary text.
///
/// ```
/// use regex_aot::{bytes::regex, grep::{Binary, Searcher}};
///
/// let data = &b"key\0\n"[..];
/// assert_eq!(Searcher::new().count(regex!("key"), data)?, 1);
/// assert_eq!(Searcher::new().binary(Binary::Skip).count(regex!("key"), data)?, 0);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Binary {
    /// Search it, with NUL as one more line terminator, but give none of its lines to the sink.
    /// The first one selected ends the search and sets [`Summary::binary_match`].
    #[default]
    Report,
    /// End the search there, like `grep -I`.
    Skip,
    /// Treat NUL like any other byte, like `grep -a`.
    Text,
}

/// The outcome of [`Searcher::search`], which has an example.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The number of lines selected.
    pub selected: u64,
    /// Whether the last of them was in the [binary part](Binary), and so kept from the sink.
    pub binary_match: bool,
}

/// What ends a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Terminator {
    #[default]
    LfOrCrlf,
    Lf,
    Nul,
}

impl Terminator {
    /// Its last byte.
    #[inline]
    pub fn byte(self) -> u8 {
        match self {
            Terminator::LfOrCrlf | Terminator::Lf => b'\n',
            Terminator::Nul => 0,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Settings {
    pub invert: bool,
    pub before: usize,
    pub after: usize,
    /// The sink wants context, if only of zero lines, and so heeds [`Line::starts_group`].
    pub marks_groups: bool,
    pub line_numbers: bool,
    pub max_count: Option<u64>,
    pub binary: Binary,
    pub terminator: Terminator,
    pub encoding: Option<Encoding>,
    /// The sink gets no lines.
    pub count_only: bool,
    pub audit: Audit,
}

/// Finds the lines of a reader that a [`Matcher`] selects. It prints nothing.
///
/// Lines end in LF or CRLF, and the last one needs no terminator. A byte-order mark selects UTF-8
/// or UTF-16 and is no part of the first line. Memory follows the longest line and the leading
/// context, and later searches reuse it.
///
/// ```
/// use regex_aot::{bytes::regex, grep::{Line, Searcher}};
/// use std::ops::ControlFlow;
///
/// let log = &b"start\r\nopen db\r\nerror 7\r\nstop"[..];
/// let mut searcher = Searcher::new().line_numbers(true).context(1, 0);
/// let mut seen = Vec::new();
/// let summary = searcher.search(regex!(r"\d$"), log, &mut |line: Line<'_>| {
///     seen.push((line.number, line.selected));
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(seen, [(Some(2), false), (Some(3), true)]);
/// assert_eq!(summary.selected, 1);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Searcher {
    pub(super) settings: Settings,
    buffer: Buffer,
}

impl Searcher {
    /// A searcher that selects every matching line, with no context and no line numbers.
    pub fn new() -> Searcher {
        Searcher::default()
    }

    /// Selects the lines that do not match.
    pub fn invert(mut self, invert: bool) -> Searcher {
        self.settings.invert = invert;
        self
    }

    /// Also gives the sink so many lines before and after each selected one.
    pub fn context(mut self, before: usize, after: usize) -> Searcher {
        (self.settings.before, self.settings.after) = (before, after);
        self.settings.marks_groups = true;
        self
    }

    /// Fills in [`Line::number`], which costs a count of the terminators.
    pub fn line_numbers(mut self, line_numbers: bool) -> Searcher {
        self.settings.line_numbers = line_numbers;
        self
    }

    /// Stops after so many selected lines and their trailing context.
    pub fn max_count(mut self, max_count: u64) -> Searcher {
        self.settings.max_count = Some(max_count);
        self
    }

    /// Sets the policy for input that holds a NUL byte.
    pub fn binary(mut self, binary: Binary) -> Searcher {
        self.settings.binary = binary;
        self
    }

    /// Takes the CR of a CRLF as the last byte of its line.
    pub fn keep_cr(mut self, keep_cr: bool) -> Searcher {
        self.settings.terminator = if keep_cr {
            Terminator::Lf
        } else {
            Terminator::LfOrCrlf
        };
        self
    }

    /// Decodes input that has no byte-order mark from `encoding`.
    pub fn encoding(mut self, encoding: Encoding) -> Searcher {
        self.settings.encoding = Some(encoding);
        self
    }

    /// Gives `sink` the selected lines of `reader` and their context, in order.
    ///
    /// # Errors
    ///
    /// Those of the reader. Under [`Binary::Report`], also [`io::ErrorKind::InvalidData`] for
    /// UTF-32 and for apparent UTF-16 with neither a byte-order mark nor an
    /// [`encoding`](Searcher::encoding).
    pub fn search(
        &mut self,
        matcher: impl Matcher,
        reader: impl Read,
        sink: &mut impl Sink,
    ) -> io::Result<Summary> {
        let (summary, result) = self.search_stream(&matcher, reader, sink);
        result.map(|()| summary)
    }

    /// The number of selected lines in `reader`, those in a [reported](Binary::Report) binary
    /// part included.
    ///
    /// # Errors
    ///
    /// Those of [`search`](Searcher::search).
    pub fn count(&mut self, matcher: impl Matcher, reader: impl Read) -> io::Result<u64> {
        let settings = Settings {
            count_only: true,
            ..self.settings
        };
        let mut sink = |_: Line<'_>| std::ops::ControlFlow::Continue(());
        let mut scan = Scan::new(settings, &matcher, &mut sink, &mut self.buffer);
        scan.run_from_start(&mut { reader })?;
        Ok(scan.summary().selected)
    }

    pub(super) fn with_settings(settings: Settings) -> Searcher {
        Searcher {
            settings,
            buffer: Buffer::default(),
        }
    }

    /// Like `search`, but what was found before an error still counts.
    pub(super) fn search_stream(
        &mut self,
        matcher: &impl Matcher,
        mut reader: impl Read,
        sink: &mut impl Sink,
    ) -> (Summary, io::Result<()>) {
        let mut scan = Scan::new(self.settings, matcher, sink, &mut self.buffer);
        let result = scan.run_from_start(&mut reader);
        (scan.summary(), result)
    }

    /// Like `search_stream` for a newly opened regular file, which threads share if it is large.
    pub(super) fn search_file(
        &mut self,
        matcher: &impl Matcher,
        mut file: &File,
        length: u64,
        sink: &mut impl Sink,
    ) -> (Summary, io::Result<()>) {
        #[cfg(unix)]
        if let Some((progress, flow)) = segments::search(self.settings, matcher, file, length, sink)
        {
            let mut scan = Scan::new(self.settings, matcher, sink, &mut self.buffer);
            scan.skip_to(progress);
            if flow.is_break() {
                return (scan.summary(), Ok(()));
            }
            let result = io::Seek::seek(&mut file, io::SeekFrom::Start(progress.offset))
                .and_then(|_| scan.run(&mut file));
            return (scan.summary(), result);
        }
        let mut scan = Scan::new(self.settings, matcher, sink, &mut self.buffer);
        scan.expect_length(length);
        let result = scan.run_from_start(&mut file);
        (scan.summary(), result)
    }
}
