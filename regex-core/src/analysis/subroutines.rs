//! Finds, renumbers and writes out the subroutines of a tree.

use super::{is_nullable, size};
use crate::syntax::{Call, Node, Subroutine, SubroutineId};

pub fn subroutines(root: &Node) -> Vec<&Subroutine> {
    let mut found = Vec::new();
    root.walk(&mut |node| {
        if let Node::Subroutines(all) = node {
            found.extend(all);
        }
    });
    found
}

/// `root` as one pattern of a set: its subroutines take ids from `next_id` on, and its skips leave
/// the other patterns alone.
pub fn as_member(mut root: Node, next_id: &mut u32) -> Node {
    let Some(last) = subroutines(&root)
        .iter()
        .map(|own| own.id.0)
        .max()
        .or(root.has_skip().then_some(0))
    else {
        return root;
    };
    let (shift, id) = (*next_id, SubroutineId(*next_id + last + 1));
    *next_id = id.0 + 1;
    let mut all = Vec::new();
    root.transform(&mut |mut node| {
        match &mut node {
            Node::Call(call) => call.subroutine.0 += shift,
            Node::Subroutines(own) => {
                own.iter_mut().for_each(|own| own.id.0 += shift);
                all.append(own);
                return Node::Empty;
            }
            _ => {}
        }
        node
    });
    if root.has_skip() {
        let call = Call {
            subroutine: id,
            reads: !is_nullable(&root),
            span: 0..0,
        };
        all.push(Subroutine {
            id,
            body: std::mem::replace(&mut root, Node::Call(Box::new(call))),
            is_member: true,
        });
    }
    Node::concat([root, Node::Subroutines(all)])
}

/// `root` with its calls replaced by copies, for up to `levels` levels and about `max_size` nodes.
/// Deeper calls remain, as do those of subroutines that have groups or skips.
pub fn with_calls_written_out(root: &Node, levels: usize, max_size: usize) -> Node {
    let mut copied = subroutines(root);
    copied.retain(|own| !own.body.has_groups() && !own.body.has_skip());
    let copy = |node: &Node| {
        let Node::Call(call) = node else { return None };
        let callee = copied.iter().find(|own| own.id == call.subroutine)?;
        Some(&callee.body)
    };
    let mut tree = root.clone();
    let mut definitions = Vec::new();
    tree.transform(&mut |node| match node {
        Node::Subroutines(all) => {
            definitions.extend(all);
            Node::Empty
        }
        other => other,
    });
    for _ in 0..levels {
        let mut grown = 0;
        tree.walk(&mut |node| grown += copy(node).map_or(1, size));
        if grown > max_size {
            break;
        }
        tree.transform(&mut |node| copy(&node).cloned().unwrap_or(node));
    }
    Node::concat([tree, Node::Subroutines(definitions)])
}
