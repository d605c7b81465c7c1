//! The lazy DFA's cache: small, full, and shared by many threads. Its size is the whole program's, so these
//! tests are a binary of their own, and take turns.

#[allow(dead_code, reason = "the interpreter's tests use the rest")]
#[path = "interpreter/subject.rs"]
mod subject;

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use regex_aot_engine::account::WORK;
use regex_aot_engine::prelude::limit_cache;
use regex_aot_test_support::generate::{self, Rng};
use regex_aot_test_support::oracle::RegexCrate;
use regex_aot_test_support::{Expected, Kind, Report, Searcher};
use subject::{Subject, options, with_subject};

const THREADS: u64 = 8;
/// Its DFA has a million states.
const BLOW_UP: &str = "[01]*1[01]{19}x";

fn take_turn(words: u32) -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    limit_cache(words);
    turn
}

fn in_threads(task: impl Fn(u64) + Sync) {
    let task = &task;
    thread::scope(|scope| (0..THREADS).for_each(|thread| _ = scope.spawn(move || task(thread))));
}

fn bits(seed: u64, len: usize, x_one_in: usize) -> Vec<u8> {
    let mut rng = Rng::with_seed(seed);
    let byte = |_| {
        if rng.usize(..x_one_in) == 0 {
            b'x'
        } else {
            rng.u8(b'0'..=b'1')
        }
    };
    (0..len).map(byte).collect()
}

fn work_of_a_miss(subject: &Subject<'_>, text: &[u8]) -> usize {
    let before = WORK.get();
    assert_eq!(subject.find_at(text, 0), None);
    (WORK.get() - before) as usize
}

#[test]
fn threads_that_keep_filling_it_agree_with_the_regex_crate() {
    // Too little for any state, enough for a few, and enough for most patterns.
    for words in [1, 100, 3000] {
        let _turn = take_turn(words);
        in_threads(|thread| {
            let mut report = Report::default();
            // Each two threads have the same patterns.
            for seed in (0..40).map(|index| u64::from(words) * 1000 + thread / 2 * 100 + index) {
                let generate::Generated {
                    pattern,
                    kind,
                    haystacks,
                } = generate::regular(seed);
                report.begin(format!(
                    "pattern {pattern:?} ({kind:?}, seed {seed}, {words} words)"
                ));
                let oracle = RegexCrate::new(&pattern, kind);
                with_subject(&pattern, kind, &options("lazy no-prefilter"), |subject| {
                    for expected in haystacks
                        .iter()
                        .filter_map(|own| Expected::from_start(&oracle, own))
                    {
                        expected.check(subject, "", &mut report);
                    }
                });
            }
            report.finish();
        });
    }
}

#[test]
fn long_searches_outlast_the_states_that_other_threads_forget() {
    let _turn = take_turn(20_000);
    in_threads(|thread| {
        // The even threads have few states and read far on known edges, while the odd ones fill the cache.
        let source = ["1[01]{3}x", BLOW_UP][thread as usize % 2];
        let text = bits(thread, [1_500_000, 60_000][thread as usize % 2], 5000);
        let (mut report, oracle) = (Report::default(), RegexCrate::new(source, Kind::Bytes));
        report.begin(format!("pattern {source:?}, seed {thread}"));
        with_subject(
            source,
            Kind::Bytes,
            &options("lazy no-prefilter"),
            |subject| {
                Expected::from_start(&oracle, &text)
                    .unwrap()
                    .check(subject, "", &mut report);
            },
        );
        report.finish();
    });
}

#[test]
fn states_last_between_searches_and_come_back_after_a_hostile_text() {
    let _turn = take_turn(20_000);
    let (usual, hostile) = (b"0010111 ".repeat(100), bits(1, 100_000, usize::MAX));
    with_subject(
        BLOW_UP,
        Kind::Bytes,
        &options("lazy no-prefilter"),
        |subject| {
            for _ in 0..2 {
                assert!(work_of_a_miss(subject, &hostile) > 10 * hostile.len());
                // The first may find the cache nearly full, and the second then makes its first states anew.
                let works = [(); 3].map(|()| work_of_a_miss(subject, &usual));
                assert!(
                    works[0] > usual.len() && works[2] == usual.len(),
                    "{works:?}"
                );
            }
        },
    );
}
