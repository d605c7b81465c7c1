//! The regular cases on the engines that try one start at a time.

mod harness;

use harness::{Entry, check_corpus, table};

table!(DIRECT: [Entry] = "corpus-direct");
table!(ATTEMPT_DFA: [Entry] = "corpus-attempt-dfa");

#[test]
fn direct_code_agrees_with_the_corpus() {
    check_corpus(DIRECT);
}

#[test]
fn attempt_dfa_agrees_with_the_corpus() {
    check_corpus(ATTEMPT_DFA);
}
