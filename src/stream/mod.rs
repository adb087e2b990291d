//! Lexing input that arrives in pieces.
//!
//! The ordinary lexer runs over a window of the input, and two of its fields carry the protocol.
//! The stream sets `supply`, to say whether the input may go on after the window. The lexer makes no
//! match that more input could change: it *starves*, which sets `interruption`, leaves the current
//! token empty at the start of that match, and yields `None` until the stream clears it.
//!
//! ```text
//! feed "one tw"    supply More    yields `one`, then starves at 4
//! feed "o"         supply More    the automaton still reads to the window's end: it stays starved
//! finish           supply Last    is woken, lexes again from 4, and yields `two`
//! ```
//!
//! The invariant: no action runs until its match is certain, so nothing has to be undone, and the
//! items are those of the whole input wherever it is cut. A callback that looks beyond its token
//! would break that. The lexer notes it in `read_ahead`, and the stream then ends with an error.
//!
//! `refill` decides when to wake the lexer, seldom enough to keep the time linear, and slides the
//! window. `unchecked` holds the window together with the lexer that borrows from it. `loan` hands
//! that lexer to code that reads ahead by itself, and then takes over the waiting again.

mod error;
mod feeder;
mod loan;
#[cfg(feature = "std")]
mod reader;
mod refill;
mod streamable;
#[allow(unsafe_code)]
mod unchecked;

pub use error::StreamError;
pub use feeder::Feeder;
pub use loan::Loan;
#[cfg(feature = "std")]
pub use reader::Reader;
pub use streamable::{Lexeme, Streamable};
