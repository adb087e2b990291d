//! The storage of a `TokenBuffer`: tokens, spans and errors, each in an array of its own.
//!
//! Separate arrays let the lanes append many tokens and spans with vector stores.

use alloc::vec::Vec;

use crate::text::Span;

/// Each token has a span at the same index: in `wide_spans` if `is_wide`, and otherwise in `narrow_spans`.
#[derive(Clone)]
pub(super) struct Items<T, E> {
    pub(super) tokens: Vec<T>,
    /// The start and end of each token, in half the space of a `Span`.
    pub(super) narrow_spans: Vec<[u32; 2]>,
    pub(super) wide_spans: Vec<Span>,
    /// Whether the source is too long for `u32` offsets, or does not start at the start of the whole input.
    pub(super) is_wide: bool,
    /// The offset of the source in the whole input. It is added to every span.
    pub(super) origin: usize,
    pub(super) errors: Vec<E>,
    pub(super) error_spans: Vec<Span>,
}

impl<T, E> Items<T, E> {
    pub(super) const fn new() -> Self {
        Self {
            tokens: Vec::new(),
            narrow_spans: Vec::new(),
            wide_spans: Vec::new(),
            is_wide: false,
            origin: 0,
            errors: Vec::new(),
            error_spans: Vec::new(),
        }
    }

    /// Empties the arrays, ready for a source of `len` bytes that lies at `origin` in the whole input.
    pub(super) fn reset(&mut self, origin: usize, len: usize) {
        self.tokens.clear();
        self.narrow_spans.clear();
        self.wide_spans.clear();
        self.errors.clear();
        self.error_spans.clear();
        self.origin = origin;
        self.is_wide = origin > 0 || u32::try_from(len).is_err();
    }

    /// Adds a token. The closure runs only once there is room, so that the token is built in place.
    #[inline(always)]
    pub(super) fn push_token(&mut self, token: impl FnOnce() -> T, Span { start, end }: Span) {
        if self.is_wide {
            crate::hint::cold_path();
            self.wide_spans.push(self.origin + start..self.origin + end);
        } else {
            self.narrow_spans.push([start as u32, end as u32]);
        }
        if cfg!(unoptimised) {
            self.tokens.push(token());
        } else {
            crate::unchecked::push_with(&mut self.tokens, token);
        }
    }

    #[cold]
    pub(super) fn push_error(&mut self, error: E, Span { start, end }: Span) {
        self.errors.push(error);
        self.error_spans.push(self.origin + start..self.origin + end);
    }
}
