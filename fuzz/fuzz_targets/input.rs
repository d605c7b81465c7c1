//! The form of an input: three bytes of settings, and then text in two parts.

use regex_aot_core::Options;
use regex_aot_core::plan::{Engine, Optimisation};
use regex_aot_core::syntax::Haystack;

pub struct Input<'a> {
    pub haystack: Haystack,
    pub options: Options,
    pub pattern: &'a str,
    /// What follows the first NUL.
    pub rest: &'a [u8],
}

impl Input<'_> {
    pub fn new(data: &[u8]) -> Option<Input<'_>> {
        let (&[choices, one, other], text) = data.split_first_chunk()?;
        let engine = Engine::WORDS
            .get(usize::from(choices % 8))
            .map(|word| word.0);
        let off = [one, other].map(|index| Optimisation::WORDS.get(usize::from(index % 64)));
        let words = Vec::from_iter(
            engine
                .into_iter()
                .chain(off.iter().flatten().map(|word| word.0)),
        );
        let mut parts = text.splitn(2, |&byte| byte == 0);
        Some(Input {
            haystack: [Haystack::Text, Haystack::Bytes][usize::from(choices & 8 != 0)],
            options: Options {
                lines: choices & 16 != 0,
                alloc: choices & 32 == 0,
                cache_lasts: true,
                outlines: choices & 32 == 0,
                interpreted: choices & 64 != 0,
                tuning: words.join(" ").parse().unwrap(),
            },
            pattern: str::from_utf8(parts.next()?).ok()?,
            rest: parts.next().unwrap_or_default(),
        })
    }
}
