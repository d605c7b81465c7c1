//! Classes and tables, as constants that are named after their ids.

use crate::program::{Automaton, Class, Parts, Prefilter, Standby, Wide};

pub(super) fn tables(parts: &Parts) -> String {
    let mut items = String::new();
    for (id, class) in parts.classes.iter().enumerate() {
        items += &class_items(id, class);
    }
    for (id, Prefilter { table, shape }) in parts.prefilters.iter().enumerate() {
        items += &format!(
            "const PREFILTER{id}: &Prefilter<'_> = &Prefilter::new::<FixedShape<{:#010x}>>({});\n",
            shape.code(),
            bytes(table)
        );
    }
    for (id, table) in parts.tries.iter().enumerate() {
        items += &format!("const TRIE{id}: &[u8] = {};\n", bytes(table));
    }
    for (
        id,
        Standby {
            alphabet,
            table,
            is_whole,
        },
    ) in parts.standbys.iter().enumerate()
    {
        let ty = if *is_whole { "Dfa" } else { "Nfa" };
        items += &format!(
            "const STANDBY{id}: &Standby<'_, {ty}<'_>> = &Standby({}, {}, PhantomData);\n",
            bytes(alphabet),
            bytes(table)
        );
    }
    for (id, table) in parts.alphabets.iter().enumerate() {
        items += &format!(
            "const ALPHABET{id}: &Alphabet<'_> = &Alphabet::new({});\n",
            bytes(table)
        );
    }
    for (name, ty, automata) in [
        ("DFA", "Dfa", &parts.dfas),
        ("NFA", "Nfa", &parts.nfas),
        ("BITS", "BitNfa", &parts.bit_nfas),
    ] {
        for (id, Automaton { alphabet, table }) in automata.iter().enumerate() {
            items += &format!(
                "const {name}{id}: &{ty}<'_> = &{ty}::new(ALPHABET{}, {});\n",
                alphabet.0,
                bytes(table)
            );
        }
    }
    items
}

fn class_items(
    id: usize,
    Class {
        narrow,
        leads,
        wide,
    }: &Class,
) -> String {
    let (low, high) = (narrow.low, narrow.high);
    let chars = |members: &str| {
        format!("const CLASS{id}: Chars<{low:#x}, {leads:#x}, {members}> = Chars::CLASS;\n")
    };
    match wide {
        Wide::None if high == 0 => format!("const CLASS{id}: Bytes<{low:#x}> = Bytes;\n"),
        Wide::None => format!("const CLASS{id}: Bytes<{low:#x}, {high:#x}> = Bytes;\n"),
        Wide::Any => chars("AnyWide"),
        Wide::Kinds(kinds) => chars(&format!("KindSet<{kinds:#b}>")),
        Wide::Set(table) => format!(
            "struct Wide{id}; impl WideMembers for Wide{id} {{ const WIDE: Wide<'static> = Wide::Set(WideSet::new({})); }}\n{}",
            bytes(table),
            chars(&format!("Wide{id}"))
        ),
    }
}

/// A byte string literal.
pub(super) fn bytes(bytes: &[u8]) -> String {
    const DIGITS: &[u8; 16] = b"0123456789abcdef";
    let (mut text, mut len, mut index) = (vec![0; 4 * bytes.len()], 0, 0);
    let out: &mut [u8] = &mut text;
    // Tables have up to millions of bytes, so this loop calls nothing.
    while index < bytes.len() {
        let byte = bytes[index];
        if matches!(byte, b' '..0x7F) && byte != b'"' && byte != b'\\' {
            out[len] = byte;
            len += 1;
        } else {
            (out[len], out[len + 1]) = (b'\\', b'x');
            (out[len + 2], out[len + 3]) = (DIGITS[byte as usize >> 4], DIGITS[byte as usize & 15]);
            len += 4;
        }
        index += 1;
    }
    format!(
        "b\"{}\"",
        std::str::from_utf8(&text[..len]).expect("only ASCII was written")
    )
}
