//! Lowers a search in the form of tables to its one byte string.

use regex_aot_engine::search::tables::{BackKind, Point, SearchTables, StartKind};

use super::prefilter_table;
use super::starts::stretch_record;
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
    let (starts, first) = match &search.starts {
        Starts::TextStart(_) => (StartKind::TextStart, Point::default()),
        Starts::Prefilter(own) => (
            StartKind::AtPoint,
            Point {
                prefilter: prefilter_table(own).table,
                ..Point::default()
            },
        ),
        Starts::InnerLiteral(inner) => (StartKind::BeforePoint, point(inner)),
        _ => (StartKind::Everywhere, Point::default()),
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
        min_len: search.refinements.min_len,
        on_boundaries: search.refinements.on_boundaries,
        first,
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
