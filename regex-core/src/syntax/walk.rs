//! Generic walks over a tree.

use super::{Automaton, AutomatonState, AutomatonStateId, Condition, Look, Node, Operator};

/// Calls `$visit` on each child, by shared or by mutable reference.
macro_rules! for_each_child {
    ($node:expr, $visit:ident, $($mutability:tt)?) => {
        match $node {
            Node::Concat(parts) | Node::Alternate(parts) => parts.into_iter().for_each($visit),
            Node::Repeat(repeat) => $visit(&$($mutability)? repeat.body),
            Node::Group(_, body) | Node::Atomic(body) => $visit(body),
            Node::Around(around) => (&$($mutability)? around.branches).into_iter().for_each($visit),
            Node::Conditional(conditional) => {
                if let Condition::Around(around) = &$($mutability)? conditional.condition {
                    (&$($mutability)? around.branches).into_iter().for_each(&mut $visit);
                }
                $visit(&$($mutability)? conditional.yes);
                $visit(&$($mutability)? conditional.no);
            }
            Node::Subroutines(all) => all.into_iter().for_each(|own| $visit(&$($mutability)? own.body)),
            Node::Boolean(boolean) => match &$($mutability)? boolean.operator {
                Operator::And(operands) => operands.into_iter().for_each($visit),
                Operator::Not(operand, _) => $visit(operand),
            },
            _ => {}
        }
    };
}

impl Node {
    pub fn for_each_child<'a>(&'a self, mut visit: &mut dyn FnMut(&'a Node)) {
        for_each_child!(self, visit,);
    }

    pub fn for_each_child_mut(&mut self, mut visit: &mut dyn FnMut(&mut Node)) {
        for_each_child!(self, visit, mut);
    }

    /// Visits this node and all below it, parents first.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Node)) {
        visit(self);
        if !matches!(self, Node::Class(_)) {
            self.for_each_child(&mut |child| child.walk(visit));
        }
    }

    /// Whether `test` holds for this node or any below it.
    pub fn any(&self, test: impl Fn(&Node) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |node| found = found || test(node));
        found
    }

    pub fn has_groups(&self) -> bool {
        self.any(|node| matches!(node, Node::Group(..)))
    }

    pub fn has_skip(&self) -> bool {
        self.any(|node| matches!(node, Node::Skip))
    }

    /// Whether a search from an earlier offset can find another match at the same start, or none.
    pub fn depends_on_offset(&self) -> bool {
        self.any(|node| matches!(node, Node::SearchStart | Node::Skip))
    }

    pub fn has_calls(&self) -> bool {
        self.any(|node| matches!(node, Node::Call(_)))
    }

    /// Whether an automaton can follow it.
    pub fn is_regular(&self) -> bool {
        !self.any(|node| {
            matches!(
                node,
                Node::Backref(_)
                    | Node::Around(_)
                    | Node::Atomic(_)
                    | Node::Conditional(_)
                    | Node::ResetStart
                    | Node::SearchStart
                    | Node::Skip
                    | Node::Call(_)
                    | Node::Subroutines(_)
            )
        })
    }

    /// Replaces each node but the classes, children first, and flattens what that nests.
    pub fn transform(&mut self, replace: &mut dyn FnMut(Node) -> Node) {
        if matches!(self, Node::Class(_)) {
            return;
        }
        self.for_each_child_mut(&mut |child| child.transform(replace));
        *self = replace(match std::mem::replace(self, Node::Empty) {
            Node::Concat(parts) => Node::concat(parts),
            Node::Alternate(branches) => Node::alternate(branches),
            other => other,
        });
    }

    /// The nodes that this one matches in sequence.
    pub fn parts(&self) -> &[Node] {
        match self {
            Node::Concat(parts) => parts,
            Node::Empty => &[],
            other => std::slice::from_ref(other),
        }
    }

    pub fn into_parts(self) -> Vec<Node> {
        match self {
            Node::Concat(parts) => parts,
            Node::Empty => Vec::new(),
            other => vec![other],
        }
    }
}

impl Automaton {
    /// The automaton that reads the same strings from their end. It is not deterministic.
    pub fn reversed(&self) -> Automaton {
        let blank = || AutomatonState {
            edges: Vec::new(),
            exit: Look::NEVER,
        };
        let mut states: Vec<_> = std::iter::repeat_with(blank)
            .take(self.states.len())
            .collect();
        let mut starts = Vec::new();
        for (id, state) in (0..).map(AutomatonStateId).zip(&self.states) {
            for (class, target) in &state.edges {
                states[target.0 as usize].edges.push((class.clone(), id));
            }
            if state.exit != Look::NEVER {
                starts.push((state.exit, id));
            }
        }
        for &(look, id) in &self.starts {
            let exit = &mut states[id.0 as usize].exit;
            *exit = exit.or(look);
        }
        Automaton { starts, states }
    }
}
