//! The manual's links lead somewhere, and the README and rustdoc have its pages.

use std::fs;
use std::path::{Path, PathBuf};

fn pages() -> Vec<PathBuf> {
    let files = fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path());
    files.filter(|path| path.extension().is_some_and(|it| it == "md")).collect()
}

fn prose(page: &Path) -> String {
    fs::read_to_string(page).unwrap().split("```").step_by(2).collect()
}

fn anchor(heading: &str) -> String {
    let kept = heading.trim().chars().filter(|&c| c.is_alphanumeric() || "-_ ".contains(c));
    String::from_iter(kept).to_lowercase().replace(' ', "-")
}

#[test]
fn every_link_has_its_target() {
    for page in pages().into_iter().chain(["README.md", "CONTRIBUTING.md"].map(PathBuf::from)) {
        for link in prose(&page).split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists(), "{page:?} links to {link}");
            let is_it = |line: &str| line.starts_with('#') && anchor(line) == format!("-{heading}");
            assert!(heading.is_empty() || prose(&target).lines().any(is_it), "{page:?}: {link}");
        }
    }
}

#[test]
fn every_page_is_listed() {
    for page in pages() {
        let name = page.file_stem().unwrap().to_str().unwrap();
        assert!(include_str!("../README.md").contains(&format!("| [docs/{name}.md]")), "{name}");
        let link = format!("(manual::{})", name.replace('-', "_"));
        assert!(name == "architecture" || include_str!("../src/lib.rs").contains(&link), "{name}");
    }
}

#[test]
fn the_readme_of_each_package_links_only_to_what_is_published() {
    const MANUAL: &str = "https://docs.rs/lexgen-mdd/latest/lexgen/manual/";
    let packages =
        ["lexgen-core", "lexgen-macro", "lexgen-logos", "lexgen-cli", "imp-lexer", "sql-lexer"];
    let readmes = packages.map(|package| Path::new(package).join("README.md"));
    for readme in readmes.into_iter().chain(["README-package.md".into()]) {
        for link in prose(&readme).split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let is_published =
                match (link.strip_prefix(MANUAL), link.strip_prefix("https://crates.io/crates/")) {
                    (Some(""), _) => true,
                    (Some(page), _) => include_str!("../src/lib.rs")
                        .contains(&format!("(manual::{})", page.trim_end_matches('/'))),
                    (_, Some(package)) => package == "lexgen-mdd" || packages.contains(&package),
                    _ => false,
                };
            assert!(is_published, "{readme:?} links to {link}");
        }
    }
}
