//! Shows automata to the user.
//!
//! [`diagram`] turns one stage into a table, JSON, a graph language or a picture. [`page`] puts every stage
//! on one HTML page. [`columns`] and [`labels`] format the text that both use.

pub mod columns;
pub mod diagram;
pub mod labels;
pub mod page;
