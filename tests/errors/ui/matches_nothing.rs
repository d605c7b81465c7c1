// The warnings become errors, so that the test can see them.
#![deny(warnings)]

use regex_aot::{FromMatch, captures, regex, regex_match, regex_set};

#[derive(FromMatch)]
#[regex("a^b")]
struct Never;

fn main() {
    regex!("a^b").is_match("ab");
    regex_set!(["a", "a^b"]).is_match("ab");
    let _ = captures!("a^b", "ab");
    regex_match!("ab", { "a" => (), "a^b" => (), _ => () });
    let _ = Never::parse("ab");
}
