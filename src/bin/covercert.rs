//! The `covercert` command.

fn main() -> std::process::ExitCode {
    covercert::covercert_main()
}
