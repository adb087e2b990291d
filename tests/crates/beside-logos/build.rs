//! Prints each spec as a call of the test's `both!` macro.

use std::path::Path;
use std::{env, fs};

#[allow(dead_code)]
#[path = "src/specs.rs"]
mod specs;

use specs::{SHAPES, Spec};

const DEFAULT_COUNT: u64 = 100;

fn main() {
    let first = setting("LEXGEN_ORACLE_SEED").unwrap_or(1) << 32;
    let count = setting("LEXGEN_ORACLE_COUNT").unwrap_or(DEFAULT_COUNT);
    let mut calls: String =
        SHAPES.iter().map(|(source, text)| format!("both!(str, {text:?}, {source});\n")).collect();
    for seed in first..first + count {
        let mut spec = Spec::random(seed);
        // What only we accept fails to compile. What only logos accepts is for the test of refusals.
        for rule in std::mem::take(&mut spec.rules) {
            spec.rules.push(rule);
            let read =
                lexgen_core::spec::from_logos_derive(spec.source().parse().expect("it is Rust"));
            if !lexgen_core::compile(read).diagnostics.is_empty() {
                spec.rules.pop();
            }
        }
        let source_type = if spec.reads_bytes { "[u8]" } else { "str" };
        calls += &format!("both!({source_type}, \"\", {});\n", spec.source());
    }
    let directory = env::var_os("OUT_DIR").expect("Cargo sets it");
    fs::write(Path::new(&directory).join("specs.rs"), format!("{{ {calls} }}"))
        .expect("OUT_DIR is writable");
}

fn setting(name: &str) -> Option<u64> {
    println!("cargo::rerun-if-env-changed={name}");
    let value = env::var(name).ok()?;
    Some(value.parse().unwrap_or_else(|_| panic!("{name} must be a number, not {value:?}")))
}
