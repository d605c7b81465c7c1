//! One pass over one input: reading blocks, selecting lines and adding their context.

use std::io::{self, Read};
use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;

use encoding_rs_io::DecodeReaderBytesBuilder;
use memchr::{memchr, memchr_iter, memrchr, memrchr_iter};

use super::buffer::Buffer;
use super::encoding::{self, Form};
use super::finder::Finder;
use super::{Binary, Line, Settings, Sink, Summary};
use crate::grep::matcher::{Matcher, line_end, line_start};

/// How much of an input has been searched.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    pub offset: u64,
    /// Counted only if the settings ask for line numbers.
    pub lines: u64,
    pub selected: u64,
}

pub(super) struct Scan<'a, M, S> {
    buffer: &'a mut Buffer,
    selector: Selector<'a, M, S>,
    /// The bytes before this index hold no NUL, and no LF past `selector.searched`.
    examined: usize,
    /// How many bytes of context the last compaction kept.
    kept_context: usize,
    /// A NUL in the next block makes the whole input binary.
    in_first_block: bool,
}

/// The state that outlives a block. Its indices point at line starts in the buffer.
struct Selector<'a, M, S> {
    settings: Settings,
    finder: Finder<'a, M>,
    sink: &'a mut S,
    summary: Summary,
    in_binary_part: bool,
    /// The offset in the input of the buffer's first byte.
    base: u64,
    searched: usize,
    /// The end of the last line that the sink got, while that is in the buffer.
    delivered: Option<usize>,
    /// `lines_counted` lines end at or before `counted`.
    counted: usize,
    lines_counted: u64,
    context_owed: usize,
}

impl<'a, M: Matcher, S: Sink> Scan<'a, M, S> {
    pub fn new(
        mut settings: Settings,
        matcher: &'a M,
        sink: &'a mut S,
        buffer: &'a mut Buffer,
    ) -> Self {
        if settings.count_only {
            (settings.before, settings.after, settings.line_numbers) = (0, 0, false);
        }
        buffer.clear();
        let selector = Selector {
            settings,
            finder: Finder::new(matcher, settings.keep_cr),
            sink,
            summary: Summary::default(),
            in_binary_part: false,
            base: 0,
            searched: 0,
            delivered: None,
            counted: 0,
            lines_counted: 0,
            context_owed: 0,
        };
        Scan {
            buffer,
            selector,
            examined: 0,
            kept_context: 0,
            in_first_block: true,
        }
    }

    pub fn summary(&self) -> Summary {
        self.selector.summary
    }

    /// Searches a whole input, whose first bytes tell its encoding.
    pub fn run_from_start(&mut self, reader: &mut dyn Read) -> io::Result<()> {
        let mut ended = false;
        while !ended && encoding::may_become_mark(self.buffer.bytes()) {
            ended = self.buffer.read(reader)? == 0;
        }
        // A terminal reports its end only once.
        let reader = if ended { &mut io::empty() } else { reader };
        match encoding::detect(self.buffer.bytes(), &self.selector.settings)? {
            Form::Plain(mark) => {
                if mark > 0 {
                    self.buffer.discard(mark);
                    self.selector.base = mark as u64;
                }
                self.run(reader)
            }
            Form::Encoded(encoding) => {
                let head = self.buffer.bytes().to_vec();
                self.buffer.clear();
                let mut decoder = DecodeReaderBytesBuilder::new();
                decoder.encoding(Some(encoding));
                self.run(&mut decoder.build(head.as_slice().chain(reader)))
            }
        }
    }

    /// Searches the buffer and then the rest of `reader`, as they are.
    pub fn run(&mut self, reader: &mut dyn Read) -> io::Result<()> {
        while self.search_new_bytes().is_continue() && self.selector.sink.caught_up().is_continue()
        {
            self.compact();
            if self.buffer.read(reader)? == 0 {
                if self.selector.searched < self.buffer.bytes().len() {
                    self.buffer.terminate();
                    let _ = self.search_new_bytes();
                }
                break;
            }
        }
        Ok(())
    }

