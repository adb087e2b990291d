//! `include`: its errors, and how the command follows it.

use std::fs;
use std::path::Path;

use lexgen_core::spec::from_rule_list_in;
use proc_macro2::TokenTree;
use tempfile::TempDir;

use crate::command::{assert_has, lexgen, root};

/// A package with these files.
fn package(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (path, text) in [("Cargo.toml", "")].iter().chain(files) {
        let path = folder.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn errors(body: &str, root: &Path) -> Vec<syn::Error> {
    let lexer = lexgen_core::compile(from_rule_list_in(body.parse().unwrap(), Some(root)));
    lexer.diagnostics.errors().to_vec()
}

/// The first line of each error, for a spec that includes the file `a`.
fn problems(files: &[(&str, &str)]) -> Vec<String> {
    let errors = errors(r#"enum Token; 'z' => Z; include "a";"#, package(files).path());
    errors.iter().map(|error| error.to_string().lines().next().unwrap().to_owned()).collect()
}

#[test]
fn every_command_follows_include_from_the_packages_root() {
    let folder = package(&[
        ("src/deep/token.rs", r#"lexgen::lexer! { enum Token; include "rules/a.rules"; }"#),
        ("rules/a.rules", "skip ' ';\n['a'-'z']+ => Word;\n'#' [^'\\n']* => Comment;"),
    ]);
    let spec = folder.path().join("src/deep/token.rs");
    let spec = spec.to_str().unwrap();
    assert_has(&lexgen(&["check", spec]).clean(), &["rules/a.rules:3: `Comment`"]);
    assert_has(&lexgen(&["run", spec, "-e", "a #b"]).clean(), &["Word", "Comment"]);
    assert_has(&lexgen(&["explain", spec]).clean(), &["Word", "Comment"]);
    assert_has(&lexgen(&["expand", spec]).clean(), &["include_bytes", "rules/a.rules"]);

    fs::write(folder.path().join("rules/a.rules"), "skip ' ';\n\nletter => Word;").unwrap();
    lexgen(&["check", spec]).assert_fails(1, &["rules/a.rules:3: ", "`letter`", "token.rs:1:"]);
}

#[test]
fn a_file_that_is_missing_or_leads_back_to_itself_is_an_error() {
    assert!(problems(&[])[0].starts_with("cannot read `a`: "));
    assert_eq!(problems(&[("a/b", "")]), ["cannot read `a`: it is not a file"]);
    assert_eq!(
        problems(&[("a", r#"include "b";"#), ("b", "\n\ninclude \"./a\";")]),
        ["b:3: `./a` includes itself: a → b → ./a"]
    );
    assert_eq!(problems(&[("a", "pub enum T;")]), ["a:1: an `enum` line cannot stand here"]);
    assert_eq!(problems(&[("a", "include b;")]), ["a:1: `include` needs the path of one file"]);
}

#[test]
fn a_file_that_is_not_made_of_tokens_has_an_error_on_the_right_line() {
    for (text, problem) in [
        ("\n'a' => A;\n\"b => B;\n", "a:3: a string on this line is not closed"),
        ("\nr#\"b\" => B;", "a:2: a string on this line is not closed"),
        ("\"\n\" => A; /*\n*/\n/* /* */", "a:4: a comment on this line is not closed"),
        ("\n'\\", "a:2: a character on this line is not closed"),
        ("mode A {\n'(' => A;\n", "a:1: a bracket on this line is not closed"),
        ("(\n]", "a:2: this `]` does not match the bracket at a:1"),
        ("\n}", "a:2: this `}` closes nothing"),
        (
            "\n“a” => A;",
            "a:2: `“a” => A;` has a character, an escape or a literal that Rust does not",
        ),
        (&"(".repeat(10_000), "a:1: brackets nest more than 256 levels deep"),
    ] {
        assert_eq!(problems(&[("a", text)]), [problem]);
    }
}

#[test]
fn files_that_double_or_chain_without_end_are_refused() {
    let chain = |len: usize, copies: usize| {
        let name = |index| if index == 0 { "a".to_owned() } else { format!("a{index}") };
        let step = |index| (name(index), format!("include {:?};", name(index + 1)).repeat(copies));
        let files = Vec::from_iter((0..len).map(step).chain([(name(len), String::new())]));
        problems(&Vec::from_iter(files.iter().map(|(name, text)| (&**name, &**text))))
    };
    assert_eq!(chain(31, 1), [""; 0]);
    assert_eq!(chain(100, 1), ["a31:1: with `a32`, included files nest more than 32 deep"]);
    assert!(matches!(&chain(30, 2)[..], [only] if only.ends_with("add over 100000 bytes")));
}

/// Moves the statements of each faulty `lexer!` in the snapshots of errors to a file, on the same lines.
#[test]
fn every_error_in_an_included_file_names_the_line_of_its_statement() {
    let mut checked = 0;
    for entry in fs::read_dir(root().join("tests/ui")).unwrap() {
        let path = entry.unwrap().path();
        let text = fs::read_to_string(&path).unwrap();
        let Ok(file) = syn::parse_file(&text) else { continue };
        for item in file.items {
            let syn::Item::Macro(syn::ItemMacro { mac, .. }) = item else { continue };
            let tokens = Vec::from_iter(mac.tokens);
            let is_semicolon = |token: &TokenTree| token.to_string() == ";";
            let Some(end) = tokens.iter().position(is_semicolon) else { continue };
            let header =
                &text[tokens[0].span().byte_range().start..tokens[end].span().byte_range().end];
            let statements = &text[tokens[end].span().byte_range().end
                ..tokens.last().unwrap().span().byte_range().end];
            let folder = package(&[("a", statements)]);
            // The header is put on one line, so that both forms number the statements' lines alike.
            let header = header.replace('\n', " ");
            let inline = errors(&format!("{header}{statements}"), folder.path());
            let included = errors(&format!("{header} include \"a\";"), folder.path());
            if inline.iter().any(|error| error.to_string().contains("the token type")) {
                continue;
            }
            assert_eq!(inline.len(), included.len(), "{header}");
            for (inline, included) in inline.iter().zip(included) {
                let true_line = inline.span().start().line;
                if true_line == 1 {
                    continue;
                }
                let message = included.to_string();
                let (line, rest) =
                    message.strip_prefix("a:").expect(&message).split_once(": ").unwrap();
                assert_eq!(rest, inline.to_string());
                let line: usize = line.parse().unwrap();
                let mut between =
                    statements.lines().take(line.max(true_line) - 1).skip(line.min(true_line) - 1);
                assert!(
                    !between.any(|it| it.ends_with(';')),
                    "{message} is on line {true_line} of {header}"
                );
                checked += 1;
            }
        }
    }
    assert!(checked > 50, "{checked}");
}
