//! Seeded choices, which are the same on every platform.

use std::ops::RangeInclusive;

pub struct Dice(fastrand::Rng);

impl Dice {
    /// Different lists of numbers give unrelated dice.
    pub fn new(seeds: &[u64]) -> Self {
        let mix = |state: u64, seed: &u64| fastrand::Rng::with_seed(state ^ seed).u64(..);
        Dice(fastrand::Rng::with_seed(seeds.iter().fold(0, mix)))
    }

    pub fn range(&mut self, range: RangeInclusive<usize>) -> usize {
        self.0.u64(*range.start() as u64..=*range.end() as u64) as usize
    }

    pub fn below(&mut self, end: usize) -> usize {
        self.range(0..=end - 1)
    }

    /// Like [`Dice::below`], but small numbers are far likelier, as common words are.
    pub fn skewed(&mut self, end: usize) -> usize {
        let power = self.range(0..=end.ilog2() as usize + 1);
        self.below(end.min(1 << power))
    }

    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// One of the choices, which are separated by spaces.
    pub fn word<'c>(&mut self, choices: &'c str) -> &'c str {
        let index = self.below(choices.split(' ').count());
        choices.split(' ').nth(index).unwrap_or_default()
    }

    /// Picks in proportion to the weights.
    pub fn weighted<T: Copy>(&mut self, choices: &[(usize, T)]) -> T {
        let mut rest = self.below(choices.iter().map(|(weight, _)| weight).sum());
        for &(weight, choice) in choices {
            if rest < weight {
                return choice;
            }
            rest -= weight;
        }
        unreachable!("the roll is under the sum of the weights")
    }

    /// A string of the alphabet's characters.
    pub fn string(&mut self, alphabet: &str, length: RangeInclusive<usize>) -> String {
        let alphabet: Vec<_> = alphabet.chars().collect();
        (0..self.range(length))
            .map(|_| self.pick(&alphabet))
            .collect()
    }

    /// Several results of `item`, with the separator between them.
    pub fn join(
        &mut self,
        count: RangeInclusive<usize>,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> String,
    ) -> String {
        let items: Vec<_> = (0..self.range(count)).map(|_| item(self)).collect();
        items.join(separator)
    }
}
