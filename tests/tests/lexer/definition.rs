//! What a lexer must yield, found by trying every rule at every length.

use std::ops::Range;

/// The span of each group, group 0 included.
type Groups = Vec<Option<Range<usize>>>;

/// The rule and its groups from 1 on, or nothing for an error; and the span.
pub type Item = (Option<(usize, Groups)>, Range<usize>);

pub enum Rule {
    /// The pattern alone, before the end of the text, and before its last character.
    Longest([regex::Regex; 3]),
    Preferred(&'static regex_aot::Regex),
}

impl Rule {
    pub fn longest(pattern: &str) -> Rule {
        let before = |end| regex::Regex::new(&format!("(?:{pattern}){end}")).unwrap();
        Rule::Longest(["", r"\z", r"(?s:.)\z"].map(before))
    }

    /// The end of the rule's match at `start`, and its groups.
    fn at(&self, text: &str, start: usize) -> Option<(usize, Groups)> {
        let [alone, at_end, before_last] = match self {
            Rule::Longest(regexes) => regexes,
            Rule::Preferred(regex) => {
                let found = regex.captures_at(text, start)?;
                let groups = found.iter().map(|group| Some(group?.range()));
                let whole = found.get_match();
                return (whole.start() == start).then(|| (whole.end(), groups.collect()));
            }
        };
        alone
            .find_at(text, start)
            .filter(|found| found.start() == start)?;
        let mut ends = (start..=text.len()).filter(|&end| text.is_char_boundary(end));
        ends.by_ref().rev().find_map(|end| {
            let found = match text[end..].chars().next() {
                Some(next) => before_last.captures_at(&text[..end + next.len_utf8()], start)?,
                None => at_end.captures_at(text, start)?,
            };
            let groups = found.iter().map(|group| Some(group?.range()));
            (found.get_match().start() == start).then(|| (end, groups.collect()))
        })
    }
}

/// The first `skips` rules yield nothing, and take no number.
pub fn lex(rules: &[Rule], skips: usize, text: &str) -> Vec<Item> {
    let (mut items, mut start) = (Vec::new(), 0);
    while let Some(first) = text[start..].chars().next() {
        let (mut winner, mut end) = (None, start);
        for (index, rule) in rules.iter().enumerate() {
            if let Some((longer, groups)) = rule.at(text, start).filter(|found| found.0 > end) {
                (winner, end) = (Some((index, groups)), longer);
            }
        }
        match winner {
            None => {
                end += first.len_utf8();
                items.push((None, start..end));
            }
            Some((index, groups)) if index >= skips => {
                items.push((Some((index - skips, groups[1..].to_vec())), start..end));
            }
            Some(_) => {}
        }
        start = end;
    }
    items
}

/// Compares `lexer` with the definition on texts made of `pieces`.
pub fn check(
    rules: &[Rule],
    skips: usize,
    pieces: &[&str],
    lexer: impl Fn(&str) -> Vec<Item>,
    what: &str,
) {
    let mut random = fastrand::Rng::with_seed(rules.len() as u64);
    for round in 0..60 {
        // A long text draws on few pieces, so that searches read far before they fail.
        let (count, kinds) = if round % 10 == 0 {
            (50, 3)
        } else {
            (round % 10, 6)
        };
        let pieces = random.choose_multiple(pieces, kinds);
        let text: String = (0..count)
            .map(|_| **random.choice(&pieces).unwrap())
            .collect();
        assert_eq!(lexer(&text), lex(rules, skips, &text), "{what} on {text:?}");
    }
}
