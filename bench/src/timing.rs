//! Times several engines on one job, so that a change in the machine's load falls on all alike.

use std::time::{Duration, Instant};

use anyhow::Result;

/// A job that can be timed.
pub trait Task {
    /// The mean seconds of `repeats` runs.
    fn sample(&mut self, repeats: u32) -> f64;
}

impl<F: FnMut()> Task for F {
    fn sample(&mut self, repeats: u32) -> f64 {
        let start = Instant::now();
        for _ in 0..repeats {
            self();
        }
        start.elapsed().as_secs_f64() / f64::from(repeats)
    }
}

/// How long to measure.
#[derive(Clone, Copy)]
pub struct Effort {
    /// A shorter job is repeated within a sample, to be well above the clock's cost and resolution.
    pub shortest_sample: Duration,
    pub fewest_rounds: usize,
    /// Rounds go on at least this long.
    pub least_time: Duration,
}

impl Effort {
    pub const FULL: Effort = Effort {
        shortest_sample: Duration::from_millis(2),
        fewest_rounds: 5,
        least_time: Duration::from_millis(300),
    };
    pub const QUICK: Effort = Effort {
        shortest_sample: Duration::from_millis(1),
        fewest_rounds: 1,
        least_time: Duration::from_millis(30),
    };
}

/// [`medians`] of the tasks that could be set up. Errors pass through.
pub fn interleave(mut tasks: Vec<Result<impl Task>>, quick: bool) -> Vec<Result<f64>> {
    let effort = if quick { Effort::QUICK } else { Effort::FULL };
    let mut medians = medians(tasks.iter_mut().flatten(), effort).into_iter();
    let mut next = |_| medians.next().expect("each task that ran has a median");
    tasks.into_iter().map(|task| task.map(&mut next)).collect()
}

/// The median seconds of each task, from rounds in which the tasks take turns.
pub fn medians<'t, T: Task + 't>(
    tasks: impl IntoIterator<Item = &'t mut T>,
    effort: Effort,
) -> Vec<f64> {
    let mut live: Vec<_> = tasks
        .into_iter()
        .map(|task| (calibrate(task, effort), task, Vec::new()))
        .collect();
    let start = Instant::now();
    let mut round = 0;
    while !live.is_empty() && (round < effort.fewest_rounds || start.elapsed() < effort.least_time)
    {
        // Each round starts with another task, so that none always goes first.
        for turn in 0..live.len() {
            let index = (round + turn) % live.len();
            let (repeats, task, samples) = &mut live[index];
            samples.push(task.sample(*repeats));
        }
        round += 1;
    }
    live.into_iter()
        .map(|(_, _, samples)| median(samples))
        .collect()
}

/// Warms a task up, and gives the number of its runs that fill a sample.
fn calibrate(task: &mut impl Task, effort: Effort) -> u32 {
    // A first run can be far slower than the rest: it fills caches and lazy automata.
    task.sample(1);
    let shortest = effort.shortest_sample.as_secs_f64();
    let mut repeats = 1;
    loop {
        let seconds = task.sample(repeats);
        if seconds * f64::from(repeats) >= shortest / 8.0 {
            return (shortest / seconds).ceil() as u32;
        }
        repeats *= 4;
    }
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    (samples[(samples.len() - 1) / 2] + samples[samples.len() / 2]) / 2.0
}

pub fn megabytes_per_second(bytes: usize, seconds: f64) -> f64 {
    bytes as f64 / 1e6 / seconds
}
