//! Sets the linker options that a Python extension needs.

fn main() {
    // Python's symbols come from the interpreter that loads the module, which macOS has to be told.
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "macos") {
        println!("cargo:rustc-cdylib-link-arg=-Wl,-undefined,dynamic_lookup");
    }
}
