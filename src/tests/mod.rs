//! Tests of what only the crate can see.

mod layers;
mod linear_time;
mod worst_cases;
