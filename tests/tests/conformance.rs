//! The whole corpus, with the code that a user gets.

mod harness;

use harness::{Entry, check_corpus, table};

table!(CORPUS: [Entry] = "corpus");

#[test]
fn every_case_has_the_right_matches_and_groups() {
    check_corpus(CORPUS);
}
