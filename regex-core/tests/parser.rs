//! What the parser accepts beyond the regex crate, its limits, and the groups it numbers.

use regex_aot_core::syntax::{
    self, Backref, Fold, GroupId, Haystack, MAX_NESTING, Node, Operator, Pattern, Unit,
};

fn parse(source: &str) -> Pattern {
    syntax::parse(source, Haystack::Text).unwrap_or_else(|error| panic!("{}", error.render(source)))
}

fn refusal(source: &str) -> String {
    syntax::parse(source, Haystack::Text)
        .expect_err(source)
        .message
}

#[test]
fn spellings_of_one_construct_give_one_tree() {
    let spellings: &[&[&str]] = &[
        &[
            r"(a)\1",
            r"(a)\g1",
            r"(a)\g{1}",
            r"(a)\g{-1}",
            r"(a)\g-1",
            r"(?<n>a)\k<n>",
            r"(?'n'a)\k'n'",
        ],
        &[
            r"(a)\1",
            r"(?<n>a)\k{n}",
            r"(?<n>a)\g{n}",
            r"(?P<n>a)(?P=n)",
        ],
        &[r"\2(a)(b)", r"\k<n>(a)(?<n>b)", r"\g{+2}(a)(b)"],
        &[
            r"(a)(?(1)b|)",
            r"(?<n>a)(?(<n>)b)",
            r"(?<n>a)(?('n')b)",
            r"(?<n>a)(?(n)b)",
            r"(a)(?(-1)b)",
        ],
        &[
            "(?>a+)",
            "a++",
            "(?U)a++",
            "(?x)a + +",
            "a+(?#c)+",
            "a{1,}+",
        ],
        &["(?:a+?)+", "a+?+"],
        &["a+?", "a(?#c)+(?#d)?"],
        &[
            r"a\.\*+\(\\Q\ ",
            r"(?x)\Qa.*\E+\Q(\Q ",
            r"a\Q\E\.\*\E+\(\\Q ",
        ],
        &[r"[\^\]a\-z]", r"[\Q^]a-z\E]"],
        &["[a-z]", r"[\Qa\E-\Qz\E]"],
        &[r"(?=\n?\z)", r"\Z"],
        &[r"(?>\r\n|[\n-\r\x85\u2028\u2029])", r"\R"],
        &[r"(?>\r\n|[\n-\r])", r"(?-u)\R"],
        &["a&!", r"(?b)a\&\!", "(?b:a)&!", "(?b)a[&][!]"],
    ];
    for spellings in spellings {
        for spelling in &spellings[1..] {
            assert_eq!(parse(spelling).root, parse(spellings[0]).root, "{spelling}");
        }
    }
}

#[test]
fn backreferences_fold_by_the_flags_at_the_reference() {
    for (source, fold) in [
        (r"(?i:(a))\1", Fold::Exact),
        (r"(a)(?i)\1", Fold::Unicode),
        (r"(a)(?i-u)\1", Fold::Ascii),
    ] {
        let Node::Concat(parts) = parse(source).root else {
            panic!("{source}")
        };
        assert_eq!(
            parts[1],
            Node::Backref(Backref {
                group: GroupId(1),
                fold
            })
        );
    }
}

#[test]
fn the_first_irregular_construct_is_named() {
    assert_eq!(parse(r"(?b)\b(a&!b)(?#c)\Q+\E").irregular, None);
    assert_eq!(
        parse(r"x(?<=(a)\1)").irregular,
        Some((1..5, "a look-behind"))
    );
    assert_eq!(
        parse(r"ab*+\K").irregular,
        Some((2..4, "a possessive quantifier"))
    );
}

/// The tree with its structure spelt out, for patterns of letters.
fn outline(node: &Node) -> String {
    let joined =
        |nodes: &[Node], between| nodes.iter().map(outline).collect::<Vec<_>>().join(between);
    match node {
        Node::Class(class) => char::from_u32(class.only_member().unwrap())
            .unwrap()
            .to_string(),
        Node::Concat(parts) => joined(parts, ""),
        Node::Alternate(branches) => format!("or({})", joined(branches, ",")),
        Node::Repeat(repeat) => format!("repeat({})", outline(&repeat.body)),
        Node::Group(group, body) => format!("{}({})", group.0, outline(body)),
        Node::Boolean(boolean) => match &boolean.operator {
            Operator::And(operands) => format!("and({})", joined(operands, ",")),
            Operator::Not(operand, Unit::Char) => format!("not({})", outline(operand)),
            Operator::Not(operand, Unit::Byte) => format!("not-bytes({})", outline(operand)),
        },
        other => format!("{other:?}"),
    }
}

#[test]
fn boolean_operators_bind_in_order_and_number_no_groups() {
    for (source, expected, groups) in [
        ("a|b&!cd&e|f", "or(a,and(b,not(cd),e),f)", 1),
        (
            "(a)((b)+&!(c|(d)))(e)",
            "1(a)2(and(repeat(b),not(or(c,d))))3(e)",
            4,
        ),
        ("(a)|(b)&(c)|(d)", "or(1(a),and(b,c),2(d))", 3),
        ("(a)!!(b)c", "1(a)not(not(bc))", 2),
        ("(?-u)!", "not-bytes(Empty)", 1),
    ] {
        let pattern = syntax::parse(&format!("(?b){source}"), Haystack::Bytes).unwrap();
        assert_eq!(outline(&pattern.root), expected);
        assert_eq!(pattern.group_names.len(), groups, "{source}");
    }
}

