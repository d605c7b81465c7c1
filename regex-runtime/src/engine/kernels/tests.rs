//! Every vector kernel against its portable twin, at every length and alignment, with the haystack
//! against an unreadable page.

use std::vec::Vec;

use super::x86::{scan_at_level, supported_level};
use super::{Block, Fixed, Flexible, Members, Mix, Probe, Scan, Shape, VectorLevel, portable, x86};
use crate::engine::Bytes;

const LEVELS: [VectorLevel; 4] = [
    VectorLevel::Portable,
    VectorLevel::Sse2,
    VectorLevel::Avx2,
    VectorLevel::Avx512,
];
/// Past two blocks and the furthest probe, so that every mix of edge and inner blocks occurs.
const MAX_LEN: usize = 200;
const LETTERS: &[u8] = b"aAb_0 \n\0\x7F\x80\xC3\xFF";

/// A readable page between two that fault.
struct GuardedPage {
    start: *mut u8,
    size: usize,
}

impl GuardedPage {
    fn new() -> GuardedPage {
        // SAFETY: this maps fresh memory, and changes the protection of nothing else.
        unsafe {
            let size = libc::sysconf(libc::_SC_PAGESIZE) as usize;
            let flags = libc::MAP_PRIVATE | libc::MAP_ANON;
            let all = libc::mmap(
                core::ptr::null_mut(),
                3 * size,
                libc::PROT_NONE,
                flags,
                -1,
                0,
            );
            assert_ne!(all, libc::MAP_FAILED);
            let start = all.byte_add(size);
            assert_eq!(
                libc::mprotect(start, size, libc::PROT_READ | libc::PROT_WRITE),
                0
            );
            GuardedPage {
                start: start.cast(),
                size,
            }
        }
    }

    /// Haystacks of every length at both ends of the page, which covers every alignment of their
    /// start and of their end, and at a random place between.
    fn for_each_haystack(
        &mut self,
        rng: &mut fastrand::Rng,
        letters: &[u8],
        mut check: impl FnMut(&[u8]),
    ) {
        // SAFETY: the page stays mapped, and only this borrow reaches it.
        let page = unsafe { core::slice::from_raw_parts_mut(self.start, self.size) };
        for len in 0..=MAX_LEN {
            for start in [0, self.size - len, 64 + rng.usize(..64)] {
                // A byte beside the haystack would pass a test if it were read.
                let around = start.saturating_sub(64)..self.size.min(start + len + 64);
                page[around].fill_with(|| letters[rng.usize(..letters.len())]);
                check(&page[start..start + len]);
            }
        }
    }
}

fn random_scan(rng: &mut fastrand::Rng, mix: Mix) -> Scan {
    let [bytes, classes, buckets, groups] = mix;
    let mut probes: Vec<Probe> = Vec::new();
    for index in 0..bytes + classes + buckets * groups {
        let mut probe = Probe {
            low: [0; 16],
            high: [0; 16],
            cover: [0, 0x7F, 0x80, 0x80, 0xC3, 0xC3, 0xFF, 0xFF],
            offset: rng.u8(..28),
        };
        if index < bytes {
            probe.low[0] = rng.u8(..) | rng.u8(..) | rng.u8(..);
            probe.high[0] = LETTERS[rng.usize(..LETTERS.len())] | probe.low[0];
        } else {
            probe.low.fill_with(|| rng.u8(..) | rng.u8(..));
            probe.high.fill_with(|| {
                rng.u8(..)
                    & if index < bytes + classes {
                        rng.u8(..)
                    } else {
                        0xFF
                    }
            });
        }
        if index >= bytes + classes + buckets {
            probe.offset = probes[index - buckets].offset;
        }
        probes.push(probe);
    }
    // The probes lie within a match in some scans, and reach past it in others.
    let min_len = if rng.bool() { 28 } else { rng.usize(..12) };
    Scan {
        kernel: x86::compact_scan,
        mix,
        probes: probes.leak(),
        behind: rng.usize(..5),
        min_len,
    }
}

fn positions(haystack: &[u8], from: usize, kernel: impl Fn(&[u8], usize) -> Block) -> Vec<usize> {
    let (mut found, mut at) = (Vec::new(), from);
    loop {
        let Block { end, mask } = kernel(haystack, at);
        if mask == 0 {
            return found;
        }
        found.extend(
            (0..64)
                .filter(|bit| mask >> bit & 1 != 0)
                .map(|bit| end + bit - 64),
        );
        at = end;
    }
}

