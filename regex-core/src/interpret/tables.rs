//! The engines' views of a program's classes and tables.

use regex_aot_engine::prelude::{
    Alphabet, AnyShape, BitNfa, ClassTable, Dfa, FixedShape, Nfa, Prefilter, QuickClass, Wide,
    WideSet,
};

use bumpalo::Bump as Arena;

use crate::program::{self, Parts, Shape};

#[derive(Clone, Copy)]
pub(super) struct Tables<'a> {
    pub classes: &'a [QuickClass<'a>],
    pub prefilters: &'a [Prefilter<'a>],
    pub dfas: &'a [Dfa<'a>],
    pub nfas: &'a [Nfa<'a>],
    pub bit_nfas: &'a [BitNfa<'a>],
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
            prefilters: arena.alloc_slice_fill_iter(parts.prefilters.iter().map(prefilter)),
            dfas: arena.alloc_slice_fill_iter(dfas),
            nfas: arena.alloc_slice_fill_iter(nfas),
            bit_nfas: arena.alloc_slice_fill_iter(bit_nfas),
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

/// Only the cheap shapes have kernels of their own here, since for the others it hardly shows.
fn prefilter(program::Prefilter { table, shape }: &program::Prefilter) -> Prefilter<'_> {
    macro_rules! among {
        ($([$bytes:literal $classes:literal $teddy:literal $groups:literal])*) => {
            match shape {
                $(Shape { bytes: $bytes, classes: $classes, teddy: $teddy, groups: $groups } => {
                    Prefilter::new::<FixedShape<{ u32::from_be_bytes([$bytes, $classes, $teddy, $groups]) }>>(table)
                })*
                _ => Prefilter::new::<AnyShape>(table),
            }
        };
    }
    among! {
        [1 0 0 0] [2 0 0 0] [3 0 0 0] [4 0 0 0] [5 0 0 0] [6 0 0 0] [1 1 0 0] [2 1 0 0] [1 2 0 0]
        [0 1 0 0] [0 2 0 0] [0 3 0 0] [0 0 2 1] [0 0 3 1] [0 0 4 1]
    }
}
