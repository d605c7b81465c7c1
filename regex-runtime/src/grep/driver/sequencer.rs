//! Putting the output of several threads in order.
//!
//! Each batch of inputs has a turn. The thread whose turn it is writes straight to the console.
//! The others leave their output here and carry on, until too much is waiting. The thread with the
//! turn never waits for them, so the run always advances.

use std::collections::VecDeque;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, LockResult, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::vec::Vec;

use super::console::{Console, Transcript};

/// The bytes of output that may wait for their turn.
const BACKLOG: usize = 8 << 20;
/// About the time that it takes to list a directory, or to write a piece of output.
const SPIN: Duration = Duration::from_micros(200);

/// A batch's place in the output.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Turn(pub u64);

/// Whether a batch has more output to come.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Batch {
    #[default]
    Continues,
    Ends,
}

pub(super) struct Sequencer<'a> {
    state: Mutex<State<'a>>,
    advanced: Condvar,
    is_over: AtomicBool,
    has_doubted_encoding: AtomicBool,
}

struct State<'a> {
    console: Console<'a>,
    turn: Turn,
    /// The output of the turns after `turn`.
    early: VecDeque<(Vec<Transcript>, Batch)>,
    backlog: usize,
    /// The threads in `wait`. Waking none still costs a system call.
    waiting: usize,
}

impl<'a> Sequencer<'a> {
    pub fn new(console: Console<'a>) -> Sequencer<'a> {
        Sequencer {
            state: Mutex::new(State {
                console,
                turn: Turn::default(),
                early: VecDeque::new(),
                backlog: 0,
                waiting: 0,
            }),
            advanced: Condvar::new(),
            is_over: AtomicBool::new(false),
            has_doubted_encoding: AtomicBool::new(false),
        }
    }

    /// Takes the next output of a batch. Breaks if the run is over.
    pub fn submit(&self, turn: Turn, transcript: &Transcript, batch: Batch) -> ControlFlow<()> {
        let size = transcript.size();
        let mut state = self.wait(|state| state.turn == turn || state.backlog + size <= BACKLOG)?;
        if state.turn != turn {
            state.hold(turn, transcript, batch);
            return Continue(());
        }
        let flow = state.play(transcript, batch);
        self.is_over.store(flow.is_break(), Relaxed);
        if state.console.notes.doubts_encoding() {
            self.has_doubted_encoding.store(true, Relaxed);
        }
        if state.waiting > 0 && (batch == Batch::Ends || flow.is_break()) {
            self.advanced.notify_all();
        }
        flow
    }

    /// Waits until all earlier output is written. Breaks if the run is over.
    pub fn await_turn(&self, turn: Turn) -> ControlFlow<()> {
        drop(self.wait(|state| state.turn == turn)?);
        Continue(())
    }

    pub fn is_over(&self) -> bool {
        self.is_over.load(Relaxed)
    }

    /// Whether the warning about invalid UTF-8 has been given.
    pub fn has_doubted_encoding(&self) -> bool {
        self.has_doubted_encoding.load(Relaxed)
    }

    /// Ends the run, so that no thread waits for a turn that will not come.
    pub fn abandon(&self) {
        let _state = self.state.lock();
        self.is_over.store(true, Relaxed);
        self.advanced.notify_all();
    }

    pub fn into_console(self) -> Console<'a> {
        let state = self.state.into_inner();
        state.unwrap_or_else(PoisonError::into_inner).console
    }

    fn wait(
        &self,
        is_ready: impl Fn(&State<'a>) -> bool,
    ) -> ControlFlow<(), MutexGuard<'_, State<'a>>> {
        let Ok(mut state) = lock_eagerly(&self.state) else {
            return Break(());
        };
        state.waiting += 1;
        let waits = |state: &mut State<'a>| !self.is_over() && !is_ready(state);
        match self.advanced.wait_while(state, waits) {
            Ok(mut state) if !self.is_over() => {
                state.waiting -= 1;
                Continue(state)
            }
            _ => Break(()),
        }
    }
}

/// Takes a lock that others hold for a few system calls. That is longer than a mutex spins, but
/// shorter than it takes to put a thread to sleep and wake it.
pub(super) fn lock_eagerly<T>(mutex: &Mutex<T>) -> LockResult<MutexGuard<'_, T>> {
    let start = Instant::now();
    while start.elapsed() < SPIN {
        match mutex.try_lock() {
            Ok(guard) => return Ok(guard),
            // Yielding would give a whole time slice away on a loaded machine.
            Err(_) => std::hint::spin_loop(),
        }
    }
    mutex.lock()
}

impl State<'_> {
    fn hold(&mut self, turn: Turn, transcript: &Transcript, batch: Batch) {
        let index = (turn.0 - self.turn.0 - 1) as usize;
        if self.early.len() <= index {
            self.early.resize_with(index + 1, Default::default);
        }
        self.early[index].0.push(transcript.clone());
        self.early[index].1 = batch;
        self.backlog += transcript.size();
    }

    /// Plays `transcript`, and all that was waiting for it.
    fn play(&mut self, transcript: &Transcript, mut batch: Batch) -> ControlFlow<()> {
        self.console.play(transcript)?;
        while batch == Batch::Ends {
            self.turn.0 += 1;
            let transcripts;
            (transcripts, batch) = self.early.pop_front().unwrap_or_default();
            for transcript in transcripts {
                self.backlog -= transcript.size();
                self.console.play(&transcript)?;
            }
        }
        Continue(())
    }
}
