//! Drops the part of an assertion that the steps beside it already settle.

use super::{Block, Run, RunRetry, Step};
use crate::analysis::{sides_covered, sides_of};
use crate::syntax::{Class, Look, Side, Sides};

pub(super) fn simplify(block: &mut Block) {
    for index in 0..block.len() {
        match &mut block[index] {
            Step::Look(look) => {
                let look = *look;
                let previous = block[..index].iter().rfind(|step| !step.is_note());
                let next = block[index + 1..].iter().find(|step| !step.is_note());
                let before = previous.map_or(Sides::ALL, |step| edge_of(step, false));
                let after = next.map_or(Sides::ALL, |step| edge_of(step, true));
                let after = Sides(after.0 & previous.map_or(Sides::ALL, beyond).0);
                block[index] = Step::Look(weakest(look, before, after));
            }
            Step::Choice(choice) => choice
                .branches
                .iter_mut()
                .for_each(|branch| simplify(&mut branch.steps)),
            Step::Loop(repeat) => simplify(&mut repeat.body),
            Step::Scope(body) | Step::Peek { body, .. } => simplify(body),
            _ => {}
        }
    }
    block.retain(|step| !matches!(step, Step::Look(Look::ALWAYS)));
}

/// The sides that the first or the last character of a step can be on.
fn edge_of(step: &Step, is_first: bool) -> Sides {
    let end = |len: usize| if is_first { 0 } else { len - 1 };
    let of_bytes = |fold: u8, value: u8| match value {
        ..0x80 => sides_of(&Class::chars(
            [value, value ^ fold]
                .map(|byte| (byte.into(), byte.into()))
                .into(),
        )),
        _ => Sides::ALL,
    };
    match step {
        Step::One(class)
        | Step::Run(Run {
            class, min: 1.., ..
        }) => sides_of(class),
        Step::Literal(bytes) => of_bytes(0, bytes[end(bytes.len())]),
        Step::Folded(bytes) => of_bytes(bytes[end(bytes.len())].0, bytes[end(bytes.len())].1),
        _ => Sides::ALL,
    }
}

/// The sides that can come after a step: a run that takes all it can stops at a non-member.
fn beyond(step: &Step) -> Sides {
    match step {
        Step::Run(Run {
            class,
            max: None,
            retry: RunRetry::Never,
            ..
        }) => sides_covered(class).others(),
        _ => Sides::ALL,
    }
}

/// An assertion that agrees with `look` between these sides, and reads as few of them as can be.
fn weakest(look: Look, before: Sides, after: Sides) -> Look {
    let possible = Look::between(before, after);
    let actual = look.and(possible);
    // Sides that cannot occur follow an ordinary character, which saves decoding.
    let widen = |sides: Sides, possible: Sides| match sides.contains(Side::Other) {
        true => Sides(sides.0 | possible.others().0),
        false => sides,
    };
    let options = [
        Look::ALWAYS,
        Look::between(widen(actual.possible_before(), before), Sides::ALL),
        Look::between(Sides::ALL, widen(actual.possible_after(), after)),
    ];
    options
        .into_iter()
        .find(|option| option.and(possible) == actual)
        .unwrap_or(look)
}
