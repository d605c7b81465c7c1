//! The loops that are timed. Every engine runs the same source, expanded for its own types.

/// A haystack, with its lines split before the clock starts.
pub struct Input<'h> {
    pub whole: &'h str,
    pub lines: Vec<&'h str>,
}

impl<'h> Input<'h> {
    pub fn new(whole: &'h str) -> Self {
        Input {
            whole,
            lines: whole.lines().collect(),
        }
    }
}

/// One engine, ready to run one workload and give its count.
pub type Runner = Box<dyn FnMut(&Input) -> usize>;

/// A token's share of a lexer's count, which so depends on each token's kind and length.
pub fn token_weight(kind: usize, length: usize) -> usize {
    (kind + 1) * (length + 1)
}

/// Builds the [`Runner`] of a model for anything with the regex crate's method names.
///
/// It is a macro because the engines share no trait, and so that a compiled pattern is a constant
/// at the call, as in a user's program. `as_ref` gives each engine `&str` or `&[u8]`.
macro_rules! runner {
    (@boxed |$input:ident| $count:expr) => {
        Box::new(move |$input: &$crate::search::model::Input| $count)
    };
    (@groups $re:ident, $groups:ident, $text:expr) => {{
        let (mut count, mut at) = (0, 0);
        while let Some(found) = $re.captures_read_at(&mut $groups, $text.as_ref(), at) {
            assert!(found.end() > at, "a workload with captures must not match the empty string");
            count += (0..$groups.len()).filter(|&group| $groups.get(group).is_some()).count();
            at = found.end();
        }
        count
    }};
    (Count, $re:ident) => {
        $crate::search::model::runner!(@boxed |input| $re.find_iter(input.whole.as_ref()).count())
    };
    (CountSpans, $re:ident) => {
        $crate::search::model::runner!(@boxed |input| {
            $re.find_iter(input.whole.as_ref()).map(|found| found.len()).sum()
        })
    };
    (CountCaptures, $re:ident) => {{
        let mut groups = $re.capture_locations();
        $crate::search::model::runner!(@boxed |input| {
            $crate::search::model::runner!(@groups $re, groups, input.whole)
        })
    }};
    (Grep, $re:ident) => {
        $crate::search::model::runner!(@boxed |input| {
            input.lines.iter().filter(|line| $re.is_match(line.as_ref())).count()
        })
    };
    (GrepCaptures, $re:ident) => {{
        let mut groups = $re.capture_locations();
        $crate::search::model::runner!(@boxed |input| {
            let lines = input.lines.iter();
            lines.map(|line| $crate::search::model::runner!(@groups $re, groups, line)).sum()
        })
    }};
    (IsMatch, $re:ident) => {
        $crate::search::model::runner!(@boxed |input| $re.is_match(input.whole.as_ref()).into())
    };
    (Which, $set:ident) => {
        $crate::search::model::runner!(@boxed |input| {
            $set.matches(input.whole.as_ref()).iter().count()
        })
    };
    (GrepWhich, $set:ident) => {
        $crate::search::model::runner!(@boxed |input| {
            input.lines.iter().map(|line| $set.matches(line.as_ref()).iter().count()).sum()
        })
    };
    (Tokens, $set:ident) => {
        $crate::search::model::runner!(@boxed |input| {
            $set.find_iter(input.whole.as_ref())
                .map(|(kind, found)| $crate::search::model::token_weight(kind, found.len()))
                .sum()
        })
    };
    (Stream, $fresh:expr, $chunk:literal) => {
        $crate::search::model::runner!(@boxed |input| {
            let mut stream = $fresh;
            // A reader does not know its chunks' sizes at compile time.
            for chunk in input.whole.as_bytes().chunks(std::hint::black_box($chunk)) {
                let _ = stream.push(chunk);
            }
            stream.finish().is_some().into()
        })
    };
}
pub(crate) use runner;
