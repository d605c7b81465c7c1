//! Scans as data for the runtime's kernel.

use super::module::{Module, bytes};
use crate::plan::scan::{Nibbles, Probe, Scan, Test};
use crate::syntax::ByteSet;

/// Defines the scan, and returns the name of a reference to it.
pub(super) fn scan(module: &mut Module, scan: &Scan) -> String {
    let behind = scan
        .probes
        .iter()
        .map(|probe| -probe.offset)
        .fold(0, isize::max);
    let count =
        |test: fn(&Test) -> bool| scan.probes.iter().filter(|probe| test(&probe.test)).count();
    let byte_probes = count(|test| matches!(test, Test::Byte { .. }));
    let class_probes = count(|test| matches!(test, Test::Class(_)));
    let bucket_probes = scan.probes.len() - byte_probes - class_probes;
    let probes: Vec<_> = scan
        .probes
        .iter()
        .map(|probe| format!("Probe::new({})", bytes(&encode(probe, behind))))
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
