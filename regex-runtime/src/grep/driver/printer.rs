//! Output in GNU grep's format.

use std::ops::ControlFlow::{self, Break, Continue};
use std::vec::Vec;

use super::colors::{Color, LineColors};
use super::console::{Event, PIECE, Transcript};
use super::options::{Options, Report};
use super::sequencer::{Batch, Sequencer, Turn};
use crate::grep::matcher::{Matcher, Parts};
use crate::grep::search::Notes;
use crate::grep::{Line, Sink};

/// The input that is being searched.
#[derive(Default)]
pub(super) struct Source {
    pub name: Vec<u8>,
    pub shows_name: bool,
    /// Its next bytes may be long in coming, so what was found should not wait for them.
    pub may_block: bool,
    pub notes: Notes,
    /// The notes as they were when last passed on.
    pub reported: Notes,
}

/// Formats one thread's output. Its methods break once the run is over.
pub(super) struct Printer<'a, 'c, M> {
    options: &'a Options,
    matcher: &'a M,
    parts: Parts<'a>,
    sequencer: &'a Sequencer<'c>,
    turn: Turn,
    /// Whether a group of lines came before in this batch.
    follows_group: bool,
    pub transcript: Transcript,
    pub source: Source,
}

impl<'a, 'c, M: Matcher> Printer<'a, 'c, M> {
    pub fn new(options: &'a Options, matcher: &'a M, sequencer: &'a Sequencer<'c>) -> Self {
        Printer {
            options,
            matcher,
            parts: Parts::default(),
            sequencer,
            turn: Turn::default(),
            follows_group: false,
            transcript: Transcript::default(),
            source: Source::default(),
        }
    }

    pub fn begin_batch(&mut self, turn: Turn) {
        (self.turn, self.follows_group) = (turn, false);
    }

    pub fn submit(&mut self, batch: Batch) -> ControlFlow<()> {
        self.transcript.urgent |= self.options.line_buffered;
        let flow = self.sequencer.submit(self.turn, &self.transcript, batch);
        self.transcript.clear();
        flow
    }

    /// Waits until everything before this point has left the program.
    pub fn flush(&mut self) -> ControlFlow<()> {
        self.transcript.urgent = true;
        self.submit(Batch::Continues)?;
        self.sequencer.await_turn(self.turn)
    }

    pub fn note_selected(&mut self) {
        (self.transcript.selected, self.follows_group) = (true, true);
    }

    /// Passes on the notes about the source, for the warnings that they call for.
    pub fn report_notes(&mut self) {
        let notes = self.source.notes.since(self.source.reported);
        self.source.reported = self.source.notes;
        self.transcript.matched |= notes.matched;
        if notes != notes.without_doubts() && !self.options.no_messages {
            let file = self.source.name.clone();
            self.transcript.push(Event::Notes { file, notes });
        }
    }

    pub fn message(&mut self, text: &str) -> ControlFlow<()> {
        let (file, text) = (self.source.name.clone(), text.into());
        self.transcript.push(Event::Message { file, text });
        self.submit(Batch::Continues)
    }

    pub fn count(&mut self, count: u64) -> ControlFlow<()> {
        self.name_prefix(b':');
        self.plain(itoa::Buffer::new().format(count).as_bytes());
        self.end_line(b'\n')
    }

    pub fn name(&mut self) -> ControlFlow<()> {
        let color = &self.options.palette.file_name;
        color.paint(&self.source.name, &mut self.transcript.text);
        self.end_line(if self.options.null_after_name {
            0
        } else {
            b'\n'
        })
    }

    fn separate_group(&mut self) {
        if self.follows_group {
            self.plain(&self.options.group_separator);
        } else {
            self.transcript.push(Event::Group);
        }
    }

