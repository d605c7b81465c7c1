//! The size of a pattern's tables, measured in the code that holds them.

use std::collections::BTreeMap;

use syn::visit::{self, Visit};
use syn::{ExprStruct, File, LitByteStr};

/// The runtime's types that hold tables, and what a person would call those.
const TABLES: [(&str, &str); 5] = [
    ("Dfa", "DFA"),
    ("Nfa", "NFA"),
    ("Alphabet", "alphabet"),
    ("WideSet", "classes"),
    ("Scan", "scan"),
];

#[derive(Default)]
struct Sizes {
    /// The outermost table being visited.
    current: Option<&'static str>,
    bytes: BTreeMap<&'static str, usize>,
}

impl Visit<'_> for Sizes {
    fn visit_expr_struct(&mut self, value: &ExprStruct) {
        let outer = self.current;
        let own = TABLES.iter().find(|table| value.path.is_ident(table.0));
        self.current = outer.or(own.map(|table| table.1));
        visit::visit_expr_struct(self, value);
        self.current = outer;
    }

    fn visit_lit_byte_str(&mut self, bytes: &LitByteStr) {
        if let Some(table) = self.current {
            *self.bytes.entry(table).or_default() += bytes.value().len();
        }
    }
}

pub fn tables(code: &File) -> String {
    let mut sizes = Sizes::default();
    sizes.visit_file(code);
    let parts: Vec<_> = sizes
        .bytes
        .iter()
        .map(|(name, bytes)| format!("{name} {bytes}"))
        .collect();
    match sizes.bytes.values().sum::<usize>() {
        0 => "0 bytes".into(),
        total => format!("{total} bytes for all operations: {}", parts.join(", ")),
    }
}
