//! Drops the part of an assertion that the parts beside it already settle.
//!
//! It is sound because the weaker assertion agrees with the old one wherever the neighbours match.
//! In `\b\w+\b`, the first boundary only has to read the character before it. The second always
//! holds, once the run takes all that it can.

use super::{Part, Run, RunRetry, Sequence};
use crate::analysis::{contexts_covered, contexts_of};
use crate::syntax::{Class, Context, Contexts, Look};

pub(super) fn simplify(sequence: &mut Sequence) {
    for index in 0..sequence.len() {
        match &mut sequence[index] {
            Part::Look(look) => {
                let look = *look;
                let previous = sequence[..index].iter().rfind(|part| !part.is_note());
                let next = sequence[index + 1..].iter().find(|part| !part.is_note());
                let before = previous.map_or(Contexts::ALL, |part| edge_of(part, false));
                let after = next.map_or(Contexts::ALL, |part| edge_of(part, true));
                let after = Contexts(after.0 & previous.map_or(Contexts::ALL, beyond).0);
                sequence[index] = Part::Look(weakest(look, before, after));
            }
            Part::Choice(choice) => choice
                .branches
                .iter_mut()
                .for_each(|branch| simplify(&mut branch.parts)),
            Part::Loop(repeat) => simplify(&mut repeat.body),
            Part::Scope(body) | Part::Peek { body, .. } => simplify(body),
            _ => {}
        }
    }
    sequence.retain(|part| !matches!(part, Part::Look(Look::ALWAYS)));
}

/// The contexts that the first or the last character of a part can be on.
fn edge_of(part: &Part, is_first: bool) -> Contexts {
    let end = |len: usize| if is_first { 0 } else { len - 1 };
    let of_bytes = |fold: u8, value: u8| match value {
        ..0x80 => contexts_of(&Class::chars(
            [value, value ^ fold]
                .map(|byte| (byte.into(), byte.into()))
                .into(),
        )),
        _ => Contexts::ALL,
    };
    match part {
        Part::One(class)
        | Part::Run(Run {
            class, min: 1.., ..
        }) => contexts_of(class),
        Part::Literal(bytes) => of_bytes(0, bytes[end(bytes.len())]),
        Part::Folded(bytes) => {
            of_bytes(bytes[end(bytes.len())].fold, bytes[end(bytes.len())].value)
        }
        _ => Contexts::ALL,
    }
}

/// The contexts that can come after a part: a run that takes all it can stops at a non-member.
fn beyond(part: &Part) -> Contexts {
    match part {
        Part::Run(Run {
            class,
            max: None,
            retry: RunRetry::Never,
            ..
        }) => contexts_covered(class).others(),
        _ => Contexts::ALL,
    }
}

/// An assertion that agrees with `look` between these contexts, and reads as few of them as can be.
fn weakest(look: Look, before: Contexts, after: Contexts) -> Look {
    let possible = Look::between(before, after);
    let actual = look.and(possible);
    // Contexts that cannot occur follow an ordinary character, which saves decoding.
    let widen = |contexts: Contexts, possible: Contexts| match contexts.contains(Context::Other) {
        true => Contexts(contexts.0 | possible.others().0),
        false => contexts,
    };
    let options = [
        Look::ALWAYS,
        Look::between(widen(actual.possible_before(), before), Contexts::ALL),
        Look::between(Contexts::ALL, widen(actual.possible_after(), after)),
    ];
    options
        .into_iter()
        .find(|option| option.and(possible) == actual)
        .unwrap_or(look)
}
