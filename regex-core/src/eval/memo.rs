//! What came of each step of the backtracker at each position.

use std::collections::HashMap;

/// A step, with the registers that its future depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key(pub u64);

/// How a scope's body matched from some step on.
pub struct Success {
    pub end: usize,
    /// The cells that it wrote, with their last values.
    pub writes: Vec<(usize, usize)>,
}

#[derive(Default)]
pub struct Memo {
    /// A bit for each of 64 neighbouring positions.
    visits: HashMap<(Key, usize), u64>,
    /// A visit with no entry here failed, or is still under way.
    pub successes: HashMap<(Key, usize), Success>,
}

impl Memo {
    /// Notes a visit, and says whether it is the first.
    pub fn visit(&mut self, key: Key, at: usize) -> bool {
        let (bits, bit) = (
            self.visits.entry((key, at / 64)).or_default(),
            1 << (at % 64),
        );
        std::mem::replace(bits, *bits | bit) & bit == 0
    }
}