fn check_scans<S: Shape>(mix: Mix) {
    let (mut page, mut rng) = (
        GuardedPage::new(),
        fastrand::Rng::with_seed(mix.iter().sum::<usize>() as u64),
    );
    let (mut passed, mut failed) = (0, 0);
    for _ in 0..5 {
        let scan = random_scan(&mut rng, mix);
        let mut starts = rng.fork();
        page.for_each_haystack(&mut rng, LETTERS, |haystack| {
            let from = if starts.bool() {
                0
            } else {
                starts.usize(..=haystack.len())
            };
            let all = from..(haystack.len() + 1).saturating_sub(scan.min_len);
            let wanted: Vec<_> = all
                .clone()
                .filter(|&at| scan.passes(mix, haystack, at))
                .collect();
            assert_eq!(
                positions(haystack, from, |text, at| portable::scan::<S>(
                    &scan, text, at
                )),
                wanted
            );
            for level in LEVELS
                .into_iter()
                .filter(|&level| level <= supported_level())
            {
                // SAFETY: the processor supports the level.
                let kernel =
                    |text: &[u8], at| unsafe { scan_at_level::<S>(level, &scan, text, at) };
                assert_eq!(
                    positions(haystack, from, kernel),
                    wanted,
                    "{level:?} {mix:?} from {from} in {haystack:x?}"
                );
            }
            (passed, failed) = (passed + wanted.len(), failed + all.len() - wanted.len());
        });
    }
    assert!(passed > 0 && failed > 0, "{mix:?} tests only one outcome");
}

#[test]
fn scans_agree_with_the_portable_scan_at_every_level() {
    macro_rules! check {
        ($([$($count:literal)*])*) => {$(
            check_scans::<Fixed<$($count),*>>([$($count),*]);
        )*};
    }
    check!([1 0 0 0] [2 0 0 0] [4 0 0 0] [2 1 0 0] [0 1 0 0] [0 3 0 0] [0 8 0 0] [0 0 3 1] [0 1 6 2]);
    for mix in [
        [3, 0, 0, 0],
        [1, 2, 0, 0],
        [0, 5, 0, 0],
        [0, 0, 2, 1],
        [0, 1, 6, 12],
    ] {
        check_scans::<Flexible>(mix);
    }
}

fn check_runs<M: Members>() {
    let (mut page, mut rng) = (GuardedPage::new(), fastrand::Rng::with_seed(1));
    let (members, others): (Vec<u8>, Vec<u8>) =
        (0..=255).partition(|&byte| M::TABLE[byte as usize]);
    for byte in 0..=255 {
        assert_eq!(M::contains(byte), members.contains(&byte));
    }
    // Long runs, and then short ones with every byte as their end.
    let mostly_members: Vec<u8> = members
        .iter()
        .cycle()
        .take(2560)
        .chain(others.iter().step_by(4))
        .copied()
        .collect();
    for letters in [mostly_members, (0..=255).collect()] {
        let mut limits = rng.fork();
        page.for_each_haystack(&mut rng, &letters, |haystack| {
            for at in (0..=haystack.len())
                .filter(|at| haystack.len() < 40 || at % 7 == haystack.len() % 7)
            {
                for limit in [usize::MAX, at + limits.usize(..40)] {
                    assert_eq!(
                        x86::run::<M>(haystack, at, limit),
                        portable::run::<M>(haystack, at, limit),
                        "{at}..{limit} in {haystack:x?}"
                    );
                }
                for floor in [0, limits.usize(..=at)] {
                    assert_eq!(
                        x86::run_back::<M>(haystack, floor, at),
                        portable::run_back::<M>(haystack, floor, at),
                        "{floor}..{at} in {haystack:x?}"
                    );
                }
            }
            // Offsets outside the haystack have no meaning, but must not read there.
            for beyond in [haystack.len() + 1, haystack.len() + 33, usize::MAX] {
                core::hint::black_box((
                    x86::run::<M>(haystack, beyond, usize::MAX),
                    x86::run_back::<M>(haystack, 0, beyond),
                ));
            }
        });
    }
}

#[test]
fn runs_agree_with_the_portable_runs() {
    const WORD: u128 = 0x07FF_FFFE_87FF_FFFE_03FF_0000_0000_0000;
    const ALL: u128 = u128::MAX;
    check_runs::<Bytes<WORD, 0>>();
    check_runs::<Bytes<{ !WORD }, ALL>>();
    check_runs::<Bytes<{ !(1 << b'\n') }, ALL>>();
    check_runs::<Bytes<1, 0>>();
    check_runs::<Bytes<ALL, 0>>();
    check_runs::<Bytes<{ 1 << 127 }, { 1 | 1 << 127 }>>();
    check_runs::<Bytes<ALL, ALL>>();
    check_runs::<Bytes<0, 0>>();
    check_runs::<Bytes<0x5555, 0>>();
    check_runs::<Bytes<0x5555_5555, 0x5555>>();
}

#[test]
fn detection_agrees_with_the_standard_library() {
    use std::is_x86_feature_detected as has;
    let has_avx2 = has!("avx2") && has!("bmi1") && has!("bmi2");
    assert_eq!(supported_level() >= VectorLevel::Avx2, has_avx2);
    assert_eq!(
        supported_level() == VectorLevel::Avx512,
        has_avx2 && has!("avx512bw") && has!("avx512vbmi")
    );
}
