//! Makes the pages in the runtime's `docs` folder fit for rustdoc, where each is a module of `manual`.

use std::path::Path;
use std::{env, fs};

use proc_macro2::TokenStream;
use quote::quote;
use syn::LitStr;

pub fn page(name: TokenStream) -> syn::Result<TokenStream> {
    let name: LitStr = syn::parse2(name)?;
    let folder = Path::new(&env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("docs");
    let read = |file: &str| {
        fs::read_to_string(folder.join(file))
            .map_err(|error| syn::Error::new(name.span(), format!("{file}: {error}")))
    };
    let mut page = String::new();
    // The first line is the title, which serves as the module's summary.
    for line in read(&format!("{}.md", name.value()))?
        .trim_start_matches("# ")
        .lines()
    {
        let image = line
            .strip_prefix("![")
            .and_then(|rest| rest.strip_suffix(')')?.split_once("]("));
        page += &match image {
            // A package's files are not published beside its documentation, so a picture goes inline.
            Some((_, file)) => format!("<div>{}</div>", inline_svg(&read(file)?)),
            None => with_links(line),
        };
        page.push('\n');
    }
    Ok(quote!(#page))
}

fn inline_svg(file: &str) -> String {
    let element = &file[file.find("<svg").unwrap_or(0)..];
    element.replace('\n', " ").replacen(
        "<svg",
        r#"<svg style="background: white; max-width: 100%; height: auto""#,
        1,
    )
}

/// `line` with each link to `a-page.md#part` made one to `../a_page/index.html#part`.
fn with_links(line: &str) -> String {
    let mut parts = line.split("](");
    let mut linked = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let is_name = |name: &str| {
            name.bytes()
                .all(|byte| byte.is_ascii_lowercase() || byte == b'-')
        };
        linked += &match part.split_once(".md").filter(|own| is_name(own.0)) {
            Some((name, rest)) => format!("](../{}/index.html{rest}", name.replace('-', "_")),
            None => format!("]({part}"),
        };
    }
    linked
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_links_to_pages_change() {
        let line = "[a](typed-macros.md#lexer), [b](#time), `[a-z](x)` and [c](sets.md)";
        let want = "[a](../typed_macros/index.html#lexer), [b](#time), `[a-z](x)` and [c](../sets/index.html)";
        assert_eq!(super::with_links(line), want);
    }
}
