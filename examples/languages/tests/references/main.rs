//! Each lexer against its language's own tokenizer, and `lexgen run` against each lexer. `damage` tries them
//! on broken files.
//!
//! They need Python 3.11, Go, Node and `lexgen` on the `PATH`, and `npm ci --ignore-scripts --omit=optional` in `npm/`.
//! `LEXGEN_NEW_PYTHON` names a Python of 3.12 or later that has Jinja and some templates, as `.ci/run` installs it. Then run
//! `cargo test -p lexgen-language-examples --test references -- --ignored --nocapture`.
//! `LEXGEN_ALL_FILES=1` adds Python's own tests, and hands every file to the command.

mod comparison;
mod damage;
mod rustc;

use std::path::Path;
use std::process::Command;

use comparison::{File, Record, compare, files_from, kinds_and_spans};
use lexgen_language_examples::{go, javascript, python, python312, rust, template};

#[test]
#[ignore = "needs Python 3.11 and the command"]
fn python_agrees_with_tokenize() {
    let folder = tempfile::tempdir().unwrap();
    let mut script = Command::new("python3");
    script.args(["-B", "tests/references/tokenize_library.py"]).arg(folder.path());
    // `tokenize` takes a name to be `\w+`, so it gives an error for some that Python compiles.
    let is_misread = |file: &File| file.tokens.iter().any(|token| token.kind == "Error");
    let files = files_from(script).filter(|file| {
        assert!(
            !is_misread(file) || file.path.ends_with("test_unicode_identifiers.py"),
            "{}",
            file.path
        );
        !is_misread(file)
    });
    compare(
        "src/python.rs",
        files,
        |source| kinds_and_spans(python::Token::lexer(source).with_trivia()),
        |_, all| all,
    );
}

/// Replaces the names that the spec gives some kinds for its messages.
fn renamed(mut tokens: Vec<Record>, names: &[(&str, &str)]) -> Vec<Record> {
    for token in &mut tokens {
        if let Some(&(_, name)) = names.iter().find(|(shown, _)| *shown == token.kind) {
            token.kind = name.into();
        }
    }
    tokens
}

fn new_python(script: &str, folder: &Path) -> Command {
    let python = std::env::var_os("LEXGEN_NEW_PYTHON").expect("`LEXGEN_NEW_PYTHON` is set");
    let mut command = Command::new(python);
    command.arg("-B").arg(Path::new("tests/references").join(script)).arg(folder);
    command
}

#[test]
#[ignore = "needs Python 3.12 or later, and the command"]
fn python312_agrees_with_tokenize() {
    // Both sides cut a text into pieces, at different places. `tokenize` also has empty pieces, and leaves the
    // second of two braces in none. So each stretch of text becomes one token, between its neighbours.
    fn with_whole_texts(tokens: Vec<Record>) -> Vec<Record> {
        let mut joined: Vec<Record> = Vec::new();
        let mut is_in_text = false;
        for token in tokens {
            if token.kind == "FStringMiddle" {
                is_in_text = true;
                continue;
            }
            let span = joined.last().map_or(0, |last| last.span.end)..token.span.start;
            if std::mem::take(&mut is_in_text) && !span.is_empty() {
                joined.push(Record { kind: "FStringMiddle".into(), span });
            }
            joined.push(token);
        }
        joined
    }
    let folder = tempfile::tempdir().unwrap();
    let files = files_from(new_python("tokenize_library.py", folder.path()));
    compare(
        "src/python312.rs",
        files.map(|file| File { tokens: with_whole_texts(file.tokens), ..file }),
        |source| kinds_and_spans(python312::Token::lexer(source).with_trivia()),
        |_, tokens| with_whole_texts(renamed(tokens, &[("the end of an f-string", "FStringEnd")])),
    );
}

#[test]
#[ignore = "needs Jinja, some templates and the command"]
fn templates_agree_with_jinja() {
    let as_jinja_has_them =
        |_: &str, tokens| renamed(tokens, &[("a comment", "Comment"), ("a string", "String")]);
    let folder = tempfile::tempdir().unwrap();
    let files = files_from(new_python("lex_templates.py", folder.path()));
    let lex = |source: &str| kinds_and_spans(template::Token::lexer(source).with_trivia());
    compare("src/template.rs", files, lex, as_jinja_has_them);
}

#[test]
#[ignore = "needs Go and the command"]
fn go_agrees_with_go_scanner() {
    let mut program = Command::new("go");
    program.args(["run", "tests/references/scan_library.go"]);
    let as_the_scanner_has_them = |source: &str, mut tokens: Vec<Record>| {
        tokens.retain(|token| token.kind != "Comment");
        for index in 1..tokens.len() {
            if tokens[index].kind == "Semicolon" && &source[tokens[index].span.clone()] != ";" {
                tokens[index].span = tokens[index - 1].span.end..tokens[index - 1].span.end;
            }
        }
        tokens
    };
    let lex = |source: &str| kinds_and_spans(go::Token::lexer(source).with_trivia());
    compare("src/go.rs", files_from(program), lex, as_the_scanner_has_them);
}

#[test]
#[ignore = "needs Node, the packages in `npm/` and the command"]
fn javascript_agrees_with_acorn() {
    let mut script = Command::new("node");
    script.arg("tests/references/parse_packages.mjs");
    // The reference knows a keyword by its text, where the lexer also makes a name of an object's key.
    let as_acorn_has_them = |source: &str, mut tokens: Vec<Record>| {
        tokens.retain(|token| token.kind != "Comment");
        for index in 1..tokens.len() {
            let may_be_key = ["`{`", "`,`"].contains(&tokens[index - 1].kind.as_str());
            if may_be_key && tokens[index].kind == "Name" {
                let alone = javascript::Token::lexer(&source[tokens[index].span.clone()]).next();
                tokens[index].kind = alone.unwrap().unwrap().kind().to_string();
            }
        }
        tokens
    };
    let lex = |source: &str| kinds_and_spans(javascript::Token::lexer(source).with_trivia());
    compare("src/javascript.rs", files_from(script), lex, as_acorn_has_them);
}

#[test]
#[ignore = "needs the command"]
fn rust_agrees_with_rustc_lexer() {
    use rust::Token::{Char, Float, Int, Str};
    // Cut at their suffixes, so that the groups are compared too.
    let cut_at_suffixes = |source: &str, tokens: Vec<Record>| {
        let cut = |(item, Record { kind, span }): (Result<rust::Token, _>, Record)| {
            let suffix = match item {
                Ok(
                    Char { suffix, .. }
                    | Str { suffix, .. }
                    | Int { suffix, .. }
                    | Float { suffix, .. },
                ) => suffix,
                _ => None,
            };
            rustc::with_suffix(&kind, span, suffix.map_or(0, str::len))
        };
        rust::Token::lexer(source).zip(tokens).flat_map(cut).collect()
    };
    compare(
        "src/rust.rs",
        rustc::dependencies(),
        |source| kinds_and_spans(rust::Token::lexer(source)),
        cut_at_suffixes,
    );
}
