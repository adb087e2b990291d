//! A text for an editor. After each edit it lexes again only the part whose tokens may have changed.

mod document;

pub use document::{Document, Item};

/// Runs the examples of the manual's page as doctests. `tests/page.rs` checks that the page has the source of
/// `document.rs`.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/editors.md")]
mod page {}
