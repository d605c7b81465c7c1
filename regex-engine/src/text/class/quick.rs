//! A class as data whose runs use vectors. It is several times larger than its table, so only the
//! interpreter has these.

use super::{Class, ClassTable, Ideographs, Letters};
use crate::kernels::ByteSet;

pub struct QuickClass<'a> {
    pub table: ClassTable<'a>,
    narrow: ByteSet,
}

impl<'a> QuickClass<'a> {
    #[inline]
    pub fn new(table: ClassTable<'a>) -> Self {
        let half =
            |at: usize| u128::from(table.narrow[at]) | u128::from(table.narrow[at + 1]) << 64;
        QuickClass {
            table,
            narrow: ByteSet::new(half(0), half(2)),
        }
    }
}

impl<'c> Class for &'c QuickClass<'_> {
    type Narrow = &'c ByteSet;

    #[inline(always)]
    fn narrow(self) -> Self::Narrow {
        &self.narrow
    }

    #[inline(always)]
    fn may_start_wide(self, byte: u8) -> bool {
        (&self.table).may_start_wide(byte)
    }

    #[inline(always)]
    fn has_wide(self, character: u32) -> bool {
        (&self.table).has_wide(character)
    }

    #[inline(always)]
    fn letters(self, lead: u8) -> Option<Letters> {
        (&self.table).letters(lead)
    }

    #[inline(always)]
    fn ideographs(self) -> Option<Ideographs> {
        (&self.table).ideographs()
    }
}
