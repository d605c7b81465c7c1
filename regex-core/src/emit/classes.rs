//! Classes as types, and the tests that direct code and the backtracker share.
//!
//! Each test is a statement on `text` and `at` that runs `fail` if it does not pass.

use super::module::{Module, bytes};
use super::tables::wide_set;
use crate::syntax::kinds::ALL_KINDS;
use crate::syntax::{Backref, ByteSet, Class, Direction, Fold, Haystack, Look};

impl Module {
    /// The name of the type for a set of single bytes.
    pub fn byte_type(&mut self, set: ByteSet) -> String {
        if !self.byte_types.contains_key(&set) {
            let name = self.name("Class");
            self.item(&format!(
                "type {name} = Bytes<{:#x}, {:#x}>;",
                set.low, set.high
            ));
            self.byte_types.insert(set, name);
        }
        self.byte_types[&set].clone()
    }

    /// The name of the type for a class.
    pub fn class_type(&mut self, class: &Class) -> String {
        if !class.is_wide() {
            return self.byte_type(class.narrow());
        }
        if !self.class_types.contains_key(class) {
            let (name, ascii, kinds) = (self.name("Class"), class.narrow().low, class.kinds());
            let leads = class.first_bytes().high >> 64;
            self.item(&if kinds.are_whole() {
                format!("type {name} = Chars<{ascii:#x}, {:#b}, {leads:#x}>;", kinds.all)
            } else {
                let set = wide_set(class);
                format!("struct {name}; impl Class for {name} {{ type Narrow = Bytes<{ascii:#x}, 0>; const LEADS: u64 = {leads:#x}; const WIDE: Wide = Wide::Set({set}); }}")
            });
            self.class_types.insert(class.clone(), name);
        }
        self.class_types[class].clone()
    }

    /// The bytes of any run of `class`, if a run of those bytes is always a run of the class. In
    /// valid UTF-8 that holds for a class that has every character outside ASCII.
    pub fn run_bytes(&self, class: &Class) -> Option<ByteSet> {
        match class.is_wide() {
            false => Some(class.narrow()),
            true if self.haystack == Haystack::Text && class.kinds().all == ALL_KINDS => {
                Some(class.narrow() | ByteSet::HIGH)
            }
            true => None,
        }
    }

    pub fn read(&mut self, class: &Class, direction: Direction, fail: &str) -> String {
        let ty = self.class_type(class);
        match direction {
            Direction::Forward if !class.is_wide() => {
                format!("if !{ty}::at(text, at) {{ {fail} }} at += 1;")
            }
            Direction::Forward => advance(&format!("{ty}::one(text, at)"), fail),
            Direction::Backward => advance(&format!("{ty}::one_back(text, at)"), fail),
        }
    }
}

/// Moves to the position that `to`, an `Option`, holds.
pub(super) fn advance(to: &str, fail: &str) -> String {
    format!("let Some(next) = {to} else {{ {fail} }}; at = next;")
}

pub(super) fn literal(literal: &[u8], fail: &str) -> String {
    format!(
        "if !literal(text, at, {}) {{ {fail} }} at += {};",
        bytes(literal),
        literal.len()
    )
}

pub(super) fn look(look: Look, fail: &str) -> String {
    match look {
        Look::ALWAYS => String::new(),
        Look::TEXT_START => format!("if at != 0 {{ {fail} }}"),
        Look::TEXT_END => format!("if at != text.len() {{ {fail} }}"),
        Look(pairs) => format!("if !look::<{pairs:#x}>(text, at) {{ {fail} }}"),
    }
}

/// The end of a copy of a group at `at`, as an `Option`. `slot` reads a slot.
pub(super) fn backref(backref: Backref, slot: impl Fn(u32) -> String) -> String {
    let function = match backref.fold {
        Fold::Exact => "backref",
        Fold::Ascii => "backref_ascii",
        Fold::Unicode => "backref_unicode",
    };
    format!(
        "{function}(text, at, {}, {})",
        slot(2 * backref.group.0),
        slot(2 * backref.group.0 + 1)
    )
}
