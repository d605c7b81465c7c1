//! The calls that a pattern may not make.

use std::collections::BTreeMap;

use super::graph::{Graph, Ids, calls, closure};
use crate::syntax::{Around, Call, Condition, Direction, Error, Node};

pub(super) fn check(root: &Node, graph: &Graph) -> Result<(), Error> {
    recursion_reads(graph)?;
    let mut outcome = Ok(());
    let bodies = graph.callees.values().map(|callee| &callee.body);
    for body in bodies.chain([root]) {
        body.walk(&mut |node| {
            let around = match node {
                Node::Around(around) => &**around,
                Node::Conditional(conditional) => match &conditional.condition {
                    Condition::Around(around) => around,
                    Condition::GroupIsSet(_) => return,
                },
                _ => return,
            };
            if outcome.is_ok() {
                outcome = calls_suit(around, graph);
            }
        });
    }
    outcome
}

/// Refuses a group that can call itself at the position where it began, which would never end.
fn recursion_reads(graph: &Graph) -> Result<(), Error> {
    let leading = BTreeMap::from_iter(graph.callees.iter().map(|(&id, callee)| {
        let mut found = Vec::new();
        leading_calls(&callee.body, graph, &mut found);
        (id, found)
    }));
    let ids = |calls: &[&Call]| Ids::from_iter(calls.iter().map(|call| call.subroutine));
    let edges = BTreeMap::from_iter(leading.iter().map(|(&id, calls)| (id, ids(calls))));
    for (id, calls) in &leading {
        let comes_back = |call: &&&Call| closure(&ids(&[call]), &edges).contains(id);
        if let Some(call) = calls.iter().find(comes_back) {
            let message =
                "this recursion can repeat without reading any text, so it would never end";
            return Err(Error::new(call.span.clone(), message)
                .with_help("match at least one character before the call"));
        }
    }
    Ok(())
}

/// Finds the calls that `node` can make before it has read anything.
fn leading_calls<'n>(node: &'n Node, graph: &Graph, found: &mut Vec<&'n Call>) {
    match node {
        Node::Call(call) => found.push(call),
        Node::Concat(parts) => {
            for part in parts {
                leading_calls(part, graph, found);
                if !graph.is_nullable(part) {
                    break;
                }
            }
        }
        _ => node.for_each_child(&mut |child| leading_calls(child, graph, found)),
    }
}

fn calls_suit(around: &Around, graph: &Graph) -> Result<(), Error> {
    for call in around.branches.iter().flat_map(calls) {
        // A look-around that lies in an unused definition calls nothing.
        let Some(callee) = graph.callees.get(&call.subroutine) else {
            continue;
        };
        let mut reached = callee.reach.iter().chain([&call.subroutine]);
        let resets_start = |node: &Node| matches!(node, Node::ResetStart);
        let message = if reached.any(|id| graph.callees[id].body.any(resets_start)) {
            r"a look-around cannot call a group that has `\K`: the match could start after its end"
        } else if around.direction == Direction::Backward
            && graph.leads_to_recursion(call.subroutine)
        {
            "recursion cannot be inside a look-behind: it could come back to where it began"
        } else {
            continue;
        };
        return Err(
            Error::new(call.span.clone(), message).with_help("move it outside the look-around")
        );
    }
    Ok(())
}

/// The parser has checked the operands of `&` and `!`, but not what their calls have brought in.
pub(super) fn operands_are_regular(root: &Node) -> Result<(), Error> {
    let mut fault = None;
    root.walk(&mut |node| match node {
        Node::Boolean(boolean) if !node.is_regular() => fault = Some(boolean.span.clone()),
        _ => {}
    });
    let message = "an operand of `&` or `!` can call only regular groups: operands become \
                   automata, which cannot backtrack";
    fault.map_or(Ok(()), |span| {
        Err(Error::new(span, message)
            .with_help("move the call outside the parentheses that hold the operator"))
    })
}
