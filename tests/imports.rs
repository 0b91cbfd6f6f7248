//! Imports point one way: ffi to the families, and those to adaptive, numerics and common in turn.
//! Inside a folder, no two files import each other.

use std::fs;
use std::path::{Path, PathBuf};

/// A folder of src may use itself and the layers before its own, so no family uses another.
const LAYERS: [&[&str]; 5] = [
    &["common"],
    &["numerics"],
    &["adaptive"],
    &[
        "boundary",
        "fourier",
        "hankel",
        "ode",
        "phase",
        "principal",
        "spectrum",
    ],
    &["ffi"],
];

fn layer(folder: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&folder))
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|e| e.unwrap().path());
    let files = |path: PathBuf| match path.is_dir() {
        true => sources(&path),
        false => vec![path],
    };
    paths.flat_map(files).collect()
}

/// The first name of a path, or of each path in a group such as `{a::{b, c}, d}`.
fn first_names(path: &str) -> Vec<&str> {
    let name_at = |start: usize| {
        let rest = path[start..].trim_start();
        rest.split(|c: char| !c.is_alphanumeric() && c != '_')
            .next()
    };
    if !path.starts_with('{') {
        return name_at(0).into_iter().collect();
    }
    let (mut names, mut depth) = (Vec::new(), 0);
    for (at, character) in path.char_indices() {
        depth += i32::from(character == '{') - i32::from(character == '}');
        match (depth, character) {
            (0, _) => break,
            (1, '{' | ',') => names.extend(name_at(at + 1)),
            _ => {}
        }
    }
    names
}

/// The folders that `source` must not use but does. It lies `depth` modules deep, in `folder`.
fn forbidden(source: &str, folder: &str, depth: usize) -> Vec<String> {
    let is_code = |line: &&str| !line.trim_start().starts_with("//");
    let code: String = source.lines().filter(is_code).collect();
    let roots = ["crate::".to_string(), "super::".repeat(depth)];
    let paths = roots.iter().flat_map(|root| code.split(root).skip(1));
    paths
        .flat_map(first_names)
        .filter(|&name| name != folder && layer(name) >= layer(folder))
        .map(String::from)
        .collect()
}

#[test]
fn imports_point_one_way() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for path in sources(&root) {
        let names: Vec<_> = path.strip_prefix(&root).unwrap().iter().collect();
        if names == ["lib.rs"] {
            continue;
        }
        let folder = names[0].to_str().unwrap();
        assert!(layer(folder).is_some(), "give {folder} a layer");
        let depth = names.len() - usize::from(path.ends_with("mod.rs"));
        let used = forbidden(&fs::read_to_string(&path).unwrap(), folder, depth);
        assert!(used.is_empty(), "{} uses {used:?}", path.display());
    }
}

#[test]
fn every_form_of_import_is_seen() {
    let source = "use crate::{Error, common::{check, ode}, fourier};
        /// See [`crate::boundary`].
        use super::super::ffi::guard;
        fn f() { crate::numerics::g(); crate::phase::h(); crate::spectrum::k() }";
    let used = forbidden(source, "phase", 2);
    assert_eq!(used, ["fourier", "spectrum", "ffi"]);
}

/// What `source`, which lies `depth` modules deep, names directly inside `folder`.
fn neighbours_used(source: &str, folder: &[String], depth: usize) -> Vec<String> {
    let code = source.split("#[cfg(test)]").next().unwrap_or_default();
    let is_code = |line: &&str| !line.trim_start().starts_with("//");
    let code: String = code.lines().filter(is_code).collect();
    let relative = "super::".repeat(depth - folder.len());
    let roots = [format!("crate::{}::", folder.join("::")), relative];
    let paths = roots.iter().flat_map(|root| {
        // A longer run of `super::` leads to another folder.
        code.match_indices(root.as_str())
            .filter(|(at, _)| !code[..*at].ends_with("::"))
    });
    let names = paths.flat_map(|(at, root)| first_names(&code[at + root.len()..]));
    names.map(String::from).collect()
}

#[test]
fn no_two_files_of_a_folder_import_each_other() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut imports = std::collections::BTreeSet::new();
    for path in sources(&root)
        .into_iter()
        .filter(|path| !path.ends_with("tests.rs"))
    {
        let inner = path.strip_prefix(&root).unwrap().with_extension("");
        let names = inner.iter().map(|name| name.to_string_lossy().into_owned());
        let modules: Vec<String> = names.filter(|name| name != "mod").collect();
        let source = fs::read_to_string(&path).unwrap();
        // A subfolder counts as one file of the folder above it.
        for level in 1..modules.len() {
            let (folder, file) = (&modules[..level], &modules[level]);
            for used in neighbours_used(&source, folder, modules.len()) {
                imports.insert((folder.join("/"), file.clone(), used));
            }
        }
    }
    assert!(imports.contains(&("adaptive".into(), "ends".into(), "panel".into())));
    let is_mutual = |(folder, a, b): &&(String, String, String)| {
        a < b && imports.contains(&(folder.clone(), b.clone(), a.clone()))
    };
    let mutual: Vec<_> = imports.iter().filter(is_mutual).collect();
    assert!(mutual.is_empty(), "{mutual:?}");
}
