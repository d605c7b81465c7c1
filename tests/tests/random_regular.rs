//! Random regular patterns against the regex crate.

mod harness;

use harness::{Entry, table};
use regex_aot_core::plan::{Engine, Optimisation};
use regex_aot_test_support::{Report, generate};

table!(REGULAR: [Entry] = "random-regular");

#[test]
fn regular_patterns_agree_with_the_regex_crate() {
    let mut report = Report::default();
    for entry in REGULAR {
        report.begin(entry.describe());
        entry.check_regular(&generate::regular(entry.key).haystacks, &mut report);
    }
    report.finish();
}

#[test]
fn the_generator_knows_every_word_of_a_tuning() {
    let mut generated = [&generate::ENGINES[..], generate::SWITCHES].concat();
    let engines = Engine::WORDS.iter().map(|word| word.0);
    let mut known = Vec::from_iter(engines.chain(Optimisation::WORDS.iter().map(|word| word.0)));
    generated.sort_unstable();
    known.sort_unstable();
    assert_eq!(generated, known);
}
