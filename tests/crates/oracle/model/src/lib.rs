//! Random lexer specs, and what they mean.
//!
//! Nothing here comes from lexgen. [`Matcher`] finds matches by Brzozowski's derivatives, and
//! [`lex`] applies the documented rules to them, one token at a time.

mod blocks;
mod closing;
mod lexing;
mod matcher;
mod parts;
mod print;
pub mod random;
mod results;
mod spec;
mod terms;
mod translate;

pub use lexing::lex;
pub use matcher::{Match, Matcher};
pub use parts::{Groups, digest_of_groups};
pub use results::{
    Fault, Item, Kind, Lengthened, Lexed, Search, Start, digest, note_call, positions,
};
pub use spec::{
    Action, Case, Duty, Input, MAX_MODE_DEPTH, Mark, ModeChange, Pattern, Previous, Rule, Spec,
    Syntax,
};
