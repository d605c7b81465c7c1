//! Joins neighbouring literals, of either case, into one comparison.

use super::{FoldedByte, Part, Sequence};
use crate::syntax::{Class, Unit};

/// The bytes that one comparison of a word covers.
const WORD: usize = 8;

/// Puts `class` before `later`, whose parts are in reverse. Returns a part for it, unless it has
/// become part of the last one.
pub(super) fn prepend(class: &Class, later: &mut Sequence) -> Option<Part> {
    let Some(mut bytes) = folded_bytes(class) else {
        return Some(Part::One(class.clone()));
    };
    let is_exact = bytes.iter().all(|byte| byte.fold == 0);
    let values: Vec<u8> = bytes.iter().map(|byte| byte.value).collect();
    match later.last_mut() {
        Some(Part::Literal(literal)) if is_exact => drop(literal.splice(..0, values)),
        Some(Part::Folded(folded)) if folded.len() + bytes.len() <= WORD => {
            drop(folded.splice(..0, bytes))
        }
        Some(Part::Literal(literal)) if literal.len() + bytes.len() <= WORD => {
            bytes.extend(literal.iter().map(|&value| FoldedByte { fold: 0, value }));
            later.pop();
            later.push(Part::Folded(bytes));
        }
        _ if is_exact => return Some(Part::Literal(values)),
        _ => return Some(Part::Folded(bytes)),
    }
    None
}

/// A class of one member, or of two that differ in one bit, as in [`Part::Folded`].
fn folded_bytes(class: &Class) -> Option<Vec<FoldedByte>> {
    let (one, other) = match *class.ranges() {
        [(first, last)] if last - first <= 1 => (first, last),
        [(one, one_end), (other, other_end)] if one == one_end && other == other_end => {
            (one, other)
        }
        _ => return None,
    };
    let encode = |member: u32| match class.unit() {
        Unit::Char => char::from_u32(member).map(|member| member.to_string().into_bytes()),
        Unit::Byte => Some(vec![member as u8]),
    };
    let (one, other) = (encode(one)?, encode(other)?);
    let bytes: Vec<_> = one
        .iter()
        .zip(&other)
        .map(|(one, other)| FoldedByte {
            fold: one ^ other,
            value: one | other,
        })
        .collect();
    let differing: u32 = bytes.iter().map(|byte| byte.fold.count_ones()).sum();
    (one.len() == other.len() && differing <= 1).then_some(bytes)
}
