//! Writes logos' lexer for each grammar, and builds re2c's and flex's if they are installed.

mod c_source;

use std::fmt::Write;
use std::path::PathBuf;
use std::process::Command;

use c_source::Tool;
use common::{Generator, Grammar};

fn main() -> std::io::Result<()> {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    println!("cargo::rerun-if-changed=build");
    println!("cargo::rustc-check-cfg=cfg(logos)\ncargo::rustc-cfg=logos");
    std::fs::write(out.join("logos.rs"), Grammar::modules(Generator::Logos))?;

    let is_native = std::env::var_os("TARGET") == std::env::var_os("HOST");
    let (mut declarations, mut entries) = (String::new(), String::new());
    for (tool, name, flags) in [(Tool::Re2c, "re2c", &[][..]), (Tool::Flex, "flex", &["-Cf", "-8"])]
    {
        let grammars = if is_native { Vec::from_iter(Grammar::all()) } else { Vec::new() };
        for grammar in grammars {
            let function = format!("{name}_{}", grammar.name);
            let (spec, source) =
                (out.join(format!("{function}.in")), out.join(format!("{function}.c")));
            std::fs::write(&spec, c_source::lexer(tool, &grammar, &function))?;
            // A tool that is missing, or refuses a grammar as too large, is left out of the table.
            let generated =
                Command::new(name).args(flags).arg("-o").args([&source, &spec]).status();
            if generated.is_ok_and(|status| status.success()) {
                cc::Build::new().file(source).opt_level(2).warnings(false).compile(&function);
                writeln!(declarations, "fn {function}(input: *mut u8, len: usize) -> u64;")
                    .unwrap();
                writeln!(
                    entries,
                    "CLexer {{ tool: {name:?}, grammar: {:?}, fold: {function} }},",
                    grammar.name
                )
                .unwrap();
            }
        }
    }
    let table = format!(
        "unsafe extern \"C\" {{ {declarations} }}\npub static C_LEXERS: &[CLexer] = &[{entries}];"
    );
    std::fs::write(out.join("c_lexers.rs"), table)
}
