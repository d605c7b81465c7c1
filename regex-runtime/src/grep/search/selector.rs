//! Selecting among whole lines, and adding their context.

use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;

use memchr::{memchr_iter, memrchr_iter};

use super::finder::Finder;
use super::{Line, Notes, Settings, Sink, Summary};
use crate::grep::Matcher;

/// The state that outlives a block. Its indices point at line starts in the buffer.
pub(super) struct Selector<'a, M, S> {
    pub settings: Settings,
    pub finder: Finder<'a, M>,
    pub sink: &'a mut S,
    pub summary: Summary,
    pub notes: Notes,
    pub in_binary_part: bool,
    /// The offset in the input of the buffer's first byte.
    pub base: u64,
    pub searched: usize,
    /// The end of the last line that the sink got, while that is in the buffer.
    delivered: Option<usize>,
    /// `lines_counted` lines end at or before `counted`.
    counted: usize,
    pub lines_counted: u64,
    context_owed: usize,
}

impl<'a, M: Matcher, S: Sink> Selector<'a, M, S> {
    pub fn new(mut settings: Settings, matcher: &'a M, sink: &'a mut S) -> Self {
        if settings.count_only {
            (settings.before, settings.after, settings.line_numbers) = (0, 0, false);
        }
        Selector {
            settings,
            finder: Finder::new(matcher, settings.terminator),
            sink,
            summary: Summary::default(),
            notes: Notes::default(),
            in_binary_part: false,
            base: 0,
            searched: 0,
            delivered: None,
            counted: 0,
            lines_counted: 0,
            context_owed: 0,
        }
    }

    /// No line from here on goes to the sink, even as context.
    pub fn enter_binary_part(&mut self) {
        self.in_binary_part = true;
        (self.settings.before, self.context_owed) = (0, 0);
    }

    /// Forgets the searched lines that cannot become context, and returns their length.
    pub fn release(&mut self, lines: &[u8]) -> usize {
        let length = self.context_start(lines, self.searched);
        self.count_lines(lines, length);
        self.base += length as u64;
        self.searched -= length;
        self.counted -= length;
        self.delivered = self.delivered.and_then(|end| end.checked_sub(length));
        length
    }

    /// Searches the part of `lines` that is new.
    pub fn search(&mut self, lines: &[u8]) -> ControlFlow<()> {
        let first = std::mem::replace(&mut self.searched, lines.len());
        let mut start = first;
        self.finder.prepare(&lines[start..]);
        while start < lines.len() && self.quota() > 0 {
            let end = lines.len();
            let matching = self.finder.next(lines, start).unwrap_or(end..end);
            let others = start..matching.start;
            start = matching.end;
            self.notes.matched |= !matching.is_empty();
            if self.settings.invert {
                self.select_each(lines, others)?;
                self.pass_over(lines, matching)?;
            } else {
                self.pass_over(lines, others)?;
                if !matching.is_empty() {
                    self.select(lines, matching)?;
                }
            }
        }
        if !self.in_binary_part {
            self.settings
                .audit
                .inspect(&self.finder, &lines[first..start], &mut self.notes);
        }
        self.pass_over(lines, start..lines.len())?;
        if self.quota() == 0 && self.context_owed == 0 {
            return Break(());
        }
        Continue(())
    }

    /// How many more lines may be selected.
    #[inline]
    fn quota(&self) -> u64 {
        self.settings.max_count.unwrap_or(u64::MAX) - self.summary.selected
    }

    fn select_each(&mut self, lines: &[u8], mut run: Range<usize>) -> ControlFlow<()> {
        if self.settings.count_only {
            self.summary.selected += self.count_terminators(&lines[run]).min(self.quota());
            return Continue(());
        }
        while !run.is_empty() && self.quota() > 0 {
            let end = self.finder.line_end(lines, run.start);
            self.select(lines, run.start..end)?;
            run.start = end;
        }
        self.pass_over(lines, run)
    }

    #[inline]
    fn select(&mut self, lines: &[u8], line: Range<usize>) -> ControlFlow<()> {
        self.summary.selected += 1;
        if self.settings.count_only {
            return Continue(());
        }
        if self.in_binary_part {
            self.summary.binary_match = true;
            return Break(());
        }
        let mut start = self.context_start(lines, line.start);
        while start < line.start {
            start = self.deliver_context(lines, start)?;
        }
        self.context_owed = self.settings.after;
        self.deliver(lines, line, true)
    }

    /// Takes the trailing context that is due from lines that are not selected.
    #[inline]
    fn pass_over(&mut self, lines: &[u8], mut run: Range<usize>) -> ControlFlow<()> {
        while self.context_owed > 0 && !run.is_empty() {
            self.context_owed -= 1;
            run.start = self.deliver_context(lines, run.start)?;
        }
        Continue(())
    }

    /// Where the leading context of the line at `start` begins.
    #[inline]
    fn context_start(&self, lines: &[u8], start: usize) -> usize {
        if self.settings.before == 0 {
            return start;
        }
        let floor = self.delivered.unwrap_or(0);
        let feed = memrchr_iter(self.settings.terminator.byte(), &lines[floor..start])
            .nth(self.settings.before);
        floor + feed.map_or(0, |feed| feed + 1)
    }

    /// Delivers the line at `start`, and returns its end.
    fn deliver_context(&mut self, lines: &[u8], start: usize) -> ControlFlow<(), usize> {
        let end = self.finder.line_end(lines, start);
        self.deliver(lines, start..end, false)?;
        Continue(end)
    }

    #[inline]
    fn deliver(&mut self, lines: &[u8], line: Range<usize>, selected: bool) -> ControlFlow<()> {
        self.count_lines(lines, line.start);
        self.counted = line.end;
        self.lines_counted += 1;
        self.sink.line(Line {
            number: self.settings.line_numbers.then_some(self.lines_counted),
            offset: self.base + line.start as u64,
            selected,
            starts_group: self.delivered.replace(line.end) != Some(line.start),
            text: self.finder.text(&lines[line]),
        })
    }

    #[inline]
    pub fn count_lines(&mut self, lines: &[u8], end: usize) {
        if self.settings.line_numbers && self.counted < end {
            self.lines_counted += self.count_terminators(&lines[self.counted..end]);
        }
        self.counted = end;
    }

    fn count_terminators(&self, bytes: &[u8]) -> u64 {
        memchr_iter(self.settings.terminator.byte(), bytes).count() as u64
    }
}
