//! Draws the same values from a seed as Python's `random` module does, so that the generated
//! haystacks are, byte for byte, those behind the published figures.

use rand_mt::Mt;

pub struct Random(Mt);

impl Random {
    pub fn new(seed: u32) -> Self {
        Random(Mt::new_with_key([seed]))
    }

    /// A number of 1 to 32 bits.
    pub fn bits(&mut self, count: u32) -> u32 {
        self.0.next_u32() >> (32 - count)
    }

    pub fn below(&mut self, end: usize) -> usize {
        loop {
            let value = self.bits(end.ilog2() + 1) as usize;
            if value < end {
                return value;
            }
        }
    }

    pub fn between(&mut self, start: usize, end: usize) -> usize {
        start + self.below(end - start)
    }

    pub fn choice<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// A string of `length` characters of an ASCII alphabet.
    pub fn string(&mut self, alphabet: &str, length: usize) -> String {
        let letter = |_| {
            let mantissa = u64::from(self.bits(27)) << 26 | u64::from(self.bits(26));
            let share = mantissa as f64 / (1u64 << 53) as f64;
            char::from(alphabet.as_bytes()[(share * alphabet.len() as f64) as usize])
        };
        (0..length).map(letter).collect()
    }

    /// `count` distinct items.
    pub fn sample<T: Copy>(&mut self, items: &[T], count: usize) -> Vec<T> {
        // Python shuffles a copy of a population that is small beside the sample, and otherwise
        // draws again on a repeat.
        let small = 21 + 4usize.pow(((count * 3) as f64).log(4.0).ceil() as u32);
        if items.len() <= small {
            let mut pool = items.to_vec();
            let draw = |_| pool.swap_remove(self.below(pool.len()));
            return (0..count).map(draw).collect();
        }
        let mut taken = vec![false; items.len()];
        std::iter::repeat_with(|| self.below(items.len()))
            .filter(|&index| !std::mem::replace(&mut taken[index], true))
            .map(|index| items[index])
            .take(count)
            .collect()
    }
}
