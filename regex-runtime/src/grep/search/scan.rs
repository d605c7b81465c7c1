//! One pass over one input: decoding it, and cutting it into blocks of whole lines.

use std::io::{self, Read};
use std::ops::ControlFlow::{self, Break, Continue};

use encoding_rs_io::DecodeReaderBytesBuilder;
use memchr::{memchr, memrchr};

use super::audit::has_cr_lines;
use super::buffer::{BLOCK, Buffer};
use super::encoding::{self, Encoding, Form};
use super::selector::Selector;
use super::{Binary, Notes, Settings, Sink, Summary, Terminator};
use crate::grep::Matcher;

/// How much of an input has been searched.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    pub offset: u64,
    /// Counted only if the settings ask for line numbers.
    pub lines: u64,
    pub selected: u64,
    pub notes: Notes,
}

pub(super) struct Scan<'a, M, S> {
    buffer: &'a mut Buffer,
    selector: Selector<'a, M, S>,
    /// The bytes before this index hold no NUL, and no terminator past `selector.searched`.
    examined: usize,
    /// How many bytes of context the last compaction kept.
    kept_context: usize,
    /// A NUL in the next block makes the whole input binary.
    in_first_block: bool,
    has_terminator: bool,
    /// What is left of a file's stated length.
    unread: Option<u64>,
    ended: bool,
}

impl<'a, M: Matcher, S: Sink> Scan<'a, M, S> {
    pub fn new(
        settings: Settings,
        matcher: &'a M,
        sink: &'a mut S,
        buffer: &'a mut Buffer,
    ) -> Self {
        buffer.clear();
        Scan {
            buffer,
            selector: Selector::new(settings, matcher, sink),
            examined: 0,
            kept_context: 0,
            in_first_block: true,
            has_terminator: false,
            unread: None,
            ended: false,
        }
    }

    /// Saves the read that would only report the end. Some files misstate their length, so it is
    /// believed only if a read falls short exactly there.
    pub fn expect_length(&mut self, length: u64) {
        self.unread = Some(length);
    }

    pub fn summary(&self) -> Summary {
        self.selector.summary
    }

    /// Searches a whole input, whose first bytes tell its encoding.
    pub fn run_from_start(&mut self, reader: &mut dyn Read) -> io::Result<()> {
        while !self.ended && encoding::may_become_mark(self.buffer.bytes()) {
            self.read(reader)?;
        }
        let Selector {
            settings, notes, ..
        } = &mut self.selector;
        let head = self.buffer.bytes();
        if settings.encoding == Some(Encoding::NONE) {
            settings.audit.trust_encoding();
        } else if settings.audit.mentions.byte_order_mark {
            notes.hidden_mark = encoding_rs::Encoding::for_bom(head).is_some();
        }
        match encoding::detect(head, settings)? {
            Form::Plain(mark) => {
                if mark > 0 {
                    self.buffer.discard(mark);
                    self.selector.base = mark as u64;
                }
                self.run(reader)
            }
            Form::Encoded(encoding) => {
                settings.audit.trust_encoding();
                let head = head.to_vec();
                self.buffer.clear();
                // A terminal reports its end only once.
                let reader = if self.ended { &mut io::empty() } else { reader };
                (self.unread, self.ended) = (None, false);
                let mut decoder = DecodeReaderBytesBuilder::new();
                decoder.encoding(Some(encoding));
                self.run(&mut decoder.build(head.as_slice().chain(reader)))
            }
        }
    }

    /// Searches the buffer and then the rest of `reader`, as they are.
    pub fn run(&mut self, reader: &mut dyn Read) -> io::Result<()> {
        while self.search_new_bytes().is_continue() {
            if self.ended {
                self.search_unterminated_line();
                break;
            }
            self.selector.sink.take_notes(self.selector.notes);
            if self.selector.sink.caught_up().is_break() {
                break;
            }
            self.compact();
            self.read(reader)?;
        }
        self.selector.sink.take_notes(self.selector.notes);
        Ok(())
    }

