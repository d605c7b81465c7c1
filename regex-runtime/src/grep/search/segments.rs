//! Searching a large file on several threads.
//!
//! Most of the time of a fast search goes into copying the file out of the kernel, so each thread
//! reads its own segments. Threads handle only the plain case. At a segment with anything else in
//! it (a NUL, a very long line at its edge, an error) they stop, and the ordinary scan takes over.

use std::fs::File;
use std::io::{self, Read};
use std::ops::ControlFlow::{self, Continue};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread;
use std::vec::Vec;

use super::buffer::Buffer;
use super::encoding::{self, Encoding, Form};
use super::scan::{Progress, Scan};
use super::{Binary, Line, Settings, Sink};
use crate::grep::Matcher;

const SEGMENT: u64 = 1 << 20;
/// Fewer segments than this do not repay starting threads.
const MIN_SEGMENTS: u64 = 4;
const MAX_THREADS: usize = 4;
/// How many finished segments a thread may be ahead of the sink.
const BACKLOG: usize = 2;
/// How far a segment's edge may move to reach the start of a line.
const MAX_OVERHANG: u64 = 256 * 1024;

/// Searches a prefix of `file`, and returns how far it came and whether the sink wants more.
pub(super) fn search(
    settings: Settings,
    matcher: &impl Matcher,
    file: &File,
    length: u64,
    sink: &mut impl Sink,
) -> Option<(Progress, ControlFlow<()>)> {
    // The last segment, whose last line may have no terminator, is left to the ordinary scan.
    let count = length.saturating_sub(MAX_OVERHANG) / SEGMENT;
    let needs_order = settings.marks_groups || settings.max_count.is_some();
    if count < MIN_SEGMENTS || needs_order {
        return None;
    }
    let threads = thread::available_parallelism().ok()?.get().min(MAX_THREADS);
    if threads < 2 {
        return None;
    }
    let mut head = [0; encoding::SAMPLE];
    file.read_exact_at(&mut head, 0).ok()?;
    let Ok(Form::Plain(mark)) = encoding::detect(&head, &settings) else {
        return None;
    };
    let segments = &Segments {
        settings,
        matcher,
        file,
        text_start: mark as u64,
        trusts_encoding: AtomicBool::new(settings.encoding == Some(Encoding::NONE)),
    };
    let mut progress = Progress::default();
    progress.notes.hidden_mark = mark > 0 && settings.audit.mentions.byte_order_mark;
    let flow = thread::scope(|scope| {
        let spawn = |first: u64| {
            let (sender, receiver) = sync_channel(BACKLOG);
            let work = move || {
                let mut buffer = Buffer::default();
                let mut indices = (first..count).step_by(threads);
                indices.try_for_each(|index| sender.send(segments.search(index, &mut buffer)?).ok())
            };
            // A thread that fails to start closes its channel, like one that stops.
            drop(thread::Builder::new().spawn_scoped(scope, work));
            receiver
        };
        let receivers: Vec<_> = (0..threads as u64).map(spawn).collect();
        deliver_in_order(&receivers, &mut progress, segments, sink)
    });
    (progress.offset > 0 || flow.is_break()).then_some((progress, flow))
}

fn deliver_in_order(
    receivers: &[Receiver<Findings>],
    progress: &mut Progress,
    segments: &Segments<'_, impl Matcher>,
    sink: &mut impl Sink,
) -> ControlFlow<()> {
    let line_numbers = segments.settings.line_numbers;
    let turns = receivers.iter().cycle();
    for findings in turns.map_while(|receiver| receiver.recv().ok()) {
        progress.selected += findings.progress.selected;
        let mut text = findings.text.as_slice();
        for line in &findings.lines {
            let (this, rest) = text.split_at(line.length as usize);
            text = rest;
            sink.line(Line {
                text: this,
                number: line_numbers.then(|| progress.lines + u64::from(line.number)),
                offset: findings.start + u64::from(line.offset),
                selected: true,
                starts_group: false,
            })?;
        }
        progress.lines += findings.progress.lines;
        progress.offset = findings.start + findings.progress.offset;
        progress.notes.add(findings.progress.notes);
        if progress.notes.doubts_encoding() {
            segments.trusts_encoding.store(true, Relaxed);
        }
        sink.take_notes(progress.notes);
        sink.caught_up()?;
    }
    Continue(())
}

struct Segments<'a, M> {
    settings: Settings,
    matcher: &'a M,
    file: &'a File,
    text_start: u64,
    /// There is nothing more to learn from invalid UTF-8.
    trusts_encoding: AtomicBool,
}

impl<M: Matcher> Segments<'_, M> {
    fn search(&self, index: u64, buffer: &mut Buffer) -> Option<Findings> {
        let mut settings = self.settings;
        if settings.binary == Binary::Report {
            settings.binary = Binary::Skip;
        }
        if self.trusts_encoding.load(Relaxed) {
            settings.audit.trust_encoding();
        }
        let range = self.start_of(index)?..self.start_of(index + 1)?;
        let mut findings = Findings {
            start: range.start,
            ..Findings::default()
        };
        let file = self.file;
        let mut scan = Scan::new(settings, self.matcher, &mut findings, buffer);
        scan.run(&mut FilePart { file, range }).ok()?;
        findings.progress = scan.text_progress()?;
        Some(findings)
    }

    /// The first line start past the segment's nominal start.
    fn start_of(&self, index: u64) -> Option<u64> {
        if index == 0 {
            return Some(self.text_start);
        }
        let mut probe = [0; 1024];
        let nominal = index * SEGMENT;
        for offset in (nominal..nominal + MAX_OVERHANG).step_by(probe.len()) {
            self.file.read_exact_at(&mut probe, offset).ok()?;
            if let Some(feed) = memchr::memchr(self.settings.terminator.byte(), &probe) {
                return Some(offset + feed as u64 + 1);
            }
        }
        None
    }
}

/// The selected lines of one segment. Offsets and line numbers count from its start.
#[derive(Default)]
struct Findings {
    start: u64,
    progress: Progress,
    text: Vec<u8>,
    lines: Vec<FoundLine>,
}

/// `SEGMENT + MAX_OVERHANG` bounds every number here.
struct FoundLine {
    length: u32,
    number: u32,
    offset: u32,
}

impl Sink for Findings {
    #[inline]
    fn line(&mut self, line: Line<'_>) -> ControlFlow<()> {
        self.text.extend_from_slice(line.text);
        self.lines.push(FoundLine {
            length: line.text.len() as u32,
            number: line.number.unwrap_or(0) as u32,
            offset: line.offset as u32,
        });
        Continue(())
    }
}

struct FilePart<'a> {
    file: &'a File,
    range: Range<u64>,
}

impl Read for FilePart<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer
            .len()
            .min((self.range.end - self.range.start) as usize);
        self.file
            .read_exact_at(&mut buffer[..length], self.range.start)?;
        self.range.start += length as u64;
        Ok(length)
    }
}
