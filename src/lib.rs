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
//! The [manual] has a [tutorial](manual::tutorial), a [cookbook](manual::cookbook), the
//! [spec language](manual::spec), the [Cargo features](manual::lexer#cargo-features), and the one line
//! that [replaces logos](manual::migrating).
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(test)]
extern crate self as lexgen;
#[cfg(any(feature = "std", test))]
extern crate std;

// The layers, from the bottom. A module uses only those before it, by their own paths.

// What the compiler and the processor offer.
mod hint;
mod steps;
#[allow(unsafe_code)]
mod unchecked;

// Text, errors and kinds.
mod text;

mod error;

mod kind;

// Tables and kernels.
mod scan;

// The lexer.
mod lexer;

// Ways to run it.
#[cfg(feature = "alloc")]
mod bulk;
mod cursor;
mod iter;
#[cfg(feature = "alloc")]
mod stream;

// What specs name, and what generated code calls.
mod callback;
pub mod escapes;
mod generated;

#[cfg(test)]
mod tests;

#[cfg(feature = "alloc")]
pub use bulk::TokenBuffer;
pub use callback::{Filter, FilterResult, Skip, skip};
pub use cursor::{Checkpoint, Cursor, Unexpected};
pub use error::{Error, ErrorKind};
pub use iter::{SpannedIter, Triples};
pub use kind::{HasKind, KindSet, KindSetIter, KindType};
#[cfg(feature = "alloc")]
pub use lexer::Snapshot;
pub use lexer::{Lex, Lexer};
pub use lexgen_macro::{Lexer, lexer};
#[cfg(feature = "std")]
pub use stream::Reader;
#[cfg(feature = "alloc")]
pub use stream::{Feeder, Lexeme, Loan, StreamError, Streamable};
pub use text::{Position, Source, Span};

/// What generated code and lexgen's other crates use. Any release may change it.
#[doc(hidden)]
pub mod __private {
    pub use core::any::TypeId;
    pub use core::ops::ControlFlow;
    pub use core::option::Option::{None, Some};
    pub use core::result::Result::{Err, Ok};
    #[cfg(feature = "std")]
    pub use std::io::Read;

    #[cfg(feature = "std")]
    pub use crate::Reader;
    pub use crate::generated::*;
    pub use crate::hint::{cold_path, select_unpredictable};
    pub use crate::lexer::{
        Automaton, CompiledScanner, Found, Halt, History, Layout, LayoutEffect, Marker, Mode,
        ModeChange, ModeChangeOf, ModeStack, Modes, NoModes, Previous, Scan, Scanner, Settings,
        Sink, Trace,
    };
    pub use crate::scan::{
        ABSENT, Anchors, Closer, Context, Ends, Event, GroupTable, Groups, Ints, Keywords,
        MAX_UNGUARDED_BACKUP, Machine, Offset, Piece, Placement, Run, SecondPass, Tables, Test,
        Transitions, Trie, Wide,
    };
    pub use crate::skip;
    pub use crate::text::{Landmark, Span, Text};
    pub use crate::unchecked::{arrays, flattened};
    pub use crate::{
        __if_alloc as if_alloc, __if_std as if_std, __kind_impls as kind_impls,
        __lossy_automaton as lossy_automaton, Error, HasKind, Lex, Lexer,
    };
    #[cfg(feature = "alloc")]
    pub use crate::{Feeder, Streamable, bulk::buffer_forcing_lanes};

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

/// The manual.
///
/// | To | Read |
/// |---|---|
/// | Start | The [tutorial](manual::tutorial), or [coming from logos or flex](manual::migrating) |
/// | Write rules | The [cookbook](manual::cookbook), the [spec language](manual::spec), [parts of a token](manual::parts), [lines](manual::lines) and [broken code](manual::recovery) |
/// | Use the tokens | [Running a lexer](manual::lexer), [kinds](manual::kinds), [parsers](manual::parsers), [streams](manual::streams) and [editors](manual::editors) |
/// | Look inside | [How it works](manual::how_it_works), [the command line](manual::cli) and [performance](manual::performance) |
/// | Take a ready lexer | [SQL](manual::sql), [SQL scripts](manual::sql_scripts) and [IMP](manual::imp) |
#[cfg(doc)]
pub mod manual {
    macro_rules! pages {
        (#[$condition:meta] $($name:ident)*) => {$(
            #[$condition]
            #[doc = lexgen_macro::manual_page!($name)]
            pub mod $name {}
        )*};
    }

    pages!(#[cfg(doc)] cli how_it_works imp kinds lexer lines parsers parts performance recovery spec sql sql_scripts streams);
    // Their examples need other crates, whose tests run them.
    pages!(#[cfg(not(doctest))] cookbook editors migrating tutorial);
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../README-package.md")]
mod readme {}
