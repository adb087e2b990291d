//! Tests that need the crate's private items or its source files: the layering, and bounds on counted steps.

mod layers;
mod linear_time;
mod worst_cases;
