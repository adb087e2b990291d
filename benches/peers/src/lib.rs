//! The lexers that lexgen is measured against.

include!("../../realistic/with_logos.rs");

pub mod logos {
    macro_rules! measured {
        ($token:item) => {
            $token
            use {Token as Folded, Token as Dispatched};

            pub fn contender() -> common::Contender {
                use ::logos::Logos;
                let mut tokens = Vec::new();
                common::contender!(move |input| {
                    tokens.clear();
                    let mut lexer = Token::lexer(input);
                    while let Some(item) = lexer.next() {
                        if let Ok(token) = item {
                            tokens.push((token, lexer.span()));
                        }
                    }
                    std::hint::black_box(&tokens).len() as u64
                })
            }
        };
    }

    include!(concat!(env!("OUT_DIR"), "/logos.rs"));
}

/// A lexer from re2c or flex.
pub struct CLexer {
    pub tool: &'static str,
    pub grammar: &'static str,
    fold: unsafe extern "C" fn(*mut u8, usize) -> u64,
}

impl CLexer {
    /// The fold loop over its own copy of the input, which has the sentinels that it needs.
    pub fn folder(&self, input: &str) -> impl FnMut() -> u64 + use<> {
        let (mut padded, len, fold) =
            ([input.as_bytes(), &[0, 0]].concat(), input.len(), self.fold);
        // SAFETY: the lexer stays within `len` bytes and the two NULs, and runs on one thread.
        move || unsafe { fold(padded.as_mut_ptr(), len) }
    }
}

include!(concat!(env!("OUT_DIR"), "/c_lexers.rs"));
