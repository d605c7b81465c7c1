//! Plans a stream, which `is_match!` uses too.

use regex_aot_engine::STREAM_WORDS;
use regex_aot_engine::dfa::Reports;

use super::engines::MAIN_BUDGET;
use super::lower::{Lowering, Use};
use super::prefilter::Prefilter;
use super::prepare::{for_any_match, prepare};
use super::search::too_large;
use super::{Engine, Optimisation, Options, Tables, starts};
use crate::analysis::matches_nothing;
use crate::automata::{Budget, Dfa, Matches, Start, determinize};
use crate::program::{Program, Recognizer, StreamOperations};
use crate::syntax::{Error, Pattern};

#[derive(Debug)]
pub struct StreamPlan {
    tables: Tables,
    /// Absent past its budget.
    dfa: Option<Dfa>,
    /// The table that stands in for the DFA, unless the NFA is too large for that too.
    bit_nfa: Option<Vec<u8>>,
    /// Finds the starts of matches for the DFA.
    prefilter: Option<Prefilter>,
    pub matches_nothing: bool,
}

impl StreamPlan {
    pub fn new(pattern: &Pattern, options: &Options) -> Result<StreamPlan, Error> {
        if let Some((span, name)) = &pattern.irregular {
            let message = format!(
                "{name} needs the backtracker, which cannot run on a stream or in a const context"
            );
            return Err(Error::new(span.clone(), message)
                .with_help("the backtracker must keep the whole input; use `regex!`"));
        }
        let tuning = options.tuning;
        let root = for_any_match(&prepare(pattern, tuning)?, pattern, tuning);
        let tables = Tables::new(&root, pattern.haystack).ok_or_else(|| too_large(pattern))?;
        let start = if tables.is_anchored {
            Start::Anchored
        } else {
            Start::Anywhere
        };
        // A search shares the budget among three automata, and a stream has one.
        let mut budget = Budget(if tuning.engine == Some(Engine::Nfa) {
            0
        } else {
            MAIN_BUDGET.0 / 3
        });
        let dfa = determinize(
            &tables.nfa,
            &tables.alphabet,
            start,
            Matches::Earliest,
            &mut budget,
        );
        // A stream cannot walk back.
        let forward = tuning
            .without(Optimisation::InnerLiteral)
            .without(Optimisation::EndAnchor);
        let prefilter = dfa
            .as_ref()
            .and_then(|_| starts::choose(&root, forward).starts.prefilter().cloned());
        Ok(StreamPlan {
            bit_nfa: dfa.is_none().then(|| tables.bit_nfa(tuning)).flatten(),
            tables,
            dfa,
            prefilter,
            matches_nothing: matches_nothing(&root),
        })
    }

    pub fn lower(&self) -> Program<StreamOperations> {
        let mut lowering = Lowering::default();
        let recognizer = match (&self.dfa, &self.bit_nfa) {
            (Some(dfa), _) => {
                let dfa = lowering.dfa(dfa, &self.tables.alphabet, Reports::Nothing);
                let prefilter = self
                    .prefilter
                    .as_ref()
                    .map(|own| lowering.prefilter(own, Use::Often));
                Recognizer::Dfa(dfa, prefilter)
            }
            (None, Some(table)) => Recognizer::Bits(lowering.bit_nfa(table, &self.tables.alphabet)),
            (None, None) => Recognizer::Nfa(lowering.nfa(&self.tables)),
        };
        // The count is part of the stream's public type, so it is the same for both kinds of NFA.
        let words = match self.dfa {
            Some(_) => STREAM_WORDS,
            None => STREAM_WORDS.max(self.tables.nfa.states.len().div_ceil(64)),
        };
        lowering.finish(StreamOperations { recognizer, words })
    }
}
