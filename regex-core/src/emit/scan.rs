//! Scans as data for the runtime's kernel.

use super::module::{Module, bytes};
use crate::plan::scan::{Nibbles, Scan, Test};
use crate::syntax::ByteSet;

/// A scan in the form that the runtime's kernel reads.
pub struct EncodedScan {
    /// The numbers of byte probes, class probes, bucket probes in a group, and groups.
    pub mix: [usize; 4],
    pub probes: Vec<Vec<u8>>,
    pub behind: usize,
}

impl EncodedScan {
    pub fn new(scan: &Scan) -> EncodedScan {
        let behind = scan
            .probes
            .iter()
            .map(|probe| -probe.offset)
            .fold(0, isize::max);
        let (mut mix, mut probes, mut groups) = ([0; 4], Vec::new(), Vec::new());
        for probe in &scan.probes {
            let encode = |Nibbles { low, high }: &Nibbles| {
                [
                    &[(probe.offset + behind) as u8][..],
                    low,
                    high,
                    &cover(probe.passes),
                ]
                .concat()
            };
            match &probe.test {
                &Test::Byte { fold, value } => {
                    mix[0] += 1;
                    probes.push(encode(&Nibbles {
                        low: [fold; 16],
                        high: [value; 16],
                    }));
                }
                Test::Class(nibbles) => {
                    mix[1] += 1;
                    probes.push(encode(nibbles));
                }
                Test::Buckets(tables) => {
                    (mix[2], mix[3]) = (mix[2] + 1, tables.len());
                    groups.resize(tables.len(), Vec::new());
                    groups
                        .iter_mut()
                        .zip(tables)
                        .for_each(|(group, nibbles)| group.push(encode(nibbles)));
                }
            }
        }
        probes.extend(groups.concat());
        EncodedScan {
            mix,
            probes,
            behind: behind as usize,
        }
    }
}

/// Defines the scan, and returns the name of a reference to it. One that seldom runs shares a
/// kernel with all such.
pub(super) fn scan(module: &mut Module, scan: &Scan, is_hot: bool) -> String {
    let EncodedScan {
        mix,
        probes,
        behind,
    } = EncodedScan::new(scan);
    let probes: Vec<_> = probes
        .iter()
        .map(|probe| format!("Probe::new({})", bytes(probe)))
        .collect();
    let mix = mix.map(|count| count.to_string()).join(", ");
    let kernel = if is_hot {
        format!("scan::<Fixed<{mix}>>")
    } else {
        "compact_scan".into()
    };
    let value = format!(
        "&Scan {{ kernel: {kernel}, mix: [{mix}], probes: &[{}], behind: {behind}, min_len: {} }}",
        probes.join(", "),
        scan.min_len
    );
    module.constant("SCAN", "&Scan", &value)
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
