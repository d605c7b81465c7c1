//! The filter of literals, and the scan on top of it.

use core::ops::Range;
use std::vec::Vec;

use super::super::{WINDOW, Window};
use super::guarded_page::GuardedPage;
use crate::prefilter::literals::{self, Literal, Literals};
use crate::table::grams::GramFilter;
use crate::table::word::word_at;

const LETTERS: &[u8] = b"aAb\0\xC3";

fn random_literal(rng: &mut fastrand::Rng, shortest: usize) -> Literal {
    (0..rng.usize(shortest..=Literal::MAX_LEN)).fold(Literal::default(), |start, _| {
        let mask = if rng.bool() { 0xFF } else { 0xDF };
        let value = u64::from(LETTERS[rng.usize(..LETTERS.len())]) & mask;
        start.then(Literal {
            value,
            mask,
            len: 1,
        })
    })
}

#[test]
fn every_occurrence_of_a_literal_is_found() {
    let (rng, mut page) = (&mut fastrand::Rng::with_seed(1), GuardedPage::new());
    for (count, shortest) in [(1, 1), (6, 1), (20, 2), (20, 3), (60, 4), (60, 7)] {
        let list = Vec::from_iter((0..count).map(|tag| (random_literal(rng, shortest), tag)));
        let table = literals::write(&list);
        let literals = Literals::new(&table);
        page.for_each_haystack(rng, LETTERS, |haystack| {
            let starts = haystack.len() % 5..haystack.len().saturating_sub(haystack.len() % 3);
            let mut found = Vec::new();
            literals.scan(haystack, starts.clone(), |at, tag| {
                found.extend((at + list[tag].0.len <= haystack.len()).then_some((at, tag as u32)));
                starts.end
            });
            assert!(found.is_sorted_by_key(|hit| hit.0));
            found.sort_unstable();
            found.dedup();
            let occurs = |at: usize, own: Literal| {
                at + own.len <= haystack.len() && word_at(haystack, at) & own.mask == own.value
            };
            let hits = |at| {
                list.iter()
                    .filter(move |own| occurs(at, own.0))
                    .map(move |own| (at, own.1))
            };
            assert_eq!(
                found,
                Vec::from_iter(starts.clone().flat_map(hits)),
                "{haystack:?}"
            );

            match literals.filter.short_grams {
                [] => check_kernels::<false>(&literals.filter, haystack, starts),
                _ => check_kernels::<true>(&literals.filter, haystack, starts),
            }
        });
    }
}

/// Compares the kernel of each instruction set that the processor has with the portable one.
fn check_kernels<const SHORT: bool>(
    filter: &GramFilter<'_>,
    haystack: &[u8],
    starts: Range<usize>,
) {
    let mut portable = [0; WINDOW];
    let twin = filter.by_words::<SHORT>(haystack, starts.clone(), &mut portable);
    let check = |kernel: &dyn Fn(&mut [u8; WINDOW]) -> Window| {
        let mut own = [0; WINDOW];
        let window = kernel(&mut own);
        assert_eq!((window.at, window.candidates), (twin.at, twin.candidates));
        let mut indices = (0..WINDOW).filter(|index| window.candidates >> index & 1 != 0);
        assert!(indices.all(|index| own[index] == portable[index]));
    };
    check(&|own| filter.next_window(haystack, starts.clone(), own));
    #[cfg(all(
        target_arch = "x86_64",
        not(any(regex_aot_portable, regex_aot_no_avx512))
    ))]
    {
        use super::super::{VectorLevel, native};
        if native::supported_level() == VectorLevel::Avx512 {
            // SAFETY: the processor supports both levels.
            check(&|own| unsafe {
                native::grams::avx2::<SHORT>(filter, haystack, starts.clone(), own)
            });
            // SAFETY: as above.
            check(&|own| unsafe {
                native::avx512::gram_window::<SHORT>(filter, haystack, starts.clone(), own)
            });
        }
    }
}
