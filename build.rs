//! Names the conditions that the vector code depends on, so that each is spelt out once.

fn main() {
    let var = |name| std::env::var(name).unwrap_or_default();
    let has_sse2 = var("CARGO_CFG_TARGET_ARCH") == "x86_64"
        && var("CARGO_CFG_TARGET_FEATURE").split(',').any(|feature| feature == "sse2")
        && var("CARGO_FEATURE_PORTABLE").is_empty();
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(sse2, lanes, unoptimised)");
    if has_sse2 {
        println!("cargo::rustc-cfg=sse2");
    }
    // The lexer is compiled in the user's crate, whose level of optimisation cannot be seen from
    // here. Debug assertions stand for it, except in a fuzzer.
    let is_set = |name| std::env::var_os(name).is_some();
    if is_set("CARGO_CFG_DEBUG_ASSERTIONS") && !is_set("CARGO_CFG_FUZZING") {
        println!("cargo::rustc-cfg=unoptimised");
    }
    // Asking the processor for AVX takes `std`.
    if has_sse2 && !var("CARGO_FEATURE_STD").is_empty() {
        println!("cargo::rustc-cfg=lanes");
    }
}
