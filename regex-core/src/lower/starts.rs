//! Lowers the ways to find where a match can start.

use regex_aot_engine::prefilter::ending::Ending;
use regex_aot_engine::prefilter::stretches::Stretches;

use super::Lowering;
use crate::analysis::Profile;
use crate::plan::starts::Stretch;
use crate::plan::{Factor, Search, Starts};
use crate::program;

impl Lowering {
    pub(super) fn starts(&mut self, search: &Search) -> program::Starts {
        let starts = self.in_any_text(search);
        let Some(profile) = &search.refinements.ending else {
            return starts;
        };
        program::Starts::EndingIn(Box::new(starts), ending_table(profile))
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
        let starts = match &search.starts {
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
            Starts::Everywhere => program::Starts::Everywhere { min_len },
            Starts::Prefilter(prefilter) => {
                program::Starts::AtPrefilter(self.at_prefilter(prefilter))
            }
        };
        match own.on_boundaries {
            true => program::Starts::OnBoundaries(Box::new(starts)),
            false => starts,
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
        let lower = |own: &Stretch| program::Stretch {
            bytes: self.bytes(own.bytes),
            max: own.max,
            width: own.width,
        };
        stretches.iter().map(lower).collect()
    }
}

pub(super) fn stretch_record(
    &Stretch { bytes, max, width }: &Stretch,
) -> impl IntoIterator<Item = u8> + use<> {
    Stretches::write(bytes.low, bytes.high, max.map(|max| max * width))
}

pub(super) fn ending_table(profile: &Profile) -> Vec<u8> {
    Ending::write(|byte, later| profile.get(later).is_none_or(|bytes| bytes.contains(byte)))
}
