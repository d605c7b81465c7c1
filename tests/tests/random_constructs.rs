//! Random patterns with calls, branch reset, verbs, `\G`, `\X` and class escapes, against PCRE2.

mod harness;

use harness::{Entry, table};
use regex_aot_test_support::oracle::Pcre2;
use regex_aot_test_support::{Expected, Report, generate};

table!(CONSTRUCTS: [Entry] = "random-constructs");

#[test]
fn constructs_agree_with_pcre2() {
    let mut report = Report::default();
    for entry in CONSTRUCTS {
        report.begin(entry.describe());
        let generated = generate::with_constructs(entry.key);
        let oracle = Pcre2::new(&generated.pattern).unwrap();
        for haystack in &generated.haystacks {
            entry.check(Expected::from_every_offset(&oracle, haystack), &mut report);
        }
    }
    report.finish();
}
