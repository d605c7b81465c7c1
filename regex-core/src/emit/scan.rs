//! Scans as data for the runtime's kernel.

use super::module::{Module, bytes};
use crate::plan::scan::{Nibbles, Probe, Scan, Test};
use crate::syntax::ByteSet;

/// A scan in the form that the runtime's kernel reads.
pub struct EncodedScan {
    /// The numbers of byte, class and bucket probes.
    pub mix: [usize; 3],
    pub probes: Vec<Vec<u8>>,
    pub behind: usize,
}

impl EncodedScan {
    pub fn new(scan: &Scan) -> EncodedScan {
        let probes = || scan.probes.iter();
        let behind = probes().map(|probe| -probe.offset).fold(0, isize::max);
        let count = |test: fn(&Test) -> bool| probes().filter(|probe| test(&probe.test)).count();
        EncodedScan {
            mix: [
                count(|test| matches!(test, Test::Byte { .. })),
                count(|test| matches!(test, Test::Class(_))),
                count(|test| matches!(test, Test::Buckets(_))),
            ],
            probes: probes().map(|probe| encode(probe, behind)).collect(),
            behind: behind as usize,
        }
    }
}

/// Defines the scan, and returns the name of a reference to it.
pub(super) fn scan(module: &mut Module, scan: &Scan) -> String {
    let EncodedScan {
        mix: [byte_probes, class_probes, bucket_probes],
        probes,
        behind,
    } = EncodedScan::new(scan);
    let probes: Vec<_> = probes
        .iter()
        .map(|probe| format!("Probe::new({})", bytes(probe)))
        .collect();
    let value = format!(
        "&Scan {{ kernel: scan::<{byte_probes}, {class_probes}, {bucket_probes}>, probes: &[{}], behind: {behind}, min_len: {} }}",
        probes.join(", "),
        scan.min_len
    );
    module.constant("SCAN", "&Scan", &value)
}

fn encode(probe: &Probe, behind: isize) -> Vec<u8> {
    let Nibbles { low, high } = match probe.test {
        Test::Byte { fold, value } => Nibbles {
            low: [fold; 16],
            high: [value; 16],
        },
        Test::Class(nibbles) | Test::Buckets(nibbles) => nibbles,
    };
    [
        &[(probe.offset + behind) as u8][..],
        &low,
        &high,
        &cover(probe.passes),
    ]
    .concat()
}

/// Four ranges that hold all of `set`, made by closing its narrowest gaps.
fn cover(set: ByteSet) -> Vec<u8> {
    let mut ranges = set.ranges();
    while let Some(index) = (1..ranges.len())
        .min_by_key(|&index| ranges[index].0 - ranges[index - 1].1)
        .filter(|_| ranges.len() > 4)
    {
        ranges[index - 1].1 = ranges.remove(index).1;
    }
    ranges.resize(4, ranges.first().copied().unwrap_or_default());
    ranges
        .into_iter()
        .flat_map(|(first, last)| [first, last])
        .collect()
}
