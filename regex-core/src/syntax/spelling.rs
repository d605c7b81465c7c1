//! Guesses at what a misspelt name was meant to be.

/// The candidate nearest to `name`, if one is near enough to be a slip. Case is ignored.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name: Vec<char> = name.to_lowercase().chars().collect();
    let tolerance = (name.len() / 3).min(3);
    let scored = candidates.into_iter().filter_map(|candidate| {
        let letters: Vec<char> = candidate.to_lowercase().chars().collect();
        let comparable = letters.len().abs_diff(name.len()) <= tolerance && name.len() <= 64;
        comparable.then(|| (edit_distance(&name, &letters), candidate))
    });
    let (distance, nearest) = scored.min_by_key(|&(distance, _)| distance)?;
    (distance <= tolerance).then_some(nearest)
}

/// The fewest insertions, deletions, replacements and swaps that turn `left` into `right`.
fn edit_distance(left: &[char], right: &[char]) -> usize {
    let mut table = vec![vec![0; right.len() + 1]; left.len() + 1];
    for l in 0..=left.len() {
        for r in 0..=right.len() {
            if l == 0 || r == 0 {
                table[l][r] = l + r;
                continue;
            }
            let replaced = table[l - 1][r - 1] + usize::from(left[l - 1] != right[r - 1]);
            table[l][r] = replaced.min(table[l - 1][r] + 1).min(table[l][r - 1] + 1);
            if l > 1 && r > 1 && left[l - 1] == right[r - 2] && left[l - 2] == right[r - 1] {
                table[l][r] = table[l][r].min(table[l - 2][r - 2] + 1);
            }
        }
    }
    table[left.len()][right.len()]
}

/// Every string one edit away from the ASCII string `name`, for lists that can only be probed.
pub(super) fn neighbours(name: &str) -> Vec<String> {
    let mut found = Vec::new();
    for at in 0..=name.len() {
        let (head, tail) = name.split_at(at);
        if tail.len() >= 2 {
            found.push([head, &tail[1..2], &tail[..1], &tail[2..]].concat());
        }
        if let Some(rest) = tail.get(1..) {
            found.push([head, rest].concat());
            found.extend(('a'..='z').map(|letter| format!("{head}{letter}{rest}")));
        }
        found.extend(('a'..='z').map(|letter| format!("{head}{letter}{tail}")));
    }
    found
}
