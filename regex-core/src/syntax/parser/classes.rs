//! The classes of literals, `.`, `\w` and `\p{..}` under the current flags.

use std::collections::HashMap;

use super::{Parser, Result};
use crate::syntax::{Class, Haystack, Unit, unicode};

/// The classes built so far. A Unicode class costs as much as hundreds of other atoms.
pub(super) struct ClassCache {
    /// Each ASCII literal: exact, with ASCII folding, and with Unicode folding.
    ascii: [[Option<Class>; 128]; 3],
    properties: HashMap<String, Class>,
    folded: HashMap<Class, Class>,
    unions: HashMap<Union, Class>,
}

impl ClassCache {
    pub fn new() -> ClassCache {
        ClassCache {
            ascii: [const { [const { None }; 128] }; 3],
            properties: HashMap::new(),
            folded: HashMap::new(),
            unions: HashMap::new(),
        }
    }
}

/// A class in terms of its parts.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Union {
    /// The members that case folding applies to.
    pub ranges: Vec<(u32, u32)>,
    /// Further members, already folded.
    pub classes: Vec<Class>,
    unit: Unit,
    fold: bool,
    negated: bool,
}

impl Union {
    fn build(&self) -> Class {
        let mut class = Class::new(self.unit, self.ranges.clone());
        if self.fold {
            class = match self.unit {
                Unit::Char => unicode::fold(&class),
                Unit::Byte => fold_ascii(&class),
            };
        }
        for other in &self.classes {
            class = if class.is_empty() {
                other.clone()
            } else {
                class.union(other)
            };
        }
        if self.negated {
            class.complement(self.unit)
        } else {
            class
        }
    }
}

fn fold_ascii(class: &Class) -> Class {
    let letters = class.first_bytes().bytes().filter(u8::is_ascii_alphabetic);
    let swapped = letters.map(|letter| u32::from(letter ^ 0x20));
    class.union(&Class::chars(
        swapped.map(|letter| (letter, letter)).collect(),
    ))
}

/// The ranges of `[:name:]`.
pub(super) fn posix_ranges(name: &str) -> Option<Vec<(u32, u32)>> {
    let bounds: &[u8] = match name {
        "alnum" => b"09AZaz",
        "alpha" => b"AZaz",
        "ascii" => b"\0\x7F",
        "blank" => b"\t\t  ",
        "cntrl" => b"\0\x1F\x7F\x7F",
        "digit" => b"09",
        "graph" => b"!~",
        "lower" => b"az",
        "print" => b" ~",
        "punct" => b"!/:@[`{~",
        "space" => b"\t\r  ",
        "upper" => b"AZ",
        "word" => b"09AZ__az",
        "xdigit" => b"09AFaf",
        _ => return None,
    };
    Some(
        bounds
            .chunks(2)
            .map(|pair| (pair[0].into(), pair[1].into()))
            .collect(),
    )
}

