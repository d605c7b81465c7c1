//! `regex_match!` and `regex_search!`
//!
//! Each becomes one `match` on an array of *candidates*, each of them `(arm, [groups always
//! present], [groups that can be absent])`. That type can be taken apart without a name of ours in
//! the caller's scope. The first candidate is the first arm that matches among those without a
//! guard. Each arm with a guard has a candidate of its own, since it may pass the text on.

mod input;
mod variables;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use regex_aot_core::plan::coverage::{self, first_covered_arm};
use regex_aot_core::syntax::{self, PatternId};

use crate::alternatives::{Alternatives, whole_text};
use crate::context::{Context, Parsed, enclosed, notices};
use crate::failure::Result;
use crate::groups::Wanted;
use input::Input;
use variables::Variables;

/// How much of the text an arm's pattern must match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    WholeText,
    Anywhere,
}

/// An arm with a pattern.
struct Case {
    parsed: Parsed,
    variables: Variables,
    /// The index of the candidate that it fills.
    candidate: usize,
    has_cfg: bool,
}

pub fn expand(context: &Context, input: TokenStream, extent: Extent) -> Result<TokenStream> {
    let Input { text, arms } = Input::parse(input, extent, &context.answers)?;
    let patterns = context.read_all(arms.iter().filter_map(|arm| arm.pattern.as_ref()))?;
    let mut patterns = patterns.into_iter();
    let (mut cases, mut match_arms, mut guarded) = (Vec::new(), Vec::new(), 0);
    for arm in &arms {
        let (guard, body) = (arm.guard.iter(), &arm.body);
        let Some(parsed) = arm.pattern.as_ref().and_then(|_| patterns.next()) else {
            match_arms.push(quote!(_ #(if #guard)* => #body));
            continue;
        };
        guarded += guard.len();
        let case = Case {
            variables: Variables::of(&parsed)?,
            parsed: match extent {
                Extent::WholeText => whole_text(parsed),
                Extent::Anywhere => parsed,
            },
            candidate: if arm.guard.is_some() { guarded } else { 0 },
            has_cfg: arm.has_cfg,
        };
        let head = head(&case, cases.len());
        match_arms.push(quote!(#head #(&& #guard)* => #body));
        cases.push(case);
    }
    let compile = || {
        let choose = chooser(context, &cases, extent)?;
        check_reachable(&cases).map(|()| choose)
    };
    context.with_function(
        compile,
        |choose| quote!(match (#choose)(#text) { #(#match_arms,)* }),
    )
}

/// The pattern of the `match`, and the start of its guard.
fn head(case: &Case, index: usize) -> TokenStream {
    let [present, optional] = [&case.variables.present, &case.variables.optional]
        .map(|groups| Vec::from_iter(groups.iter().map(|group| &group.1)));
    let earlier = (0..case.candidate).map(|_| quote!(_));
    // `@` keeps a constant of the same name from becoming a comparison. The guard uses each
    // variable, since a group may be named only for a backreference or for the reader.
    quote! {
        [#(#earlier,)* (#index, [#(#present @ (_),)* ..], [#(#optional @ (_),)* ..]), ..]
            if { #(let _ = #present;)* #(let _ = #optional;)* true }
    }
}

/// The function from the text to the candidates.
fn chooser(context: &Context, cases: &[Case], extent: Extent) -> Result<TokenStream> {
    // Whole texts are told apart by one automaton. To find a match anywhere, each arm's own search
    // does better: it skips most of the text, and the first match ends the work.
    let (joined, apart): (Vec<usize>, Vec<usize>) = (0..cases.len())
        .partition(|&index| extent == Extent::WholeText && cases[index].candidate == 0);
    let searches = std::iter::once(&joined[..]).chain(apart.chunks(1));
    let (mut modules, mut statements) = (TokenStream::new(), TokenStream::new());
    let mut matches_nothing = Vec::new();
    for indices in searches.filter(|indices| !indices.is_empty()) {
        let alternatives = compile(context, cases, indices)?;
        let (name, items) = (format_ident!("arm_{}", indices[0]), &alternatives.items);
        modules.extend(quote!(mod #name { #items }));
        statements.extend(search(&name, alternatives.group_count, cases, indices));
        let members = alternatives.matches_nothing.iter();
        matches_nothing.extend(members.map(|member| PatternId(indices[member.0 as usize] as u32)));
    }
    let patterns = Vec::from_iter(cases.iter().map(|case| case.parsed.clone()));
    let notices = notices(&patterns, &matches_nothing);
    let most = |count: fn(&Case) -> usize| cases.iter().map(count).max().unwrap_or(0);
    let present = most(|case| case.variables.present.len());
    let optional = most(|case| case.variables.optional.len());
    let candidates = most(|case| case.candidate) + 1;
    let haystack = context.haystack_type();
    let items = quote! {
        #modules
        #notices
        use ::core::option::Option::{self, None, Some};
        #[inline]
        pub fn choose(
            text: &#haystack,
        ) -> [(usize, [&#haystack; #present], [Option<&#haystack>; #optional]); #candidates] {
            let mut candidates = [(usize::MAX, [&text[..0]; #present], [None; #optional]); #candidates];
            #statements
            candidates
        }
    };
    Ok(enclosed(items, quote!(choose)))
}

/// One search for the cases at `indices`.
fn compile(context: &Context, cases: &[Case], indices: &[usize]) -> Result<Alternatives> {
    let members = Vec::from_iter(indices.iter().map(|&index| cases[index].parsed.clone()));
    let is_read = |member: usize| !cases[indices[member]].variables.is_empty();
    match &members[..] {
        [only] if !is_read(0) => Alternatives::compile_test(context, only),
        _ => Alternatives::compile(context, &members, is_read),
    }
}

/// The statement that runs the search in `module`, unless an earlier arm is sure to be taken.
fn search(module: &Ident, group_count: usize, cases: &[Case], indices: &[usize]) -> TokenStream {
    let fills = indices.iter().enumerate().map(|(member, &index)| {
        let (variables, candidate) = (&cases[index].variables, cases[index].candidate);
        let number = |variable: &(Wanted, Ident)| variable.0.number(quote!(groups));
        let present = variables.present.iter().map(number).enumerate();
        let present = present.map(|(at, group)| quote!(found.1[#at] = groups.text(#group);));
        let optional = variables.optional.iter().map(number).enumerate();
        let optional =
            optional.map(|(at, group)| quote!(found.2[#at] = groups.optional_text(#group);));
        quote!(#member => {
            let found = &mut candidates[#candidate];
            found.0 = #index;
            #(#present)* #(#optional)*
        })
    });
    let first = indices[0];
    quote! {
        if candidates[0].0 > #first {
            if let Some(groups) = #module::ALTERNATIVES.first::<_, #group_count>(text) {
                match groups.alternative() { #(#fills)* _ => {} }
            }
        }
    }
}

/// An arm under `#[cfg]` covers nothing: the arms after it serve the builds that lack it.
fn check_reachable(cases: &[Case]) -> Result<()> {
    let arms = cases.iter().map(|case| coverage::Arm {
        pattern: &case.parsed.pattern,
        is_conditional: case.candidate != 0 || case.has_cfg,
    });
    let Some(covered) = first_covered_arm(&Vec::from_iter(arms)) else {
        return Ok(());
    };
    let parsed = &cases[covered.0 as usize].parsed;
    let message = "unreachable arm: earlier arms match every text that this one does";
    let error = syntax::Error::new(0..parsed.pattern.source.len(), message)
        .with_help("move it before the more general arms, or remove it");
    Err(parsed.source.failure_here(&parsed.pattern.source, &error))
}
