//! `#[regex(..)]` on an item, a variant or a field.

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, ExprPath, Ident, Path, Token};

use crate::source::{Written, constant_name};

/// What an attribute stands on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Struct,
    Enum,
    Variant,
    Field,
}

#[derive(Default)]
pub struct Attributes {
    pub pattern: Option<Written>,
    /// `crate = path`
    pub runtime: Option<Path>,
    /// `code` or `tables`
    pub form: Option<regex_aot_core::Form>,
    /// `skip = pattern`
    pub skips: Vec<Written>,
    /// `with = path`
    pub with: Option<ExprPath>,
    pub default: bool,
    /// Where `from_str` and `deserialize` stand.
    pub from_str: Option<Span>,
    pub deserialize: Option<Span>,
}

impl Attributes {
    pub fn of(all: &[Attribute], place: Place) -> syn::Result<Attributes> {
        let mut attributes = Attributes::default();
        attributes.read(all, place).map(|()| attributes)
    }

    /// Reads the `regex` attributes among `all`, as far as the first that is wrong.
    pub fn read(&mut self, all: &[Attribute], place: Place) -> syn::Result<()> {
        let mut ours = all.iter().filter(|one| one.path().is_ident("regex"));
        ours.try_for_each(|attribute| {
            attribute.parse_args_with(|input: ParseStream| {
                loop {
                    self.read_argument(input, place)?;
                    if !input.is_empty() {
                        input.parse::<Token![,]>()?;
                    }
                    if input.is_empty() {
                        return Ok(());
                    }
                }
            })
        })
    }

    fn read_argument(&mut self, input: ParseStream, place: Place) -> syn::Result<()> {
        let span = input.span();
        let is_key = input.peek(Ident::peek_any)
            && !input.peek2(Token![!])
            && !input.peek2(Token![::])
            && constant_name(input).is_none();
        if !is_key {
            return self.read_pattern(input, place);
        }
        let key = input.call(Ident::parse_any)?.to_string();
        let (places, home): (&[Place], _) = match key.as_str() {
            "crate" | "code" | "tables" | "from_str" | "deserialize" => {
                (&[Place::Struct, Place::Enum], "the struct or the enum")
            }
            "skip" => (&[Place::Enum], "an enum"),
            "with" | "default" => (&[Place::Field], "a field"),
            _ => {
                let known = "a pattern, `skip = pattern`, `with = path`, `default`, `from_str`, `deserialize`, `code`, `tables` or `crate = path`";
                return fail(
                    span,
                    &format!("unknown argument `{key}`\nhelp: write {known}"),
                );
            }
        };
        if !places.contains(&place) {
            return fail(span, &format!("`{key}` belongs on {home}"));
        }
        if let Some(form) = crate::form::named(&key) {
            return match self.form.replace(form) {
                Some(_) => fail(span, "the form is given twice"),
                None => Ok(()),
            };
        }
        if ["crate", "with", "skip"].contains(&&*key) {
            input.parse::<Token![=]>()?;
        } else if key == "default" && input.peek(Token![=]) {
            return fail(
                span,
                "`default` takes no value: it uses the type's `Default`",
            );
        }
        let is_repeated = match key.as_str() {
            "crate" => (self.runtime.replace(input.call(Path::parse_mod_style)?)).is_some(),
            "with" => self.with.replace(function(input)?).is_some(),
            "from_str" => self.from_str.replace(span).is_some(),
            "deserialize" => self.deserialize.replace(span).is_some(),
            "default" => std::mem::replace(&mut self.default, true),
            _ => {
                self.skips.push(input.parse()?);
                false
            }
        };
        if is_repeated {
            return fail(span, &format!("`{key}` is given twice"));
        }
        Ok(())
    }

    fn read_pattern(&mut self, input: ParseStream, place: Place) -> syn::Result<()> {
        let span = input.span();
        let fault = match place {
            Place::Field => {
                "a field takes no pattern: it is filled from the group of its name or position"
            }
            Place::Enum => "an enum takes a pattern on each variant, not on itself",
            _ if self.pattern.is_some() => "a second pattern\nhelp: join the two with `|`",
            _ => return input.parse().map(|pattern| self.pattern = Some(pattern)),
        };
        fail(span, fault)
    }
}

fn function(input: ParseStream) -> syn::Result<ExprPath> {
    let message = "expected the path of a `fn(&str) -> Result<T, E>`, without quotes";
    let span = input.span();
    input.parse().map_err(|_| syn::Error::new(span, message))
}

fn fail(span: Span, message: &str) -> syn::Result<()> {
    Err(syn::Error::new(span, message))
}
