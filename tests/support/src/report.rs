//! Collects failures, so that one run shows several.

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

const FAILURES_SHOWN: usize = 25;

/// The checks of one test. Only the first failure of each subject is kept.
#[derive(Default)]
pub struct Report {
    subject: String,
    subject_failed: bool,
    subjects: usize,
    checks: usize,
    skipped: usize,
    failures: Vec<String>,
}

impl Report {
    /// Names the pattern that the following checks are about.
    pub fn begin(&mut self, subject: String) {
        self.subject = subject;
        self.subject_failed = false;
        self.subjects += 1;
    }

    /// Notes a haystack that an oracle or the subject gave up on.
    pub fn skip(&mut self) {
        self.skipped += 1;
    }

    /// Fails the subject if `run` panics or returns anything but `want`.
    pub fn check<T: PartialEq + Debug>(
        &mut self,
        operation: std::fmt::Arguments<'_>,
        haystack: &[u8],
        want: &T,
        run: impl FnOnce() -> T,
    ) {
        if self.subject_failed {
            return;
        }
        self.checks += 1;
        let got = match catch_unwind(AssertUnwindSafe(run)) {
            Ok(got) if got == *want => return,
            Ok(got) => format!("{got:?}"),
            Err(_) => "a panic".to_owned(),
        };
        let haystack = match str::from_utf8(haystack) {
            Ok(text) => format!("{text:?}"),
            Err(_) => format!("b\"{}\"", haystack.escape_ascii()),
        };
        self.subject_failed = true;
        self.failures.push(format!(
            "{}\n  {operation}\n  haystack {haystack}\n  got  {got}\n  want {want:?}",
            self.subject
        ));
    }

    /// Panics with the shortest failures if there were any, or if too little was checked.
    #[track_caller]
    pub fn finish(mut self) {
        let failed = self.failures.len();
        self.failures.sort_by_key(String::len);
        self.failures.truncate(FAILURES_SHOWN);
        assert!(
            failed == 0,
            "{failed} of {} patterns failed. The shortest failures:\n\n{}\n",
            self.subjects,
            self.failures.join("\n\n")
        );
        let summary = format!(
            "{} patterns, {} checks, {} haystacks given up",
            self.subjects, self.checks, self.skipped
        );
        assert!(self.checks > self.skipped, "too few checks: {summary}");
        println!("{summary}");
    }
}
