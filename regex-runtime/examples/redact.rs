//! Copies standard input to standard output, without its secrets.
//!
//! ```sh
//! cargo run --release --example redact < server.log
//! ```

use std::io::{self, ErrorKind};
use std::process::ExitCode;

use regex_aot::bytes::{Captures, RegexSet, regex_set};

/// A group named `keep` is copied, and the rest of a match is hidden.
static RULES: &RegexSet = regex_set!([
    r"\bgh[pousr]_[A-Za-z0-9]{36,}",
    r"\b(?:AKIA|ASIA)[A-Z0-9]{16}\b",
    r"(?i)(?<keep>\bbearer )[\w.~+/-]{16,}=*",
    r#"(?i)(?<keep>\b(?:password|secret|token)["']?[ \t]*[=:][ \t]*)\S+"#,
    r"(?s-u)-----BEGIN [A-Z ]*PRIVATE KEY-----.*?(?:-----END [A-Z ]*PRIVATE KEY-----|\z)",
]);

fn main() -> ExitCode {
    let hide = |_: usize, captures: &Captures| {
        let kept = captures.name("keep").map_or(&b""[..], |own| own.as_bytes());
        [kept, b"[redacted]"].concat()
    };
    match RULES.stream_replace_all(io::stdin().lock(), io::stdout().lock(), hide) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            eprintln!("redact: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
