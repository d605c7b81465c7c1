//! Valid patterns that probably do not mean what their author meant.
//!
//! Each check leaves the idioms that resemble its slip alone, since false alarms teach people to
//! skip warnings.

use regex_aot_core::syntax::{Look, Node, Pattern};

use super::tokens::{self, Token, Token::*};

const POSIX_CLASSES: &str =
    "alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit";
/// Ends of host names and file names.
const ENDINGS: &str = "com org net edu gov io dev de uk txt log csv json xml html css js rs py \
                       md toml yaml yml png jpg jpeg gif pdf zip gz exe php";

/// A sentence or two for each slip.
pub fn find(pattern: &Pattern) -> Vec<String> {
    let tokens = tokens::of_pattern(&pattern.source);
    let mut slips = Vec::new();
    for token in &tokens {
        if let Bracket(contents) = token {
            let members = tokens::of_bracket(contents.strip_prefix('^').unwrap_or(contents));
            let checks = [
                bare_posix_class(contents),
                number_range(contents),
                accidental_range(&members),
                bar_in_class(contents, &members),
            ];
            for slip in checks.into_iter().flatten() {
                if !slips.contains(&slip) {
                    slips.push(slip);
                }
            }
        }
    }
    let checks = [
        glob(&pattern.source).or_else(|| bare_dot(&tokens)),
        slashes(&tokens),
        doubled_backslash(&tokens),
        split_anchors(&pattern.root),
        matches_every_text(&pattern.root),
    ];
    slips.extend(checks.into_iter().flatten());
    slips
}

fn bare_posix_class(contents: &str) -> Option<String> {
    let name = contents
        .trim_start_matches('^')
        .strip_prefix(':')?
        .strip_suffix(':')?;
    let is_known = POSIX_CLASSES
        .split(' ')
        .any(|known| known == name.trim_start_matches('^'));
    let not = if contents.starts_with('^') { "^" } else { "" };
    is_known.then(|| {
        format!(
            "`[{contents}]` only lists a colon and the letters of \"{name}\". For the POSIX \
             class, write `[{not}[:{name}:]]`."
        )
    })
}

/// `[1-31]`. A digit that is written twice tells it from a class such as `[0-57]`.
fn number_range(contents: &str) -> Option<String> {
    let (low, high) = contents.split_once('-')?;
    let digits = [low.as_bytes(), high.as_bytes()].concat();
    let repeats = (1..digits.len()).any(|at| digits[..at].contains(&digits[at]));
    let is_range =
        digits.iter().all(u8::is_ascii_digit) && low.parse::<u64>().ok()? < high.parse().ok()?;
    (is_range && repeats).then(|| {
        format!("`[{contents}]` matches one digit, and not a number from {low} to {high}.")
    })
}

fn accidental_range(mut members: &[Token]) -> Option<String> {
    loop {
        members = match *members {
            [Plain(first), Plain('-'), Plain(last), ref rest @ ..] if last != '-' => {
                if let Some(slip) = odd_range(first, last) {
                    return Some(slip);
                }
                rest
            }
            [_, Plain('-'), _, ref rest @ ..] | [_, ref rest @ ..] => rest,
            [] => return None,
        };
    }
}

fn odd_range(first: char, last: char) -> Option<String> {
    let advice = if first.is_ascii_alphanumeric() && last.is_ascii_alphanumeric() {
        "Give digits, capitals and small letters a range each, as in `[0-9A-Za-z]`."
    } else if ("+*.,_)".contains(first) && last.is_ascii_punctuation() && last != '~')
        || (first, last) == (' ', '_')
    {
        "For a hyphen, write `\\-` or put it last."
    } else {
        return None;
    };
    let is_meant = |member: &char| {
        [first, last, '-'].contains(member)
            || (first.is_ascii_alphanumeric() && member.is_ascii_alphanumeric())
    };
    let strays = String::from_iter((first..=last).filter(|member| !is_meant(member)));
    (!strays.is_empty())
        .then(|| format!("The range `{first}-{last}` takes in more than it seems to. {advice} As it is, it also matches: {strays}"))
}

fn bar_in_class(contents: &str, members: &[Token]) -> Option<String> {
    let is_choice = |three: &[Token]| matches!(three, [Plain(one), Plain('|'), Plain(other)] if one.is_alphanumeric() && other.is_alphanumeric());
    members.windows(3).any(is_choice).then(|| {
        format!(
            "`[{contents}]` is one character, and its `|` is only a bar. Leave the bar out, or \
             write `(?:one|other)` for a choice."
        )
    })
}

/// `*.txt`, which does not parse, and `report_*.txt`, which does.
pub fn glob(source: &str) -> Option<String> {
    let (stem, ending) = source.rsplit_once("*.")?;
    let is_name = |character: char| character.is_alphanumeric() || "_-/*".contains(character);
    let is_glob = stem.chars().all(is_name)
        && !ending.is_empty()
        && ending.chars().all(char::is_alphanumeric);
    is_glob.then(|| {
        let stem = stem.replace("**", "*").replace('*', ".*");
        format!(
            "This looks like a glob, but `*` repeats what is before it and `.` is any \
             character. As a regex it is `^{stem}.*\\.{ending}$`."
        )
    })
}

