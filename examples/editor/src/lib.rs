//! An editor's text, which after each edit lexes again only what may have changed.

mod document;

pub use document::{Document, Item};

/// The page's last example runs as a test. `tests/page.rs` compares its first with the source.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/editors.md")]
mod page {}
