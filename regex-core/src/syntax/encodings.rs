//! The bytes that the members of a class are encoded as.

use super::{ByteSet, Class};

/// The bytes that can stand at each place in the members of one length.
pub type Encoding = Vec<ByteSet>;

/// One for each length that a member can have.
pub(super) fn encodings(class: &Class) -> Vec<Encoding> {
    const LEADS: [ByteSet; 4] = [
        ByteSet::ASCII,
        ByteSet::range(0xC2, 0xDF),
        ByteSet::range(0xE0, 0xEF),
        ByteSet::range(0xF0, 0xF4),
    ];
    let is_small = class.ranges().len() <= 12;
    let tail = if is_small {
        ByteSet::EMPTY
    } else {
        ByteSet::CONTINUATION
    };
    let mut by_width: Vec<Encoding> = (0..4).map(|extra| vec![tail; extra + 1]).collect();
    for (encoding, leads) in by_width.iter_mut().zip(LEADS) {
        encoding[0] = class.first_bytes() & leads;
    }
    if is_small {
        for sequence in class.utf8_sequences() {
            for (set, range) in by_width[sequence.len() - 1]
                .iter_mut()
                .zip(&sequence)
                .skip(1)
            {
                *set |= ByteSet::range(range.start, range.end);
            }
        }
    }
    by_width.retain(|encoding| !encoding[0].is_empty());
    by_width
}
