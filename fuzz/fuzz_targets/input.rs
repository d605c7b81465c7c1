//! The form of an input: two bytes of settings, and then text in two parts.

use regex_aot_core::syntax::Haystack;
use regex_aot_core::{Options, Tuning};

/// How many of [`Tuning::WORDS`] name an engine.
const ENGINES: usize = 5;

pub struct Input<'a> {
    pub haystack: Haystack,
    pub options: Options,
    pub pattern: &'a str,
    /// What follows the first NUL.
    pub rest: &'a [u8],
}

impl Input<'_> {
    pub fn new(data: &[u8]) -> Option<Input<'_>> {
        let (&[choices, switches], text) = data.split_first_chunk()?;
        let (engines, switch_words) = Tuning::WORDS.split_at(ENGINES);
        let mut words = Vec::from_iter(engines.get(usize::from(choices % 8)).copied());
        let numbered = switch_words.iter().enumerate();
        words.extend(numbered.filter_map(|(bit, word)| (switches >> bit & 1 != 0).then_some(word)));
        let mut parts = text.splitn(2, |&byte| byte == 0);
        Some(Input {
            haystack: [Haystack::Text, Haystack::Bytes][usize::from(choices & 8 != 0)],
            options: Options {
                lines: choices & 16 != 0,
                alloc: choices & 32 == 0,
                tuning: words.join(" ").parse().unwrap(),
            },
            pattern: str::from_utf8(parts.next()?).ok()?,
            rest: parts.next().unwrap_or_default(),
        })
    }
}
