//! Each kind of fault: where the caret goes, the cause, and the fix.

use regex_aot_core::syntax::{self, Haystack};

/// A pattern with its fault between `«` and `»`, words of the message, and words of the help.
const FAULTS: &[(&str, &str, &str)] = &[
    ("a«(»b", "unclosed group", r"`\(`"),
    ("a«)»", "unmatched", r"`\)`"),
    ("«[»a", "unclosed character class", r"`\[`"),
    ("«[»]", "unclosed character class", "is a literal"),
    ("[«z-a»]", "out of order", "swap"),
    (r"[«\w-.»]", "cannot start at a class", r"`\-`"),
    (r"[«\b»]", "inside a character class", r"`\x08`"),
    ("«*».txt", "nothing to repeat", "`.*`"),
    ("(?i)«+»", "nothing to repeat", r"`\+`"),
    ("«{»a}", "nothing to repeat", r"`\{`"),
    ("a«{»b}", "no count", r"`\{`"),
    ("a«{1»", "unclosed repetition", r"`\{`"),
    ("a«{»,}", "no count", r"`\{`"),
    ("(?:(?<a>.)|.)(?<«a»>.)", "duplicate", "rename"),
    ("(?<a>.|(?<«a»>.))", "duplicate", "rename"),
    (
        r"(?:(?:(?<a>x)|(?<a>y))\k<«a»>)+",
        "several groups",
        "`(?|..)`",
    ),
    ("a«{3,1}»", "greater", "`{1,3}`"),
    ("a{«99999999999»}", "too large", ""),
    ("(a{1000})«{1000}»{1000}", "too large", "lower"),
    (r"a«\»", "incomplete escape", r"`\\`"),
    (r"«\y»", "unknown escape", "backslash"),
    (r"«\C»", "one code unit", "`(?s-u:.)`"),
    (r"«\cé»", "printable ASCII", r"`\cA`"),
    (r"[«\N»]", "inside a character class", "outside"),
    (r"(?-u)«\X»", "invalid UTF-8", "bytes::regex!"),
    (r"«\0»", "octal", r"\x00"),
    (r"«\x4g»", "hexadecimal digit", "2 digits"),
    (r"«\u{D800}»", "scalar value", "surrogates"),
    (r"«\b{begin}»", "word boundary", r"\b{start}"),
    (r"«\p{Greeek}»", "unknown Unicode property", "`Greek`"),
    (
        r"«\p{sc=Cyrilic}»",
        "unknown Unicode property",
        "`sc=Cyrillic`",
    ),
    (r"«\p{Ethoipic}»", "unknown Unicode property", "`Ethiopic`"),
    (r"«\p{^L}»", "unknown Unicode property", r"`\P{L}`"),
    (r"(?-u)«\pL»", "`(?-u)`", "`(?u:..)`"),
    (r"(?-u)«.»", "invalid UTF-8", "bytes::regex!"),
    (r"(?-u)[«é»]", "not ASCII", "`(?u:..)`"),
    ("(?«z»)", "unknown flag", "`i`"),
    ("(?i«i»)", "twice", "remove"),
    ("(?i«-»)", "no flag follows", "`(?-i)`"),
    ("(?<a>.)(?<«a»>.)", "duplicate", "rename"),
    ("(?<«1»>.)", "digit", "`_1`"),
    ("(?<a«-»b>.)", "cannot contain", "letters"),
    ("(?<«»>.)", "empty group name", "plain parentheses"),
    ("«(?#»a", "unclosed comment", "`)`"),
    (r"(a)«\2»", "does not exist", "1 capturing group"),
    (r"(a)«\g{-2»}", "does not exist", "count from 1"),
    (r"(?<name>a)\k<«nmae»>", "does not exist", "`name`"),
    ("(?(«1»)a)", "does not exist", "0 capturing groups"),
    ("()«(?(1)a|b|c)»", "two branches", "group"),
    ("(?«(?»:a)b)", "malformed condition", "look-around"),
    (r"(?=a«\K»)", "look-around", "outside"),
    ("(a|«(?1)»b)", "without reading", "before the call"),
    ("a*«(?0)»", "without reading", "before the call"),
    (
        r"(\b«(?2)»)((?=(?1))a)",
        "without reading",
        "before the call",
    ),
    (
        r"(a?)((?1)\1«(?2)»?b)",
        "without reading",
        "before the call",
    ),
    ("(a(?<=«(?1)»))", "inside a look-behind", "outside"),
    (r"(a\K)(?=«(?1)»)", r"`\K`", "outside"),
    ("(?&«a»)", "does not exist", "`(?<a>..)`"),
    (r"«\g<1»>", "does not exist", "0 capturing groups"),
    ("(a)«(?1»b)", "unclosed subroutine call", "`)`"),
    ("(a{1000})((?1){100})«(?2)»{100}", "too large", "lower"),
    ("(?b)(a++)(«(?1)&b»)", "only regular groups", "outside"),
    ("«(?(DEFINE)a|b)»", "one branch", "`|`"),
    (
        "(?|(?<a>.)|(?<«b»>.))",
        "already has the name `a`",
        "same name",
    ),
    ("a«(*PRUNE)»", "`(*PRUNE)` is not supported", "`(*SKIP)`"),
    (
        "a«(*SKIP:x)»",
        "`(*SKIP:x)` is not supported",
        "without a name",
    ),
    ("«(?(R)»a)", "recursion condition", ""),
    ("(?b)(?<«n»>a)&b", "named group", "around"),
    (r"(?b)(a)(!«\1»)", "a backreference cannot", "outside"),
    ("(?b)a&«(?!»b)", "a look-ahead cannot", "outside"),
    ("(?b)hello«!»", "nothing to negate", r"`\!`"),
];

#[test]
fn faults_are_placed_and_explained() {
    for (marked, message, help) in FAULTS {
        let source = marked.replace(['«', '»'], "");
        let span = marked.find('«').unwrap()..marked.find('»').unwrap() - '«'.len_utf8();
        let error = syntax::parse(&source, Haystack::Text).expect_err(marked);
        let shown = error.render(&source);
        assert_eq!(error.span, span, "{shown}");
        assert!(error.message.contains(message), "{shown}");
        assert!(error.help.unwrap_or_default().contains(help), "{shown}");
    }
}

/// The line of the pattern and the line of carets.
fn excerpt(source: &str) -> [String; 2] {
    let shown = syntax::parse(source, Haystack::Text)
        .unwrap_err()
        .render(source);
    [1, 2].map(|line| shown.lines().nth(line).unwrap()[4..].to_owned())
}

#[test]
fn carets_line_up_with_the_fault() {
    assert_eq!(excerpt("ab[z-a]"), ["ab[z-a]", "   ^^^"]);
    assert_eq!(
        excerpt("日本e\u{301}🙂[語-日]"),
        ["日本e\u{301}🙂[語-日]", "        ^^^^^"]
    );
    assert_eq!(excerpt("\ta\x08)"), [r"    a\u{8})", "          ^"]);
    assert_eq!(excerpt("(?x)a\n b)\n c"), ["line 2:  b)", "          ^"]);
    assert_eq!(excerpt("(?<a"), ["(?<a", "    ^"]);
}

#[test]
fn a_long_line_is_shown_through_a_window() {
    let [line, carets] = excerpt(&format!("{0}){0}", "é".repeat(5000)));
    assert_eq!(line, format!("...{}){}...", "é".repeat(40), "é".repeat(39)));
    assert_eq!(carets, format!("{}^", " ".repeat(43)));
}
