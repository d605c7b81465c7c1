//! `-G`, `-E` and `-w` beside GNU grep in a UTF-8 locale.

use crate::harness::{Folder, Grep, Outcome, has_gnu_grep_in_utf8};

const LINES: &str = "a aa aaa ab abab b ba foo café CAFÉ *a +a ?a {1}a a{ a{1 a{x} a) (a ^a a$ a^b \
                     a|b a+ \\ ] [ - d 5 & : a} {} _ ab5 é 中";

fn corpus() -> Option<Folder> {
    let folder = has_gnu_grep_in_utf8().then(Folder::new)?;
    let lines = LINES.replace(' ', "\n");
    folder.write(
        "stdin",
        format!("{lines}\n\nstruct x {{\nx = {{ 0 }}\na b\n"),
    );
    Some(folder)
}

/// The two word their messages differently.
fn compare(folder: &Folder, arguments: &[&str]) {
    let [ours, gnu] = [Grep::RunTime, Grep::Gnu].map(|grep| folder.in_utf8(grep, arguments));
    assert_eq!(
        (ours.stdout, ours.status),
        (gnu.stdout, gnu.status),
        "{arguments:?} {}",
        ours.stderr
    );
}

const BRACKETS: &str = r"[][] [[] [^][] []-^] [a-] [--9] [\] [a\]b [[.-.]] [[=a=]] [&&] [a&&b] [~~] [+--]
    [[:alpha:]]* [^[:alpha:]] [[:upper:][:digit:]] [[:alpha:][] [:alpha:] [[:foo:]] [z-a] [a [] [^]";

#[test]
fn basic_syntax() {
    let Some(folder) = corpus() else { return };
    let patterns = r"a\{2\} fo\+ foo\|b a\? a\{,2\} a\{2,\} a\{,\} a\{1\}\{2\} a** a*\+ a\+? *a \+a \?a
        \{1\}a \(*a\) b\|*a ^*a ^^a a$$ a^b \(^a$\) b$\|^a a\| \(\)a \(ab\)\1 \(a\)\(b\)\25 \(a\)*\1 a{
        a) (a a|b a+ a\} \- \d \é \<a\> a\B \w\W\w \S\s\S \`a\' \<*a a\{ a\{\} a\{x\} a\{2,1\} \(a a\)
        a\ \(a\)\2 \(a\1\) \(a\)\|\1 [\d] [[.ab.]] [a-c-e] [[:alpha:]-z] a\|ab\|aba a\(b\|bab\) b\|a\+\|[a-z]*5";
    for pattern in patterns
        .split_whitespace()
        .chain(BRACKETS.split_whitespace())
    {
        for flags in ["-Gn", "-Gx", "-Go"] {
            compare(&folder, &[flags, "-e", pattern]);
        }
    }
}

#[test]
fn extended_syntax() {
    let Some(folder) = corpus() else { return };
    let patterns = r"a{,2} a{,} a{ a{1 a{x} { {} a} a{} a{2,1} a{1,2,3} *a +a ?a {1}a b|*a (*a) a) (a a**
        ()a (|a) \é (a)\1{,1} \[[^][]* [[:alpha:]]+";
    let with_spaces = ["struct x {", "= { 0 }"];
    for pattern in (patterns
        .split_whitespace()
        .chain(BRACKETS.split_whitespace()))
    .chain(with_spaces)
    {
        compare(&folder, &["-En", "-e", pattern]);
        // GNU grep bounds a pattern as text, which a stray parenthesis reaches into.
        if pattern != "a)" {
            compare(&folder, &["-Exi", "-e", pattern]);
        }
    }
    compare(&folder, &["-oE", "[[:alpha:]]+"]);
    compare(&folder, &["-E", "struct x {"]);
}

#[test]
fn random_basic_patterns() {
    let Some(folder) = corpus() else { return };
    let tokens: Vec<_> = r"a a b . * \+ \? \{2\} \{,1\} \( \) \(a\|b\) \| ^ $ [ab] [^a] + { ) \w"
        .split(' ')
        .collect();
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..200 {
        let pattern: String = (0..random.usize(1..6))
            .map(|_| tokens[random.usize(..tokens.len())])
            .collect();
        compare(&folder, &["-G", "-e", &pattern]);
    }
}

#[test]
fn named_classes_know_unicode() {
    let Some(folder) = corpus() else { return };
    let wide = "éÉǅß中٣²½€—\u{A0}\u{2003}\u{2007}\u{85}\u{2028}\u{301}\u{200B}😀\u{E000}Ⅷा\u{378}";
    let characters = ('\u{E}'..='\u{7F}')
        .chain("\t\u{B}\u{C}".chars())
        .chain(wide.chars());
    folder.write(
        "stdin",
        String::from_iter(characters.flat_map(|character| [character, '\n'])),
    );
    for name in
        "alnum alpha blank cntrl digit graph lower print punct space upper xdigit".split(' ')
    {
        compare(&folder, &["-En", &format!("[[:{name}:]]")]);
        compare(&folder, &["-Gn", &format!("[^[:{name}:]]")]);
    }
}

#[test]
fn an_empty_word_is_never_inside_a_character() {
    let Some(folder) = corpus() else { return };
    folder.write("stdin", "café\né\n中文\na é\n.é\n\ncafé 12\nstop here\n");
    folder.write("list", "stop\n\n");
    compare(&folder, &["-wn", "[0-9]*"]);
    compare(&folder, &["-wnE", "(x|)"]);
    compare(&folder, &["-wnE", "(x?)\\1"]);
    compare(&folder, &["-vwFf", "list"]);
}

#[test]
fn extended_syntax_keeps_this_crates_extensions() {
    let folder = Folder::new();
    folder.write("stdin", "Été-12 {\n");
    for (pattern, found) in [
        (r"\d{,2} {", "12 {\n"),
        (r"(?i)[\d[:lower:]-]+", "Été-12\n"),
        (r"(?-u)[[:alpha:]]+", "t\n"),
        (r"[[:alpha:]--[tÉ]]", "é\n"),
    ] {
        assert_eq!(
            folder.grep(&["-oE", pattern]),
            Outcome::quiet(found, 0),
            "{pattern}"
        );
    }
    assert_eq!(
        folder.grep(&["-o", "[[:alpha:]]+"]),
        Outcome::quiet("t\n", 0)
    );
}

#[test]
fn an_error_points_at_what_was_typed() {
    let folder = Folder::new();
    for (flags, pattern, carets) in [
        (
            "-Ei",
            r"[[:alpha:]]{,2}\p{Greeek}",
            "               ^^^^^^^^^^",
        ),
        ("-Ez", r"x {[][](a", "       ^"),
        ("-E", r"a[:digit:]", " ^^^^^^^^^"),
        ("-Gi", r"(a\(b", "  ^^"),
        ("-G", r"a+\{3,2\}", "  ^^^^^^^"),
        ("-Gi", r"(a\{9999999\}", "  ^^^^^^^^^^^"),
    ] {
        let outcome = folder.grep(&[flags, pattern]);
        assert!(
            outcome
                .stderr
                .contains(&format!("\n    {pattern}\n    {carets}\n")),
            "{}",
            outcome.stderr
        );
        assert_eq!(outcome.status, 2);
    }
    assert!(
        folder
            .grep(&["-GE", "a"])
            .stderr
            .starts_with("-G conflicts")
    );
}

#[test]
fn a_basic_pattern_that_finds_nothing_gets_one_hint() {
    let folder = Folder::new();
    folder.write("file", "aa foo\n(x)\n");
    let hints = |arguments: &[&str]| {
        let outcome = folder.grep(&[arguments, &["file", "stdin"]].concat());
        outcome.stderr.matches("use -G").count()
    };
    for pattern in [r"a\{2\}", r"fo\+", r"foo\|bar", r"\(a\)\1", "foo("] {
        assert_eq!(
            [hints(&[pattern]), hints(&["-v", pattern])],
            [1, 1],
            "{pattern}"
        );
        for flag in ["-G", "-E", "-F", "-P"] {
            assert_eq!(hints(&[flag, pattern]), 0, "{flag} {pattern}");
        }
    }
    for arguments in [
        &[r"\(x\)"][..],
        &["absent"],
        &[r"\d\+"],
        &[r"\\+"],
        &["-s", r"fo\+"],
    ] {
        assert_eq!(hints(arguments), 0, "{arguments:?}");
    }
    assert!(
        folder
            .grep(&["-G", r"\d"])
            .stderr
            .contains(r"`\d` is just `d`")
    );
    assert!(
        folder
            .grep(&["-E", "*.txt"])
            .stderr
            .contains("* at start of expression")
    );
}

#[test]
fn a_posix_match_is_the_longest_at_the_leftmost_start() {
    let Some(folder) = has_gnu_grep_in_utf8().then(Folder::new) else {
        return;
    };
    folder.write("stdin", "a.json b.js\naab abcd abab\nxyxyx aabaab top\ntop' `top\na\u{A0}b a b e\u{301}a\u{203F}b\n");
    let extended = [
        r"\w+\.(js|json)",
        "a*(ab)?",
        "(a|ab)(c|bcd)?",
        "x*|ab",
        "a|ab|abc?d?",
        r"(a|aab)\1",
        r"(x|xy)\1*x?",
        r"top\'",
        r"\`top",
        r"a\sb",
        r"a\Sb",
        r"\w+",
        r"\W",
    ];
    for pattern in extended {
        let basic = pattern.chars().map(|own| {
            if "()|+?".contains(own) {
                format!(r"\{own}")
            } else {
                own.into()
            }
        });
        let basic = String::from_iter(basic);
        for flags in ["-o", "--color=always", "-oi", "-c"] {
            compare(&folder, &[flags, "-E", pattern]);
            compare(&folder, &[flags, "-G", &basic]);
        }
        compare(&folder, &["-oE", "-e", pattern, "-e", "b+|b a"]);
    }
}

#[test]
fn an_extension_keeps_the_match_that_it_prefers() {
    let folder = Folder::new();
    folder.write("stdin", "<a><b>\n");
    for (flags, pattern, want) in [
        ("-oE", "<.+?>", "<a>\n<b>\n"),
        ("-oP", "<|<a", "<\n<\n"),
        ("-oE", "(?=<a)(<|<a)", "<a\n"),
    ] {
        assert_eq!(folder.grep(&[flags, pattern]), Outcome::quiet(want, 0));
    }
}
