//! Reads the file of an `include_str!`.

use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::{Piece, Source, SourceFile, editor, file};
use crate::context::Context;
use crate::failure::{Failure, Result};

/// The text of the file at `path`. A relative one starts from the source file that holds it.
pub fn read(path: &Source, context: &Context, dependencies: &mut TokenStream) -> Result<Piece> {
    let (span, name) = (path.span(), path.text()?);
    let mut location = PathBuf::from(&name);
    if location.is_relative() {
        location = source_file(path, &name, context, dependencies)?.with_file_name(location);
    }
    let unreadable = |error| Failure::new(span, format!("cannot read `{name}`: {error}"));
    let text = fs::read_to_string(&location).map_err(unreadable)?;
    let location = std::path::absolute(location).map_err(unreadable)?;
    let location = location.to_string_lossy();
    dependencies.extend(quote!(
        const _: &[::core::primitive::u8] = ::core::include_bytes!(#location);
    ));
    Ok(Piece {
        origin: Some(format!("the file `{name}`")),
        ..Piece::of_text(text, span)
    })
}

/// The source file that holds the relative `path`, whose text is `name`.
fn source_file(
    path: &Source,
    name: &str,
    context: &Context,
    notices: &mut TokenStream,
) -> Result<PathBuf> {
    let span = path.pieces[0].token.span();
    let cause = match SourceFile::of(span) {
        SourceFile::At(file) => {
            // std starts from the file of the outermost macro call. Only `file!()` knows that one,
            // and a macro cannot expand it, so rustc compares the two.
            let (support, own) = (context.support(), file::as_file_macro_names(span));
            let warning = quote_spanned!(path.span()=> RELATIVE_PATH);
            notices.extend(quote! {
                const _: () = #support::Included::<{
                    #support::is_same_path(
                        ::core::concat!(#own, "/../", #name),
                        ::core::concat!(::core::file!(), "/../", #name),
                    )
                }>::#warning;
            });
            return Ok(file);
        }
        SourceFile::NotOnDisk if editor::is_running() => {
            let guess = editor::likely_source_file(Path::new(name), &context.input);
            let message = format!("cannot read `{name}`: no folder of source files has it");
            return guess.ok_or_else(|| Failure::new(span, message));
        }
        SourceFile::NotOnDisk => "a relative path needs a source file, and this code has none",
        SourceFile::CompilerTooOld => "a relative path in a pattern needs Rust 1.88 or later",
    };
    let help = r#"start from the crate's folder: `include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/..."))`"#;
    Err(Failure::new(span, format!("{cause}\nhelp: {help}")))
}
