//! Lowers the ways to find where a match can start.

use regex_aot_engine::ending::Ending;
use regex_aot_engine::stretches::Stretches;
use regex_aot_engine::verifier::Verifier;

use super::{Lowering, Use};
use crate::analysis::{FirstSet, FirstSets, Profile, is_anchored, length};
use crate::plan::prefilter::{Prefilter, fold_and_value};
use crate::plan::starts::{Exact, Stretch};
use crate::plan::{Attempt, Fallback, InnerLiteral, Optimisation, Search, Starts};
use crate::program::{self, Landmark};
use crate::syntax::{ByteSet, Class, Direction, Haystack, Node};

/// A class with more ranges than this is too ragged for the probes of a prefilter to follow.
const MAX_PROBED_RANGES: usize = 12;

impl Lowering {
    pub(super) fn starts(&mut self, search: &Search) -> program::Starts {
        let starts = self.in_any_text(search);
        let Some(profile) = &search.ending else {
            return starts;
        };
        let allows = |byte, later| {
            profile
                .get(later)
                .is_none_or(|bytes: &ByteSet| bytes.contains(byte))
        };
        program::Starts::EndingIn(Box::new(starts), Ending::write(allows))
    }

    fn in_any_text(&mut self, search: &Search) -> program::Starts {
        let first = FirstSets::new(&search.root)
            .first(&search.root, FirstSet::ANY)
            .bytes;
        let (min_len, is_text) = (
            length(&search.root).min,
            search.needs.haystack == Haystack::Text,
        );
        let others = !if is_text {
            first & !ByteSet::CONTINUATION
        } else {
            first
        };
        let before = |this: &mut Self, landmark| {
            let others = this.bytes(others);
            program::Starts::BeforeLandmark {
                landmark,
                others,
                min_len,
            }
        };
        let mut starts = match &search.starts {
            Starts::SearchStart => return program::Starts::SearchStart,
            &Starts::Doubled { is_wide } => return program::Starts::Doubled { is_wide },
            Starts::TextStart(required) => {
                let required = required.as_ref().map(|own| self.prefilter(own, Use::Often));
                let is_whole = search.needs.is_regular
                    && !search.needs.is_set
                    && is_anchored(&search.root, Direction::Backward)
                    && search.tuning.uses(Optimisation::EndAnchor);
                // The program may run where `usize` is narrower than here.
                let max_len = length(&search.root)
                    .max
                    .filter(|&max| is_whole && max <= u16::MAX.into());
                return program::Starts::TextStart {
                    min_len,
                    max_len,
                    required,
                };
            }
            Starts::InnerLiteral(inner) => {
                let landmark = Landmark::InnerLiteral(self.inner_literal(inner, search));
                return before(self, landmark);
            }
            Starts::TextEnd(prefix) => {
                let filter = search.engines.end_filter.as_ref();
                let landmark = Landmark::TextEnd {
                    filter: filter.map(|dfa| self.forward_dfa(dfa, search)),
                    lead: min_len,
                    prefix: self.prefix(prefix),
                    is_near: matches!(search.engines.fallback, Fallback::FromEnd(_)),
                };
                return before(self, landmark);
            }
            Starts::Everywhere
                if others.low != 0
                    && matches!(search.engines.attempt, Attempt::Direct(_) | Attempt::Dfa(_))
                    && !search.engines.is_one_pass
                    && search.tuning.uses(Optimisation::ClassSkip) =>
            {
                let others = self.bytes(others);
                program::Starts::PastOthers { min_len, others }
            }
            Starts::Everywhere => program::Starts::Everywhere { min_len },
            Starts::Prefilter(prefilter) => {
                program::Starts::AtPrefilter(self.at_prefilter(prefilter))
            }
        };
        if search.finds_run_starts {
            starts = program::Starts::RunStarts(Box::new(starts), self.bytes(first));
        }
        let finds_boundaries = search
            .starts
            .prefilter()
            .is_some_and(Prefilter::finds_boundaries);
        if is_text && first.high != 0 && !finds_boundaries {
            starts = program::Starts::OnBoundaries(Box::new(starts));
        }
        if search.adds_text_start {
            starts = program::Starts::WithTextStart(Box::new(starts));
        }
        let is_ragged =
            |class: &&Class| !class.kinds().are_whole() && class.ranges().len() > MAX_PROBED_RANGES;
        match first_class(&search.root).filter(is_ragged) {
            Some(class) if search.tuning.uses(Optimisation::ClassSkip) => {
                program::Starts::SkippingOthers(Box::new(starts), self.class(class))
            }
            _ => starts,
        }
    }

    fn inner_literal(&mut self, inner: &InnerLiteral, search: &Search) -> program::InnerLiteral {
        program::InnerLiteral {
            prefilter: self.at_prefilter(&inner.prefilter),
            verifier: inner.verified.as_deref().map(verifier),
            lead: inner.lead,
            prefix: self.prefix(&inner.prefix),
            second_prefilter: (search.second_for_crowded_landmarks())
                .map(|second| self.second_prefilter(second, search)),
        }
    }

    /// Only a quick one is worth a kernel for its shape.
    pub(super) fn second_prefilter(
        &mut self,
        inner: &InnerLiteral,
        search: &Search,
    ) -> program::SecondPrefilter {
        let is_quick = inner.prefilter.is_quick();
        let usage = if is_quick { Use::Often } else { Use::Seldom };
        program::SecondPrefilter {
            prefilter: self.prefilter(&inner.prefilter, usage),
            is_quick,
            goes_first: search.second_goes_first(),
            follows_failures: search.second_follows_failures(),
            lead: inner.lead,
            prefix: inner.prefix.iter().flat_map(stretch_record).collect(),
        }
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

fn verifier(variants: &[Profile]) -> Vec<u8> {
    let record =
        |variant: &Profile| Verifier::write(variant.iter().map(|&set| fold_and_value(set)));
    variants.iter().flat_map(record).collect()
}

/// The class that every match starts with, if there is one.
fn first_class(node: &Node) -> Option<&Class> {
    match node {
        Node::Class(class) => Some(class),
        Node::Concat(parts) => {
            first_class(parts.iter().find(|part| !matches!(part, Node::Look(_)))?)
        }
        Node::Group(_, body) => first_class(body),
        Node::Repeat(repeat) if repeat.min > 0 => first_class(&repeat.body),
        _ => None,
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
