//! The macros in a crate of edition 2015, where a path with a leading `::` starts from the crate's root.

#![deny(warnings)]

#[macro_use]
extern crate regex_aot;

mod settings {
    use regex_aot::FromMatch;

    pattern!(pub NUMBER = r"(?<number>\d+)");

    #[derive(FromMatch)]
    #[regex(skip = " ")]
    pub enum Setting {
        #[regex(concat!("level", NUMBER!(), "?"))]
        Level {
            #[regex(default)]
            number: u8,
        },
    }
}

use regex_aot::FromMatch;
use settings::{NUMBER, Setting};

fn main() {
    let levels = Setting::lex("level7 level").map(|setting| match setting.unwrap() {
        Setting::Level { number } => number,
    });
    assert!(levels.eq(vec![7, 0]));
    assert!(regex!("a+").is_match("a") && is_match!("b", "b"));
    assert!(regex_set!(["c", "d"]).matches("d").matched(1));
    assert_eq!(stream!("^$").finish(), Some(0));
    assert_eq!(captures!(NUMBER!(), "4px"), Some(("4", "4")));
    assert_eq!(regex_match!("4", { NUMBER!() => number, _ => "" }), "4");
}
