//! Checks compiled patterns against the corpus.

use std::io::Write;
use std::sync::OnceLock;

use regex_aot_test_support::cases::{self, Case};
use regex_aot_test_support::generate::{Rng, padded};
use regex_aot_test_support::{Expected, Report};

use super::Entry;

/// Every case. A table's keys are indices into it.
pub fn corpus() -> &'static [Case] {
    static CORPUS: OnceLock<Vec<Case>> = OnceLock::new();
    CORPUS.get_or_init(|| {
        if cases::shared_folder().is_none() {
            // Not `eprintln!`, which the test runner hides when a test passes.
            let notice = b"skipped the cases of ../shared/conformance: the folder is absent\n";
            std::io::stderr()
                .write_all(notice)
                .expect("standard error is open");
        }
        cases::load()
    })
}

/// The haystacks of a case, each also padded in two ways so that it straddles a vector block.
pub fn example_haystacks(case: &Case, seed: u64) -> Vec<Vec<u8>> {
    let rng = &mut Rng::with_seed(seed);
    // PCRE2 reads an irregular pattern in its own dialect, whose POSIX classes go beyond ASCII.
    let fillers = [" ", if case.regular { "ж" } else { "~" }];
    let mut haystacks = Vec::new();
    for example in &case.examples {
        haystacks.push(example.haystack.clone());
        haystacks.extend(fillers.map(|filler| padded(&example.haystack, filler, rng)));
    }
    haystacks
}

/// Checks each entry against the recorded answers, and against an oracle on padded haystacks.
#[track_caller]
pub fn check_corpus(entries: &[Entry]) {
    let mut report = Report::default();
    for entry in entries {
        let case = corpus().get(entry.key as usize);
        let case = case.filter(|case| case.pattern == entry.regex.pattern());
        let case = case.expect("the corpus changed: run `cargo clean -p regex-aot-tests`");
        report.begin(format!(
            "{} from {:?}",
            entry.describe(),
            case.examples[0].name
        ));

        if !(case.regular && entry.follows_pcre2()) {
            for example in &case.examples {
                if let Some(matches) = example.matches.clone() {
                    entry.check(
                        Some(Expected::given(&example.haystack, matches)),
                        &mut report,
                    );
                }
            }
        }

        let haystacks = example_haystacks(case, entry.key);
        if case.regular {
            entry.check_regular(&haystacks, &mut report);
            continue;
        }
        let oracle = case.oracle();
        for haystack in &haystacks {
            let answers = |oracle| Expected::from_start(oracle, haystack);
            entry.check(oracle.as_deref().and_then(answers), &mut report);
        }
    }
    report.finish();
}
