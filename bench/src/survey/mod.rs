//! Times many seeded, realistic patterns beside the regex crate, to find the slow ones.
//!
//! A worker process measures the rows and prints a line for each, so that a crash or a search
//! without end costs one row and not the run.

mod case;
pub mod dice;
pub mod domain;
pub mod language;
mod parts;
mod pattern;
mod report;
mod sampler;

use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use anyhow::{Context, Result};

use crate::options::{Options, Selection};
use crate::product::Product;
use crate::report::Engine;
use crate::search::Searcher;
use crate::search::model::{self, Input, Runner};
use crate::search::peers::{self, Cache};
use crate::search::spec::Search;
use crate::timing::{self, Effort};
use case::{Case, RowId, TextKind};
pub use report::Report;

/// A row under this ratio is slow.
const SLOW: f64 = 0.8;

/// How long a worker may take over one row.
const TIME_LIMIT: Duration = Duration::from_secs(10);

const FIRST_LOOK: Effort = Effort {
    shortest_sample: Duration::from_micros(100),
    fewest_rounds: 3,
    least_time: Duration::ZERO,
};
const SECOND_LOOK: Effort = Effort {
    shortest_sample: Duration::from_micros(500),
    fewest_rounds: 5,
    least_time: Duration::from_millis(10),
};

impl Selection {
    fn numbers(&self) -> Vec<usize> {
        if self.only.is_empty() {
            (1..=self.patterns).collect()
        } else {
            self.only.clone()
        }
    }

    fn rows(&self) -> Vec<RowId> {
        let rows = |number| TextKind::ALL.map(|text| RowId { number, text });
        self.numbers().into_iter().flat_map(rows).collect()
    }
}

/// In MB/s.
#[derive(Clone, Copy)]
struct Speeds {
    own: f64,
    regex: f64,
}

impl Speeds {
    fn ratio(self) -> f64 {
        self.own / self.regex
    }
}

/// A row's speeds, or why it has none.
type Outcome = Result<Speeds, String>;

/// The ids and searches that the generated program needs.
pub fn searches(options: &Options) -> Result<Vec<(String, Search)>> {
    let numbers = match options.row() {
        Some(row) => vec![row.parse::<RowId>()?.number],
        None => options.survey.numbers(),
    };
    let cases = numbers
        .into_iter()
        .map(|n| Case::new(options.survey.seed, n));
    Ok(cases.map(|case| (case.id(), case.search())).collect())
}

pub fn text(row: &str, options: &Options) -> Result<Vec<u8>> {
    let row: RowId = row.parse()?;
    let texts = Case::new(options.survey.seed, row.number).texts()?;
    Ok(texts[row.text as usize].clone())
}

fn runner(engine: Engine, case: &Case, product: &Product) -> Result<Runner> {
    match engine {
        Engine::Aot => product.runner(&case.id()),
        peer => peers::runner_for(peer, &case.search(), Cache::Default),
    }
}

/// Runs one engine on one row for `time`, and prints the pattern, the count and the speed.
pub fn spin(row: &str, time: Duration, product: &Product, options: &Options) -> Result<()> {
    let case = Case::new(options.survey.seed, row.parse::<RowId>()?.number);
    let (text, engine) = (text(row, options)?, options.engine());
    let input = Input::new(&text);
    let mut searcher = Searcher::Linked(runner(engine, &case, product)?, &input);
    println!("{}", case.pattern);
    let result = searcher.spin(text.len(), time);
    println!("{row}, {}: {engine} {result}", case.model);
    Ok(())
}

pub fn run(product: &Product, options: &Options) -> Result<Report> {
    for (id, _) in searches(options)? {
        drop(product.runner(&id)?);
    }
    let rows = options.survey.rows();
    let mut outcomes = Vec::new();
    while outcomes.len() < rows.len() {
        supervise(options, rows.len(), &mut outcomes)?;
    }
    Ok(Report::new(&options.survey, rows, outcomes))
}

/// Starts a worker on the rows that are left, and collects outcomes until it ends or is stuck.
fn supervise(options: &Options, total: usize, outcomes: &mut Vec<Outcome>) -> Result<()> {
    let mut command = options.child()?;
    command.args(std::env::args_os().skip(1));
    command.args(["--worker-from", &outcomes.len().to_string()]);
    let mut worker = command.stdout(Stdio::piped()).spawn()?;
    let lines = BufReader::new(worker.stdout.take().context("no pipe")?).lines();
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || lines.map_while(Result::ok).try_for_each(|l| sender.send(l)));
    while outcomes.len() < total {
        match receiver.recv_timeout(TIME_LIMIT) {
            Ok(line) => outcomes.push(parse_speeds(&line).ok_or(line)),
            Err(RecvTimeoutError::Timeout) => {
                worker.kill()?;
                outcomes.push(Err(format!("takes over {} s", TIME_LIMIT.as_secs())));
                break;
            }
            Err(RecvTimeoutError::Disconnected) => {
                outcomes.push(Err(format!("crashes ({})", worker.wait()?)));
                break;
            }
        }
    }
    worker.wait()?;
    Ok(())
}

fn parse_speeds(line: &str) -> Option<Speeds> {
    let (own, regex) = line.split_once(' ')?;
    Some(Speeds {
        own: own.parse().ok()?,
        regex: regex.parse().ok()?,
    })
}

/// The worker: for each row after the first `done`, prints both speeds or a failure.
pub fn work(done: usize, product: &Product, options: &Options) -> Result<()> {
    let rows = options.survey.rows();
    for rows in rows[done..].chunk_by(|a, b| a.number == b.number) {
        let case = Case::new(options.survey.seed, rows[0].number);
        let texts = case.texts()?;
        let inputs = texts.each_ref().map(|text| Input::new(text));
        let mut runners = [
            runner(Engine::Aot, &case, product)?,
            runner(Engine::Regex, &case, product)?,
        ];
        for row in rows {
            match measure(&mut runners, &inputs[row.text as usize]) {
                Ok(Speeds { own, regex }) => println!("{own} {regex}"),
                Err(failure) => println!("{failure}"),
            }
        }
    }
    Ok(())
}

fn measure(runners: &mut [Runner; 2], input: &Input) -> Outcome {
    let [own, regex] = runners.each_mut().map(|run| run(input));
    if own != regex {
        return Err(format!("counts {own}, and regex {regex}"));
    }
    let mut tasks = runners
        .each_mut()
        .map(|run| || model::run_opaquely(run, input));
    let mut look = |effort| {
        let seconds = timing::medians(&mut tasks, effort);
        let speed = |seconds| timing::megabytes_per_second(input.bytes.whole.len(), seconds);
        Speeds {
            own: speed(seconds[0]),
            regex: speed(seconds[1]),
        }
    };
    let speeds = look(FIRST_LOOK);
    Ok(if speeds.ratio() < SLOW {
        look(SECOND_LOOK)
    } else {
        speeds
    })
}
