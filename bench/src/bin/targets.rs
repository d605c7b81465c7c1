//! The program that `bench/run-targets` starts.

fn main() -> std::process::ExitCode {
    regex_aot_bench::measure_targets()
}
