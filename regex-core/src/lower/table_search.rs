//! Lowers a search in the form of tables to its one byte string.

use regex_aot_engine::search::tables::{BackKind, Point, SearchTables, StartTables};

use super::prefilter_table;
use super::starts::{ending_table, stretch_record};
use crate::plan::{AnyDfa, Factor, Fallback, Search, Starts, Tables};
use crate::program::WayBack;

pub(super) fn write(search: &Search) -> Vec<u8> {
    let (Some(tables), Some(policy)) = (&search.engines.tables, search.policy) else {
        unreachable!("a search of tables has an NFA, which leads")
    };
    let Tables {
        alphabet,
        nfa,
        is_anchored,
    } = &**tables;
    let own = &search.refinements;
    let starts = match &search.starts {
        Starts::TextStart(_) => StartTables::TextStart([own.others.low, own.others.high]),
        Starts::Prefilter(prefilter) => StartTables::Prefilter(prefilter_table(prefilter).table),
        Starts::InnerLiteral(inner) => StartTables::InnerLiteral(point(inner)),
        _ => StartTables::Everywhere,
    };
    let (back, match_len, reverse) = match &search.engines.fallback {
        Fallback::FromEnd(dfa) => (BackKind::FromEnd, 0, Some(dfa)),
        Fallback::Dfas {
            back: WayBack::Reverse(dfa),
            ..
        } => (BackKind::Reverse, 0, Some(dfa)),
        Fallback::Dfas {
            back: WayBack::Bytes(len),
            ..
        } => (BackKind::Bytes, *len, None),
        Fallback::Dfas {
            back: WayBack::Chars(count),
            ..
        } => (BackKind::Chars, *count, None),
        _ => (BackKind::None, 0, None),
    };
    let tables = SearchTables {
        starts,
        min_len: own.min_len,
        on_boundaries: own.on_boundaries,
        ending: own.ending.as_ref().map(ending_table).unwrap_or_default(),
        policy,
        alphabet: alphabet.write(false),
        nfa: nfa.write(&alphabet.contexts, *is_anchored),
        has_groups: search.has_groups_by_nfa(),
        back,
        match_len,
        reverse_nfa: match reverse {
            Some(AnyDfa::LazyReverse(nfa)) => nfa.write(&alphabet.contexts, true),
            _ => Vec::new(),
        },
        factors: search.factors.iter().map(point).collect(),
    };
    tables.write()
}

fn point(factor: &Factor) -> Point {
    Point {
        prefilter: prefilter_table(&factor.prefilter).table,
        lead: factor.lead,
        prefix: factor.prefix.iter().flat_map(stretch_record).collect(),
    }
}
