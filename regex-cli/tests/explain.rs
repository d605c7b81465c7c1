//! `regex-aot explain` as a process.

use std::process::{Command, Output};

fn run(arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_regex-aot"));
    command.arg("explain").args(arguments).output().unwrap()
}

fn explain(arguments: &[&str]) -> String {
    let output = run(arguments);
    assert!(output.status.success(), "{arguments:?}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}

/// The rows with this name, each unwrapped.
fn rows(name: &str, arguments: &[&str]) -> Vec<String> {
    let page = explain(arguments).replace(&format!("\n{:13}", ""), " ");
    let rows = page.lines().filter_map(|line| line.strip_prefix(name));
    rows.map(|row| row.trim().to_owned()).collect()
}

/// Each pattern has one row with this name, which holds its phrase.
fn assert_rows(name: &str, cases: &[(&str, &str)]) {
    for (pattern, phrase) in cases {
        let rows = rows(name, &["--", pattern]);
        let is_right = matches!(&rows[..], [row] if row.contains(phrase));
        assert!(is_right, "{pattern}: no {phrase:?} in {rows:?}");
    }
}

fn assert_no_rows(name: &str, patterns: &[&str]) {
    for pattern in patterns {
        assert_eq!(rows(name, &["--", pattern]), [""; 0], "{pattern}");
    }
}

#[test]
fn it_begins_with_the_pieces_and_the_groups() {
    let start = r#"pattern      ^(?i:key)=(?<value>[^,"]+?|no\b)(px|%)?(?!\1)

matches      the start of the text
             "key=" in any case
             group 1 <value>: the first of these that leads to a match:
               1 or more times, as few as possible: any character but those in [",]
               in order:
                 "no"
                 the start or end of a word
             optionally: group 2: "px" or "%"
             a place not followed by: the text of group 1 <value> again

groups       group 1 <value> is set in every match
             group 2 can be unset

speed "#;
    let page = explain(&[r#"^(?i:key)=(?<value>[^,"]+?|no\b)(px|%)?(?!\1)"#]);
    assert!(page.starts_with(start), "{page}");
}

#[test]
fn likely_slips_get_a_warning() {
    assert_rows(
        "warning",
        &[
            ("[:digit:]+", "write `[[:digit:]]`"),
            ("[^:space:]", "write `[^[:space:]]`"),
            ("[A-z]", r"also matches: [\]^_`"),
            ("[0-9+-.]", "also matches: ,"),
            ("[a|b]", "only a bar"),
            ("[1-31]", "not a number from 1 to 31"),
            ("^cat|dog$", "first branch alone"),
            ("report_*.txt", r"`^report_.*\.txt$`"),
            ("example.com", "bare `.`"),
            (r"\d+.\d+", "bare `.`"),
            ("/[a-z]+/", "slashes"),
            ("/word/i", "slashes"),
            (r"\\d+", r"write `\d`"),
            ("a^b", "matches nothing"),
            ("(?b)a+&b+", "matches nothing"),
            (r"\d*", "every text"),
            ("yes|no|", "every text"),
        ],
    );
    let in_set = rows("warning", &["-e", "a", "-e", "[A-z]"]);
    assert!(in_set[0].starts_with("pattern 1: The range"), "{in_set:?}");
}

#[test]
fn idioms_that_resemble_slips_get_none() {
    assert_no_rows(
        "warning",
        &[
            "[[:digit:]]",
            r"\[:digit:\]",
            r"\Q[A-z]\E",
            "(?x)a # not [A-z]",
            "[ -~][!-/][a-zA-Z0-9-_][0-9-+][+-][,-.]",
            r"[\x41-\x7A][0-57][,;|]",
            r"^\s+|\s+$",
            "^0+|0+$",
            "^a$|^b$",
            r"example\.com",
            "a.c.*d",
            "/tmp/",
            r"/users/\d+/",
            r"C:\\data",
            r"^\d*$",
        ],
    );
}

#[test]
fn the_worst_case_tells_linear_polynomial_and_exponential_apart() {
    assert_rows(
        "worst case",
        &[
            ("(a+)+b", "linear"),
            ("(?=k)(k+)+m", "linear"),
            (r"(\w)\1", "linear"),
            (r"^(\w+) \1$", "linear"),
            (r"^(a+)+b(c)\2", "linear"),
            (r"(?<=#.*\R)\d", "linear"),
            (r"(?<=#.*(?>\d|a\w+|\R))x", "linear"),
            (r"(?<=#.*(?(?=(?(?=a)a|b))a|b))x", "linear"),
            (r"(\w+) \1\b", "quadratic"),
            (r#"(["'])(?:\\.|[^\\])*?\1"#, "quadratic"),
            (r"(\w*)(\w*)(\w*)\3\2\1!", "polynomial"),
            (r"(?<=x(?>\w+,?))y", "polynomial"),
            (r"(?<=x.*(?:ab)++)y", "polynomial"),
            (r"(\w+)+ \1", "exponential"),
            (r"(x)(?:a|ab|b)*\1", "exponential"),
            (r"(x)?(a+)+\1", "exponential"),
        ],
    );
    assert!(!explain(&[r"\b(\w+) \1\b"]).contains("exponential"));
    // A wide alternation has a plan of another kind, and the same bounds.
    let words = String::from_iter((0..300).map(|number| format!(r"|word{number}x\d")));
    let [linear, slow] =
        [r"(?<=#.*\R)key", r"(?<=x(?>\w+,?))key"].map(|own| own.to_owned() + &words);
    assert_rows("worst case", &[(&linear, "linear"), (&slow, "polynomial")]);
}

#[test]
fn a_pattern_with_a_lazy_dfa_has_a_slow_case() {
    assert_rows(
        "slow case",
        &[
            ("(a|b*?)*a[ab]{25}c", "Smaller counts"),
            ("(?s)<td>.{0,1000}?</td>", "Smaller counts"),
        ],
    );
    assert_no_rows(
        "slow case",
        &[
            "Holmes",
            r"\w+@example",
            r"^\d+",
            r"(\w+) \1",
            "(.*),(.*);(.*)!",
        ],
    );
}

#[test]
fn costs_are_in_plain_words() {
    assert_rows(
        "speed",
        &[("Holmes", "very fast"), (r"^\d+", "only the start")],
    );
    assert_rows("as code", &[("Holmes", "under 4 KB")]);
    assert_rows("as tables", &[("Holmes", "and no code")]);
    assert_rows(
        "allocation",
        &[
            ("Holmes", "never"),
            ("(?=k)(k+)+m", "only if"),
            (&"(a)".repeat(16), "captures always allocates"),
        ],
    );
    for pattern in ["", "Holmes", r"(\w+)@example", r"(\w+)+ \1", r"\w+$"] {
        let page = explain(&[pattern]);
        for jargon in ["prefilter", "probe", "state", "NFA", "direct code", " at +"] {
            assert!(!page.contains(jargon), "{jargon:?} in:\n{page}");
        }
    }
}

#[test]
fn verbose_adds_the_plan() {
    let cases: [(&[&str], &str); 6] = [
        (&["Holmes"], "probes for the start of a match"),
        (&[r"\w+@example"], "inner literal"),
        (&[r"^\d+"], "direct code, run once"),
        (&["(?s)<td>.{0,1000}?</td>"], "lazy DFA"),
        (&["(?=k)(k+)+m"], "backtracker"),
        (&["--grep", r"(?-u:\xFF)\s"], "lines, for grep"),
    ];
    for (arguments, phrase) in cases {
        let page = explain(&[&["--verbose"], arguments].concat());
        let added = page.strip_prefix(&explain(arguments)).unwrap();
        let words = Vec::from_iter(added.split_whitespace()).join(" ");
        assert!(words.contains(phrase), "no {phrase:?} in:\n{page}");
        assert!(!(words.contains("one attempt") && words.contains("each start")));
    }
    assert!(!explain(&["--verbose", ""]).contains(" 0 steps"));
}

#[test]
fn a_wide_alternation_is_cut_short_and_has_costs() {
    let words = (0..300u32).map(|n| format!("{:x}", n.wrapping_mul(2_654_435_761) | 1 << 31));
    let page = explain(&[&Vec::from_iter(words).join("|")]);
    assert!(
        page.contains("and 288 more") && page.contains("at most linear"),
        "{page}"
    );
}

#[test]
fn the_tree_shows_groups_literals_and_classes() {
    let tree = r#"sequence
  assertion \b
  literal "id"
  group 1 <rest>
    alternatives
      class [^\s"]
      repeat 1 or more, lazy
        class \p{L}
  negative look-ahead
    backreference to group 1 <rest>
"#;
    assert_eq!(
        explain(&["--tree", r#"\bid(?<rest>[^\s"]|\pL+?)(?!\1)"#]),
        tree
    );
}

#[test]
fn the_tree_shows_recursion_and_skips() {
    let tree = r#"sequence
  assertion: the search began here
  call group 1 <x>
  if the rest fails, skip to here
  subroutines
    group 1 <x>
      sequence
        literal "a"
        repeat 0 to 1
          call group 1 <x>
"#;
    assert_eq!(
        explain(&["--tree", r"\G(?&x)(*SKIP)(?(DEFINE)(?<x>a(?1)?))"]),
        tree
    );
}

/// The lines of a graph after its settings.
fn graph(arguments: &[&str]) -> Vec<String> {
    let graph = explain(arguments);
    let lines = graph.lines().map(str::trim);
    let lines = lines.filter(|line| line.contains("->") || line.contains("peripheries"));
    lines.map(str::to_owned).collect()
}

#[test]
fn graphs_have_readable_labels() {
    assert_eq!(
        graph(&["--dfa", r#""\d+\b"#]),
        [
            r#"start -> 0 [label="", style=solid];"#,
            r#"0 -> 1 [label="\"", style=solid];"#,
            r#"1 -> 2 [label="\\d", style=solid];"#,
            r#"2 [shape=ellipse, peripheries=2, label="2\nbefore \\W\nor the end"];"#,
            r#"2 -> 2 [label="\\d", style=solid];"#,
        ]
    );
    assert_eq!(
        graph(&["--nfa", r"([\w-])"]),
        [
            r#"start -> 0 [label="", style=solid];"#,
            r#"0 -> 1 [label="open 1", style=dashed];"#,
            r#"1 -> 2 [label="[\\w\\-]", style=solid];"#,
            r#"2 -> 3 [label="close 1", style=dashed];"#,
            r#"3 [shape=circle, peripheries=2, label="3"];"#,
        ]
    );
    let boolean = graph(&["--dfa", "(?b)[a-c]&!b"]);
    assert_eq!(boolean[1], r#"0 -> 1 [label="[ac]", style=solid];"#);
}

#[test]
fn the_code_is_formatted_rust() {
    let code = explain(&["--code", "--", "-(a|b)+"]);
    assert!(code.contains("\npub const PROGRAM: Program = Program {\n    pattern: \"-(a|b)+\",\n"));
}

#[test]
fn a_mistake_is_named_and_gives_status_2() {
    let cases: [(&[&str], &str); 9] = [
        (&[], "no pattern given"),
        (&["*.txt"], r"As a regex it is `^.*\.txt$`"),
        (&["a", "b"], "more than one pattern"),
        (&["-x+"], "put `--` before"),
        (&["--nfa", "--dfa", "a"], "only one of"),
        (&["ab("], "    ab(\n      ^"),
        (&[r"(?-u:\xFF)"], "UTF-8"),
        (
            &["--dfa", r"(a)\1"],
            "no automaton, because it has a backreference",
        ),
        (&["--dfa", "[ab]*a[ab]{30}"], "too large"),
    ];
    for (arguments, message) in cases {
        let output = run(arguments);
        let error = String::from_utf8(output.stderr).unwrap();
        assert!(error.contains(message), "{arguments:?}: {error}");
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
    }
}

#[test]
fn the_manual_shows_what_it_prints() {
    let manual = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/explain.md");
    let manual = std::fs::read_to_string(manual).unwrap();
    let (_, example) = manual.split_once("$ regex-aot explain '").unwrap();
    let (pattern, rest) = example.split_once("'\n").unwrap();
    let summary = explain(&[pattern]);
    assert!(
        rest.starts_with(&format!("{summary}```")),
        "docs/explain.md should show:\n{summary}"
    );
}

#[test]
fn a_set_names_its_members_without_a_literal() {
    let mut list = tempfile::NamedTempFile::new().unwrap();
    let rules = String::from_iter((0..8).map(|number| format!("\\w+ key{number}\n")));
    std::io::Write::write_all(&mut list, rules.as_bytes()).unwrap();
    let summary = explain(&["-f", list.path().to_str().unwrap(), "-e", r"\d+"]);
    let words = summary.split_whitespace().collect::<Vec<_>>().join(" ");
    let slow =
        r#"no useful literal, so these set the speed 8 \d+ found by their literals 0 " key0""#;
    assert!(words.contains(slow), "{summary}");

    let refusal = run(&["-e", "a", "-e", "b("]);
    assert_eq!(refusal.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&refusal.stderr).contains("pattern 1: "));
}

#[test]
fn a_list_of_words_is_one_member() {
    let words = Vec::from_iter((0..100).map(|number| format!("{number}th")));
    let summary = explain(&["--verbose", &words.join("|")]);
    assert!(summary.contains("searched as 1 member"), "{summary}");
}
