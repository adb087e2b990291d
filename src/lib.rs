//! A compile-time lexer generator: fast, linear on any input, and quick to build.
//!
//! ```
//! use lexgen::Lexer;
//!
//! #[derive(Lexer, Debug, PartialEq)]
//! #[lexer(skip r"[ \t\r\n]+")]
//! enum Token<'s> {
//!     #[token("while")]
//!     While,
//!     #[regex("[0-9]+")]
//!     Num(u64),
//!     #[regex("[a-z]+")]
//!     Id(&'s str),
//! }
//!
//! let mut lex = Token::lexer("while x 42");
//! assert_eq!(lex.next_token(), Some(Ok(Token::While)));
//! assert_eq!(lex.next_token(), Some(Ok(Token::Id("x"))));
//! assert_eq!(lex.span(), 6..7);
//! assert_eq!(lex.next_token(), Some(Ok(Token::Num(42))));
//! assert_eq!(lex.next_token(), None);
//! ```
//!
//! The [derive](macro@Lexer) and [`lexer!`] describe the rules, and [`Lexer`](struct@Lexer) runs them.
//!
//! | Feature | Adds |
//! |---|---|
//! | `alloc` | `TokenBuffer` and `Feeder` |
//! | `std` (default) | `alloc`, `Reader`, and the bulk kernels that are chosen at run time |
//! | `portable` | Nothing: it turns off the vector code |
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(test)]
extern crate self as lexgen;
#[cfg(any(feature = "std", test))]
extern crate std;

#[cfg(feature = "alloc")]
mod bulk;
mod callback;
mod cursor;
mod error;
mod hint;
mod iter;
mod lexer;
mod modes;
mod position;
mod scan;
mod source;
#[cfg(feature = "alloc")]
mod stream;
mod support;
mod token;
#[allow(unsafe_code)]
mod unchecked;

#[cfg(feature = "alloc")]
pub use bulk::TokenBuffer;
pub use callback::{Filter, FilterResult, Skip, skip};
pub use cursor::Cursor;
pub use error::{Error, ErrorKind};
pub use iter::{SpannedIter, Triples};
pub use lexer::Lexer;
pub use lexgen_macro::{Lexer, lexer};
pub use position::Position;
pub use source::Source;
#[cfg(feature = "std")]
pub use stream::Reader;
#[cfg(feature = "alloc")]
pub use stream::{Feeder, Lexeme, StreamError, Streamable};
pub use token::Lex;

/// A range of byte offsets into the input.
pub type Span = core::ops::Range<usize>;

/// What generated code uses. Any release may change it.
#[doc(hidden)]
pub mod __private {
    pub use core::ops::ControlFlow;
    pub use core::option::Option::{None, Some};
    pub use core::result::Result::{Err, Ok};
    #[cfg(feature = "std")]
    pub use std::io::Read;

    #[cfg(feature = "std")]
    pub use crate::Reader;
    pub use crate::hint::{cold_path, select_unpredictable};
    pub use crate::lexer::Scanner;
    pub use crate::modes::{Mode, ModeStack, NoModes};
    pub use crate::scan::{
        Found, Guard, Ints, Keywords, Machine, Run, Scan, Test, Transitions, Trie, Wide,
    };
    pub use crate::support::*;
    pub use crate::token::{Automaton, Next};
    pub use crate::unchecked::{arrays, flattened};
    pub use crate::{__if_alloc as if_alloc, __if_std as if_std, Error, Lex, Lexer};
    #[cfg(feature = "alloc")]
    pub use crate::{Feeder, Streamable, bulk::Tuning};

    /// Each is alone in a module, since only a glob can be imported twice.
    pub mod leftovers {
        pub mod logos {
            pub use lexgen_macro::logos;
        }
        pub mod error {
            #[allow(deprecated)]
            pub use lexgen_macro::error;
        }
    }
}

/// Makes the examples in the manual doctests.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident: $path:literal,)*) => {$(
            #[doc = include_str!($path)]
            mod $name {}
        )*};
    }

    pages! {
        readme: "../README.md",
        architecture: "../docs/architecture.md",
        cli: "../docs/cli.md",
        how_it_works: "../docs/how-it-works.md",
        lexer: "../docs/lexer.md",
        parsers: "../docs/parsers.md",
        performance: "../docs/performance.md",
        spec: "../docs/spec.md",
        streams: "../docs/streams.md",
    }
}
