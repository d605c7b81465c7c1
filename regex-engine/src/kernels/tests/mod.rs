//! Every vector kernel against its portable twin, at every length and alignment, with the haystack
//! against an unreadable page.

mod grams;
mod guarded_page;
#[cfg(target_arch = "x86_64")]
mod letters;

use std::vec::Vec;

use super::prefilter::AnyShape;
use super::prefilter::KernelShape;
use super::{
    Candidates, ConstMembers, FixedShape, Members, Prefilter, Trail, VectorLevel, native, portable,
};
use crate::kernels::probe::Probe;
use crate::table::TRAIL_WORDS;
use crate::table::Writer;
use crate::table::probe::{self, Nibbles, ProbeSpec, Shape, Test};
use crate::text::class::Bytes;
use guarded_page::GuardedPage;

const LETTERS: &[u8] = b"aAb_0 \n\0\x7F\x80\xC3\xFF";

fn random_table(rng: &mut fastrand::Rng, shape: Shape, folds: bool) -> Vec<u8> {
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
        let fold = if folds {
            rng.u8(..) | rng.u8(..) | rng.u8(..)
        } else {
            0
        };
        let value = LETTERS[rng.usize(..LETTERS.len())] | fold;
        tests.push(Test::Byte { fold, value });
    }
    let earliest = -(rng.u8(..5) as isize);
    // Probes that are near each other have a kernel of their own.
    let spread = if rng.bool() { 28 } else { 17 };
    let spec = |test| ProbeSpec {
        offset: earliest + rng.u8(..spread) as isize,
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

/// Lends `check` the portable kernel, and the one of each instruction set that the processor has.
fn for_each_kernel<S: KernelShape>(
    filter: &Prefilter<'_>,
    check: impl Fn(VectorLevel, &dyn Fn(&[u8], usize) -> Candidates),
) {
    let best = native::supported_level();
    check(VectorLevel::Portable, &|text, at| {
        portable::prefilter::<S>(filter, text, at)
    });
    check(best, &|text, at| native::prefilter::<S>(filter, text, at));

    #[cfg(all(target_arch = "x86_64", not(regex_aot_portable)))]
    for level in [VectorLevel::Portable, VectorLevel::Sse2, VectorLevel::Avx2] {
        if level < best {
            // SAFETY: the processor supports the level.
            check(level, &|text, at| unsafe {
                native::prefilter_at_level::<S>(level, filter, text, at)
            });
        }
    }
}

fn check_prefilters<S: KernelShape>(shape: Shape) {
    let (mut page, mut rng) = (
        GuardedPage::new(),
        fastrand::Rng::with_seed(shape.records() as u64),
    );
    let (mut passed, mut failed) = (0, 0);
    for round in 0..10 {
        let table = random_table(&mut rng, shape, round > 0);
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
            for_each_kernel::<S>(&filter, |level, kernel| {
                assert_eq!(
                    positions(haystack, from, kernel),
                    wanted,
                    "{level:?} {shape:?} from {from} in {haystack:x?}"
                );
            });
            let (end, next) = (starts.usize(from..=haystack.len()), wanted.first());
            let last = wanted.iter().rfind(|&&at| at < end);
            let (least, after) = (
                last.map_or(from, |at| at + 1),
                filter.after_last(haystack, from, end),
            );
            assert!(after == least || (least..=end.min(from + 15)).contains(&after));
            let near = haystack.len().min(from + 128);
            assert_eq!(
                filter.toward_next(haystack, from),
                next.map_or(near, |&at| at.min(near))
            );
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
            check_prefilters::<FixedShape<{ u32::from_be_bytes([$($count),*]) }>>(shape([$($count),*]));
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

#[test]
fn a_scout_passes_over_no_candidate_of_a_long_text() {
    type S = FixedShape<0x0200_0000>;
    let tests = [b'a', b'b'].map(|value| Test::Byte { fold: 0, value });
    let spec = |(offset, test)| ProbeSpec {
        offset,
        test,
        passes: std::vec![(b'a', b'b')],
    };
    let (table, _) = probe::write(
        &Vec::from_iter([-2, 9].into_iter().zip(&tests).map(spec)),
        3,
    );
    let (filter, rng) = (
        Prefilter::new::<S>(&table),
        &mut fastrand::Rng::with_seed(1),
    );
    for filler in [b'-', b'a', b'b'].repeat(20) {
        let mut text = std::vec![filler; rng.usize(10_000..30_000)];
        for at in [
            rng.usize(4_000..4_500),
            rng.usize(..9_000),
            text.len() - rng.usize(12..300),
        ] {
            (text[at], text[at + 11]) = (b'a', b'b');
        }
        let wanted = Vec::from_iter(
            (2..text.len() - 9).filter(|&at| text[at - 2] == b'a' && text[at + 9] == b'b'),
        );
        for_each_kernel::<S>(&filter, |level, kernel| {
            assert_eq!(positions(&text, 0, kernel), wanted, "{level:?}")
        });
    }
}

/// A table with any counts, and byte probes at `offsets`.
fn forged_table(counts_and_behind: [u8; 5], offsets: &[u8]) -> Vec<u8> {
    let records = Vec::from_iter(offsets.iter().flat_map(|&offset| [offset; Probe::LEN]));
    Writer(counts_and_behind.into()).number(0).rest(&records)
}

#[test]
#[cfg(panic = "unwind")]
fn counts_that_do_not_fit_the_probes_are_refused() {
    use std::panic::catch_unwind;
    // In the first, the sum wraps round to the number of probes.
    for numbers in [
        [2, u8::MAX - 1, 1, 2, 0],
        [1, 0, 0, 0, 0],
        [2, 0, 1, 0, 0],
        [2, 0, 0, 0, 99],
    ] {
        let table = forged_table(numbers, &[0, 1]);
        assert!(
            catch_unwind(|| Prefilter::new::<AnyShape>(&table)).is_err(),
            "{numbers:?}"
        );
    }
    let table = forged_table([2, 0, 0, 0, 0], &[0, 255]);
    assert!(catch_unwind(|| Prefilter::new::<AnyShape>(&table)).is_err());
    let table = forged_table([2, 0, 0, 0, 0], &[0, 1]);
    assert!(catch_unwind(|| Prefilter::new::<FixedShape<0x0100_0000>>(&table)).is_err());
}

#[test]
fn a_probe_far_beyond_the_haystack_reads_zero() {
    let table = forged_table([2, 0, 0, 0, 0], &[0, 63]);
    let filter = Prefilter::new::<AnyShape>(&table);
    let (mut page, mut rng) = (GuardedPage::new(), fastrand::Rng::with_seed(2));
    page.for_each_haystack(&mut rng, b"\0a", |haystack| {
        let passes = |at: &usize| {
            [0, 63]
                .iter()
                .all(|offset| haystack.get(at + offset) != Some(&b'a'))
        };
        let wanted = Vec::from_iter((0..=haystack.len()).filter(passes));
        for_each_kernel::<AnyShape>(&filter, |_, kernel| {
            assert_eq!(positions(haystack, 0, kernel), wanted)
        });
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
    let (members, others): (Vec<u8>, Vec<u8>) = (0..=255).partition(|&byte| M::SET.has(byte));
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
                        [
                            native::run(set, haystack, at, limit),
                            native::set_run(&M::SET, haystack, at, limit)
                        ],
                        [portable::run(set, haystack, at, limit); 2],
                        "{at}..{limit} in {haystack:x?}"
                    );
                }
                for floor in [0, limits.usize(..=at)] {
                    assert_eq!(
                        [
                            native::run_back(set, haystack, floor, at),
                            native::set_run_back(&M::SET, haystack, floor, at)
                        ],
                        [portable::run_back(set, haystack, floor, at); 2],
                        "{floor}..{at} in {haystack:x?}"
                    );
                }
            }
            // Offsets outside the haystack have no meaning, but must not read there.
            for beyond in [haystack.len() + 1, haystack.len() + 33, usize::MAX] {
                core::hint::black_box((
                    native::run(set, haystack, beyond, usize::MAX),
                    native::run_back(set, haystack, 0, beyond),
                    native::set_run(&M::SET, haystack, beyond, usize::MAX),
                    native::set_run_back(&M::SET, haystack, 0, beyond),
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
    check_runs(Bytes::<{ ALL / 7 }, { ALL / 11 }>);
    check_runs(Bytes::<{ ALL / 5 }, { !(ALL / 13) }>);
}

#[test]
fn a_target_with_vectors_uses_them() {
    let level = super::vector_level();
    if cfg!(regex_aot_portable) {
        assert_eq!(level, VectorLevel::Portable);
    } else if cfg!(all(target_arch = "aarch64", target_endian = "little")) {
        assert_eq!(level, VectorLevel::Neon);
    } else if cfg!(target_feature = "simd128") {
        assert_eq!(level, VectorLevel::Simd128);
    } else {
        assert_eq!(level > VectorLevel::Portable, cfg!(target_arch = "x86_64"));
    }
}

#[test]
#[cfg(all(target_arch = "x86_64", not(regex_aot_portable)))]
fn detection_agrees_with_the_standard_library() {
    use native::supported_level;
    use std::is_x86_feature_detected as has;
    let has_avx2 = has!("avx2") && has!("bmi1") && has!("bmi2");
    assert_eq!(supported_level() >= VectorLevel::Avx2, has_avx2);
    assert_eq!(
        supported_level() == VectorLevel::Avx512,
        has_avx2 && has!("avx512bw") && has!("avx512vbmi") && !cfg!(regex_aot_no_avx512)
    );
}

#[test]
#[cfg(all(target_arch = "x86_64", not(regex_aot_portable)))]
fn a_hidden_feature_rules_out_each_level_that_implies_it() {
    use VectorLevel::{Avx2, Avx512, Sse2};
    let all = native::level_of([!0; 4]);
    assert_eq!(all == Avx512, !cfg!(regex_aot_no_avx512));
    for (name, word, bit, level) in [
        ("sse3", 0, 0, Sse2),
        ("ssse3", 0, 9, Sse2),
        ("sse4.1", 0, 19, Sse2),
        ("sse4.2", 0, 20, Sse2),
        ("popcnt", 0, 23, Sse2),
        ("bmi2", 1, 8, Sse2),
        ("fma", 0, 12, Avx2),
        ("f16c", 0, 29, Avx2),
        ("avx512vl", 1, 31, Avx2),
        ("avx512vbmi2", 2, 6, Avx2),
        ("zmm state", 3, 7, Avx2),
    ] {
        let mut reported = [!0; 4];
        reported[word] ^= 1 << bit;
        assert_eq!(native::level_of(reported), level, "without {name}");
    }
}
