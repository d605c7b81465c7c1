//! The groups of a pattern, as a field or a variable reads them.

use proc_macro2::TokenStream;
use quote::quote;
use regex_aot_core::syntax::{self, GroupId, Pattern};

/// One group, or several of one name, of which a match has the one that took part.
#[derive(Clone)]
pub struct Wanted {
    pub groups: Vec<GroupId>,
    /// Every match sets one.
    pub is_present: bool,
}

impl Wanted {
    pub fn of(groups: Vec<GroupId>, pattern: &Pattern) -> Wanted {
        Wanted {
            is_present: syntax::is_one_present(pattern, &groups),
            groups,
        }
    }

    /// An expression for the group's number in `found`, which is the runtime's `Groups`.
    pub fn number(&self, found: TokenStream) -> TokenStream {
        match &Vec::from_iter(self.groups.iter().map(|group| group.0 as usize))[..] {
            [only] => quote!(#only),
            several => quote!(#found.latest(&[#(#several),*])),
        }
    }
}

/// Each name and its groups, apart from those that are only there to be called.
pub fn named(pattern: &Pattern) -> Vec<(&str, Wanted)> {
    let mut all: Vec<(&str, Vec<GroupId>)> = Vec::new();
    for (group, name) in (0..).map(GroupId).zip(&pattern.group_names) {
        let Some(name) = name
            .as_deref()
            .filter(|_| !pattern.definitions.contains(&group))
        else {
            continue;
        };
        match all.iter_mut().find(|known| known.0 == name) {
            Some(known) => known.1.push(group),
            None => all.push((name, vec![group])),
        }
    }
    all.into_iter()
        .map(|(name, groups)| (name, Wanted::of(groups, pattern)))
        .collect()
}
