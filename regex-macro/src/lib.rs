//! The procedural macros behind `regex-aot`.
