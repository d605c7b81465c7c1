//! Pairing the fields of a struct or a variant with the groups of its pattern.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use regex_aot_core::syntax::{self, GroupId};
use syn::ext::IdentExt;
use syn::{
    Data, DeriveInput, ExprPath, Field, Fields, GenericArgument, Ident, Member, PathArguments, Type,
};

use super::attributes::{Attributes, Place};
use crate::context::Parsed;
use crate::failure::{Failure, Result};
use crate::groups::{self, Wanted};
use crate::source::Written;

/// A struct, or one variant of an enum.
pub struct Shape<'i> {
    /// `Self` or `Self::Variant`
    pub constructor: TokenStream,
    pub pattern: Written,
    fields: &'i Fields,
}

/// A field and the group that fills it.
pub struct Binding<'i> {
    pub member: Member,
    /// The field's name or position, for messages.
    pub label: String,
    pub group: Wanted,
    /// The field's type, without its `Option`.
    pub value_type: &'i Type,
    pub if_absent: IfAbsent,
    /// The function that converts the group, if the type does not choose one.
    pub with: Option<ExprPath>,
}

/// What a field holds when its group takes no part in the match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum IfAbsent {
    Impossible,
    None,
    Default,
}

pub fn place_of(item: &DeriveInput) -> Place {
    match item.data {
        Data::Enum(_) => Place::Enum,
        _ => Place::Struct,
    }
}

/// `pattern` is the one on the item itself.
pub fn shapes(item: &DeriveInput, pattern: Option<Written>) -> Result<Vec<Shape<'_>>> {
    match &item.data {
        Data::Struct(data) => Ok(vec![Shape::new(
            &item.ident,
            quote!(Self),
            pattern,
            &data.fields,
        )?]),
        Data::Enum(data) if !data.variants.is_empty() => {
            let variants = data.variants.iter().map(|variant| {
                let on_variant = Attributes::of(&variant.attrs, Place::Variant)?;
                let name = &variant.ident;
                Shape::new(
                    name,
                    quote!(Self::#name),
                    on_variant.pattern,
                    &variant.fields,
                )
            });
            variants.collect()
        }
        _ => Err(Failure::new(
            item.ident.span(),
            "`FromMatch` needs a struct, or an enum with at least one variant",
        )),
    }
}

impl<'i> Shape<'i> {
    fn new(
        name: &Ident,
        constructor: TokenStream,
        pattern: Option<Written>,
        fields: &'i Fields,
    ) -> Result<Shape<'i>> {
        let pattern = pattern.ok_or_else(|| {
            Failure::new(
                name.span(),
                format!("`{name}` has no pattern\nhelp: add `#[regex(r\"...\")]`"),
            )
        })?;
        Ok(Shape {
            constructor,
            pattern,
            fields,
        })
    }

    /// Pairs each field with a group of `parsed`, which is this shape's pattern.
    pub fn bindings(&self, parsed: &Parsed) -> Result<Vec<Binding<'i>>> {
        let named = groups::named(&parsed.pattern);
        let mut bindings = Vec::new();
        for (field, member) in self.fields.iter().zip(self.fields.members()) {
            let (label, group) = match &member {
                Member::Named(name) => (name.unraw().to_string(), named_group(name, &named)?),
                Member::Unnamed(at) => (
                    at.index.to_string(),
                    numbered_group(field, at.index as usize, parsed)?,
                ),
            };
            let attributes = Attributes::of(&field.attrs, Place::Field)?;
            let (value_type, if_absent) = match option_argument(&field.ty) {
                Some(inner) => (inner, IfAbsent::None),
                None if attributes.default => (&field.ty, IfAbsent::Default),
                None if group.is_present => (&field.ty, IfAbsent::Impossible),
                None => {
                    let message = format!(
                        "field `{label}` must be an `Option`, because its group can be absent from \
                         a match\nhelp: wrap its type in `Option<..>`, or make the group mandatory"
                    );
                    return Err(syn::Error::new_spanned(&field.ty, message).into());
                }
            };
            bindings.push(Binding {
                member,
                label,
                group,
                value_type,
                if_absent,
                with: attributes.with,
            });
        }
        let is_bound = |group: &GroupId| {
            bindings
                .iter()
                .any(|bound| bound.group.groups.contains(group))
        };
        if let Some((name, _)) = named.iter().find(|own| !own.1.groups.iter().all(is_bound)) {
            let message = format!(
                "the group `{name}` has no field\nhelp: add a field for it, or write `(?:..)` to \
                 group without capturing"
            );
            return Err(Failure::new(parsed.span_of_group(name), message));
        }
        Ok(bindings)
    }
}

fn named_group(field: &Ident, named: &[(&str, Wanted)]) -> Result<Wanted> {
    let name = field.unraw().to_string();
    if let Some((_, group)) = named.iter().find(|own| own.0 == name) {
        return Ok(group.clone());
    }
    let help = match syntax::closest(&name, named.iter().map(|own| own.0)) {
        Some(similar) => format!("the pattern has a group named `{similar}`"),
        None => format!("add `(?<{name}>..)` to the pattern"),
    };
    Err(Failure::new(
        field.span(),
        format!("field `{name}` has no group of that name\nhelp: {help}"),
    ))
}

fn numbered_group(field: &Field, position: usize, parsed: &Parsed) -> Result<Wanted> {
    let group = position + 1;
    if group < parsed.pattern.group_names.len() {
        return Ok(Wanted::of(vec![GroupId(group as u32)], &parsed.pattern));
    }
    let message = format!(
        "field `{position}` has no group\nhelp: fields take the groups in order, and the pattern \
         has no group {group}"
    );
    Err(syn::Error::new_spanned(&field.ty, message).into())
}

/// The parameters of an impl, in their brackets: the lifetime `first`, and then those of `generics`.
pub fn parameters_after(first: TokenStream, generics: &syn::Generics) -> TokenStream {
    // Skips the opening `<`, which an item without parameters does not have.
    let others = generics
        .split_for_impl()
        .0
        .into_token_stream()
        .into_iter()
        .skip(1);
    match TokenStream::from_iter(others) {
        others if others.is_empty() => quote!(<#first>),
        others => quote!(<#first, #others),
    }
}

/// The `T` of `Option<T>`.
fn option_argument(written: &Type) -> Option<&Type> {
    match written {
        Type::Group(group) => option_argument(&group.elem),
        Type::Paren(parenthesised) => option_argument(&parenthesised.elem),
        Type::Path(path) => {
            let last = path
                .path
                .segments
                .last()
                .filter(|last| last.ident == "Option")?;
            let PathArguments::AngleBracketed(arguments) = &last.arguments else {
                return None;
            };
            match arguments.args.first()? {
                GenericArgument::Type(inner) => Some(inner),
                _ => None,
            }
        }
        _ => None,
    }
}
