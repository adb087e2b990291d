//! Seeded random specs in logos' syntax, and inputs for them.

mod specs;

pub use specs::{SHAPES, Spec, input};