impl Parser<'_> {
    /// A union of `ranges` under the current flags.
    pub(super) fn union_of(&self, ranges: Vec<(u32, u32)>) -> Union {
        Union {
            ranges,
            classes: Vec::new(),
            unit: self.flags.unit(),
            fold: self.flags.ignore_case,
            negated: false,
        }
    }

    pub(super) fn class_of(&mut self, mut union: Union, negated: bool) -> Class {
        union.negated = negated;
        let built = self.classes.unions.entry(union);
        built.or_insert_with_key(Union::build).clone()
    }

    pub(super) fn complement(&mut self, class: Class) -> Class {
        let mut union = self.union_of(Vec::new());
        union.classes.push(class);
        self.class_of(union, true)
    }

    pub(super) fn literal(&mut self, character: char) -> Class {
        let code = character as u32;
        if code >= 0x80 {
            // Under `(?-u)` it stands for its UTF-8 encoding, and has no other case.
            if !self.flags.ignore_case || !self.flags.unicode {
                return Class::single(character);
            }
            return self.class_of(self.union_of(vec![(code, code)]), false);
        }
        let folding = self.flags.ignore_case as usize * (1 + self.flags.unicode as usize);
        if let Some(class) = &self.classes.ascii[folding][code as usize] {
            return class.clone();
        }
        let class = self.union_of(vec![(code, code)]).build();
        self.classes.ascii[folding][code as usize]
            .insert(class)
            .clone()
    }

    pub(super) fn dot(&mut self, start: usize) -> Result<Class> {
        match self.flags.dot_all {
            true => self.all_but(start, Vec::new()),
            false => self.within_line(start),
        }
    }

    /// `\N`
    pub(super) fn within_line(&mut self, start: usize) -> Result<Class> {
        let mut line_ends = vec![(0x0A, 0x0A)];
        line_ends.extend(self.flags.crlf.then_some((0x0D, 0x0D)));
        self.all_but(start, line_ends)
    }

    fn all_but(&mut self, start: usize, excluded: Vec<(u32, u32)>) -> Result<Class> {
        let class = self.class_of(self.union_of(excluded), true);
        self.fit_for_haystack(start, class)
    }

    /// `\h`, `\H` or `\V`.
    pub(super) fn space_class(&mut self, start: usize, letter: char) -> Result<Class> {
        let mut horizontal = vec![(0x09, 0x09), (0x20, 0x20)];
        if self.flags.unicode {
            let singles = [0xA0, 0x1680, 0x180E, 0x202F, 0x205F, 0x3000];
            horizontal.extend(singles.map(|code| (code, code)));
            horizontal.push((0x2000, 0x200A));
        }
        match letter {
            'h' => Ok(Class::chars(horizontal)),
            'H' => self.all_but(start, horizontal),
            _ => self.all_but(start, self.vertical_space()),
        }
    }

    pub(super) fn vertical_space(&self) -> Vec<(u32, u32)> {
        let mut breaks = vec![(0x0A, 0x0D)];
        if self.flags.unicode {
            breaks.extend([(0x85, 0x85), (0x2028, 0x2029)]);
        }
        breaks
    }

    /// `\d`, `\s`, `\w` or a negation. Case folding adds nothing to them.
    pub(super) fn perl_class(&mut self, start: usize, letter: char) -> Result<Class> {
        let (unicode, posix): (fn() -> Class, _) = match letter {
            'd' | 'D' => (unicode::digit, "digit"),
            's' | 'S' => (unicode::space, "space"),
            _ => (unicode::word, "word"),
        };
        let mut class = if self.flags.unicode {
            unicode()
        } else {
            Class::chars(posix_ranges(posix).expect("a POSIX class"))
        };
        if letter.is_ascii_uppercase() {
            class = self.complement(class);
        }
        self.fit_for_haystack(start, class)
    }

    /// The rest of `\pL`, `\p{name}`, `\p{key=value}` or `\p{key!=value}`.
    pub(super) fn property(&mut self, start: usize, negated: bool) -> Result<Class> {
        self.skip_space();
        let query = match self.next() {
            Some('{') => Some(self.take_spaced(|letter| letter != '}')).filter(|_| self.eat("}")),
            letter => letter.map(String::from),
        };
        let Some(query) = query else {
            return Err(self.error(start, "incomplete Unicode property").with_help(
                r"write one letter, as in `\pL`, or a name in braces, as in `\p{Greek}`",
            ));
        };
        if !self.flags.unicode {
            return Err(self
                .error(start, "a Unicode property cannot be used under `(?-u)`")
                .with_help("turn Unicode on around it with `(?u:..)`"));
        }
        let negated = negated != query.contains("!=");
        let query = query.replacen("!=", "=", 1);
        let known = self.classes.properties.get(&query).cloned();
        let Some(mut class) = known.or_else(|| unicode::property(&query)) else {
            let message = format!("unknown Unicode property `{}`", query.escape_debug());
            return Err(self.error(start, message).with_help(property_help(&query)));
        };
        self.classes.properties.insert(query, class.clone());
        if self.flags.ignore_case {
            let folded = self.classes.folded.entry(class);
            class = folded.or_insert_with_key(unicode::fold).clone();
        }
        Ok(if negated {
            self.complement(class)
        } else {
            class
        })
    }

    /// Refuses a class of raw bytes, written from `start` to here, in a pattern for text.
    pub(super) fn fit_for_haystack(&self, start: usize, class: Class) -> Result<Class> {
        if class.unit() == Unit::Byte {
            self.require_bytes(start)?;
        }
        Ok(class)
    }

    pub(super) fn require_bytes(&self, start: usize) -> Result<()> {
        match self.haystack {
            Haystack::Bytes => Ok(()),
            Haystack::Text => Err(self
                .error(start, "under `(?-u)` this can match invalid UTF-8, which a `str` cannot hold")
                .with_help("turn Unicode on around it with `(?u:..)`, or search bytes with `bytes::regex!`")),
        }
    }
}

fn property_help(query: &str) -> String {
    if let Some(positive) = query.strip_prefix('^') {
        return format!(r"to negate a property, write `\P{{{positive}}}`");
    }
    match unicode::similar_property(query) {
        Some(similar) => format!("did you mean `{similar}`?"),
        None => r"name a category, script or binary property: `\p{Lu}`, `\p{Greek}`, `\p{Emoji}`"
            .to_owned(),
    }
}
