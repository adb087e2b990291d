//! lexgen's lexers for the benchmarks, their inputs, and the race that compares them with peers.

pub mod inputs;
pub mod race;
mod synthetic;

pub mod lexers {
    macro_rules! measured {
        () => {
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
