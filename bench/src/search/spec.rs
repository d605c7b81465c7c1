//! What is searched for, and what is made of the matches.

use std::fmt;

/// What a workload computes. `runner!` has the loop for each.
#[derive(Clone, Debug, PartialEq)]
pub enum Model {
    Count,
    CountSpans,
    CountCaptures,
    Grep,
    GrepCaptures,
    IsMatch,
    Which,
    GrepWhich,
    Tokens {
        language: String,
        skip: Option<String>,
    },
    Loop,
    LoopCaptures,
    Captures,
    Split,
    Replace {
        with: String,
    },
    Stream {
        chunk: usize,
    },
    /// All matches, in the way that the input names.
    Pieces,
}

/// The model's name in a definition.
impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Model::Replace { .. } => "replace",
            Model::Tokens { .. } => "tokens",
            Model::Stream { .. } => "stream",
            Model::Pieces => "pieces",
            _ => {
                PLAIN_MODELS
                    .iter()
                    .find(|(_, model)| model == self)
                    .ok_or(fmt::Error)?
                    .0
            }
        })
    }
}

/// The models without a parameter.
pub const PLAIN_MODELS: [(&str, Model); 12] = [
    ("count", Model::Count),
    ("count-spans", Model::CountSpans),
    ("count-captures", Model::CountCaptures),
    ("grep", Model::Grep),
    ("grep-captures", Model::GrepCaptures),
    ("is-match", Model::IsMatch),
    ("which", Model::Which),
    ("grep-which", Model::GrepWhich),
    ("loop", Model::Loop),
    ("loop-captures", Model::LoopCaptures),
    ("captures", Model::Captures),
    ("split", Model::Split),
];

/// Patterns with their flags written in, in the regex crate's syntax.
#[derive(PartialEq)]
pub enum Patterns {
    One(String),
    Set(Vec<String>),
}

/// All that an engine needs to make a runner.
pub struct Search {
    pub model: Model,
    pub patterns: Patterns,
    /// Whether the haystack is searched as `&str`, and not as bytes.
    pub unicode: bool,
}
