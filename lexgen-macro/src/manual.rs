//! Fits a page of `docs/` to rustdoc, which has modules in place of files, and copies no pictures.

use std::io;
use std::path::PathBuf;

/// The page for the module of this name.
pub fn page(module: &str) -> io::Result<String> {
    let folder =
        PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("docs");
    let text = std::fs::read_to_string(folder.join(module.replace('_', "-") + ".md"))?;
    let mut page = String::new();
    // Prose and code take turns, and only prose has links.
    for (index, mut rest) in text.split_inclusive("```").enumerate() {
        if index % 2 == 1 {
            page += rest;
            continue;
        }
        while let Some((before, after)) = rest.split_once("](") {
            let (target, after) = after.split_once(')').unwrap_or((after, ""));
            page += before;
            rest = after;
            if target.starts_with("../") {
                // The source is not among the pages, so only the link's text stays.
                page.rfind('[').map(|opening| page.remove(opening));
            } else if let Some((name, anchor)) = target.split_once(".md") {
                page += &format!("](crate::manual::{}{anchor})", name.replace('-', "_"));
            } else if target.ends_with(".svg") {
                page += &format!("]({})", data_url(&std::fs::read(folder.join(target))?));
            } else {
                page += &format!("]({target})");
            }
        }
        page += rest;
    }
    Ok(page)
}

fn data_url(svg: &[u8]) -> String {
    let escape = |&byte: &u8| match byte.is_ascii_alphanumeric() {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    format!("data:image/svg+xml,{}", String::from_iter(svg.iter().map(escape)))
}
