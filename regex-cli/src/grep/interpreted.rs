//! Runs plans on the compiler's interpreter. They live until the program ends.

use regex_aot_core::Options;
use regex_aot_core::interpret::{Arena, Regex};
use regex_aot_core::plan::Plan;
use regex_aot_core::syntax::{Error, Pattern};

/// With `lines`, it can search a buffer of them too.
pub fn of_pattern(pattern: &Pattern, lines: bool) -> Result<Regex<'static>, Error> {
    let options = Options {
        cache_lasts: true,
        lines,
        interpreted: true,
        ..Options::default()
    };
    Ok(of_plan(&Plan::new(pattern, &options)?))
}

pub fn of_plan(plan: &Plan) -> Regex<'static> {
    Regex::new(
        Box::leak(Box::new(plan.lower())),
        Box::leak(Box::new(Arena::new())),
    )
}
