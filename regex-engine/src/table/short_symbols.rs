//! The layout of the symbols of short characters, which a kernel reads by the block.

/// The characters below this take one or two bytes.
pub const SHORT_END: u32 = 0x800;

/// The symbols of the characters of one or two bytes, each of which goes through both tables.
#[derive(Clone, Copy)]
pub(crate) struct ShortSymbols<'a> {
    pub first: &'a [u8; SHORT_END as usize],
    pub second: &'a [u8; 256],
}

impl ShortSymbols<'_> {
    #[inline(always)]
    pub fn get(self, character: usize) -> Option<usize> {
        let key = *self.first.get(character)?;
        Some(usize::from(self.second[usize::from(key)]))
    }
}
