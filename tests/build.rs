//! Writes the macro calls for the corpus and for random patterns. `README.md` lists the settings.

use std::fmt::Display;
use std::path::Path;
use std::{env, fs};

// Not a dependency: `cargo package --workspace` refuses to depend on an unpublished crate.
#[allow(
    dead_code,
    unused_imports,
    reason = "the script needs only cases and generators"
)]
#[path = "support/src/lib.rs"]
mod support;

use support::cases::Case;
use support::generate::{BooleanPattern, ENGINES, Generated};
use support::*;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    write_corpus();
    write_random();
}

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).map_or(default, |value| {
        let number = value.parse();
        number.unwrap_or_else(|_| panic!("{name} must be a number, not {value:?}"))
    })
}

fn write_corpus() {
    // Cargo reruns a script every time if a path that it watches is missing.
    if let Some(path) = cases::shared_folder() {
        println!("cargo::rerun-if-changed={}", path.display());
    }
    let stride = setting("REGEX_AOT_TEST_STRIDE", 1).max(1) as usize;
    let cases = cases::load();
    let all = || cases.iter().zip(0..).step_by(stride);
    let regular = || all().filter(|(case, _)| case.regular);
    let call = |(case, key): (&Case, u64), tuning| entry(key, case.kind, tuning, &case.pattern);

    write_table("corpus", all().map(|case| call(case, "")));
    write_table("corpus-tables", regular().map(|case| call(case, "tables")));
    // Each engine gets other cases.
    let forced_stride = setting("REGEX_AOT_TEST_FORCED_STRIDE", 12).max(1) as usize;
    for (index, engine) in ENGINES.into_iter().enumerate() {
        let cases = regular().skip(index % forced_stride).step_by(forced_stride);
        let entries = cases.map(|case| call(case, engine));
        write_table(&format!("corpus-{engine}"), entries);
    }
    let irregular = all().filter(|(case, _)| !case.regular);
    let plain = "backtrack no-scan no-pivot no-rewrite no-shortcuts starved";
    write_table("corpus-plain", irregular.map(|case| call(case, plain)));

    write_table(
        "streams",
        regular()
            .step_by(forced_stride)
            .map(|(case, key)| stream_entry(key, case)),
    );
    // `is_match!` runs the automaton of a stream, so a part of the corpus is enough.
    let texts = regular().filter(|(case, _)| case.kind == Kind::Text);
    let closures = texts.step_by(4 * forced_stride).map(|(case, key)| {
        format!(
            "({key}, |text| regex_aot::is_match!({:?}, text))",
            case.pattern
        )
    });
    write_table("is-match", closures);
}

fn write_random() {
    let first_seed = setting("REGEX_AOT_TEST_SEED", 0);
    let count = setting("REGEX_AOT_TEST_PATTERNS", 120);
    let seeds = |percent: u64| (first_seed..).take((count * percent).div_ceil(100) as usize);
    // Even seeds get the code that a user would get, and odd seeds a forced tuning.
    let call = |seed: u64, kind, pattern: &str| match seed % 2 {
        0 => entry(seed, kind, "", pattern),
        _ => entry(seed, kind, &generate::tuning(seed), pattern),
    };
    let generated = |seed, Generated { kind, pattern, .. }| call(seed, kind, &pattern);

    let regular = seeds(100).map(|seed| generated(seed, generate::regular(seed)));
    let as_tables = seeds(100).map(|seed| {
        let Generated { kind, pattern, .. } = generate::regular(seed);
        entry(seed, kind, "tables", &pattern)
    });
    write_table("random-regular", regular.chain(as_tables));
    let irregular = seeds(50).map(|seed| generated(seed, generate::irregular(seed)));
    write_table("random-irregular", irregular);
    let constructs = seeds(20).map(|seed| generated(seed, generate::with_constructs(seed)));
    write_table("random-constructs", constructs);
    let boolean = seeds(25).map(|seed| call(seed, Kind::Text, &BooleanPattern::new(seed).source()));
    write_table("random-boolean", boolean);
    let sets = seeds(8).flat_map(|seed| {
        let set = generate::set(seed);
        let (kind, module, patterns) = (set.kind, module(set.kind), set.patterns);
        ["code", "tables"].map(|form| {
            format!("({seed}, AnySet::{kind:?}({module}::regex_set!(#[{form}] {patterns:?})))")
        })
    });
    write_table("random-sets", sets);
    let lexers = seeds(20).map(|seed| format!("|| {}", generate::token_set(seed)));
    write_table("random-lexers", lexers);
}

fn module(kind: Kind) -> &'static str {
    match kind {
        Kind::Text => "regex_aot",
        Kind::Bytes => "regex_aot::bytes",
    }
}

fn entry(key: u64, kind: Kind, tuning: &str, pattern: &str) -> String {
    let call = match (tuning, kind) {
        ("", _) => format!("{}::regex!(#[code] {pattern:?})", module(kind)),
        ("tables", _) => format!("{}::regex!(#[tables] {pattern:?})", module(kind)),
        (_, Kind::Text) => format!("regex_aot::__regex_tuned!(text, {tuning:?}, {pattern:?})"),
        (_, Kind::Bytes) => format!("regex_aot::__regex_tuned!(bytes, {tuning:?}, {pattern:?})"),
    };
    format!("Entry {{ key: {key}, tuning: {tuning:?}, regex: AnyRegex::{kind:?}({call}) }}")
}

fn stream_entry(key: u64, case: &Case) -> String {
    let (module, pattern) = (module(case.kind), &case.pattern);
    format!("({key}, |chunks| feed({module}::stream!({pattern:?}), chunks))")
}

fn write_table(name: &str, rows: impl Iterator<Item = impl Display>) {
    let rows: String = rows.map(|row| format!("    {row},\n")).collect();
    let folder = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    let path = Path::new(&folder).join(format!("{name}.rs"));
    fs::write(path, format!("&[\n{rows}]\n")).expect("OUT_DIR is writable");
}
