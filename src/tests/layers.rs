//! Each module of the runtime uses only those that `lib.rs` declares before it.

use std::path::Path;
use std::string::String;
use std::vec::Vec;
use std::{format, fs};

/// The code of a module, without its comments and tests.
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
        // A macro's paths are for its user's crate.
        for path in code.replace("$crate::", "").split("crate::").skip(1) {
            let used = path.split([':', ';', ')']).next().unwrap();
            assert!(modules[..=place].contains(&used), "`{module}` uses `crate::{used}`");
        }
    }
}
