//! The manual. Start with [`migrating`] if you use the regex crate today, and otherwise with [`recipes`].

macro_rules! pages {
    ($($module:ident = $file:literal,)*) => {$(
        #[doc = regex_aot_macro::manual_page!($file)]
        pub mod $module {}
    )*};
}

pages! {
    architecture = "architecture",
    boolean_and_streams = "boolean-and-streams",
    builds = "builds",
    explain = "explain",
    grep = "grep",
    guarantees = "guarantees",
    large_input = "large-input",
    migrating = "migrating",
    performance = "performance",
    recipes = "recipes",
    sets = "sets",
    syntax = "syntax",
    targets = "targets",
    typed_macros = "typed-macros",
}
