//! What `cargo expand` shows, and that the README's example is the one that it says to run.

use std::path::Path;

const SPEC: &str = r#"
    #[lexer(skip " +")]
    enum Token {
        #[token("if")] If,
        #[regex("[a-z]+")] Name,
        #[regex("[0-9]+")] Number(u8),
        #[token("+")] Plus,
    }
"#;

/// `UPDATE_SNAPSHOT=1 cargo test --test expansion` accepts a change.
#[test]
fn a_small_lexer_expands_to_its_snapshot() {
    let tokens = lexgen_core::expand_derive(SPEC.parse().unwrap());
    let expansion = prettyplease::unparse(&syn::parse2(tokens).unwrap());
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/expansion/small.snap");
    if std::env::var_os("UPDATE_SNAPSHOT").is_some() {
        std::fs::write(&path, &expansion).unwrap();
    }
    assert_eq!(expansion, std::fs::read_to_string(path).unwrap().replace("\r\n", "\n"));
}

#[test]
fn the_readme_shows_the_quickstart_example() {
    let example = include_str!("../examples/quickstart.rs");
    let code = &example[example.find("use lexgen").unwrap()..];
    assert!(include_str!("../README.md").contains(code));
}
