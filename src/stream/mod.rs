//! Lexing input that arrives in chunks.
//!
//! A stream runs the ordinary lexer over a *window*, the stretch of the input that is in memory. It sets the
//! lexer's `supply` to say whether the input may go on after the window. The lexer makes no match that more
//! input could change. Instead it *starves*: it leaves the current token empty at the start of that match,
//! and yields `None` until the stream wakes it.
//!
//! ```text
//! feed "one tw"    supply More    yields `one`, then starves at 4
//! feed "o"         supply More    `two` still reaches the end of the window, so there is no token
//! finish           supply Last    lexes again from 4, and yields `two`
//! ```
//!
//! The invariant is that no action runs until its match is certain. So nothing has to be undone, and the
//! items are those of the whole input, wherever it is cut. A callback that looks beyond its token would break
//! that. The lexer notes it in `read_ahead`, and the stream then ends with an error.
//!
//! | Module | Job |
//! |---|---|
//! | `feeder`, `reader` | The two public streams: the user pushes chunks, or the stream pulls them |
//! | `refill` | Fills and slides the window, and wakes the lexer seldom enough to keep the time linear |
//! | `unchecked` | Holds the window together with the lexer that borrows from it |
//! | `loan` | Lends that lexer to code that reads ahead by itself |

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
