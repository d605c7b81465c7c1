//! `\X`, spelt out in other constructs.

use std::sync::LazyLock;

use super::parse;
use crate::syntax::{Haystack, Node};

/// The extended grapheme clusters of Unicode's annex 29, as PCRE2 10.46 has them: nothing extends
/// a flag, and nothing is prepended to a pictograph.
pub(super) fn cluster() -> Node {
    static CLUSTER: LazyLock<Node> = LazyLock::new(|| {
        let kinds = |names: &str| {
            let each = names.split(' ').map(|name| format!(r"\p{{gcb={name}}}"));
            format!("[{}]", String::from_iter(each))
        };
        let [control, prepend, extend, marks, half] =
            ["CR LF CN", "PP", "EX", "EX SM ZWJ", "RI"].map(kinds);
        let [l, v, t, lv, lvt] = ["L", "V", "T", "LV", "LVT"].map(kinds);
        let picture = r"\p{Extended_Pictographic}";
        let plain = format!("[^{control}{prepend}{marks}{half}{l}{v}{t}{lv}{lvt}{picture}]");
        let hangul = format!("{l}*(?:[{v}{lv}]{v}*|{lvt}){t}*|{l}+|{t}+");
        // Flags pair off from the start of their run, wherever the match began.
        let flag = format!(r"{half}(?:(?={half})(?<!(?:\A|[^{half}])(?:{half}{half})+){half})?");
        let source = format!(
            r"(?x) (?> {plain} {marks}* | \r\n | {control} | {marks}+ | (?:{hangul}) {marks}* | {flag}
                 | {picture} (?: {extend}* \u200D {picture} )* {marks}*
                 | {prepend}+ (?: {flag} | (?:{plain}|{hangul})? {marks}* ) )"
        );
        let pattern = parse(&source, Haystack::Text);
        pattern.expect("a built-in pattern").root
    });
    CLUSTER.clone()
}
