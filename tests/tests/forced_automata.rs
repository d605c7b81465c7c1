//! The regular cases on the engines that read the haystack once.

mod harness;

use harness::{Entry, check_corpus, table};

table!(DFA: [Entry] = "corpus-dfa");
table!(LAZY: [Entry] = "corpus-lazy");

#[test]
fn dfa_agrees_with_the_corpus() {
    check_corpus(DFA);
}

#[test]
fn the_lazy_dfa_agrees_with_the_corpus() {
    check_corpus(LAZY);
}
