//! Runs the tests that the examples carry.
// Their `main` functions are not called here.
#![allow(dead_code)]

#[path = "../examples/interpolation.rs"]
mod interpolation;
#[path = "../examples/lambda/main.rs"]
mod lambda;
#[path = "../examples/nested_comments.rs"]
mod nested_comments;
