//! A library that hands lexgen on to its users.

pub use lexgen as lexing;

/// Declares a lexer of keywords, in a crate that need not know of lexgen.
#[macro_export]
macro_rules! keywords {
    ($name:ident: $($text:literal => $variant:ident),*) => {
        $crate::lexing::lexer! {
            #[derive(Debug, PartialEq)]
            #[lexer(crate = $crate::lexing)]
            enum $name;

            skip ' ', $crate::lexing::skip;
            $($text => $variant;)*
        }
    };
}
