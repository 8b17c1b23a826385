//! The stand-alone checker. It builds with `--no-default-features`, and so contains no solver.

fn main() -> std::process::ExitCode {
    covercert::verify_main()
}
