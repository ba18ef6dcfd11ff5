//! The `ratecheck` command.

fn main() -> std::process::ExitCode {
    ratecheck::cli::main()
}
