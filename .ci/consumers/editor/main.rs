//! Relative paths for rust-analyzer. Two folders have a `pattern.re`, with different groups.

mod one;
mod two;

use regex_aot::{captures, pattern, regex};

pattern!(PORT = include_str!("two/pattern.re"));

fn main() {
    let _: bool = regex!(include_str!("one/pattern.re")).is_match("a");
    let _: Option<(&str, &str, Option<&str>)> = captures!(PORT!(), ":80");
    // The only fault. An editor that had lost the types would miss it.
    let _: u8 = regex!(include_str!("one/pattern.re")).is_match("a");
}
