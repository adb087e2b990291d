fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(logos)\ncargo::rustc-cfg=logos");
}
