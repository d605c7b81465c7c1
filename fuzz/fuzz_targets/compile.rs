//! Any pattern gives Rust that parses, or an error that renders. None panics or hangs.

#![no_main]

mod input;

use regex_aot_core::plan::coverage::{Arm, first_covered_arm};
use regex_aot_core::syntax::{Error, parse};
use regex_aot_core::{Compiled, compile_regex, compile_set, compile_stream};

use input::Input;

/// Longer code is mostly tables, and slow to parse.
const MAX_PARSED: usize = 20_000;

fn check(outcome: Result<Compiled, Error>, source: &str) {
    match outcome {
        Ok(Compiled { code, .. }) if code.len() > MAX_PARSED => {}
        Ok(Compiled { code, .. }) => assert!(syn::parse_file(&code).is_ok(), "{code}"),
        Err(error) => {
            assert!(source.get(error.span.clone()).is_some(), "{error:?}");
            assert!(error.render(source).contains(&error.message));
        }
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(input) = Input::new(data) else {
        return;
    };
    let (haystack, options) = (input.haystack, &input.options);
    let pattern = match parse(input.pattern, haystack) {
        Ok(pattern) => pattern,
        Err(error) => return check(Err(error), input.pattern),
    };
    check(compile_regex(&pattern, options), input.pattern);
    check(compile_stream(&pattern, options), input.pattern);

    let others = input.rest.split(|&byte| byte == 0);
    let others = others.filter_map(|source| parse(str::from_utf8(source).ok()?, haystack).ok());
    let members: Vec<_> = [pattern].into_iter().chain(others).collect();
    match compile_set(&members, haystack, options) {
        Ok(compiled) => check(Ok(compiled), ""),
        Err((id, error)) => check(Err(error), &members[id.0 as usize].source),
    }
    let arms = members.iter().map(|pattern| Arm {
        pattern,
        is_conditional: false,
    });
    first_covered_arm(&Vec::from_iter(arms));
});
