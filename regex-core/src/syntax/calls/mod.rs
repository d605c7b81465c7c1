//! Resolves subroutine calls. Most are written out, so that the pattern can stay regular.
//!
//! A call leaves every group as it found it, so a copy of the called group needs only those of its
//! groups that the call itself reads. With none, no recursion and no `(*SKIP)`, which ends at the
//! call, the copy can stand in the call's place: `(a(b))(?1)` is `(a(b))ab`.

mod check;
mod graph;

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Call, Error, GroupId, MAX_EXPANDED_SIZE, MAX_NESTING, Node, Subroutine, SubroutineId};
use graph::Graph;

/// The copies of all the called groups may together be this many times a pattern's limit.
const COPIES_PER_LIMIT: u64 = 4;

/// Replaces the parser's calls, whose ids are the numbers of groups. Returns the span and the name
/// of a call that remains, and so needs the backtracker.
pub(super) fn resolve(
    root: &mut Node,
    source_len: usize,
) -> Result<Option<(Range<usize>, &'static str)>, Error> {
    let mut graph = Graph::new(root);
    check::check(root, &graph)?;
    let mut writer = Writer {
        copies: BTreeMap::new(),
        limit: MAX_EXPANDED_SIZE + source_len as u64,
        total: 0,
        remaining: None,
    };
    let mut subroutines = Vec::new();
    for (id, is_copied) in graph.callees_first() {
        let mut body = graph.take_body(id);
        let extent = writer.write_out(&mut body)?;
        if is_copied {
            writer.copies.insert(id, (body, extent));
        } else {
            subroutines.push(Subroutine {
                id,
                body,
                is_member: false,
            });
        }
    }
    without_unused(root);
    writer.write_out(root)?;
    if !subroutines.is_empty() {
        let main = std::mem::replace(root, Node::Empty);
        *root = Node::concat([main, Node::Subroutines(subroutines)]);
        for_each_call_mut(root, &mut |call| call.reads = graph.reads(call.subroutine));
    }
    check::operands_are_regular(root)?;
    Ok(writer.remaining.map(|call| {
        let name = match graph.leads_to_recursion(call.subroutine) {
            true => "recursion",
            false => "a call of a group with `(*SKIP)` or with references to its own groups",
        };
        (call.span, name)
    }))
}

/// Drops what lies under `{0}` or `DEFINE`.
fn without_unused(node: &mut Node) {
    node.transform(&mut |node| match node {
        Node::Repeat(repeat) if repeat.max == Some(0) => Node::Empty,
        other => other,
    });
}

fn for_each_call_mut(node: &mut Node, visit: &mut dyn FnMut(&mut Call)) {
    match node {
        Node::Call(call) => visit(call),
        _ => node.for_each_child_mut(&mut |child| for_each_call_mut(child, visit)),
    }
}

impl From<GroupId> for SubroutineId {
    fn from(group: GroupId) -> SubroutineId {
        SubroutineId(group.0)
    }
}

/// What a tree counts towards the parser's limits.
#[derive(Clone, Copy, Default)]
struct Extent {
    size: u64,
    depth: u32,
}

struct Writer {
    copies: BTreeMap<SubroutineId, (Node, Extent)>,
    limit: u64,
    /// The size of all that has been written.
    total: u64,
    /// The first call that is not written out.
    remaining: Option<Call>,
}

impl Writer {
    fn write_out(&mut self, node: &mut Node) -> Result<Extent, Error> {
        let extent = self.extent(node);
        self.total = self.total.saturating_add(extent.size);
        let is_large = extent.size > self.limit || self.total > COPIES_PER_LIMIT * self.limit;
        // Unlike the parser, this counts sequences and choices: up to two for each of its levels.
        let fault = if is_large {
            Some(format!("the limit of {MAX_EXPANDED_SIZE} elements"))
        } else {
            (extent.depth > 2 * MAX_NESTING).then(|| "the limit on nesting".to_owned())
        };
        if let (Some(fault), Some(call)) = (fault, graph::calls(node).last()) {
            let message = format!("the pattern is too large: written out, its calls pass {fault}");
            return Err(Error::new(call.span.clone(), message)
                .with_help("call fewer groups from within called groups, or lower the counts"));
        }
        node.transform(&mut |node| {
            let Node::Call(call) = &node else { return node };
            if let Some((copy, _)) = self.copies.get(&call.subroutine) {
                return copy.clone();
            }
            let is_earlier = |known: &Call| call.span.start < known.span.start;
            if self.remaining.as_ref().is_none_or(is_earlier) {
                self.remaining = Some(Call::clone(call));
            }
            node
        });
        Ok(extent)
    }

    fn extent(&self, node: &Node) -> Extent {
        if let Node::Call(call) = node {
            if let Some((_, extent)) = self.copies.get(&call.subroutine) {
                return *extent;
            }
        }
        let mut own = Extent::default();
        node.for_each_child(&mut |child| {
            let child = self.extent(child);
            own.size = own.size.saturating_add(child.size);
            own.depth = own.depth.max(child.depth + 1);
        });
        if let Node::Repeat(repeat) = node {
            let rounds = repeat.max.unwrap_or(repeat.min).max(1);
            own.size = own.size.saturating_mul(rounds.into());
        }
        own.size = own.size.max(1);
        own
    }
}
