//! Rewrites that leave a tree's matches as they are, and make them cheaper to find.

use super::factor::factor;
use super::{has_empty_loop, length, referenced_groups};
use crate::syntax::{Around, Class, Direction, Node, Repeat};

/// Removes the repetitions that repeat nothing, exactly as the regex crate does.
pub fn normalize(root: &mut Node) {
    let referenced = referenced_groups(root);
    let is_read = |node: &Node| matches!(node, Node::Group(id, _) if referenced.contains(id));
    root.transform(&mut |node| {
        let Node::Repeat(mut repeat) = node else {
            return node;
        };
        let is_zero_width =
            !matches!(repeat.body, Node::Class(_)) && length(&repeat.body).max == Some(0);
        if is_zero_width {
            // A second round can matter only by setting a group that something reads.
            let rounds = if repeat.body.any(is_read) {
                u32::MAX
            } else {
                1
            };
            repeat.max = Some(repeat.max.unwrap_or(repeat.min.max(1)).min(rounds));
            repeat.min = repeat.min.min(rounds);
        }
        match (repeat.min, repeat.max) {
            (0, Some(0)) => Node::Empty,
            (1, Some(1)) => repeat.body,
            _ => Node::Repeat(repeat),
        }
    });
}

/// Removes the groups that nothing in the pattern reads.
pub fn drop_groups(root: &mut Node) {
    let referenced = referenced_groups(root);
    root.transform(&mut |node| match node {
        Node::Group(group, body) if !referenced.contains(&group) => *body,
        other => other,
    });
}

/// Joins neighbouring runs of one class, shares the common starts of branches, and shortens
/// look-arounds.
pub fn simplify(root: &mut Node) {
    if has_empty_loop(root) {
        return;
    }
    root.transform(&mut |node| match node {
        Node::Concat(parts) => join_runs(parts),
        Node::Alternate(branches) => factor(branches),
        Node::Repeat(repeat) if ends_within_its_run(&repeat) => match repeat.min {
            0 => Node::repeat(repeat.body, 0, Some(1), true),
            _ => repeat.body,
        },
        Node::Repeat(repeat) => flatten_repeat(*repeat),
        Node::Around(around) => Node::Around(Box::new(trim_far_end(*around))),
        other => other,
    });
}

/// A class and its counts. Greed is `None` where the count is fixed.
fn as_run(node: &Node) -> Option<(&Class, u32, Option<u32>, Option<bool>)> {
    match node {
        Node::Class(class) => Some((class, 1, Some(1), None)),
        Node::Repeat(repeat) => match &repeat.body {
            Node::Class(class) => {
                let greed = (repeat.max != Some(repeat.min)).then_some(repeat.greedy);
                Some((class, repeat.min, repeat.max, greed))
            }
            _ => None,
        },
        _ => None,
    }
}

fn join_runs(parts: Vec<Node>) -> Node {
    let mut joined: Vec<Node> = Vec::with_capacity(parts.len());
    for part in parts {
        let part = match &joined[..] {
            [.., run, mark] if is_optional_tail(run, mark, &part) => {
                let mark = joined.pop().and_then(|own| Some(as_run(&own)?.0.clone()));
                let tail = mark.map(Node::Class).into_iter().chain([part]);
                Node::repeat(Node::concat(tail), 0, Some(1), true)
            }
            _ => part,
        };
        let run = joined.last().and_then(|last| join(last, &part));
        if run.is_some() {
            joined.pop();
        }
        joined.push(run.unwrap_or(part));
    }
    Node::concat(joined)
}

/// Whether the parts are like `\d+\.?\d*`, which is `\d+(?:\.\d*)?`. Without the mark, the second run
/// can only end where the first has ended already, or is about to.
fn is_optional_tail(run: &Node, mark: &Node, tail: &Node) -> bool {
    matches!(
        [run, mark, tail].map(as_run),
        [
            Some((first, _, None, Some(true))),
            Some((mark, 0, Some(1), Some(true))),
            Some((second, 0, None, Some(true))),
        ] if first == second && !mark.first_bytes().intersects(first.first_bytes())
    )
}

/// Two runs that are equally greedy try their total lengths in the order that one run would.
fn join(first: &Node, second: &Node) -> Option<Node> {
    let (first, second) = (as_run(first)?, as_run(second)?);
    if first.0 != second.0 {
        return None;
    }
    let is_literal = first.0.ranges().len() <= 3
        && first.0.first_bytes().len() <= 3
        && first.3.or(second.3).is_none();
    if is_literal
        || first
            .3
            .zip(second.3)
            .is_some_and(|(one, other)| one != other)
    {
        return None;
    }
    let max = first.2.zip(second.2).map(|(one, other)| one + other);
    let greedy = first.3.or(second.3).unwrap_or(true);
    Some(Node::repeat(
        Node::Class(first.0.clone()),
        first.1 + second.1,
        max,
        greedy,
    ))
}

