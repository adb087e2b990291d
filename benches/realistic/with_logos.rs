/// What the lexers in `realistic` import.
mod generator {
    pub use ::logos::{Filter, Lexer, Logos as Derive};
}

macro_rules! realistic {
    ($new:path) => {
        pub fn contender() -> common::Realistic {
            common::realistic_loops!($new, None)
        }
    };
}

#[path = "mod.rs"]
pub mod realistic;
