//! Numbers distinct lists of words. The standard hash map is many times slower at this in the
//! unoptimised build that macros get.

/// Gives each distinct list the next free number.
pub(super) struct Interner {
    words: Vec<u32>,
    /// Where each list ends in `words`, after a leading zero.
    ends: Vec<usize>,
    hashes: Vec<u64>,
    /// Open addressing: a list's number plus one, or zero.
    table: Vec<u32>,
}

impl Interner {
    pub fn new() -> Interner {
        Interner {
            words: Vec::new(),
            ends: vec![0],
            hashes: Vec::new(),
            table: vec![0; 64],
        }
    }

    pub fn len(&self) -> usize {
        self.hashes.len()
    }

    pub fn get(&self, number: usize) -> &[u32] {
        &self.words[self.ends[number]..self.ends[number + 1]]
    }

    pub fn number(&mut self, list: &[u32]) -> u32 {
        let (mut hash, mut index) = (1u64, 0);
        while index < list.len() {
            hash = (hash >> 29 ^ hash ^ list[index] as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            index += 1;
        }
        let (table, hashes): (&[u32], &[u64]) = (&self.table, &self.hashes);
        let mut place = (hash >> 32) as usize & (table.len() - 1);
        while table[place] != 0 {
            let number = table[place] - 1;
            if hashes[number as usize] == hash && self.get(number as usize) == list {
                return number;
            }
            place = (place + 1) & (table.len() - 1);
        }
        self.words.extend_from_slice(list);
        self.ends.push(self.words.len());
        self.hashes.push(hash);
        self.table[place] = self.len() as u32;
        if 2 * self.len() > self.table.len() {
            self.grow();
        }
        self.len() as u32 - 1
    }

    fn grow(&mut self) {
        self.table = vec![0; 4 * self.table.len()];
        let mask = self.table.len() - 1;
        for (entry, hash) in (1..).zip(&self.hashes) {
            let mut place = (hash >> 32) as usize & mask;
            while self.table[place] != 0 {
                place = (place + 1) & mask;
            }
            self.table[place] = entry;
        }
    }
}
