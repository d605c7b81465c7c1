//! `#[regex("pattern")]` and `#[regex(crate = path)]`

use syn::parse::ParseStream;
use syn::{Attribute, Path, Token};

use crate::source::Source;

#[derive(Default)]
pub struct Attributes {
    pub pattern: Option<Source>,
    pub runtime: Option<Path>,
}

impl Attributes {
    /// Reads the `regex` attributes among `all`, as far as the first that is wrong.
    pub fn read(&mut self, all: &[Attribute]) -> syn::Result<()> {
        ours(all).try_for_each(|attribute| {
            attribute.parse_args_with(|input: ParseStream| self.read_arguments(input))
        })
    }

    fn read_arguments(&mut self, input: ParseStream) -> syn::Result<()> {
        loop {
            let span = input.span();
            let repeated = if input.parse::<Option<Token![crate]>>()?.is_some() {
                input.parse::<Token![=]>()?;
                self.runtime
                    .replace(input.call(Path::parse_mod_style)?)
                    .map(|_| "`crate` is given twice")
            } else {
                let earlier = self.pattern.replace(input.parse()?);
                earlier.map(|_| "a second pattern\nhelp: join the two with `|`")
            };
            if let Some(message) = repeated {
                return Err(syn::Error::new(span, message));
            }
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
            if input.is_empty() {
                return Ok(());
            }
        }
    }
}

pub fn ours(all: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    all.iter()
        .filter(|attribute| attribute.path().is_ident("regex"))
}