    fn read(&mut self, reader: &mut dyn Read) -> io::Result<()> {
        let length = self.buffer.read(reader)?;
        self.unread = self
            .unread
            .and_then(|unread| unread.checked_sub(length as u64));
        self.ended = length == 0 || (length < BLOCK && self.unread == Some(0));
        Ok(())
    }

    fn search_unterminated_line(&mut self) {
        let selector = &mut self.selector;
        let line = &self.buffer.bytes()[selector.searched..];
        let Some(&last) = line.last() else { return };
        let strips_cr = selector.finder.strips_cr();
        selector.notes.lines_end_in_cr = strips_cr
            && !selector.in_binary_part
            && (!self.has_terminator || last == b'\r')
            && has_cr_lines(line);
        // With no LF after it a CR is text, so it must not become half of the terminator.
        if strips_cr && last == b'\r' {
            self.buffer.terminate(b"\r\n");
        } else {
            self.buffer
                .terminate(&[selector.settings.terminator.byte()]);
        }
        let _ = self.search_new_bytes();
    }

    fn search_new_bytes(&mut self) -> ControlFlow<()> {
        let new = self.examined..self.buffer.bytes().len();
        self.examined = new.end;
        let Settings {
            binary, terminator, ..
        } = self.selector.settings;
        if binary != Binary::Text && terminator != Terminator::Nul {
            self.handle_nuls(new.start)?;
        }
        self.in_first_block &= new.is_empty();
        let bytes = self.buffer.bytes();
        let end = memrchr(terminator.byte(), &bytes[new.clone()]).map(|last| new.start + last + 1);
        self.has_terminator |= end.is_some();
        self.selector
            .search(&bytes[..end.unwrap_or(self.selector.searched)])
    }

    /// Begins the binary part at the first NUL from `start` on, and makes each NUL end a line.
    fn handle_nuls(&mut self, start: usize) -> ControlFlow<()> {
        let (selector, bytes) = (&mut self.selector, self.buffer.bytes_mut());
        let Some(nul) = memchr(0, &bytes[start..]).map(|nul| start + nul) else {
            return Continue(());
        };
        if !selector.in_binary_part && !self.in_first_block {
            selector.search(&bytes[..selector.finder.line_start(bytes, nul)])?;
        }
        selector.enter_binary_part();
        if selector.settings.binary == Binary::Skip {
            return Break(());
        }
        for byte in &mut bytes[nul..] {
            *byte = if *byte == 0 { b'\n' } else { *byte };
        }
        Continue(())
    }

    /// Drops the lines that cannot become context. To stay linear under a huge context, it waits
    /// until the new lines outweigh those that it kept last time.
    fn compact(&mut self) {
        if self.selector.searched <= 2 * self.kept_context {
            return;
        }
        let released = self.selector.release(self.buffer.bytes());
        self.buffer.discard(released);
        self.examined -= released;
        self.kept_context = self.selector.searched;
    }
}

#[cfg(unix)]
impl<M: Matcher, S: Sink> Scan<'_, M, S> {
    /// Carries on from a search of the text before `progress.offset`.
    pub fn skip_to(&mut self, progress: Progress) {
        self.selector.base = progress.offset;
        self.selector.lines_counted = progress.lines;
        self.selector.summary.selected = progress.selected;
        self.selector.notes = progress.notes;
        (self.in_first_block, self.has_terminator) = (false, true);
    }

    /// How far the search came, unless it met a binary part.
    pub fn text_progress(mut self) -> Option<Progress> {
        let selector = &mut self.selector;
        selector.count_lines(self.buffer.bytes(), selector.searched);
        (!selector.in_binary_part).then_some(Progress {
            offset: selector.base + selector.searched as u64,
            lines: selector.lines_counted,
            selected: selector.summary.selected,
            notes: selector.notes,
        })
    }
}
