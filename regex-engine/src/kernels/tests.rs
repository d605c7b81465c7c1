//! Every vector kernel against its portable twin, at every length and alignment, with the haystack
//! against an unreadable page.

use std::panic::catch_unwind;
use std::vec::Vec;

use super::prefilter::KernelShape;
use super::x86::{prefilter_at_level, supported_level};
use super::{
    AnyShape, Candidates, ConstMembers, FixedShape, Members, Prefilter, Trail, VectorLevel,
    portable, x86,
};
use crate::TRAIL_WORDS;
use crate::class::Bytes;
use crate::probe::{self, Nibbles, Probe, ProbeSpec, Shape, Test};
use crate::table::Writer;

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

fn random_table(rng: &mut fastrand::Rng, shape: Shape) -> Vec<u8> {
    let mut nibbles = |is_sparse: bool| Nibbles {
        low: [0; 16].map(|_| rng.u8(..) | rng.u8(..)),
        high: [0; 16].map(|_| rng.u8(..) & if is_sparse { rng.u8(..) } else { 0xFF }),
    };
    let mut tests = Vec::from_iter((0..shape.classes).map(|_| Test::Class(nibbles(true))));
    for _ in 0..shape.teddy {
        tests.push(Test::Teddy(
            (0..shape.groups).map(|_| nibbles(false)).collect(),
        ));
    }
    for _ in 0..shape.bytes {
        let fold = rng.u8(..) | rng.u8(..) | rng.u8(..);
        let value = LETTERS[rng.usize(..LETTERS.len())] | fold;
        tests.push(Test::Byte { fold, value });
    }
    let earliest = -(rng.u8(..5) as isize);
    let spec = |test| ProbeSpec {
        offset: earliest + rng.u8(..28) as isize,
        test,
        passes: std::vec![(0, 0x7F), (0x80, 0x80), (0xC3, 0xC3), (0xFF, 0xFF)],
    };
    let probes = Vec::from_iter(tests.iter().map(spec));
    // The probes lie within a match in some prefilters, and reach past it in others.
    let min_len = if rng.bool() { 28 } else { rng.usize(..12) };
    probe::write(&probes, min_len).0
}

