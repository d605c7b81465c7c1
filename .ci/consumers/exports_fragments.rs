//! A library that offers fragments. `uses_fragments.rs` depends on it.

#![deny(warnings, missing_docs)]

/// Parts of addresses.
pub mod net {
    regex_aot::pattern!(DIGIT = "[0-9]");
    regex_aot::pattern!(pub PORT = concat!(":(?<port>", DIGIT!(), "+)"));
    regex_aot::pattern!(pub UNCLOSED = "(a");
}
