//! `lexgen-logos` under the name of logos, so that one `[patch]` puts lexgen under every crate that asks for logos 0.16.
#![no_std]

pub use inner::*;
