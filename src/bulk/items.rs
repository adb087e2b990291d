//! Tokens, spans and errors, each in an array of their own.

use alloc::vec::Vec;

use crate::text::Span;

#[derive(Clone)]
pub(super) struct Items<T, E> {
    pub(super) tokens: Vec<T>,
    /// The start and end of each token, unless the input is too long for that.
    pub(super) narrow_spans: Vec<[u32; 2]>,
    pub(super) wide_spans: Vec<Span>,
    pub(super) is_wide: bool,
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

    /// Empties it, for a source of `len` bytes that lies at `origin` in the whole input.
    pub(super) fn reset(&mut self, origin: usize, len: usize) {
        self.tokens.clear();
        self.narrow_spans.clear();
        self.wide_spans.clear();
        self.errors.clear();
        self.error_spans.clear();
        self.origin = origin;
        self.is_wide = origin > 0 || u32::try_from(len).is_err();
    }

    /// Adds a token. It is made once there is room, so that it is made in its place.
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
