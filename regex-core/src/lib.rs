//! The compiler behind `regex-aot`. Not a public API: it changes in any release.
//!
//! A pattern passes through `syntax`, `analysis`, `automata` and `plan`, and `lower` writes the plan
//! down as a `program`. `emit` prints that, and `interpret` runs it.

pub mod analysis;
pub mod automata;
mod emit;
#[cfg(feature = "interpret")]
pub mod interpret;
mod lower;
pub mod plan;
pub mod program;
pub mod syntax;

pub use plan::{Form, Options, Tuning, check_captures};

use plan::lexer::Rule;
use plan::{Outline, Plan, SetPlan, StreamPlan};
use syntax::{Error, Haystack, Pattern, PatternId};

/// The outcome of compiling.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// The items of a module that imports all of the runtime's `engine`.
    pub code: String,
    /// The patterns that are proved to match no text at all.
    pub matches_nothing: Vec<PatternId>,
}

impl Compiled {
    fn single(code: String, matches_nothing: bool) -> Compiled {
        Compiled {
            code,
            matches_nothing: Vec::from_iter(matches_nothing.then_some(PatternId(0))),
        }
    }
}

/// Compiles a pattern to code that defines `PROGRAM: Program`.
pub fn compile_regex(pattern: &Pattern, options: &Options) -> Result<Compiled, Error> {
    let plan = options.in_any_form(|options| Plan::new(pattern, options))?;
    Ok(Compiled::single(
        emit::regex(
            pattern,
            &plan.lower(),
            &Outline::new(pattern, &plan, options).lower(),
        ),
        plan.matches_nothing(),
    ))
}

/// Compiles one or more patterns to code that defines `PROGRAM: SetProgram`.
pub fn compile_set(
    patterns: &[Pattern],
    haystack: Haystack,
    options: &Options,
) -> Result<Compiled, (PatternId, Error)> {
    let plan = options.in_any_form(|options| SetPlan::new(patterns, haystack, options))?;
    Ok(Compiled {
        code: emit::set(patterns, &plan.lower()),
        matches_nothing: plan.matches_nothing,
    })
}

/// Compiles the rules of a lexer to code that defines `Rules: Lexicon`.
pub fn compile_lexer(rules: &[Rule], options: &Options) -> Result<Compiled, (PatternId, Error)> {
    let program = options
        .in_any_form(|options| plan::lexer::plan(rules, options))?
        .lower();
    Ok(Compiled::single(emit::lexer(&program), false))
}

/// Compiles a regular pattern to code that defines `STREAM: Stream<N>`.
pub fn compile_stream(pattern: &Pattern, options: &Options) -> Result<Compiled, Error> {
    let plan = StreamPlan::new(pattern, options)?;
    let code = emit::stream(&plan.lower());
    Ok(Compiled::single(code, plan.matches_nothing))
}
