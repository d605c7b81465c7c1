//! Plain words for classes, assertions and counts.

use std::sync::LazyLock;

use regex_aot_core::syntax::{Class, Haystack, Look, Node, Repeat, Unit, parse};

use super::label;

const CLASSES: [(&str, &str); 22] = [
    (r"(?s).", "any character"),
    (r".", r"any character but \n"),
    (r"(?R).", r"any character but \r and \n"),
    (r"(?s-u).", "any byte"),
    (r"(?-u).", r"any byte but \n"),
    (r"\d", "a digit of any script"),
    (r"\D", "any character but a digit"),
    (r"\w", "a letter, digit or _, of any script"),
    (r"\W", "any character but a letter, digit or _"),
    (r"\s", "a whitespace character"),
    (r"\S", "any character but whitespace"),
    (r"\pL", "a letter of any script"),
    (r"\p{Lu}", "a capital letter of any script"),
    (r"\p{Ll}", "a small letter of any script"),
    (r"[0-9]", "a digit from 0 to 9"),
    (r"[a-z]", "a letter from a to z"),
    (r"[A-Z]", "a letter from A to Z"),
    (r"[[:alpha:]]", "an ASCII letter"),
    (r"[[:alnum:]]", "an ASCII letter or digit"),
    (r"[[:word:]]", "an ASCII letter, digit or _"),
    (r"[[:space:]]", "an ASCII whitespace character"),
    (r"[[:xdigit:]]", "a hexadecimal digit"),
];

static NAMED: LazyLock<Vec<(Class, &str)>> = LazyLock::new(|| {
    let named = |(source, words)| match parse(source, Haystack::Bytes).ok()?.root {
        Node::Class(class) => Some((class, words)),
        _ => None,
    };
    CLASSES.into_iter().filter_map(named).collect()
});

pub fn class(class: &Class) -> String {
    if let Some((_, words)) = NAMED.iter().find(|named| named.0 == *class) {
        return (*words).into();
    }
    let label = label::class(class);
    let unit = match class.unit() {
        Unit::Char => "character",
        Unit::Byte => "byte",
    };
    match label.strip_prefix("[^") {
        _ if class.is_empty() => "a class with no members, which never matches".into(),
        _ if class.only_member().is_some() => format!("the {unit} {label}"),
        Some(rest) => format!("any {unit} but those in [{rest}"),
        None => format!("a {unit} in {label}"),
    }
}

const LOOKS: [(Look, &str); 18] = [
    (Look::TEXT_START, "the start of the text"),
    (Look::TEXT_END, "the end of the text"),
    (Look::LINE_START, "the start of a line"),
    (Look::LINE_END, "the end of a line"),
    (
        Look::CRLF_START,
        r"the start of a line (after \r, \n or \r\n)",
    ),
    (Look::CRLF_END, r"the end of a line (before \r, \n or \r\n)"),
    (Look::WORD_BOUNDARY, "the start or end of a word"),
    (
        Look::NOT_WORD_BOUNDARY,
        "a place where no word starts or ends",
    ),
    (Look::WORD_START, "the start of a word"),
    (Look::WORD_END, "the end of a word"),
    (Look::WORD_START_HALF, "a place after no word character"),
    (Look::WORD_END_HALF, "a place before no word character"),
    (
        Look::ASCII_WORD_BOUNDARY,
        "the start or end of an ASCII word",
    ),
    (
        Look::ASCII_NOT_WORD_BOUNDARY,
        "a place where no ASCII word starts or ends",
    ),
    (Look::ASCII_WORD_START, "the start of an ASCII word"),
    (Look::ASCII_WORD_END, "the end of an ASCII word"),
    (Look::ALWAYS, "the empty string"),
    (Look::NEVER, "a failure"),
];

pub fn look(look: Look) -> String {
    match LOOKS.iter().find(|known| known.0 == look) {
        Some((_, words)) => (*words).into(),
        None => format!("a place that passes {}", label::look(look)),
    }
}

pub fn times(repeat: &Repeat) -> String {
    let count = match (repeat.min, repeat.max) {
        (1, Some(1)) => return "once".into(),
        (min, Some(max)) if min == max => return format!("{min} times"),
        (0, Some(1)) if repeat.greedy => return "optionally".into(),
        (0, Some(1)) => return "only if needed".into(),
        (min, None) => format!("{min} or more times"),
        (min, Some(max)) => format!("{min} to {max} times"),
    };
    match repeat.greedy {
        true => count,
        false => format!("{count}, as few as possible"),
    }
}

/// A class that stands for one character.
pub struct Letter {
    pub character: char,
    /// `None` for a character that has no case.
    pub ignores_case: Option<bool>,
}

impl Letter {
    /// Unicode gives no letter more forms.
    const MAX_FORMS: usize = 4;

    pub fn of(node: &Node) -> Option<Letter> {
        let class = match node {
            Node::Class(class) if class.unit() == Unit::Char => class,
            _ => return None,
        };
        let members = class
            .ranges()
            .iter()
            .flat_map(|&(first, last)| first..=last);
        let forms = Vec::from_iter(members.take(Self::MAX_FORMS + 1).filter_map(char::from_u32));
        if let [character] = forms[..] {
            let has_case = character.is_lowercase() || character.is_uppercase();
            return Some(Letter {
                character,
                ignores_case: has_case.then_some(false),
            });
        }
        let character = *forms.iter().find(|form| form.is_lowercase())?;
        let is_form = |form: &char| {
            form.to_lowercase().eq([character]) || form.to_uppercase().eq(character.to_uppercase())
        };
        forms.iter().all(is_form).then_some(Letter {
            character,
            ignores_case: Some(true),
        })
    }
}

/// "a", "a or b", "a, b or c".
pub fn list(items: &[String], conjunction: &str) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => {
            format!("{} {conjunction} {last}", most.join(", "))
        }
        _ => items.concat(),
    }
}
