//! The whole corpus, in both forms that a user can get.

mod harness;

use harness::{Entry, check_corpus, table};

table!(CORPUS: [Entry] = "corpus");

table!(TABLES: [Entry] = "corpus-tables");

#[test]
fn every_case_has_the_right_matches_and_groups() {
    check_corpus(CORPUS);
}

#[test]
fn so_has_every_regular_case_as_tables() {
    check_corpus(TABLES);
}
