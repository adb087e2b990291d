//! Shows automata: as text in columns, as a diagram in one of several formats, or as a page.

pub mod columns;
pub mod diagram;
pub mod labels;
pub mod page;
