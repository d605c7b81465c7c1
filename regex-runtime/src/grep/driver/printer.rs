//! Standard output, in GNU grep's format.

use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::ops::{ControlFlow, Range};
use std::vec::Vec;

use super::arguments::Options;
use crate::grep::matcher::{Matcher, Parts};
use crate::grep::{Line, Sink};

const OUTPUT_BUFFER: usize = 64 * 1024;

/// GNU grep's default colours.
const MATCH: &[u8] = b"\x1B[01;31m\x1B[K";
const NAME: &[u8] = b"\x1B[35m\x1B[K";
const NUMBER: &[u8] = b"\x1B[32m\x1B[K";
const SEPARATOR: &[u8] = b"\x1B[36m\x1B[K";
const PLAIN: &[u8] = b"\x1B[m\x1B[K";

/// The input that is being searched.
#[derive(Default)]
pub(super) struct Source {
    pub name: Vec<u8>,
    pub shows_name: bool,
    /// Its next bytes may be long in coming, so what was found should not wait for them.
    pub may_block: bool,
}

pub(super) struct Printer<'a, M> {
    options: &'a Options,
    matcher: &'a M,
    parts: Parts<'a>,
    output: Output,
    flushes_lines: bool,
    pub source: Source,
    /// Whether a group of lines came before, from this input or an earlier one.
    pub follows_group: bool,
    /// The write that failed. It ends the program.
    pub failure: Option<io::Error>,
}

struct Output {
    writer: BufWriter<StdoutLock<'static>>,
    color: bool,
}

impl Output {
    #[inline]
    fn plain(&mut self, text: &[u8]) -> io::Result<()> {
        self.writer.write_all(text)
    }

    #[inline]
    fn painted(&mut self, color: &[u8], text: &[u8]) -> io::Result<()> {
        if self.color {
            [color, text, PLAIN]
                .iter()
                .try_for_each(|part| self.plain(part))
        } else {
            self.plain(text)
        }
    }

    #[inline]
    fn number(&mut self, number: u64, separator: u8) -> io::Result<()> {
        self.painted(NUMBER, itoa::Buffer::new().format(number).as_bytes())?;
        self.painted(SEPARATOR, &[separator])
    }
}

impl<'a, M: Matcher> Printer<'a, M> {
    pub fn new(options: &'a Options, matcher: &'a M) -> Self {
        Printer {
            options,
            matcher,
            parts: Parts::default(),
            output: Output {
                writer: BufWriter::with_capacity(OUTPUT_BUFFER, io::stdout().lock()),
                color: options.color,
            },
            flushes_lines: options.line_buffered || io::stdout().is_terminal(),
            source: Source::default(),
            follows_group: false,
            failure: None,
        }
    }

    pub fn count(&mut self, count: u64) -> ControlFlow<()> {
        self.attempt(|printer| {
            printer.name_prefix(b':')?;
            printer
                .output
                .plain(itoa::Buffer::new().format(count).as_bytes())?;
            printer.end_line(b'\n')
        })
    }

    pub fn name(&mut self) -> ControlFlow<()> {
        self.attempt(|printer| {
            printer.output.painted(NAME, &printer.source.name)?;
            printer.end_line(if printer.options.null_after_name {
                0
            } else {
                b'\n'
            })
        })
    }

    pub fn flush(&mut self) -> ControlFlow<()> {
        self.attempt(|printer| printer.output.writer.flush())
    }

    #[inline]
    fn attempt(&mut self, write: impl FnOnce(&mut Self) -> io::Result<()>) -> ControlFlow<()> {
        if self.failure.is_none() {
            match write(self) {
                Ok(()) => return ControlFlow::Continue(()),
                Err(error) => self.failure = Some(error),
            }
        }
        ControlFlow::Break(())
    }

    #[inline]
    fn write_line(&mut self, line: &Line<'_>) -> io::Result<()> {
        let options = self.options;
        if options.search.marks_groups && line.starts_group && self.follows_group {
            self.output.painted(SEPARATOR, b"--")?;
            self.output.plain(b"\n")?;
        }
        self.follows_group = true;
        // Under -v the matches are in the context.
        let has_matches = line.selected != options.search.invert;
        if options.only_matching {
            return if has_matches {
                self.write_matches(line)
            } else {
                Ok(())
            };
        }
        self.prefix(line, 0)?;
        let mut written = 0;
        if has_matches && options.color {
            self.parts.reset(self.matcher, line.text);
            while let Some(found) = self.next_match(line.text, written) {
                self.output.plain(&line.text[written..found.start])?;
                written = found.end;
                self.output.painted(MATCH, &line.text[found])?;
            }
        }
        self.output.plain(&line.text[written..])?;
        self.end_line(b'\n')
    }

    fn write_matches(&mut self, line: &Line<'_>) -> io::Result<()> {
        self.parts.reset(self.matcher, line.text);
        let mut start = 0;
        while let Some(found) = self.next_match(line.text, start) {
            start = found.end;
            self.prefix(line, found.start)?;
            self.output.painted(MATCH, &line.text[found])?;
            self.end_line(b'\n')?;
        }
        Ok(())
    }

    /// The next match that is not empty.
    fn next_match(&mut self, text: &[u8], mut start: usize) -> Option<Range<usize>> {
        while start < text.len() {
            let found = self.parts.find(text, start)?;
            // `\K` in a look-behind can move a match's start back into what is already printed.
            let found = found.start.max(start)..found.end;
            if !found.is_empty() {
                return Some(found);
            }
            start = found.start + 1;
        }
        None
    }

    #[inline]
    fn prefix(&mut self, line: &Line<'_>, column: usize) -> io::Result<()> {
        let separator = if line.selected { b':' } else { b'-' };
        self.name_prefix(separator)?;
        if let Some(number) = line.number {
            self.output.number(number, separator)?;
        }
        if self.options.byte_offsets {
            self.output.number(line.offset + column as u64, separator)?;
        }
        Ok(())
    }

    #[inline]
    fn name_prefix(&mut self, separator: u8) -> io::Result<()> {
        if !self.source.shows_name {
            return Ok(());
        }
        self.output.painted(NAME, &self.source.name)?;
        if self.options.null_after_name {
            self.output.plain(&[0])
        } else {
            self.output.painted(SEPARATOR, &[separator])
        }
    }

    #[inline]
    fn end_line(&mut self, terminator: u8) -> io::Result<()> {
        self.output.plain(&[terminator])?;
        if self.flushes_lines {
            self.output.writer.flush()?;
        }
        Ok(())
    }
}

impl<M: Matcher> Sink for Printer<'_, M> {
    #[inline]
    fn line(&mut self, line: Line<'_>) -> ControlFlow<()> {
        self.attempt(|printer| printer.write_line(&line))
    }

    fn caught_up(&mut self) -> ControlFlow<()> {
        if self.source.may_block {
            self.flush()?;
        }
        ControlFlow::Continue(())
    }
}
