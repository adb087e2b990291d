//! lexgen's lexers for the benchmarks, their inputs, and the race that compares them with peers.

/// What the lexers in `realistic` import.
mod generator {
    pub use lexgen::{Filter, Lexer, Lexer as Derive};
}

macro_rules! realistic {
    ($new:path) => {
        pub fn contender() -> common::Realistic {
            let mut buffer = lexgen::TokenBuffer::new();
            let drained = move |input| {
                $new(input).drain_into(&mut buffer);
                std::hint::black_box(&buffer).len() as u64
            };
            common::realistic_loops!($new, Some(Box::new(drained)))
        }
    };
}

pub mod inputs;
pub mod languages;
pub mod outline;
pub mod race;
#[path = "../realistic/mod.rs"]
pub mod realistic;
pub mod synthetic;
pub mod table;
pub mod texts;

pub mod lexers {
    macro_rules! measured {
        ($token:item) => {
            $token
            // A lexer that is called from one place is inlined there, so each such loop gets its own.
            mod folded { $token }
            mod dispatched { $token }
            use {dispatched::Token as Dispatched, folded::Token as Folded};

            pub fn contender() -> common::Contender {
                let mut buffer = lexgen::TokenBuffer::new();
                common::contender!(move |input| {
                    Token::lexer(input).drain_into(&mut buffer);
                    std::hint::black_box(&buffer).len() as u64
                })
            }
        };
    }

    include!(concat!(env!("OUT_DIR"), "/lexers.rs"));
}
