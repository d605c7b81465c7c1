//! Which groups call which.

use std::collections::{BTreeMap, BTreeSet};

use super::without_unused;
use crate::analysis::referenced_groups;
use crate::syntax::{Call, GroupId, Node, SubroutineId};

pub(super) type Ids = BTreeSet<SubroutineId>;

/// The groups that a match can call.
pub(super) struct Graph {
    pub callees: BTreeMap<SubroutineId, Callee>,
    /// The numbers of which some group can match without reading.
    nullable: BTreeSet<GroupId>,
    /// The same for the first group of each number, which is the one that a call means.
    nullable_callees: Ids,
}

pub(super) struct Callee {
    pub body: Node,
    /// What it calls, directly or not.
    pub reach: Ids,
}

pub(super) fn calls(node: &Node) -> Vec<&Call> {
    fn collect<'n>(node: &'n Node, found: &mut Vec<&'n Call>) {
        match node {
            Node::Call(call) => found.push(call),
            Node::Repeat(repeat) if repeat.max == Some(0) => {}
            _ => node.for_each_child(&mut |child| collect(child, found)),
        }
    }
    let mut found = Vec::new();
    collect(node, &mut found);
    found
}

fn ids(node: &Node) -> Ids {
    calls(node).iter().map(|call| call.subroutine).collect()
}

/// `first`, and all that `edges` lead to from there.
pub(super) fn closure(first: &Ids, edges: &BTreeMap<SubroutineId, Ids>) -> Ids {
    let (mut reached, mut pending) = (first.clone(), Vec::from_iter(first));
    while let Some(id) = pending.pop() {
        pending.extend(edges[id].iter().filter(|&&next| reached.insert(next)));
    }
    reached
}

impl Graph {
    pub fn new(root: &Node) -> Graph {
        let mut groups = vec![(GroupId(0), root)];
        root.walk(&mut |node| {
            if let Node::Group(group, body) = node {
                groups.push((*group, &**body));
            }
        });
        let first_of_each = groups.iter().rev().map(|&(id, body)| (id.into(), body));
        let mut bodies: BTreeMap<SubroutineId, &Node> = BTreeMap::new();
        bodies.extend(first_of_each);
        let edges = BTreeMap::from_iter(bodies.iter().map(|(&id, body)| (id, ids(body))));
        let mut graph = Graph {
            callees: BTreeMap::new(),
            nullable: BTreeSet::new(),
            nullable_callees: Ids::new(),
        };
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for &(group, body) in &groups {
                if graph.is_nullable(body) {
                    let is_first = std::ptr::eq(body, bodies[&group.into()]);
                    has_grown |= graph.nullable.insert(group);
                    has_grown |= is_first && graph.nullable_callees.insert(group.into());
                }
            }
        }
        for id in closure(&ids(root), &edges) {
            let (mut body, reach) = (bodies[&id].clone(), closure(&edges[&id], &edges));
            without_unused(&mut body);
            graph.callees.insert(id, Callee { body, reach });
        }
        graph.drop_unread_groups();
        graph
    }

    fn drop_unread_groups(&mut self) {
        let each = self.callees.iter();
        let own = BTreeMap::from_iter(each.map(|(&id, own)| (id, referenced_groups(&own.body))));
        for (id, Callee { body, reach }) in &mut self.callees {
            let is_read = |group| reach.iter().chain([id]).any(|id| own[id].contains(&group));
            body.transform(&mut |node| match node {
                Node::Group(group, body) if !is_read(group) => *body,
                other => other,
            });
        }
    }

    pub fn is_nullable(&self, node: &Node) -> bool {
        match node {
            Node::Class(_) => false,
            Node::Concat(parts) => parts.iter().all(|part| self.is_nullable(part)),
            Node::Alternate(branches) => branches.iter().any(|branch| self.is_nullable(branch)),
            Node::Repeat(repeat) => repeat.min == 0 || self.is_nullable(&repeat.body),
            Node::Group(_, body) | Node::Atomic(body) => self.is_nullable(body),
            Node::Conditional(own) => self.is_nullable(&own.yes) || self.is_nullable(&own.no),
            Node::Backref(backref) => self.nullable.contains(&backref.group),
            Node::Call(call) => !self.reads(call.subroutine),
            _ => true,
        }
    }

    pub fn reads(&self, id: SubroutineId) -> bool {
        !self.nullable_callees.contains(&id)
    }

    fn is_recursive(&self, id: SubroutineId) -> bool {
        self.callees[&id].reach.contains(&id)
    }

    pub fn leads_to_recursion(&self, id: SubroutineId) -> bool {
        let mut reach = self.callees[&id].reach.iter();
        reach.any(|&other| self.is_recursive(other))
    }

    /// Each callee, and whether a copy can replace its calls. Such a one precedes its callers, which
    /// reach all that it does and itself besides.
    pub fn callees_first(&self) -> Vec<(SubroutineId, bool)> {
        let needs_frame = |node: &Node| matches!(node, Node::Group(..) | Node::Skip);
        let mut order =
            Vec::from_iter(self.callees.iter().map(|(&id, callee)| {
                (id, !self.is_recursive(id) && !callee.body.any(needs_frame))
            }));
        order.sort_by_key(|(id, _)| self.callees[id].reach.len());
        order
    }

    pub fn take_body(&mut self, id: SubroutineId) -> Node {
        let callee = self.callees.get_mut(&id).expect("it is called");
        std::mem::replace(&mut callee.body, Node::Empty)
    }
}
