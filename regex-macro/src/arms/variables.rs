//! The variables that an arm's named groups become.

use proc_macro2::Ident;

use crate::context::Parsed;
use crate::failure::{Failure, Result};
use crate::groups::{self, Wanted};

/// The named groups of an arm.
#[derive(Default)]
pub struct Variables {
    pub present: Vec<(Wanted, Ident)>,
    pub optional: Vec<(Wanted, Ident)>,
}

impl Variables {
    pub fn is_empty(&self) -> bool {
        self.present.is_empty() && self.optional.is_empty()
    }

    pub fn of(member: &Parsed) -> Result<Variables> {
        let mut variables = Variables::default();
        for (name, group) in groups::named(&member.pattern) {
            // The literal's span makes the variable visible to the code written beside it.
            let span = member.span_of_group(name);
            if !can_be_variable(name) {
                let message =
                    format!("the group name `{name}` cannot be a variable\nhelp: rename the group");
                return Err(Failure::new(span, message));
            }
            let list = if group.is_present {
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
