fn main() -> std::process::ExitCode {
    parsrec::run_command_line(std::env::args_os()).into()
}
