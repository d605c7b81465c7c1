//! How much an attempt of a run-time pattern can read.

use alloc::vec;

use regex_aot_engine::search::outline::Extent;
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, Hir, HirKind};

/// A regex that `is_from_builder` may have any flags, which it does not tell, so each is tried both ways.
pub(crate) fn run_time_extent(pattern: &str, is_from_builder: bool) -> Extent {
    let mut extent = None;
    for flags in 0..if is_from_builder { 8 } else { 1 } {
        let mut builder = ParserBuilder::new();
        builder.utf8(false).octal(true).nest_limit(u32::MAX);
        builder.dot_matches_new_line(is_from_builder);
        builder
            .case_insensitive(flags & 1 != 0)
            .ignore_whitespace(flags & 2 != 0)
            .unicode(flags & 4 == 0);
        if let Ok(tree) = builder.build().parse(pattern) {
            widen(extent.get_or_insert(Extent::NOTHING), &tree);
        }
    }
    let mut extent = extent.unwrap_or(Extent::ANYTHING);
    // Under `(?-s)` a builder's `.` can take LF, if it has another line terminator.
    extent.bytes[0] |= u128::from(is_from_builder && pattern.contains('.')) << b'\n';
    extent
}

fn widen(extent: &mut Extent, tree: &Hir) {
    extent.max = extent
        .max
        .zip(tree.properties().maximum_len())
        .map(|(one, other)| one.max(other));
    let mut add = |first: u32, last: u32| {
        (first..=last.min(0x7F)).for_each(|byte| extent.bytes[0] |= 1 << byte);
        extent.bytes[1] |= if last > 0x7F { u128::MAX } else { 0 };
    };
    let mut pending = vec![tree];
    while let Some(node) = pending.pop() {
        match node.kind() {
            HirKind::Literal(literal) => literal
                .0
                .iter()
                .for_each(|&byte| add(byte.into(), byte.into())),
            HirKind::Class(Class::Unicode(class)) => class
                .iter()
                .for_each(|own| add(own.start().into(), own.end().into())),
            HirKind::Class(Class::Bytes(class)) => class
                .iter()
                .for_each(|own| add(own.start().into(), own.end().into())),
            other => pending.extend(other.subs()),
        }
    }
}
