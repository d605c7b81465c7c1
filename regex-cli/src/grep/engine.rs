//! Sets the evaluator up for speed: DFAs where they fit, behind the runtime's vector scans.

use regex_aot::engine::{self, Cursor, Probe};
use regex_aot_core::eval::{Block, Evaluator, Scanner, portable_scanner};
use regex_aot_core::plan::scan::Scan;
use regex_aot_core::plan::{Engine, Fallback, RegexPlan};
use regex_aot_core::syntax::{Error, Pattern};
use regex_aot_core::{EncodedScan, Options, Tuning};

pub fn evaluator(pattern: &Pattern) -> Result<Evaluator, Error> {
    let plan_with = |engine| {
        let options = Options {
            lines: true,
            tuning: Tuning {
                engine: Some(engine),
                ..Tuning::default()
            },
            ..Options::default()
        };
        RegexPlan::new(pattern, &options)
    };
    // Direct code is fast only once compiled. A DFA for one start can be small where the one for
    // all starts is not.
    let mut plan = plan_with(Engine::Dfa)?;
    if matches!(plan.main.fallback, Fallback::Nfa) {
        plan = plan_with(Engine::AttemptDfa)?;
    }
    let scanner = |scan: &Scan| vector_scanner(scan).unwrap_or_else(|| portable_scanner(scan));
    Ok(Evaluator::from_plan(plan, scanner))
}

type Kernel = fn(&engine::Scan, &[u8], usize) -> Cursor;

/// The kernel for each mix of probes that the planner makes.
fn kernel(mix: [usize; 3]) -> Option<Kernel> {
    macro_rules! among {
        ($([$bytes:literal $classes:literal $buckets:literal])*) => {
            match mix {
                $([$bytes, $classes, $buckets] => Some(engine::scan::<$bytes, $classes, $buckets>),)*
                _ => None,
            }
        };
    }
    among! {
        [1 0 0] [2 0 0] [3 0 0] [4 0 0] [1 1 0] [2 1 0] [1 2 0]
        [0 1 0] [0 2 0] [0 3 0] [0 5 0] [0 8 0]
        [0 0 2] [0 0 3] [0 0 4] [0 0 6] [0 1 2] [0 1 3] [0 1 4] [0 1 6]
    }
}

fn vector_scanner(scan: &Scan) -> Option<Scanner> {
    let encoded = EncodedScan::new(scan);
    let probe = |bytes: &Vec<u8>| bytes.first_chunk().map(Probe::new);
    let probes: Option<Vec<Probe>> = encoded.probes.iter().map(probe).collect();
    let scan = engine::Scan {
        kernel: kernel(encoded.mix)?,
        // Patterns live until the program ends.
        probes: probes?.leak(),
        behind: encoded.behind,
        min_len: scan.min_len,
    };
    Some(Box::new(move |text, from| {
        if from + scan.min_len > text.len() {
            return None;
        }
        let Cursor { end, mask } = (scan.kernel)(&scan, text, from);
        let skipped = mask.trailing_zeros();
        Some(Block {
            passes: mask.checked_shr(skipped)?,
            start: end + skipped as usize - 64,
        })
    }))
}

#[cfg(test)]
mod tests {
    use regex_aot_core::syntax::{Haystack, parse};
    use regex_aot_test_support::generate;

    use super::*;

    fn positions(scanner: &Scanner, text: &[u8]) -> Vec<usize> {
        let mut positions = Vec::new();
        while let Some(block) = scanner(text, positions.last().map_or(0, |last| last + 1)) {
            let bits = (0..64).filter(|bit| block.passes >> bit & 1 != 0);
            positions.extend(bits.map(|bit| block.start + bit));
        }
        positions
    }

    #[test]
    fn every_scan_has_a_kernel_that_finds_its_candidates() {
        let mut found = 0;
        for seed in 0..500 {
            let generated = generate::regular(seed);
            let pattern = parse(&generated.pattern, Haystack::Bytes).unwrap();
            let plan = RegexPlan::new(&pattern, &Options::default()).unwrap();
            let Some(scan) = plan.main.starts.scan() else {
                continue;
            };
            let vector = vector_scanner(scan).unwrap_or_else(|| panic!("no kernel for {scan:?}"));
            let text = generated.haystacks.concat();
            let wanted = positions(&portable_scanner(scan), &text);
            // Some instruction sets pass more.
            let mut passed = positions(&vector, &text);
            passed.retain(|at| wanted.binary_search(at).is_ok());
            assert_eq!(passed, wanted, "{}", generated.pattern);
            found += wanted.len();
        }
        assert!(found > 1000);
    }
}