    fn write_colored(&mut self, text: &[u8], colors: &LineColors, has_matches: bool) {
        let mut written = 0;
        if has_matches && !colors.matches.is_plain() {
            self.parts.reset(self.matcher, text);
            while let Some(found) = self.parts.find_non_empty(text, written) {
                self.plain(&colors.rest.start);
                self.plain(&text[written..found.start]);
                written = found.end;
                self.painted(&colors.matches, &text[found]);
            }
        }
        // Erasing to the end of the line after a CR would erase all of it.
        let rest = &text[written..];
        let (rest, cr) = rest.split_at(rest.len() - usize::from(rest.ends_with(b"\r")));
        if !rest.is_empty() {
            self.painted(&colors.rest, rest);
        }
        self.plain(cr);
    }

    fn write_matches(&mut self, line: &Line<'_>, color: &Color) -> ControlFlow<()> {
        self.parts.reset(self.matcher, line.text);
        let mut start = 0;
        while let Some(found) = self.parts.find_non_empty(line.text, start) {
            start = found.end;
            self.prefix(line, found.start);
            self.painted(color, &line.text[found]);
            self.end_line(self.options.search.terminator.byte())?;
        }
        Continue(())
    }

    #[inline]
    fn prefix(&mut self, line: &Line<'_>, column: usize) {
        let palette = &self.options.palette;
        let separator = if line.selected { b':' } else { b'-' };
        self.name_prefix(separator);
        if let Some(number) = line.number {
            self.number(&palette.line_number, number, separator);
        }
        if self.options.byte_offsets {
            self.number(&palette.byte_offset, line.offset + column as u64, separator);
        }
    }

    #[inline]
    fn name_prefix(&mut self, separator: u8) {
        if !self.source.shows_name {
            return;
        }
        let palette = &self.options.palette;
        palette
            .file_name
            .paint(&self.source.name, &mut self.transcript.text);
        if self.options.null_after_name {
            self.plain(&[0]);
        } else {
            self.painted(&palette.separator, &[separator]);
        }
    }

    #[inline]
    fn number(&mut self, color: &Color, number: u64, separator: u8) {
        self.painted(color, itoa::Buffer::new().format(number).as_bytes());
        self.painted(&self.options.palette.separator, &[separator]);
    }

    #[inline]
    fn plain(&mut self, text: &[u8]) {
        self.transcript.text.extend_from_slice(text);
    }

    #[inline]
    fn painted(&mut self, color: &Color, text: &[u8]) {
        color.paint(text, &mut self.transcript.text);
    }

    #[inline]
    fn end_line(&mut self, terminator: u8) -> ControlFlow<()> {
        self.transcript.text.push(terminator);
        if self.options.line_buffered || self.transcript.text.len() >= PIECE {
            return self.submit(Batch::Continues);
        }
        Continue(())
    }
}

impl<M: Matcher> Sink for Printer<'_, '_, M> {
    #[inline]
    fn line(&mut self, line: Line<'_>) -> ControlFlow<()> {
        let options = self.options;
        if options.search.marks_groups && line.starts_group {
            self.separate_group();
        }
        self.note_selected();
        // Under -v the matches are in the context.
        let has_matches = line.selected != options.search.invert;
        let palette = &options.palette;
        let colors = if line.selected {
            &palette.selected
        } else {
            &palette.context
        };
        if options.only_matching {
            if has_matches {
                self.write_matches(&line, &colors.matches)?;
            }
            return Continue(());
        }
        self.prefix(&line, 0);
        if options.color {
            self.write_colored(line.text, colors, has_matches);
        } else {
            self.plain(line.text);
        }
        self.end_line(options.search.terminator.byte())
    }

    fn caught_up(&mut self) -> ControlFlow<()> {
        if self.source.may_block {
            self.flush()?;
        }
        if self.sequencer.is_over() {
            Break(())
        } else {
            Continue(())
        }
    }

    fn take_notes(&mut self, notes: Notes) {
        self.source.notes = notes;
        // A stream may never end, so its warnings cannot wait for that.
        if self.source.may_block && self.options.report == Report::Lines {
            self.report_notes();
        }
    }
}
