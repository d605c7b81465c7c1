//! Joins a file and a fragment of another crate, and prints the port of a text that matches.

#![deny(warnings)]

use consumer::net::PORT;

regex_aot::pattern!(SUFFIX = include_str!("suffix.re"));

fn main() {
    let port = regex_aot::regex_match!("b:80/", {
        concat!(include_str!("host.re"), PORT!(), SUFFIX!()) => port,
        _ => "no match",
    });
    println!("{port}");
}
