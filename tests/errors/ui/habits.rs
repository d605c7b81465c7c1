//! What users of other crates write first.

use regex_aot::{regex, regex_match, regex_search, regex_set};

const WORD: &str = r"\w+";

fn main() {
    let line = String::new();
    regex!(WORD);
    regex!(&line);
    regex!(format!("{line}+"));
    regex!("a"i);
    regex!("a"Bx);
    regex_match!(&line, { "a" => 1, other => other.len() });
    regex_match!(&line, { WORD => 1, _ => 0 });
    regex_search!(&line, { "a" => 1, "ba+" => 2, _ => 0 });
    regex_search!(&line, { "a" => 1, _ if line.is_empty() => 0 });
    regex_search!(&line, "a" => 1);
    regex_set!([#[inline] "a"]);
}
