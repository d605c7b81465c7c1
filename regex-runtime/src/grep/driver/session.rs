//! Sharing the inputs among threads.

use std::ops::ControlFlow::{self, Break, Continue};
use std::process::ExitCode;
use std::sync::Mutex;
use std::thread;
use std::vec::Vec;

use super::TROUBLE;
use super::arguments::Command;
use super::console::{Console, write_failure};
use super::inputs::{Input, Inputs};
use super::options::{Directories, Report};
use super::sequencer::{Sequencer, Turn, lock_eagerly};
use super::worker::{OutputFile, Worker};
use crate::grep::search::Audit;
use crate::grep::{Matcher, Searcher};

/// One thread at a time lists directories, which more than this many would wait for.
const MAX_THREADS: usize = 8;
/// That of a main thread, so that a matcher which works on one file works on several.
const STACK: usize = 8 << 20;
/// The inputs that a thread takes at once, so that threads seldom meet at a lock.
const MAX_BATCH: u64 = 32;

impl Command<'_> {
    /// Searches the operands, and gives the status to exit with.
    pub fn run(&self, matcher: &impl Matcher) -> ExitCode {
        let options = &self.options;
        if options.search.max_count == Some(0) && options.report != Report::NameUnlessSelected {
            return ExitCode::FAILURE;
        }
        let sequencer = match Console::new(self) {
            Ok(console) => Sequencer::new(console),
            Err(error) => {
                return write_failure(self.program.name, Err(error)).unwrap_or(TROUBLE.into());
            }
        };
        let mut settings = options.search;
        if !options.no_messages {
            settings.audit = Audit {
                mentions: self.mentions.unwrap_or_else(|| matcher.mentions()),
                each_match: options.only_matching && options.report == Report::Lines,
                allows_inner_cr: options.report == Report::Count,
            };
        }
        let output_file = OutputFile::new(options);
        let queue = Mutex::new(Queue {
            inputs: Inputs::new(&self.operands, options),
            next: Turn::default(),
        });
        let work = || {
            let _guard = AbandonOnPanic(&sequencer);
            let searcher = Searcher::with_settings(settings);
            let mut worker = Worker::new(self, matcher, searcher, &sequencer, output_file.as_ref());
            let mut batch = Vec::new();
            while search_next_batch(&queue, &mut worker, &mut batch).is_continue() {}
        };
        thread::scope(|scope| {
            let spawn = |_: &usize| {
                thread::Builder::new()
                    .stack_size(STACK)
                    .spawn_scoped(scope, work)
                    .is_ok()
            };
            // A new thread often starts on this one's core, and is slow to leave if both are busy.
            if (0..self.extra_threads()).filter(spawn).count() == 0 {
                work();
            }
        });
        sequencer.into_console().finish()
    }

    /// None, if this thread can as well do the work.
    fn extra_threads(&self) -> usize {
        let wanted = match self.options.directories {
            Directories::Recurse => MAX_THREADS,
            _ => self.operands.len().min(MAX_THREADS),
        };
        if wanted < 2 {
            return 0;
        }
        match thread::available_parallelism().map(usize::from) {
            Ok(cores @ 2..) => cores.min(wanted),
            _ => 0,
        }
    }
}

struct Queue<'a> {
    inputs: Inputs<'a>,
    next: Turn,
}

impl Queue<'_> {
    /// Fills `batch`, which a stream ends. The first batches are small, so that a few files still
    /// go to several threads.
    fn take(&mut self, batch: &mut Vec<Input>) -> Turn {
        let turn = self.next;
        self.next.0 += 1;
        for input in self
            .inputs
            .by_ref()
            .take(MAX_BATCH.min(1 + turn.0 / 4) as usize)
        {
            batch.push(input);
            if batch.last().is_some_and(Input::is_stream) {
                break;
            }
        }
        turn
    }
}

fn search_next_batch(
    queue: &Mutex<Queue<'_>>,
    worker: &mut Worker<'_, '_, impl Matcher>,
    batch: &mut Vec<Input>,
) -> ControlFlow<()> {
    batch.clear();
    let Ok(mut queue) = lock_eagerly(queue) else {
        return Break(());
    };
    let turn = queue.take(batch);
    let Some(last) = batch.last() else {
        return Break(());
    };
    // The program that writes a stream may still be writing the files named after it.
    let _held = last.is_stream().then_some(queue);
    worker.search_batch(turn, batch)?;
    Continue(())
}

/// A matcher may panic, and the other threads must not wait for its thread.
struct AbandonOnPanic<'a, 'c>(&'a Sequencer<'c>);

impl Drop for AbandonOnPanic<'_, '_> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.abandon();
        }
    }
}
