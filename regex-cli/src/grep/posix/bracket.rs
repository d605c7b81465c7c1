//! Bracket expressions as POSIX reads them, with the classes of a UTF-8 locale.

use regex_aot_core::syntax::Error;

/// What a class name such as `alpha` stands for.
#[derive(Clone, Copy)]
pub struct Classes {
    pub unicode: bool,
    pub ignore_case: bool,
}

/// A bracket expression in this crate's syntax.
pub struct Bracket {
    pub text: String,
    /// Its length as written.
    pub length: usize,
}

const ALNUM: &str = r"\p{Alphabetic}\p{Nd}";
const UNPRINTABLE: &str = r"\p{Cc}\p{Cn}\u2028\u2029";
/// The spaces at which a line may break.
const BLANK: &str = r"[\t\p{Zs}--\xA0\u2007\u202F]";

impl Classes {
    /// What GNU grep means by `\w`, `\W`, `\s` or `\S`, from the `letter`.
    pub fn escaped(self, letter: char) -> String {
        let negation = if letter.is_uppercase() { "^" } else { "" };
        let (extra, name) = if letter.eq_ignore_ascii_case(&'w') {
            ("_", "alnum")
        } else {
            ("", "space")
        };
        format!(
            "[{negation}{extra}{}]",
            self.named(name).unwrap_or_default()
        )
    }

    /// The class named `name`, to go inside brackets. The members are those of glibc's locales.
    pub fn named(self, name: &str) -> Option<String> {
        let (negation, positive) = name.split_at(usize::from(name.starts_with('^')));
        let members = match positive {
            "upper" | "lower" if self.ignore_case => {
                return self.named(&format!("{negation}alpha"));
            }
            "alnum" => ALNUM,
            "alpha" => &format!("{ALNUM}--0-9"),
            "blank" => BLANK,
            "cntrl" => r"\p{Cc}\u2028\u2029",
            "graph" => &format!("[^{UNPRINTABLE}{BLANK}]"),
            "lower" => r"\p{Lowercase}ǅǈǋǲ",
            "print" => &format!("[^{UNPRINTABLE}]"),
            "punct" => &format!("[^{UNPRINTABLE}{BLANK}{ALNUM}]"),
            "space" => &format!(r"\n-\r\u2028\u2029{BLANK}"),
            "upper" => r"\p{Uppercase}\p{Lt}",
            "word" => r"\w",
            "ascii" | "digit" | "xdigit" => return Some(format!("[:{name}:]")),
            _ => return None,
        };
        Some(match self.unicode {
            true => format!("[{negation}{members}]"),
            false => format!("[:{name}:]"),
        })
    }
}

/// Refuses what is never meant as written: `[:digit:]` for `[[:digit:]]`, or an unknown class.
pub fn check_class_names(pattern: &str, open: usize) -> Result<(), Error> {
    let classes = Classes {
        unicode: false,
        ignore_case: false,
    };
    if let Some(name) = class_name(&pattern[open..]) {
        let span = open..open + name.len() + "[::]".len();
        let error = Error::new(span, "a named class needs a second pair of brackets");
        return Err(error.with_help(format!("write `[[:{name}:]]`")));
    }
    let inside = open + 1 + usize::from(pattern[open + 1..].starts_with('^'));
    match class_name(&pattern[inside..]) {
        Some(name) if classes.named(name).is_none() => Err(unknown_class(inside, name)),
        _ => Ok(()),
    }
}

/// The name in the `[:name:]` that `text` starts with.
pub fn class_name(text: &str) -> Option<&str> {
    let (name, _) = text.strip_prefix("[:")?.split_once(":]")?;
    let letters = name.strip_prefix('^').unwrap_or(name);
    (!letters.is_empty() && letters.chars().all(|c| c.is_ascii_alphabetic())).then_some(name)
}

fn unknown_class(start: usize, name: &str) -> Error {
    let span = start..start + name.len() + "[::]".len();
    Error::new(span, format!("unknown class `{name}`")).with_help(
        "the classes are alnum, alpha, blank, cntrl, digit, graph, lower, print, punct, space, \
         upper and xdigit",
    )
}

/// Reads the bracket expression that opens at `open`.
pub fn read(pattern: &str, open: usize, classes: Classes) -> Result<Bracket, Error> {
    let first = open + 1 + usize::from(pattern[open + 1..].starts_with('^'));
    let mut reader = Reader {
        pattern,
        open,
        at: first,
        classes,
    };
    let mut text = pattern[open..first].to_owned();
    while reader.at == first || !reader.rest().starts_with(']') {
        let start = reader.at;
        let member = reader.member()?;
        if !reader.at_range_dash() {
            text += &member.text();
            continue;
        }
        reader.at += 1;
        match (member, reader.member()?) {
            (Member::Character(low), Member::Character(high))
                if low <= high && !reader.at_range_dash() =>
            {
                text += &format!("{}-{}", escaped(low), escaped(high));
            }
            _ => {
                return Err(Error::new(start..reader.at, "invalid range").with_help(
                    "a range goes up from one character to another; put a literal `-` last",
                ));
            }
        }
    }
    Ok(Bracket {
        text: text + "]",
        length: reader.at + 1 - open,
    })
}

enum Member {
    Character(char),
    Class(String),
}

impl Member {
    fn text(self) -> String {
        match self {
            Member::Character(character) => escaped(character),
            Member::Class(text) => text,
        }
    }
}

fn escaped(character: char) -> String {
    let backslash = if r"\[]^-&~".contains(character) {
        r"\"
    } else {
        ""
    };
    format!("{backslash}{character}")
}

struct Reader<'a> {
    pattern: &'a str,
    open: usize,
    at: usize,
    classes: Classes,
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.pattern[self.at..]
    }

    fn at_range_dash(&self) -> bool {
        matches!(self.rest().as_bytes(), [b'-', next, ..] if *next != b']')
    }

    fn member(&mut self) -> Result<Member, Error> {
        let (start, rest) = (self.at, self.rest());
        let unclosed = || {
            Error::new(self.open..self.open + 1, "unclosed character class")
                .with_help(r"add a `]`, or write `\[` for a literal bracket")
        };
        let close = match rest.as_bytes() {
            [b'[', b':', ..] => ":]",
            [b'[', b'.', ..] => ".]",
            [b'[', b'=', ..] => "=]",
            _ => {
                let character = rest.chars().next().ok_or_else(unclosed)?;
                self.at += character.len_utf8();
                return Ok(Member::Character(character));
            }
        };
        let (name, _) = rest[2..].split_once(close).ok_or_else(unclosed)?;
        self.at += name.len() + "[::]".len();
        if close == ":]" {
            let class = self.classes.named(name).map(Member::Class);
            return class.ok_or_else(|| unknown_class(start, name));
        }
        // With code points for an order, each character is a class of equivalents by itself.
        name.parse()
            .map(Member::Character)
            .map_err(|_| Error::new(start..self.at, "a collating element is one character"))
    }
}