fn positions(
    haystack: &[u8],
    from: usize,
    kernel: impl Fn(&[u8], usize) -> Candidates,
) -> Vec<usize> {
    let (mut found, mut at) = (Vec::new(), from);
    loop {
        let Candidates { end, mask } = kernel(haystack, at);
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

fn check_prefilters<S: KernelShape>(shape: Shape) {
    let (mut page, mut rng) = (
        GuardedPage::new(),
        fastrand::Rng::with_seed(shape.records() as u64),
    );
    let (mut passed, mut failed) = (0, 0);
    for _ in 0..5 {
        let table = random_table(&mut rng, shape);
        let filter = Prefilter::new::<S>(&table);
        let mut starts = rng.fork();
        page.for_each_haystack(&mut rng, LETTERS, |haystack| {
            let from = if starts.bool() {
                0
            } else {
                starts.usize(..=haystack.len())
            };
            let all = from..(haystack.len() + 1).saturating_sub(filter.min_len);
            let wanted: Vec<_> = all
                .clone()
                .filter(|&at| filter.passes(shape, haystack, at))
                .collect();
            assert_eq!(
                positions(haystack, from, |text, at| portable::prefilter::<S>(
                    &filter, text, at
                )),
                wanted
            );
            for level in LEVELS
                .into_iter()
                .filter(|&level| level <= supported_level())
            {
                // SAFETY: the processor supports the level.
                let kernel =
                    |text: &[u8], at| unsafe { prefilter_at_level::<S>(level, &filter, text, at) };
                assert_eq!(
                    positions(haystack, from, kernel),
                    wanted,
                    "{level:?} {shape:?} from {from} in {haystack:x?}"
                );
            }
            (passed, failed) = (passed + wanted.len(), failed + all.len() - wanted.len());
        });
    }
    assert!(passed > 0 && failed > 0, "{shape:?} tests only one outcome");
}

#[test]
fn prefilters_agree_with_the_portable_one_at_every_level() {
    let shape = |[bytes, classes, teddy, groups]: [usize; 4]| Shape {
        bytes,
        classes,
        teddy,
        groups,
    };
    macro_rules! check {
        ($([$($count:literal)*])*) => {$(
            check_prefilters::<FixedShape<$($count),*>>(shape([$($count),*]));
        )*};
    }
    check!([1 0 0 0] [2 0 0 0] [4 0 0 0] [2 1 0 0] [0 1 0 0] [0 3 0 0] [0 8 0 0] [0 0 3 1] [0 1 6 2]);
    for counts in [
        [3, 0, 0, 0],
        [1, 2, 0, 0],
        [0, 5, 0, 0],
        [0, 0, 2, 1],
        [0, 1, 6, 12],
    ] {
        check_prefilters::<AnyShape>(shape(counts));
    }
}

/// A table with any counts, and byte probes at `offsets`.
fn forged_table(numbers: [usize; 6], offsets: &[u8]) -> Vec<u8> {
    let records = Vec::from_iter(offsets.iter().flat_map(|&offset| [offset; Probe::LEN]));
    let writer = numbers.into_iter().fold(Writer::default(), Writer::number);
    writer.bytes(&records).0
}

#[test]
fn counts_that_do_not_fit_the_probes_are_refused() {
    // In the first, the sum wraps round to the number of probes.
    for numbers in [
        [2, usize::MAX - 1, 1, 2, 0, 0],
        [1, 0, 0, 0, 0, 0],
        [2, 0, 1, 0, 0, 0],
        [2, 0, 0, 0, 99, 0],
    ] {
        let table = forged_table(numbers, &[0, 255]);
        assert!(
            catch_unwind(|| Prefilter::compact(&table)).is_err(),
            "{numbers:?}"
        );
    }
    let table = forged_table([2, 0, 0, 0, 0, 0], &[0, 255]);
    assert!(catch_unwind(|| Prefilter::new::<FixedShape<1, 0, 0, 0>>(&table)).is_err());
}

#[test]
fn a_probe_far_beyond_the_haystack_reads_zero() {
    let table = forged_table([2, 0, 0, 0, 0, 0], &[0, 255]);
    let filter = Prefilter::compact(&table);
    let (mut page, mut rng) = (GuardedPage::new(), fastrand::Rng::with_seed(2));
    page.for_each_haystack(&mut rng, b"\0a", |haystack| {
        let wanted =
            Vec::from_iter((0..=haystack.len()).filter(|&at| haystack.get(at) != Some(&b'a')));
        for level in LEVELS
            .into_iter()
            .filter(|&level| level <= supported_level())
        {
            // SAFETY: the processor supports the level.
            let kernel = |text: &[u8], at| unsafe {
                prefilter_at_level::<AnyShape>(level, &filter, text, at)
            };
            assert_eq!(positions(haystack, 0, kernel), wanted);
        }
    });
}

#[test]
fn a_trail_returns_its_newest_words_and_no_others() {
    let mut trail = Trail::empty();
    (0..3 * TRAIL_WORDS + 5).for_each(|word| trail.push(word));
    let words = Vec::from_iter(core::iter::from_fn(|| trail.pop()));
    assert_eq!(
        words,
        Vec::from_iter((2 * TRAIL_WORDS + 5..3 * TRAIL_WORDS + 5).rev())
    );
}

fn check_runs<M: ConstMembers>(set: M) {
    let (mut page, mut rng) = (GuardedPage::new(), fastrand::Rng::with_seed(1));
    let (members, others): (Vec<u8>, Vec<u8>) =
        (0..=255).partition(|&byte| M::TABLE[byte as usize]);
    for byte in 0..=255 {
        assert_eq!(set.contains(byte), members.contains(&byte));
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
                        x86::run(set, haystack, at, limit),
                        portable::run(set, haystack, at, limit),
                        "{at}..{limit} in {haystack:x?}"
                    );
                }
                for floor in [0, limits.usize(..=at)] {
                    assert_eq!(
                        x86::run_back(set, haystack, floor, at),
                        portable::run_back(set, haystack, floor, at),
                        "{floor}..{at} in {haystack:x?}"
                    );
                }
            }
            // Offsets outside the haystack have no meaning, but must not read there.
            for beyond in [haystack.len() + 1, haystack.len() + 33, usize::MAX] {
                core::hint::black_box((
                    x86::run(set, haystack, beyond, usize::MAX),
                    x86::run_back(set, haystack, 0, beyond),
                ));
            }
        });
    }
}

#[test]
fn runs_agree_with_the_portable_runs() {
    const WORD: u128 = 0x07FF_FFFE_87FF_FFFE_03FF_0000_0000_0000;
    const ALL: u128 = u128::MAX;
    check_runs(Bytes::<WORD, 0>);
    check_runs(Bytes::<{ !WORD }, ALL>);
    check_runs(Bytes::<{ !(1 << b'\n') }, ALL>);
    check_runs(Bytes::<1, 0>);
    check_runs(Bytes::<ALL, 0>);
    check_runs(Bytes::<{ 1 << 127 }, { 1 | 1 << 127 }>);
    check_runs(Bytes::<ALL, ALL>);
    check_runs(Bytes::<0, 0>);
    check_runs(Bytes::<0x5555, 0>);
    check_runs(Bytes::<0x5555_5555, 0x5555>);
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
