//! One file of typical use, run against both crates with only the import changed.

mod with_regex {
    use regex as library;
    include!("drop_in/typical_use.rs");
}

mod with_regex_aot {
    use regex_aot as library;
    include!("drop_in/typical_use.rs");
}
