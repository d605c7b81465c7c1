//! Runs the patterns that the build script compiled against their oracles.

#![allow(dead_code, unused_imports, reason = "each test binary uses a part")]

mod compiled;
mod corpus;

pub use compiled::{AnyRegex, AnySet, Entry};
pub use corpus::{check_corpus, corpus, example_haystacks};

use std::sync::{Mutex, PoisonError};

use regex_aot::engine::{VectorLevel, limit_vector_level, vector_level};

/// Declares a static that holds one of the build script's tables.
macro_rules! table {
    ($name:ident: [$row:ty] = $file:literal) => {
        #[allow(deprecated, reason = "the warning for a pattern that matches nothing")]
        #[allow(clippy::invisible_characters, clippy::octal_escapes)]
        static $name: &[$row] = {
            #[allow(unused_imports)]
            use $crate::harness::{AnyRegex, AnySet, Entry};
            include!(concat!(env!("OUT_DIR"), "/", $file, ".rs"))
        };
    };
}

pub(crate) use table;

/// Calls `run` once for each instruction set that this machine has, with its name.
pub fn at_each_vector_level(mut run: impl FnMut(&str)) {
    // The limit is global, and tests run in parallel.
    static LIMIT: Mutex<()> = Mutex::new(());
    let _turn = LIMIT.lock().unwrap_or_else(PoisonError::into_inner);
    for level in [
        VectorLevel::Portable,
        VectorLevel::Sse2,
        VectorLevel::Avx2,
        VectorLevel::Avx512,
        VectorLevel::Neon,
        VectorLevel::Simd128,
    ] {
        limit_vector_level(level);
        if vector_level() == level {
            run(&format!("at vector level {level:?}"));
        }
    }
}
