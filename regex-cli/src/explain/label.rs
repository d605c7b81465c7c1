//! Short names for classes and assertions, in the syntax of patterns where it has one.

use std::sync::LazyLock;

use regex_aot_core::syntax::{ByteSet, Class, Context, Haystack, Look, Node, Unit, parse};

/// A label lists at most this many ranges.
const MAX_RANGES: usize = 10;

/// Each comes before those that it contains.
static NAMED: LazyLock<Vec<(&str, Class)>> = LazyLock::new(|| {
    let names =
        r"\w \p{L} \p{Lu} \p{Ll} \p{N} \d \s \p{P} \p{Latin} \p{Greek} \p{Cyrillic} \p{Han}";
    let class = |name| match parse(name, Haystack::Text).ok()?.root {
        Node::Class(class) => Some((name, class)),
        _ => None,
    };
    names.split(' ').filter_map(class).collect()
});

pub fn class(class: &Class) -> String {
    let unit = class.unit();
    let rest = class.complement(unit);
    match (class.only_member(), unit) {
        (Some(only), _) => return member(only, unit, r"\.+*?()|[]{}^$"),
        (_, Unit::Char) if rest.is_empty() => return "any character".into(),
        (_, Unit::Byte) if rest.is_empty() => return "any byte".into(),
        _ if class.is_empty() => return "nothing".into(),
        _ => {}
    }
    let mut labels = vec![bracket("", class, unit), bracket("^", &rest, unit)];
    for (name, named) in NAMED.iter().filter(|_| class.is_wide()) {
        if named == class {
            return (*name).into();
        }
        if *named == rest && name.len() == 2 {
            return name.to_uppercase();
        }
        if class.difference(named).is_empty() {
            let (count, missing) = bracket("", &named.difference(class), unit);
            labels.push((count + 1, format!("[{name}--{missing}]")));
        }
    }
    let shortest = labels.into_iter().min_by_key(|label| label.0);
    shortest.map(|label| label.1).unwrap_or_default()
}

pub fn bytes(bytes: ByteSet) -> String {
    match bytes {
        ByteSet::ASCII => "any ASCII byte".into(),
        // The complement of a class of characters would take in more than bytes.
        _ if bytes.len() > 1 && bytes.high == 0 => bracket("", &Class::bytes(bytes), Unit::Byte).1,
        _ => class(&Class::bytes(bytes)),
    }
}

/// The number of items that `class` takes in brackets, and the brackets.
fn bracket(prefix: &str, class: &Class, unit: Unit) -> (usize, String) {
    let (mut items, mut rest) = (Vec::new(), class.clone());
    for (name, named) in NAMED.iter().filter(|_| class.is_wide()) {
        let smaller = rest.difference(named);
        if named.difference(class).is_empty() && smaller.ranges().len() < rest.ranges().len() {
            items.push((*name).to_owned());
            rest = smaller;
        }
    }
    let count = items.len() + rest.ranges().len();
    let member = |value| member(value, unit, r"\[]^-&~");
    let range = |&(first, last): &(u32, u32)| match last - first {
        0 => member(first),
        1 => member(first) + &member(last),
        _ => format!("{}-{}", member(first), member(last)),
    };
    items.extend(rest.ranges().iter().take(MAX_RANGES).map(range));
    if count > items.len() {
        items.push(format!(
            " and {} more",
            super::counted(count - items.len(), "range")
        ));
    }
    (count, format!("[{prefix}{}]", items.concat()))
}

fn member(value: u32, unit: Unit, special: &str) -> String {
    match char::from_u32(value).filter(|_| unit == Unit::Char || value < 0x80) {
        Some(control @ ('\n' | '\r' | '\t')) => control.escape_default().to_string(),
        Some(' ') => "␣".into(),
        Some(plain) if special.contains(plain) => format!(r"\{plain}"),
        Some(plain) if matches!(plain, '!'..='~') || plain.is_alphanumeric() => plain.into(),
        _ if value < 0x80 || unit == Unit::Byte => format!(r"\x{value:02X}"),
        _ => format!(r"\u{{{value:X}}}"),
    }
}

const LOOKS: [(Look, &str); 20] = [
    (Look::TEXT_START, r"\A"),
    (Look::TEXT_END, r"\z"),
    (Look::LINE_START, "(?m:^)"),
    (Look::LINE_END, "(?m:$)"),
    (Look::CRLF_START, "(?mR:^)"),
    (Look::CRLF_END, "(?mR:$)"),
    (Look::WORD_BOUNDARY, r"\b"),
    (Look::NOT_WORD_BOUNDARY, r"\B"),
    (Look::WORD_START, r"\b{start}"),
    (Look::WORD_END, r"\b{end}"),
    (Look::WORD_START_HALF, r"\b{start-half}"),
    (Look::WORD_END_HALF, r"\b{end-half}"),
    (Look::ASCII_WORD_BOUNDARY, r"(?-u:\b)"),
    (Look::ASCII_NOT_WORD_BOUNDARY, r"(?-u:\B)"),
    (Look::ASCII_WORD_START, r"(?-u:\b{start})"),
    (Look::ASCII_WORD_END, r"(?-u:\b{end})"),
    (Look::ASCII_WORD_START_HALF, r"(?-u:\b{start-half})"),
    (Look::ASCII_WORD_END_HALF, r"(?-u:\b{end-half})"),
    (Look::ALWAYS, "always"),
    (Look::NEVER, "never"),
];

pub fn look(look: Look) -> String {
    let single = LOOKS.iter().find(|known| known.0 == look);
    let pair = || {
        let mut pairs = LOOKS
            .iter()
            .flat_map(|one| LOOKS.map(|other| (*one, other)));
        let (one, other) = pairs.find(|(one, other)| one.0.and(other.0) == look)?;
        Some(format!("{}{}", one.1, other.1))
    };
    let named = single.map(|known| known.1.to_owned()).or_else(pair);
    named.unwrap_or_else(|| {
        let (before, after) = (look.possible_before(), look.possible_after());
        let (before, after) = (
            contexts(|context| before.contains(context)),
            contexts(|context| after.contains(context)),
        );
        format!("an assertion between {before} and {after}")
    })
}

/// Names the contexts that pass `test`, or those that fail it if they are fewer.
pub fn contexts(test: impl Fn(Context) -> bool) -> String {
    let name = |context| match context {
        Context::Edge => "the text's edge",
        Context::LineFeed => r"\n",
        Context::CarriageReturn => r"\r",
        Context::AsciiWord => r"ASCII \w",
        Context::WideWord => r"non-ASCII \w",
        Context::Other => r"other \W",
        Context::Invalid => "invalid UTF-8",
    };
    let list = |contexts: Vec<Context>| {
        let names: Vec<_> = contexts.into_iter().map(name).collect();
        names.join(", ").replace(r"ASCII \w, non-ASCII \w", r"\w")
    };
    match Context::ALL
        .into_iter()
        .partition::<Vec<_>, _>(|&context| test(context))
    {
        (_, others) if others.is_empty() => "anything".into(),
        (own, others) if others.len() < own.len() => format!("anything but {}", list(others)),
        (own, _) => list(own),
    }
}
