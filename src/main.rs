//! The `parsrec` command.

// A batch makes thousands of small strings on one thread and frees some on another. Mimalloc does
// that fastest.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    parsrec::run_command_line(std::env::args_os()).into()
}