/// A dot before the end of a host or file name, or between numbers.
fn bare_dot(tokens: &[Token]) -> Option<String> {
    let is_digit =
        |token: &Token| matches!(token, Plain('0'..='9') | Escaped('d') | Bracket("0-9"));
    let is_count = |token: &Token| matches!(token, Plain('+' | '*' | '}' | ')'));
    let is_slip = |at: usize| {
        let (before, after) = (&tokens[..at], &tokens[at + 1..]);
        let word = String::from_iter(after.iter().map_while(|token| match token {
            Plain(letter) if letter.is_alphanumeric() => Some(letter),
            _ => None,
        }));
        let ends_number = before
            .iter()
            .rfind(|token| !is_count(token))
            .is_some_and(is_digit);
        let starts_number = after
            .iter()
            .find(|token| **token != Plain('('))
            .is_some_and(is_digit);
        ENDINGS.split(' ').any(|ending| ending == word) || (ends_number && starts_number)
    };
    (1..tokens.len())
        .any(|at| tokens[at] == Plain('.') && is_slip(at))
        .then(|| {
            "A bare `.` matches any character. For the dot in a name or a number, write `\\.`."
                .into()
        })
}

/// `/^a+$/i`. A path such as `/tmp/` or `/users/\d+/` has no flags, and no syntax or more slashes.
fn slashes(tokens: &[Token]) -> Option<String> {
    let pieces = Vec::from_iter(tokens.split(|token| *token == Plain('/')));
    let [[], inner @ [_, ..], flags] = pieces[..] else {
        return None;
    };
    let is_flag = |token: &Token| matches!(token, Plain('g' | 'i' | 'm' | 's' | 'u' | 'x'));
    let is_syntax = |token: &Token| !matches!(token, Plain(plain) if !"^$*+?|({".contains(*plain));
    let is_segment = inner.contains(&Bracket("^/"));
    (flags.iter().all(is_flag) && !is_segment && (!flags.is_empty() || inner.iter().any(is_syntax)))
        .then(|| {
            "The slashes are matched as text. If they only enclose the pattern, leave them out, \
             and write flags in front, as in `(?i)`."
                .into()
        })
}

/// `\\d+`, but not the path `C:\\data`.
fn doubled_backslash(tokens: &[Token]) -> Option<String> {
    (0..tokens.len()).find_map(|at| match tokens[at..] {
        [Escaped('\\'), Plain(_), Plain(next), ..] if next.is_alphanumeric() => None,
        [
            Escaped('\\'),
            Plain(name @ ('d' | 'w' | 's' | 'D' | 'W' | 'S' | 'b')),
            ..,
        ] => Some(format!(
            "`\\\\{name}` matches a backslash and the letter {name}. If it was copied from a \
             string literal, write `\\{name}`."
        )),
        _ => None,
    })
}

/// `^cat|dog$`, but not a pattern that trims both ends, such as `^\s+|\s+$` or `^0+|0+$`.
fn split_anchors(root: &Node) -> Option<String> {
    let Node::Alternate(branches) = root else {
        return None;
    };
    let (Node::Look(start), first) = branches.first()?.parts().split_first()? else {
        return None;
    };
    let (Node::Look(end), last) = branches.last()?.parts().split_last()? else {
        return None;
    };
    let is_anchor = |node: &Node| matches!(node, Node::Look(look) if look.implies(Look::CRLF_START) || look.implies(Look::CRLF_END));
    let is_wordy = |node: &Node| {
        matches!(node, Node::Class(class) if !class.contains(' '.into())
            && class.ranges().iter().any(|range| char::from_u32(range.0).is_some_and(char::is_alphanumeric)))
    };
    let is_loose = |parts: &[Node]| {
        parts.iter().any(|part| part.any(is_wordy)) && !parts.iter().any(|part| part.any(is_anchor))
    };
    let are_anchors = is_anchor(&Node::Look(*start)) && is_anchor(&Node::Look(*end));
    (are_anchors && first != last && is_loose(first) && is_loose(last)).then(|| {
        "`^` belongs to the first branch alone, and `$` to the last. To anchor them all, write \
         `^(?:one|other)$`."
            .into()
    })
}

fn matches_every_text(root: &Node) -> Option<String> {
    /// Whether `node` is sure to match the empty string wherever `place` holds.
    fn is_empty_at(node: &Node, place: Look) -> bool {
        match node {
            Node::Empty => true,
            Node::Look(look) => place.implies(*look),
            Node::Concat(parts) => parts.iter().all(|part| is_empty_at(part, place)),
            Node::Alternate(branches) => branches.iter().any(|branch| is_empty_at(branch, place)),
            Node::Repeat(repeat) => repeat.min == 0 || is_empty_at(&repeat.body, place),
            Node::Group(_, body) => is_empty_at(body, place),
            _ => false,
        }
    }
    (is_empty_at(root, Look::TEXT_START) || is_empty_at(root, Look::TEXT_END)).then(|| {
        "It matches every text, because it can match the empty string: is_match is always true."
            .into()
    })
}
