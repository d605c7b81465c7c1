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

/// The source file that holds `span`, spelt as `file!()` would. That need not be its path on disk.
#[allow(clippy::incompatible_msrv, reason = "`BeforeLocalFile` stands in")]
pub fn as_file_macro_names(span: Span) -> String {
    span.unwrap().file()
}

impl From<Option<PathBuf>> for SourceFile {
    fn from(file: Option<PathBuf>) -> SourceFile {
        file.map_or(SourceFile::NotOnDisk, SourceFile::At)
    }
}

/// From Rust 1.88 on, `Span`'s own methods hide these. That spares a build script.
#[allow(dead_code, reason = "only older compilers call them")]
trait BeforeLocalFile {
    fn local_file(&self) -> SourceFile {
        SourceFile::CompilerTooOld
    }

    fn file(&self) -> String {
        String::new()
    }
}

impl BeforeLocalFile for proc_macro::Span {}
