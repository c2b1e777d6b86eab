//! The command line.

fn main() -> std::process::ExitCode {
    #[cfg(not(target_arch = "wasm32"))]
    return scope_garch::entry::command_line();
    #[cfg(target_arch = "wasm32")]
    std::process::ExitCode::FAILURE
}
