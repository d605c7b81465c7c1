//! Fragments, guards, `#[cfg]`, field attributes and the lexer, without the prelude and among names
//! that shadow ours.

#![forbid(unsafe_code, unreachable_pub, deprecated)]
#![deny(warnings, clippy::pedantic)]
#![no_implicit_prelude]

use ::regex_aot as patterns;

#[allow(
    dead_code,
    unused_macros,
    nonstandard_style,
    reason = "these exist to get in the way"
)]
mod names {
    macro_rules! shadow {
        (types $($name:ident)*) => { $(pub(crate) struct $name;)* };
        (constants $($name:ident)*) => { $(pub(crate) const $name: () = ();)* };
    }
    shadow!(types Option Some None Result Ok Err Default Rules Lexicon Lexeme usize u8 str bool);
    shadow!(constants at start end text groups found candidates rule offsets KEYWORDS);
    pub(crate) mod core {}
    pub(crate) mod generated {}
}
#[allow(unused_imports, clippy::wildcard_imports, reason = "as above")]
use names::*;

patterns::pattern!(WORD = r"(?<word>[a-z]+)");
patterns::pattern!(ADDRESS = include_str!("fragments/address.re"));

fn count(digits: &::std::primitive::str) -> ::std::result::Result<::std::primitive::usize, ()> {
    digits.len().checked_sub(1).ok_or(())
}

#[derive(patterns::FromMatch)]
#[regex(crate = patterns, skip = " ")]
enum Token<'h> {
    #[regex("if|in")]
    Keyword,
    #[regex(WORD!())]
    Word { word: &'h ::std::primitive::str },
    #[regex(r"#(\d+)?\b(?=\s)")]
    Count(#[regex(default, with = count)] ::std::primitive::usize),
}

#[test]
fn the_macros_work() {
    let mut tokens = Token::lex("in ink #123 ");
    let mut next = || ::std::iter::Iterator::next(&mut tokens).unwrap().unwrap();
    ::std::assert!(::std::matches!(next(), Token::Keyword));
    ::std::assert!(::std::matches!(next(), Token::Word { word: "ink" }));
    ::std::assert!(::std::matches!(next(), Token::Count(2)));

    let chosen = patterns::regex_search!("a:80", {
        #[cfg(test)]
        WORD!() if word.len() > 1 => word,
        ADDRESS!() => port,
        _ => "",
    });
    ::std::assert_eq!(chosen, "80");
    let words = patterns::bytes::captures_iter!(WORD!(), b"a b");
    ::std::assert_eq!(::std::iter::Iterator::count(words), 2);
}
