//! Writes the generated files of the project in the current directory.
//! With `--check` it writes nothing, and fails if any of them is stale.

use std::{error::Error, fs, process::ExitCode};

fn header() -> Result<String, Box<dyn Error>> {
    let mut text = Vec::new();
    cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_file("codegen/cbindgen.toml")?)
        .with_src("src/ffi/mod.rs")
        .generate()?
        .write(&mut text);
    Ok(String::from_utf8(text)?)
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let check = std::env::args().any(|argument| argument == "--check");
    let mut code = ExitCode::SUCCESS;
    for (path, text) in [("include/oscquad.h", header()?)] {
        if fs::read_to_string(path).is_ok_and(|old| old == text) {
            continue;
        }
        if check {
            eprintln!("{path} is stale: run `make generate`");
            code = ExitCode::FAILURE;
        } else {
            fs::write(path, text)?;
        }
    }
    Ok(code)
}
