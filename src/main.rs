//! The `leaveby` command.

fn main() -> std::process::ExitCode {
    leaveby::app::run()
}
