//! The source file that holds a token, as far as the compiler tells.

use std::path::PathBuf;

use proc_macro2::Span;

pub enum SourceFile {
    At(PathBuf),
    NotOnDisk,
    CompilerTooOld,
}

impl SourceFile {
    pub fn of(span: Span) -> SourceFile {
        #[allow(clippy::incompatible_msrv, reason = "`BeforeLocalFile` stands in")]
        SourceFile::from(span.unwrap().local_file())
    }
}

impl From<Option<PathBuf>> for SourceFile {
    fn from(file: Option<PathBuf>) -> SourceFile {
        file.map_or(SourceFile::NotOnDisk, SourceFile::At)
    }
}

/// From Rust 1.88 on, `Span`'s own method hides this one. That spares a build script.
#[allow(dead_code, reason = "only older compilers call it")]
trait BeforeLocalFile {
    fn local_file(&self) -> SourceFile {
        SourceFile::CompilerTooOld
    }
}

impl BeforeLocalFile for proc_macro::Span {}
