//! A rough reading of a pattern's spelling, which its tree no longer shows. It serves warnings only.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Token<'a> {
    Plain(char),
    /// The character after a backslash.
    Escaped(char),
    /// What stands between a pair of brackets.
    Bracket(&'a str),
    /// `\Q..\E`, or a comment.
    Opaque,
}

/// The tokens of a whole pattern.
pub fn of_pattern(source: &str) -> Vec<Token<'_>> {
    let sets_x = |group: &str| {
        let mut flags = group.chars().take_while(char::is_ascii_alphabetic);
        flags.any(|flag| flag == 'x')
    };
    tokens(source, source.split("(?").skip(1).any(sets_x))
}

/// The tokens of what a [`Token::Bracket`] holds.
pub fn of_bracket(contents: &str) -> Vec<Token<'_>> {
    tokens(contents, false)
}

fn tokens(source: &str, has_comments: bool) -> Vec<Token<'_>> {
    fn after<'a>(text: &'a str, end: &str) -> &'a str {
        text.split_once(end).map_or("", |(_, rest)| rest)
    }
    let (mut tokens, mut characters) = (Vec::new(), source.chars());
    while let Some(character) = characters.next() {
        let rest = characters.as_str();
        let (token, rest) = match character {
            '\\' => match (characters.next(), characters.as_str()) {
                (Some('Q'), rest) => (Token::Opaque, after(rest, r"\E")),
                (Some(name @ ('p' | 'P' | 'x' | 'u')), rest) if rest.starts_with('{') => {
                    (Token::Escaped(name), after(rest, "}"))
                }
                (Some('x'), rest) => (Token::Escaped('x'), rest.get(2..).unwrap_or("")),
                (escaped, rest) => (Token::Escaped(escaped.unwrap_or('\\')), rest),
            },
            '#' if has_comments => (Token::Opaque, after(rest, "\n")),
            '(' if rest.starts_with("?#") => (Token::Opaque, after(rest, ")")),
            '[' => match closing_bracket(rest) {
                Some(end) => (Token::Bracket(&rest[..end]), &rest[end + 1..]),
                None => (Token::Plain('['), rest),
            },
            _ => (Token::Plain(character), rest),
        };
        tokens.push(token);
        characters = rest.chars();
    }
    tokens
}

/// Where the class that opens just before `rest` ends. A `]` at its start is a member.
fn closing_bracket(rest: &str) -> Option<usize> {
    let start = usize::from(rest.starts_with('^'));
    let (mut depth, mut bytes) = (0, rest.bytes().enumerate());
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'[' => depth += 1,
            b']' if at == start => {}
            b']' if depth == 0 => return Some(at),
            b']' => depth -= 1,
            _ => {}
        }
    }
    None
}
