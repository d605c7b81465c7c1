//! The corpus on the backtracker.

mod harness;

use harness::{Entry, check_corpus, table};

table!(REGULAR: [Entry] = "corpus-backtrack");
table!(IRREGULAR: [Entry] = "corpus-plain");

#[test]
fn regular_cases_agree_with_the_dfa_or_on_empty_loops_with_pcre2() {
    check_corpus(REGULAR);
}

#[test]
fn irregular_cases_hold_with_memoization_on_and_optimisations_off() {
    check_corpus(IRREGULAR);
}
