//! Long lists of seeded words.

use std::collections::HashSet;

use crate::survey::dice::Dice;
use crate::survey::domain::Domain;

const SHORTEST: usize = 6;

/// Distinct words in lower-case ASCII. A shorter list is a prefix of a longer one.
pub fn list(count: usize) -> Vec<String> {
    let dice = &mut Dice::new(&[1]);
    let mut seen = HashSet::new();
    std::iter::repeat_with(|| made_up(dice))
        .filter(|word| word.len() >= SHORTEST && seen.insert(word.clone()))
        .take(count)
        .collect()
}

/// A word of the same kind, which a list seldom has.
pub fn made_up(dice: &mut Dice) -> String {
    Domain::English.language().made_up_word(2..=5, dice)
}
