//! Sets the evaluator up for speed: DFAs where they fit, behind the runtime's vector scans.

use regex_aot::engine::{self, Probe};
use regex_aot_core::eval::{Block, Evaluator, Scanner};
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
    Ok(Evaluator::from_plan(plan, vector_scanner))
}

type Kernel = fn(&engine::Scan, &[u8], usize) -> engine::Block;

/// A kernel for `mix`, specialised if the mix is one of the cheap ones, where that shows.
fn kernel(mix: engine::Mix) -> Kernel {
    macro_rules! among {
        ($([$($count:literal)*])*) => {
            match mix {
                $([$($count),*] => engine::scan::<engine::Fixed<$($count),*>>,)*
                _ => engine::scan::<engine::Flexible>,
            }
        };
    }
    among! {
        [1 0 0 0] [2 0 0 0] [3 0 0 0] [4 0 0 0] [1 1 0 0] [2 1 0 0] [1 2 0 0]
        [0 1 0 0] [0 2 0 0] [0 3 0 0] [0 0 2 1] [0 0 3 1] [0 0 4 1]
    }
}

fn vector_scanner(scan: &Scan) -> Scanner {
    let EncodedScan {
        mix,
        probes,
        behind,
    } = EncodedScan::new(scan);
    let probes = probes.iter().flat_map(|bytes| bytes.first_chunk());
    let scan = engine::Scan {
        kernel: kernel(mix),
        mix,
        // Patterns live until the program ends.
        probes: Vec::leak(probes.map(Probe::new).collect()),
        behind,
        min_len: scan.min_len,
    };
    Box::new(move |text, from| {
        let engine::Block { end, mask } = (scan.kernel)(&scan, text, from);
        let skipped = mask.trailing_zeros();
        Some(Block {
            passes: mask.checked_shr(skipped)?,
            start: end + skipped as usize - 64,
        })
    })
}

#[cfg(test)]
mod tests {
    use regex_aot_core::eval::portable_scanner;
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
            let vector = vector_scanner(scan);
            let text = generated.haystacks.concat();
            let wanted = positions(&portable_scanner(scan), &text);
            let passed = positions(&vector, &text);
            assert_eq!(passed, wanted, "{}", generated.pattern);
            found += wanted.len();
        }
        assert!(found > 1000);
    }
}
