//! Data flow one way, so a wing may import only from itself and from those above it.

use std::path::{Path, PathBuf};

/// The folders of `src/` in each wing, as in `docs/architecture.md`.
const WINGS: [&[&str]; 7] = [
    &["support", "numeric"],
    &["series"],
    &["garch", "inference", "adjustment", "field", "risk", "study"],
    &["printed_fits", "analysis"],
    &["present", "formats"],
    &["library"],
    &["cli", "page", "web", "bin"],
];

fn wing_of(name: &str) -> Option<usize> {
    WINGS.iter().position(|folders| folders.contains(&name))
}

/// Tests may import anything.
fn sources(folder: &Path) -> Vec<PathBuf> {
    let is_test = |name: &str| ["tests.rs", "testing.rs"].contains(&name) || name.ends_with("_tests.rs");
    let found = |path: PathBuf| match path.file_name().unwrap().to_str().unwrap() {
        _ if path.is_dir() => sources(&path),
        name if name.ends_with(".rs") && !is_test(name) => vec![path],
        _ => Vec::new(),
    };
    folder.read_dir().unwrap().flat_map(|entry| found(entry.unwrap().path())).collect()
}

/// The lines of `code` that reach below this `wing`. A name at the crate's root could be of any wing, so only its
/// errors may be taken from there, and a released path may export it again.
fn breaches(wing: usize, code: &str) -> Vec<&str> {
    let is_allowed = |path: &str| {
        let name = path.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
        wing_of(name).map_or(name.starts_with("Error"), |other| other <= wing)
    };
    let is_released_path =
        |line: &str| line.strip_prefix("pub use crate::").is_some_and(|path| !path.starts_with(char::is_lowercase));
    let lines = code.lines().map(str::trim).filter(|line| !line.starts_with("//") && !is_released_path(line));
    lines.filter(|line| !line.split("crate::").skip(1).all(is_allowed)).collect()
}

#[test]
fn no_wing_imports_from_one_below_it() {
    for folder in Path::new("src").read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()) {
        let wing = wing_of(folder.file_name().unwrap().to_str().unwrap()).expect("every folder has a wing");
        for file in sources(&folder) {
            assert_eq!(breaches(wing, &std::fs::read_to_string(&file).unwrap()), [""; 0], "{}", file.display());
        }
    }
}

#[test]
fn an_import_from_below_is_found_however_it_is_written() {
    let analysis = wing_of("analysis").unwrap();
    for line in
        ["use crate::present::wording;", "f(crate::formats::OPENING)", "use crate::Region;", "use crate::{cli, web};"]
    {
        assert_eq!(breaches(analysis, line), [line]);
    }
    assert!(breaches(analysis, "use crate::field::Search;\n/// See crate::Region.\nfn f() -> crate::Error").is_empty());
}
