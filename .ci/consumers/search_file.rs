//! Prints the dates in a file, each after its line number.

#![forbid(unsafe_code)]
#![deny(warnings)]

use regex_aot::{Regex, regex};

static DATE: &Regex = regex!(r"\b(\d{4})-(\d{2})-(\d{2})\b");

fn main() -> std::io::Result<()> {
    let path = std::env::args().nth(1).expect("a path");
    for (line, number) in std::fs::read_to_string(path)?.lines().zip(1..) {
        for date in DATE.captures_iter(line) {
            println!("{number}: {}/{}/{}", &date[3], &date[2], &date[1]);
        }
    }
    Ok(())
}
