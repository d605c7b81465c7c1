//! What a generated program hands the harness of regex-aot.

use anyhow::{Context, Result};

use crate::search::model::Runner;

/// The code of one row.
pub struct CompiledRow {
    pub id: &'static str,
    pub runner: fn() -> Runner,
}

/// regex-aot, as it was compiled into the running program.
pub struct Product {
    pub rows: &'static [CompiledRow],
    /// Caps the vector instructions at the named level, and tells whether that level is in force.
    pub limit_level: fn(&str) -> bool,
    /// The name of the vector level in force.
    pub level: fn() -> String,
}

impl Product {
    pub(crate) fn runner(&self, id: &str) -> Result<Runner> {
        let row = self.rows.iter().find(|row| row.id == id);
        let row =
            row.with_context(|| format!("{id} is not compiled in; run without --no-build"))?;
        Ok((row.runner)())
    }
}

/// The `main` of a generated program, given its [`CompiledRow`]s.
#[macro_export]
macro_rules! main {
    ($($id:literal => $runner:path,)*) => {
        fn main() -> std::process::ExitCode {
            use regex_aot::engine::{VectorLevel, limit_vector_level, vector_level};
            $crate::measure(&$crate::Product {
                rows: &[$($crate::CompiledRow { id: $id, runner: $runner }),*],
                limit_level: |name| {
                    let level = match name {
                        "sse2" => VectorLevel::Sse2,
                        "avx2" => VectorLevel::Avx2,
                        "avx512" => VectorLevel::Avx512,
                        _ => return false,
                    };
                    limit_vector_level(level);
                    vector_level() == level
                },
                level: || format!("{:?}", vector_level()),
            })
        }
    };
}

#[cfg(test)]
mod tests {
    use crate::search::model::{Input, Runner};

    fn digits() -> Runner {
        let re = regex_aot::regex!(r"\d+");
        crate::runner!(Count, re, text)
    }

    crate::main! { "digits" => digits, }

    /// Also keeps `main!` compiling, since no other build expands it.
    #[test]
    fn a_compiled_pattern_runs_its_model() {
        let _ = main;
        assert_eq!(digits()(&Input::new(b"1 22 x")), 2);
    }
}
