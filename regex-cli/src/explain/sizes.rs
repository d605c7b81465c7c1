//! The size of a pattern's tables.

use std::collections::BTreeSet;

use regex_aot_core::program::{AnySearch, Fallback, Parts, Wide};

fn by_kind(parts: &Parts) -> [(&'static str, usize); 8] {
    let classes = parts.classes.iter().map(|class| match &class.wide {
        Wide::Set(table) => table.len(),
        Wide::None | Wide::Any | Wide::Kinds(_) => 0,
    });
    let hand_overs = parts.searches.iter().filter_map(|search| match search {
        AnySearch::Code(search) => search.hand_over.as_ref(),
        AnySearch::Tables(_) => None,
    });
    let searches = parts.searches.iter().map(|search| match search {
        AnySearch::Code(_) => 0,
        AnySearch::Tables(table) => table.len(),
    });
    let backtrackers = hand_overs.map(|hand_over| match &hand_over.fallback {
        Fallback::Backtracking { table, .. } => table.len(),
        _ => 0,
    });
    // A program has one copy of equal byte strings.
    let alphabets = BTreeSet::from_iter(
        parts
            .alphabets
            .iter()
            .chain(parts.standbys.iter().map(|own| &own.alphabet)),
    );
    let standbys = |is_whole| {
        parts
            .standbys
            .iter()
            .filter(move |own| own.is_whole == is_whole)
            .map(|own| own.table.len())
    };
    let nfas = parts.nfas.iter().chain(&parts.bit_nfas);
    [
        ("search", searches.sum()),
        (
            "DFA",
            parts
                .dfas
                .iter()
                .map(|dfa| dfa.table.len())
                .chain(standbys(true))
                .sum(),
        ),
        (
            "NFA",
            nfas.map(|nfa| nfa.table.len()).chain(standbys(false)).sum(),
        ),
        ("alphabet", alphabets.into_iter().map(Vec::len).sum()),
        ("backtracker", backtrackers.sum()),
        ("classes", classes.sum()),
        ("words", parts.tries.iter().map(Vec::len).sum()),
        (
            "prefilter",
            parts
                .prefilters
                .iter()
                .map(|prefilter| prefilter.table.len())
                .sum(),
        ),
    ]
}

pub fn total(parts: &Parts) -> usize {
    by_kind(parts).iter().map(|size| size.1).sum()
}

pub fn tables(parts: &Parts) -> String {
    let sizes = by_kind(parts);
    let present = sizes.iter().filter(|size| size.1 > 0);
    let list = Vec::from_iter(present.map(|(name, bytes)| format!("{name} {bytes}")));
    match total(parts) {
        0 => "none".into(),
        total => format!("{total} bytes for all operations: {}", list.join(", ")),
    }
}
