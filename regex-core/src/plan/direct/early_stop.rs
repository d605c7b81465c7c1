//! Where a search for any match can stop.

use super::{Part, Run, RunRetry, Sequence};
use crate::plan::prefilter::Script;
use crate::plan::prepare::{has_many_rounds, is_wide_window};

/// Marks the place after the last part that can fail. All that follows can match nothing, so a match
/// ends there: `\d+(?:\.\d+)?` is certain to match after its first digit.
pub(super) fn mark(parts: &mut Sequence) {
    let certain = parts
        .iter()
        .rposition(Part::can_fail)
        .map_or(0, |last| last + 1);
    match parts[..certain].last_mut() {
        Some(Part::Run(run)) => {
            run.is_last = matches!(run.retry, RunRetry::Never) && run.max != Some(run.min)
        }
        Some(Part::Loop(repeat)) => repeat.is_last = repeat.max != Some(repeat.min),
        Some(Part::Choice(choice)) => choice
            .branches
            .iter_mut()
            .for_each(|branch| mark(&mut branch.parts)),
        _ => {}
    }
    if parts[certain..]
        .iter()
        .any(|part| matches!(part, Part::Run(_) | Part::Loop(_) | Part::Choice(_)))
    {
        parts.insert(certain, Part::Enough);
    }
}

/// Whether a greedy part can read on, word after word, past the end of the earliest match.
pub(super) fn reads_past_a_match(parts: &[Part], script: Script) -> bool {
    parts.iter().any(|part| match part {
        Part::Run(Run {
            class,
            min,
            max,
            retry: RunRetry::GiveBack(_),
            ..
        }) => is_wide_window(*min, *max) && script.spans_words(class),
        Part::Loop(repeat) => {
            let has_word = |part: &Part| matches!(part, Part::Run(Run { max: None, .. }));
            let is_long = repeat.max.is_none()
                || (has_many_rounds(repeat.min, repeat.max) && repeat.body.iter().any(has_word));
            (repeat.greedy && is_long && part.is_open()) || reads_past_a_match(&repeat.body, script)
        }
        Part::Choice(choice) => choice
            .branches
            .iter()
            .any(|branch| reads_past_a_match(&branch.parts, script)),
        _ => false,
    })
}
