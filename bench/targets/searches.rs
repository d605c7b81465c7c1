//! The entries of a program of workloads for another target. The generated root has the `ROWS`,
//! each of which makes regex-aot's runner and regex's.

use std::hint::black_box;

use crate::{Input, ROWS};

/// `wasm.mjs` calls these.
#[cfg(target_family = "wasm")]
mod exports {
    use super::*;

    pub struct Job {
        runner: crate::Runner,
        input: Input<'static>,
    }

    #[unsafe(no_mangle)]
    extern "C" fn allocate(len: usize) -> *mut u8 {
        vec![0; len].leak().as_mut_ptr()
    }

    /// # Safety
    /// `allocate(len)` gave `haystack`, and nothing writes to it any more.
    #[unsafe(no_mangle)]
    unsafe extern "C" fn prepare(
        row: usize,
        engine: usize,
        haystack: *const u8,
        len: usize,
    ) -> Box<Job> {
        Box::new(Job {
            runner: ROWS[row][engine](),
            // SAFETY: the caller vouches for the bytes.
            input: Input::new(unsafe { std::slice::from_raw_parts(haystack, len) }),
        })
    }

    #[unsafe(no_mangle)]
    extern "C" fn run(job: &mut Job, repeats: u32) -> usize {
        (0..repeats).fold(0, |_, _| black_box((job.runner)(black_box(&job.input))))
    }
}

#[cfg(target_family = "wasm")]
pub fn main() {}

/// Takes a row's number and a haystack's path, and prints each engine's count. `count.c` counts
/// the instructions between each two requests for the process's id.
#[cfg(not(target_family = "wasm"))]
pub fn main() {
    let [_, row, path] = &Vec::from_iter(std::env::args())[..] else {
        panic!("expected a row's number and a haystack's path");
    };
    let haystack = std::fs::read(path).unwrap();
    let input = Input::new(&haystack);
    for make_runner in ROWS[row.parse::<usize>().unwrap()] {
        let mut runner = make_runner();
        // The first search builds the states of regex's lazy DFA.
        black_box(runner(black_box(&input)));
        black_box(std::process::id());
        let count = black_box(runner(black_box(&input)));
        black_box(std::process::id());
        println!("{count}");
    }
}
