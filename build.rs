//! Defines the `cfg` names that the runtime uses, so that each condition is spelt out only once.
//!
//! They say which vector instructions the target has, which newer library functions the compiler has, and
//! whether the build is unoptimised.

use std::env;
use std::process::Command;

fn main() {
    let var = |name| env::var(name).unwrap_or_default();
    let is_set = |name| env::var_os(name).is_some();
    let has = |arch, feature| {
        var("CARGO_CFG_TARGET_ARCH") == arch
            && var("CARGO_CFG_TARGET_FEATURE").split(',').any(|each| each == feature)
            && var("CARGO_CFG_TARGET_ENDIAN") == "little"
            && !is_set("CARGO_FEATURE_PORTABLE")
    };
    let sse2 = has("x86_64", "sse2");
    let neon = has("aarch64", "neon");
    let simd128 = has("wasm32", "simd128");
    // The lanes and the wide scan detect AVX2 at run time, which needs `std`.
    let lanes = sse2 && is_set("CARGO_FEATURE_STD");
    let minor = stable_minor_version().unwrap_or_default();
    let conditions = [
        ("sse2", sse2),
        ("neon", neon),
        ("simd128", simd128),
        ("vectors", sse2 || neon || simd128),
        ("lanes", lanes),
        ("has_select_unpredictable", minor >= 88),
        ("has_cold_path", minor >= 95),
        // The lexer is compiled in the user's crate, whose optimisation level cannot be seen from here. Debug
        // assertions are the best sign of it, except in a fuzzer, which is optimised and has them on.
        ("unoptimised", is_set("CARGO_CFG_DEBUG_ASSERTIONS") && !is_set("CARGO_CFG_FUZZING")),
    ];
    println!("cargo::rerun-if-changed=build.rs");
    for (name, holds) in conditions {
        println!("cargo::rustc-check-cfg=cfg({name})");
        if holds {
            println!("cargo::rustc-cfg={name}");
        }
    }
}

/// The N of the newest Rust 1.N whose stable library the compiler is sure to have. A nightly 1.N may predate
/// some of that release's functions, so it counts as the release before.
fn stable_minor_version() -> Option<u32> {
    let printed = Command::new(env::var_os("RUSTC")?).arg("--version").output().ok()?.stdout;
    let printed = String::from_utf8(printed).ok()?;
    let minor: u32 = printed.split('.').nth(1)?.parse().ok()?;
    minor.checked_sub(u32::from(printed.contains("nightly") || printed.contains("-dev")))
}