/// Whether a loop needs no second iteration, as in `(?:[\w.]+\.)+`. The first one's run can read all that
/// a second would, and tries its ends from the last on. So the rest has already failed wherever that can end.
fn ends_within_its_run(outer: &Repeat) -> bool {
    let [first, end @ ..] = outer.body.parts() else {
        return false;
    };
    let Some((run, _, None, Some(true))) = as_run(first) else {
        return false;
    };
    let is_within = |part: &Node| matches!(part, Node::Class(class) if class.is_within(run));
    outer.greedy
        && outer.min <= 1
        && outer.max.is_none()
        && !end.is_empty()
        && end.iter().all(is_within)
}

/// `(?:x+)?`, `(?:x+)+` and `(?:x?){n}` on a class are single runs.
fn flatten_repeat(outer: Repeat) -> Node {
    let counts = match as_run(&outer.body) {
        Some((_, 1, None, Some(true))) if outer.greedy => Some((outer.min, None)),
        Some((_, min, max, Some(true))) if outer.max == Some(outer.min) => {
            Some((min * outer.min, max.map(|max| max * outer.min)))
        }
        _ => None,
    };
    match (counts, outer.body) {
        (Some((min, max)), Node::Repeat(inner)) => Node::repeat(inner.body, min, max, true),
        (_, body) => Node::Repeat(Box::new(Repeat { body, ..outer })),
    }
}

/// Without groups or skips, a look-around only asks whether there is a match, not how far it reaches.
fn trim_far_end(mut around: Around) -> Around {
    if !around
        .branches
        .iter()
        .any(|branch| branch.has_groups() || branch.has_skip())
    {
        let at_start = around.direction == Direction::Backward;
        around.branches = around
            .branches
            .into_iter()
            .map(|branch| trim_end(branch, at_start))
            .collect();
        if !at_start {
            around.branches.iter_mut().for_each(stop_at_first);
        }
    }
    around
}

/// Nor does it ask which match there is, so `(?=.*\d)` can stop at the first digit.
fn stop_at_first(branch: &mut Node) {
    if let Node::Concat(parts) = branch {
        if let [Node::Repeat(run), Node::Class(_)] = &mut parts[..] {
            run.greedy &= !matches!(run.body, Node::Class(_));
        }
    }
}

/// Cuts the optional parts off both ends of a regular tree without groups. The result matches in
/// the same texts, and its earliest match ends at the same place.
pub fn trim(node: Node) -> Node {
    trim_end(trim_end(node, true), false)
}

fn trim_end(node: Node, at_start: bool) -> Node {
    match node {
        Node::Concat(mut parts) => {
            if at_start {
                parts.reverse();
            }
            while let Some(outermost) = parts.pop() {
                let trimmed = trim_end(outermost, at_start);
                if trimmed != Node::Empty {
                    parts.push(trimmed);
                    break;
                }
            }
            if at_start {
                parts.reverse();
            }
            Node::concat(parts)
        }
        Node::Alternate(branches) => {
            let branches: Vec<_> = branches
                .into_iter()
                .map(|branch| trim_end(branch, at_start))
                .collect();
            if branches.contains(&Node::Empty) {
                Node::Empty
            } else {
                Node::alternate(branches)
            }
        }
        Node::Repeat(repeat) => match repeat.min {
            0 => Node::Empty,
            1 => trim_end(repeat.body, at_start),
            count => Node::repeat(repeat.body, count, Some(count), true),
        },
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::tree;

    fn simplified(source: &str) -> Node {
        let mut root = tree(source);
        simplify(&mut root);
        root
    }

    #[test]
    fn a_loop_that_ends_within_its_run_goes_round_once() {
        assert_eq!(simplified(r"(?:[a-z.]+\.)+com"), tree(r"[a-z.]+\.com"));
        assert_eq!(simplified("(?:.*, )*x"), tree("(?:.*, )?x"));
        for source in [r"(?:[a-z]+\.)+x", "(?:.*?,)+x", "(?:.*,)+?x", "(.*,)+x"] {
            assert_eq!(simplified(source), tree(source), "{source}");
        }
    }

    #[test]
    fn a_second_run_of_a_class_comes_only_after_its_mark() {
        assert_eq!(simplified(r"\d+\.?\d*x"), tree(r"\d+(?:\.\d*)?x"));
        for source in [
            r"\d+\.?\d+",
            r"\d{1,3}\.?\d*",
            r"\d+[.5]?\d*",
            r"\d+?\.?\d*",
        ] {
            assert_eq!(simplified(source), tree(source), "{source}");
        }
    }
}
