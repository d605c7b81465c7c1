//! What each engine emits for a small pattern.
//!
//! After a deliberate change: `INSTA_UPDATE=always cargo test -p regex-aot-cli --test emitted`.

use regex_aot_core::syntax::{Haystack, parse};
use regex_aot_core::{Options, compile_regex};

/// A table is cut off at this column.
const WIDTH: usize = 100;

fn emitted(source: &str, tuning: &str) -> String {
    let options = Options {
        tuning: tuning.parse().unwrap(),
        ..Options::default()
    };
    let compiled = compile_regex(&parse(source, Haystack::Text).unwrap(), &options).unwrap();
    let code = prettyplease::unparse(&syn::parse_file(&compiled.code).unwrap());
    let cut = |line: &str| match line.split_at_checked(WIDTH) {
        Some((start, _)) => format!("{start}...\n"),
        None => format!("{line}\n"),
    };
    code.lines().map(cut).collect()
}

#[test]
fn each_engine_emits_its_snapshot() {
    insta::assert_snapshot!("direct", emitted("id=([0-9]{1,4});", "direct"));
    insta::assert_snapshot!("dfa", emitted("a(?:bc)+", "dfa no-scan"));
    insta::assert_snapshot!("lazy", emitted("a(?:bc)+", "lazy no-scan"));
    insta::assert_snapshot!("backtrack", emitted("(?:a|ab)+(?!c)", "backtrack no-scan"));
}
