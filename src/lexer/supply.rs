//! How much of the input a lexer has, and so whether a result is final.
//!
//! With the rule `[a-z]+`, the source `ab` holds a whole word only if the input ends there. So any code that
//! can run into the end of the source describes its result as a [`Reach`], and asks [`Supply::is_final`]
//! whether it may act on that result.

/// How the lexer's source relates to the whole input.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub(crate) enum Supply {
    /// The source is all of the input.
    Whole,
    /// The source is a stream's window, and the input ends with it.
    Last,
    /// The source is a stream's window, and is followed by bytes that are not UTF-8. The stream ends there.
    Cut,
    /// The source is a stream's window, and more input may follow.
    More,
    /// The source is the start of the input, in a `partial` lexer. The user makes a new lexer when there is
    /// more.
    Prefix,
}

/// How a result depends on the end of the source.
#[derive(Clone, Copy)]
pub(crate) enum Reach {
    /// The result was decided before the end.
    BeforeEnd,
    /// The result holds if no more text follows.
    AtEnd,
    /// The source ended before there was a match.
    CutShort,
}

impl Supply {
    /// Whether the lexer may act on a result. If not, it yields nothing for now.
    #[inline(always)]
    pub(crate) fn is_final(self, reach: Reach) -> bool {
        match reach {
            Reach::BeforeEnd => true,
            Reach::AtEnd => matches!(self, Self::Whole | Self::Last | Self::Cut),
            // When invalid bytes break a token, the stream reports those bytes and not the token.
            Reach::CutShort => matches!(self, Self::Whole | Self::Last),
        }
    }

    /// Whether a stream owns the lexer, and so checks what callbacks read.
    #[inline(always)]
    pub(crate) fn is_stream(self) -> bool {
        matches!(self, Self::Last | Self::Cut | Self::More)
    }
}
