//! Lowers the ways to find where a match can start.

use regex_aot_engine::prefilter::ending::Ending;
use regex_aot_engine::prefilter::stretches::Stretches;

use super::Lowering;
use crate::plan::starts::{Exact, Stretch};
use crate::plan::{Factor, Search, Starts};
use crate::program;

impl Lowering {
    pub(super) fn starts(&mut self, search: &Search) -> program::Starts {
        let starts = self.in_any_text(search);
        let Some(profile) = &search.refinements.ending else {
            return starts;
        };
        let allows =
            |byte, later: usize| profile.get(later).is_none_or(|bytes| bytes.contains(byte));
        program::Starts::EndingIn(Box::new(starts), Ending::write(allows))
    }

    fn in_any_text(&mut self, search: &Search) -> program::Starts {
        let (own, min_len) = (&search.refinements, search.refinements.min_len);
        let before = |this: &mut Self, landmark, lead, prefix| program::Starts::BeforeLandmark {
            landmark: Box::new(landmark),
            lead,
            prefix: this.prefix(prefix),
            others: this.bytes(own.others),
            min_len,
        };
        let mut starts = match &search.starts {
            Starts::SearchStart => return program::Starts::SearchStart,
            &Starts::Doubled { is_wide } => return program::Starts::Doubled { is_wide },
            Starts::TextStart(required) => {
                let required = required.as_ref().map(|own| self.prefilter(own));
                return program::Starts::TextStart {
                    min_len,
                    max_len: own.max_len,
                    required,
                };
            }
            Starts::InnerLiteral(inner) => {
                let landmark = program::Starts::AtPrefilter(self.at_prefilter(&inner.prefilter));
                return before(self, landmark, inner.lead, &inner.prefix);
            }
            Starts::TextEnd(prefix) => {
                return before(self, program::Starts::TextEnd, min_len, prefix);
            }
            Starts::Everywhere if own.passes_others => program::Starts::PastOthers {
                min_len,
                others: self.bytes(own.others),
            },
            Starts::Everywhere => program::Starts::Everywhere { min_len },
            Starts::Prefilter(prefilter) => {
                program::Starts::AtPrefilter(self.at_prefilter(prefilter))
            }
        };
        if let Some(run) = own.run {
            starts = program::Starts::RunStarts(Box::new(starts), self.bytes(run));
        }
        if own.on_boundaries {
            starts = program::Starts::OnBoundaries(Box::new(starts));
        }
        if own.adds_text_start {
            starts = program::Starts::WithTextStart(Box::new(starts));
        }
        match &own.ragged {
            Some(class) => program::Starts::SkippingOthers(Box::new(starts), self.class(class)),
            None => starts,
        }
    }

    pub(super) fn factors(&mut self, factors: &[Factor]) -> Vec<program::Factor> {
        let lower = |factor: &Factor| program::Factor {
            prefilter: self.prefilter(&factor.prefilter),
            lead: factor.lead,
            prefix: factor.prefix.iter().flat_map(stretch_record).collect(),
        };
        factors.iter().map(lower).collect()
    }

    fn prefix(&mut self, stretches: &[Stretch]) -> Vec<program::Stretch> {
        let lower = |own: &Stretch| match &own.exact {
            None => program::Stretch::Bytes {
                bytes: self.bytes(own.bytes),
                max: own.max,
                width: own.width,
            },
            Some(Exact::Chars(class)) => program::Stretch::Chars {
                class: self.class(class),
                max: own.max,
            },
            Some(Exact::Rounds { body, max }) => program::Stretch::Rounds {
                body: self.prefix(body),
                max: *max,
            },
        };
        stretches.iter().map(lower).collect()
    }
}

/// The kinds of a class's members are enough to tell a word from what lies between words.
fn stretch_record(stretch: &Stretch) -> impl IntoIterator<Item = u8> + use<> {
    let (bytes, kinds, max) = match &stretch.exact {
        Some(Exact::Chars(class)) => (class.narrow(), class.kinds().some, stretch.max),
        _ => (stretch.bytes, 0, stretch.max.map(|max| max * stretch.width)),
    };
    Stretches::write(bytes.low, bytes.high, kinds, max)
}
