//! Checks the runtime's imports by reading its source. Each module may use only those that `lib.rs` declares
//! before it, and the files of `scan` may not import one another in a cycle.

use std::collections::BTreeMap;
use std::path::Path;
use std::string::String;
use std::vec::Vec;
use std::{format, fs};

/// The code of a module, without its comments and its `tests.rs` files.
fn code_of(path: &Path) -> String {
    if let Ok(entries) = fs::read_dir(path) {
        let paths = entries.map(|entry| entry.unwrap().path());
        return paths.filter(|path| !path.ends_with("tests.rs")).map(|it| code_of(&it)).collect();
    }
    let text = fs::read_to_string(path.with_extension("rs")).unwrap();
    text.lines().filter(|line| !line.trim_start().starts_with("//")).collect()
}

#[test]
fn no_module_reaches_up_or_through_the_root() {
    let declared = |line: &'static str| {
        line.trim_start_matches("pub ").strip_prefix("mod ")?.strip_suffix(';')
    };
    let modules: Vec<&str> = include_str!("../lib.rs").lines().filter_map(declared).collect();
    assert!(modules.ends_with(&["generated", "tests"]));
    for (place, module) in modules.iter().enumerate().take(modules.len() - 1) {
        let code = code_of(Path::new(&format!("{}/src/{module}", env!("CARGO_MANIFEST_DIR"))));
        // A path in an exported macro is resolved in the user's crate, so it is no import.
        for path in code.replace("$crate::", "").split("crate::").skip(1) {
            let used = path.split([':', ';', ')']).next().unwrap();
            assert!(modules[..=place].contains(&used), "`{module}` uses `crate::{used}`");
        }
    }
}

#[test]
fn the_files_of_scan_import_each_other_without_a_cycle() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/scan");
    let declared = |line: &'static str| line.strip_prefix("mod ")?.strip_suffix(';');
    let files: Vec<&str> = include_str!("../scan/mod.rs").lines().filter_map(declared).collect();
    assert!(files.contains(&"walk"));

    let mut imports: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for &file in &files {
        // In a file's own tests, `use super::*` names that file.
        let code = code_of(&folder.join(file)).replace("use super::*;", "");
        // An import through the re-exports of `mod.rs` could hide a cycle.
        assert!(!code.contains("crate::scan"), "`{file}` uses `crate::scan`");
        for path in code.split("super::").skip(1) {
            let used = path.split([':', ';']).next().unwrap();
            assert!(files.contains(&used), "`{file}` uses `super::{used}`, which is not a file");
            imports.entry(file).or_default().push(used.into());
        }
    }

    // Remove the files that import none of the remaining ones. Only a cycle can stop that.
    while !imports.is_empty() {
        let is_leaf =
            |used: &[String]| used.iter().all(|name| !imports.contains_key(name.as_str()));
        let Some((&leaf, _)) = imports.iter().find(|(_, used)| is_leaf(used)) else {
            panic!("there is an import cycle among {:?}", imports.keys());
        };
        imports.remove(leaf);
    }
}
