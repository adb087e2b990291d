//! The functions and traits that generated code calls. They are public only through `__private`.
//!
//! Keeping this code here, and not in the expansion, makes the expansion short and quick to compile. For the same
//! reason the larger functions are inlined only in an optimised build, so that a debug build has one copy for all rules.

mod action;
mod conversion;
mod digits;
mod field;
mod kind;
mod lossy;
mod parts;
mod payload;
mod returns;
mod unescaped;

pub use action::{
    DifferentTypes, Marking, TypePair, call, conclude, extend, keeps_trivia, make_error,
    must_settle_line, must_settle_line_unless, no_plain_token, pop_to, run, settle_line, shrinking,
};
pub use conversion::{AnyError, Conversion, MadeError, MadeFallback, StandIn};
pub use digits::{Digits, needs_integer};
pub use field::{Answer, Field, FieldClass, No, Yes, absent, needs_number, needs_text};
pub use parts::{excerpt, group, groups, optional_group, shared_until, until, whole};
pub use payload::{Borrowed, Impossible, MadePayload, Payload, made_payload};
pub use returns::{FieldReturn, Outcome, SkipReturn, UnitReturn};
pub use unescaped::Escaped;

/// The methods that make a payload. The traits are unnamed, so they hide none of the user's types.
pub mod payload_methods {
    pub use super::digits::ReadJoined as _;
    pub use super::field::OrdinaryField as _;
    pub use super::payload::{
        CannotRead as _, FailPlainly as _, FailThroughError as _, ReadByFrom as _, ReadByView as _,
    };
}

/// The methods that make an error, or the payload of the `#[fallback]` variant.
pub mod conversion_methods {
    pub use super::conversion::{
        CannotConvert as _, ConvertByDefault as _, OpaqueError as _, StandInByText as _,
    };
}

/// A function for the name of each generated local. If the user has a constant of such a name, a `let`
/// would take it for a pattern. These functions hide those constants, and a `let` can shadow a function.
#[allow(missing_docs)]
pub mod locals {
    macro_rules! functions {
        ($($name:ident)*) => { $(pub fn $name() {})* };
    }
    functions!(at end extras first input is_keyword len mode rule settings slot source start);
}

/// Keeps its input if the runtime has the `alloc` feature, which a macro cannot see.
#[doc(hidden)]
#[macro_export]
#[cfg(feature = "alloc")]
macro_rules! __if_alloc {
    ($($tokens:tt)*) => { $($tokens)* };
}

#[doc(hidden)]
#[macro_export]
#[cfg(not(feature = "alloc"))]
macro_rules! __if_alloc {
    ($($tokens:tt)*) => {};
}

/// Keeps its input if the runtime has the `std` feature.
#[doc(hidden)]
#[macro_export]
#[cfg(feature = "std")]
macro_rules! __if_std {
    ($($tokens:tt)*) => { $($tokens)* };
}

#[doc(hidden)]
#[macro_export]
#[cfg(not(feature = "std"))]
macro_rules! __if_std {
    ($($tokens:tt)*) => {};
}
