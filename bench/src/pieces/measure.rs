//! Times each row in every way, beside that way's peer.

use anyhow::{Result, ensure};
use regex_cursor::engines::meta;
use regex_cursor::regex_automata::util::syntax;

use super::{id, workloads};
use crate::options::Options;
use crate::product::Product;
use crate::report::{Comparison, Engine, Row};
use crate::search::Searcher;
use crate::search::hyperscan::{self, Hyperscan};
use crate::search::model::{Input, Runner, Way};
use crate::search::spec::Patterns;
use crate::timing;

const LEAST_LEN: usize = 2 << 20;
/// The payload of a network packet.
const PACKET_LEN: usize = 1500;

pub fn run(product: &Product, options: &Options) -> Result<Vec<Comparison>> {
    let comparison = |suite, engines| Comparison {
        suite,
        engines,
        rows: Vec::new(),
    };
    let mut readers = comparison("readers", &[Engine::Aot, Engine::InMemory]);
    let mut packets = comparison("packets", &[Engine::Aot, Engine::Hyperscan]);
    let mut ropes = comparison("ropes", &[Engine::Aot, Engine::RegexCursor]);
    let mut members = comparison("find-all", &[Engine::Aot, Engine::Matches]);
    for workload in workloads(options)? {
        eprintln!("{}", id(&workload));
        let once = [workload.haystack()?, b"\n".to_vec()].concat();
        let haystack = once.repeat(LEAST_LEN.div_ceil(once.len()));
        let rope = str::from_utf8(&haystack).ok().map(ropey::Rope::from_str);
        let chunks = Vec::from_iter(
            rope.iter()
                .flat_map(|rope| rope.chunks())
                .map(str::as_bytes),
        );
        let packet_chunks = Vec::from_iter(haystack.chunks(PACKET_LEN));
        let ways = [
            Way::InMemory,
            Way::Reader,
            Way::Chunks(&packet_chunks),
            Way::Chunks(&chunks),
            Way::FindAll,
            Way::Matches,
        ];
        let [in_memory, reader, in_packets, in_rope, find_all, matches] = &ways.map(|way| Input {
            way,
            ..Input::new(&haystack)
        });
        let own = |input| {
            product
                .runner(&id(&workload))
                .map(|runner| Searcher::Linked(runner, input))
        };
        let expected = own(in_memory)?.count();
        let row = |tasks| {
            Row::new(
                &workload.id(),
                haystack.len(),
                timing::interleave(tasks, options.quick),
            )
        };

        readers
            .rows
            .push(row(vec![counting(own(reader), expected), own(in_memory)]));
        // Hyperscan reports every end of a match, so its count is not compared.
        if hyperscan::is_built() {
            let peer =
                Hyperscan::streaming(&workload.search, &packet_chunks).map(Searcher::Hyperscan);
            match peer {
                Ok(_) => packets
                    .rows
                    .push(row(vec![counting(own(in_packets), expected), peer])),
                Err(error) => eprintln!("Hyperscan does not take it: {error}"),
            }
        }
        match (&workload.search.patterns, &rope) {
            (Patterns::One(pattern), Some(rope)) => {
                let peer = regex_cursor(pattern, workload.search.unicode, rope.clone());
                let peer = peer.map(|runner| Searcher::Linked(runner, in_rope));
                ropes.rows.push(row(vec![
                    counting(own(in_rope), expected),
                    counting(peer, expected),
                ]));
            }
            (Patterns::Set(_), _) if workload.name.starts_with("secrets") => {
                members.rows.push(row(vec![own(find_all), own(matches)]))
            }
            _ => {}
        }
    }
    Ok(vec![readers, packets, ropes, members])
}

fn counting(searcher: Result<Searcher<'_>>, expected: u64) -> Result<Searcher<'_>> {
    let mut searcher = searcher?;
    let count = searcher.count();
    ensure!(count == expected, "counts {count}, not {expected}");
    Ok(searcher)
}

fn regex_cursor(pattern: &str, is_text: bool, rope: ropey::Rope) -> Result<Runner> {
    let config = meta::Config::new()
        .nfa_size_limit(None)
        .hybrid_cache_capacity(128 << 20)
        .utf8_empty(is_text);
    let regex = meta::Builder::new()
        .configure(config)
        .syntax(syntax::Config::new().utf8(is_text))
        .build(pattern)?;
    Ok(Box::new(move |_| {
        regex
            .find_iter(regex_cursor::Input::new(&rope))
            .map(|found| found.len())
            .sum()
    }))
}
