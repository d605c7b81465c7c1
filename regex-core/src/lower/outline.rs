//! Lowers an outline to its tables.

use regex_aot_engine::search::outline::{PartTables, write};

use super::table_search;
use crate::plan::outline::Part;
use crate::plan::{Outline, Tables};
use crate::program;

impl Outline {
    pub fn lower(&self) -> program::Outline {
        match self {
            Outline::None => program::Outline::Unknown,
            Outline::OfSearch => program::Outline::OfSearch,
            // rustc stores equal byte strings once, so these are written as the search's are.
            Outline::Nfa { tables, is_shared } => {
                program::Outline::Nfa(tables.alphabet.write(*is_shared), nfa(tables))
            }
            Outline::Parts(parts, behind) => {
                program::Outline::Parts(write(&Vec::from_iter(parts.iter().map(part)), *behind))
            }
        }
    }
}

fn nfa(tables: &Tables) -> Vec<u8> {
    tables
        .nfa
        .write(&tables.alphabet.contexts, tables.is_anchored)
}

fn part(part: &Part) -> PartTables {
    let tables = part.tables.as_ref();
    PartTables {
        alphabet: tables
            .map(|own| own.alphabet.write(false))
            .unwrap_or_default(),
        nfa: tables.map(nfa).unwrap_or_default(),
        gate: part
            .gate
            .as_ref()
            .map(table_search::write)
            .unwrap_or_default(),
        is_short: part.is_short,
        carries_over: part.carries_over,
    }
}
