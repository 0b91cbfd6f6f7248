//! Writes the generated files of the project in the current directory. cbindgen makes the header
//! from src/ffi, and everything else is made from the header.
//!
//! | Arguments | Effect |
//! |---|---|
//! | none | Rewrites the files, and warns of faults in the header |
//! | `--check` | Writes nothing; fails on a stale file, a fault in the header or a broken ABI |
//! | `--record-abi` | Adds what is new to the ABI baseline, unless the ABI is broken |
//! | `--probes FOLDER` | Writes the programs that compare the bindings with the C compiler, and the tables of the bad-input test |

mod abi;
mod api;
mod calls;
mod fortran;
mod julia;
mod lint;
mod parse;
mod probes;
mod reference;
mod shapes;

use api::Api;
use std::{error::Error, fs, process::ExitCode};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn header() -> Result<String> {
    let mut text = Vec::new();
    cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_file("codegen/cbindgen.toml")?)
        .with_src("src/ffi/mod.rs")
        .generate()?
        .write(&mut text);
    Ok(String::from_utf8(text)?
        .replace("@VERSION_MACROS@", &version_macros()?)
        .lines()
        .map(parenthesised)
        .collect())
}

fn version_macros() -> Result<String> {
    let manifest = fs::read_to_string("Cargo.toml")?;
    let version = manifest
        .lines()
        .find_map(|line| line.strip_prefix("version = "));
    let version = version.ok_or("Cargo.toml has no version")?;
    let numbers = version.trim_matches('"').split(['.', '-']);
    let parts = ["MAJOR", "MINOR", "PATCH"].into_iter().zip(numbers);
    let macros: String = parts
        .map(|(part, number)| format!("#define OQ_VERSION_{part} {number}\n"))
        .collect();
    Ok(format!("{macros}#define OQ_VERSION_STRING {version}"))
}

/// The line, with the value of a negative constant in the parentheses that cbindgen leaves out.
fn parenthesised(line: &str) -> String {
    match line.split_once(" -") {
        Some((name, size)) if line.starts_with("#define ") => format!("{name} (-{size})\n"),
        _ => format!("{line}\n"),
    }
}

/// The path and new text of each generated file that is out of date.
fn stale_files(header: String, api: &Api) -> Result<Vec<(&'static str, String)>> {
    let mut files = vec![
        ("include/oscquad.h", header),
        ("bindings/fortran/oscquad.f90", fortran::module(api)?),
        ("bindings/julia/src/header.jl", julia::low_layer(api)),
        ("docs/c-reference.md", reference::page(api)?),
    ];
    files.retain(|(path, text)| !fs::read_to_string(path).is_ok_and(|old| old == *text));
    Ok(files)
}

/// Does what the arguments ask, and returns the reasons to fail.
fn run(arguments: &[&str]) -> Result<Vec<String>> {
    let header = header()?;
    let mut faults = Vec::new();
    let mut api = parse::header(&header, &mut faults);
    let undeclared = shapes::mark_arrays(&mut api);
    if !undeclared.is_empty() {
        return Ok(undeclared);
    }
    let published = header.split_inclusive('\n');
    let header: String = published
        .filter(|line| !shapes::is_declaration(line))
        .collect();
    faults.extend(lint::problems(&api));
    let mut breaks = abi::breaks(&api, &fs::read_to_string(abi::BASELINE)?);
    match arguments {
        [] => {
            for (path, text) in stale_files(header, &api)? {
                fs::write(path, text)?;
            }
            faults
                .iter()
                .chain(&breaks)
                .for_each(|fault| eprintln!("warning: {fault}"));
            Ok(Vec::new())
        }
        ["--check"] => {
            faults.append(&mut breaks);
            for (path, _) in stale_files(header, &api)? {
                faults.push(format!("{path} is stale: run `make generate`"));
            }
            Ok(faults)
        }
        ["--record-abi"] => {
            if breaks.is_empty() {
                fs::write(abi::BASELINE, abi::baseline(&api))?;
            }
            Ok(breaks)
        }
        ["--probes", folder] => {
            fs::create_dir_all(folder)?;
            fs::write(format!("{folder}/probe.c"), probes::c(&api))?;
            fs::write(format!("{folder}/probe.f90"), probes::fortran(&api))?;
            fs::write(format!("{folder}/probe.jl"), probes::julia(&api))?;
            fs::write(format!("{folder}/exports.inc"), calls::tables(&api))?;
            Ok(Vec::new())
        }
        _ => Err("expected no argument, --check, --record-abi or --probes FOLDER".into()),
    }
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let arguments: Vec<_> = arguments.iter().map(String::as_str).collect();
    let errors = run(&arguments).unwrap_or_else(|error| vec![error.to_string()]);
    errors.iter().for_each(|error| eprintln!("error: {error}"));
    ExitCode::from(u8::from(!errors.is_empty()))
}
