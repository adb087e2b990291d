//! What `rustc_lexer` makes of the sources of this workspace's dependencies.

use std::path::Path;
use std::process::Command;

use lexgen::Span;
use ra_ap_rustc_lexer::{FrontmatterAllowed, LiteralKind, TokenKind, strip_shebang, tokenize};
use walkdir::WalkDir;

use crate::comparison::{File, Record};

pub fn dependencies() -> impl Iterator<Item = File> {
    dependency_paths().filter_map(|path| {
        let tokens = tokens_of(&std::fs::read_to_string(&path).ok()?)?;
        Some(File { path, tokens })
    })
}

pub fn dependency_paths() -> impl Iterator<Item = String> {
    let arguments = ["metadata", "--format-version=1", "--locked", "--filter-platform=host-tuple"];
    let output = Command::new(env!("CARGO")).args(arguments).output().unwrap();
    let metadata: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let packages = metadata["packages"].as_array().unwrap().clone();
    let entries = packages.into_iter().filter(|it| !it["source"].is_null()).flat_map(|package| {
        let manifest = Path::new(package["manifest_path"].as_str().unwrap());
        WalkDir::new(manifest.parent().unwrap()).sort_by_file_name()
    });
    let paths = entries.map(|entry| entry.unwrap().path().display().to_string());
    paths.filter(|path| path.ends_with(".rs"))
}

/// `None` if the text is not valid.
fn tokens_of(source: &str) -> Option<Vec<Record>> {
    let mut end = strip_shebang(source).unwrap_or(0);
    let mut tokens =
        Vec::from_iter((end > 0).then(|| Record { kind: "Shebang".into(), span: 0..end }));
    for token in tokenize(&source[end..], FrontmatterAllowed::No) {
        let suffix_len = match token.kind {
            TokenKind::Literal { suffix_start, .. } => token.len - suffix_start,
            _ => 0,
        };
        let start = end;
        end += token.len as usize;
        tokens.extend(with_suffix(kind_of(token.kind)?, start..end, suffix_len as usize));
    }
    Some(tokens)
}

fn kind_of(kind: TokenKind) -> Option<&'static str> {
    use {LiteralKind::*, TokenKind::*};
    Some(match kind {
        Whitespace => "Whitespace",
        LineComment { .. } => "LineComment",
        BlockComment { terminated, .. } => terminated.then_some("BlockComment")?,
        // Before the 2021 edition a name may touch a quote or a `#`.
        Ident | UnknownPrefix => "Ident",
        RawIdent => "RawIdent",
        Lifetime { starts_with_number: false } | RawLifetime | UnknownPrefixLifetime => "Lifetime",
        Literal { kind, .. } => match kind {
            Int { empty_int, .. } => (!empty_int).then_some("Int")?,
            Float { empty_exponent, .. } => (!empty_exponent).then_some("Float")?,
            Char { terminated } | Byte { terminated } => terminated.then_some("Char")?,
            Str { terminated } | ByteStr { terminated } | CStr { terminated } => {
                terminated.then_some("Str")?
            }
            RawStr { n_hashes } | RawByteStr { n_hashes } | RawCStr { n_hashes } => {
                n_hashes.map(|_| "RawStr")?
            }
        },
        Lifetime { .. } | InvalidIdent | GuardedStrPrefix | Unknown => return None,
        _ => "Punct",
    })
}

pub fn with_suffix(
    kind: &str,
    span: Span,
    suffix_len: usize,
) -> impl Iterator<Item = Record> + use<> {
    let cut = span.end - suffix_len;
    let suffix = (suffix_len > 0).then(|| Record { kind: "Suffix".into(), span: cut..span.end });
    [Record { kind: kind.into(), span: span.start..cut }].into_iter().chain(suffix)
}
