//! The manual's C reference: the header's items, grouped and ordered as in src/ffi.

use crate::api::{Api, Item, Kind, emit, list};
use std::{fs, io, path::Path};

/// Each section's title, and how the paths of its sources start, within src/ffi and in the order
/// shown. The longest match decides, and a source that matches none is an error.
const SECTIONS: [(&str, &[&str]); 15] = [
    (
        "Status, callbacks, options and results",
        &["status", "callback", "options", "result"],
    ),
    ("One Fourier integral", &["fourier"]),
    ("General phases", &["phase"]),
    ("Spectra", &["spectrum"]),
    ("Many amplitudes", &["vector"]),
    ("Bessel kernels", &["hankel"]),
    ("Measured tables", &["table"]),
    ("Principal values", &["principal"]),
    ("The classic pair", &["classic"]),
    ("Differential equations", &["ode"]),
    ("Fields in the plane", &["curve", "boundary", "edges"]),
    ("Sums of logarithms", &["log_sum"]),
    (
        "Named methods for Fourier integrals",
        &["fourier_methods", "gauss_methods"],
    ),
    (
        "Named methods for general phases",
        &["phase_methods", "descent_methods"],
    ),
    (
        "Named methods for integral equations",
        &["boundary_methods"],
    ),
];

const SOURCES: &str = "src/ffi/";

const OPENING: &str = "<!-- Written from src/ffi by `make generate`. -->
# C reference

Everything that `oscquad.h` declares. Fortran and Julia have the same functions and names.

Every call that can fail returns an `oq_status`, and `oq_last_error()` says why. The caller owns
every array. A `ctx` or an empty array may be NULL, and any other pointer only where its entry says
so. Callbacks run only on the calling thread, may call the library themselves, and must return
normally. `oq_complex` is `double _Complex` in C and `std::complex<double>` in C++;
[Installing](install.md#c-and-c) covers other compilers, and the version macros.
";

/// Appends the path and text of each file under `folder`.
fn read_sources(folder: &Path, sources: &mut Vec<(String, String)>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            read_sources(&path, sources)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            sources.push((path.display().to_string(), fs::read_to_string(&path)?));
        }
    }
    Ok(())
}

/// An item's section, then its source's rank in the section, its path and its offset there.
type Place<'a> = (usize, usize, &'a str, usize);

fn place<'a>(item: &Item, sources: &'a [(String, String)]) -> Option<Place<'a>> {
    let name = &item.name;
    let definition = match item.kind {
        Kind::Constant(_) => format!("pub const {name}:"),
        Kind::Alias(_) | Kind::Callback(_) => format!("pub type {name} "),
        Kind::Handle | Kind::Struct(_) => format!("pub struct {name}"),
        Kind::Function(_) => format!("extern \"C\" fn {name}("),
    };
    let found = sources
        .iter()
        .find_map(|(path, text)| Some((&path[SOURCES.len()..], text.find(&definition)?)));
    let (path, offset) = found?;
    let starts = SECTIONS
        .iter()
        .enumerate()
        .flat_map(|(section, (_, starts))| {
            starts
                .iter()
                .enumerate()
                .map(move |(rank, start)| (*start, section, rank))
        });
    let best = starts
        .filter(|(start, ..)| path.starts_with(start))
        .max_by_key(|(start, ..)| start.len());
    let (_, section, rank) = best?;
    Some((section, rank, path, offset))
}

/// A doc comment as Markdown. Indented lines are set apart as code, and elsewhere the signs of
/// formulas are kept from being read as markup.
fn prose(doc: &[String]) -> String {
    let mut out = String::new();
    let mut was_code = false;
    for line in doc {
        let is_code = line.starts_with("    ");
        if is_code != was_code && !line.is_empty() && !out.ends_with("\n\n") {
            emit!(out);
        }
        was_code = is_code;
        let mut in_quotes = false;
        for character in line.chars() {
            in_quotes ^= character == '`';
            if !is_code && !in_quotes && "*<[".contains(character) {
                out.push('\\');
            }
            out.push(character);
        }
        emit!(out);
    }
    out
}

fn entry(item: &Item, out: &mut String) {
    let (name, doc) = (&item.name, prose(&item.doc));
    if let Kind::Constant(value) = item.kind {
        let words: Vec<_> = doc.split_whitespace().collect();
        emit!(out, "- `{name}` = {value}. {}", words.join(" "));
    } else {
        let text = item
            .text
            .replace("/**\n   *", "/*")
            .replace("\n   */", " */");
        // Not marked `c`, which in the manual means a whole program.
        emit!(out, "\n### {name}\n\n```h\n{text}\n```\n\n{doc}");
    }
}

pub fn page(api: &Api) -> io::Result<String> {
    let mut sources = Vec::new();
    read_sources(Path::new(SOURCES), &mut sources)?;
    sources.sort();
    let mut placed = Vec::new();
    for item in &api.items {
        let lost = || io::Error::other(format!("add the source of {} to SECTIONS", item.name));
        placed.push((place(item, &sources).ok_or_else(lost)?, item));
    }
    placed.sort_by_key(|(place, _)| *place);

    let mut index = format!("{OPENING}\n| Section | Functions |\n|---|---|\n");
    let mut body = String::new();
    for section in placed.chunk_by(|left, right| left.0.0 == right.0.0) {
        let title = SECTIONS[section[0].0.0].0;
        let items = || section.iter().map(|(_, item)| *item);
        let functions = items().filter(|item| matches!(item.kind, Kind::Function(_)));
        let links = list(functions.map(|item| format!("[{0}](#{0})", item.name)));
        emit!(index, "| {title} | {links} |");
        emit!(body, "\n## {title}\n");
        items().for_each(|item| entry(item, &mut body));
    }
    Ok((index + body.trim_end()).replace("\n\n\n", "\n\n") + "\n")
}
