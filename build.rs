//! Names the two conditions that the vector code depends on, so that each is spelt out once.

fn main() {
    let var = |name| std::env::var(name).unwrap_or_default();
    let has_sse2 = var("CARGO_CFG_TARGET_ARCH") == "x86_64"
        && var("CARGO_CFG_TARGET_FEATURE").split(',').any(|feature| feature == "sse2")
        && var("CARGO_FEATURE_PORTABLE").is_empty();
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(sse2, lanes)");
    if has_sse2 {
        println!("cargo::rustc-cfg=sse2");
    }
    // Asking the processor for AVX takes `std`.
    if has_sse2 && !var("CARGO_FEATURE_STD").is_empty() {
        println!("cargo::rustc-cfg=lanes");
    }
}
