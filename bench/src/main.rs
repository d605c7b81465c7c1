//! The launcher that `bench/run` starts.

fn main() -> std::process::ExitCode {
    regex_aot_bench::launch()
}
