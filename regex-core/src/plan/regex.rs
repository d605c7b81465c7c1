//! Plans each operation of a regex.

use regex_aot_engine::INLINE_GROUPS;

use super::any_match;
use super::needs::{ENABLE_ALLOC, Needs, whole_pattern};
use super::options::{Form, Options};
use super::prepare::{for_any_match, prepare};
use super::search::Search;
use crate::analysis::{drop_groups, matches_nothing, within_lines};
use crate::syntax::{Error, Pattern};

/// Refuses a pattern whose groups this build's `Captures` cannot hold.
pub fn check_captures(pattern: &Pattern, options: &Options) -> Result<(), Error> {
    if !options.alloc && pattern.group_names.len() > INLINE_GROUPS {
        let message = "this pattern has more than 15 groups, so its captures need the heap";
        let help = format!("{ENABLE_ALLOC}, or write `(?:..)` for groups that you do not read");
        return Err(whole_pattern(pattern, message, &help));
    }
    Ok(())
}

/// How to find the lines of a buffer that might match.
#[derive(Debug)]
pub enum Lines {
    /// Every line must be tried.
    Each,
    /// The search of `is_match` is safe on a buffer.
    Shared,
    Own(Box<Search>),
}

#[derive(Debug)]
pub struct RegexPlan {
    /// Serves `find` and `captures`, and the other operations unless they have their own.
    pub main: Search,
    pub is_match: Option<Search>,
    pub lines: Lines,
    pub matches_nothing: bool,
}

impl RegexPlan {
    pub fn new(pattern: &Pattern, options: &Options) -> Result<RegexPlan, Error> {
        let root = prepare(pattern, options.tuning)?;
        let matches_nothing = matches_nothing(&root);
        let main = Search::new(root, pattern, Needs::with_groups(pattern), options)?;
        if main.form == Form::Tables && !options.lines {
            return Ok(RegexPlan {
                main,
                is_match: None,
                lines: Lines::Each,
                matches_nothing,
            });
        }
        let mut plain = main.root.clone();
        drop_groups(&mut plain);
        let mut any = for_any_match(&main.root, pattern, options.tuning);
        let is_match = any_match::own_search(&main, &plain, &mut any, pattern, options)?;
        let shared = is_match.as_ref().map_or(&plain, |own| &own.root);
        let lines = match options.lines.then(|| within_lines(&any)).flatten() {
            None => Lines::Each,
            Some(tree) if tree == *shared => Lines::Shared,
            Some(tree) => Search::new(tree, pattern, Needs::any_match(pattern), options)
                .map_or(Lines::Each, |search| Lines::Own(Box::new(search))),
        };
        Ok(RegexPlan {
            matches_nothing,
            main,
            is_match,
            lines,
        })
    }
}