    fn search_new_bytes(&mut self) -> ControlFlow<()> {
        let new = self.examined..self.buffer.bytes().len();
        self.examined = new.end;
        if self.selector.settings.binary != Binary::Text
            && let Some(nul) = memchr(0, &self.buffer.bytes()[new.clone()])
        {
            self.enter_binary_part(new.start + nul)?;
            for byte in &mut self.buffer.bytes_mut()[new.start + nul..] {
                *byte = if *byte == 0 { b'\n' } else { *byte };
            }
        }
        self.in_first_block &= new.is_empty();
        let bytes = self.buffer.bytes();
        let end = memrchr(b'\n', &bytes[new.clone()]).map(|feed| new.start + feed + 1);
        self.selector
            .search(&bytes[..end.unwrap_or(self.selector.searched)])
    }

    fn enter_binary_part(&mut self, nul: usize) -> ControlFlow<()> {
        let selector = &mut self.selector;
        if !selector.in_binary_part && !self.in_first_block {
            let bytes = self.buffer.bytes();
            selector.search(&bytes[..line_start(bytes, nul)])?;
        }
        selector.in_binary_part = true;
        (selector.settings.before, selector.context_owed) = (0, 0);
        match selector.settings.binary {
            Binary::Skip => Break(()),
            _ => Continue(()),
        }
    }

    /// Drops the lines that cannot become context. To stay linear under a huge context, it waits
    /// until the new lines outweigh those that it kept last time.
    fn compact(&mut self) {
        let selector = &mut self.selector;
        if selector.searched <= 2 * self.kept_context {
            return;
        }
        let bytes = self.buffer.bytes();
        let keep = selector.context_start(bytes, selector.searched);
        selector.count_lines(bytes, keep);
        self.buffer.discard(keep);
        selector.base += keep as u64;
        selector.searched -= keep;
        selector.counted -= keep;
        selector.delivered = selector.delivered.and_then(|end| end.checked_sub(keep));
        self.examined -= keep;
        self.kept_context = selector.searched;
    }
}

#[cfg(unix)]
impl<M: Matcher, S: Sink> Scan<'_, M, S> {
    /// Carries on from a search of the text before `progress.offset`.
    pub fn skip_to(&mut self, progress: Progress) {
        self.selector.base = progress.offset;
        self.selector.lines_counted = progress.lines;
        self.selector.summary.selected = progress.selected;
        self.in_first_block = false;
    }

    /// How far the search came, unless it met a binary part.
    pub fn text_progress(mut self) -> Option<Progress> {
        let selector = &mut self.selector;
        selector.count_lines(self.buffer.bytes(), selector.searched);
        (!selector.in_binary_part).then_some(Progress {
            offset: selector.base + selector.searched as u64,
            lines: selector.lines_counted,
            selected: selector.summary.selected,
        })
    }
}

impl<M: Matcher, S: Sink> Selector<'_, M, S> {
    /// Searches the part of `lines` that is new.
    fn search(&mut self, lines: &[u8]) -> ControlFlow<()> {
        let mut start = std::mem::replace(&mut self.searched, lines.len());
        self.finder.prepare(&lines[start..]);
        while start < lines.len() && self.quota() > 0 {
            let end = lines.len();
            let matching = self.finder.next(lines, start).unwrap_or(end..end);
            let others = start..matching.start;
            start = matching.end;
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
            self.summary.selected += count_feeds(&lines[run]).min(self.quota());
            return Continue(());
        }
        while !run.is_empty() && self.quota() > 0 {
            let end = line_end(lines, run.start);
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
        let feed = memrchr_iter(b'\n', &lines[floor..start]).nth(self.settings.before);
        floor + feed.map_or(0, |feed| feed + 1)
    }

    /// Delivers the line at `start`, and returns its end.
    fn deliver_context(&mut self, lines: &[u8], start: usize) -> ControlFlow<(), usize> {
        let end = line_end(lines, start);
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
    fn count_lines(&mut self, lines: &[u8], end: usize) {
        if self.settings.line_numbers && self.counted < end {
            self.lines_counted += count_feeds(&lines[self.counted..end]);
        }
        self.counted = end;
    }
}

fn count_feeds(bytes: &[u8]) -> u64 {
    memchr_iter(b'\n', bytes).count() as u64
}
