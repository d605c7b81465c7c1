//! The variables that an arm's named groups become.

use proc_macro2::Ident;
use regex_aot_core::syntax;

use crate::alternatives::named_groups;
use crate::context::Parsed;
use crate::failure::{Failure, Result};

/// The named groups of an arm, with their numbers.
#[derive(Default)]
pub struct Variables {
    pub present: Vec<(usize, Ident)>,
    pub optional: Vec<(usize, Ident)>,
}

impl Variables {
    pub fn is_empty(&self) -> bool {
        self.present.is_empty() && self.optional.is_empty()
    }

    pub fn of(member: &Parsed) -> Result<Variables> {
        let present = syntax::always_present(&member.pattern);
        let mut variables = Variables::default();
        for (group, name) in named_groups(member) {
            // The literal's span makes the variable visible to the code written beside it.
            let span = member.span_of_group(name);
            if !can_be_variable(name) {
                let message =
                    format!("the group name `{name}` cannot be a variable\nhelp: rename the group");
                return Err(Failure::new(span, message));
            }
            let list = if present[group] {
                &mut variables.present
            } else {
                &mut variables.optional
            };
            list.push((group, Ident::new_raw(name, span)));
        }
        Ok(variables)
    }
}

fn can_be_variable(name: &str) -> bool {
    name.starts_with(|first| first == '_' || unicode_ident::is_xid_start(first))
        && name.chars().all(unicode_ident::is_xid_continue)
        && !matches!(name, "_" | "self" | "Self" | "super" | "crate")
}
