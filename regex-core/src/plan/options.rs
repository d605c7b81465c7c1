//! What the caller's build offers, and the switches that let tests force each path.

use std::str::FromStr;

#[derive(Clone, Debug)]
pub struct Options {
    /// The program has a heap.
    pub alloc: bool,
    /// Plan a search for matching lines in a buffer, too.
    pub lines: bool,
    pub tuning: Tuning,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            alloc: true,
            lines: false,
            tuning: Tuning::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    Direct,
    AttemptDfa,
    Dfa,
    Nfa,
    Backtrack,
}

/// Overrides of the planner's choices. No tuning changes an answer, except that the backtracker
/// has its own rule for loops that match nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tuning {
    /// Used wherever it can take the pattern.
    pub engine: Option<Engine>,
    pub no_scan: bool,
    pub no_pivot: bool,
    pub no_rewrite: bool,
    /// Keep every choice, even where no other way could match.
    pub no_shortcuts: bool,
    /// Hand over after the least work, and memoize from the start.
    pub starved: bool,
}

impl Tuning {
    pub const WORDS: [&'static str; 10] = [
        "direct",
        "attempt-dfa",
        "dfa",
        "nfa",
        "backtrack",
        "no-scan",
        "no-pivot",
        "no-rewrite",
        "no-shortcuts",
        "starved",
    ];
}

impl FromStr for Tuning {
    type Err = String;

    fn from_str(words: &str) -> Result<Tuning, String> {
        let mut tuning = Tuning::default();
        for word in words.split_whitespace() {
            match word {
                "direct" => tuning.engine = Some(Engine::Direct),
                "attempt-dfa" => tuning.engine = Some(Engine::AttemptDfa),
                "dfa" => tuning.engine = Some(Engine::Dfa),
                "nfa" => tuning.engine = Some(Engine::Nfa),
                "backtrack" => tuning.engine = Some(Engine::Backtrack),
                "no-scan" => tuning.no_scan = true,
                "no-pivot" => tuning.no_pivot = true,
                "no-rewrite" => tuning.no_rewrite = true,
                "no-shortcuts" => tuning.no_shortcuts = true,
                "starved" => tuning.starved = true,
                _ => {
                    return Err(format!(
                        "`{word}` is not one of {}",
                        Tuning::WORDS.join(", ")
                    ));
                }
            }
        }
        Ok(tuning)
    }
}
