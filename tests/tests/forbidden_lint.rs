//! The macros that `allow` a lint, in a crate that forbids it.

#![forbid(long_running_const_eval, non_local_definitions)]

use regex_aot::{is_match, pattern};

pattern!(pub LETTER = "[a-z]");
const _: () = assert!(is_match!(LETTER!(), "a"));

const NAME: &str = " ab ";
const _: () = assert!(is_match!("a", "a") && is_match!("^ab$", NAME.trim_ascii()));
const _: () = assert!(is_match!("b", NAME) && is_match!("^0", env!("CARGO_PKG_VERSION")));
const _: () = assert!(is_match!("^ab$", str::trim_ascii(NAME)));
const _: () = assert!(!is_match!("[01]*1[01]{22}x", NAME));

/// 30,000 letters of two and three bytes, which a step for each would take past rustc's limit.
const PAIRS: &[[u8; 5]] = &[*b"\xD1\x8F\xE8\xAA\x9E"; 15_000];
const LETTERS: &str = match str::from_utf8(PAIRS.as_flattened()) {
    Ok(text) => text,
    Err(_) => unreachable!(),
};
const _: () = assert!(is_match!(r"^[\p{Cyrillic}\p{Han}]+$", LETTERS));

#[test]
fn is_match_takes_any_text_at_run_time() {
    let text = "1".repeat(30) + "x";
    assert!(!is_match!("b", &text));
    assert!(is_match!("[01]*1[01]{22}x", String::as_str(&text)));
}
