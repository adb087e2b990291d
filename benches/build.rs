//! Writes lexgen's lexer for each grammar.

use common::{Generator, Grammar};

fn main() -> std::io::Result<()> {
    let out = std::path::PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(logos)");
    std::fs::write(out.join("lexers.rs"), Grammar::modules(Generator::Lexgen))
}
