//! Character classes in brackets, with their set operations.

use super::classes::{Union, posix_ranges};
use super::escape::Member;
use super::{Error, Parser, Result};
use crate::syntax::Class;

type SetOperation = fn(&Class, &Class) -> Class;

/// These bind equally, from left to right, and more loosely than a union.
const OPERATIONS: [(&str, SetOperation); 3] = [
    ("&&", Class::intersection),
    ("--", Class::difference),
    ("~~", |left, right| {
        left.union(right).difference(&left.intersection(right))
    }),
];

impl Parser<'_> {
    /// The class at the next `[`.
    pub(super) fn bracket(&mut self) -> Result<Class> {
        let start = self.at;
        let class = self.descend(start, |parser| parser.bracket_contents(start))?;
        self.fit_for_haystack(start, class)
    }

    fn bracket_contents(&mut self, start: usize) -> Result<Class> {
        self.at += 1;
        self.skip_ignored_in_bracket();
        let negated = self.eat_operator("^");
        let leading = self.leading_literals();
        let first = self.bracket_union(start, leading)?;
        if self.eat("]") {
            return Ok(self.class_of(first, negated));
        }
        let mut class = self.class_of(first, false);
        while let Some((_, operation)) = OPERATIONS.iter().find(|entry| self.eat(entry.0)) {
            let right = self.bracket_union(start, Vec::new())?;
            class = operation(&class, &self.class_of(right, false));
        }
        self.at += 1;
        Ok(if negated {
            self.complement(class)
        } else {
            class
        })
    }

    /// Any number of `-`, or else one `]`, is literal at the start.
    fn leading_literals(&mut self) -> Vec<(u32, u32)> {
        let mut literal = None;
        self.skip_ignored_in_bracket();
        while self.eat_operator("-") {
            literal = Some(u32::from('-'));
            self.skip_ignored_in_bracket();
        }
        let literal = literal.or_else(|| self.eat_operator("]").then_some(u32::from(']')));
        Vec::from_iter(literal.map(|code| (code, code)))
    }

    /// The members up to the next set operation or `]`, in the class that opens at `open`.
    fn bracket_union(&mut self, open: usize, leading: Vec<(u32, u32)>) -> Result<Union> {
        let mut union = self.union_of(leading);
        loop {
            self.skip_ignored_in_bracket();
            match self.rest().as_bytes() {
                _ if self.quoting => self.range(open, &mut union)?,
                [b']', ..] | [b'&', b'&', ..] | [b'-', b'-', ..] | [b'~', b'~', ..] => {
                    return Ok(union);
                }
                [b'[', ..] => union.classes.push(match self.posix_class()? {
                    Some(class) => class,
                    None => self.bracket()?,
                }),
                _ => self.range(open, &mut union)?,
            }
        }
    }

    /// Adds one member, or the range that it starts.
    fn range(&mut self, open: usize, union: &mut Union) -> Result<()> {
        let start = self.at;
        let first = self.member(open)?;
        self.skip_ignored_in_bracket();
        if !self.at_range_dash() {
            match first {
                Member::Class(class) => union.classes.push(class),
                single => union.ranges.extend(code(&single).map(|code| (code, code))),
            }
            return Ok(());
        }
        self.at += 1;
        self.skip_ignored_in_bracket();
        let last = self.member(open)?;
        let message = match (code(&first), code(&last)) {
            (Some(first), Some(last)) if first <= last => {
                union.ranges.push((first, last));
                return Ok(());
            }
            (Some(_), Some(_)) => {
                return Err(self
                    .error(start, "this range is out of order: it starts after its end")
                    .with_help(r"swap the two ends, or write `\-` for a literal `-`"));
            }
            (None, _) => "a range cannot start at a class",
            (_, None) => "a range cannot end at a class",
        };
        Err(self
            .error(start, message)
            .with_help(r"write `\-` for a literal `-`"))
    }

    fn at_range_dash(&self) -> bool {
        if self.operator() != Some(b'-') {
            return false;
        }
        let mut after = &self.rest()[1..];
        if self.flags.extended {
            // The regex crate looks into a comment here, not past it.
            after = after.trim_start();
            after = after.strip_prefix('#').map_or(after, str::trim_start);
        }
        !after.trim_start_matches(r"\E").starts_with([']', '-'])
    }

    fn member(&mut self, open: usize) -> Result<Member> {
        let start = self.at;
        let member = match self.operator() {
            Some(b'\\') => self.escaped_member()?,
            _ => Member::Char(self.next().ok_or_else(|| self.unclosed_bracket(open))?),
        };
        if matches!(member, Member::Char('\u{80}'..)) && !self.flags.unicode {
            return Err(self
                .error(
                    start,
                    "under `(?-u)` a class holds bytes, and this character is not ASCII",
                )
                .with_help(
                    r"turn Unicode on around the class with `(?u:..)`, or write a byte as `\xFF`",
                ));
        }
        Ok(member)
    }

    fn unclosed_bracket(&self, open: usize) -> Error {
        let contents = &self.source[open + 1..];
        let help = if contents.starts_with(']') || contents.starts_with("^]") {
            "a `]` at the start of a class is a literal, so add another to close it"
        } else if contents.contains('[') {
            r"add a `]`; inside a class `[` opens another, so write `\[` for a literal one"
        } else {
            r"add a `]`, or write `\[` for a literal bracket"
        };
        Error::new(open..open + 1, "unclosed character class").with_help(help)
    }

    /// `[:name:]` or `[:^name:]`. With any other name the text is a nested class.
    fn posix_class(&mut self) -> Result<Option<Class>> {
        let start = self.at;
        if self.eat("[:") {
            let negated = self.eat("^");
            let name = self.take_while(|letter| letter.is_ascii_lowercase());
            if let Some(ranges) = posix_ranges(name).filter(|_| self.eat(":]")) {
                let class = self.class_of(self.union_of(ranges), negated);
                return self.fit_for_haystack(start, class).map(Some);
            }
        }
        self.at = start;
        Ok(None)
    }
}

fn code(member: &Member) -> Option<u32> {
    match *member {
        Member::Char(character) => Some(character.into()),
        Member::Byte(byte) => Some(byte.into()),
        Member::Class(_) => None,
    }
}
