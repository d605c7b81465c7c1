//! Writes a plan down as a program: its tables, its steps and the settings of its search loop. It
//! decides nothing.

mod code;
mod outline;
mod programs;
mod search;
mod starts;
mod table_search;

use std::collections::HashMap;

use regex_aot_engine::automata::dfa::Reports;
use regex_aot_engine::table::probe::{self, ProbeSpec};
use regex_aot_engine::text::class::WideSet;

use crate::automata::{Alphabet, Dfa, Nfa};
use crate::plan::Tables;
use crate::plan::prefilter::{Prefilter, Probe};
use crate::program::{
    self, AlphabetId, Automaton, BitNfaId, ClassId, DfaId, NfaId, Parts, PrefilterId, Program,
    TableClass, Wide,
};
use crate::syntax::kinds::ALL_KINDS;
use crate::syntax::{ByteSet, Class, Haystack};

/// The parts of a program so far. Equal classes and tables get the same id.
#[derive(Default)]
struct Lowering {
    parts: Parts,
    byte_classes: HashMap<ByteSet, ClassId>,
    wide_classes: HashMap<(Class, ByteSet, bool), ClassId>,
}

/// The index of `item`, which is added unless it is there.
fn intern<T: PartialEq>(items: &mut Vec<T>, item: T) -> usize {
    items
        .iter()
        .position(|known| *known == item)
        .unwrap_or_else(|| {
            items.push(item);
            items.len() - 1
        })
}

fn prefilter_table(prefilter: &Prefilter) -> program::Prefilter {
    fn spec(probe: &Probe) -> ProbeSpec<'_> {
        ProbeSpec {
            offset: probe.offset,
            test: &probe.test,
            passes: probe.passes.ranges(),
        }
    }
    let (table, shape) = probe::write(
        &Vec::from_iter(prefilter.probes.iter().map(spec)),
        prefilter.min_len,
    );
    program::Prefilter { table, shape }
}

impl Lowering {
    pub fn finish<Operations>(self, operations: Operations) -> Program<Operations> {
        Program {
            parts: self.parts,
            operations,
        }
    }

    pub fn bytes(&mut self, narrow: ByteSet) -> ClassId {
        let classes = &mut self.parts.classes;
        *self.byte_classes.entry(narrow).or_insert_with(|| {
            classes.push(program::Class {
                narrow,
                leads: 0,
                wide: Wide::None,
            });
            ClassId(classes.len() as u32 - 1)
        })
    }

    pub fn class(&mut self, class: &Class) -> ClassId {
        self.class_without(class, ByteSet::EMPTY, Haystack::Bytes)
    }

    /// The members that start with none of `stops`, for reading a `haystack` from a boundary.
    pub fn class_without(&mut self, class: &Class, stops: ByteSet, haystack: Haystack) -> ClassId {
        let narrow = class.narrow() & !stops;
        let leads = ((class.first_bytes() & !stops).high >> 64) as u64;
        if !class.is_wide() || leads == 0 {
            return self.bytes(narrow);
        }
        let is_any = haystack == Haystack::Text && class.kinds().all == ALL_KINDS;
        let classes = &mut self.parts.classes;
        *self
            .wide_classes
            .entry((class.clone(), stops, is_any))
            .or_insert_with(|| {
                let wide = match class.kinds() {
                    _ if is_any => Wide::Any,
                    kinds if kinds.are_whole() => Wide::Kinds(kinds.all),
                    _ => Wide::Set(WideSet::write(class.ranges())),
                };
                classes.push(program::Class {
                    narrow,
                    leads,
                    wide,
                });
                ClassId(classes.len() as u32 - 1)
            })
    }

    pub fn at_prefilter(&mut self, prefilter: &Prefilter) -> program::AtPrefilter {
        program::AtPrefilter {
            quick: self.prefilter(prefilter),
            thorough: prefilter.thorough.as_ref().map(|own| program::Thorough {
                prefilter: self.prefilter(&own.prefilter),
                gap: own.gap,
            }),
        }
    }

    pub fn prefilter(&mut self, prefilter: &Prefilter) -> PrefilterId {
        PrefilterId(intern(
            &mut self.parts.prefilters,
            prefilter_table(prefilter),
        ))
    }

    pub fn dfa(&mut self, dfa: &Dfa, alphabet: &Alphabet, reports: Reports) -> DfaId {
        let automaton = self.automaton(alphabet, dfa.write(alphabet.symbol_count(), reports));
        DfaId(intern(&mut self.parts.dfas, automaton))
    }

    pub fn nfa(&mut self, tables: &Tables) -> NfaId {
        self.any_nfa(&tables.nfa, &tables.alphabet, tables.is_anchored)
    }

    pub fn any_nfa(&mut self, nfa: &Nfa, alphabet: &Alphabet, is_anchored: bool) -> NfaId {
        let automaton = self.automaton(alphabet, nfa.write(&alphabet.contexts, is_anchored));
        NfaId(intern(&mut self.parts.nfas, automaton))
    }

    pub fn standby<T>(
        &mut self,
        alphabet: &Alphabet,
        table: Vec<u8>,
        is_whole: bool,
    ) -> program::Held<T> {
        let standby = program::Standby {
            alphabet: alphabet.write(true),
            table,
            is_whole,
        };
        program::Held::Standby(program::StandbyId(intern(
            &mut self.parts.standbys,
            standby,
        )))
    }

    pub fn table_classes(&mut self, classes: &[Class]) -> Vec<TableClass> {
        let lower = |class: &Class| match class.is_wide() {
            true => TableClass::Wide(self.class(class)),
            false => TableClass::Bytes(class.narrow()),
        };
        classes.iter().map(lower).collect()
    }

    pub fn bit_nfa(&mut self, table: &[u8], alphabet: &Alphabet) -> BitNfaId {
        let automaton = self.automaton(alphabet, table.to_vec());
        BitNfaId(intern(&mut self.parts.bit_nfas, automaton))
    }

    fn automaton(&mut self, alphabet: &Alphabet, table: Vec<u8>) -> Automaton {
        Automaton {
            alphabet: AlphabetId(intern(&mut self.parts.alphabets, alphabet.write(true))),
            table,
        }
    }
}