#[test]
fn groups_under_a_zero_count_are_forgotten_in_regular_patterns() {
    assert_eq!(parse("(a){0}").group_names, [None]);
    assert_eq!(
        parse("(?<a>a){0}(?<b>b)(?:(c)){0,0}").group_names,
        [None, None, Some("b".into())]
    );
    assert_eq!(parse(r"(?<a>a){0}\1").group_names, [None, Some("a".into())]);
}

#[test]
fn groups_are_present_unless_a_match_can_pass_them_by() {
    for (source, expected) in [
        ("(a)(b)?(c)+(d){2,}(e){0,2}", "yynyyn"),
        ("((a)|(b))((c)*)", "yynnyn"),
        ("(?|(a)(b)|(c))(d)", "yyny"),
        ("(?|(a)|(b)?)(?1)", "yn"),
        ("(?2)(a)(?(DEFINE)(b))", "yyn"),
        ("(?=(a))(?!(b))(?<=(c)|d)(?>(e))", "yynny"),
        ("(a)?(?(1)(b)|(c))(d)(?(4)(e)|(f))(?(?=(g))h)", "ynnnyynn"),
    ] {
        let present = syntax::always_present(&parse(source));
        let found: String = present
            .iter()
            .map(|&always| if always { 'y' } else { 'n' })
            .collect();
        assert_eq!(found, expected, "{source}");
    }
}

#[test]
fn static_captures_len_sees_into_irregular_constructs() {
    for (source, expected) in [
        ("(?=(a))(?!(b))(?>(c))", Some(3)),
        ("(a)(?(1)(b)|(c))", Some(3)),
        ("(a)(?(1)(b))", None),
        ("(?(?=(a))b|c)", None),
    ] {
        assert_eq!(
            syntax::static_captures_len(&parse(source)),
            expected,
            "{source}"
        );
    }
}

#[test]
fn calls_that_do_not_recurse_are_written_out() {
    for (source, expected) in [
        ("(a(b))(?1)", "1(a2(b))ab"),
        (r"(?+1)(?<x>a)(?-1)(?&x)(?P>x)\g<x>\g'1'", "a1(a)aaaaa"),
        ("(?&x)(?(DEFINE)(?<x>a(?&y)+)(?<y>b))", "arepeat(b)"),
        ("(?|(a)|(b))(?1)", "or(1(a),1(b))a"),
        ("(a)(?i)(?1)", "1(a)a"),
    ] {
        let pattern = parse(source);
        assert_eq!(outline(&pattern.root), expected);
        assert_eq!(pattern.irregular, None, "{source}");
    }
    assert_eq!(parse(r"\h\H\V\N\e\cA(*F)(*FAIL)").irregular, None);
    assert_eq!(parse("a(?0)?").irregular, Some((1..5, "recursion")));
}

#[test]
fn chains_of_calls_are_limited() {
    let chain = |link: &dyn Fn(usize) -> String, len| {
        format!(
            "(?1)(?(DEFINE){}(a))",
            String::from_iter((2..len).map(link))
        )
    };
    parse(&chain(&|next| format!("(a(?{next})?)"), 100));
    assert!(refusal(&chain(&|next| format!("(a(?{next})?)"), 400)).contains("nesting"));
    assert!(refusal(&chain(&|next| format!("((?{next}){{2}})"), 80)).contains("too large"));
}

#[test]
fn nesting_is_limited_for_every_construct() {
    for (open, close) in [
        ("(", ")"),
        ("(?:x|y", ")"),
        ("(?=", ")"),
        ("[", "]"),
        ("", "{1}"),
        ("!", ""),
    ] {
        let nested = |depth| format!("(?b){}a{}", open.repeat(depth), close.repeat(depth));
        parse(&nested(MAX_NESTING as usize));
        for depth in [MAX_NESTING as usize + 1, 10_000] {
            assert!(
                refusal(&nested(depth)).contains("nested too deeply"),
                "{open}"
            );
        }
    }
    for open in ["(", "(?(?=", "(?(1)", "(?<=", "(?b:a&"] {
        assert!(refusal(&open.repeat(10_000)).contains("nested too deeply"));
    }
}

#[test]
fn expanded_size_is_limited() {
    let accepted = [
        "a{400000}",
        "(?:a|b|c|d|e){200000}",
        r"(\b){4000000000}",
        "(?:(?:a{9999}){9999}){0}",
    ];
    for source in accepted {
        parse(source);
    }
    let overflowing = format!("a{}", "{4000000000}".repeat(5));
    for source in [
        "(a{1000}){1000}{1000}",
        "a{400000}b{400000}",
        "(?=a){600000}",
        &overflowing,
    ] {
        assert!(refusal(source).contains("too large"), "{source}");
    }
}
