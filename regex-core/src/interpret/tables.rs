//! The engines' views of a program's classes and tables.

use regex_aot_engine::prelude::{
    Alphabet, BitNfa, ClassTable, Dfa, Nfa, Prefilter, QuickClass, Wide, WideSet,
};

use bumpalo::Bump as Arena;

use crate::program::{self, Parts};

#[derive(Clone, Copy)]
pub(super) struct Tables<'a> {
    pub classes: &'a [QuickClass<'a>],
    pub prefilters: &'a [Prefilter<'a>],
    pub dfas: &'a [Dfa<'a>],
    pub nfas: &'a [Nfa<'a>],
    pub bit_nfas: &'a [BitNfa<'a>],
    pub standbys: &'a [program::Standby],
    pub tries: &'a [Vec<u8>],
}

impl<'a> Tables<'a> {
    pub fn new(parts: &'a Parts, arena: &'a Arena) -> Self {
        let alphabets =
            &*arena.alloc_slice_fill_iter(parts.alphabets.iter().map(|table| Alphabet::new(table)));
        let dfas = parts
            .dfas
            .iter()
            .map(|dfa| Dfa::new(&alphabets[dfa.alphabet.0], &dfa.table));
        let nfas = parts
            .nfas
            .iter()
            .map(|nfa| Nfa::new(&alphabets[nfa.alphabet.0], &nfa.table));
        let bit_nfas = parts
            .bit_nfas
            .iter()
            .map(|bits| BitNfa::new(&alphabets[bits.alphabet.0], &bits.table));
        Tables {
            classes: arena
                .alloc_slice_fill_iter(parts.classes.iter().map(class).map(QuickClass::new)),
            prefilters: arena.alloc_slice_fill_iter(
                parts
                    .prefilters
                    .iter()
                    .map(|own| Prefilter::on_shared_kernel(&own.table)),
            ),
            dfas: arena.alloc_slice_fill_iter(dfas),
            nfas: arena.alloc_slice_fill_iter(nfas),
            bit_nfas: arena.alloc_slice_fill_iter(bit_nfas),
            standbys: &parts.standbys,
            tries: &parts.tries,
        }
    }
}

fn class(class: &program::Class) -> ClassTable<'_> {
    let wide = match &class.wide {
        program::Wide::None => Wide::None,
        program::Wide::Any => Wide::Any,
        program::Wide::Kinds(kinds) => Wide::Kinds(*kinds),
        program::Wide::Set(table) => Wide::Set(WideSet::new(table)),
    };
    ClassTable::new(class.narrow.low, class.narrow.high, class.leads, wide)
}
