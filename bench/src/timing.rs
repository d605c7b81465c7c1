//! Times several engines on one job, so that a change in the machine's load falls on all alike.

use std::time::{Duration, Instant};

use anyhow::Result;

/// A shorter job is repeated within a sample, to be well above the clock's cost and resolution.
const SHORTEST_SAMPLE: f64 = 0.002;

/// The median seconds of each task, from rounds in which the tasks take turns. Errors pass through.
pub fn interleave(mut tasks: Vec<Result<impl FnMut()>>, quick: bool) -> Vec<Result<f64>> {
    let (fewest_rounds, budget) = if quick { (1, 60) } else { (5, 300) };
    let mut live: Vec<_> = tasks
        .iter_mut()
        .flatten()
        .map(|task| (calibrate(task), task, Vec::new()))
        .collect();
    let start = Instant::now();
    let mut round = 0;
    while !live.is_empty()
        && (round < fewest_rounds || start.elapsed() < Duration::from_millis(budget))
    {
        // Each round starts with another task, so that none always goes first.
        for turn in 0..live.len() {
            let index = (round + turn) % live.len();
            let (repeats, task, samples) = &mut live[index];
            samples.push(sample(task, *repeats));
        }
        round += 1;
    }
    let medians: Vec<_> = live
        .into_iter()
        .map(|(_, _, samples)| median(samples))
        .collect();
    let mut medians = medians.into_iter();
    let mut next = |_| medians.next().expect("each task that ran has a median");
    tasks.into_iter().map(|task| task.map(&mut next)).collect()
}

/// Warms a task up, and gives the number of its runs that fill a sample.
pub fn calibrate(task: &mut impl FnMut()) -> u32 {
    // A first run can be far slower than the rest: it fills caches and lazy automata.
    task();
    let mut repeats = 1;
    while sample(task, repeats) * f64::from(repeats) < SHORTEST_SAMPLE {
        repeats *= 2;
    }
    repeats
}

/// The mean seconds of `repeats` runs.
pub fn sample(task: &mut impl FnMut(), repeats: u32) -> f64 {
    let start = Instant::now();
    for _ in 0..repeats {
        task();
    }
    start.elapsed().as_secs_f64() / f64::from(repeats)
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    (samples[(samples.len() - 1) / 2] + samples[samples.len() / 2]) / 2.0
}

pub fn megabytes_per_second(bytes: usize, seconds: f64) -> f64 {
    bytes as f64 / 1e6 / seconds
}
